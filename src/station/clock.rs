//! The time that a station runs on.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use chrono::{DateTime, Utc};

use crate::controller::Now;

#[derive(Clone, Debug)]
pub enum Clock {
    /// With the computer's uptime at the start.
    Real(Duration),
    /// For training only: it can be stopped and hurried.
    Paced(Arc<Mutex<Pace>>),
}

#[derive(Debug)]
pub struct Pace {
    start: DateTime<Utc>,
    /// What it read when the speed was last set, and when that was.
    reading: Duration,
    since: Instant,
    speed: u32,
}

impl Pace {
    fn elapsed(&self, at: Instant) -> Duration {
        self.reading + (at - self.since) * self.speed
    }
}

fn lock(pace: &Mutex<Pace>) -> MutexGuard<'_, Pace> {
    pace.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Clock {
    pub fn start() -> Self {
        Self::Real(uptime())
    }

    pub fn paced(start: DateTime<Utc>, speed: u32) -> Self {
        Self::Paced(Arc::new(Mutex::new(Pace {
            start,
            reading: Duration::ZERO,
            since: Instant::now(),
            speed,
        })))
    }

    pub fn is_paced(&self) -> bool {
        matches!(self, Self::Paced(_))
    }

    pub fn now(&self) -> Now {
        match self {
            Self::Real(started) => Now {
                elapsed: uptime().saturating_sub(*started),
                utc: Utc::now(),
            },
            Self::Paced(pace) => {
                let pace = lock(pace);
                let elapsed = pace.elapsed(Instant::now());
                Now {
                    elapsed,
                    utc: pace.start + elapsed,
                }
            }
        }
    }

    pub fn speed(&self) -> u32 {
        if let Self::Paced(pace) = self {
            lock(pace).speed
        } else {
            1
        }
    }

    /// 0 is paused. A real clock takes no notice. Wake the station afterwards.
    pub fn set_speed(&self, speed: u32) {
        if let Self::Paced(pace) = self {
            let (mut pace, since) = (lock(pace), Instant::now());
            *pace = Pace {
                start: pace.start,
                reading: pace.elapsed(since),
                since,
                speed,
            };
        }
    }

    /// The real time until it reads `moment`.
    pub fn wait_for(&self, moment: Duration) -> Duration {
        let left = moment.saturating_sub(self.now().elapsed);
        match self {
            Self::Real(_) => left,
            Self::Paced(pace) => left.checked_div(lock(pace).speed).unwrap_or(Duration::MAX),
        }
    }
}

/// Never steps, and runs on while the computer sleeps, so that a position ages through the night.
#[cfg(target_os = "linux")]
fn uptime() -> Duration {
    Duration::try_from(rustix::time::clock_gettime(rustix::time::ClockId::Boottime)).unwrap_or_default()
}

/// On macOS it is this clock that counts sleep, and not the one behind `Instant`.
#[cfg(target_os = "macos")]
fn uptime() -> Duration {
    Duration::try_from(rustix::time::clock_gettime(rustix::time::ClockId::Monotonic)).unwrap_or_default()
}

/// Never steps. On Windows it is the performance counter, which counts sleep.
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn uptime() -> Duration {
    static FIRST: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    FIRST.elapsed()
}
