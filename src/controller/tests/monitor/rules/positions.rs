//! Rule 6: the newest position wins, a casualty's and our own.

use std::time::Duration;

use super::{
    super::{
        message::{Identity, Message, Place, Role, Symbol, UNKNOWN, US},
        step::{FIRST_MINUTE, Input, Shown, ShownAs, Step, minutes},
    },
    Broken,
};
use crate::controller::{Action, Choice, PositionFault};

const DAY: i64 = 24 * 60;

/// The minute of the run at which a time of day last was. `None` if it is so little ahead that it
/// might be either today's or yesterday's.
fn latest_occurrence(minute_of_day: i64, now: Duration) -> Option<i64> {
    let minute = now.as_secs() as i64 / 60;
    match (FIRST_MINUTE + minute - minute_of_day).rem_euclid(DAY) {
        age if age >= DAY - 3 => Some(minute + DAY - age),
        age if age >= DAY - 30 => None,
        age => Some(minute - age),
    }
}

fn same(a: Option<Place>, b: Option<Place>) -> bool {
    a.zip(b)
        .map_or(a.is_none() && b.is_none(), |(a, b)| a.miles_to(b) < 1.5)
}

#[derive(Clone, Default)]
pub struct CasualtyPositions {
    /// For each call that might have given a position: its event, and the latest minute that it could mean.
    heard: Vec<(Identity, Symbol, i64)>,
    /// For each distress on show whose position is known to come from a call, that call's minute.
    shown: Vec<(Shown, i64)>,
}

