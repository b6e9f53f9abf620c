//! Radios: the trait that the station drives, and what implements it.

mod ideal;
mod nmea;
pub(crate) mod rig;
mod sound_card;
mod transport;
mod wiring;

pub use ideal::IdealRadio;
pub use nmea::NmeaRadio;
pub use sound_card::{LinkTest, Meter, Notice, SharedStatus, SoundCardRadio};
pub use transport::RadioTransport;
pub use wiring::{AudioIn, DataMode, KeyInput, Ptt, RigLink, Wiring};
