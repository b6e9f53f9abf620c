//! Another ship: the trainee's own controller, worked by a scripted operator.

use crate::controller::SoundChange;
use std::{ops::Range, time::Duration};

use rand::{RngExt, seq::IndexedRandom};

use super::actor::{Actor, ActorContext, Emission, VOICE_REPLY_DELAY, spoken};
use crate::{
    controller::{
        Abilities, Action, AlertDraft, Answer, CallDraft, CallKind, Card, Choice, Command, Controller, Event, Output,
        RadioCommand, RadioReport, Recipient, Setup, Ship, Stage, procedures::ProcedureKind,
    },
    dsc::{Band, Call, Frequency, Nature},
    sim::{Phrase, ScriptAction},
};

/// The operator gives up on a call after this. An assumption: long enough for a trainee to answer.
const CALL_TIMEOUT: Duration = Duration::from_secs(300);

// These are assumptions about an attentive operator, and not measurements. Ranges are in seconds.
/// From an alarm to the operator's answer.
const REACTION: Range<f64> = 6.0..15.0;
/// The same in free practice, where nobody wants to wait.
const QUICK_REACTION: Range<f64> = 3.0..3.1;
/// How often the operator looks whether a call has been answered.
const RECHECK_INTERVAL: Duration = Duration::from_secs(10);
/// Spread over an hour, so that background traffic does not all start together.
const FIRST_ROUTINE_CALL: Range<f64> = 1.0..3600.0;
/// Enough for a few dozen ships to be heard every minute or so.
const ROUTINE_CALL_INTERVAL: Range<f64> = 1200.0..3600.0;
/// Of the background calls, so that both kinds are heard.
const TEST_CALL_SHARE: f64 = 0.3;

pub struct SimulatedShip {
    controller: Controller,
    /// When the operator will next look at the screen.
    next_look: Option<Duration>,
    next_routine_call: Option<Duration>,
    /// The last channel that a call led to. The operator listens there.
    working: Frequency,
    mayday_spoken: bool,
    reply: Option<(Duration, Emission)>,
}

impl SimulatedShip {
    pub fn new(band: Band, context: &mut ActorContext) -> Self {
        let ship = Ship {
            mmsi: Some(context.me.mmsi),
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
            controller: Controller::new(context.now, ship, context.rng.random(), 0),
            next_look: None,
            next_routine_call: context
                .me
                .makes_routine_calls
                .then(|| context.after(FIRST_ROUTINE_CALL)),
            working: band.home().voice(),
            mayday_spoken: false,
            reply: None,
        }
    }

    /// The position is given only when it may be needed, which spares a fleet millions of fixes.
    fn take_fix(&mut self, context: &mut ActorContext) {
        if let Some(position) = context.position() {
            self.controller.handle_fix(context.now, position, None);
        }
    }

    fn act(&mut self, action: Action, context: &mut ActorContext) {
        self.controller.handle_action(context.now, action);
        self.drain(context);
    }

    fn drain(&mut self, context: &mut ActorContext) {
        while let Some(output) = self.controller.poll_output() {
            match output {
                Output::Radio(RadioCommand::Tune(channel)) => {
                    if channel.receive != self.controller.ship().band.home().voice() {
                        self.working = channel.receive;
                    }
                    self.controller
                        .handle_radio(context.now, RadioReport::Tuned(Some(channel)));
                }
                Output::Radio(command) => context.emit(Emission::Radio(command)),
                Output::Event(Event::Warned(_)) => self.controller.handle_action(context.now, Action::Confirm),
                Output::Event(Event::SoundChanged(SoundChange::Starts { .. }) | Event::Transmitting(_)) => {
                    self.look_again(context)
                }
                _ => {}
            }
        }
    }

    fn look_again(&mut self, context: &mut ActorContext) {
        if self.next_look.is_none() {
            self.next_look = Some(context.after(if context.me.answers_quickly {
                QUICK_REACTION
            } else {
                REACTION
            }));
        }
    }

    /// Answers what is put to this ship and clears the rest. It never acknowledges an alert by DSC.
    fn look_at_screen(&mut self, context: &mut ActorContext) {
        self.take_fix(context);
        self.act(Action::Silence, context);
        let snapshot = self.controller.snapshot();
        let channel = snapshot.channel.map_or(self.working, |channel| channel.transmit);
        for card in &snapshot.cards {
            let id = Some(card.procedure.id);
            if snapshot.cards.iter().any(|card| card.sending) {
                return self.look_again(context);
            }
            if let ProcedureKind::SendingDistress(own) = &card.procedure.kind {
                self.speak_own_distress(card, own.draft.nature(), channel, context);
            } else if card.stage == Stage::WaitingToAck && self.answer(card, context) {
                return self.look_again(context);
            } else if card.stage == Stage::WaitingForAck
                && matches!(card.procedure.kind, ProcedureKind::SendingCall(_))
                && context.now.moment().since(card.procedure.started) < CALL_TIMEOUT
            {
                self.next_look.get_or_insert(context.now.elapsed + RECHECK_INTERVAL);
            } else {
                self.act(Action::On(id, Command::End), context);
            }
        }
    }

