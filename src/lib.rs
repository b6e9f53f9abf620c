//! Digital Selective Calling (DSC) after ITU-R M.493-16, from Watchkeeper, a Class A controller for
//! ships. Not type-approved.
//!
//! [`dsc`] reads and builds calls, and [`modem`] turns them into audio and back. Neither touches a
//! clock, thread, file or device.
//!
//! ```
//! use watchkeeper::dsc::{Call, Frequency, Kind, Nature, Position, Sendable, TimeOfDay};
//! use watchkeeper::modem::{Modulator, Receiver, Signal};
//!
//! let own = "200000001".parse()?;
//! let (position, time) = (Position::new(50.25, -4.125), TimeOfDay::new(11, 58));
//! let alert = Sendable::distress_alert(own, Nature::Sinking, position, time, Frequency::CHANNEL_70)?;
//! let samples = Modulator::new(48_000)?.modulate(&alert);
//!
//! let mut receiver = Receiver::new(Signal::Vhf, 48_000)?;
//! let mut decoded = receiver.feed(&samples);
//! decoded.extend(receiver.finish());
//!
//! assert!(decoded[0].valid);
//! let call = Call::read(&decoded[0].sequence)?;
//! assert_eq!(call.kind(), Kind::DistressAlert);
//! assert_eq!(call.position(), position);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Those samples are a real distress alert to any radio that hears them. Keep them off the air.
//!
//! # Features
//!
//! The default feature, `app`, adds the whole program and its entry point, `run`. Set
//! `default-features = false` for the two modules alone, with no window, sound or serial port.

#![warn(missing_docs)]
// Part of `dsc` and `modem` serves only the program. The default build still finds what is unused.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

// Each module uses only those above it.

#[cfg(feature = "app")]
mod text_format;

#[cfg(feature = "app")]
mod worker;

#[cfg(feature = "app")]
mod diagnostics;

pub mod dsc;

pub mod modem;

#[cfg(feature = "app")]
mod controller;

#[cfg(feature = "app")]
mod instruments;

#[cfg(feature = "app")]
mod script;

#[cfg(feature = "app")]
mod links;

#[cfg(feature = "app")]
mod audio;

#[cfg(feature = "app")]
mod radio;

#[cfg(feature = "app")]
mod store;

#[cfg(feature = "app")]
mod station;

#[cfg(feature = "app")]
mod sim;

#[cfg(feature = "app")]
mod ui;

#[cfg(feature = "app")]
mod cli;

#[cfg(feature = "unstable-fuzzing")]
#[doc(hidden)]
pub mod fuzzing;

#[cfg(test)]
mod testing;

#[cfg(feature = "app")]
pub use cli::run;
#[cfg(feature = "app")]
use text_format::stored_as_text;
