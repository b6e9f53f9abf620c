//! What holds of every procedure: who has the radio, and what may go on the air.

use std::time::Duration;

use super::{
    super::{
        step::{Step, View, seconds},
        tables::is_legal,
    },
    Broken,
};
use crate::{
    controller::{Action, RadioCommand, procedures::AlertState},
    dsc::{Band, Channel},
};

/// The monitor's own account of the distress button.
#[derive(Clone, Default)]
pub struct Basics {
    /// Until when.
    cover_open: Option<Duration>,
    pressed: Option<Duration>,
    alert_allowed: bool,
}

fn active_wants(view: &View, channel: Channel) -> bool {
    let tuning = view.active().map(|card| &card.procedure.tuning);
    tuning.is_some_and(|tuning| [tuning.channel, tuning.former].contains(&Some(channel)))
}

/// The answer to a test, a poll or a position request.
pub fn is_automatic(symbols: &[u8]) -> bool {
    symbols[0] == 120 && matches!(symbols[12], 103 | 118 | 121) && symbols.last() == Some(&122)
}

impl Basics {
    pub fn check(&mut self, step: &Step, broken: &mut Broken) {
        self.follow_button(step);
        let cards = &step.after.snapshot.cards;
        broken.unless(
            cards.iter().filter(|card| card.active).count() <= 1,
            "two procedures are active",
        );
        broken.unless(
            cards.len() <= step.after.snapshot.ship.setup.max_procedures,
            "the list is over its limit",
        );
        for command in step.commands {
            self.check_command(command, step, broken);
        }
        if let Some(own) = step.before.own_alert().filter(|own| !own.over) {
            broken.unless(
                step.after.card(own.card).is_some_and(|card| card.active),
                "our alert was dropped",
            );
        }
        let Some(card) = step.after.snapshot.open_alert() else {
            self.alert_allowed = false;
            return;
        };
        let under_way = card
            .procedure
            .kind
            .open_alert()
            .is_some_and(|own| matches!(own.state, AlertState::Sending(_)));
        broken.unless(
            !under_way || card.sending || step.after.snapshot.question.is_some(),
            "our alert has stalled",
        );
    }

    fn follow_button(&mut self, step: &Step) {
        if self.pressed.take_if(|at| *at + seconds(3) <= step.now).is_some() {
            self.alert_allowed = true;
            self.cover_open = None;
        }
        match step.action() {
            Some(Action::OpenCover) => self.cover_open = Some(step.now + seconds(30)),
            Some(Action::CloseCover) => {
                self.cover_open = None;
                self.pressed = None;
            }
            Some(Action::PressDistress)
                if self.cover_open.is_some_and(|until| step.now < until) && self.pressed.is_none() =>
            {
                self.pressed = Some(step.now)
            }
            Some(Action::ReleaseDistress) if self.pressed.is_some() => {
                self.pressed = None;
                self.cover_open = Some(step.now + seconds(30));
            }
            _ => {}
        }
    }

    fn check_command(&self, command: &RadioCommand, step: &Step, broken: &mut Broken) {
        match command {
            RadioCommand::Tune(channel) => {
                let back_to_standby = step.after.snapshot.cards.is_empty();
                let wanted = active_wants(step.before, *channel) || active_wants(step.after, *channel);
                broken.unless(back_to_standby || wanted, "a procedure on hold tuned the radio");
            }
            RadioCommand::Transmit(burst) => {
                broken.unless(step.action() != Some(&Action::Silence), "Silence transmitted");
                for call in burst.calls() {
                    let symbols: Vec<u8> = call.sequence().symbols.iter().map(|symbol| symbol.unwrap()).collect();
                    let entitled = step.after.active().map_or(is_automatic(&symbols), |card| card.sending);
                    broken.unless(entitled, "a procedure on hold transmitted");
                    broken.unless(
                        symbols[0] != 112 || self.alert_allowed,
                        "an alert went without the button",
                    );
                    broken.unless(
                        is_legal(&symbols, step.band() == Band::Vhf),
                        "a call outside the tables went",
                    );
                }
            }
            _ => {}
        }
    }
}
