//! The noise blanker: it turns down crashes of static.
//!
//! A crash is told from the start of a strong call by ending soon, which takes some bits to see. So the
//! samples are turned down where they lie, a little after they came, and nothing has to wait.

use std::collections::VecDeque;

use super::baseband::{Baseband, SAMPLES_PER_BIT};

/// A rise in power that lasts so many bits is no crash. Two crashes of 20 ms in a row are shorter.
const SUSTAINED_BITS: usize = 8;

/// A sample is in a crash if the power around it is this many times the sustained level. Plain noise reaches
/// that about once in a thousand samples.
const CRASH_RATIO: f32 = 6.0;

pub struct Blanker {
    /// The mean power of the latest bits. The middle one is next to be blanked.
    powers: VecDeque<f32>,
    /// How many bits have been measured.
    bits: usize,
}

impl Blanker {
    pub fn new() -> Self {
        Self {
            powers: VecDeque::from([0.0; 2 * SUSTAINED_BITS - 1]),
            bits: 0,
        }
    }

    pub fn advance(&mut self, baseband: &mut Baseband) {
        while (self.bits + 1) * SAMPLES_PER_BIT <= baseband.end() {
            let bit = baseband.window::<SAMPLES_PER_BIT>((self.bits * SAMPLES_PER_BIT) as i64);
            self.powers.pop_front();
            self.powers
                .push_back(bit.iter().map(|sample| sample.norm_sqr()).sum::<f32>() / SAMPLES_PER_BIT as f32);
            self.bits += 1;
            if let Some(middle) = self.bits.checked_sub(SUSTAINED_BITS) {
                blank(baseband, middle * SAMPLES_PER_BIT, CRASH_RATIO * self.sustained_level());
            }
        }
    }

    /// The highest power that some run of bits through the middle one never falls below.
    fn sustained_level(&mut self) -> f32 {
        let runs = self.powers.make_contiguous().windows(SUSTAINED_BITS);
        runs.map(|run| run.iter().copied().fold(f32::INFINITY, f32::min))
            .fold(0.0, f32::max)
    }
}

/// Weights each sample of one bit by the inverse of its noise, which is how far it can be trusted.
fn blank(baseband: &mut Baseband, first: usize, limit: f32) {
    let powers = baseband
        .window::<{ SAMPLES_PER_BIT + 2 }>(first as i64 - 1)
        .map(|sample| sample.norm_sqr());
    for (i, around) in powers.windows(3).enumerate() {
        let power = (around[0] + around[1] + around[2]) / 3.0;
        if power > limit {
            baseband.scale(first + i, limit / power / 2.0);
        }
    }
}
