//! Our own position: which source has the say, and its growing old (Table D.1; § 12.7).

use std::time::Duration;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::{Cause, Moment, Now, Refusal, Sound, alarm::Ends, desk::Desk};
use crate::dsc::{Position, TimeOfDay};

/// Time for a receiver to deliver its first fix before the operator is reminded.
const START_UP_GRACE: Duration = Duration::from_secs(60);
const LOST_AFTER: Duration = Duration::from_secs(10 * 60);
const OLD_AFTER: Duration = Duration::from_secs(4 * 3600);
const ERASED_AFTER: Duration = Duration::from_secs(23 * 3600 + 1800);
/// A fix's time is known to the minute, so that of a working receiver moves on well within this.
const WORKING_WITHIN: Duration = Duration::from_secs(2 * 60);
/// Two sentences about one fix differ by no more than their rounding.
const SAME_FIX_MILES: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Source {
    Automatic,
    Manual,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    pub position: Position,
    pub time: TimeOfDay,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum PositionFault {
    /// None was given at start-up.
    Missing,
    /// Automatic positions have stopped.
    Lost,
    Old,
    Erased,
}

/// The typed position that is in use, as it is kept through a restart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypedPosition {
    pub lat: f64,
    pub lon: f64,
    pub time: DateTime<Utc>,
    /// It was typed while a receiver was working, so it corrects that and does not give way to it.
    pub corrects: bool,
}

/// The newest fix from any receiver.
#[derive(Clone, Copy)]
struct Received {
    fix: Fix,
    /// When it first came with this time.
    arrived: Duration,
    /// When it held, by our clock.
    held: Moment,
    /// Its age on arrival. Zero once the receiver's time is seen to run, since our clock may be wrong.
    age: Duration,
}

#[derive(Clone)]
pub struct OwnPosition {
    /// Stays on the screen until there is a new position.
    pub fault: Option<PositionFault>,
    pub typed: Option<TypedPosition>,
    received: Option<Received>,
    /// The last time that was passed over for being older than the newest.
    behind: Option<TimeOfDay>,
    /// When a fix last came with a time of its own.
    last_timed: Option<Duration>,
    /// What will go wrong, and when, if no position comes.
    ahead: Vec<(Duration, PositionFault)>,
}

fn follows(time: TimeOfDay, earlier: TimeOfDay) -> bool {
    (1..=2).contains(&time.minutes_since(earlier))
}

/// By our clock. A time so far ahead that it would be erased at once is taken for a slip, and as now.
fn age(time: TimeOfDay, now: Now) -> Duration {
    let age = Duration::from_secs(u64::from(TimeOfDay::of(&now.utc).minutes_since(time)) * 60);
    if age < ERASED_AFTER { age } else { Duration::ZERO }
}

impl OwnPosition {
    pub fn from_start(now: Duration, expects_fixes: bool) -> Self {
        let mut ahead = vec![(now + START_UP_GRACE, PositionFault::Missing)];
        if expects_fixes {
            ahead.push((now + LOST_AFTER, PositionFault::Lost));
        }
        Self { fault: None, typed: None, received: None, behind: None, last_timed: None, ahead }
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.ahead.first().map(|(at, _)| *at)
    }

    pub fn is_corrected(&self) -> bool {
        self.typed.is_some_and(|typed| typed.corrects)
    }

    fn receiver_works(&self, now: Duration) -> bool {
        self.received.is_some_and(|received| now <= received.arrived + WORKING_WITHIN)
    }

    /// Notes a receiver's fix, and says whether its time is new. One that is frozen, or that lags
    /// behind another, renews nothing.
    fn note(&mut self, position: Position, time: Option<TimeOfDay>, now: Now) -> bool {
        let timed_lately = self.last_timed.is_some_and(|at| now.elapsed <= at + WORKING_WITHIN);
        if time.is_some() {
            self.last_timed = Some(now.elapsed);
        }
        let fix = Fix { position, time: time.unwrap_or(TimeOfDay::of(&now.utc)), source: Source::Automatic };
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
        self.received = Some(Received { fix, arrived: now.elapsed, held, age });
        true
    }
}

