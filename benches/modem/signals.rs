//! Test signals, made from ITU-R M.493-16 without any of Watchkeeper's own code. The benchmark and
//! the program's tests share them.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::{Value, json};

/// Low enough that no noise is clipped.
pub const AMPLITUDE: f64 = 0.02;

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn unit(&mut self) -> f64 {
        self.0.random()
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// Two independent normal values, by the polar method.
    pub fn normal(&mut self) -> Complex64 {
        loop {
            let point = Complex64::new(2.0 * self.unit() - 1.0, 2.0 * self.unit() - 1.0);
            let square = point.norm_sqr();
            if square > 0.0 && square < 1.0 {
                return point * (-2.0 * square.ln() / square).sqrt();
            }
        }
    }

    /// An individual call of 21 symbols, with random digits wherever there are digits.
    pub fn call(&mut self) -> Vec<u8> {
        let mut pair = || self.0.random_range(0..100u8);
        let mut identity = || vec![20, pair() % 10, pair(), pair(), pair() / 10 * 10];
        let (to, from) = (identity(), identity());
        [
            vec![120],
            to,
            vec![100],
            from,
            vec![109, 126],
            (0..6).map(|_| pair()).collect(),
            vec![117],
        ]
        .concat()
    }
}

/// The dots, the phasing and the call (Annex 1 § 1.1, § 3, § 9, § 10).
pub fn bits(dots: usize, call: &[u8]) -> Vec<bool> {
    let (ecc, end) = (call.iter().fold(0, |ecc, symbol| ecc ^ symbol), call[call.len() - 1]);
    let dx = [&[125; 6], &call[..1], call, &[ecc, end, end]].concat();
    let rx = [&[111, 110, 109, 108, 107, 106, 105, 104], &call[..1], call, &[ecc]].concat();
    let mut bits: Vec<bool> = (0..dots).map(|i| i % 2 == 0).collect();
    for symbol in dx.into_iter().zip(rx).flat_map(<[u8; 2]>::from) {
        let zeros = symbol.count_zeros() - 1;
        bits.extend(
            (0..7)
                .map(|i| symbol >> i & 1 == 1)
                .chain([4, 2, 1].map(|weight| zeros & weight != 0)),
        );
    }
    bits
}

/// All that happens between the bits and the recording.
#[derive(Clone, Copy)]
pub struct Conditions {
    pub vhf: bool,
    pub rate: u32,
    pub eb_n0_db: f64,
    /// Each call is mistuned by something in this range.
    pub mistuning_hz: (f64, f64),
    pub clock_error: f64,
    /// The level of the lower tone over that of the higher.
    pub imbalance_db: f64,
    /// Each bit begins at a random phase.
    pub phase_jumps: bool,
    /// Two equal Rayleigh paths 1 ms apart, each with a Gaussian Doppler spread of 0.5 Hz.
    pub fading: bool,
    pub pause_seconds: f64,
}

impl Conditions {
    pub fn new(vhf: bool, rate: u32, eb_n0_db: f64) -> Self {
        Self {
            vhf,
            rate,
            eb_n0_db,
            mistuning_hz: (-10.0, 10.0),
            clock_error: 0.0,
            imbalance_db: 0.0,
            phase_jumps: false,
            fading: false,
            pause_seconds: if vhf { 0.5 } else { 1.5 },
        }
    }

    /// A pause and then the bits, in white noise, limited to 300 to 3000 Hz.
    pub fn audio(&self, bits: &[bool], dice: &mut Dice) -> Vec<f64> {
        let (rate, baud) = (f64::from(self.rate), if self.vhf { 1200.0 } else { 100.0 });
        let mut wave = self.wave(bits, baud * (1.0 + self.clock_error), dice);
        if self.fading {
            wave = fade(&wave, rate, dice);
        }
        let n0 = AMPLITUDE * AMPLITUDE / 2.0 / baud / 10f64.powf(self.eb_n0_db / 10.0);
        let deviation = (n0 * rate / 2.0).sqrt();
        let noise = std::iter::repeat_with(|| dice.normal()).flat_map(|pair| [pair.re, pair.im]);
        let mut audio: Vec<f64> = wave
            .iter()
            .zip(noise)
            .map(|(wave, noise)| wave.re + deviation * noise)
            .collect();
        for quality in [0.5412, 1.3066] {
            filter(&mut audio, 300.0 / rate, quality, -1.0);
            filter(&mut audio, 3000.0 / rate, quality, 1.0);
        }
        audio
    }

