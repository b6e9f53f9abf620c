//! The receivers that a recording needs, and the calls that they have heard.

use std::time::Duration;

use anyhow::{Result, bail};

use super::{band::SignalBand, copies::Copies, quadrature::Quadrature};
use crate::{
    cli::recording::{Block, Samples},
    dsc::plan,
    modem::{Decoded, Finding, IqReceiver, Receiver, Survey},
};

/// How long a call on one audio channel waits for the other channel's copy. An assumption: about as long as a whole
/// MF/HF call.
const DUPLICATE_TIMEOUT: Duration = Duration::from_secs(10);

/// What the receivers were made for. It can change midway, in a SigMF recording or in files that were joined.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    sample_rate: u32,
    audio_channels: usize,
    centre_hz: Option<u32>,
}

impl Shape {
    fn of(block: &Block) -> Self {
        let (audio_channels, centre_hz) = match &block.samples {
            Samples::Audio(channels) => (channels.len(), None),
            Samples::Iq(iq) => (0, Some(iq.centre_hz)),
            Samples::AudioOrIq { iq, .. } => (2, Some(iq.centre_hz)),
        };
        Self {
            sample_rate: block.sample_rate,
            audio_channels,
            centre_hz,
        }
    }
}

#[derive(Default)]
pub struct CallFinder {
    bands: Vec<SignalBand>,
    error_ppm: Option<f32>,
    shape: Option<Shape>,
    /// For each audio channel, one for each band.
    receivers: Vec<Vec<(SignalBand, Receiver)>>,
    /// `None` also while the span has no DSC frequency.
    iq_receiver: Option<IqReceiver>,
    ever_had_dsc_frequency: bool,
    /// Of two channels that may be audio.
    quadrature: Option<Quadrature>,
    claims_iq: bool,
    /// When the receivers began, and how many samples each has had.
    since: Duration,
    samples: u64,
    copies: Copies,
    /// Of each audio channel, until a call is found, with the time at which it began.
    surveys: Vec<(Survey, Duration)>,
    has_heard: bool,
}

