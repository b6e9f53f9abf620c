//! Rule 2: a new emergency sounds and stands, and a damaged call claims no more than it shows.
//! Rule 9: a device that has called only us is relayed without a wait.
//!
//! Where a call might be a repeat, it is given the benefit of the doubt.

use std::time::Duration;

use super::{
    super::{
        message::{Message, Role, To, UNKNOWN, US, agree, is_device},
        step::{Input, Shown, ShownAs, Step, minute_of_day, minutes},
    },
    Broken,
};
use crate::controller::{Choice, Event, Sound, Warning};

/// Further apart than this, two positions are different places beyond argument.
const ELSEWHERE_MILES: f64 = 30.0;

/// What the monitor knows of a distress that is on show.
#[derive(Clone)]
struct Listed {
    shown: Shown,
    last_call: Duration,
    over_since: Option<Duration>,
}

#[derive(Clone, Default)]
pub struct Emergencies {
    listed: Vec<Listed>,
    /// Every different distress call, and when it last came.
    calls: Vec<(Message, Duration)>,
    last_device_alarm: Duration,
    /// When a call last came that the monitor cannot read, having lost its format.
    last_unreadable: Option<Duration>,
}

impl Listed {
    fn is_elsewhere(&self, message: &Message) -> bool {
        self.shown
            .position
            .zip(message.position())
            .is_some_and(|(a, b)| a.miles_to(b) > ELSEWHERE_MILES)
    }

    /// Whether the call could be no more than a repeat of this.
    fn explains(&self, message: &Message, now: Duration) -> bool {
        let named = !message.casualty.contains(&None) && message.casualty != UNKNOWN && self.shown.is_identified();
        let over_for = self.over_since.map_or(Duration::ZERO, |since| now - since);
        let by_casualty = message.from == message.casualty;
        let located_since = |over_for| {
            over_for >= minutes(2)
                && message.position().is_some()
                && message.minute_of_day() == Some(minute_of_day(now))
        };
        let undone = (by_casualty && self.shown.cancelled)
            || (by_casualty && is_device(&message.from) && over_for >= minutes(2))
            || ((self.shown.cancelled || is_device(&message.casualty)) && located_since(over_for))
            || over_for > minutes(30);
        message.could_be_about(&self.shown.casualty, self.shown.nature)
            && (named || !self.is_elsewhere(message))
            && now - self.last_call <= minutes(30)
            && !undone
    }
}

