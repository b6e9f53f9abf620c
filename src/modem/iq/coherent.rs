//! A detector for channel 70 that works far below the threshold of a discriminator.
//!
//! The tones modulate the phase with an index of 2 (§ 1.3.2). That puts two thirds of the power into the first
//! pair of sidebands, which are just the tones on a suppressed carrier. So they are detected as such, by a
//! squaring loop: squared, they give a steady line at twice the carrier, whatever the bits and the index.

use num_complex::Complex32;

use super::frames::{Frame, best_frequency, gains, middle};
use crate::modem::fft::{Block, Fft};

/// Where the tones have most of their power.
const HUMP_HZ: (f64, f64) = (1050.0, 2350.0);

/// The sidebands that are detected, and the slope of the filter beyond them.
const PASS_HZ: std::ops::Range<f64> = 950.0..2450.0;
const SIDE_HZ: f64 = 700.0;

/// The audio's least sample rate. It leaves the squared sidebands, too, clear of 0 Hz.
const MIN_RATE: f64 = 8000.0;

/// How far out [`find_carrier`] can be. A run of one tone leaves it 300 Hz of play.
const MAX_COARSE_ERROR_HZ: f64 = 350.0;

/// The line is filtered this far to either side. Wider follows more drift, and narrower has less noise.
const LINE_HALF_WIDTH_HZ: f64 = 32.0;

pub struct CoherentDetector {
    fft: Fft,
    gains: Vec<f32>,
    bin_hz: f64,
    /// The last frame's audio about the end of its middle.
    seam: Vec<f32>,
}

/// Roughly: the place with the most power in both sidebands. Their product leaves out a neighbour or a spur,
/// which fills only one.
pub fn find_carrier(frame: &Frame, reach_hz: f64) -> f64 {
    let (near, far) = HUMP_HZ;
    best_frequency(reach_hz, |hz| {
        frame.power_between(hz - far, hz - near) * frame.power_between(hz + near, hz + far)
    })
}

impl CoherentDetector {
    pub fn new(bin_hz: f64) -> Self {
        Self {
            fft: Fft::at_least(MIN_RATE / bin_hz),
            gains: gains(PASS_HZ, SIDE_HZ, bin_hz),
            bin_hz,
            seam: Vec::new(),
        }
    }

    pub fn sample_rate(&self) -> f64 {
        self.bin_hz * self.fft.len() as f64
    }

    /// The audio of the frame's middle, and the carrier's exact frequency.
    pub fn detect(&mut self, frame: &Frame, rough_carrier_hz: f64) -> (Vec<f32>, f64) {
        let sidebands = frame.filtered(rough_carrier_hz, &self.gains, &self.fft);
        let (line, line_hz) = self.line(&sidebands);
        let mut root = Complex32::ONE;
        let mut audio = vec![0.0; sidebands.len()];
        for i in with_seams(sidebands.len()) {
            root = root_nearest(line.get(i as isize), root);
            audio[i] = (sidebands.get(i as isize) * root.conj()).re;
        }
        (
            self.joined(&audio),
            frame.nearest_bin_hz(rough_carrier_hz) + line_hz / 2.0,
        )
    }

    /// The line in the squared sidebands, and its frequency.
    fn line(&self, sidebands: &Block) -> (Block, f64) {
        let parts = || sidebands.re.iter().zip(&sidebands.im);
        let spectrum = self.fft.forward(Block {
            re: parts().map(|(re, im)| re * re - im * im).collect(),
            im: parts().map(|(re, im)| 2.0 * re * im).collect(),
        });
        let reach = (2.0 * MAX_COARSE_ERROR_HZ / self.bin_hz) as isize;
        // With its neighbours, so that a line between two bins or a drifting one is not overlooked.
        let strength = |bin: isize| {
            let [below, at, above] = [bin - 1, bin, bin + 1].map(|bin| spectrum.get(bin).l1_norm());
            below + 2.0 * at + above
        };
        let scored = (-reach..=reach).map(|bin| (bin, strength(bin)));
        let peak = scored.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(bin, _)| bin);

        let width = (LINE_HALF_WIDTH_HZ / self.bin_hz).round() as isize;
        let mut line = Block::zeros(spectrum.len());
        for distance in -width..=width {
            let gain = 1.0 - distance.abs() as f32 / width as f32;
            line.set(peak + distance, spectrum.get(peak + distance) * gain);
        }
        (self.fft.inverse(line), peak as f64 * self.bin_hz)
    }

    /// A square root leaves the sign open, so each frame takes the one that agrees with the last.
    fn joined(&mut self, audio: &[f32]) -> Vec<f32> {
        let (middle, whole) = (middle(audio.len()), with_seams(audio.len()));
        let overlap = audio[whole.start..].iter().zip(&self.seam);
        let sign = 1f32.copysign(overlap.map(|(now, before)| now * before).sum());
        let signed = |part: &[f32]| part.iter().map(|sample| sample * sign).collect::<Vec<f32>>();
        self.seam = signed(&audio[whole.start + middle.len()..whole.end]);
        signed(&audio[middle])
    }
}

/// The middle of a frame, and as much on each side as is compared with its neighbours.
fn with_seams(length: usize) -> std::ops::Range<usize> {
    middle(length).start - length / 16..middle(length).end + length / 16
}

/// The unit phasor at half the angle of `square`, on the side of `previous`.
fn root_nearest(square: Complex32, previous: Complex32) -> Complex32 {
    // The square of a faint signal's square would vanish in an `f32`.
    let length = f64::from(square.re).powi(2) + f64::from(square.im).powi(2);
    let cosine = square.re / (length.sqrt() as f32).max(f32::MIN_POSITIVE);
    let half = |cosine: f32| ((1.0 + cosine) / 2.0).max(0.0).sqrt();
    let root = Complex32::new(half(cosine), half(-cosine).copysign(square.im));
    if (root * previous.conj()).re < 0.0 { -root } else { root }
}
