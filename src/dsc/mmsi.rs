//! Maritime mobile service identities (§ 5.2; forms after ITU-R M.585).

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{
    BadText, Coded,
    sequence::{NO_INFORMATION, number, pairs},
};

/// A maritime mobile service identity: nine digits that name a station or a group. It parses from
/// those digits, and displays as them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Mmsi(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum StationKind {
    Ship,
    Group,
    Coast,
    Aircraft,
    Handheld,
    Tender,
    AidToNavigation,
    Sart,
    ManOverboard,
    Epirb,
    Other,
}

impl Mmsi {
    /// Keeps the last nine digits.
    pub(crate) const fn new(digits: u32) -> Self {
        Self(digits % 1_000_000_000)
    }

    pub(crate) fn kind(self) -> StationKind {
        match self.0 / 1_000_000 {
            0..=9 => StationKind::Coast,
            10..=99 => StationKind::Group,
            111 => StationKind::Aircraft,
            200..=799 => StationKind::Ship,
            800..=899 => StationKind::Handheld,
            970 => StationKind::Sart,
            972 => StationKind::ManOverboard,
            974 => StationKind::Epirb,
            980..=989 => StationKind::Tender,
            990..=999 => StationKind::AidToNavigation,
            _ => StationKind::Other,
        }
    }

    /// The maritime identification digits, which name the flag state. Beacons have none.
    pub(crate) fn country_digits(self) -> Option<u16> {
        let after = match self.kind() {
            StationKind::Ship => 6,
            StationKind::Group | StationKind::Handheld => 5,
            StationKind::Coast | StationKind::Tender | StationKind::AidToNavigation => 4,
            StationKind::Aircraft => 3,
            _ => return None,
        };
        Some((self.0 / 10u32.pow(after) % 1000) as u16)
    }

    pub(crate) fn is_coast(self) -> bool {
        self.kind() == StationKind::Coast
    }

    pub(crate) fn is_group(self) -> bool {
        self.kind() == StationKind::Group
    }

    pub(crate) fn is_man_overboard(self) -> bool {
        self.kind() == StationKind::ManOverboard
    }

    /// Whether a vessel's radio may have this as its own identity.
    pub(crate) fn suits_a_vessel(self) -> bool {
        matches!(
            self.kind(),
            StationKind::Ship | StationKind::Tender | StationKind::Handheld
        )
    }
}

/// A tenth digit follows on the air. It is 0 except between the sets of one station (M.1080).
impl Coded for Mmsi {
    fn encode(&self) -> Vec<u8> {
        pairs(u64::from(self.0) * 10, 5)
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        Some(Self::new(u32::try_from(number(symbols)? / 10).ok()?))
    }
}

/// A casualty, who may be unknown (§ 8.4).
impl Coded for Option<Mmsi> {
    fn encode(&self) -> Vec<u8> {
        self.map_or(vec![NO_INFORMATION; 5], |mmsi| mmsi.encode())
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        if symbols == [NO_INFORMATION; 5] {
            Some(None)
        } else {
            Mmsi::decode(symbols).map(Some)
        }
    }
}

impl FromStr for Mmsi {
    type Err = BadText;

    fn from_str(text: &str) -> Result<Self, BadText> {
        let digits: String = text.split_whitespace().collect();
        let nine_digits = digits.len() == 9 && digits.bytes().all(|b| b.is_ascii_digit());
        match digits.parse() {
            Ok(number) if nine_digits && number != 0 => Ok(Self(number)),
            _ => Err(BadText::Mmsi),
        }
    }
}

impl fmt::Display for Mmsi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:09}", self.0)
    }
}

impl TryFrom<String> for Mmsi {
    type Error = BadText;

    fn try_from(text: String) -> Result<Self, BadText> {
        text.parse()
    }
}

impl From<Mmsi> for String {
    fn from(mmsi: Mmsi) -> Self {
        mmsi.to_string()
    }
}
