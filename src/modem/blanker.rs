//! The noise blanker: it turns down crashes of static.
//!
//! A crash is told from the start of a strong call by ending soon, which takes some bits to see. So the
//! samples are turned down where they lie, a little after they came, and the search need not wait.

use num_complex::Complex32;

use super::baseband::{Baseband, SAMPLES_PER_BIT};

/// A rise in power that lasts so many bits is no crash. Several crashes of 20 ms in a row are shorter.
const SUSTAINED_BITS: usize = 14;

/// A sample is in a crash if the power around it is this many times the sustained level. Plain noise reaches
/// that about once in a thousand samples.
const CRASH_RATIO: f32 = 6.0;

pub struct Blanker {
    /// The power of each sample, from the one before the next bit to be blanked.
    powers: Vec<f32>,
    /// The number of the first of them.
    first: i64,
    /// The mean power of the latest bits, the oldest being the next to be blanked.
    bit_powers: [f32; SUSTAINED_BITS],
    /// The least of those, at each of the last few bits: one for each run of bits through the oldest.
    floors: [f32; SUSTAINED_BITS],
}

impl Blanker {
    /// So many of the latest samples may still have a crash in them.
    pub const DELAY: usize = SUSTAINED_BITS * SAMPLES_PER_BIT;

    pub fn new() -> Self {
        let silence = (SUSTAINED_BITS - 1) * SAMPLES_PER_BIT + 1;
        Self {
            powers: vec![0.0; silence],
            first: -(silence as i64),
            bit_powers: [0.0; SUSTAINED_BITS],
            floors: [0.0; SUSTAINED_BITS],
        }
    }

    /// Takes the samples that have just been added to the baseband.
    pub fn advance(&mut self, samples: &[Complex32], baseband: &mut Baseband) {
        self.powers.extend(samples.iter().map(Complex32::norm_sqr));
        let mut done = 0;
        while let Some(powers) = self.powers.get(done..=done + SUSTAINED_BITS * SAMPLES_PER_BIT) {
            let newest = &powers[powers.len() - SAMPLES_PER_BIT..];
            shift_in(
                &mut self.bit_powers,
                newest.iter().sum::<f32>() / SAMPLES_PER_BIT as f32,
            );
            shift_in(
                &mut self.floors,
                self.bit_powers.into_iter().fold(f32::INFINITY, f32::min),
            );
            let limit = CRASH_RATIO * self.floors.into_iter().fold(0.0, f32::max);
            for (sample, around) in (self.first + 1..).zip(powers.windows(3).take(SAMPLES_PER_BIT)) {
                let power = (around[0] + around[1] + around[2]) / 3.0;
                if power > limit {
                    // A sample can be trusted by the inverse of its noise.
                    baseband.scale(sample, limit / power / 2.0);
                }
            }
            done += SAMPLES_PER_BIT;
            self.first += SAMPLES_PER_BIT as i64;
        }
        self.powers.drain(..done);
    }
}

fn shift_in(values: &mut [f32; SUSTAINED_BITS], value: f32) {
    values.copy_within(1.., 0);
    values[SUSTAINED_BITS - 1] = value;
}
