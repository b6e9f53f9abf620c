//! A band-pass filter that also changes the sample rate, and may move its band down to 0 Hz.

use std::f64::consts::{PI, TAU};

use num_complex::{Complex32, Complex64};

use super::{
    baseband::phasor,
    vector::{self, LANES},
};

/// How finely the filter can be placed between input samples, as a share of the time between output samples.
/// The error in phase that is left is more than 30 dB down.
const PLACES_PER_OUTPUT: f64 = 32.0;

/// Places in the input are counted in so many parts of a sample.
const FRACTIONS: u64 = 1 << 32;

/// What a [`BandPass`] lets through.
#[derive(Clone, Copy)]
pub struct Passband {
    pub centre_hz: f64,
    pub half_width_hz: f64,
    /// The filter's length. A longer one has steeper sides.
    pub seconds: f64,
    /// Where the centre comes out: 0 Hz, or where it was.
    pub moved_to_hz: f64,
}

/// Takes audio and gives the positive frequencies in it, or takes I and Q by turns.
pub struct BandPass {
    /// One set for each place between two input samples.
    taps: Vec<Taps>,
    /// From where the filter stands next.
    input: Vec<f32>,
    /// How far the filter moves each time, and how far it stands past a sample, in [`FRACTIONS`] of one.
    stride: u64,
    between: u64,
    /// The local oscillator's phase in cycles, and its step from one output sample to the next.
    cycles: f64,
    step: f64,
    /// How it turns in each of the first few steps.
    turns: [Complex32; 64],
}

struct Taps {
    re: Vec<f32>,
    im: Vec<f32>,
}

impl BandPass {
    pub fn of_audio(band: Passband, input_rate: f64, output_rate: f64) -> Self {
        let length = ((band.seconds * input_rate) as usize).next_multiple_of(LANES);
        let stride = input_rate / output_rate;
        let places = (PLACES_PER_OUTPUT / stride).ceil() as usize;
        let taps = |place| Taps::for_audio(band, length, place as f64 / places as f64, input_rate);
        Self::new((0..places).map(taps).collect(), stride, band, output_rate)
    }

    /// It keeps one sample in so many as leaves at least `min_rate`, or else all. With it comes its output's rate.
    pub fn of_iq(band: Passband, input_rate: f64, min_rate: f64) -> (Self, f64) {
        let length = ((band.seconds * input_rate) as usize).next_multiple_of(LANES / 2);
        let decimation = (input_rate / min_rate).floor().max(1.0);
        let output_rate = input_rate / decimation;
        let taps = vec![Taps::for_iq(band, length, input_rate)];
        (Self::new(taps, 2.0 * decimation, band, output_rate), output_rate)
    }

    fn new(taps: Vec<Taps>, stride: f64, band: Passband, output_rate: f64) -> Self {
        let step = ((band.moved_to_hz - band.centre_hz) / output_rate).fract();
        Self {
            // Silence before the start puts the middle of the filter on the first sample.
            input: vec![0.0; taps[0].re.len() / 2],
            taps,
            stride: (stride * FRACTIONS as f64).round() as u64,
            between: 0,
            cycles: 0.0,
            step,
            turns: std::array::from_fn(|i| phasor(step * i as f64)),
        }
    }

    pub fn feed(&mut self, samples: &[f32]) -> Vec<Complex32> {
        self.input.extend_from_slice(samples);
        let length = self.taps[0].re.len();
        let room = (self.input.len() + 1).saturating_sub(length) as u64 * FRACTIONS;
        let count = room.saturating_sub(self.between).div_ceil(self.stride);
        let windows = (0..count).map(|i| {
            let position = self.between + i * self.stride;
            let taps = &self.taps[(position % FRACTIONS * self.taps.len() as u64 / FRACTIONS) as usize];
            (
                &self.input[(position / FRACTIONS) as usize..],
                [&taps.re[..], &taps.im[..]],
            )
        });
        let mut output = Vec::with_capacity(count as usize);
        vector::filter(windows, &mut output);
        for samples in output.chunks_mut(self.turns.len()) {
            let start = phasor(self.cycles);
            for (sample, turn) in samples.iter_mut().zip(&self.turns) {
                *sample *= start * turn;
            }
            self.cycles = (self.cycles + self.step * samples.len() as f64).fract();
        }
        let position = self.between + count * self.stride;
        self.input.drain(..(position / FRACTIONS) as usize);
        self.between = position % FRACTIONS;
        output
    }
}

impl Taps {
    fn for_audio(band: Passband, length: usize, delay: f64, rate: f64) -> Self {
        let taps = windowed_sinc(band, length, delay, rate);
        // Taps that add up to nothing pass no DC, and little hum.
        let leak = taps.iter().map(|(tap, _)| tap).sum::<Complex64>() / taps.iter().map(|(_, hann)| hann).sum::<f64>();
        let (re, im) = taps
            .into_iter()
            .map(|(tap, hann)| tap - leak * hann)
            .map(|tap| (significant(tap.re), significant(tap.im)))
            .unzip();
        Self { re, im }
    }

    /// Each complex product is spelt out, as what I and Q add to its real part and to its imaginary part.
    fn for_iq(band: Passband, length: usize, rate: f64) -> Self {
        let taps = windowed_sinc(band, length, 0.0, rate);
        Self {
            re: taps
                .iter()
                .flat_map(|(tap, _)| [tap.re, -tap.im])
                .map(significant)
                .collect(),
            im: taps
                .iter()
                .flat_map(|(tap, _)| [tap.im, tap.re])
                .map(significant)
                .collect(),
        }
    }
}

/// A sinc under a Hann window, moved up to the centre frequency and `delay` samples late. Each tap comes with the
/// window's value there.
fn windowed_sinc(band: Passband, length: usize, delay: f64, rate: f64) -> Vec<(Complex64, f64)> {
    let tap = |tap: usize| {
        let time = tap as f64 - (length / 2) as f64 - delay;
        let hann = (PI * time / length as f64).cos().powi(2);
        let angle = TAU * band.half_width_hz / rate * time;
        let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
        let mixer = Complex64::cis(-TAU * band.centre_hz * time / rate);
        (mixer * sinc * hann * 2.0 * band.half_width_hz / rate, hann)
    };
    (0..length).map(tap).collect()
}

/// A tap that should be zero comes out as 1e-35 or so. Its products are subnormal, and many times slower.
fn significant(tap: f64) -> f32 {
    if tap.abs() < 1e-12 { 0.0 } else { tap as f32 }
}
