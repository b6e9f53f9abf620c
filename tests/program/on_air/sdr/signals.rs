//! Calls and speech as a dongle would give them, made from ITU-R M.493-16 with none of the program's code.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

pub const CHANNEL_70_HZ: f64 = 156_525_000.0;
pub const CHANNEL_16_HZ: f64 = 156_800_000.0;

/// Dots, phasing, and each symbol twice with its check bits (Annex 1 § 1.1, § 3, § 10).
pub fn bits(symbols: &str, dots: usize) -> Vec<bool> {
    let call: Vec<u8> = symbols.split(' ').map(|word| word.parse().unwrap()).collect();
    let (format, end, ecc) = (call[0], call[call.len() - 1], call.iter().fold(0, |ecc, it| ecc ^ it));
    let first = [&[125; 6][..], &[format], &call, &[ecc, end, end]].concat();
    let second = [&[111, 110, 109, 108, 107, 106, 105, 104][..], &[format], &call, &[ecc]].concat();
    let mut bits: Vec<bool> = (0..dots).map(|dot| dot % 2 == 1).collect();
    for symbol in first.into_iter().zip(second).flat_map(<[u8; 2]>::from) {
        let zeros = 7 - symbol.count_ones();
        bits.extend((0..7).map(|place| symbol >> place & 1 == 1));
        bits.extend((0..3).rev().map(|place| zeros >> place & 1 == 1));
    }
    bits
}

/// The phase at each sample of a tone that is `one_hz` for a one and `zero_hz` for a zero.
pub fn keyed_phase(bits: &[bool], baud: f64, [one_hz, zero_hz]: [f64; 2], rate: f64) -> Vec<f64> {
    let mut phase = 0.0;
    let mut advance = |index: usize| {
        let bit = bits[(index as f64 * baud / rate) as usize];
        phase += TAU * if bit { one_hz } else { zero_hz } / rate;
        phase
    };
    (0..(bits.len() as f64 * rate / baud) as usize)
        .map(&mut advance)
        .collect()
}

/// A stretch of a dongle's stream.
pub struct Stream {
    centre_hz: f64,
    rate: f64,
    /// How fast the dongle's crystal runs.
    error_ppm: f64,
    samples: Vec<[f32; 2]>,
}

impl Stream {
    pub fn new(centre_hz: u32, rate: u32, error_ppm: f64, seconds: f64) -> Self {
        Self {
            centre_hz: centre_hz.into(),
            rate: rate.into(),
            error_ppm,
            samples: vec![[0.0; 2]; (seconds * f64::from(rate)) as usize],
        }
    }

    /// Phase modulation with an index of 2, by tones of 1300 and 2100 Hz (§ 1.3.2).
    pub fn vhf_call(&mut self, start: f64, symbols: &str) -> &mut Self {
        let tones = keyed_phase(&bits(symbols, 20), 1200.0, [1300.0, 2100.0], self.rate);
        self.add(start, CHANNEL_70_HZ, tones.iter().map(|tone| 2.0 * tone.sin()))
    }

    /// 85 Hz below the assigned frequency for a one, and as far above for a zero (§ 1.3.1).
    pub fn hf_call(&mut self, start: f64, hertz: f64, symbols: &str) -> &mut Self {
        let phases = keyed_phase(&bits(symbols, 20), 100.0, [-85.0, 85.0], self.rate);
        self.add(start, hertz, phases.into_iter())
    }

    /// Someone whistles a note on channel 16, with 3 kHz of deviation.
    pub fn whistle(&mut self, start: f64, seconds: f64, note_hz: f64) -> &mut Self {
        let rate = self.rate;
        let phase = |index: usize| 3000.0 / note_hz * (TAU * note_hz * index as f64 / rate).sin();
        self.add(start, CHANNEL_16_HZ, (0..(seconds * rate) as usize).map(phase))
    }

    fn add(&mut self, start: f64, hertz: f64, phases: impl Iterator<Item = f64>) -> &mut Self {
        let step = TAU * (hertz - self.centre_hz * (1.0 + self.error_ppm / 1e6)) / self.rate;
        let samples = &mut self.samples[(start * self.rate) as usize..];
        for (index, phase) in phases.enumerate() {
            let (q, i) = (phase + step * index as f64).sin_cos();
            samples[index][0] += 0.05 * i as f32;
            samples[index][1] += 0.05 * q as f32;
        }
        self
    }

    /// With noise about as strong as each signal over the whole span, and a dongle's spike at the centre.
    pub fn bytes(&self) -> Vec<u8> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        // A prime number of them, used round and round, is much quicker unoptimised.
        let noise: Vec<f32> = (0..200_003).map(|_| rng.random_range(-8.0..8.0)).collect();
        let parts = self.samples.as_flattened().iter().zip(noise.iter().cycle());
        parts
            .map(|(part, noise)| (129.0 + 127.5 * part + noise) as u8)
            .collect()
    }
}

/// The amplitude of one note in a sound.
pub fn amplitude(samples: &[f32], rate: f64, note_hz: f64) -> f64 {
    // In pieces of 20 ms, so that a join or a slight error of pitch does not cancel it.
    let piece = |piece: &[f32]| {
        let part = |wave: fn(f64) -> f64| -> f64 {
            let product = |(index, &it): (usize, &f32)| f64::from(it) * wave(TAU * note_hz * index as f64 / rate);
            piece.iter().enumerate().map(product).sum()
        };
        2.0 * part(f64::sin).hypot(part(f64::cos)) / piece.len() as f64
    };
    let pieces: Vec<f64> = samples.chunks_exact(rate as usize / 50).map(piece).collect();
    pieces.iter().sum::<f64>() / pieces.len() as f64
}
