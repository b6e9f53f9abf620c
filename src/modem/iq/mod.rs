//! Calls from a software radio's I and Q, on every DSC frequency in its span at once.

mod channel;
mod coherent;
mod discriminator;
mod frames;
mod place;
mod vhf;
mod voice;
mod watch;

use std::{fmt, ops::RangeInclusive};

use self::{channel::Channel, voice::VoiceReceiver, watch::Watch};
use super::{
    decoded::Decoded,
    selector::Selector,
    signal::{CENTRE_HZ, Signal},
    waterfall::Column,
};
use crate::dsc::Frequency;

/// Radio Regulations, Appendix 18.
const CHANNEL_70_HZ: f64 = 156_525_000.0;
const CHANNEL_16_HZ: f64 = 156_800_000.0;

/// From a narrow MF/HF recording to the fastest of the common software radios.
const SAMPLE_RATES: RangeInclusive<u32> = 6000..=64_000_000;

/// The error that is searched for, in parts per million. Cheap receivers are up to 50 out. It is searched even when
/// the error is given, so that a wrong figure loses no call.
const SEARCHED_PPM: f64 = 60.0;
/// The error that is still believed once it is given, for a receiver that drifts.
const KNOWN_ERROR_PPM: f64 = 15.0;
/// The least that is searched, for the transmitter's error on MF/HF.
const MIN_REACH_HZ: f64 = 100.0;

/// MF/HF frequencies share a channel if they lie within this of each other, which leaves room for their audio.
const MAX_SHARED_HZ: f64 = 2.0 * (channel::FLAT_HZ - 2000.0);

/// The stream is taken in so many pieces a second, each small enough to stay in the processor's cache.
const PIECES_A_SECOND: u32 = 128;

/// So much silence pushes the last samples through the filters.
const FLUSH_SECONDS: f64 = 0.35;

/// Why a stream of I and Q cannot be listened to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadSpan {
    /// The sample rate is out of range.
    #[error("a sample rate of {0} Hz is not between {min} and {max} Hz", min = SAMPLE_RATES.start(), max = SAMPLE_RATES.end())]
    SampleRate(u32),
    /// The frequency is not in the span, or is a VHF channel other than 70.
    #[error("{0} is not a DSC frequency in the span")]
    Outside(Frequency),
}

/// Finds calls in a stream of I and Q, in constant memory.
///
/// ```
/// use watchkeeper::{dsc::Frequency, modem::IqReceiver};
///
/// let mut receiver = IqReceiver::new(156_687_500, 1_024_000, &[Frequency::CHANNEL_70])?;
/// assert!(receiver.feed(&[[0.0, 0.0]; 4096]).is_empty());
/// assert!(IqReceiver::new(162_000_000, 1_024_000, &[Frequency::CHANNEL_70]).is_err());
/// # Ok::<(), watchkeeper::modem::BadSpan>(())
/// ```
pub struct IqReceiver {
    setup: Setup,
    /// Each with the watches on the frequencies in it.
    channels: Vec<(Channel, Vec<Watch>)>,
    voice: Option<VoiceReceiver>,
    selector: Selector,
    measured_ppm: Option<f32>,
}

#[derive(Clone, Debug)]
struct Setup {
    centre_hz: u32,
    sample_rate: u32,
    /// Each with its value in Hz.
    frequencies: Vec<(Frequency, f64)>,
    error_ppm: Option<f64>,
    has_voice: bool,
    has_spectra: bool,
}

impl Setup {
    /// Where in the stream a frequency should be. An oscillator that runs fast makes it seem lower.
    fn offset_hz(&self, hz: f64) -> f64 {
        hz * (1.0 - self.error_ppm.unwrap_or(0.0) / 1e6) - f64::from(self.centre_hz)
    }

    fn piece(&self) -> usize {
        (self.sample_rate / PIECES_A_SECOND) as usize
    }

    fn channels(&self) -> Vec<(Channel, Vec<Watch>)> {
        let mut sorted = self.frequencies.clone();
        sorted.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut channels = Vec::new();
        let mut rest = &sorted[..];
        while let Some(&(_, lowest)) = rest.first() {
            let (group, later) = rest.split_at(rest.partition_point(|&(_, hz)| hz <= lowest + MAX_SHARED_HZ));
            let centre = self.offset_hz(lowest.midpoint(group[group.len() - 1].1));
            let channel = Channel::new(f64::from(self.sample_rate), centre);
            let watch = |&(frequency, hz): &(Frequency, f64)| {
                let mut watch = Watch::new(
                    frequency,
                    hz,
                    reach_hz(hz),
                    channel.sample_rate,
                    self.offset_hz(hz) - centre,
                );
                if self.has_spectra {
                    watch.keep_spectra();
                }
                watch
            };
            let watches = group.iter().map(watch).collect();
            channels.push((channel, watches));
            rest = later;
        }
        channels
    }

