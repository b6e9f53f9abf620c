//! What the bands and the radios do to a call besides adding noise. None of it uses Watchkeeper's own code.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::signals::{AMPLITUDE, Dice, filter};

/// Something else on an MF/HF frequency. Levels are in dB over the call.
#[derive(Clone, Copy, Debug)]
pub enum Interference {
    /// Half the time exactly on a tone, and otherwise anywhere from 1550 to 1850 Hz.
    Carrier(f64),
    /// The same, moving by up to 2 Hz a second.
    Drifting(f64),
    /// The same, keyed like Morse at 20 words a minute.
    Keyed(f64),
    /// Ten a second at random, each 2 to 20 ms of noise.
    Crashes(f64),
    /// Random bits at 100 baud with a shift of 170 Hz, like telex, within 300 Hz of the call.
    Telex(f64),
}

impl Interference {
    pub fn add_to(self, audio: &mut [f64], rate: f64, dice: &mut Dice) {
        match self {
            Self::Carrier(db) => add_carrier(audio, rate, db, 0.0, &[], dice),
            Self::Drifting(db) => add_carrier(audio, rate, db, dice.between(-2.0, 2.0), &[], dice),
            Self::Keyed(db) => add_carrier(audio, rate, db, 0.0, &morse(audio.len(), rate, dice), dice),
            Self::Crashes(db) => add_crashes(audio, rate, db, dice),
            Self::Telex(db) => add_telex(audio, rate, db, dice),
        }
    }
}

fn amplitude(db: f64) -> f64 {
    AMPLITUDE * 10f64.powf(db / 20.0)
}

/// With no `keying`, it is on throughout.
fn add_carrier(audio: &mut [f64], rate: f64, db: f64, drift: f64, keying: &[f64], dice: &mut Dice) {
    let hz = match dice.unit() {
        ..0.25 => 1615.0,
        ..0.5 => 1785.0,
        _ => dice.between(1550.0, 1850.0),
    };
    let mut phasor = Complex64::from_polar(amplitude(db), TAU * dice.unit());
    let mut step = Complex64::cis(TAU * hz / rate);
    let sweep = Complex64::cis(TAU * drift / rate / rate);
    for (i, sample) in audio.iter_mut().enumerate() {
        *sample += phasor.re * keying.get(i).unwrap_or(&1.0);
        phasor *= step;
        step *= sweep;
    }
}

/// Marks and spaces of 60 or 180 ms, with edges of some 5 ms.
fn morse(length: usize, rate: f64, dice: &mut Dice) -> Vec<f64> {
    let mut keying = Vec::new();
    for level in [1.0, 0.0].into_iter().cycle() {
        let units = if dice.unit() < 0.6 { 1.0 } else { 3.0 };
        keying.resize(keying.len() + (0.06 * units * rate) as usize, level);
        if keying.len() >= length {
            break;
        }
    }
    filter(&mut keying, 70.0 / rate, 0.58, 1.0);
    keying
}

fn add_crashes(audio: &mut [f64], rate: f64, db: f64, dice: &mut Dice) {
    // The level is that within 300 to 3000 Hz.
    let deviation = amplitude(db) * (rate / 4.0 / 2700.0).sqrt();
    let mut time = 0.0;
    loop {
        time -= (1.0 - dice.unit()).ln() / 10.0;
        let Some(rest) = audio.get_mut((time * rate) as usize..) else {
            return;
        };
        let length = (dice.between(0.002, 0.02) * rate) as usize;
        for sample in rest.iter_mut().take(length) {
            *sample += deviation * dice.normal().re;
        }
    }
}

fn add_telex(audio: &mut [f64], rate: f64, db: f64, dice: &mut Dice) {
    let centre = dice.between(1400.0, 2000.0);
    let steps = [-85.0, 85.0].map(|hz| Complex64::cis(TAU * (centre + hz) / rate));
    let mut phasor = Complex64::from(amplitude(db));
    for bit in audio.chunks_mut((rate / 100.0) as usize) {
        let step = steps[usize::from(dice.unit() < 0.5)];
        for sample in bit {
            *sample += phasor.re;
            phasor *= step;
        }
    }
}

