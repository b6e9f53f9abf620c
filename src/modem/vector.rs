//! The three loops in which the receiver spends its time, in vector instructions. `fearless_simd` picks the
//! best that the processor has as it runs: AVX2, SSE or NEON.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use num_complex::Complex32;

/// So many bits are worked on side by side.
pub const ROW: usize = 16;

/// A filter's length is a multiple of this.
pub const LANES: usize = 16;

/// One complex value for each of [`ROW`] bits in a row.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub re: [f32; ROW],
    pub im: [f32; ROW],
}

impl Row {
    pub fn get(&self, index: usize) -> Complex32 {
        Complex32::new(self.re[index], self.im[index])
    }
}

/// For each window, the sum of its samples times the real and the imaginary parts of its taps.
pub fn filter<'a>(windows: impl Iterator<Item = (&'a [f32], [&'a [f32]; 2])>, output: &mut Vec<Complex32>) {
    dispatch!(Level::new(), simd => {
        for (samples, [re, im]) in windows {
            let mut sum_re = f32x16::splat(simd, 0.0);
            let mut sum_im = f32x16::splat(simd, 0.0);
            let taps = re.chunks_exact(LANES).zip(im.chunks_exact(LANES));
            for (samples, (re, im)) in samples.chunks_exact(LANES).zip(taps) {
                let samples = f32x16::from_slice(simd, samples);
                sum_re = samples.mul_add(f32x16::from_slice(simd, re), sum_re);
                sum_im = samples.mul_add(f32x16::from_slice(simd, im), sum_im);
            }
            // Both sums are folded together, down to one lane each.
            let (low, high) = sum_re.split();
            let sum_re = low + high;
            let (low, high) = sum_im.split();
            let (low, high) = sum_re.interleave(low + high);
            let (low, high) = (low + high).split();
            let pairs = low + high;
            output.push(Complex32::new(pairs[0] + pairs[2], pairs[1] + pairs[3]));
        }
    });
}

/// For each of two tones, the sum of the rows of samples, each times that tone's tap for it.
pub fn correlate_tones<const N: usize>(rows: &[[&[f32; ROW]; 2]; N], taps: &[[Complex32; N]; 2]) -> [Row; 2] {
    dispatch!(Level::new(), simd => {
        let mut sums = [[f32x16::splat(simd, 0.0); 2]; 2];
        for (i, [re, im]) in rows.iter().enumerate() {
            let re = f32x16::from_slice(simd, *re);
            let im = f32x16::from_slice(simd, *im);
            for tone in 0..2 {
                let tap = taps[tone][i];
                let [sum_re, sum_im] = sums[tone];
                sums[tone] = [
                    re.mul_add(tap.re, im.mul_add(-tap.im, sum_re)),
                    re.mul_add(tap.im, im.mul_add(tap.re, sum_im)),
                ];
            }
        }
        let mut tones = [Row::default(); 2];
        for tone in 0..2 {
            sums[tone][0].store_slice(&mut tones[tone].re);
            sums[tone][1].store_slice(&mut tones[tone].im);
        }
        tones
    })
}

/// The correlation of the pattern with the values from each of the first [`ROW`] places on. The pattern's
/// length is a multiple of four.
pub fn correlate_pattern(values: &[f32], pattern: &[f32]) -> [f32; ROW] {
    dispatch!(Level::new(), simd => {
        // Four sums, because each has to wait for its last addition.
        let mut sums = [f32x16::splat(simd, 0.0); 4];
        for (weights, values) in pattern.chunks_exact(4).zip(values.windows(ROW + 3).step_by(4)) {
            for i in 0..4 {
                sums[i] = f32x16::from_slice(simd, &values[i..i + ROW]).mul_add(weights[i], sums[i]);
            }
        }
        let mut correlations = [0.0; ROW];
        (sums[0] + sums[1] + sums[2] + sums[3]).store_slice(&mut correlations);
        correlations
    })
}
