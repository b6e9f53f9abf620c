//! The tones, the bit rates and the sample rates.

use std::ops::RangeInclusive;

use crate::dsc::framing;

/// Both bands have their tones either side of this (§ 1.3).
pub const CENTRE_HZ: u32 = 1700;

/// Where an MF/HF radio puts the tones in its audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pitch {
    /// Midway between the tones, in Hz.
    pub centre: u32,
    /// A one is the higher tone, as on the lower sideband.
    pub inverted: bool,
}

impl Pitch {
    pub const STANDARD: Self = Self {
        centre: CENTRE_HZ,
        inverted: false,
    };

    /// The centres that leave both tones in a voice radio's 300 to 2700 Hz.
    pub const CENTRES: RangeInclusive<u32> = 400..=2600;

    /// The tone of a bit at this pitch.
    pub(super) fn tone_hz(self, signal: Signal, bit: bool) -> f64 {
        f64::from(self.centre) + f64::from(signal.tone_hz(bit != self.inverted)) - f64::from(CENTRE_HZ)
    }
}

/// The two forms that DSC takes as audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signal {
    /// 1200 baud on 1300 and 2100 Hz.
    Vhf,
    /// 100 baud on 1615 and 1785 Hz, on MF as on HF.
    Hf,
}

impl Signal {
    pub(super) fn baud(self) -> u32 {
        framing::baud(self == Self::Vhf)
    }

    /// A one (Y) is the lower tone and a zero (B) the higher (§ 1.4).
    pub(super) fn tone_hz(self, bit: bool) -> u32 {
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
    pub(super) fn shift(self) -> f64 {
        f64::from(self.tone_hz(false) - self.tone_hz(true)) / f64::from(self.baud())
    }
}

/// Below these the upper tone is lost. The top is assumed to cover every sound card.
pub const SAMPLE_RATES: RangeInclusive<u32> = 6000..=384_000;

/// A sample rate that the modem cannot work at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a sample rate of {0} Hz is not between {min} and {max} Hz", min = SAMPLE_RATES.start(), max = SAMPLE_RATES.end())]
pub struct BadSampleRate(u32);

pub fn check_sample_rate(sample_rate: u32) -> Result<(), BadSampleRate> {
    if SAMPLE_RATES.contains(&sample_rate) {
        Ok(())
    } else {
        Err(BadSampleRate(sample_rate))
    }
}
