//! Rule 5: what the operator asked for goes promptly or is shown as not sent, and a question
//! lapses with its facts.

use std::time::Duration;

use super::{
    super::step::{ShownAs, Step, View, seconds},
    Broken,
};
use crate::controller::{Action, Card, Cause, Command, Event, Id, Stage};

/// A minute for the channel, after the longest ACS sweep of the searches.
const PROMPTLY: Duration = seconds(61 + 20);

#[derive(Clone, Default)]
pub struct Requests {
    /// The cards with a call that the operator asked for and that has not begun, and since when.
    waiting: Vec<(Id, Duration)>,
}

impl Requests {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        self.check_waiting(step, broken);
        let was_sending = |card: &Card| step.before.card(card.procedure.id).is_some_and(|before| before.sending);
        // Our alert and its cancel go on trying, and have rules of their own.
        let is_own_alert = |card: &Card| step.after.own_alert().is_some_and(|own| own.card == card.procedure.id);
        if let Some(card) = step.after.active().filter(|_| step.action().is_some())
            && card.stage == Stage::WaitingForChannel
            && !was_sending(card)
            && !is_own_alert(card)
        {
            self.waiting.push((card.procedure.id, step.now));
        }
        check_question(step, broken);
    }

    fn check_waiting(&mut self, step: &Step, broken: &mut Broken) {
        let began = step.events.iter().any(|event| matches!(event, Event::Transmitting(_)));
        self.waiting.retain(|&(id, since)| {
            let Some(card) = step.after.card(id) else {
                let ended = matches!(step.meant(), Some(Action::On(_, Command::End)));
                // During our own alert the alarm waits, out of sight.
                let told = not_sent_alarm(step) || step.after.is_in_distress();
                broken.unless(ended || told, "5: a call was dropped with its procedure, in silence");
                return false;
            };
            if card.sending && !(began && card.active) {
                broken.unless(card.active, "5: a call waits on hold, to go later by itself");
                broken.unless(
                    step.now <= since + PROMPTLY,
                    "5: a call has waited for minutes with no alarm",
                );
                return true;
            }
            let answered = card
                .procedure
                .history
                .last()
                .is_some_and(|last| !last.sent && last.call.general().is_some());
            let told = card.procedure.failure.is_some() && (not_sent_alarm(step) || step.after.is_in_distress());
            broken.unless(
                card.sending || told || answered,
                "5: a call was neither sent nor shown as not sent",
            );
            false
        });
    }
}

fn not_sent_alarm(step: &Step) -> bool {
    step.after.manual_alarms().any(|alarm| alarm.cause == Cause::NotSent)
}

fn check_question(step: &Step, broken: &mut Broken) {
    let (Some(before), Some(after)) = (&step.before.snapshot.question, &step.after.snapshot.question) else {
        return;
    };
    let Some(id) = before
        .procedure()
        .filter(|_| step.action().is_none() && before.action == after.action)
    else {
        return;
    };
    let facts = |view: &View| -> Vec<_> {
        let on_card = view.distresses.iter().filter(|shown| shown.card == id);
        on_card.map(|shown| (shown.kind, shown.over, shown.cancelled)).collect()
    };
    let (was, is) = (facts(step.before), facts(step.after));
    // With several devices, a question about one need not lapse for the others.
    let about_all = matches!(before.action, Action::On(_, Command::End));
    let several = is.len() > 1 && is[0].0 == ShownAs::Device;
    broken.unless(was == is || (several && !about_all), "5: a question outlived its facts");
}