    /// How far from its place a call on this frequency may be.
    fn doubt_hz(&self, hz: f64) -> f64 {
        match self.error_ppm {
            Some(_) => (hz * KNOWN_ERROR_PPM / 1e6).max(MIN_REACH_HZ),
            None => reach_hz(hz),
        }
    }
}

/// How far from a frequency a call is looked for.
fn reach_hz(hz: f64) -> f64 {
    (hz * SEARCHED_PPM / 1e6).max(MIN_REACH_HZ)
}

impl fmt::Debug for IqReceiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IqReceiver")
            .field("centre_hz", &self.setup.centre_hz)
            .field("sample_rate", &self.setup.sample_rate)
            .finish_non_exhaustive()
    }
}

impl IqReceiver {
    pub(crate) const VOICE_RATE: u32 = voice::VOICE_RATE;

    /// A receiver for these frequencies, in a stream that has `centre_hz` at 0 Hz and `sample_rate` pairs a
    /// second. It finds a signal that is up to 60 parts per million off.
    pub fn new(centre_hz: u32, sample_rate: u32, frequencies: &[Frequency]) -> Result<Self, BadSpan> {
        if !SAMPLE_RATES.contains(&sample_rate) {
            return Err(BadSpan::SampleRate(sample_rate));
        }
        let located = |&frequency: &Frequency| match dsc_hertz(frequency) {
            Some(hz) if Self::holds(centre_hz, sample_rate, frequency) => Ok((frequency, hz)),
            _ => Err(BadSpan::Outside(frequency)),
        };
        Ok(Self::start(Setup {
            centre_hz,
            sample_rate,
            frequencies: frequencies.iter().map(located).collect::<Result<_, _>>()?,
            error_ppm: None,
            has_voice: false,
            has_spectra: false,
        }))
    }

    /// Whether such a stream has room for a call on this frequency.
    pub fn holds(centre_hz: u32, sample_rate: u32, frequency: Frequency) -> bool {
        let half_width_hz = if frequency.is_vhf() { 4000.0 } else { 200.0 };
        dsc_hertz(frequency).is_some_and(|hz| is_in_span(centre_hz, sample_rate, hz, half_width_hz))
    }

    fn start(setup: Setup) -> Self {
        let voice = setup.has_voice.then(|| {
            let channel = Channel::new(f64::from(setup.sample_rate), setup.offset_hz(CHANNEL_16_HZ));
            VoiceReceiver::new(channel, reach_hz(CHANNEL_16_HZ))
        });
        Self {
            channels: setup.channels(),
            voice,
            setup,
            selector: Selector::default(),
            measured_ppm: None,
        }
    }

    /// Gives the receiver's error, positive if its oscillator runs fast, and starts afresh. It is corrected,
    /// and the search goes on around it. On HF that tells neighbouring DSC frequencies apart.
    pub fn set_error_ppm(&mut self, ppm: f32) {
        self.setup.error_ppm = ppm.is_finite().then_some(f64::from(ppm.clamp(-1000.0, 1000.0)));
        *self = Self::start(self.setup.clone());
    }

    /// The receiver's whole error, as the last valid call on a sure frequency showed it. The transmitter's own is
    /// in it.
    pub fn error_ppm(&self) -> Option<f32> {
        self.measured_ppm
    }

    /// Takes the next pairs of I and Q, with full scale at 1. A value that is not finite counts as a moment of silence.
    ///
    /// Each call is given once, with the nearest of the frequencies. One about distress, urgency or safety is
    /// given with the distress frequency, if the receiver's error could have put it there.
    pub fn feed(&mut self, samples: &[[f32; 2]]) -> Vec<Decoded> {
        for piece in samples.chunks(self.setup.piece()) {
            for (channel, watches) in &mut self.channels {
                let samples = channel.feed(piece);
                for heard in watches.iter_mut().flat_map(|watch| watch.feed(&samples)) {
                    self.selector.offer(heard);
                }
            }
            if let Some(voice) = &mut self.voice {
                voice.feed(piece);
            }
        }
        self.take_calls(self.watches().map(Watch::horizon).fold(f64::INFINITY, f64::min))
    }

