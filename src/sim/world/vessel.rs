//! Another ship: the trainee's own controller, worked by a scripted operator.

use std::time::Duration;

use rand::{RngExt, seq::IndexedRandom};

use super::actor::{Actor, Emission, Turn, spoken};
use crate::{
    controller::{
        Abilities, Action, AlertDraft, Answer, CallDraft, CallKind, Card, Choice, Command, Controller, Event, Output,
        RadioCommand, RadioReport, Recipient, Setup, Ship, Stage, procedures::Kind,
    },
    dsc::{Band, Call, Frequency, Nature},
    sim::{Phrase, ScriptAction},
};

/// It gives up on a call of its own after this.
const TIMEOUT: Duration = Duration::from_secs(300);

pub struct Vessel {
    controller: Controller,
    /// When the operator will next look at the screen.
    attends: Option<Duration>,
    small_talk: Option<Duration>,
    /// The last channel that a call led to. The operator keeps an ear on it.
    working: Frequency,
    mayday_spoken: bool,
    reply: Option<(Duration, Emission)>,
}

impl Vessel {
    pub fn new(band: Band, turn: &mut Turn) -> Self {
        let ship = Ship {
            mmsi: Some(turn.me.mmsi),
            band,
            setup: Setup {
                medical_calls: true,
                neutral_calls: true,
                ..Setup::default()
            },
            radio: Abilities {
                transmits: true,
                tunes: true,
                ..Abilities::default()
            },
            ..Ship::default()
        };
        Self {
            controller: Controller::new(turn.now, ship, turn.rng.random(), 0),
            attends: None,
            small_talk: turn.me.chatty.then(|| turn.after(1.0..3600.0)),
            working: band.home().voice(),
            mayday_spoken: false,
            reply: None,
        }
    }

    /// The position is given only when it may be needed, which spares a fleet millions of fixes.
    fn take_fix(&mut self, turn: &mut Turn) {
        if let Some(position) = turn.position() {
            self.controller.handle_fix(turn.now, position, None);
        }
    }

    fn act(&mut self, action: Action, turn: &mut Turn) {
        self.controller.handle_action(turn.now, action);
        self.drain(turn);
    }

    fn drain(&mut self, turn: &mut Turn) {
        while let Some(output) = self.controller.poll_output() {
            match output {
                Output::Radio(RadioCommand::Tune(channel)) => {
                    if channel.receive != self.controller.ship().band.home().voice() {
                        self.working = channel.receive;
                    }
                    self.controller
                        .handle_radio(turn.now, RadioReport::Tuned(Some(channel)));
                }
                Output::Radio(command) => turn.emit(Emission::Radio(command)),
                Output::Event(Event::Warned(_)) => self.controller.handle_action(turn.now, Action::Confirm),
                Output::Event(Event::Alarm(Some(_)) | Event::Transmitting(_)) => self.look_again(turn),
                _ => {}
            }
        }
    }

    fn look_again(&mut self, turn: &mut Turn) {
        if self.attends.is_none() {
            self.attends = Some(turn.after(if turn.me.brisk { 3.0..3.1 } else { 6.0..15.0 }));
        }
    }

    /// Answers what is put to this ship and clears the rest. It never acknowledges an alert by DSC.
    fn attend(&mut self, turn: &mut Turn) {
        self.take_fix(turn);
        self.act(Action::Silence, turn);
        let snapshot = self.controller.snapshot();
        let channel = snapshot.channel.map_or(self.working, |channel| channel.transmit);
        for card in &snapshot.cards {
            let id = Some(card.procedure.id);
            if snapshot.cards.iter().any(|card| card.sending) {
                return self.look_again(turn);
            }
            if let Kind::SendingDistress(own) = &card.procedure.kind {
                self.speak_of_own(card, own.draft.nature(), channel, turn);
            } else if card.stage == Stage::WaitingToAck && self.answer(card, turn) {
                return self.look_again(turn);
            } else if card.stage == Stage::WaitingForAck
                && matches!(card.procedure.kind, Kind::SendingCall(_))
                && turn.now.moment().since(card.procedure.started) < TIMEOUT
            {
                self.attends.get_or_insert(turn.now.elapsed + Duration::from_secs(10));
            } else {
                self.act(Action::On(id, Command::End), turn);
            }
        }
    }