    fn answer(&mut self, card: &Card, context: &mut ActorContext) -> bool {
        let id = Some(card.procedure.id);
        self.act(Action::On(id, Command::Activate), context);
        let snapshot = self.controller.snapshot();
        let offers = |choice| {
            snapshot
                .cards
                .iter()
                .any(|card| card.active && card.options.contains(&choice))
        };
        let command = match card.procedure.kind {
            ProcedureKind::ReceivedDistress(_) if offers(Choice::Acknowledge) => {
                Command::Acknowledge(Answer::default())
            }
            ProcedureKind::ReceivedCall(_) if offers(Choice::Comply) => Command::Comply,
            ProcedureKind::ReceivedCall(_) if offers(Choice::Change) => Command::Change(None, None),
            _ => return false,
        };
        // An answer that this class of radio cannot send is not tried for ever.
        let in_time = context.now.moment().since(card.procedure.started) < CALL_TIMEOUT;
        if in_time {
            self.act(Action::On(id, command), context);
        }
        in_time
    }

    fn speak_own_distress(&mut self, card: &Card, nature: Nature, on: Frequency, context: &mut ActorContext) {
        let name = context.me.name.to_uppercase();
        let mmsi = context.me.mmsi;
        if card.options.contains(&Choice::VoiceDone) {
            let words = format!("ALL STATIONS, this is {name}, MMSI {mmsi}. Cancel my distress alert. Out.");
            context.emit(Emission::Voice(on, words));
            self.act(Action::On(None, Command::VoiceDone), context);
            self.look_again(context);
        } else if card.stage == Stage::Cancelled {
            self.act(Action::On(Some(card.procedure.id), Command::End), context);
        } else if !self.mayday_spoken {
            self.mayday_spoken = true;
            let position = context.position().map_or("unknown".to_owned(), spoken);
            let trouble = if nature == Nature::Undesignated {
                "in distress"
            } else {
                nature.into()
            }
            .replace('-', " ");
            let words = format!("MAYDAY, this is {name}, MMSI {mmsi}. Position {position}, {trouble}. Over.");
            context.emit(Emission::Voice(on, words));
        }
    }
}

impl Actor for SimulatedShip {
    fn perform(&mut self, script_action: &ScriptAction, context: &mut ActorContext) {
        self.take_fix(context);
        let script_action = match script_action {
            ScriptAction::Alert(draft) => {
                self.mayday_spoken = false;
                ScriptAction::Alert(AlertDraft {
                    nature: if context.me.class.names_nature() {
                        draft.nature
                    } else {
                        None
                    },
                    ..draft.clone()
                })
            }
            other => other.clone(),
        };
        for action in script_action.actions(&self.controller.snapshot()) {
            self.act(action, context);
        }
        self.look_again(context);
    }

    fn wake(&mut self, context: &mut ActorContext) {
        let now = context.now.elapsed;
        self.take_fix(context);
        self.controller.handle_timeout(context.now);
        self.drain(context);
        if self.next_look.take_if(|at| *at <= now).is_some() {
            self.look_at_screen(context);
        }
        if let Some((_, words)) = self.reply.take_if(|(at, _)| *at <= now) {
            context.emit(words);
        }
        if context.is_due(self.next_routine_call) {
            self.next_routine_call = Some(context.after(ROUTINE_CALL_INTERVAL));
            let to = context
                .routine_callers
                .choose(context.rng)
                .copied()
                .map(Recipient::Station);
            let kind = if context.rng.random_bool(TEST_CALL_SHARE) {
                CallKind::Test
            } else {
                CallKind::Voice
            };
            self.perform(
                &ScriptAction::Call(CallDraft {
                    to,
                    kind,
                    ..CallDraft::default()
                }),
                context,
            );
        }
    }

    fn deadline(&self) -> Option<Duration> {
        let reply = self.reply.as_ref().map(|(at, _)| *at);
        [
            self.controller.next_deadline(),
            self.next_look,
            self.next_routine_call,
            reply,
        ]
        .into_iter()
        .flatten()
        .min()
    }

    fn report(&mut self, report: RadioReport, context: &mut ActorContext) {
        if let RadioReport::Heard(heard) = &report {
            let vhf = self.controller.ship().is_vhf();
            let Ok(call) = Call::read(&heard.sequence) else { return };
            let ignored = !context.me.answers && call.to.is_individual();
            if ignored || !context.me.class.receives(&call, vhf, context.me.mmsi) {
                return;
            }
            if call.to.station().is_none_or(|to| to == context.me.mmsi) {
                self.take_fix(context);
            }
        }
        self.controller.handle_radio(context.now, report);
        self.drain(context);
    }

    fn listen(&mut self, name: &str, phrase: Phrase, on: Frequency, context: &mut ActorContext) {
        let calling = format!("{}, this is {}.", name.to_uppercase(), context.me.name.to_uppercase());
        let resting = on == self.controller.ship().band.home().voice();
        let words = match phrase {
            Phrase::Call if on == self.working && !resting => format!("{calling} Loud and clear, go ahead. Over."),
            Phrase::ReceivedMayday if self.mayday_spoken => format!("MAYDAY {calling} Understood. Please hurry."),
            _ => return,
        };
        self.reply = if context.me.answers {
            Some((context.after(VOICE_REPLY_DELAY), Emission::Voice(on, words)))
        } else {
            None
        };
    }
}
