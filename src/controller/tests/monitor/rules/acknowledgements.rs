//! Rule 3: a first acknowledgement sounds, and settles only what it names and what was sent.

use super::{
    super::{
        message::{Identity, Message, Place, Role, Symbol, To, UNKNOWN, US, agree},
        step::{Input, Shown, ShownAs, Step},
    },
    Broken,
};
use crate::controller::{Event, Id, Sound};

#[derive(Clone, Default)]
pub struct Acknowledgements {
    /// The events that may have had an acknowledgement since they last stood unanswered.
    heard: Vec<(Identity, Symbol)>,
    /// Where each casualty was in a distress that has since given way to a new one.
    previous: Vec<(Identity, Option<Place>)>,
    /// The natures with which our alert has been on the air.
    own_natures: Vec<Symbol>,
    /// Those of which an alert has left the aerial whole.
    whole_natures: Vec<Symbol>,
    /// The cards that have transmitted.
    senders: Vec<Id>,
}

impl Acknowledgements {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        self.note_own_calls(step);
        if let Some(message) = step.heard_for_us().filter(|message| self.must_sound(message, step)) {
            let sounds = step
                .after
                .alarms_about(message.casualty, Sound::DistressAck)
                .any(|alarm| alarm.until_silenced);
            if message.casualty == US {
                broken.unless(sounds, "3: the first acknowledgement of our alert did not sound");
            } else {
                broken.unless(
                    sounds,
                    "3: the first acknowledgement of another's distress did not sound",
                );
            }
        }
        for shown in &step.after.distresses {
            let before = step.before.line(shown);
            if shown.over && before.is_some_and(|before| !before.over) {
                self.check_settled(shown, step, broken);
            }
            if !shown.over
                && let Some(before) = before.filter(|before| before.over)
            {
                self.previous.push((shown.casualty, before.position));
                self.heard.retain(|event| *event != (shown.casualty, shown.nature));
            }
        }
        if let Some(message) = step.heard.filter(|message| !message.calls_for_help())
            && !self.heard.contains(&(message.casualty, message.nature))
        {
            self.heard.push((message.casualty, message.nature));
        }
    }

    fn note_own_calls(&mut self, step: &Step) {
        if step.before.own_alert().map(|own| own.card) != step.after.own_alert().map(|own| own.card) {
            self.own_natures.clear();
            self.whole_natures.clear();
        }
        for (alert, _) in step.finished().filter(|(message, _)| message.role == Some(Role::Alert)) {
            if !self.whole_natures.contains(&alert.nature) {
                self.whole_natures.push(alert.nature);
            }
        }
        for (alert, _) in step.started().filter(|(message, _)| message.role == Some(Role::Alert)) {
            if !self.own_natures.contains(&alert.nature) {
                self.own_natures.push(alert.nature);
                self.heard.retain(|event| *event != (US, alert.nature));
            }
        }
        if step.events.iter().any(|event| matches!(event, Event::Transmitting(_))) {
            self.senders.extend(step.after.active().map(|card| card.procedure.id));
            self.senders.dedup();
        }
    }

    fn must_sound(&self, message: &Message, step: &Step) -> bool {
        let first = !self
            .heard
            .iter()
            .any(|(casualty, nature)| message.could_be_about(casualty, *nature));
        let owed = if message.casualty == US {
            // On HF, an acknowledgement for data is about another event than our alert for voice.
            let for_voice = message.mode != Some(106);
            message.role == Some(Role::Ack) && self.own_natures.contains(&message.nature) && for_voice
        } else {
            let far_on_show = |shown: &Shown| agree(&shown.casualty, &message.casualty) && message.position().is_none();
            !step.before.is_in_distress() && step.is_near(message) && !step.before.distresses.iter().any(far_on_show)
        };
        let is_late = |(casualty, place): &(Identity, Option<Place>)| {
            *casualty == message.casualty && place.zip(message.position()).is_some_and(|(a, b)| a.miles_to(b) < 1.5)
        };
        let first = first && !self.previous.iter().any(is_late);
        message.whole && message.is_certain() && message.acknowledges() && message.to == To::All && first && owed
    }

    fn check_settled(&self, shown: &Shown, step: &Step, broken: &mut Broken) {
        if shown.kind == ShownAs::OwnAlert && shown.cancelled {
            return;
        }
        let place = step.before.line(shown).and_then(|before| before.position);
        let names_it = |message: Message| {
            let elsewhere = place.zip(message.position()).is_some_and(|(a, b)| a.miles_to(b) > 30.0);
            !message.calls_for_help()
                && message.could_be_about(&shown.casualty, shown.nature)
                && !(shown.casualty == UNKNOWN && elsewhere)
        };
        let named = step.heard.is_some_and(names_it) || step.finished().any(|(message, _)| names_it(message));
        // A call that has lost its format can be read only once it is repaired.
        let unreadable = matches!(step.input, Input::Call(_)) && step.heard.is_none();
        broken.unless(
            named || unreadable,
            "3: an acknowledgement settled an event that it does not name",
        );
        let sent = match shown.kind {
            ShownAs::OwnAlert => self.whole_natures.contains(&shown.nature),
            ShownAs::OwnRelay => self.senders.contains(&shown.card),
            _ => true,
        };
        broken.unless(sent, "3: a call that never went out was shown as acknowledged");
    }
}