    /// A pause and then the tones, with no noise.
    pub fn wave(&self, bits: &[bool], baud: f64, dice: &mut Dice) -> Vec<Complex64> {
        let rate = f64::from(self.rate);
        let (lowest, highest) = self.mistuning_hz;
        let centre = 1700.0 + dice.between(lowest, highest);
        let (mut time, mut cycles) = (self.pause_seconds + dice.unit() / baud, dice.unit());
        let mut wave = vec![Complex64::ZERO; (time * rate).ceil() as usize];
        let ratio = 10f64.powf(self.imbalance_db / 20.0);
        for &bit in bits {
            let hz = centre + if self.vhf { 400.0 } else { 85.0 } * if bit { -1.0 } else { 1.0 };
            let level = AMPLITUDE * (2.0 / (1.0 + ratio * ratio)).sqrt() * if bit { ratio } else { 1.0 };
            let mut phasor = Complex64::from_polar(level, TAU * (cycles + hz * (wave.len() as f64 / rate - time)));
            let step = Complex64::cis(TAU * hz / rate);
            time += 1.0 / baud;
            while (wave.len() as f64) < time * rate {
                wave.push(phasor);
                phasor *= step;
            }
            cycles = if self.phase_jumps {
                dice.unit()
            } else {
                cycles + hz / baud
            };
        }
        wave.resize(wave.len() + self.rate as usize / 100, Complex64::ZERO);
        wave
    }
}

fn fade(wave: &[Complex64], rate: f64, dice: &mut Dice) -> Vec<Complex64> {
    const RAYS: usize = 16;
    // The spread is twice the standard deviation.
    let mut path = || [(); RAYS].map(|()| (0.25 * dice.normal().re, dice.unit()));
    let paths = [path(), path()];
    let delay = (rate / 1000.0).round() as usize;
    let mut gains = [Complex64::ZERO; 2];
    let sample = |i: usize| {
        if i.is_multiple_of(delay) {
            let ray = |(hz, phase): (f64, f64)| Complex64::cis(TAU * (hz * i as f64 / rate + phase));
            gains = paths.map(|rays| rays.map(ray).iter().sum::<Complex64>() / (2.0 * RAYS as f64).sqrt());
        }
        wave[i] * gains[0] + wave[i.saturating_sub(delay)] * gains[1]
    };
    (0..wave.len()).map(sample).collect()
}

/// One section of a Butterworth filter: low-pass if `side` is 1, and high-pass if it is -1.
pub fn filter(audio: &mut [f64], corner: f64, quality: f64, side: f64) {
    let (sin, cos) = (TAU * corner).sin_cos();
    let alpha = sin / (2.0 * quality);
    let [b, a1, a2] = [(1.0 - side * cos) / 2.0, -2.0 * cos, 1.0 - alpha].map(|term| term / (1.0 + alpha));
    let (mut first, mut second) = (0.0, 0.0);
    for sample in audio {
        let output = b * *sample + first;
        (first, second) = (
            2.0 * side * b * *sample - a1 * output + second,
            b * *sample - a2 * output,
        );
        *sample = output;
    }
}

/// How many of the calls were printed as valid, and how many valid calls were not among them.
pub fn score(sent: &[Vec<u8>], printed: &[Value]) -> (usize, usize) {
    let mut missing: Vec<Value> = sent.iter().map(|call| json!(call)).collect();
    let mut wrong = 0;
    for call in printed.iter().filter(|call| call["valid"] == true) {
        match missing
            .iter()
            .position(|sent| *sent == call["symbols"] && call["expansion"].is_null())
        {
            Some(place) => drop(missing.remove(place)),
            None => wrong += 1,
        }
    }
    (sent.len() - missing.len(), wrong)
}
