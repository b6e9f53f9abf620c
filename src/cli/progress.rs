//! How far `decode` has got.

use std::{
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

/// Chosen to be readable, and so that a short file shows no progress line.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(500);

/// A line on standard error that is written over, if that is a terminal and the wait is noticeable.
pub struct ProgressLine {
    /// `None` if there is no terminal.
    due: Option<Instant>,
    width: usize,
}

impl ProgressLine {
    pub fn new() -> Self {
        Self {
            due: io::stderr().is_terminal().then(|| Instant::now() + PROGRESS_INTERVAL),
            width: 0,
        }
    }

    pub fn show(&mut self, elapsed: Duration, share: Option<f64>) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let share = share.map_or(String::new(), |share| format!(" ({:.0} %)", 100.0 * share.min(1.0)));
            let line = format!(
                "{} min {:02} s decoded{share}",
                elapsed.as_secs() / 60,
                elapsed.as_secs() % 60
            );
            write!(io::stderr(), "\r{line}").ok();
            self.due = Some(Instant::now() + PROGRESS_INTERVAL);
            self.width = line.len();
        }
    }

    pub fn clear(&mut self) {
        if self.width > 0 {
            write!(io::stderr(), "\r{}\r", " ".repeat(std::mem::take(&mut self.width))).ok();
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.clear();
    }
}
