//! The watch on one DSC frequency of the span.

use num_complex::Complex32;

use super::vhf::VhfReceiver;
use crate::{
    dsc::Frequency,
    modem::{
        bank::TunerBank,
        filter::{BandPass, Passband},
        selector::Heard,
        signal::{CENTRE_HZ, Pitch, Signal},
        tuner::Tuner,
        waterfall::{Column, SpectrumAnalyser},
    },
};

/// On MF/HF the audio is what a voice radio on the upper sideband would give.
const HF_HALF_WIDTH_HZ: f64 = 1600.0;
const HF_FILTER_SECONDS: f64 = 0.004;
const HF_RATE: f64 = 8000.0;
/// As far from 1700 Hz as that audio is flat.
const MAX_HF_REACH_HZ: f64 = 1000.0;

/// The level follows the signal over about so many samples, which is a tenth of a second or more.
const LEVEL_SAMPLES: f32 = 4000.0;

pub struct Watch {
    pub frequency: Frequency,
    /// The frequency in Hz.
    hz: f64,
    detector: Detector,
    power: f32,
    audio_rate: f64,
    analyser: Option<SpectrumAnalyser>,
    /// Of the audio that a radio would give, if they are kept.
    pub spectra: Vec<Column>,
}

enum Detector {
    Vhf(Box<VhfReceiver>),
    Hf(Box<(BandPass, TunerBank)>),
}

impl Watch {
    /// `offset_hz` is where in its channel the frequency should be. Channel 70 has one to itself.
    pub fn new(frequency: Frequency, hz: f64, reach_hz: f64, channel_rate: f64, offset_hz: f64) -> Self {
        let (detector, audio_rate) = if frequency.is_vhf() {
            let receiver = VhfReceiver::new(channel_rate, reach_hz);
            let audio_rate = receiver.audio_rate();
            (Detector::Vhf(Box::new(receiver)), audio_rate)
        } else {
            let sideband = Passband {
                centre_hz: offset_hz,
                half_width_hz: HF_HALF_WIDTH_HZ,
                seconds: HF_FILTER_SECONDS,
                moved_to_hz: f64::from(CENTRE_HZ),
            };
            let (filter, audio_rate) = BandPass::of_iq(sideband, channel_rate, HF_RATE);
            let reach = reach_hz.min(MAX_HF_REACH_HZ) as u32;
            let centres = CENTRE_HZ - reach..=CENTRE_HZ + reach;
            let bank = TunerBank::new(Signal::Hf, Pitch::STANDARD, Some(centres), audio_rate);
            (Detector::Hf(Box::new((filter, bank))), audio_rate)
        };
        Self {
            frequency,
            hz,
            detector,
            power: 0.0,
            audio_rate,
            analyser: None,
            spectra: Vec::new(),
        }
    }

    pub fn keep_spectra(&mut self) {
        self.analyser = Some(SpectrumAnalyser::new(self.audio_rate));
    }

    /// Takes the channel's samples. Gives every copy of every call, placed at its frequency on the air.
    pub fn feed(&mut self, samples: &[Complex32]) -> Vec<Heard> {
        let (calls, audio) = match &mut self.detector {
            Detector::Vhf(receiver) => {
                follow_power(&mut self.power, samples);
                receiver.feed(samples)
            }
            Detector::Hf(parts) => {
                let (filter, bank) = &mut **parts;
                let values: Vec<[f32; 2]> = samples.iter().map(|sample| [sample.re, sample.im]).collect();
                let sideband = filter.feed(values.as_flattened());
                follow_power(&mut self.power, &sideband);
                let audio: Vec<f32> = sideband.iter().map(|sample| sample.re).collect();
                (bank.feed(&audio), audio)
            }
        };
        if let Some(analyser) = &mut self.analyser {
            self.spectra.extend(analyser.feed(&audio));
        }
        self.placed(calls)
    }

    pub fn flush(&mut self) -> Vec<Heard> {
        let calls = match &mut self.detector {
            Detector::Vhf(receiver) => receiver.banks.iter_mut().flat_map(TunerBank::flush).collect(),
            Detector::Hf(parts) => parts.1.flush(),
        };
        self.placed(calls)
    }

    pub fn is_busy(&self) -> bool {
        self.banks().iter().flat_map(TunerBank::tuners).any(Tuner::is_busy)
    }

    pub fn horizon(&self) -> f64 {
        self.banks()
            .iter()
            .map(TunerBank::horizon)
            .fold(f64::INFINITY, f64::min)
    }

    /// The root mean square near the frequency.
    pub fn level(&self) -> f32 {
        self.power.sqrt()
    }

    fn banks(&self) -> &[TunerBank] {
        match &self.detector {
            Detector::Vhf(receiver) => &receiver.banks,
            Detector::Hf(parts) => std::slice::from_ref(&parts.1),
        }
    }

    fn placed(&self, mut calls: Vec<Heard>) -> Vec<Heard> {
        for heard in &mut calls {
            heard.hz = self.hz
                + match &self.detector {
                    Detector::Vhf(receiver) => receiver.carrier_of(heard),
                    Detector::Hf(_) => heard.hz - f64::from(CENTRE_HZ),
                };
        }
        calls
    }
}

/// By every eighth sample, which is plenty for a meter.
fn follow_power(power: &mut f32, samples: &[Complex32]) {
    for sample in samples.iter().step_by(8) {
        *power += (sample.norm_sqr() - *power) * (8.0 / LEVEL_SAMPLES);
    }
}