/// A fault in the path of a strong call, to a degree that is drawn anew for each call.
#[derive(Clone, Copy, Debug)]
pub enum Distortion {
    /// Each side is cut off by itself, at 3 to 100 % of the peak.
    Clipping,
    /// Squared off about a level up to 70 % of the way to the peak, and then through a small capacitor.
    Lopsided,
    /// Up to 12 dB an octave, either way.
    Tilt,
    /// Mains buzz up to 20 dB over the call.
    Hum,
    /// Up to 95 % as strong, of either sign, and up to 4 bits late.
    Echo,
    /// A whistle up to 6 dB over the call.
    Whistle,
    /// Three of the others in a row.
    Several,
}

impl Distortion {
    pub const ALL: [Self; 7] = [
        Self::Clipping,
        Self::Lopsided,
        Self::Tilt,
        Self::Hum,
        Self::Echo,
        Self::Whistle,
        Self::Several,
    ];

    pub fn apply(self, audio: &mut [f64], rate: f64, baud: f64, dice: &mut Dice) {
        match self {
            Self::Clipping => {
                let [low, high] = [(); 2].map(|()| amplitude(dice.between(-30.0, 0.0)));
                audio.iter_mut().for_each(|sample| *sample = sample.clamp(-low, high));
            }
            Self::Lopsided => {
                let level = AMPLITUDE * dice.between(-0.7, 0.7);
                for sample in audio.iter_mut() {
                    *sample = (20.0 * (*sample - level)).clamp(-AMPLITUDE, AMPLITUDE);
                }
                high_pass(audio, dice.between(100.0, 4000.0) / rate);
            }
            Self::Tilt => {
                let rises = dice.unit() < 0.5;
                for _ in 0..2 {
                    if rises {
                        high_pass(audio, dice.between(1000.0, 5000.0) / rate);
                    } else {
                        low_pass(audio, dice.between(200.0, 2000.0) / rate);
                    }
                }
            }
            Self::Hum => {
                let hz = if dice.unit() < 0.5 { 50.0 } else { 120.0 };
                let level = amplitude(dice.between(0.0, 20.0));
                for (i, sample) in audio.iter_mut().enumerate() {
                    *sample += level * (2.0 * (hz * i as f64 / rate).fract() - 1.0);
                }
            }
            Self::Echo => {
                let delay = 1 + (dice.between(0.0, 4.0) * rate / baud) as usize;
                let gain = dice.between(-0.95, 0.95);
                for i in (delay..audio.len()).rev() {
                    audio[i] += gain * audio[i - delay];
                }
            }
            Self::Whistle => {
                let (hz, level) = (dice.between(300.0, 3000.0), amplitude(dice.between(-12.0, 6.0)));
                for (i, sample) in audio.iter_mut().enumerate() {
                    *sample += level * (TAU * hz * i as f64 / rate).sin();
                }
            }
            Self::Several => {
                for _ in 0..3 {
                    Self::ALL[dice.between(0.0, 6.0) as usize].apply(audio, rate, baud, dice);
                }
            }
        }
    }
}

/// Of the first order, with the corner in cycles a sample. The level at 1700 Hz drops as it will.
fn low_pass(audio: &mut [f64], corner: f64) {
    let share = 1.0 - (-TAU * corner).exp();
    let mut output = 0.0;
    for sample in audio {
        output += share * (*sample - output);
        *sample = output;
    }
}

fn high_pass(audio: &mut [f64], corner: f64) {
    let mut low = audio.to_vec();
    low_pass(&mut low, corner);
    audio.iter_mut().zip(low).for_each(|(sample, low)| *sample -= low);
}
