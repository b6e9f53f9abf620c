//! Cuts narrow channels out of a wide stream of I and Q, by fast convolution (overlap-save).
//!
//! One transform of the stream serves every channel. A channel takes its few bins, shapes them, and transforms
//! them back at its own low rate.

use std::f64::consts::{PI, TAU};

use num_complex::Complex32;

use crate::modem::{
    bank::sanitised,
    baseband::phasor,
    fft::{Block, Fft},
};

/// The widest that a bin may be. A block is then at least 16 ms, which allows a filter of 4 ms, whose sides
/// are 1.4 kHz wide.
const MAX_BIN_HZ: f64 = 62.5;

/// The filter spoils an eighth of a block at each end, so blocks overlap by a quarter.
const EDGE_SHARE: usize = 8;

/// A software radio adds a steady offset, which shows as a spike at the centre. It is averaged over about so
/// many blocks, a second or two, and taken off.
const OFFSET_BLOCKS: f32 = 100.0;

/// The wide stream, a block at a time.
pub struct Channeliser {
    sample_rate: f64,
    fft: Fft,
    input: Block,
    /// The offset, as it shows in the centre bin.
    offset: Complex32,
    blocks: f32,
}

/// One narrow channel.
pub struct Channel {
    fft: Fft,
    sample_rate: f64,
    /// The bin of the wide stream at the channel's centre, and that of the channel that it is moved to.
    centre_bin: isize,
    moved_to_bin: isize,
    /// The filter's gain by distance from the centre bin.
    gains: Vec<f32>,
    /// What must be added to a frequency in the channel to give its distance from the frequency asked for.
    pub origin_hz: f64,
    /// The local oscillator's phase at the start of the next block, and its advance in a block, in eighths of a
    /// cycle.
    phase: isize,
    phase_step: isize,
}

impl Channeliser {
    pub fn new(sample_rate: f64) -> Self {
        let fft = Fft::at_least(sample_rate / MAX_BIN_HZ);
        Self {
            sample_rate,
            input: Block::zeros(fft.len() / EDGE_SHARE),
            fft,
            offset: Complex32::ZERO,
            blocks: 0.0,
        }
    }

    /// The most samples that [`Self::feed`] takes at once.
    pub fn hop(&self) -> usize {
        self.fft.len() - 2 * self.fft.len() / EDGE_SHARE
    }

    /// Gives the spectrum of a block, if these samples complete one.
    pub fn feed(&mut self, samples: &[[f32; 2]]) -> Option<Block> {
        self.input.re.extend(samples.iter().map(|&[i, _]| sanitised(i)));
        self.input.im.extend(samples.iter().map(|&[_, q]| sanitised(q)));
        let block = Block {
            re: self.input.re.get(..self.fft.len())?.to_vec(),
            im: self.input.im.get(..self.fft.len())?.to_vec(),
        };
        let hop = self.hop();
        self.input.re.drain(..hop);
        self.input.im.drain(..hop);
        let mut spectrum = self.fft.forward(block);
        self.blocks = (self.blocks + 1.0).min(OFFSET_BLOCKS);
        self.offset += (spectrum.get(0) - self.offset) / self.blocks;
        spectrum.set(0, spectrum.get(0) - self.offset);
        Some(spectrum)
    }

    /// The channel `offset_hz` from the centre of the stream, which comes out at about `moved_to_hz` and at no
    /// less than `min_rate`.
    pub fn channel(&self, offset_hz: f64, half_width_hz: f64, moved_to_hz: f64, min_rate: f64) -> Channel {
        let bin_hz = self.sample_rate / self.fft.len() as f64;
        let fft = Fft::at_least(min_rate / bin_hz);
        let sample_rate = bin_hz * fft.len() as f64;
        let centre_bin = (offset_hz / bin_hz).round() as isize;
        let moved_to_bin = (moved_to_hz / bin_hz).round() as isize;
        let scale = fft.len() as f32 / self.fft.len() as f32;
        let response = fft.forward(low_pass(fft.len(), half_width_hz / sample_rate));
        Channel {
            gains: response.re[..fft.len() / 2].iter().map(|gain| gain * scale).collect(),
            fft,
            sample_rate,
            centre_bin,
            moved_to_bin,
            origin_hz: (centre_bin - moved_to_bin) as f64 * bin_hz - offset_hz,
            phase: 0,
            phase_step: (moved_to_bin - centre_bin) * (EDGE_SHARE as isize - 2),
        }
    }
}

impl Channel {
    pub fn sample_rate(&self) -> f64 {
        self.sample_rate
    }

    /// The channel's next samples.
    pub fn extract(&mut self, spectrum: &Block) -> Vec<Complex32> {
        let mut bins = Block::zeros(self.fft.len());
        let reach = self.gains.len() as isize - 1;
        let span = spectrum.len() as isize / 2;
        for distance in (-reach).max(-span - self.centre_bin)..=reach.min(span - 1 - self.centre_bin) {
            let value = spectrum.get(self.centre_bin + distance) * self.gains[distance.unsigned_abs()];
            bins.set(self.moved_to_bin + distance, value);
        }
        let samples = self.fft.inverse(bins);
        let oscillator = phasor(self.phase as f64 / EDGE_SHARE as f64);
        self.phase = (self.phase + self.phase_step) % EDGE_SHARE as isize;
        let edge = samples.len() / EDGE_SHARE;
        (edge..samples.len() - edge)
            .map(|i| samples.get(i as isize) * oscillator)
            .collect()
    }
}

/// A sinc under a Blackman window, about sample 0. `cutoff` is in cycles a sample.
fn low_pass(length: usize, cutoff: f64) -> Block {
    let mut taps = Block::zeros(length);
    let half = (length / EDGE_SHARE) as isize;
    for tap in -half..=half {
        let angle = TAU * cutoff * tap as f64;
        let sinc = if tap == 0 { 1.0 } else { angle.sin() / angle };
        let across = PI * tap as f64 / half as f64;
        let blackman = 0.42 + 0.5 * across.cos() + 0.08 * (2.0 * across).cos();
        taps.set(tap, Complex32::from((2.0 * cutoff * sinc * blackman) as f32));
    }
    taps
}
