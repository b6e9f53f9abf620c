//! The language of ITU-R M.493-16: what a call can say, and how it is spelt in symbols.
//!
//! A [`Sequence`] is the raw symbols, each good or damaged. [`Call::read`] gives their meaning,
//! leniently. [`Sendable::new`] is the only way to a call that a radio will take, and is strict.
//! A bare § in this module is a clause of M.493-16 Annex 1.

mod area;
mod call;
mod codes;
mod distress;
mod expansion;
mod field;
pub mod framing;
mod frequency;
mod message;
mod mmsi;
pub mod plan;
mod position;
mod reading;
mod sendable;
mod sequence;
mod typed_position;

#[cfg(test)]
mod tests;

pub use area::Area;
pub use call::{Address, Body, Call, General, Kind};
pub use codes::{Category, Detail, End, Nature, Purpose, Reason, Role};
pub use distress::Distress;
pub use expansion::Extra;
pub use field::{Coded, Field};
pub use frequency::{Band, Channel, DistressBand, Frequency};
pub use message::Message;
pub use mmsi::{Mmsi, StationKind};
pub use position::{Position, TimeOfDay};
pub use sendable::{Forbidden, Sendable};
pub use sequence::{Sequence, Symbol};

/// Typed text that is not the value it should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum BadText {
    #[error("an MMSI has nine digits, not all of them zero")]
    Mmsi,
    #[error("a group's MMSI begins with one zero")]
    Group,
    #[error("a position is written like 50 15.2N 4 7.5W or 50.25,-4.125")]
    Position,
    #[error("a latitude is at most 90 degrees, a longitude at most 180, and minutes are under 60")]
    PositionRange,
    #[error("a time is written like 14:05")]
    Time,
    #[error("a channel is a VHF channel number, or a frequency in kHz or MHz")]
    Frequency,
    #[error("an area is 1 to 99 degrees high and wide, or has a radius above zero")]
    Area,
    #[error("a symbol is a number from 0 to 127, or ? if it is damaged")]
    Symbol,
}
