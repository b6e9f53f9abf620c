//! Watchkeeper: a Class A Digital Selective Calling controller for ships. Not type-approved.
//!
//! The public interface is the command line, its JSON and its files. The modules are private so
//! that they can keep improving; `cargo doc --document-private-items --open` shows them. Each uses
//! only those above it here.

mod text_format;

mod worker;

mod diagnostics;

mod dsc;

mod modem;

mod controller;

mod instruments;

mod script;

mod links;

mod audio;

mod radio;

mod store;

mod station;

mod sim;

mod ui;

mod cli;

#[cfg(test)]
mod testing;

pub use cli::run;
use text_format::stored_as_text;
