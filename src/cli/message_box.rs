//! Telling someone who started the program by a double click, on Windows, why it has ended.

use std::{
    fmt::Display,
    io,
    os::windows::io::{AsHandle, AsRawHandle},
    thread,
};

use rfd::{MessageDialog, MessageLevel};

/// Only if standard error leads nowhere, so that a script is never left waiting for a click.
pub fn show(message: &dyn Display) {
    let stderr = io::stderr();
    if stderr.as_raw_handle().is_null() || stderr.as_handle().try_clone_to_owned().is_err() {
        MessageDialog::new()
            .set_level(MessageLevel::Error)
            .set_title("Watchkeeper has stopped")
            .set_description(message.to_string())
            .show();
    }
}

/// A window that vanishes must not pass for one that is minimised.
pub struct ShowOnPanic;

impl Drop for ShowOnPanic {
    fn drop(&mut self) {
        if thread::panicking() {
            show(&"It met a fault of its own, and no watch is being kept. Start it again.");
        }
    }
}
