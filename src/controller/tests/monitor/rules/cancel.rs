//! Rule 4: a cancel comes only from the cancel procedure, and reaches every band.

use std::time::Duration;

use super::{
    super::{
        message::{Role, Symbol, US},
        step::{Input, Step, seconds},
    },
    Broken,
};
use crate::{
    controller::{Choice, Stage},
    dsc::{Band, Frequency},
};

#[derive(Clone, Default)]
pub struct Cancel {
    /// Each alert that has begun on a frequency, and has not been cancelled there.
    owed: Vec<(Frequency, Symbol)>,
    /// The frequencies on which a cancel has begun.
    tried: Vec<Frequency>,
    busy: Vec<Option<Frequency>>,
    /// Since when a cancel could have gone.
    free_since: Option<Duration>,
}

impl Cancel {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        let card = step.after.own_alert().and_then(|own| step.after.card(own.card));
        let cancelling = card.filter(|card| card.stage == Stage::Cancelling);
        self.note(step);
        for (message, on) in step.started().filter(|(message, _)| message.casualty == US) {
            if message.role == Some(Role::Ack) {
                broken.unless(
                    cancelling.is_some(),
                    "4: a self-cancel went outside the cancel procedure",
                );
                self.tried.push(on);
            }
        }
        if step.after.own_alert().is_some_and(|own| own.cancelled) {
            broken.unless(
                self.owed.is_empty(),
                "4: \"cancelled\" was shown before the DSC cancel had gone",
            );
        }
        let Some(card) = cancelling else {
            self.tried.clear();
            self.free_since = None;
            return;
        };
        let stuck = self.free_since.is_some_and(|since| step.now > since + seconds(1));
        broken.unless(!stuck, "4: the cancel waits although one of its bands is free");
        let is_free = |on: &Frequency| !self.busy.contains(&None) && !self.busy.contains(&Some(*on));
        let could_go = !step.on_air && self.owed.iter().any(|(on, _)| is_free(on) && !self.tried.contains(on));
        self.free_since = could_go.then(|| self.free_since.unwrap_or(step.now));
        if !card.sending {
            let several = self.tried.iter().any(|on| *on != self.tried[0]);
            let may_choose = !several || step.band() != Band::MfHf || card.options.contains(&Choice::Tune);
            broken.unless(
                card.options.contains(&Choice::Resend) && may_choose,
                "4: the cancel cannot be repeated on any band",
            );
        }
    }

    fn note(&mut self, step: &Step) {
        if let Input::Busy(on, busy) = *step.input {
            self.busy.retain(|other| *other != on);
            if busy {
                self.busy.push(on);
            }
        }
        if step.before.own_alert().map(|own| own.card) != step.after.own_alert().map(|own| own.card) {
            self.owed.clear();
        }
        for (message, on) in step.finished().filter(|(message, _)| message.casualty == US) {
            if message.role == Some(Role::Ack) {
                self.owed.retain(|alert| *alert != (on, message.nature));
            }
        }
        for (message, on) in step.started().filter(|(message, _)| message.role == Some(Role::Alert)) {
            if !self.owed.contains(&(on, message.nature)) {
                self.owed.push((on, message.nature));
            }
        }
    }
}