impl Emergencies {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        if let Some(message) = step.heard_for_us().filter(|_| !step.before.is_in_distress()) {
            if message.calls_for_help() && self.is_new(&message, step) {
                self.check_new(&message, step, broken);
            }
            if message.casualty.contains(&None) && !self.may_be_repaired(&message, step.now) {
                let unchanged = |shown: &Shown| step.after.line(shown).is_none_or(|after| after == shown);
                let mut known = step.before.distresses.iter().filter(|shown| shown.is_identified());
                broken.unless(known.all(unchanged), "2: a damaged identity changed a known distress");
            }
        }
        self.note(step);
        self.check_options(step, broken);
        self.check_own_crew(step, broken);
    }

    fn is_new(&self, message: &Message, step: &Step) -> bool {
        let same_time = |earlier: &Message| {
            agree(&earlier.time, &message.time)
                || (earlier.minute_of_day().is_none() && message.minute_of_day().is_none())
        };
        let is_copy = |(earlier, at): &(Message, Duration)| {
            message.could_be_about(&earlier.casualty, earlier.nature)
                && ((agree(&earlier.place, &message.place) && same_time(earlier))
                    || (earlier.position().is_none() && message.position().is_none()))
                && earlier.role != Some(Role::Alert)
                && (step.is_near(earlier) || !step.is_near(message))
                && step.now - *at <= minutes(60)
        };
        let to_many = message.role == Some(Role::Relay) && !matches!(message.to, To::Station(_));
        let duplicate = to_many && self.calls.iter().any(is_copy);
        let others_in_the_water = self
            .listed
            .iter()
            .any(|listed| listed.shown.kind == ShownAs::Device && !listed.shown.over && listed.shown.is_identified());
        let joins_search = is_device(&message.casualty)
            && others_in_the_water
            && !self
                .listed
                .iter()
                .any(|listed| message.could_be_about(&listed.shown.casualty, listed.shown.nature) && listed.shown.over)
            && step.now - self.last_device_alarm <= minutes(10);
        let explained = self.listed.iter().any(|listed| listed.explains(message, step.now));
        !duplicate && !joins_search && !explained && !agree(&message.casualty, &US)
    }

    fn check_new(&self, message: &Message, step: &Step, broken: &mut Broken) {
        let mut alarms = step.after.alarms_about(message.casualty, Sound::TwoTone);
        // Repair may show it to be far off.
        let distance_known = message.whole || !self.may_be_repaired(message, step.now);
        if message.is_certain() && step.is_near(message) && distance_known {
            let was_listed = step
                .before
                .distresses
                .iter()
                .any(|shown| shown.casualty == message.casualty);
            let rule = match (message.to, message.casualty) {
                (To::Area(_), _) => "8: a relay to an area that holds us did not alarm in full",
                (_, casualty) if is_device(&casualty) && was_listed => {
                    "2: a device that called again did not sound the two-tone"
                }
                (_, casualty) if is_device(&casualty) => "2: a new device did not sound the two-tone",
                (_, UNKNOWN) => "2: an unknown vessel's new emergency did not sound the two-tone",
                _ => "2: a new emergency did not sound the two-tone",
            };
            broken.unless(alarms.any(|alarm| alarm.until_silenced), rule);
            let stands = |shown: &Shown| !shown.over && message.could_be_about(&shown.casualty, shown.nature);
            broken.unless(
                step.after.distresses.iter().any(stands),
                "2: a new emergency does not stand in the list",
            );
        } else if matches!(message.nature, None | Some(100..=110)) && !step.before.is_full() {
            broken.unless(
                alarms.next().is_some(),
                "2: a far or damaged new emergency gave no brief two-tone",
            );
        }
    }

    /// Whether a damaged call like it came shortly before.
    fn may_be_repaired(&self, message: &Message, now: Duration) -> bool {
        if self.last_unreadable.is_some_and(|at| now - at <= minutes(10)) {
            return true;
        }
        self.calls.iter().any(|(earlier, at)| {
            !earlier.whole
                && now - *at <= minutes(10)
                && message.could_be_about(&earlier.casualty, earlier.nature)
                && agree(&earlier.place, &message.place)
        })
    }

    fn note(&mut self, step: &Step) {
        let mut listed = Vec::new();
        for shown in &step.after.distresses {
            let known = self.listed.iter().find(|listed| listed.shown.is_same_line(shown));
            let called = step
                .heard
                .is_some_and(|message| message.could_be_about(&shown.casualty, shown.nature));
            let relayed = step
                .finished()
                .any(|(message, _)| message.could_be_about(&shown.casualty, shown.nature));
            let last_call = known
                .filter(|_| !called && !relayed)
                .map_or(step.now, |known| known.last_call);
            let answered_anew = called
                && step.heard.is_some_and(|message| message.acknowledges())
                && step
                    .after
                    .alarms_about(shown.casualty, Sound::DistressAck)
                    .next()
                    .is_some();
            let same_ending = known.filter(|known| known.shown.cancelled == shown.cancelled && !answered_anew);
            let over_since = shown
                .over
                .then(|| same_ending.and_then(|known| known.over_since).unwrap_or(step.now));
            listed.push(Listed {
                shown: shown.clone(),
                last_call,
                over_since,
            });
        }
        self.listed = listed;
        if matches!(step.input, Input::Call(symbols) if symbols.first() == Some(&None)) {
            self.last_unreadable = Some(step.now);
        }
        let Some(message) = step.heard else { return };
        self.calls.retain(|(earlier, _)| *earlier != message);
        self.calls.push((message, step.now));
        if is_device(&message.casualty)
            && step
                .after
                .alarms_about(message.casualty, Sound::TwoTone)
                .next()
                .is_some()
        {
            self.last_device_alarm = step.now;
        }
    }

    /// An acknowledgement is offered only for a casualty that has itself been heard.
    fn check_options(&self, step: &Step, broken: &mut Broken) {
        let Some(card) = step.after.active() else { return };
        let on_card = |shown: &&Shown| shown.card == card.procedure.id && shown.kind == ShownAs::Broadcast;
        let Some(shown) = step.after.distresses.iter().find(on_card) else {
            return;
        };
        if card.options.contains(&Choice::Acknowledge) {
            let is_its_alert =
                |call: &&Message| call.role == Some(Role::Alert) && call.could_be_about(&shown.casualty, shown.nature);
            let alerts = || self.calls.iter().map(|(call, _)| call).filter(is_its_alert);
            let heard = (0..5).all(|index| alerts().any(|alert| alert.casualty[index].is_some()));
            broken.unless(
                heard,
                "2: a damaged alert unlocked the acknowledgement of another's distress",
            );
        }
    }

    fn check_own_crew(&self, step: &Step, broken: &mut Broken) {
        let warned =
            |event: &Event| matches!(event, Event::Warned(warnings) if warnings.contains(&Warning::EarlyRelay));
        let Some(card) = step.after.active().filter(|_| step.events.iter().any(warned)) else {
            return;
        };
        let is_own_crew = |shown: &Shown| {
            let mut calls = self
                .calls
                .iter()
                .map(|(call, _)| call)
                .filter(|call| agree(&call.casualty, &shown.casualty));
            shown.kind == ShownAs::Device
                && calls.all(|call| call.whole && call.to == To::Station(US) && call.from == shown.casualty)
        };
        let mut on_card = step
            .after
            .distresses
            .iter()
            .filter(|shown| shown.card == card.procedure.id);
        broken.unless(
            !on_card.all(is_own_crew),
            "9: we were told to wait before relaying for our own crew",
        );
    }
}
