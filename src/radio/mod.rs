//! Radios: the trait that the station drives, and what implements it.

mod duplicates;
mod ideal;
mod nmea;
mod reports;
pub(crate) mod rig;
mod sdr;
mod sound_card;
mod transport;
mod wiring;

pub use duplicates::Duplicates;
pub use ideal::IdealRadio;
pub use nmea::NmeaRadio;
pub use sdr::{DirectSampling, Sdr};
pub use sound_card::{LinkTest, Meter, Notice, OtherPitch, SdrReading, SharedStatus, Signal, SoundCardRadio, Trace};
pub use transport::RadioTransport;
pub use wiring::{AudioIn, DataMode, KeyInput, Ptt, RigLink, Wiring};
