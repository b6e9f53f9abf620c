//! Frequencies, working channels and the distress frequencies (Table A1-5).

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;

use super::{
    BadText, Coded, Purpose,
    sequence::{number, pairs},
};

/// The kind of radio.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::EnumIter,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Band {
    #[default]
    Vhf,
    Mf,
    MfHf,
}

impl Band {
    /// Where a radio of this kind rests: channel 16 or 2182 kHz.
    pub fn home(self) -> DistressBand {
        if self == Self::Vhf {
            DistressBand::Vhf
        } else {
            DistressBand::Mhz2
        }
    }

    pub fn distress_bands(self) -> Vec<DistressBand> {
        DistressBand::iter().filter(|band| self.reaches(band.dsc())).collect()
    }

    pub fn reaches(self, frequency: Frequency) -> bool {
        match (self, frequency) {
            (Self::Vhf, Frequency::Vhf(_)) => true,
            (Self::Mf, Frequency::Hz(hz)) => (1_605_000..4_000_000).contains(&hz),
            (Self::MfHf, Frequency::Hz(hz)) => (1_605_000..=27_500_000).contains(&hz),
            _ => false,
        }
    }

    /// The telecommand for radiotelephony.
    pub fn voice(self) -> Purpose {
        if self == Self::Vhf {
            Purpose::Voice
        } else {
            Purpose::SsbVoice
        }
    }
}

/// A VHF channel or an MF/HF frequency. It parses from text such as `ch 6`, `8291` or `8.291 MHz`.
///
/// Serde stores that text, which reads back for a real VHF channel and for 100 kHz to 30 MHz. To keep
/// whatever a received call named, store its [`Sequence`](super::Sequence).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Frequency {
    /// A VHF channel number. 1xxx and 2xxx are the ship and coast halves of a duplex channel.
    Vhf(u16),
    /// An MF/HF frequency. A call carries steps of 10 Hz, below 30 MHz.
    Hz(u32),
    /// An MF/HF channel number, which only older radios send (§ 8.3.2.2.1).
    Numbered(u32),
}

impl Frequency {
    /// The one VHF channel for DSC.
    pub const CHANNEL_70: Self = Self::Vhf(70);

    /// To the nearest 10 Hz, the finest step that a call can carry.
    pub(crate) fn khz(khz: f64) -> Self {
        Self::Hz(((khz * 100.0).round() as u32).saturating_mul(10))
    }

    pub(crate) fn is_vhf(self) -> bool {
        matches!(self, Self::Vhf(_))
    }

    /// Whether it is kept for distress and safety traffic.
    pub(super) fn is_distress(self) -> bool {
        DistressBand::iter().any(|band| band.frequencies().contains(&self))
    }

    /// Whether a call can spell it exactly, in a form that is still sent (Table A1-5).
    pub(super) fn is_sendable(self) -> bool {
        match self {
            Self::Vhf(channel) => channel < 10_000,
            Self::Hz(hz) => (1..30_000_000).contains(&hz) && hz.is_multiple_of(10),
            Self::Numbered(_) => false,
        }
    }

    /// Whether it takes the four-symbol form, in steps of 10 Hz.
    pub(crate) fn is_long(self) -> bool {
        matches!(self, Self::Hz(hz) if hz % 100 != 0)
    }

    pub(super) fn encode_long(self) -> Vec<u8> {
        match self {
            Self::Hz(hz) => pairs(40_000_000 + u64::from(hz / 10), 4),
            _ => self.encode(),
        }
    }
}

impl Coded for Frequency {
    fn encode(&self) -> Vec<u8> {
        match *self {
            Self::Hz(_) if self.is_long() => self.encode_long(),
            Self::Hz(hz) => pairs(u64::from(hz / 100), 3),
            Self::Numbered(channel) => pairs(300_000 + u64::from(channel), 3),
            Self::Vhf(channel) => pairs(900_000 + u64::from(channel), 3),
        }
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        match (symbols.len(), u32::try_from(number(symbols)?).ok()?) {
            (3, n @ 0..300_000) => Some(Self::Hz(n * 100)),
            (3, n @ 300_000..400_000) => Some(Self::Numbered(n - 300_000)),
            (3, n @ 900_000..910_000) => Some(Self::Vhf((n - 900_000) as u16)),
            (4, n @ 40_000_000..43_000_000) => Some(Self::Hz((n - 40_000_000) * 10)),
            _ => None,
        }
    }
}

/// A VHF channel has no leading zeros; a frequency is in kHz and has a decimal.
impl fmt::Display for Frequency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Vhf(channel) => write!(f, "{channel}"),
            Self::Numbered(channel) => write!(f, "ITU {channel}"),
            Self::Hz(hz) if self.is_long() => write!(f, "{}.{:02}", hz / 1000, hz % 1000 / 10),
            Self::Hz(hz) => write!(f, "{}.{}", hz / 1000, hz % 1000 / 100),
        }
    }
}

