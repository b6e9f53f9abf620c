//! Bits to audio.

use std::f64::consts::TAU;

use super::Signal;

/// Leaves room for the overshoot of a sound card's resampler.
const PEAK: f64 = 0.9;

/// The phase runs on from one tone into the next, which keeps the signal narrow. A bit begins at
/// its exact time even when that falls between two samples.
pub fn modulate(signal: Signal, bits: &[bool], sample_rate: u32) -> Vec<f32> {
    let (baud, rate) = (f64::from(signal.baud()), f64::from(sample_rate));
    let mut samples = Vec::new();
    let mut cycles_before = 0.0;
    for (index, &bit) in bits.iter().enumerate() {
        let hz = f64::from(signal.tone_hz(bit));
        let end = ((index + 1) as f64 * rate / baud).ceil() as usize;
        samples.extend((samples.len()..end).map(|sample| {
            let seconds_into_bit = sample as f64 / rate - index as f64 / baud;
            (PEAK * (TAU * (cycles_before + hz * seconds_into_bit)).sin()) as f32
        }));
        cycles_before = (cycles_before + hz / baud).fract();
    }
    samples
}
