//! Channel 70, heard by both detectors at once.

use std::collections::VecDeque;

use num_complex::Complex32;

use super::{
    coherent::{CoherentDetector, find_carrier},
    discriminator::Discriminator,
    frames::Framer,
};
use crate::modem::{
    bank::TunerBank,
    fft::median,
    selector::Heard,
    signal::{Pitch, Signal},
};

/// The carrier is remembered for so many frames, which is longer than any call.
const REMEMBERED_FRAMES: usize = 32;

pub struct VhfReceiver {
    framer: Framer,
    reach_hz: f64,
    coherent: CoherentDetector,
    discriminator: Discriminator,
    /// For the coherent detector's audio, and the discriminator's.
    pub banks: [TunerBank; 2],
    frames: u64,
    /// The time of each recent frame's middle, and its carrier.
    carriers: VecDeque<(f64, f64)>,
}

impl VhfReceiver {
    /// The carrier may be `reach_hz` from the centre of the channel.
    pub fn new(sample_rate: f64, reach_hz: f64) -> Self {
        let framer = Framer::new(sample_rate);
        let coherent = CoherentDetector::new(framer.bin_hz());
        let discriminator = Discriminator::new(framer.bin_hz());
        let rates = [coherent.sample_rate(), discriminator.sample_rate()];
        Self {
            framer,
            reach_hz,
            coherent,
            discriminator,
            banks: rates.map(|rate| TunerBank::new(Signal::Vhf, Pitch::STANDARD, None, rate)),
            frames: 0,
            carriers: VecDeque::new(),
        }
    }

    pub fn audio_rate(&self) -> f64 {
        self.discriminator.sample_rate()
    }

    /// The calls, and the discriminator's audio.
    pub fn feed(&mut self, samples: &[Complex32]) -> (Vec<Heard>, Vec<f32>) {
        let Some(frame) = self.framer.feed(samples) else {
            return (Vec::new(), Vec::new());
        };
        let frame = frame.without_spurs();
        let rough_carrier = find_carrier(&frame, self.reach_hz);
        let (audio, carrier) = self.coherent.detect(&frame, rough_carrier);
        let time = (self.frames as f64 + 0.5) / frame.bin_hz / 2.0;
        self.frames += 1;
        self.carriers.push_back((time, carrier));
        if self.carriers.len() > REMEMBERED_FRAMES {
            self.carriers.pop_front();
        }
        let mut calls = self.banks[0].feed(&audio);
        let audio = self.discriminator.detect(&frame, rough_carrier).audio;
        calls.extend(self.banks[1].feed(&audio));
        (calls, audio)
    }

    /// Where in the channel a recent call's carrier was.
    pub fn carrier_of(&self, heard: &Heard) -> f64 {
        let during = self
            .carriers
            .iter()
            .filter(|(time, _)| (heard.start()..heard.end).contains(time));
        f64::from(median(&mut during.map(|&(_, hz)| hz as f32).collect::<Vec<_>>()))
    }
}
