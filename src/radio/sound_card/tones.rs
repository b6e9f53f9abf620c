//! A quick hint that there may be DSC tones, for a scan.
//!
//! The modem needs 0.4 s of dots to be sure, and a scan of six frequencies cannot give each so long.
//! This only asks whether the sound is gathered where the tones would be.

use std::f32::consts::TAU;

/// Wide enough for both MF/HF tones with some mistuning (§ 1.3.1).
const WIDTH_HZ: f32 = 300.0;
/// Five bits. Less would be noisier, and more would slow the scan.
const AVERAGING_SECONDS: f32 = 0.05;
/// Noise in a 2.4 kHz filter puts about 0.18 of its power there, and clean tones 0.75. This lies
/// three deviations above the noise, and is reached at an Eb/N0 of about 11 dB.
const MIN_SHARE: f32 = 0.35;
/// -70 dB of full scale, below which a squelched input has only its own hum.
const MIN_POWER: f32 = 1e-7;

pub struct ToneHint {
    /// A second-order band-pass filter: its coefficients, and its last two states.
    gain: f32,
    feedback: [f32; 2],
    state: [f32; 2],
    smoothing: f32,
    band_power: f32,
    power: f32,
}

impl ToneHint {
    /// `centre_hz` is midway between the tones.
    pub fn new(centre_hz: u32, rate: u32) -> Self {
        let angle = TAU * centre_hz as f32 / rate as f32;
        let damping = (TAU / 2.0 * WIDTH_HZ / rate as f32).tan();
        Self {
            gain: damping / (1.0 + damping),
            feedback: [2.0 * angle.cos() / (1.0 + damping), (damping - 1.0) / (1.0 + damping)],
            state: [0.0; 2],
            smoothing: 1.0 / (AVERAGING_SECONDS * rate as f32),
            band_power: 0.0,
            power: 0.0,
        }
    }

    pub fn feed(&mut self, samples: &[f32]) {
        for &sample in samples.iter().filter(|sample| sample.is_finite()) {
            let next = sample + self.feedback[0] * self.state[0] + self.feedback[1] * self.state[1];
            let filtered = self.gain * (next - self.state[1]);
            self.state = [next, self.state[0]];
            self.band_power += (filtered * filtered - self.band_power) * self.smoothing;
            self.power += (sample * sample - self.power) * self.smoothing;
        }
    }

    pub fn may_be_tones(&self) -> bool {
        self.power > MIN_POWER && self.band_power > self.power * MIN_SHARE
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;

    /// In how many of 200 trials it is raised after 0.12 s of dots at this amplitude. The noise is
    /// as wide as a sideband filter, and has a power of 1/3.
    fn hints(centre: u16, amplitude: f32) -> usize {
        let (mut detector, mut rng) = (ToneHint::new(centre.into(), 5000), Xoshiro256PlusPlus::seed_from_u64(1));
        let mut hinted = 0;
        for _ in 0..200 {
            let mut phase = 0.0;
            for index in 0..2600 {
                phase += TAU * f32::from([centre - 85, centre + 85][index / 50 % 2]) / 5000.0;
                let tone = if index < 2000 { 0.0 } else { amplitude * phase.sin() };
                detector.feed(&[tone + rng.random_range(-1.0..1.0)]);
            }
            hinted += usize::from(detector.may_be_tones());
        }
        hinted
    }

    #[test]
    fn dots_as_strong_as_the_noise_are_noticed_within_an_eighth_of_a_second_and_noise_is_not() {
        for centre in [1700, 800] {
            assert!(hints(centre, (2.0f32 / 3.0).sqrt()) >= 195);
            assert!(hints(centre, 0.0) <= 2);
        }
    }
}
