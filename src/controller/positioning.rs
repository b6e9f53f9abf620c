//! Putting a position into use, and warning as it grows old (Table D.1; § 12.7).

use super::{Cause, Refusal, Sound, alarm::Ends, shared::Shared};
use super::{
    Fix, PositionFault, TypedPosition,
    fix::PositionSource,
    own_position::{ERASED_AFTER, LOST_AFTER, Received, age},
};
use crate::dsc::{Position, TimeOfDay};
use std::time::Duration;

/// Table D.1.
const OLD_AFTER: Duration = Duration::from_secs(4 * 3600);
impl Shared {
    pub fn take_fix(&mut self, position: Position, time: Option<TimeOfDay>) {
        let is_new = self.position.note(position, time, self.now);
        if is_new && !self.position.is_corrected() {
            self.use_received();
        } else if let (Some(in_use), Some(received)) = (&mut self.ship.fix, self.position.received)
            && in_use.source == PositionSource::Automatic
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
        let Some(Received { fix, arrived, age, .. }) = self.position.received else {
            return;
        };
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
        if age < ERASED_AFTER
            && let Some(position) = Position::new(typed.lat, typed.lon)
        {
            self.use_typed(position, TimeOfDay::of(&typed.time), age, typed.corrects);
        }
    }

    fn use_typed(&mut self, position: Position, time: TimeOfDay, age: Duration, corrects: bool) {
        let after = |limit: Duration| self.now.elapsed + limit.saturating_sub(age);
        let ahead = vec![
            (after(OLD_AFTER), PositionFault::Old),
            (after(ERASED_AFTER), PositionFault::Erased),
        ];
        let dated = time.latest_before(self.now.utc + (Duration::from_secs(24 * 3600) - ERASED_AFTER));
        self.position.typed = Some(TypedPosition {
            lat: position.lat(),
            lon: position.lon(),
            time: dated,
            corrects,
        });
        self.adopt(
            Fix {
                position,
                time,
                source: PositionSource::Manual,
            },
            ahead,
        );
    }

    fn adopt(&mut self, fix: Fix, ahead: Vec<(Duration, PositionFault)>) {
        self.ship.fix = Some(fix);
        self.position.fault = None;
        self.position.ahead = ahead;
        self.alarms.clear(|alarm| {
            matches!(
                alarm.cause,
                Cause::Position(PositionFault::Missing | PositionFault::Lost)
            )
        });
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
            if !self
                .alarms
                .any(|alarm| alarm.cause == Cause::Position(PositionFault::Old))
            {
                let ends = if fault == PositionFault::Missing {
                    Ends::ByItself
                } else {
                    Ends::ByOperator
                };
                self.alarm(Sound::Warning, ends, Cause::Position(fault));
            }
        }
    }
}