impl Desk {
    pub fn take_fix(&mut self, position: Position, time: Option<TimeOfDay>) {
        let is_new = self.position.note(position, time, self.now);
        if is_new && !self.position.is_corrected() {
            self.use_received();
        } else if let (Some(in_use), Some(received)) = (&mut self.ship.fix, self.position.received)
            && in_use.source == Source::Automatic
        {
            *in_use = received.fix;
        }
    }

    /// The operator takes a correction back.
    pub fn use_receiver(&mut self) -> Result<(), Refusal> {
        if !self.position.is_corrected() {
            return Err(Refusal::NotAvailable);
        }
        // The typed position serves until the receiver has one to give.
        if let Some(typed) = &mut self.position.typed {
            typed.corrects = false;
        }
        if self.position.receiver_works(self.now.elapsed) {
            self.use_received();
        }
        Ok(())
    }

    fn use_received(&mut self) {
        let Some(Received { fix, arrived, age, .. }) = self.position.received else { return };
        let after = |limit: Duration| arrived + limit.saturating_sub(age).max(LOST_AFTER);
        let ahead = vec![
            (arrived + LOST_AFTER, PositionFault::Lost),
            (after(OLD_AFTER), PositionFault::Old),
            (after(ERASED_AFTER), PositionFault::Erased),
        ];
        self.position.typed = None;
        self.adopt(fix, ahead);
    }

    pub fn enter_position(&mut self, position: Position, time: Option<TimeOfDay>) {
        let time = time.unwrap_or(TimeOfDay::of(&self.now.utc));
        let corrects = self.position.is_corrected() || self.position.receiver_works(self.now.elapsed);
        self.use_typed(position, time, age(time, self.now), corrects);
    }

    pub fn restore_position(&mut self, typed: &TypedPosition) {
        let age = self.now.moment().since(self.now.moment_of(typed.time));
        if let Some(position) = Position::new(typed.lat, typed.lon).filter(|_| age < ERASED_AFTER) {
            self.use_typed(position, TimeOfDay::of(&typed.time), age, typed.corrects);
        }
    }

    fn use_typed(&mut self, position: Position, time: TimeOfDay, age: Duration, corrects: bool) {
        let after = |limit: Duration| self.now.elapsed + limit.saturating_sub(age);
        let ahead = vec![(after(OLD_AFTER), PositionFault::Old), (after(ERASED_AFTER), PositionFault::Erased)];
        let dated = time.latest_before(self.now.utc + (Duration::from_secs(24 * 3600) - ERASED_AFTER));
        self.position.typed = Some(TypedPosition { lat: position.lat(), lon: position.lon(), time: dated, corrects });
        self.adopt(Fix { position, time, source: Source::Manual }, ahead);
    }

    fn adopt(&mut self, fix: Fix, ahead: Vec<(Duration, PositionFault)>) {
        self.ship.fix = Some(fix);
        self.position.fault = None;
        self.position.ahead = ahead;
        self.alarms.clear(|alarm| matches!(alarm.cause, Cause::Position(PositionFault::Missing | PositionFault::Lost)));
    }

    pub fn age_position(&mut self) {
        while self.position.deadline().is_some_and(|at| at <= self.now.elapsed) {
            let (_, fault) = self.position.ahead.remove(0);
            self.position.fault = Some(fault);
            if fault == PositionFault::Erased {
                self.ship.fix = None;
                self.position.typed = None;
            }
            // The last alarm is only for an operator who silenced the one before.
            if !self.alarms.any(|alarm| alarm.cause == Cause::Position(PositionFault::Old)) {
                let ends = if fault == PositionFault::Missing { Ends::ByItself } else { Ends::ByOperator };
                self.alarm(Sound::Warning, ends, Cause::Position(fault));
            }
        }
    }
}
