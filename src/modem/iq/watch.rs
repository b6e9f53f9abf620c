//! The watch on one DSC frequency of the span.

use super::{
    channeliser::{Channel, Channeliser},
    vhf::VhfReceiver,
};
use crate::{
    dsc::Frequency,
    modem::{
        bank::TunerBank,
        fft::Block,
        selector::Heard,
        signal::{CENTRE_HZ, Pitch, Signal},
        tuner::Tuner,
    },
};

/// A VHF channel has room for a signal 16 kHz wide that is some kilohertz off.
const VHF_HALF_WIDTH_HZ: f64 = 15_000.0;
const VHF_RATE: f64 = 32_000.0;

/// An MF/HF channel is what a voice radio on the upper sideband would give.
const HF_HALF_WIDTH_HZ: f64 = 1700.0;
const HF_RATE: f64 = 8000.0;
/// As far from 1700 Hz as that channel is flat.
const MAX_HF_REACH_HZ: f64 = 1000.0;

/// The level follows the signal over about so many blocks, which is a tenth of a second or two.
const LEVEL_BLOCKS: f32 = 8.0;

pub struct Watch {
    pub frequency: Frequency,
    /// The frequency in Hz.
    pub hz: f64,
    /// How far from it a call is looked for.
    pub reach_hz: f64,
    channel: Channel,
    detector: Detector,
    power: f32,
}

enum Detector {
    Vhf(Box<VhfReceiver>),
    Hf(Box<TunerBank>),
}

pub fn vhf_channel(channeliser: &Channeliser, offset_hz: f64) -> Channel {
    channeliser.channel(offset_hz, VHF_HALF_WIDTH_HZ, 0.0, VHF_RATE)
}

impl Watch {
    /// `offset_hz` is where in the stream the frequency should be.
    pub fn new(channeliser: &Channeliser, frequency: Frequency, hz: f64, offset_hz: f64, reach_hz: f64) -> Self {
        let (channel, detector) = if frequency.is_vhf() {
            let channel = vhf_channel(channeliser, offset_hz);
            let receiver = VhfReceiver::new(channel.sample_rate(), reach_hz);
            (channel, Detector::Vhf(Box::new(receiver)))
        } else {
            let channel = channeliser.channel(offset_hz, HF_HALF_WIDTH_HZ, f64::from(CENTRE_HZ), HF_RATE);
            let centre = (-channel.origin_hz).round() as u32;
            let reach = reach_hz.min(MAX_HF_REACH_HZ) as u32;
            let expected = Pitch {
                centre,
                inverted: false,
            };
            let centres = centre - reach..=centre + reach;
            let bank = TunerBank::new(Signal::Hf, expected, Some(centres), channel.sample_rate());
            (channel, Detector::Hf(Box::new(bank)))
        };
        Self {
            frequency,
            hz,
            reach_hz,
            channel,
            detector,
            power: 0.0,
        }
    }

    /// Every copy of every call, placed at its frequency on the air.
    pub fn feed(&mut self, spectrum: &Block) -> Vec<Heard> {
        let samples = self.channel.extract(spectrum);
        let power = samples.iter().map(|sample| sample.norm_sqr()).sum::<f32>() / samples.len() as f32;
        self.power += (power - self.power) / LEVEL_BLOCKS;
        let calls = match &mut self.detector {
            Detector::Vhf(receiver) => receiver.feed(&samples),
            Detector::Hf(bank) => bank.feed(&samples.iter().map(|sample| sample.re).collect::<Vec<_>>()),
        };
        self.placed(calls)
    }

    pub fn flush(&mut self) -> Vec<Heard> {
        let calls = match &mut self.detector {
            Detector::Vhf(receiver) => receiver.banks.iter_mut().flat_map(TunerBank::flush).collect(),
            Detector::Hf(bank) => bank.flush(),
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

    /// The root mean square in the channel.
    pub fn level(&self) -> f32 {
        self.power.sqrt()
    }

    fn banks(&self) -> &[TunerBank] {
        match &self.detector {
            Detector::Vhf(receiver) => &receiver.banks,
            Detector::Hf(bank) => std::slice::from_ref(bank),
        }
    }

    fn placed(&self, mut calls: Vec<Heard>) -> Vec<Heard> {
        for heard in &mut calls {
            let in_channel = match &self.detector {
                Detector::Vhf(receiver) => receiver.carrier_of(heard),
                Detector::Hf(_) => heard.hz,
            };
            heard.hz = self.hz + self.channel.origin_hz + in_channel;
        }
        calls
    }
}
