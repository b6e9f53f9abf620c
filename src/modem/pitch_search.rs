//! Finds MF/HF signals at any pitch, by their two humps in the spectrum, 170 Hz apart.
//!
//! It only says where to listen. A false find costs some work and nothing else.

use std::{collections::VecDeque, ops::RangeInclusive};

use num_complex::Complex32;

use super::fft::{Fft, hann, median};

/// The widest that a bin may be. A frame is then 30 to 60 ms, so most fall between crashes of static.
const MAX_BIN_HZ: f64 = 32.0;
/// The spectrum is looked at up to here: past the flanks of the highest pitch.
const TOP_HZ: f64 = 3000.0;

/// The spectrum is summed in periods of this length, and searched after each.
const PERIOD_SECONDS: f64 = 0.5;
/// So many periods are searched together. In 2 s a call at 3 dB stands ten deviations above the noise.
const PERIODS: usize = 4;

/// From the centre to each tone, and to each flank, where a call has little power.
const TONE_HZ: f64 = 85.0;
const FLANK_HZ: f64 = 210.0;
/// The step between the centres that are tried.
const STEP_HZ: usize = 10;
/// Of two finds this close, only the stronger is given.
const MIN_DISTANCE_HZ: u32 = 80;

/// How far both humps must stand above what lies beside them. A call at 3 dB gives about 2.
const MIN_CONTRAST: f32 = 1.5;

pub struct PitchSearch {
    centres: RangeInclusive<u32>,
    bin_hz: f64,
    fft: Fft,
    taper: Vec<f32>,
    input: Vec<f32>,
    frames_per_period: usize,
    /// The present period's spectrum, and how many frames are in it.
    sum: Vec<f32>,
    frames: usize,
    periods: VecDeque<Vec<f32>>,
}

impl PitchSearch {
    /// The longest that it takes to find a call, with a margin for a fade.
    pub const MAX_DELAY_SECONDS: f64 = 6.0;

    pub fn new(centres: RangeInclusive<u32>, sample_rate: f64) -> Self {
        let fft = Fft::at_least(sample_rate / MAX_BIN_HZ);
        let bin_hz = sample_rate / fft.len() as f64;
        Self {
            centres,
            bin_hz,
            taper: hann(fft.len()),
            fft,
            input: Vec::new(),
            frames_per_period: (PERIOD_SECONDS * bin_hz).round() as usize,
            sum: vec![0.0; (TOP_HZ / bin_hz) as usize],
            frames: 0,
            periods: VecDeque::new(),
        }
    }

    /// The centres in Hz at which there seem to be signals, the clearest first. It gives them twice a second.
    pub fn feed(&mut self, audio: &[f32]) -> Vec<u32> {
        self.input.extend_from_slice(audio);
        let mut found = Vec::new();
        let mut first = 0;
        while first + self.fft.len() <= self.input.len() {
            self.add_frame(first);
            first += self.fft.len();
            if self.frames == self.frames_per_period {
                let spectrum = self.end_period();
                found.extend(self.find(&spectrum));
            }
        }
        self.input.drain(..first);
        found
    }

    fn add_frame(&mut self, first: usize) {
        let frame = self.input[first..].iter().zip(&self.taper);
        let spectrum = self
            .fft
            .forward(frame.map(|(sample, taper)| Complex32::from(sample * taper)).collect());
        let powers: Vec<f32> = (0..self.sum.len())
            .map(|bin| spectrum.get(bin as isize).norm_sqr())
            .collect();
        // Against its own noise, a frame with a crash in it counts for no more than another.
        let noise = median(&mut powers.clone()) + 1e-6 * powers.iter().sum::<f32>() + f32::MIN_POSITIVE;
        for (sum, power) in self.sum.iter_mut().zip(powers) {
            *sum += power / noise;
        }
        self.frames += 1;
    }

    /// Gives the spectrum of the latest periods together.
    fn end_period(&mut self) -> Vec<f32> {
        let bins = self.sum.len();
        self.periods
            .push_back(std::mem::replace(&mut self.sum, vec![0.0; bins]));
        self.frames = 0;
        if self.periods.len() > PERIODS {
            self.periods.pop_front();
        }
        (0..bins)
            .map(|bin| self.periods.iter().map(|period| period[bin]).sum())
            .collect()
    }

    fn find(&self, spectrum: &[f32]) -> Vec<u32> {
        let at = |hz: f64| {
            let place = (hz / self.bin_hz).clamp(0.0, (spectrum.len() - 2) as f64);
            let (bin, share) = (place as usize, place.fract() as f32);
            spectrum[bin] * (1.0 - share) + spectrum[bin + 1] * share
        };
        let around = |hz: f64| at(hz - 20.0) + at(hz) + at(hz + 20.0);
        let mut finds = Vec::new();
        for centre in self.centres.clone().step_by(STEP_HZ) {
            let hz = f64::from(centre);
            // By the weaker hump and the middle one of three floors, so that one carrier or neighbour, or the
            // edge of the radio's filter, changes nothing.
            let hump = around(hz - TONE_HZ).min(around(hz + TONE_HZ));
            let floor = median(&mut [around(hz - FLANK_HZ), around(hz), around(hz + FLANK_HZ)]);
            if hump > MIN_CONTRAST * floor {
                finds.push((centre, hump));
            }
        }
        finds.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut centres: Vec<u32> = Vec::new();
        for (centre, _) in finds {
            if centres.iter().all(|other| other.abs_diff(centre) > MIN_DISTANCE_HZ) {
                centres.push(centre);
            }
        }
        centres
    }
}