impl CallFinder {
    pub fn new(bands: Vec<SignalBand>, error_ppm: Option<f32>) -> Self {
        Self {
            bands,
            error_ppm,
            ..Self::default()
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.since + Duration::from_secs(self.samples) / self.shape.map_or(1, |shape| shape.sample_rate)
    }

    pub fn feed(&mut self, block: &Block) -> Result<()> {
        let shape = Shape::of(block);
        if self.shape != Some(shape) {
            self.start(shape)?;
        }
        self.samples += block.samples.count() as u64;
        match &block.samples {
            Samples::Audio(channels) => self.feed_audio(channels),
            Samples::Iq(iq) => {
                self.claims_iq = true;
                self.listen_to_iq(|receiver| receiver.feed(&iq.pairs));
            }
            Samples::AudioOrIq { iq, claims_iq } => {
                self.claims_iq = *claims_iq;
                self.quadrature.get_or_insert_default().feed(&iq.pairs);
                let channels = [0, 1].map(|channel| iq.pairs.iter().map(|pair| pair[channel]).collect::<Vec<_>>());
                self.feed_audio(&channels);
                self.listen_to_iq(|receiver| receiver.feed(&iq.pairs));
            }
        }
        Ok(())
    }

    /// The calls of which no better copy can come.
    pub fn settled(&mut self) -> Vec<(SignalBand, Decoded)> {
        let wait = if self.receivers.len() > 1 {
            DUPLICATE_TIMEOUT
        } else {
            Duration::ZERO
        };
        match self.elapsed().checked_sub(wait) {
            Some(until) => self.copies.take(until),
            None => Vec::new(),
        }
    }

    pub fn finish(&mut self) -> Vec<(SignalBand, Decoded)> {
        self.stop();
        self.copies.take(Duration::MAX)
    }

    /// Fails for I and Q in which there was never anything to listen to.
    pub fn check_span(&self) -> Result<()> {
        if let Some(shape) = self.shape
            && let Some(centre_hz) = shape.centre_hz
            && self.claims_iq
            && self.may_be_iq()
            && !self.ever_had_dsc_frequency
        {
            let (centre, half) = (f64::from(centre_hz) / 1e3, f64::from(shape.sample_rate) / 2e3);
            let band = match self.bands[..] {
                [SignalBand::Vhf] => "VHF ",
                [SignalBand::Hf] => "MF or HF ",
                _ => "",
            };
            bail!(
                "there is no {band}DSC frequency in its span, from {:.1} to {:.1} kHz",
                centre - half,
                centre + half
            );
        }
        Ok(())
    }

    /// The most telling thing that the audio held in place of a call, and about when.
    pub fn finding(&self) -> Option<(Finding, Duration)> {
        if self.shape?.centre_hz.is_some() && self.claims_iq && self.may_be_iq() {
            return None;
        }
        let findings = self.surveys.iter().filter_map(|(survey, since)| {
            let (finding, time) = survey.finding()?;
            Some((finding, *since + time))
        });
        findings.max()
    }

    fn feed_audio(&mut self, channels: &[Vec<f32>]) {
        self.listen_to_audio(|channel, receiver| receiver.feed(&channels[channel]));
        if !self.has_heard {
            for ((survey, _), samples) in self.surveys.iter_mut().zip(channels) {
                survey.feed(samples);
            }
        }
    }

    fn may_be_iq(&self) -> bool {
        self.quadrature.as_ref().is_none_or(Quadrature::is_iq)
    }

    fn start(&mut self, shape: Shape) -> Result<()> {
        self.stop();
        let rate = shape.sample_rate;
        if shape.centre_hz.is_none() || shape.audio_channels > 0 {
            if !Receiver::SAMPLE_RATES.contains(&rate) {
                let (lowest, highest) = Receiver::SAMPLE_RATES.into_inner();
                bail!("its sample rate of {rate} Hz is not between {lowest} and {highest} Hz");
            }
            for _ in 0..shape.audio_channels {
                let receivers = self.bands.iter().map(|&band| Ok((band, audio_receiver(band, rate)?)));
                self.receivers.push(receivers.collect::<Result<_>>()?);
            }
        }
        if let Some(centre_hz) = shape.centre_hz {
            self.iq_receiver = self.new_iq_receiver(centre_hz, rate)?;
            self.ever_had_dsc_frequency |= self.iq_receiver.is_some();
        }
        self.since = self.elapsed();
        self.surveys = (0..shape.audio_channels)
            .map(|_| (Survey::new(rate), self.since))
            .collect();
        self.samples = 0;
        self.shape = Some(shape);
        Ok(())
    }

    fn new_iq_receiver(&self, centre_hz: u32, sample_rate: u32) -> Result<Option<IqReceiver>> {
        let mut frequencies = plan::dsc_frequencies();
        frequencies.retain(|&frequency| {
            self.bands.contains(&SignalBand::of(frequency)) && IqReceiver::holds(centre_hz, sample_rate, frequency)
        });
        // This first, since a wrong rate is the likelier cause of an empty span.
        let mut receiver = IqReceiver::new(centre_hz, sample_rate, &frequencies)?;
        if frequencies.is_empty() {
            return Ok(None);
        }
        if let Some(ppm) = self.error_ppm {
            receiver.set_error_ppm(ppm);
        }
        Ok(Some(receiver))
    }

    fn stop(&mut self) {
        self.listen_to_audio(|_, receiver| receiver.finish());
        self.listen_to_iq(IqReceiver::finish);
        self.receivers.clear();
        self.iq_receiver = None;
    }

    fn listen_to_audio(&mut self, mut listen: impl FnMut(usize, &mut Receiver) -> Vec<Decoded>) {
        let now = self.elapsed();
        for (channel, receivers) in self.receivers.iter_mut().enumerate() {
            for (band, receiver) in receivers {
                for mut call in listen(channel, receiver) {
                    self.has_heard = true;
                    call.start += self.since;
                    self.copies.add(*band, call, now);
                }
            }
        }
    }

    fn listen_to_iq(&mut self, listen: impl FnOnce(&mut IqReceiver) -> Vec<Decoded>) {
        for mut call in self.iq_receiver.as_mut().map(listen).unwrap_or_default() {
            // Audio that is taken for I and Q gives its calls too, but on a frequency that they were never on.
            if let Some(frequency) = call.frequency
                && self.may_be_iq()
            {
                call.start += self.since;
                self.copies.add(SignalBand::of(frequency), call, self.elapsed());
            }
        }
    }
}

fn audio_receiver(band: SignalBand, sample_rate: u32) -> Result<Receiver> {
    Ok(match band {
        SignalBand::Vhf => Receiver::new(band.signal(), sample_rate)?,
        SignalBand::Hf => Receiver::any_pitch(sample_rate)?,
    })
}
