//! Audio at any rate becomes eight complex samples a bit, with 0 Hz midway between the tones.
//! All that follows counts in bits, and so is the same for both bands and every sound card.

use std::f64::consts::{PI, TAU};

use num_complex::{Complex32, Complex64};

use super::signal::{CENTRE_HZ, Signal};

/// Assumed: the smallest power of two that gives two samples to each of the search's four bit clocks.
pub const SAMPLES_PER_BIT: usize = 8;

/// How finely the filter can be placed between audio samples. A 64th of a bit is assumed to cost nothing.
const PLACES_PER_BIT: usize = 64;

/// So many products are summed side by side, which lets the compiler use vector instructions. Eight `f32`
/// fill two 128-bit registers.
const LANES: usize = 8;

/// Far above full scale, and far below where a sum of squares would overflow.
const MAX_AMPLITUDE: f32 = 1e5;

/// The most recent part of the baseband signal.
pub struct Baseband {
    baseband_rate: usize,
    /// One for each place between two audio samples.
    filters: Vec<Filter>,
    /// From where the filter stands next.
    audio: Vec<f32>,
    /// How far the filter moves each time: so many audio samples, and so many `baseband_rate`ths.
    stride: (usize, usize),
    /// How far it stands past a sample, in the same fractions.
    between: usize,
    /// The local oscillator, and how it turns in the whole samples of a stride, and in one more.
    mixer: Complex64,
    mixer_steps: [Complex64; 2],
    samples: Vec<Complex32>,
    dropped: usize,
}

/// A band-pass filter that also mixes down.
struct Filter {
    re: Vec<f32>,
    im: Vec<f32>,
}

impl Baseband {
    pub fn new(signal: Signal, sample_rate: u32) -> Self {
        let rate = sample_rate as usize;
        let baud = signal.baud() as usize;
        // Assumed: wide enough for both tones, their sidebands and the mistuning that is searched.
        let (half_width_hz, bits) = match signal {
            Signal::Vhf => (1700.0, 2.0),
            Signal::Hf => (350.0, 1.25),
        };
        let length = ((bits * rate as f64 / baud as f64) as usize).next_multiple_of(LANES);
        let places = (PLACES_PER_BIT * baud).div_ceil(rate);
        let filter = |place| Filter::new(length, place as f64 / places as f64, half_width_hz, rate as f64);
        let baseband_rate = baud * SAMPLES_PER_BIT;
        let stride = (rate / baseband_rate, rate % baseband_rate);
        let mixer_step = |samples: usize| Complex64::cis(-TAU * f64::from(CENTRE_HZ) * samples as f64 / rate as f64);
        Self {
            baseband_rate,
            filters: (0..places).map(filter).collect(),
            // Silence before the start puts the middle of the filter on the first sample.
            audio: vec![0.0; length / 2],
            stride,
            between: 0,
            mixer: Complex64::ONE,
            mixer_steps: [stride.0, stride.0 + 1].map(mixer_step),
            samples: Vec::new(),
            dropped: 0,
        }
    }

    pub fn feed(&mut self, audio: &[f32]) {
        self.audio.extend(
            audio
                .iter()
                .map(|&sample| if sample.abs() <= MAX_AMPLITUDE { sample } else { 0.0 }),
        );
        let mut first = 0;
        let length = self.filters[0].re.len();
        while let Some(window) = self.audio.get(first..first + length) {
            let filter = &self.filters[self.between * self.filters.len() / self.baseband_rate];
            let mixer = Complex32::new(self.mixer.re as f32, self.mixer.im as f32);
            self.samples
                .push(Complex32::new(dot(window, &filter.re), dot(window, &filter.im)) * mixer);
            self.between += self.stride.1;
            let carry = usize::from(self.between >= self.baseband_rate);
            self.between -= carry * self.baseband_rate;
            first += self.stride.0 + carry;
            self.mixer *= self.mixer_steps[carry];
        }
        self.audio.drain(..first);
    }

    /// How many samples there have been.
    pub fn end(&self) -> usize {
        self.dropped + self.samples.len()
    }

    /// `N` samples from `first` on. Outside the part that is kept there is silence.
    pub fn window<const N: usize>(&self, first: i64) -> [Complex32; N] {
        let from = |index: i64| self.samples.get(usize::try_from(index - self.dropped as i64).ok()?..);
        match from(first).and_then(<[_]>::first_chunk) {
            Some(window) => *window,
            None => std::array::from_fn(|i| {
                from(first + i as i64)
                    .and_then(<[_]>::first)
                    .copied()
                    .unwrap_or_default()
            }),
        }
    }

    /// Keeps at least the last `count` samples.
    pub fn keep(&mut self, count: usize) {
        if self.samples.len() > 2 * count {
            let excess = self.samples.len() - count;
            self.samples.drain(..excess);
            self.dropped += excess;
        }
    }
}

impl Filter {
    /// A sinc under a Hann window, moved up to the centre frequency and `delay` samples late.
    fn new(length: usize, delay: f64, half_width_hz: f64, rate: f64) -> Self {
        let time = |tap: usize| tap as f64 - (length / 2) as f64 - delay;
        let hann = |tap: usize| (PI * time(tap) / length as f64).cos().powi(2);
        let tap = |tap: usize| {
            let angle = TAU * half_width_hz / rate * time(tap);
            let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
            let mixer = Complex64::cis(-TAU * f64::from(CENTRE_HZ) / rate * tap as f64);
            mixer * sinc * hann(tap) * 2.0 * half_width_hz / rate
        };
        // Taps that add up to nothing pass no DC, and little hum.
        let leak = (0..length).map(tap).sum::<Complex64>() / (0..length).map(hann).sum::<f64>();
        let (re, im) = (0..length)
            .map(|i| tap(i) - leak * hann(i))
            .map(|tap| (tap.re as f32, tap.im as f32))
            .unzip();
        Self { re, im }
    }
}

/// A rotation by so many cycles.
pub fn phasor(cycles: f64) -> Complex32 {
    Complex32::cis((TAU * cycles) as f32)
}

pub fn correlate(samples: &[Complex32], tone: &[Complex32]) -> Complex32 {
    let mut re = 0.0;
    let mut im = 0.0;
    for (sample, tone) in samples.iter().zip(tone) {
        re += sample.re * tone.re - sample.im * tone.im;
        im += sample.re * tone.im + sample.im * tone.re;
    }
    Complex32::new(re, im)
}

/// The sum of products of two slices whose length is a multiple of eight.
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        let [s0, s1, s2, s3, s4, s5, s6, s7] = sums;
        // Written out, it is also quick enough for live audio in a debug build.
        sums = [
            s0 + a[0] * b[0],
            s1 + a[1] * b[1],
            s2 + a[2] * b[2],
            s3 + a[3] * b[3],
            s4 + a[4] * b[4],
            s5 + a[5] * b[5],
            s6 + a[6] * b[6],
            s7 + a[7] * b[7],
        ];
    }
    sums.iter().sum()
}
