//! The automatic notch: it takes steady carriers out of the baseband signal.
//!
//! Over a second or so a carrier fills a few bins of the spectrum, and a call two hundred. Emptying the few
//! costs the call little, even when they lie on one of its tones.

use std::sync::LazyLock;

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
    let tapered = window.iter().zip(TAPER.iter()).map(|(sample, taper)| sample * taper);
    let mut spectrum = FFT.forward(tapered.collect());
    let is_carrier = carrier_bins(&spectrum.powers())?;
    for bin in (0..WINDOW).filter(|&bin| !is_carrier[bin]) {
        spectrum.set(bin as isize, Complex32::ZERO);
    }
    Some(FFT.inverse(spectrum))
}

fn carrier_bins(powers: &[f32]) -> Option<Vec<bool>> {
    let mut is_carrier = None;
    for (group, bins) in powers.chunks(GROUP).enumerate() {
        let floor = median(&mut bins.to_vec());
        for (peak, _) in (group * GROUP..)
            .zip(bins)
            .filter(|&(_, &power)| power > CARRIER_RATIO * floor)
        {
            let is_carrier = is_carrier.get_or_insert_with(|| vec![false; WINDOW]);
            is_carrier[peak] = true;
            for step in [1, WINDOW - 1] {
                for distance in 1..GROUP / 4 {
                    let bin = (peak + step * distance) % WINDOW;
                    is_carrier[bin] = true;
                    if powers[bin] < SKIRT_RATIO * floor {
                        break;
                    }
                }
            }
        }
    }
    is_carrier
}
