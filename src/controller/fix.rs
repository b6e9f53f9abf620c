//! Our own position, where it came from, and what can be wrong with it.

use crate::dsc::{Position, TimeOfDay};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum PositionSource {
    Automatic,
    Manual,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    pub position: Position,
    pub time: TimeOfDay,
    pub source: PositionSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum PositionFault {
    /// None was given at start-up.
    Missing,
    /// Automatic positions have stopped.
    Lost,
    Old,
    Erased,
}

/// The typed position that is in use, as it is kept through a restart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypedPosition {
    pub lat: f64,
    pub lon: f64,
    pub time: DateTime<Utc>,
    /// It was typed while a receiver was working, so it corrects that and does not give way to it.
    pub corrects: bool,
}
