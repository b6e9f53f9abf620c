//! Random calls under given conditions, through the library. The benchmark and the tests of its figures share them.

use serde_json::{Value, json};
use watchkeeper::{
    dsc::Frequency,
    modem::{Decoded, IqReceiver, Receiver, Signal},
};

use super::{
    interference::{Distortion, Interference},
    iq::{CHANNEL_70_HZ, Transmission},
    plain,
    signals::{Conditions, Dice, bits, score},
};

/// What came of so many calls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    pub sent: usize,
    /// Valid and right.
    pub decoded: usize,
    /// Valid, and not sent or given twice.
    pub wrong: usize,
    pub damaged: usize,
}

impl Outcome {
    fn of(sent: &[Vec<u8>], calls: &[Decoded]) -> Self {
        let (decoded, wrong) = score(sent, &calls.iter().map(as_json).collect::<Vec<_>>());
        Self {
            sent: sent.len(),
            decoded,
            wrong,
            damaged: calls.iter().filter(|call| !call.valid).count(),
        }
    }

    pub fn share(&self) -> f64 {
        self.decoded as f64 / self.sent as f64
    }
}

/// As `watchkeeper decode` prints it, which is what [`score`] takes.
fn as_json(call: &Decoded) -> Value {
    json!({ "valid": call.valid, "symbols": call.sequence.symbols, "expansion": call.sequence.expansion })
}

/// Calls as audio, one after another.
#[derive(Clone, Copy)]
pub struct Trial {
    pub conditions: Conditions,
    /// Drawn anew for each call.
    pub interference: &'static [Interference],
    /// Each call is centred anywhere from 400 to 2600 Hz, and half are inverted.
    pub any_pitch: bool,
}

impl Trial {
    pub fn new(conditions: Conditions) -> Self {
        Self {
            conditions,
            interference: &[],
            any_pitch: false,
        }
    }

    /// On MF/HF at 8 kHz.
    pub fn under(interference: &'static [Interference], eb_n0_db: f64) -> Self {
        Self {
            interference,
            ..Self::new(Conditions::new(false, 8000, eb_n0_db))
        }
    }

    pub fn at(mut self, eb_n0_db: f64) -> Self {
        self.conditions.eb_n0_db = eb_n0_db;
        self
    }

    /// A pause and the bits.
    pub fn audio(&self, mut bits: Vec<bool>, dice: &mut Dice) -> Vec<f32> {
        let mut conditions = self.conditions;
        if self.any_pitch {
            conditions.mistuning_hz = (400.0 - 1700.0, 2600.0 - 1700.0);
            let inverted = dice.unit() < 0.5;
            bits.iter_mut().for_each(|bit| *bit ^= inverted);
        }
        let mut audio = conditions.audio(&bits, dice);
        for interference in self.interference {
            interference.add_to(&mut audio, f64::from(conditions.rate), dice);
        }
        rounded(&audio)
    }

    /// On MF/HF it searches for the pitch, as `decode` and the terminal do.
    pub fn receiver(&self) -> anyhow::Result<Receiver> {
        let rate = self.conditions.rate;
        Ok(if self.conditions.vhf {
            Receiver::new(Signal::Vhf, rate)?
        } else {
            Receiver::any_pitch(rate)?
        })
    }

    pub fn run(&self, count: usize, seed: u64) -> anyhow::Result<Outcome> {
        let mut dice = Dice::new(seed);
        let sent: Vec<Vec<u8>> = (0..count).map(|_| dice.call()).collect();
        let audio = sent.iter().map(|call| self.audio(bits(20, call), &mut dice));
        Ok(Outcome::of(&sent, &listen(&mut [self.receiver()?], audio)))
    }
}

/// To the steps of a 16-bit sound card.
fn rounded(audio: &[f64]) -> Vec<f32> {
    let round = |sample: &f64| (sample * 32768.0 + 0.5f64.copysign(*sample)) as i32 as f32 / 32768.0;
    audio.iter().map(round).collect()
}

/// The calls that the receivers find in the blocks of audio.
pub fn listen(receivers: &mut [Receiver], blocks: impl IntoIterator<Item = Vec<f32>>) -> Vec<Decoded> {
    let mut calls = Vec::new();
    for block in blocks {
        for receiver in &mut *receivers {
            calls.extend(receiver.feed(&block));
        }
    }
    calls.extend(receivers.iter_mut().flat_map(Receiver::finish));
    calls
}

/// Strong calls, distorted, beside [`plain::reads`].
#[derive(Debug)]
pub struct Comparison {
    pub outcome: Outcome,
    pub read_by_plain: usize,
    pub only_by_plain: usize,
}

/// Each call is at 20 to 60 dB before it is distorted.
pub fn distorted(vhf: bool, distortion: Distortion, count: usize, seed: u64) -> anyhow::Result<Comparison> {
    let (rate, baud) = if vhf { (24_000, 1200.0) } else { (8000, 100.0) };
    let mut dice = Dice::new(seed);
    let mut receiver = Trial::new(Conditions::new(vhf, rate, 0.0)).receiver()?;
    let (mut sent, mut read_by_plain, mut calls) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..count {
        let conditions = Conditions {
            pause_seconds: 100.0 / baud,
            ..Conditions::new(vhf, rate, dice.between(20.0, 60.0))
        };
        let call = dice.call();
        let mut audio = conditions.audio(&bits(20, &call), &mut dice);
        distortion.apply(&mut audio, f64::from(rate), baud, &mut dice);
        calls.extend(receiver.feed(&rounded(&audio)));
        if plain::reads(&call, &audio, f64::from(rate), vhf, 120.0 / baud) {
            read_by_plain.push(call.clone());
        }
        sent.push(call);
    }
    calls.extend(receiver.finish());
    Ok(Comparison {
        outcome: Outcome::of(&sent, &calls),
        read_by_plain: read_by_plain.len(),
        only_by_plain: read_by_plain.len() - Outcome::of(&read_by_plain, &calls).decoded,
    })
}

pub fn iq_receiver(transmission: Transmission) -> anyhow::Result<IqReceiver> {
    let centre_hz = (CHANNEL_70_HZ - transmission.offset_hz) as u32;
    Ok(IqReceiver::new(centre_hz, transmission.rate, &[Frequency::CHANNEL_70])?)
}

pub fn from_iq(transmission: Transmission, count: usize, seed: u64) -> anyhow::Result<Outcome> {
    let mut dice = Dice::new(seed);
    let mut receiver = iq_receiver(transmission)?;
    let sent: Vec<Vec<u8>> = (0..count).map(|_| dice.call()).collect();
    let mut calls = Vec::new();
    for call in &sent {
        calls.extend(receiver.feed(&transmission.samples(&bits(20, call), &mut dice)));
    }
    calls.extend(receiver.finish());
    Ok(Outcome::of(&sent, &calls))
}
