//! One entry of the directory.

use serde::Deserialize;

use super::text;
use crate::dsc::Mmsi;

/// Bounds what an import can cost. A round number, with room for two national registers.
pub const MAX_CONTACTS: usize = 500_000;
/// In characters. A round number, five times the 20 of a ship's name in AIS.
pub const MAX_NAME_LENGTH: usize = 100;

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Contact {
    pub mmsi: Mmsi,
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadName {
    Blank,
    TooLong,
}

impl Contact {
    /// The name is kept to one line of plain text.
    pub fn new(mmsi: Mmsi, name: &str) -> Result<Self, BadName> {
        let name = text::one_line(name);
        match name.chars().count() {
            0 => Err(BadName::Blank),
            1..=MAX_NAME_LENGTH => Ok(Self { mmsi, name }),
            _ => Err(BadName::TooLong),
        }
    }
}
