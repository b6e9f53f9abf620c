//! The automatic notch: it takes steady carriers out of the baseband signal.
//!
//! Over a second or so a carrier fills a few bins of the spectrum, and a call two hundred. Emptying the few
//! costs the call little, even when they lie on one of its tones.

use std::{ops::Range, sync::LazyLock};

use num_complex::Complex32;

use super::{
    fft::{Block, Fft, hann, median},
    keyed::without_keyed_carrier,
};

/// On MF/HF this is 1.28 s, in bins of 0.78 Hz.
const WINDOW: usize = 1024;
/// Only the middle of each window is used, where the taper is slight.
const HOP: usize = WINDOW / 4;
const MIDDLE: usize = (WINDOW - HOP) / 2;

/// A bin is measured against the median of so many around it: 50 Hz, about the width of a tone's hump.
const GROUP: usize = 64;
/// A carrier stands this far above that median. Noise does so in one bin of thirty million.
const CARRIER_RATIO: f32 = 25.0;
/// Its skirts are taken with it, as far as they stand this far above.
const SKIRT_RATIO: f32 = 4.0;
/// But no further than so many bins, 12 Hz.
const MAX_SKIRT: usize = 15;

/// A sample with this many times the median power, once the carriers are gone, is in a crash.
const CRASH_RATIO: f32 = 10.0;

static FFT: LazyLock<Fft> = LazyLock::new(|| Fft::new(WINDOW));
static TAPER: LazyLock<Vec<f32>> = LazyLock::new(|| hann(WINDOW));

pub struct Notch {
    input: Vec<Complex32>,
    /// Samples given out since one had a carrier taken from it.
    since_carrier: usize,
}

impl Notch {
    /// The most by which the output is behind the input.
    pub const MAX_DELAY: usize = WINDOW - MIDDLE;

    pub fn new() -> Self {
        Self {
            input: vec![Complex32::ZERO; MIDDLE],
            since_carrier: usize::MAX,
        }
    }

    pub fn feed(&mut self, samples: &[Complex32]) -> Vec<Complex32> {
        self.input.extend_from_slice(samples);
        let mut output = Vec::new();
        while let Some(window) = self.input.get(..WINDOW) {
            let middle = MIDDLE..MIDDLE + HOP;
            match carriers(window) {
                Some(carriers) => {
                    match without_keyed_carrier(window, middle.clone()) {
                        Some(cleaned) => output.extend(cleaned),
                        None => output.extend(middle.map(|i| window[i] - carriers.get(i as isize) / TAPER[i])),
                    }
                    self.since_carrier = 0;
                }
                None => {
                    output.extend_from_slice(&window[middle]);
                    self.since_carrier = self.since_carrier.saturating_add(HOP);
                }
            }
            self.input.drain(..HOP);
        }
        output
    }

    /// Whether a carrier was taken from the last `count` samples given out.
    pub fn was_needed_within(&self, count: usize) -> bool {
        self.since_carrier < count
    }
}

/// The carriers in the window, tapered, if there are any.
fn carriers(window: &[Complex32]) -> Option<Block> {
    let mut tapered: Block = window
        .iter()
        .zip(TAPER.iter())
        .map(|(sample, taper)| sample * taper)
        .collect();
    let first = lines_in(tapered.clone());
    let rough = first.clone().unwrap_or_else(|| Block::zeros(WINDOW));
    // A crash of static hides a weak carrier, and rings in the bins of a strong one. So each is replaced by the
    // carrier as far as it is known, and that is measured again.
    let left_at = |i: usize| (tapered.get(i as isize) - rough.get(i as isize)).norm_sqr() / TAPER[i].powi(2).max(1e-6);
    let left: Vec<f32> = (0..WINDOW).map(left_at).collect();
    let limit = CRASH_RATIO * median(&mut left[WINDOW / 4..3 * WINDOW / 4].to_vec());
    let crashes: Vec<usize> = (0..WINDOW).filter(|&i| left[i] > limit).collect();
    if !crashes.iter().any(|i| (WINDOW / 4..3 * WINDOW / 4).contains(i)) {
        return first;
    }
    for i in crashes {
        tapered.set(i as isize, rough.get(i as isize));
    }
    lines_in(tapered).or(first)
}

/// The part of the samples that stands out as carriers, if any does.
fn lines_in(tapered: Block) -> Option<Block> {
    let mut spectrum = FFT.forward(tapered);
    // With 0 Hz in the middle, no carrier near the call lies across the ends.
    let mut powers = spectrum.powers();
    powers.rotate_left(WINDOW / 2);
    let is_carrier = carrier_bins(&powers)?;
    for bin in (0..WINDOW).filter(|&bin| !is_carrier[bin]) {
        spectrum.set((bin + WINDOW / 2) as isize, Complex32::ZERO);
    }
    Some(FFT.inverse(spectrum))
}

fn carrier_bins(powers: &[f32]) -> Option<Vec<bool>> {
    let mut lines = lines(powers);
    lines.sort_by(|a, b| b.power.total_cmp(&a.power));
    // A run of one character makes lines too. But each of those is weaker than the rest of its call.
    let mut rest: f32 = powers.iter().sum();
    let mut count = lines.len().min(1);
    for (place, line) in lines.iter().enumerate() {
        rest -= line.power;
        if line.power > rest {
            count = place + 1;
        }
    }
    let mut is_carrier = (count > 0).then(|| vec![false; WINDOW])?;
    for bin in lines[..count].iter().flat_map(|line| line.bins.clone()) {
        is_carrier[bin] = true;
    }
    Some(is_carrier)
}

/// Bins in a row that stand out from those around them.
struct Line {
    bins: Range<usize>,
    power: f32,
}

fn lines(powers: &[f32]) -> Vec<Line> {
    let floors: Vec<f32> = powers.chunks(GROUP).map(|bins| median(&mut bins.to_vec())).collect();
    let mut lines: Vec<Line> = Vec::new();
    for peak in 1..WINDOW - 1 {
        let floor = floors[peak / GROUP];
        if powers[peak] <= CARRIER_RATIO * floor || powers[peak] < powers[peak - 1].max(powers[peak + 1]) {
            continue;
        }
        let is_skirt = |bin: &usize| powers[*bin] > SKIRT_RATIO * floor;
        let below = (peak.saturating_sub(MAX_SKIRT)..peak)
            .rev()
            .take_while(is_skirt)
            .count();
        let above = (peak + 1..WINDOW).take(MAX_SKIRT).take_while(is_skirt).count();
        let mut bins = peak.saturating_sub(below + 1)..(peak + above + 2).min(WINDOW);
        if let Some(last) = lines.last() {
            bins.start = bins.start.max(last.bins.end).min(bins.end);
        }
        let power = powers[bins.clone()].iter().sum();
        lines.push(Line { bins, power });
    }
    lines
}
