//! The spectrum of the audio, summed over short periods.

use std::collections::VecDeque;

use super::fft::{Block, Fft, hann, median};

/// The widest that a bin may be. A frame is then 30 to 60 ms, so most fall between crashes of static.
const MAX_BIN_HZ: f64 = 32.0;

/// The spectrum is kept up to here, past the flanks of the highest pitch.
pub const TOP_HZ: usize = 3000;

/// The spectrum is interpolated to this step.
pub const GRID_HZ: usize = 5;

/// How long periods are kept. In 2 s an MF/HF call at 3 dB stands ten deviations above the noise.
const KEPT_SECONDS: f64 = 2.0;

pub struct Spectrogram {
    bin_hz: f32,
    fft: Fft,
    taper: Vec<f32>,
    input: Vec<f32>,
    frames_per_period: usize,
    periods_kept: usize,
    /// The present period's spectrum, and how many frames are in it.
    sum: Vec<f32>,
    frames: usize,
    periods: VecDeque<Vec<f32>>,
}

/// Power at each [`GRID_HZ`] from 0 Hz up, on no particular scale.
pub struct Spectrum(Vec<f32>);

impl Spectrogram {
    pub fn new(sample_rate: f64, period_seconds: f64) -> Self {
        let fft = Fft::at_least(sample_rate / MAX_BIN_HZ);
        let bin_hz = sample_rate / fft.len() as f64;
        Self {
            bin_hz: bin_hz as f32,
            taper: hann(fft.len()),
            fft,
            input: Vec::new(),
            frames_per_period: (period_seconds * bin_hz).round() as usize,
            periods_kept: (KEPT_SECONDS / period_seconds) as usize,
            sum: vec![0.0; (TOP_HZ as f64 / bin_hz) as usize],
            frames: 0,
            periods: VecDeque::new(),
        }
    }

    /// Takes less than a period of audio, and says whether that ended a period.
    pub fn feed(&mut self, audio: &[f32]) -> bool {
        self.input.extend_from_slice(audio);
        let mut has_ended = false;
        let mut first = 0;
        while first + self.fft.len() <= self.input.len() {
            self.add_frame(first);
            first += self.fft.len();
            if self.frames == self.frames_per_period {
                self.end_period();
                has_ended = true;
            }
        }
        self.input.drain(..first);
        has_ended
    }

    /// That of the last 2 s.
    pub fn recent(&self) -> Spectrum {
        self.of_last(self.periods_kept)
    }

    pub fn of_last(&self, periods: usize) -> Spectrum {
        let sum = |bin: usize| self.periods.iter().rev().take(periods).map(|period| period[bin]).sum();
        let bins: Vec<f32> = (0..self.sum.len()).map(sum).collect();
        let interpolated = |point: usize| {
            let place = ((point * GRID_HZ) as f32 / self.bin_hz).min((bins.len() - 2) as f32);
            let bin = place as usize;
            bins[bin] + (bins[bin + 1] - bins[bin]) * (place - bin as f32)
        };
        Spectrum((0..TOP_HZ / GRID_HZ).map(interpolated).collect())
    }

    fn add_frame(&mut self, first: usize) {
        let frame = self.input[first..].iter().zip(&self.taper);
        let mut spectrum = self.fft.forward(Block {
            re: frame.map(|(sample, taper)| sample * taper).collect(),
            im: vec![0.0; self.fft.len()],
        });
        spectrum.re.truncate(self.sum.len());
        let powers = spectrum.powers();
        // Against its own noise, a frame with a crash in it counts for no more than another.
        let noise = median(&mut powers.iter().copied().step_by(2).collect::<Vec<f32>>());
        let scale = 1.0 / (noise + 1e-6 * powers.iter().sum::<f32>() + 1e-30);
        for (sum, power) in self.sum.iter_mut().zip(powers) {
            *sum += power * scale;
        }
        self.frames += 1;
    }

    fn end_period(&mut self) {
        let empty = vec![0.0; self.sum.len()];
        self.periods.push_back(std::mem::replace(&mut self.sum, empty));
        self.frames = 0;
        if self.periods.len() > self.periods_kept {
            self.periods.pop_front();
        }
    }
}

impl Spectrum {
    /// The mean within some 20 Hz, which is about the width of an MF/HF tone's hump.
    pub fn around(&self, hz: usize) -> f32 {
        (self.0[(hz - 20) / GRID_HZ] + self.0[hz / GRID_HZ] + self.0[(hz + 20) / GRID_HZ]) / 3.0
    }

    pub fn between(&self, low_hz: usize, high_hz: usize) -> &[f32] {
        &self.0[low_hz / GRID_HZ..high_hz / GRID_HZ]
    }
}
