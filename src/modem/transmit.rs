//! Bits to audio.

use std::f64::consts::TAU;

use super::signal::{BadSampleRate, Pitch, Signal, check_sample_rate};
use crate::dsc::Sendable;

/// Leaves room for the overshoot of a sound card's resampler. The margin is assumed.
const PEAK: f64 = 0.9;

/// Turns calls into audio for a transmitter.
#[derive(Clone, Debug)]
pub struct Modulator {
    sample_rate: u32,
}

impl Modulator {
    /// A modulator for audio at `sample_rate` Hz, which must be from 6,000 to 384,000.
    pub fn new(sample_rate: u32) -> Result<Self, BadSampleRate> {
        check_sample_rate(sample_rate)?;
        Ok(Self { sample_rate })
    }

    /// One transmission of the call, from its dot pattern through any expansion, as one channel of
    /// samples between -1 and 1. The call's frequency decides the [`Signal`].
    ///
    /// Repeating a distress alert, and waiting for a free channel, are left to the caller.
    pub fn modulate(&self, call: &Sendable) -> Vec<f32> {
        let signal = if call.frequency().is_vhf() {
            Signal::Vhf
        } else {
            Signal::Hf
        };
        modulate(signal, &call.bits(), self.sample_rate)
    }
}

/// At the standard's pitch.
pub fn modulate(signal: Signal, bits: &[bool], sample_rate: u32) -> Vec<f32> {
    tones(signal, Pitch::STANDARD, bits, sample_rate)
}

/// MF/HF audio for a radio that wants it at another pitch.
pub fn modulate_at(pitch: Pitch, bits: &[bool], sample_rate: u32) -> Vec<f32> {
    tones(Signal::Hf, pitch, bits, sample_rate)
}

/// The phase runs on from one tone into the next, which keeps the signal narrow. A bit begins at
/// its exact time even when that falls between two samples.
fn tones(signal: Signal, pitch: Pitch, bits: &[bool], sample_rate: u32) -> Vec<f32> {
    let baud = f64::from(signal.baud());
    let rate = f64::from(sample_rate);
    let mut samples = Vec::new();
    let mut cycles_before = 0.0;
    for (index, &bit) in bits.iter().enumerate() {
        let hz = pitch.tone_hz(signal, bit);
        let end = ((index + 1) as f64 * rate / baud).ceil() as usize;
        samples.extend((samples.len()..end).map(|sample| {
            let seconds_into_bit = sample as f64 / rate - index as f64 / baud;
            (PEAK * (TAU * (cycles_before + hz * seconds_into_bit)).sin()) as f32
        }));
        cycles_before = (cycles_before + hz / baud).fract();
    }
    samples
}
