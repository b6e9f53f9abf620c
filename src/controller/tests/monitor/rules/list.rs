//! Rule 7: what is over leaves a full list first, and a call that alarms can be answered.

use super::{
    super::{
        message::{Role, Symbol, To, US},
        step::{Input, ShownAs, Step, View},
    },
    Broken,
};
use crate::controller::{Card, Cause, Choice, Id};

fn is_over_distress(view: &View, id: Id) -> bool {
    let on_card = || view.distresses.iter().filter(move |shown| shown.card == id);
    on_card().next().is_some() && on_card().all(|shown| shown.over && shown.kind != ShownAs::OwnAlert)
}

pub fn check(step: &Step, broken: &mut Broken) {
    let is_gone = |card: &&Card| step.after.card(card.procedure.id).is_none();
    let arrived = matches!(step.input, Input::Call(_)) || step.button_fired();
    let over_remains = step
        .after
        .snapshot
        .cards
        .iter()
        .any(|card| !card.active && is_over_distress(step.after, card.procedure.id));
    for card in step.before.snapshot.cards.iter().filter(is_gone).filter(|_| arrived) {
        let id = card.procedure.id;
        let own = step.before.own_alert().is_some_and(|own| own.card == id);
        broken.unless(
            !own || step.button_fired(),
            "7: our own distress was pushed out of the list",
        );
        let live = card.procedure.behaviour().acknowledged_at().is_none();
        let damaged = step
            .before
            .distresses
            .iter()
            .any(|shown| shown.card == id && !shown.is_identified());
        let evicted = step.before.is_full() && !damaged;
        broken.unless(
            !(evicted && live && over_remains),
            "7: something live left the list before something over",
        );
    }
    if let Input::Call(symbols) = step.input {
        check_answerable(symbols, step, broken);
    }
}

fn check_answerable(symbols: &[Symbol], step: &Step, broken: &mut Broken) {
    let asks_us = symbols.get(1..6) == Some(&US[..]) && symbols[0] == Some(120) && symbols.last() == Some(&Some(117));
    if !asks_us || symbols.contains(&None) {
        return;
    }
    let is_this_call = |cause: &Cause| matches!(cause, Cause::Call(call) if call.sequence().symbols == symbols);
    let was_raised = |cause: &Cause| step.before.snapshot.alarms.iter().any(|alarm| alarm.cause == *cause);
    let alarms = &step.after.snapshot.alarms;
    let Some(alarm) = alarms
        .iter()
        .find(|alarm| is_this_call(&alarm.cause) && !was_raised(&alarm.cause))
    else {
        return;
    };
    let Some(card) = alarm.procedure.and_then(|id| step.after.card(id)) else {
        // Only distresses whose own alarms wait for the operator come before it.
        let is_alarming = |card: &Card| {
            step.after
                .manual_alarms()
                .any(|other| other.procedure == Some(card.procedure.id) && other.sound > alarm.sound)
        };
        let is_own = |card: &Card| step.after.own_alert().is_some_and(|own| own.card == card.procedure.id);
        let no_room = step
            .after
            .snapshot
            .cards
            .iter()
            .all(|card| card.active || is_own(card) || is_alarming(card));
        return broken.unless(
            no_room && alarm.until_silenced,
            "7: a call alarmed and has no procedure to answer it",
        );
    };
    let relay = step
        .heard
        .filter(|message| message.is_certain() && message.role == Some(Role::Relay) && message.to == To::Station(US));
    let complete = step
        .after
        .distresses
        .iter()
        .all(|shown| shown.card != card.procedure.id || shown.is_identified());
    if relay.is_some() && complete && card.active && !card.sending {
        broken.unless(
            card.options.contains(&Choice::Acknowledge),
            "7: a relay to us cannot be acknowledged",
        );
    }
}
