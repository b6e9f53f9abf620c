//! Whether two channels are I and Q, or audio.
//!
//! I and Q are equally strong and unrelated. Audio that is on one channel, or the same on both, is not.

/// Such audio gives 1, and I and Q near 0. Channel 70 at exactly the centre gives up to 0.5.
const MAX_LIKENESS: f64 = 0.8;

#[derive(Default)]
pub struct Quadrature {
    count: f64,
    sums: [f64; 2],
    squares: [f64; 2],
    product: f64,
}

impl Quadrature {
    pub fn feed(&mut self, pairs: &[[f32; 2]]) {
        for pair in pairs.iter().filter(|[i, q]| i.is_finite() && q.is_finite()) {
            let [i, q] = pair.map(f64::from);
            self.count += 1.0;
            self.sums[0] += i;
            self.sums[1] += q;
            self.squares[0] += i * i;
            self.squares[1] += q * q;
            self.product += i * q;
        }
    }

    /// Judged by all that it has been fed, less any steady offset.
    pub fn is_iq(&self) -> bool {
        let [i, q] = [0, 1].map(|channel| self.squares[channel] - self.sums[channel].powi(2) / self.count);
        let shared = self.product - self.sums[0] * self.sums[1] / self.count;
        (i - q).hypot(2.0 * shared) < MAX_LIKENESS * (i + q)
    }
}
