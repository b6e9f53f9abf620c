//! The one language of actions, for `replay`, the headless terminal and exercises.
//!
//! It turns text into typed values, and has no clock, thread, file or port.
//! `docs/command-line.md` describes the language.

mod action;
mod keys;
mod line;
mod names;
mod parser;
mod setting;
pub mod values;
mod vocabulary;
mod voice;
mod words;

#[cfg(test)]
mod tests;

pub use action::{Phrase, ScriptAction, SimulatedFault, card_of};
pub use line::{MAX_LINE_LENGTH, ScriptLine, parse_line};
pub use names::Names;
pub use parser::parse_action;
pub use values::Parsed;
pub use vocabulary::Place;
pub use voice::VoiceAction;
pub use words::{LineWords, split_first_word};
