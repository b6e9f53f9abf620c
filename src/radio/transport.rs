//! The trait that the station drives a radio by.

use std::time::Duration;

use crate::controller::{Abilities, Now, RadioCommand, RadioReport};

/// A radio as the station sees it. No method may block: slow work belongs on the radio's own
/// thread, which wakes the station when it has something to report.
pub trait RadioTransport: Send {
    /// What it can do at the start. Changes come as [`RadioReport::Abilities`].
    fn abilities(&self) -> Abilities;

    fn command(&mut self, now: Now, command: RadioCommand);

    /// The station calls this until it gives `None`, after every input and at each deadline.
    fn poll(&mut self, now: Now) -> Option<RadioReport>;

    fn next_deadline(&self) -> Option<Duration>;
}