/// Takes `6`, `06`, `ch 1078`, `22A` for 1022, `21B` for 2021, `8291`, `8414,5 kHz` and `8.291 MHz`.
impl FromStr for Frequency {
    type Err = BadText;

    fn from_str(text: &str) -> Result<Self, BadText> {
        let text = text
            .split_whitespace()
            .collect::<String>()
            .to_lowercase()
            .replace(',', ".");
        for (letter, thousands) in [('a', 1000), ('b', 2000)] {
            if let Some(number) = text.trim_start_matches("ch").strip_suffix(letter)
                && let Ok(number @ (1..=28 | 60..=88)) = number.parse::<u16>()
            {
                return Ok(Self::Vhf(thousands + number));
            }
        }
        let channel = text.trim_start_matches("ch").parse::<u16>();
        // 2045 is a frequency and 2020 a channel: only a few channels have a 2xxx form.
        if let Ok(n @ (1..1100 | 2006 | 2019 | 2020 | 2024..=2028 | 2078 | 2079 | 2084..=2086)) = channel {
            return Ok(Self::Vhf(n));
        }
        if text.starts_with("ch")
            && let Ok(n @ 1100..2600) = channel
        {
            return Ok(Self::Vhf(n));
        }
        let n: f64 = text
            .trim_end_matches("khz")
            .trim_end_matches("mhz")
            .parse()
            .map_err(|_| BadText::Frequency)?;
        let khz = if text.ends_with("mhz") || (n < 30.0 && !text.ends_with("khz")) {
            n * 1000.0
        } else {
            n
        };
        if (100.0..30_000.0).contains(&khz) {
            Ok(Self::khz(khz))
        } else {
            Err(BadText::Frequency)
        }
    }
}

impl TryFrom<String> for Frequency {
    type Error = BadText;

    fn try_from(text: String) -> Result<Self, BadText> {
        text.parse()
    }
}

impl From<Frequency> for String {
    fn from(frequency: Frequency) -> Self {
        frequency.to_string()
    }
}

/// Where our own radio listens and talks. A VHF channel number stands for both of its halves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel {
    pub receive: Frequency,
    pub transmit: Frequency,
}

impl From<Frequency> for Channel {
    fn from(frequency: Frequency) -> Self {
        Self {
            receive: frequency,
            transmit: frequency,
        }
    }
}

/// One frequency, or `TRANSMIT/RECEIVE` for duplex.
impl FromStr for Channel {
    type Err = BadText;

    fn from_str(text: &str) -> Result<Self, BadText> {
        let (transmit, receive) = text.split_once('/').unwrap_or((text, text));
        Ok(Self {
            receive: receive.parse()?,
            transmit: transmit.parse()?,
        })
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.receive != self.transmit {
            write!(f, "{}/", self.transmit)?;
        }
        write!(f, "{}", self.receive)
    }
}

/// A band's three distress frequencies: one for the alert, and two for the traffic after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::EnumIter)]
pub enum DistressBand {
    Vhf,
    Mhz2,
    Mhz4,
    Mhz6,
    Mhz8,
    Mhz12,
    Mhz16,
}

impl DistressBand {
    fn frequencies(self) -> [Frequency; 3] {
        match self {
            Self::Vhf => return [70, 16, 16].map(Frequency::Vhf),
            Self::Mhz2 => [2187.5, 2182.0, 2174.5],
            Self::Mhz4 => [4207.5, 4125.0, 4177.5],
            Self::Mhz6 => [6312.0, 6215.0, 6268.0],
            Self::Mhz8 => [8414.5, 8291.0, 8376.5],
            Self::Mhz12 => [12577.0, 12290.0, 12520.0],
            Self::Mhz16 => [16804.5, 16420.0, 16695.0],
        }
        .map(Frequency::khz)
    }

    pub fn dsc(self) -> Frequency {
        self.frequencies()[0]
    }

    pub fn voice(self) -> Frequency {
        self.frequencies()[1]
    }

    pub fn telex(self) -> Frequency {
        self.frequencies()[2]
    }

    pub fn is_hf(self) -> bool {
        self > Self::Mhz2
    }

    /// The band whose DSC distress frequency this is.
    pub fn of(dsc: Frequency) -> Option<Self> {
        Self::iter().find(|band| band.dsc() == dsc)
    }

    pub fn nearest(frequency: Frequency) -> Self {
        let Frequency::Hz(hz) = frequency else { return Self::Vhf };
        let distance = |band: &Self| match band.dsc() {
            Frequency::Hz(dsc) => dsc.abs_diff(hz),
            _ => u32::MAX,
        };
        Self::iter().min_by_key(distance).unwrap_or(Self::Mhz8)
    }
}
