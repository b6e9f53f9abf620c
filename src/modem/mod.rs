//! Calls to audio and back.
//!
//! A [`Modulator`] makes the audio of a call. A [`Receiver`] takes audio in pieces of any size and
//! gives each call that it finds, valid or damaged. An [`IqReceiver`] does the same for a software
//! radio's I and Q.
//!
//! ```
//! use watchkeeper::dsc::{Call, Frequency, Sendable};
//! use watchkeeper::modem::{Modulator, Receiver, Signal};
//!
//! let from = "200000001".parse()?;
//! let to = "200000002".parse()?;
//! let sent = Sendable::routine_call(from, to, Frequency::Hz(2_045_000), Frequency::Hz(2_177_000))?;
//! let samples = Modulator::new(8000)?.modulate(&sent);
//!
//! let mut receiver = Receiver::new(Signal::Hf, 8000)?;
//! let mut decoded = Vec::new();
//! for block in samples.chunks(1024) {
//!     decoded.extend(receiver.feed(block));
//! }
//! decoded.extend(receiver.finish());
//!
//! assert!(decoded[0].valid);
//! assert_eq!(&Call::read(&decoded[0].sequence)?, sent.call());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// docs/modem.md takes the files in the order that a call passes through them, and says what
// "assumed" means beside a constant. A bare § is a clause of ITU-R M.493-16 Annex 1.

mod bank;
mod baseband;
mod blanker;
mod calibration;
mod call_decoder;
mod channel;
mod characters;
mod decision;
mod decoded;
mod demodulator;
mod estimator;
mod fft;
mod filter;
mod iq;
mod keyed;
mod layout;
mod lock;
mod misfit;
mod notch;
mod phasing;
mod pitch_search;
mod receiver;
mod repeats;
mod search;
mod selector;
mod signal;
mod spectrogram;
mod survey;
mod sync;
#[cfg(feature = "app")]
mod telex;
mod tracker;
mod transmit;
mod tuner;
mod vector;
mod waterfall;

#[cfg(test)]
mod tests;

// Whatever is `pub` here is promised to other crates.
pub use decoded::Decoded;
pub use iq::{BadSpan, IqReceiver};
pub use receiver::Receiver;
pub use signal::{BadSampleRate, Signal};
pub use transmit::Modulator;

pub(crate) use signal::Pitch;
pub(crate) use survey::{Finding, Survey};
#[cfg(feature = "app")]
pub(crate) use telex::Telex;
pub(crate) use transmit::{modulate, modulate_at};
pub(crate) use waterfall::{SpectrumAnalyser, Waterfall};
