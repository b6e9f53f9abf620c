//! Keeping the computer awake, since no watch is kept while it sleeps.
//!
//! The screen is kept lit too: some desktops, and Windows' modern standby, sleep once it goes dark.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod system;

#[cfg(target_os = "linux")]
use linux::Inhibitor;
#[cfg(not(target_os = "linux"))]
use system::Inhibitor;

use std::{io, time::Duration};

use crate::worker::{self, Worker};

/// The system shows these in its list of what keeps it awake.
const WHO: &str = "Watchkeeper";
const WHY: &str = "Keeping a watch for distress calls";
/// The system may not be ready when a service starts. Less than the shortest idle time that desktops offer, a minute.
const RETRY_SECONDS: u32 = 30;
const SECOND: Duration = Duration::from_secs(1);

/// What the system said when it was asked not to sleep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sleep {
    Inhibited,
    /// With the cause. It is no fault of the station's, and many computers never sleep anyway.
    Possible(String),
}

/// Until the worker is dropped. It has a thread of its own, because the system may be slow to
/// answer and Windows keeps the request only for as long as the thread that made it.
pub fn spawn(tell: impl Fn(Sleep) + Send + 'static) -> io::Result<Worker> {
    Worker::spawn("keep-awake", move |stop| {
        let mut inhibitor = Inhibitor::default();
        let mut told = None;
        while let Err(cause) = inhibitor.take(WHO, WHY) {
            if told.as_ref() != Some(&cause) {
                let message = format!("cannot keep the computer awake, so see that its sleep is turned off: {cause}");
                tracing::warn!("{message}");
                tell(Sleep::Possible(cause.clone()));
                worker::warn(&message);
                told = Some(cause);
            }
            if (0..RETRY_SECONDS).any(|_| stop.wait(SECOND)) {
                return;
            }
        }
        tracing::info!("the computer is kept awake");
        tell(Sleep::Inhibited);
        while !stop.wait(SECOND) {}
    })
}
