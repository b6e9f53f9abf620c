//! Channel 70 as a software radio gives it, made without any of Watchkeeper's own code.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::signals::{AMPLITUDE, Conditions, Dice};

pub const CHANNEL_70_HZ: f64 = 156_525_000.0;

#[derive(Clone, Copy)]
pub struct Transmission {
    pub rate: u32,
    /// Of channel 70 from the centre of the span.
    pub offset_hz: f64,
    /// Carrier to noise in 16 kHz.
    pub cnr_db: f64,
    /// Each call's carrier is off by up to this, either way.
    pub error_ppm: f64,
    /// Each call's carrier moves by up to so many Hz a second.
    pub drift: f64,
    /// Each call's modulation index is in this range. The standard's is 2.0, within 10 %.
    pub index: (f64, f64),
}

impl Transmission {
    pub fn new(rate: u32, offset_hz: f64, cnr_db: f64) -> Self {
        Self {
            rate,
            offset_hz,
            cnr_db,
            error_ppm: 50.0,
            drift: 0.0,
            index: (1.8, 2.2),
        }
    }

    /// A pause with no carrier and then the bits, in white noise.
    pub fn samples(&self, bits: &[bool], dice: &mut Dice) -> Vec<[f32; 2]> {
        let rate = f64::from(self.rate);
        let tones = Conditions::new(true, self.rate, 0.0).wave(bits, 1200.0, dice);
        let index = dice.between(self.index.0, self.index.1);
        let hz = self.offset_hz + CHANNEL_70_HZ * dice.between(-self.error_ppm, self.error_ppm) / 1e6;
        let (drift, start) = (dice.between(-self.drift, self.drift), dice.unit());
        let deviation = AMPLITUDE * (rate / 16_000.0 / 2.0 / 10f64.powf(self.cnr_db / 10.0)).sqrt();
        let sample = |(i, tone): (usize, &Complex64)| {
            let mut sample = deviation * dice.normal();
            if *tone != Complex64::ZERO {
                let time = i as f64 / rate;
                let cycles = start + time * (hz + drift * time / 2.0);
                sample += Complex64::from_polar(AMPLITUDE, TAU * cycles.fract() + index * tone.im / AMPLITUDE);
            }
            [sample.re as f32, sample.im as f32]
        };
        tones.iter().enumerate().map(sample).collect()
    }
}
