//! Times in the past, which after a restart can lie before the program began.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Timelike, Utc};

use crate::dsc::TimeOfDay;

const MINUTES_A_DAY: i64 = 24 * 60;
/// How far another station's clock may be ahead of ours, in minutes. A time of day that is further
/// ahead is yesterday's.
const CLOCK_ERROR: i64 = 10;

/// The time of an input. Timers use `elapsed`, which never steps; `utc` is shown and logged, and
/// gives a time of day its date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Now {
    pub elapsed: Duration,
    pub utc: DateTime<Utc>,
}

/// A reading of [`Now::elapsed`] that may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(TimeDelta);

impl Moment {
    pub fn at(elapsed: Duration) -> Self {
        Self(TimeDelta::from_std(elapsed).unwrap_or_default())
    }

    pub fn less(self, time: Duration) -> Self {
        Self(self.0 - Self::at(time).0)
    }

    /// Zero if `earlier` is in fact later.
    pub fn since(self, earlier: Self) -> Duration {
        (self.0 - earlier.0).to_std().unwrap_or_default()
    }

    /// The latest time at which the clock read `time`, given that it read `utc` at this moment.
    pub fn latest_occurrence(self, utc: DateTime<Utc>, time: TimeOfDay) -> Self {
        let mut minutes = i64::from(TimeOfDay::of(&utc).minutes_since(time));
        if minutes >= MINUTES_A_DAY - CLOCK_ERROR {
            minutes -= MINUTES_A_DAY;
        }
        let into_minute = TimeDelta::seconds(utc.second().into()) + TimeDelta::nanoseconds(utc.nanosecond().into());
        Self(self.0 - into_minute - TimeDelta::minutes(minutes))
    }
}

impl Now {
    pub fn moment(self) -> Moment {
        Moment::at(self.elapsed)
    }

    /// A clock that has gone back, as after a flat battery, says nothing of age: the answer is then now.
    pub fn moment_of(self, utc: DateTime<Utc>) -> Moment {
        self.moment().less((self.utc - utc).to_std().unwrap_or_default())
    }
}