impl CasualtyPositions {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        // Our own alert's procedure keeps the calls about it to itself.
        let is_ours = |message: &Message| message.casualty == US && step.before.own_alert().is_some();
        let certain = step
            .heard_for_us()
            .filter(|message| message.whole && message.is_certain() && !is_ours(message));
        if let Some(message) = certain.filter(|_| !step.before.is_in_distress()) {
            self.check_call(&message, step, broken);
        } else if step.heard.is_some() {
            self.shown.clear();
        }
        if let Some(message) = step.heard {
            let minute = message
                .minute_of_day()
                .and_then(|time| latest_occurrence(time, step.now));
            let minute = minute.unwrap_or(step.now.as_secs() as i64 / 60 + 30);
            let same_event = |(casualty, nature, _): &&mut (Identity, Symbol, i64)| {
                (*casualty, *nature) == (message.casualty, message.nature)
            };
            match self.heard.iter_mut().find(same_event) {
                Some((.., newest)) => *newest = minute.max(*newest),
                None => self.heard.push((message.casualty, message.nature, minute)),
            }
        }
    }

    fn check_call(&mut self, message: &Message, step: &Step, broken: &mut Broken) {
        let is_about = |shown: &&Shown| {
            (shown.casualty, shown.nature) == (message.casualty, message.nature) && shown.kind != ShownAs::OwnAlert
        };
        let lines: Vec<&Shown> = step.after.distresses.iter().filter(is_about).collect();
        let is_new = |shown: &Shown| step.before.card(shown.card).is_none();
        for shown in lines.iter().filter(|shown| is_new(shown)) {
            let invented = message.is_all_zeros() && same(shown.position, Some(Place { lat: 0.0, lon: 0.0 }));
            broken.unless(!invented, "6: all zeros were taken for a position");
            let barred = step
                .after
                .card(shown.card)
                .is_some_and(|card| card.active && !card.options.contains(&Choice::Relay));
            broken.unless(!barred, "6: an undamaged distress cannot be relayed");
        }
        let minute = message
            .minute_of_day()
            .and_then(|time| latest_occurrence(time, step.now));
        let known = std::mem::take(&mut self.shown);
        self.shown = known.iter().filter(|(shown, _)| !is_about(&shown)).cloned().collect();
        let Some(minute) = minute.filter(|_| message.position().is_some() && message.casualty != UNKNOWN) else {
            return;
        };
        let mut earlier = self
            .heard
            .iter()
            .filter(|(casualty, nature, _)| message.could_be_about(casualty, *nature));
        let is_newest = earlier.all(|(.., other)| *other < minute);
        for shown in lines
            .into_iter()
            .filter(|shown| !shown.over && shown.kind != ShownAs::OwnRelay)
        {
            let before = step.before.line(shown).filter(|before| !before.over);
            let held = known
                .iter()
                .find(|(other, _)| before == Some(other))
                .map(|(_, held)| *held);
            let age = step.now.as_secs() as i64 / 60 - held.unwrap_or(0);
            if is_newest {
                broken.unless(
                    same(shown.position, message.position()),
                    "6: the newest position did not win",
                );
                self.shown.push((shown.clone(), minute));
            } else if let Some(held) = held.filter(|held| *held > minute && age < 23 * 60) {
                let kept = same(shown.position, before.and_then(|before| before.position));
                broken.unless(kept, "6: an older position replaced a newer");
                self.shown.push((shown.clone(), held));
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct OwnPosition {
    /// The receiver's last time of day, and when it first gave it.
    receiver: Option<(Option<i64>, Duration)>,
    /// The same, counting a time that is not the present one too.
    last_change: Option<(Option<i64>, Duration)>,
    /// When a receiver whose clock is ahead of ours last gave a fix.
    last_ahead: Option<Duration>,
    /// The times that have come when they were past. A day later, one may still be a frozen receiver's.
    stale_times: Vec<Option<i64>>,
    /// A position typed while the receiver was working, and when.
    correction: Option<(Place, Duration)>,
    /// When one was typed at any other time.
    typed: Option<Duration>,
}

impl OwnPosition {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        let shown = step.after.snapshot.ship.fix.map(|fix| Place::from(fix.position));
        let silent_for = self.receiver.map_or(Duration::MAX, |(_, since)| step.now - since);
        let previous_time = self.last_change.and_then(|(time, _)| time);
        if let Input::Fix(_, time) = *step.input
            && (time.is_none() || self.last_change.is_none_or(|(last, _)| last != time))
        {
            self.last_change = Some((time, step.now));
        }
        match *step.input {
            Input::Fix(place, time) if time.is_none() || self.receiver.is_none_or(|(last, _)| last != time) => {
                let is_current =
                    time.is_none_or(|time| latest_occurrence(time, step.now) == Some(step.now.as_secs() as i64 / 60));
                // It may come just after another receiver's, whose clock is a little ahead.
                let ahead =
                    |last: i64| latest_occurrence(last, step.now).is_none_or(|at| at > step.now.as_secs() as i64 / 60);
                if time.is_some_and(ahead) {
                    self.last_ahead = Some(step.now);
                }
                let other_works = self.last_ahead.is_some_and(|at| step.now - at <= minutes(2));
                if !is_current {
                    self.stale_times.push(time);
                }
                if !self.stale_times.contains(&time)
                    && !other_works
                    && !previous_time.is_some_and(|last| ahead(last) || Some(last) == time)
                {
                    let may_be_correction = self.correction.is_some() || self.typed.is_some();
                    broken.unless(
                        may_be_correction || same(shown, Some(place)),
                        "6: the receiver's position was not taken",
                    );
                }
                if is_current || self.receiver.is_none() {
                    self.receiver = Some((time, step.now));
                }
            }
            Input::Operator(Action::EnterPosition(position, _)) => {
                let running = self.last_change.is_some_and(|(_, at)| step.now - at <= minutes(1));
                let corrects = self.correction.is_some() || (running && silent_for <= minutes(1));
                self.correction = corrects.then_some((position.into(), step.now));
                let changed_lately = self.last_change.is_some_and(|(_, at)| step.now - at <= minutes(10));
                self.typed = (changed_lately || self.typed.is_some()).then_some(step.now);
            }
            Input::Operator(Action::UseReceiver) => self.correction = None,
            _ => {}
        }
        self.correction.take_if(|(_, at)| step.now >= *at + minutes(23 * 60));
        if let Some((typed, _)) = self.correction {
            broken.unless(same(shown, Some(typed)), "6: a typed correction was overwritten");
        }
        for (alert, _) in step.started().filter(|(message, _)| message.role == Some(Role::Alert)) {
            let just_composed = step.button_fired();
            broken.unless(
                !just_composed || same(alert.position(), shown),
                "6: our alert does not carry our position",
            );
        }
        let automatic = step
            .after
            .snapshot
            .ship
            .fix
            .is_some_and(|fix| <&str>::from(fix.source) == "automatic");
        if automatic
            && self
                .last_change
                .is_some_and(|(_, since)| step.now > since + minutes(4 * 60))
        {
            let aged = step.after.snapshot.position_fault == Some(PositionFault::Old);
            broken.unless(aged, "6: a frozen fix did not age");
        }
    }
}