    /// Ends the stream: gives any call that was still being received, and starts afresh with the time at zero.
    pub fn finish(&mut self) -> Vec<Decoded> {
        let silence = vec![[0.0; 2]; self.setup.piece()];
        let mut calls = Vec::new();
        for _ in 0..=(FLUSH_SECONDS * f64::from(self.setup.sample_rate)) as usize / silence.len() {
            calls.extend(self.feed(&silence));
        }
        let watches = self.channels.iter_mut().flat_map(|(_, watches)| watches);
        for heard in watches.flat_map(Watch::flush) {
            self.selector.offer(heard);
        }
        calls.extend(self.take_calls(f64::INFINITY));
        *self = Self {
            measured_ppm: self.measured_ppm,
            ..Self::start(self.setup.clone())
        };
        calls
    }

    /// Whether a dot pattern or a call is being heard on that frequency now.
    pub fn is_busy(&self, frequency: Frequency) -> bool {
        self.watch(frequency).is_some_and(Watch::is_busy)
    }

    /// The root mean square of all that is near that frequency.
    pub(crate) fn level(&self, frequency: Frequency) -> f32 {
        self.watch(frequency).map_or(0.0, Watch::level)
    }

    /// Starts afresh with channel 16 as well, if it is in the span.
    pub(crate) fn listen_to_channel_16(&mut self) -> bool {
        self.setup.has_voice = is_in_span(self.setup.centre_hz, self.setup.sample_rate, CHANNEL_16_HZ, 16_000.0);
        *self = Self::start(self.setup.clone());
        self.setup.has_voice
    }

    /// Channel 16 since this was last called, at [`Self::VOICE_RATE`]. It is zero while the squelch is shut.
    pub(crate) fn take_voice(&mut self) -> Vec<f32> {
        self.voice.as_mut().map(VoiceReceiver::take).unwrap_or_default()
    }

    /// Starts afresh, and keeps the spectrum of each frequency's audio until it is taken.
    pub(crate) fn keep_spectra(&mut self) {
        self.setup.has_spectra = true;
        *self = Self::start(self.setup.clone());
    }

    /// Those since this was last called.
    pub(crate) fn take_spectra(&mut self, frequency: Frequency) -> Vec<Column> {
        let mut watches = self.channels.iter_mut().flat_map(|(_, watches)| watches);
        let watch = watches.find(|watch| watch.frequency == frequency);
        watch
            .map(|watch| std::mem::take(&mut watch.spectra))
            .unwrap_or_default()
    }

    fn watches(&self) -> impl Iterator<Item = &Watch> {
        self.channels.iter().flat_map(|(_, watches)| watches)
    }

    fn watch(&self, frequency: Frequency) -> Option<&Watch> {
        self.watches().find(|watch| watch.frequency == frequency)
    }

    fn take_calls(&mut self, horizon: f64) -> Vec<Decoded> {
        let mut calls = Vec::new();
        for mut heard in self.selector.take(horizon) {
            let doubt_hz = self.setup.doubt_hz(heard.hz);
            let Some(place) = place::of(&heard, &self.setup.frequencies, doubt_hz) else {
                continue;
            };
            heard.call.frequency = Some(place.frequency);
            if heard.signal == Signal::Hf {
                heard.call.centre = (f64::from(CENTRE_HZ) + place.off_hz) as f32;
            }
            if heard.call.valid && place.is_sure {
                self.measured_ppm = Some((self.setup.error_ppm.unwrap_or(0.0) - 1e6 * place.off_hz / heard.hz) as f32);
            }
            calls.push(heard.call);
        }
        calls
    }
}

fn dsc_hertz(frequency: Frequency) -> Option<f64> {
    match frequency {
        Frequency::CHANNEL_70 => Some(CHANNEL_70_HZ),
        Frequency::Hz(hz) => Some(f64::from(hz)),
        _ => None,
    }
}

fn is_in_span(centre_hz: u32, sample_rate: u32, hz: f64, half_width_hz: f64) -> bool {
    (hz - f64::from(centre_hz)).abs() + half_width_hz <= f64::from(sample_rate) / 2.0
}