    fn answer(&mut self, card: &Card, turn: &mut Turn) -> bool {
        let id = Some(card.procedure.id);
        self.act(Action::On(id, Command::Activate), turn);
        let snapshot = self.controller.snapshot();
        let offers = |choice| {
            snapshot
                .cards
                .iter()
                .any(|card| card.active && card.options.contains(&choice))
        };
        let command = match card.procedure.kind {
            Kind::ReceivedDistress(_) if offers(Choice::Acknowledge) => Command::Acknowledge(Answer::default()),
            Kind::ReceivedCall(_) if offers(Choice::Comply) => Command::Comply,
            Kind::ReceivedCall(_) if offers(Choice::Change) => Command::Change(None, None),
            _ => return false,
        };
        // An answer that this class of radio cannot send is not tried for ever.
        let in_time = turn.now.moment().since(card.procedure.started) < TIMEOUT;
        if in_time {
            self.act(Action::On(id, command), turn);
        }
        in_time
    }

    fn speak_of_own(&mut self, card: &Card, nature: Nature, on: Frequency, turn: &mut Turn) {
        let (name, mmsi) = (turn.me.name.to_uppercase(), turn.me.mmsi);
        if card.options.contains(&Choice::VoiceDone) {
            let words = format!("ALL STATIONS, this is {name}, MMSI {mmsi}. Cancel my distress alert. Out.");
            turn.emit(Emission::Voice(on, words));
            self.act(Action::On(None, Command::VoiceDone), turn);
            self.look_again(turn);
        } else if card.stage == Stage::Cancelled {
            self.act(Action::On(Some(card.procedure.id), Command::End), turn);
        } else if !std::mem::replace(&mut self.mayday_spoken, true) {
            let position = turn.position().map_or("unknown".to_owned(), spoken);
            let trouble = if nature == Nature::Undesignated {
                "in distress"
            } else {
                nature.into()
            }
            .replace('-', " ");
            let words = format!("MAYDAY, this is {name}, MMSI {mmsi}. Position {position}, {trouble}. Over.");
            turn.emit(Emission::Voice(on, words));
        }
    }
}

impl Actor for Vessel {
    fn order(&mut self, deed: &ScriptAction, turn: &mut Turn) {
        self.take_fix(turn);
        let deed = match deed {
            ScriptAction::Alert(draft) => {
                self.mayday_spoken = false;
                ScriptAction::Alert(AlertDraft {
                    nature: draft.nature.filter(|_| turn.me.class.names_nature()),
                    ..draft.clone()
                })
            }
            other => other.clone(),
        };
        for action in deed.actions(&self.controller.snapshot()) {
            self.act(action, turn);
        }
        self.look_again(turn);
    }

    fn wake(&mut self, turn: &mut Turn) {
        let now = turn.now.elapsed;
        self.take_fix(turn);
        self.controller.handle_timeout(turn.now);
        self.drain(turn);
        if self.attends.take_if(|at| *at <= now).is_some() {
            self.attend(turn);
        }
        turn.emissions
            .extend(self.reply.take_if(|(at, _)| *at <= now).map(|(_, words)| words));
        if turn.is_due(self.small_talk) {
            self.small_talk = Some(turn.after(1200.0..3600.0));
            let to = turn.company.choose(turn.rng).copied().map(Recipient::Station);
            let kind = if turn.rng.random_bool(0.3) {
                CallKind::Test
            } else {
                CallKind::Voice
            };
            self.order(
                &ScriptAction::Call(CallDraft {
                    to,
                    kind,
                    ..CallDraft::default()
                }),
                turn,
            );
        }
    }

    fn deadline(&self) -> Option<Duration> {
        let reply = self.reply.as_ref().map(|(at, _)| *at);
        [self.controller.next_deadline(), self.attends, self.small_talk, reply]
            .into_iter()
            .flatten()
            .min()
    }

    fn report(&mut self, report: RadioReport, turn: &mut Turn) {
        if let RadioReport::Heard(heard) = &report {
            let vhf = self.controller.ship().is_vhf();
            let Ok(call) = Call::read(&heard.sequence) else { return };
            let ignored = !turn.me.answers && call.to.is_individual();
            if ignored || !turn.me.class.receives(&call, vhf, turn.me.mmsi) {
                return;
            }
            if call.to.station().is_none_or(|to| to == turn.me.mmsi) {
                self.take_fix(turn);
            }
        }
        self.controller.handle_radio(turn.now, report);
        self.drain(turn);
    }

    fn listen(&mut self, name: &str, phrase: Phrase, on: Frequency, turn: &mut Turn) {
        let calling = format!("{}, this is {}.", name.to_uppercase(), turn.me.name.to_uppercase());
        let resting = on == self.controller.ship().band.home().voice();
        let words = match phrase {
            Phrase::Call if on == self.working && !resting => format!("{calling} Loud and clear, go ahead. Over."),
            Phrase::ReceivedMayday if self.mayday_spoken => format!("MAYDAY {calling} Understood. Please hurry."),
            _ => return,
        };
        self.reply = turn
            .me
            .answers
            .then(|| (turn.after(2.0..4.0), Emission::Voice(on, words)));
    }
}
