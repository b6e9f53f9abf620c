//! A VHF channel as a series of spectra. Its carrier may be anywhere within some kilohertz, so each frame is
//! first searched for the signal and only then filtered around it.

use std::{f32::consts::PI, ops::Range};

use num_complex::Complex32;

use crate::modem::fft::{Block, Fft};

/// A frame is at least this long, and under twice that. A longer one finds a weaker carrier, but delays the
/// calls: by three quarters of itself.
const MIN_SECONDS: f64 = 0.15;

/// Power is summed over so many bins, some 20 Hz, before it is searched.
const CELL: usize = 4;

/// A line with this share of the power is a spur. A call's own carrier can have as much, and is not missed.
const SPUR_SHARE: f64 = 0.08;
/// So many bins are emptied on each side of it, some 60 Hz.
const SPUR_BINS: isize = 12;
/// A very strong one takes several turns, for its skirts.
const MAX_SPURS: usize = 10;

/// Frames overlap by half, and the middle half of each is used.
pub struct Framer {
    fft: Fft,
    bin_hz: f64,
    /// Flat but for an eighth at each end.
    taper: Vec<f32>,
    input: Block,
}

pub struct Frame {
    bins: Block,
    pub bin_hz: f64,
    /// The power below each [`CELL`] of bins, from the lowest frequency up.
    cumulative: Vec<f64>,
}

impl Framer {
    pub fn new(sample_rate: f64) -> Self {
        let fft = Fft::at_least(MIN_SECONDS * sample_rate);
        let length = fft.len();
        let taper = |i: usize| {
            let from_end = 8.0 * i.min(length - i) as f32 / length as f32;
            (PI / 2.0 * from_end.min(1.0)).sin().powi(2)
        };
        Self {
            fft,
            bin_hz: sample_rate / length as f64,
            taper: (0..length).map(taper).collect(),
            input: Block::zeros(length / 4),
        }
    }

    pub fn bin_hz(&self) -> f64 {
        self.bin_hz
    }

    /// Takes fewer samples than half a frame, and gives the frame that they complete.
    pub fn feed(&mut self, samples: &[Complex32]) -> Option<Frame> {
        self.input.re.extend(samples.iter().map(|sample| sample.re));
        self.input.im.extend(samples.iter().map(|sample| sample.im));
        if self.input.len() < self.fft.len() {
            return None;
        }
        let take = |part: &mut Vec<f32>| {
            let tapered = part
                .iter()
                .zip(&self.taper)
                .map(|(value, taper)| value * taper)
                .collect();
            part.drain(..self.fft.len() / 2);
            tapered
        };
        let bins = self.fft.forward(Block {
            re: take(&mut self.input.re),
            im: take(&mut self.input.im),
        });
        Some(Frame::new(bins, self.bin_hz))
    }
}

impl Frame {
    fn new(bins: Block, bin_hz: f64) -> Self {
        let powers = bins.powers();
        let (positive, negative) = powers.split_at(bins.len() / 2);
        let mut cumulative = vec![0.0];
        let mut sum = 0.0;
        for half in [negative, positive] {
            cumulative.extend(half.as_chunks::<CELL>().0.iter().map(|cell| {
                sum += f64::from(cell.iter().sum::<f32>());
                sum
            }));
        }
        Self {
            bins,
            bin_hz,
            cumulative,
        }
    }

    /// Empties each narrow line that has much of the channel's power, as a receiver's spurs and bare carriers do.
    pub fn without_spurs(mut self) -> Self {
        for _ in 0..MAX_SPURS {
            let all = self.cumulative[self.cumulative.len() - 1];
            let mut strongest = (0, SPUR_SHARE * all);
            for (cell, around) in self.cumulative.windows(3).enumerate() {
                if around[2] - around[0] > strongest.1 {
                    strongest = (cell + 1, around[2] - around[0]);
                }
            }
            if strongest.0 == 0 {
                break;
            }
            let middle = (strongest.0 * CELL) as isize - self.bins.len() as isize / 2;
            for bin in middle - SPUR_BINS..middle + SPUR_BINS {
                self.bins.set(bin, Complex32::ZERO);
            }
            self = Self::new(self.bins, self.bin_hz);
        }
        self
    }

    pub fn power_between(&self, low_hz: f64, high_hz: f64) -> f64 {
        let cells = self.cumulative.len() - 1;
        let cells_a_hz = 1.0 / (CELL as f64 * self.bin_hz);
        let below = |hz: f64| self.cumulative[((hz * cells_a_hz + (cells / 2) as f64 + 0.5) as usize).min(cells)];
        below(high_hz) - below(low_hz)
    }

    /// The frequency of the bin nearest to this.
    pub fn nearest_bin_hz(&self, hz: f64) -> f64 {
        (hz / self.bin_hz).round() * self.bin_hz
    }

    /// The whole frame at the lower rate of `fft`, with the bin nearest `centre_hz` moved to 0 Hz. `gains` is
    /// the filter, by distance from there.
    pub fn filtered(&self, centre_hz: f64, gains: &[f32], fft: &Fft) -> Block {
        let centre = (centre_hz / self.bin_hz).round() as isize;
        let (reach, span) = (gains.len() as isize - 1, self.bins.len() as isize / 2);
        let scale = fft.len() as f32 / self.bins.len() as f32;
        let mut bins = Block::zeros(fft.len());
        for distance in (-reach).max(-span - centre)..=reach.min(span - 1 - centre) {
            bins.set(
                distance,
                self.bins.get(centre + distance) * (gains[distance.unsigned_abs()] * scale),
            );
        }
        fft.inverse(bins)
    }
}

/// The part of a frame of this length that is used. Those of successive frames join up.
pub fn middle(length: usize) -> Range<usize> {
    length / 4..3 * length / 4
}

/// Gains for [`Frame::filtered`] that pass these distances from the centre, and fall away over `side_hz`.
pub fn gains(pass_hz: Range<f64>, side_hz: f64, bin_hz: f64) -> Vec<f32> {
    let gain = |bin: usize| {
        let hz = bin as f64 * bin_hz;
        let outside = ((pass_hz.start - hz).max(hz - pass_hz.end) / side_hz).clamp(0.0, 1.0);
        (PI / 2.0 * outside as f32).cos().powi(2)
    };
    (0..((pass_hz.end + side_hz) / bin_hz) as usize).map(gain).collect()
}

/// Of the frequencies within `reach_hz` of 0 Hz, the one with the highest score, to 25 Hz.
pub fn best_frequency(reach_hz: f64, score: impl Fn(f64) -> f64) -> f64 {
    const STEP_HZ: f64 = 25.0;
    let steps = (reach_hz / STEP_HZ) as i32;
    let scored = (-steps..=steps).map(|step| (STEP_HZ * f64::from(step), score(STEP_HZ * f64::from(step))));
    scored.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |(hz, _)| hz)
}
