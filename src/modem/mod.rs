//! Audio samples to symbols and back. `docs/modem.md` explains how it works.
//!
//! Sending is [`modulate`]. Receiving goes through these, in order:
//!
//! | Module | Its question |
//! |---|---|
//! | [`baseband`] | What is in the audio around the two tones? |
//! | [`search`] | Does a call begin here? |
//! | [`phasing`] | In which slot exactly? |
//! | [`tuning`] | Where are its bits and its tones? |
//! | [`path`] | How strong are the signal and the noise? |
//! | [`characters`] | How well does each symbol fit each slot? |
//! | [`layout`] | What can a call look like? |
//! | [`verdict`] | What was sent, and how sure is that? |
//! | [`repeats`] | Does an earlier copy of the alert help? |
//!
//! A [`reception`] takes one call from its phasing to its end, and the [`Receiver`] runs it all.
//! A bare § in this module is a clause of ITU-R M.493-16 Annex 1.

mod baseband;
mod characters;
mod layout;
mod path;
mod phasing;
mod receiver;
mod reception;
mod repeats;
mod search;
mod transmit;
mod tuning;
mod verdict;

#[cfg(test)]
mod tests;

use std::time::Duration;

pub use receiver::Receiver;
pub use transmit::modulate;

use crate::dsc::{Sequence, framing};

/// Both bands have their tones either side of this (§ 1.3).
const CENTRE_HZ: u32 = 1700;

/// The two forms that DSC takes as audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// 1200 baud on 1300 and 2100 Hz.
    Vhf,
    /// 100 baud on 1615 and 1785 Hz, on MF as on HF.
    Hf,
}

impl Signal {
    fn baud(self) -> u32 {
        framing::baud(self == Self::Vhf)
    }

    /// A one (Y) is the lower tone and a zero (B) the higher (§ 1.4).
    fn tone_hz(self, bit: bool) -> u32 {
        let deviation = match self {
            Self::Vhf => 400,
            Self::Hf => 85,
        };
        if bit {
            CENTRE_HZ - deviation
        } else {
            CENTRE_HZ + deviation
        }
    }

    /// The distance between the tones, in cycles a bit.
    fn shift(self) -> f64 {
        f64::from(self.tone_hz(false) - self.tone_hz(true)) / f64::from(self.baud())
    }
}

/// A call as it was heard.
#[derive(Clone, Debug, PartialEq)]
pub struct Decoded {
    /// Every doubtful symbol is marked as damaged. A call that is not valid has at least one.
    pub sequence: Sequence,
    /// Safe to act on: the call is whole and its ECC agrees. Its expansion may still be damaged.
    pub valid: bool,
    /// From the first sample fed to the first phasing character.
    pub start: Duration,
    /// The energy of a bit over the density of the noise (Eb/N0), in dB.
    pub snr: f32,
}
