//! The signal as eight complex samples a bit, with 0 Hz midway between the tones. All that reads it
//! counts in bits, and so is the same for both bands and every sound card.

use std::f64::consts::TAU;

use num_complex::Complex32;

use super::vector::{ROW, Row, correlate_tones};

/// Assumed: the smallest power of two that gives two samples to each of the search's four bit clocks.
pub const SAMPLES_PER_BIT: usize = 8;

/// The most recent part of the baseband signal.
pub struct Baseband {
    /// By the sample's place in its bit, then the real and the imaginary part, then the bit. So the same
    /// sample of bits in a row lies side by side, as vector instructions want it. There is a row of silence
    /// at each end.
    samples: [[Vec<f32>; 2]; SAMPLES_PER_BIT],
    /// The number of the first bit there.
    first_bit: i64,
    end: usize,
}

impl Baseband {
    pub fn new() -> Self {
        Self {
            samples: std::array::from_fn(|_| [vec![0.0; 2 * ROW], vec![0.0; 2 * ROW]]),
            first_bit: -(ROW as i64),
            end: 0,
        }
    }

    pub fn extend(&mut self, samples: &[Complex32]) {
        let bits = self.locate((self.end + samples.len()) as i64).1.unwrap_or(0) + 1 + ROW;
        for offset in 0..SAMPLES_PER_BIT {
            let (place, Some(bit)) = self.locate((self.end + offset) as i64) else {
                continue;
            };
            let [re, im] = &mut self.samples[place];
            re.resize(bits, 0.0);
            im.resize(bits, 0.0);
            let at_place = samples.get(offset..).unwrap_or_default().chunks(SAMPLES_PER_BIT);
            for ((re, im), samples) in re[bit..].iter_mut().zip(&mut im[bit..]).zip(at_place) {
                *re = samples[0].re;
                *im = samples[0].im;
            }
        }
        self.end += samples.len();
    }

    /// How many samples there have been.
    pub fn end(&self) -> usize {
        self.end
    }

    /// For bits in a row from the sample `first` on: the sum of each one's samples times each tone's taps.
    /// Outside the part that is kept there is silence.
    pub fn tones<const N: usize>(&self, first: i64, taps: &[[Complex32; N]; 2]) -> [Row; 2] {
        const SILENCE: &[f32; ROW] = &[0.0; ROW];
        let mut rows = [[SILENCE; 2]; N];
        for (sample, row) in (first..).zip(&mut rows) {
            let (place, bit) = self.locate(sample);
            let part = |part: usize| self.samples[place][part].get(bit?..)?.first_chunk();
            *row = [part(0).unwrap_or(SILENCE), part(1).unwrap_or(SILENCE)];
        }
        correlate_tones(&rows, taps)
    }

    /// Multiplies one sample, if it is still kept.
    pub fn scale(&mut self, sample: i64, gain: f32) {
        let (place, bit) = self.locate(sample);
        for part in &mut self.samples[place] {
            if let Some(value) = bit.and_then(|bit| part.get_mut(bit)) {
                *value *= gain;
            }
        }
    }

    /// Keeps at least the last `count` samples.
    pub fn keep(&mut self, count: usize) {
        let bits = count / SAMPLES_PER_BIT + 2 * ROW;
        if self.samples[0][0].len() > 2 * bits {
            for part in self.samples.iter_mut().flatten() {
                part.drain(..bits);
            }
            self.first_bit += bits as i64;
        }
    }

    /// A sample's place in its bit, and where that bit is kept unless it is too old.
    fn locate(&self, sample: i64) -> (usize, Option<usize>) {
        let bit = sample.div_euclid(SAMPLES_PER_BIT as i64) - self.first_bit;
        (
            sample.rem_euclid(SAMPLES_PER_BIT as i64) as usize,
            usize::try_from(bit).ok(),
        )
    }
}

/// A rotation by so many cycles.
pub fn phasor(cycles: f64) -> Complex32 {
    Complex32::cis((TAU * cycles) as f32)
}
