//! A band-pass filter that also changes the sample rate, and may move its band down to 0 Hz.

use std::f64::consts::{PI, TAU};

use num_complex::{Complex32, Complex64};

/// How finely the filter can be placed between input samples, as a share of the time between output samples.
/// For the modem that is a 64th of a bit, which is assumed to cost nothing.
const PLACES_PER_OUTPUT: f64 = 8.0;

/// So many products are summed side by side, which lets the compiler use vector instructions. Eight `f32`
/// fill two 128-bit registers.
const LANES: usize = 8;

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

/// Takes real samples, and gives the positive frequencies in them.
pub struct BandPass {
    /// One set for each place between two input samples.
    taps: Vec<Taps>,
    /// From where the filter stands next.
    input: Vec<f32>,
    /// How far the filter moves each time: so many input samples, and a fraction.
    stride: (usize, f64),
    /// How far it stands past a sample.
    between: f64,
    /// The local oscillator, and how it turns in the whole samples of a stride, and in one more.
    mixer: Complex64,
    mixer_steps: [Complex64; 2],
}

struct Taps {
    re: Vec<f32>,
    im: Vec<f32>,
}

impl BandPass {
    pub fn new(band: Passband, input_rate: f64, output_rate: f64) -> Self {
        let length = ((band.seconds * input_rate) as usize).next_multiple_of(LANES);
        let stride = input_rate / output_rate;
        let places = (PLACES_PER_OUTPUT / stride).ceil() as usize;
        let taps = |place| Taps::new(band, length, place as f64 / places as f64, input_rate);
        let mixer_step =
            |samples: f64| Complex64::cis(TAU * (band.moved_to_hz - band.centre_hz) * samples / input_rate);
        Self {
            taps: (0..places).map(taps).collect(),
            // Silence before the start puts the middle of the filter on the first sample.
            input: vec![0.0; length / 2],
            stride: (stride as usize, stride.fract()),
            between: 0.0,
            mixer: Complex64::ONE,
            mixer_steps: [stride.floor(), stride.floor() + 1.0].map(mixer_step),
        }
    }

    pub fn feed(&mut self, samples: &[f32]) -> Vec<Complex32> {
        self.input.extend_from_slice(samples);
        let mut output = Vec::with_capacity(samples.len() / self.stride.0.max(1) + 1);
        let mut first = 0;
        let length = self.taps[0].re.len();
        while let Some(window) = self.input.get(first..first + length) {
            let taps = &self.taps[(self.between * self.taps.len() as f64) as usize];
            let mixer = Complex32::new(self.mixer.re as f32, self.mixer.im as f32);
            output.push(Complex32::new(dot(window, &taps.re), dot(window, &taps.im)) * mixer);
            self.between += self.stride.1;
            let carry = usize::from(self.between >= 1.0);
            self.between -= carry as f64;
            first += self.stride.0 + carry;
            self.mixer *= self.mixer_steps[carry];
        }
        self.input.drain(..first);
        output
    }
}

impl Taps {
    /// A sinc under a Hann window, moved up to the centre frequency and `delay` samples late.
    fn new(band: Passband, length: usize, delay: f64, rate: f64) -> Self {
        let time = |tap: usize| tap as f64 - (length / 2) as f64 - delay;
        let hann = |tap: usize| (PI * time(tap) / length as f64).cos().powi(2);
        let tap = |tap: usize| {
            let angle = TAU * band.half_width_hz / rate * time(tap);
            let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
            let mixer = Complex64::cis(TAU * (band.moved_to_hz * delay - band.centre_hz * tap as f64) / rate);
            mixer * sinc * hann(tap) * 2.0 * band.half_width_hz / rate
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
