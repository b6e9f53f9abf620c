//! The ordinary FM detector. It needs a signal above the noise, but minds no drift.

use std::{
    f32::consts::{FRAC_PI_4, PI},
    f64::consts::TAU,
};

use num_complex::Complex32;

use super::frames::{Frame, gains, middle};
use crate::modem::fft::Fft;

/// The filter is flat to here and shut at 8 kHz, half the width of a marine channel's emission.
const FLAT_HZ: f64 = 6000.0;
const SIDE_HZ: f64 = 2000.0;

/// The greatest deviation of a marine VHF transmitter, which is full scale here.
const FULL_DEVIATION_HZ: f64 = 5000.0;

pub struct Discriminator {
    fft: Fft,
    gains: Vec<f32>,
    sample_rate: f64,
}

/// The middle of one frame.
pub struct Discriminated {
    pub audio: Vec<f32>,
    /// The signal's power at each sample.
    pub powers: Vec<f32>,
}

impl Discriminator {
    pub fn new(bin_hz: f64) -> Self {
        let fft = Fft::at_least(2.0 * (FLAT_HZ + SIDE_HZ) / bin_hz);
        Self {
            sample_rate: bin_hz * fft.len() as f64,
            gains: gains(0.0..FLAT_HZ, SIDE_HZ, bin_hz),
            fft,
        }
    }

    pub fn sample_rate(&self) -> f64 {
        self.sample_rate
    }

    pub fn detect(&self, frame: &Frame, carrier_hz: f64) -> Discriminated {
        let signal = frame.filtered(carrier_hz, &self.gains, &self.fft);
        let scale = (self.sample_rate / TAU / FULL_DEVIATION_HZ) as f32;
        // With the tuning added back, a change of it between frames makes no click.
        let tuning = (frame.nearest_bin_hz(carrier_hz) / FULL_DEVIATION_HZ) as f32;
        let part = middle(signal.len());
        let samples = |first: usize| {
            let parts = signal.re[first..][..part.len()].iter().zip(&signal.im[first..]);
            parts.map(|(&re, &im)| Complex32::new(re, im))
        };
        let turns = samples(part.start)
            .zip(samples(part.start - 1))
            .map(|(now, before)| now * before.conj());
        Discriminated {
            audio: turns.map(|turn| angle(turn) * scale + tuning).collect(),
            powers: samples(part.start).map(|sample| sample.norm_sqr()).collect(),
        }
    }
}

/// The argument to within 0.002 radians. Unlike `atan2`, the compiler can turn it into vector instructions.
fn angle(Complex32 { re, im }: Complex32) -> f32 {
    let (x, y) = (re.abs(), im.abs());
    // The tangent of the angle less 45 degrees, and then a polynomial for its arc.
    let tangent = (y - x) / (y + x + f32::MIN_POSITIVE);
    let square = tangent * tangent;
    let acute = FRAC_PI_4 + tangent * (0.995_35 + square * (-0.288_68 + square * 0.079_33));
    (if re < 0.0 { PI - acute } else { acute }).copysign(im)
}
