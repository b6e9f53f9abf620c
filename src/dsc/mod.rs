//! The language of ITU-R M.493-16: what a call can say, and how it is spelt in symbols.
//!
//! A [`Sequence`] is the raw symbols, each good or damaged. [`Call::read`] gives their meaning,
//! leniently. A [`Sendable`] is the only kind of call that can be modulated, and making one is strict.
//! A bare § or table number in this module is from M.493-16 Annex 1.
//!
//! ```
//! use watchkeeper::dsc::{Call, Field, Kind, Nature};
//!
//! // An alert that lost one symbol of its position.
//! let call = Call::read(&"112 20 0 0 0 10 105 15 ? 0 4 10 11 58 100 127".parse()?)?;
//! assert_eq!(call.kind(), Kind::DistressAlert);
//! assert_eq!(call.from.good(), Some("200000001".parse()?));
//!
//! let distress = call.distress().ok_or("no distress information")?;
//! assert_eq!(distress.nature, Field::Good(Nature::Sinking));
//! assert!(matches!(distress.position, Field::Damaged(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod area;
mod bad_text;
mod call;
mod codes;
mod distress;
mod expansion;
mod field;
pub(crate) mod framing;
mod frequency;
mod message;
mod mmsi;
#[cfg(feature = "app")]
pub(crate) mod plan;
mod position;
mod reading;
mod sendable;
mod sequence;
pub(crate) mod symbols;
mod typed_position;

#[cfg(test)]
#[cfg(feature = "app")]
mod tests;

// Whatever is `pub` here is promised to other crates.
pub use area::Area;
pub use bad_text::BadText;
pub use call::{Address, Body, Call, General, Kind};
pub use codes::{Category, Detail, End, Nature, Purpose, Reason, Role};
pub use distress::Distress;
pub use field::Field;
pub use frequency::Frequency;
pub use message::Message;
pub use mmsi::Mmsi;
pub use position::{Position, TimeOfDay};
pub use reading::UnreadableCall;
pub use sendable::{Forbidden, Sendable};
pub use sequence::{Sequence, Symbol};

pub(crate) use expansion::Extra;
pub(crate) use field::Coded;
pub(crate) use frequency::{Band, Channel, DistressBand};
pub(crate) use mmsi::StationKind;
#[cfg(feature = "app")]
pub(crate) use plan::ChannelPlan;
