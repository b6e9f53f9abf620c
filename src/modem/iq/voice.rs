//! An FM voice channel, for a person to listen to.

use std::f32::consts::TAU;

use super::{
    channel::Channel,
    discriminator::{Discriminated, Discriminator},
    frames::{Frame, Framer, best_frequency},
};
use crate::modem::filter::{BandPass, Passband};

pub const VOICE_RATE: u32 = 8000;

/// 300 to 3000 Hz.
const SPEECH: Passband = Passband {
    centre_hz: 1650.0,
    half_width_hz: 1450.0,
    seconds: 0.008,
    moved_to_hz: 1650.0,
};

/// Marine VHF raises the treble by 6 dB an octave. This undoes it from here up.
const DE_EMPHASIS_HZ: f32 = 300.0;
/// With this, a 1 kHz tone at the usual 3 kHz of deviation comes out at about half of full scale.
const GAIN: f32 = 6.0;

/// The squelch decides so many times for each frame, which is every 20 to 40 ms.
const SQUELCH_PARTS: usize = 4;
/// The mean square of the power, over the square of its mean, is 2 for noise and 1 for a clean FM signal. The
/// squelch opens at a carrier 4 dB above the noise, and shuts at 1 dB.
const OPEN_BELOW: f32 = 1.5;
const SHUT_ABOVE: f32 = 1.7;

/// Most of a voice signal's power is this close to its carrier.
const HALF_WIDTH_HZ: f64 = 6000.0;

pub struct VoiceReceiver {
    channel: Channel,
    framer: Framer,
    reach_hz: f64,
    discriminator: Discriminator,
    filter: BandPass,
    is_open: bool,
    de_emphasised: f32,
    audio: Vec<f32>,
}

impl VoiceReceiver {
    /// At most so much audio waits to be taken. Older audio is dropped.
    const MAX_WAITING: usize = 10 * VOICE_RATE as usize;

    /// The carrier may be `reach_hz` from the centre of the channel.
    pub fn new(channel: Channel, reach_hz: f64) -> Self {
        let framer = Framer::new(channel.sample_rate);
        let discriminator = Discriminator::new(framer.bin_hz());
        Self {
            filter: BandPass::of_audio(SPEECH, discriminator.sample_rate(), f64::from(VOICE_RATE)),
            channel,
            framer,
            reach_hz,
            discriminator,
            is_open: false,
            de_emphasised: 0.0,
            audio: Vec::new(),
        }
    }

    pub fn feed(&mut self, stream: &[[f32; 2]]) {
        let Some(frame) = self.framer.feed(&self.channel.feed(stream)) else {
            return;
        };
        let Discriminated { audio, powers } = self.discriminator.detect(&frame, self.find_carrier(&frame));
        let part = audio.len() / SQUELCH_PARTS;
        for (audio, powers) in audio.chunks(part).zip(powers.chunks(part)) {
            self.is_open = unsteadiness(powers) < if self.is_open { SHUT_ABOVE } else { OPEN_BELOW };
            for sample in self.filter.feed(audio) {
                self.de_emphasised += (sample.re - self.de_emphasised) * TAU * DE_EMPHASIS_HZ / VOICE_RATE as f32;
                let level = if self.is_open { GAIN * self.de_emphasised } else { 0.0 };
                self.audio.push(level.clamp(-1.0, 1.0));
            }
        }
        self.audio.drain(..self.audio.len().saturating_sub(Self::MAX_WAITING));
    }

    pub fn take(&mut self) -> Vec<f32> {
        std::mem::take(&mut self.audio)
    }

    /// The place with the most power near it. The nearer counts for more, so that a bare carrier is centred.
    fn find_carrier(&self, frame: &Frame) -> f64 {
        let within = |hz: f64, share: f64| frame.power_between(hz - share * HALF_WIDTH_HZ, hz + share * HALF_WIDTH_HZ);
        best_frequency(self.reach_hz, |hz| {
            [0.1, 0.55, 0.7, 0.85, 1.0]
                .iter()
                .map(|&share| share * within(hz, share))
                .sum()
        })
    }
}

/// Not a number for silence, which keeps the squelch shut.
fn unsteadiness(powers: &[f32]) -> f32 {
    let mean = powers.iter().sum::<f32>() / powers.len() as f32;
    powers.iter().map(|power| (power / mean).powi(2)).sum::<f32>() / powers.len() as f32
}
