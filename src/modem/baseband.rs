//! The signal as eight complex samples a bit, with 0 Hz midway between the tones. All that reads it
//! counts in bits, and so is the same for both bands and every sound card.

use std::f64::consts::TAU;

use num_complex::Complex32;

/// Assumed: the smallest power of two that gives two samples to each of the search's four bit clocks.
pub const SAMPLES_PER_BIT: usize = 8;

/// The most recent part of the baseband signal.
#[derive(Default)]
pub struct Baseband {
    samples: Vec<Complex32>,
    dropped: usize,
}

impl Baseband {
    pub fn extend(&mut self, samples: &[Complex32]) {
        self.samples.extend_from_slice(samples);
    }

    /// How many samples there have been.
    pub fn end(&self) -> usize {
        self.dropped + self.samples.len()
    }

    /// `N` samples from `first` on. Outside the part that is kept there is silence.
    pub fn window<const N: usize>(&self, first: i64) -> [Complex32; N] {
        let from = |index: i64| self.samples.get(usize::try_from(index - self.dropped as i64).ok()?..);
        match from(first).and_then(<[_]>::first_chunk) {
            Some(window) => *window,
            None => std::array::from_fn(|i| {
                from(first + i as i64)
                    .and_then(<[_]>::first)
                    .copied()
                    .unwrap_or_default()
            }),
        }
    }

    /// Multiplies one sample, if it is still kept.
    pub fn scale(&mut self, index: usize, gain: f32) {
        if let Some(sample) = index.checked_sub(self.dropped).and_then(|i| self.samples.get_mut(i)) {
            *sample *= gain;
        }
    }

    /// Keeps at least the last `count` samples.
    pub fn keep(&mut self, count: usize) {
        if self.samples.len() > 2 * count {
            let excess = self.samples.len() - count;
            self.samples.drain(..excess);
            self.dropped += excess;
        }
    }
}

/// A rotation by so many cycles.
pub fn phasor(cycles: f64) -> Complex32 {
    Complex32::cis((TAU * cycles) as f32)
}

pub fn correlate(samples: &[Complex32], tone: &[Complex32]) -> Complex32 {
    let mut re = 0.0;
    let mut im = 0.0;
    for (sample, tone) in samples.iter().zip(tone) {
        re += sample.re * tone.re - sample.im * tone.im;
        im += sample.re * tone.im + sample.im * tone.re;
    }
    Complex32::new(re, im)
}
