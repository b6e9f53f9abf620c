//! How long a scanning receiver stays on each frequency.

use std::time::{Duration, Instant};

use crate::dsc::Frequency;

/// For the sound to come through the input, and the hint of tones to rise.
const MIN_LISTEN: Duration = Duration::from_millis(200);
/// After a signal, for its expansion, its repeat or an answer.
const HANG_TIME: Duration = Duration::from_millis(1500);
/// A hint is given time for the modem to find the phasing, in case the dots are over.
const HINT_TIME: Duration = Duration::from_millis(1700);
/// Where a hint came to nothing on the last round, it is given only the time to find dots.
const NOISY_HINT_TIME: Duration = Duration::from_millis(500);

pub struct Scan {
    dwell: Duration,
    arrived: Instant,
    dwell_ends: Instant,
    /// Where there was a hint of tones, and no call, as the receiver last left.
    noisy: Vec<Frequency>,
}

impl Scan {
    pub fn new(dwell: Duration) -> Self {
        Self {
            dwell,
            arrived: Instant::now(),
            dwell_ends: Instant::now(),
            noisy: Vec::new(),
        }
    }

    /// The time that the rig took to tune counts towards the dwell, so that a round is as short as it can be.
    pub fn arrive(&mut self, tuning_began: Instant) {
        self.arrived = Instant::now();
        self.dwell_ends = (tuning_began + self.dwell).max(self.arrived + MIN_LISTEN);
    }

    pub fn hang(&mut self) {
        self.dwell_ends = Instant::now() + HANG_TIME;
    }

    /// `hint` is since when there may have been tones.
    pub fn leaves_at(&self, on: Frequency, hint: Option<Instant>) -> Instant {
        let allowed = if self.noisy.contains(&on) {
            NOISY_HINT_TIME
        } else {
            HINT_TIME
        };
        hint.map_or(self.dwell_ends, |since| {
            self.dwell_ends.max(since.max(self.arrived) + allowed)
        })
    }

    pub fn leave(&mut self, on: Frequency, hinted: bool) {
        self.noisy.retain(|&noisy| noisy != on);
        if hinted {
            self.noisy.push(on);
        }
    }
}
