//! Our own position: which fix is the newest, and which source has the say.

use super::{Fix, PositionFault, TypedPosition, fix::PositionSource};
use std::time::Duration;

use super::{Moment, Now};
use crate::dsc::{Position, TimeOfDay};

/// Time for a receiver to deliver its first fix before the operator is reminded.
const START_UP_GRACE: Duration = Duration::from_secs(60);
/// Table D.1.
pub const LOST_AFTER: Duration = Duration::from_secs(10 * 60);
/// Table D.1: before its time of day could pass for today's.
pub const ERASED_AFTER: Duration = Duration::from_secs(23 * 3600 + 1800);
/// A fix's time is known to the minute, so that of a working receiver moves on well within this.
const WORKING_WITHIN: Duration = Duration::from_secs(2 * 60);
/// Two sentences about one fix differ by no more than their rounding.
const SAME_FIX_MILES: f64 = 0.02;

/// The newest fix from any receiver.
#[derive(Clone, Copy)]
pub struct Received {
    pub fix: Fix,
    /// When it first came with this time.
    pub arrived: Duration,
    /// When it held, by our clock.
    held: Moment,
    /// Its age on arrival. Zero once the receiver's time is seen to run, since our clock may be wrong.
    pub age: Duration,
}

#[derive(Clone)]
pub struct OwnPosition {
    /// Stays on the screen until there is a new position.
    pub fault: Option<PositionFault>,
    pub typed: Option<TypedPosition>,
    pub received: Option<Received>,
    /// The last time that was passed over for being older than the newest.
    behind: Option<TimeOfDay>,
    /// When a fix last came with a time of its own.
    last_timed: Option<Duration>,
    /// What will go wrong, and when, if no position comes.
    pub ahead: Vec<(Duration, PositionFault)>,
}

fn follows(time: TimeOfDay, earlier: TimeOfDay) -> bool {
    (1..=2).contains(&time.minutes_since(earlier))
}

/// By our clock. A time so far ahead that it would be erased at once is taken for a slip, and as now.
pub fn age(time: TimeOfDay, now: Now) -> Duration {
    let age = Duration::from_secs(u64::from(TimeOfDay::of(&now.utc).minutes_since(time)) * 60);
    if age < ERASED_AFTER { age } else { Duration::ZERO }
}

impl OwnPosition {
    pub fn from_start(now: Duration, expects_fixes: bool) -> Self {
        let mut ahead = vec![(now + START_UP_GRACE, PositionFault::Missing)];
        if expects_fixes {
            ahead.push((now + LOST_AFTER, PositionFault::Lost));
        }
        Self {
            fault: None,
            typed: None,
            received: None,
            behind: None,
            last_timed: None,
            ahead,
        }
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.ahead.first().map(|(at, _)| *at)
    }

    pub fn is_corrected(&self) -> bool {
        self.typed.is_some_and(|typed| typed.corrects)
    }

    pub fn receiver_works(&self, now: Duration) -> bool {
        self.received
            .is_some_and(|received| now <= received.arrived + WORKING_WITHIN)
    }

    /// Notes a receiver's fix, and says whether its time is new. One that is frozen, or that lags
    /// behind another, renews nothing.
    pub fn note(&mut self, position: Position, time: Option<TimeOfDay>, now: Now) -> bool {
        let timed_lately = self.last_timed.is_some_and(|at| now.elapsed <= at + WORKING_WITHIN);
        if time.is_some() {
            self.last_timed = Some(now.elapsed);
        }
        let fix = Fix {
            position,
            time: time.unwrap_or(TimeOfDay::of(&now.utc)),
            source: PositionSource::Automatic,
        };
        let held = now.moment().latest_occurrence(now.utc, fix.time);
        let works = self.receiver_works(now.elapsed);
        let mut runs = false;
        if let Some(newest) = &mut self.received {
            let repeats = match time {
                Some(time) => time == newest.fix.time,
                None => timed_lately && position.range_and_bearing(newest.fix.position).0 < SAME_FIX_MILES,
            };
            if repeats {
                newest.fix.position = position;
                return false;
            }
            runs = follows(fix.time, newest.fix.time);
            if time.is_some() && !runs && (held < newest.held || self.behind == time) {
                runs = self.behind.is_some_and(|behind| follows(fix.time, behind));
                self.behind = time;
                if works || !runs {
                    return false;
                }
            }
        }
        let age = if runs { Duration::ZERO } else { age(fix.time, now) };
        self.received = Some(Received {
            fix,
            arrived: now.elapsed,
            held,
            age,
        });
        true
    }
}
