//! The last minute of a receiver's audio spectrum, for the operator to look at. No decoding depends on it.

use std::collections::VecDeque;

use super::fft::{Block, Fft, hann, median};

/// Each row is this wide, from 0 Hz up, and together they span the VHF tones and every MF/HF pitch.
const ROW_HZ: f64 = 100.0;
/// A call on VHF lasts for two of them.
const COLUMN_SECONDS: f64 = 0.25;
/// Of full scale. It stands for silence, and is below a 16-bit input's own noise.
const QUIETEST_DB: f32 = -130.0;

/// The power in each row, in dB.
pub type Column = [f32; Waterfall::ROWS];

/// Oldest first.
#[derive(Clone, Debug, Default)]
pub struct Waterfall(VecDeque<Column>);

impl Waterfall {
    pub const ROWS: usize = 32;
    pub const COLUMNS: usize = 240;

    pub fn extend(&mut self, columns: Vec<Column>) {
        self.0.extend(columns);
        self.0.drain(..self.0.len().saturating_sub(Self::COLUMNS));
    }

    /// The latest columns, from 0 for the quietest cell to 1. The scale follows the noise, whatever the volume.
    pub fn shades(&self, count: usize) -> Vec<Column> {
        // Chosen by eye: noise is a faint grain, and a strong signal's skirts do not hide its tones.
        const BELOW_NOISE_DB: f32 = 3.0;
        const LEAST_SPAN_DB: f32 = 18.0;
        const GREATEST_SPAN_DB: f32 = 36.0;
        let mut columns: Vec<Column> = self.0.range(self.0.len().saturating_sub(count)..).copied().collect();
        let cells = columns.as_flattened_mut();
        let peak = cells.iter().copied().fold(QUIETEST_DB, f32::max);
        let noise = median(&mut cells.to_vec());
        let low = (noise - BELOW_NOISE_DB).max(peak - GREATEST_SPAN_DB).max(QUIETEST_DB);
        let span = (peak - low).max(LEAST_SPAN_DB);
        for cell in cells {
            *cell = ((*cell - low) / span).clamp(0.0, 1.0);
        }
        columns
    }
}

/// Turns audio into the columns of a waterfall.
pub struct SpectrumAnalyser {
    fft: Fft,
    taper: Vec<f32>,
    bins_a_row: f64,
    frames_a_column: usize,
    input: Vec<f32>,
    /// The present column's power in each row, and how many frames are in it.
    sum: Column,
    frames: usize,
}

impl SpectrumAnalyser {
    pub fn new(sample_rate: f64) -> Self {
        let fft = Fft::at_least(sample_rate / ROW_HZ);
        let bin_hz = sample_rate / fft.len() as f64;
        Self {
            taper: hann(fft.len()),
            fft,
            bins_a_row: ROW_HZ / bin_hz,
            frames_a_column: (COLUMN_SECONDS * bin_hz).round().max(1.0) as usize,
            input: Vec::new(),
            sum: [0.0; Waterfall::ROWS],
            frames: 0,
        }
    }

    /// The columns that these samples complete. A value that is not finite counts as silence.
    pub fn feed(&mut self, samples: &[f32]) -> Vec<Column> {
        let length = self.fft.len();
        self.input
            .extend(samples.iter().map(|&sample| super::bank::sanitised(sample)));
        let mut columns = Vec::new();
        for frame in self.input.chunks_exact(length) {
            let tapered = Block {
                re: frame
                    .iter()
                    .zip(&self.taper)
                    .map(|(sample, gain)| sample * gain)
                    .collect(),
                im: vec![0.0; length],
            };
            let bins = self.fft.forward(tapered);
            for (row, sum) in self.sum.iter_mut().enumerate() {
                let bin = ((row as f64 + 0.5) * self.bins_a_row).round() as usize;
                if bin < length / 2 {
                    *sum += bins.get(bin.cast_signed()).norm_sqr();
                }
            }
            self.frames += 1;
            if self.frames == self.frames_a_column {
                // The taper leaves a tone at full scale with a quarter of the length in its bin.
                let full_scale = (length as f32 / 4.0).powi(2) * self.frames as f32;
                columns.push(
                    self.sum
                        .map(|power| (10.0 * (power / full_scale).log10()).max(QUIETEST_DB)),
                );
                self.sum = [0.0; Waterfall::ROWS];
                self.frames = 0;
            }
        }
        self.input.drain(..self.input.len() / length * length);
        columns
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::{dsc::Frequency, modem::IqReceiver};

    #[test]
    fn a_tone_shows_in_its_row_at_its_level_whatever_the_rate() {
        for rate in [8000.0, 11_025.0, 44_100.0, 48_000.0, 192_000.0] {
            let tone = |n: usize| 0.1 * (TAU * 1350.0 * n as f64 / rate).sin() as f32;
            let samples: Vec<f32> = (0..2 * rate as usize).map(tone).collect();
            let mut analyser = SpectrumAnalyser::new(rate);
            let columns: Vec<Column> = samples.chunks(333).flat_map(|block| analyser.feed(block)).collect();
            assert!((7..=8).contains(&columns.len()), "{rate}: {}", columns.len());
            for column in columns {
                assert!((column[13] + 20.0).abs() < 1.5, "{rate}: {column:?}");
                assert!(column[..10].iter().chain(&column[17..]).all(|&db| db < -55.0));
            }
        }
    }

    /// A carrier on an HF frequency is heard at 1700 Hz, and so one 150 Hz above it at 1850 Hz.
    #[test]
    fn a_software_radio_has_a_spectrum_for_each_frequency() {
        let (heard, quiet) = (Frequency::khz(8414.5), Frequency::khz(8436.5));
        let mut receiver = IqReceiver::new(8_400_000, 96_000, &[heard, quiet]).unwrap();
        receiver.keep_spectra();
        let carrier = |n: u32| (TAU * 14_650.0 * f64::from(n) / 96_000.0).sin_cos();
        let stream: Vec<[f32; 2]> = (0..96_000)
            .map(carrier)
            .map(|(q, i)| [0.1 * i as f32, 0.1 * q as f32])
            .collect();
        receiver.feed(&stream);
        let [heard, quiet] = [heard, quiet].map(|frequency| receiver.take_spectra(frequency)[2]);
        assert!(heard.iter().all(|&db| db <= heard[18]), "{heard:?}");
        assert!(quiet.iter().all(|&db| db < heard[18] - 40.0), "{quiet:?}");
    }

    #[test]
    #[ignore = "a benchmark"]
    fn bench_waterfall() {
        let block: Vec<f32> = (0..960u16).map(|n| f32::from(n).sin()).collect();
        let (mut analyser, began) = (SpectrumAnalyser::new(48_000.0), std::time::Instant::now());
        for _ in 0..100 * 50 {
            std::hint::black_box(analyser.feed(&block));
        }
        // Seconds in a hundred are per cent.
        println!("{:.3} % of a core at 48 kHz", began.elapsed().as_secs_f64());
    }

    #[test]
    fn silence_and_bad_samples_show_nothing_and_only_a_minute_is_kept() {
        let (mut analyser, mut waterfall) = (SpectrumAnalyser::new(8000.0), Waterfall::default());
        for value in [0.0, f32::NAN, f32::INFINITY] {
            waterfall.extend(analyser.feed(&vec![value; 30 * 8000]));
        }
        let shades = waterfall.shades(usize::MAX);
        assert_eq!(shades.len(), 240);
        assert!(shades.as_flattened().iter().all(|&shade| shade == 0.0));
    }
}
