//! Our own position, and its growing old (Table D.1; § 12.7).

use std::time::Duration;

use super::{Cause, Sound, desk::Desk};
use crate::dsc::{Position, TimeOfDay};

/// Time for a receiver to deliver its first fix before the operator is reminded.
const START_UP_GRACE: Duration = Duration::from_secs(60);
const LOST_AFTER: Duration = Duration::from_secs(10 * 60);
const OLD_AFTER: Duration = Duration::from_secs(4 * 3600);
const ERASED_AFTER: Duration = Duration::from_secs(23 * 3600 + 1800);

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

#[derive(Default)]
pub struct Ageing {
    /// Stays on the screen until there is a new position.
    pub fault: Option<PositionFault>,
    /// What will go wrong, and when, if no position comes.
    ahead: Vec<(Duration, PositionFault)>,
}

impl Ageing {
    pub fn from_start(now: Duration, expects_fixes: bool) -> Self {
        let lost = expects_fixes.then_some((now + LOST_AFTER, PositionFault::Lost));
        Self { fault: None, ahead: [(now + START_UP_GRACE, PositionFault::Missing)].into_iter().chain(lost).collect() }
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.ahead.first().map(|(at, _)| *at)
    }
}

impl Desk {
    pub fn take_fix(&mut self, position: Position, time: Option<TimeOfDay>, source: Source) {
        let clock = TimeOfDay::of(&self.now.utc);
        let time = time.unwrap_or(clock);
        // A typed position may be hours old already. A receiver's is fresh, whatever our clock
        // says; and a time a little ahead of that clock is not yesterday's.
        let minutes = if source == Source::Manual { clock.minutes_since(time) } else { 0 };
        let age =
            Some(Duration::from_secs(u64::from(minutes) * 60)).filter(|&age| age < ERASED_AFTER).unwrap_or_default();
        let stages =
            [(LOST_AFTER, PositionFault::Lost), (OLD_AFTER, PositionFault::Old), (ERASED_AFTER, PositionFault::Erased)];
        let ahead = stages
            .into_iter()
            .filter(|&(_, fault)| fault != PositionFault::Lost || source == Source::Automatic)
            .map(|(after, fault)| (self.now.elapsed + after.saturating_sub(age), fault));
        self.ageing = Ageing { fault: None, ahead: ahead.collect() };
        self.ship.fix = Some(Fix { position, time, source });
        self.alarms.clear(|alarm| matches!(alarm.cause, Cause::Position(PositionFault::Missing | PositionFault::Lost)));
    }

    pub fn age_position(&mut self) {
        while self.ageing.deadline().is_some_and(|at| at <= self.now.elapsed) {
            let (_, fault) = self.ageing.ahead.remove(0);
            self.ageing.fault = Some(fault);
            if fault == PositionFault::Erased {
                self.ship.fix = None;
            }
            // The last alarm is only for an operator who silenced the one before.
            if !self.alarms.any(|alarm| alarm.cause == Cause::Position(PositionFault::Old)) {
                self.alarm(Sound::Warning, fault != PositionFault::Missing, Cause::Position(fault));
            }
        }
    }
}
