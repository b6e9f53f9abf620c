//! What each kind of procedure has to do, and what it is given to do it with.

use super::Id;
use super::{
    Cause, Choice, Command, Moment, Setup, Ship, Sound, Warning,
    access::{Job, NotSent, SendProgress},
    alarm::{DistressAlarm, Ends},
    incoming_call::IncomingCall,
    refusal::NotDone,
    shared::Shared,
    tuning::{TunePolicy, Tuning},
};
use crate::{
    dsc::{Call, Category, Channel, Frequency, Sendable},
    modem::Telex,
};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Stage {
    WaitingForChannel,
    Transmitting,
    /// The radio failed to send the call that began the procedure.
    NotSent,
    WaitingForAck,
    WaitingToAck,
    Acknowledged,
    Cancelling,
    Cancelled,
    Talking,
}

/// The part of a procedure that differs with its kind.
pub trait Behaviour {
    /// The stage, apart from any transmission under way.
    fn stage(&self) -> Stage;
    fn priority(&self) -> Category;
    /// When the objective was met (Annex 4 2.1).
    fn acknowledged_at(&self) -> Option<Duration>;
    /// How long it may lie untouched (5.3.3).
    fn timeout(&self, setup: &Setup) -> Option<Duration>;
    /// What it offers while it is active. `sending` is true while a call of its own is under way.
    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice>;
    /// Carries out one of its options. It changes nothing that matters before [`Context::warn`].
    fn act(&mut self, command: &Command, context: &mut Context) -> Result<(), NotDone>;

    /// Whether the call is pertinent to it (Annex 4 2.23).
    fn is_pertinent(&self, _incoming: &IncomingCall, _ship: &Ship) -> bool {
        false
    }
    fn receive(&mut self, _incoming: &IncomingCall, _context: &mut Context) {}
    fn progress(&mut self, _progress: &SendProgress, _context: &mut Context) {}
    /// The operator backed out of a warning.
    fn go_back(&mut self, _context: &mut Context) {}
    fn silenced(&mut self, _context: &mut Context) {}
    fn deadline(&self) -> Option<Duration> {
        None
    }
    fn on_deadline(&mut self, _context: &mut Context) {}
    /// Where an acknowledgement is awaited that a watch receiver may not cover (5.4.2.2 b, 5.4.4.6).
    fn listens_on(&self) -> Vec<Frequency> {
        Vec::new()
    }
    /// It answers by itself and ends, without troubling the operator (5.4.5.5).
    fn is_automatic(&self) -> bool {
        false
    }
    fn is_finished(&self) -> bool {
        false
    }
}

/// What a procedure may see and change while it handles one input.
pub struct Context<'a> {
    pub shared: &'a mut Shared,
    pub id: Id,
    pub active: bool,
    /// The input is the operator's own action.
    pub by_operator: bool,
    /// The warnings about this action that the operator has confirmed.
    pub confirmed: Vec<Warning>,
    /// A relay that is to go in a procedure of its own.
    pub spawned: Option<Sendable>,
    /// Whether the list has room for one.
    pub has_room: bool,
    tuning: &'a mut Tuning,
    failure: &'a mut Option<NotSent>,
}

impl<'a> Context<'a> {
    pub fn new(
        shared: &'a mut Shared,
        id: Id,
        active: bool,
        tuning: &'a mut Tuning,
        failure: &'a mut Option<NotSent>,
    ) -> Self {
        Self {
            shared,
            id,
            active,
            by_operator: false,
            confirmed: Vec::new(),
            spawned: None,
            has_room: false,
            tuning,
            failure,
        }
    }

    pub fn now(&self) -> Duration {
        self.shared.now.elapsed
    }

    pub fn moment(&self) -> Moment {
        self.shared.now.moment()
    }

    pub fn ship(&self) -> &Ship {
        &self.shared.ship
    }

    pub fn is_confirmed(&self) -> bool {
        !self.confirmed.is_empty()
    }

    /// Stops the action, unless each warning that applies now has been confirmed.
    pub fn warn(&self, warnings: &[(bool, Warning)]) -> Result<(), NotDone> {
        let applying: Vec<Warning> = warnings
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, warning)| *warning)
            .collect();
        if applying.iter().all(|warning| self.confirmed.contains(warning)) {
            Ok(())
        } else {
            Err(NotDone::Ask(applying))
        }
    }

    pub fn send(&mut self, job: impl Into<Job>) {
        if self.by_operator {
            self.clear_failure();
        }
        self.shared
            .transmitter
            .submit(self.id, job.into(), self.shared.now.elapsed);
    }

    pub fn send_telex(&mut self, telex: Telex) {
        self.shared.transmitter.submit_telex(self.id, telex);
    }

    /// Drops a telex that waits, and cuts one that is on the air.
    pub fn stop_telex(&mut self) {
        self.shared.transmitter.forget_telex(self.id);
        if self.is_telex_on_air() {
            self.shared.command(super::RadioCommand::Abort);
        }
    }

    pub fn is_telex_on_air(&self) -> bool {
        self.is_on_air() && self.shared.transmitter.is_telex_on_air()
    }

    /// Shows a call as not sent. One that is tried again every few seconds gives one alarm, not one a try.
    pub fn fail(&mut self, why: NotSent) {
        if self.failure.replace(why).is_none() {
            self.shared.alarms.raise(
                self.shared.now.elapsed,
                Sound::Warning,
                Ends::ByOperator,
                Cause::NotSent,
                Some(self.id),
            );
        }
    }

    /// What failed has now gone, or the operator has asked for something else.
    pub fn clear_failure(&mut self) {
        *self.failure = None;
        self.shared
            .alarms
            .clear(|alarm| alarm.procedure == Some(self.id) && alarm.cause == Cause::NotSent);
    }

    /// Drops what is waiting, and lets only the call now on the air finish. A telex is too long to wait for.
    pub fn stop_sending(&mut self) {
        self.shared.transmitter.forget(self.id);
        if self.is_telex_on_air() {
            self.stop_telex();
        } else if self.is_on_air() {
            self.shared.command(super::RadioCommand::StopAfterCall);
        }
    }

    pub fn is_on_air(&self) -> bool {
        self.shared.transmitter.on_air() == Some(self.id)
    }

    pub fn alarm(&mut self, sound: Sound, ends: Ends, call: &Call) {
        let cause = Cause::Call(Box::new(call.clone()));
        self.shared
            .alarms
            .raise(self.shared.now.elapsed, sound, ends, cause, Some(self.id));
    }

    /// The brief sound for a call about something that the operator already knows of.
    pub fn remind(&mut self, incoming: &IncomingCall) {
        if !incoming.reception.expansion_update {
            self.alarm(Sound::SelfTerminating, Ends::ByItself, &incoming.call);
        }
    }

    pub fn raise_distress_alarm(&mut self, alarm: DistressAlarm, incoming: &IncomingCall) {
        let DistressAlarm::New(sound, ends) = alarm else {
            return self.remind(incoming);
        };
        if (sound, ends) == (Sound::TwoTone, Ends::ByOperator) {
            // The alarm for an earlier acknowledgement would now tell the operator something untrue.
            let event = |call: &Call| {
                call.distress()
                    .map(|distress| (distress.known_casualty(), distress.nature.good()))
            };
            self.shared.alarms.clear(|old| {
                let same_event = matches!(&old.cause, Cause::Call(call) if event(call) == event(&incoming.call));
                old.procedure == Some(self.id) && old.sound == Sound::DistressAck && same_event
            });
        }
        self.alarm(sound, ends, &incoming.call);
    }

    pub fn has_channel(&self) -> bool {
        self.tuning.channel.is_some()
    }

    pub fn tune_to(&mut self, channel: impl Into<Channel>, policy: TunePolicy) {
        let channel = self.ship().plan().local(channel.into());
        let policy = match policy {
            TunePolicy::Now => TunePolicy::Now,
            _ if self.active && self.shared.must_stay(self.id, channel) => TunePolicy::OnRequest,
            TunePolicy::Agreed => TunePolicy::Now,
            other => other,
        };
        self.tuning.propose(channel, policy, self.active, self.shared);
    }

    /// For traffic that the operator did not ask for, and may not be there to hear.
    pub fn follow_traffic(&mut self, channel: impl Into<Channel>, policy: TunePolicy) {
        let ends_watch = self.ship().radio.has_one_receiver() && !self.has_channel();
        self.tune_to(
            channel,
            if ends_watch && policy != TunePolicy::OnRequest {
                TunePolicy::WhenAttended
            } else {
                policy
            },
        );
    }

    /// The channel that the traffic is on, or is to be.
    pub fn traffic_channel(&self) -> Option<Channel> {
        self.tuning
            .channel
            .or(self.tuning.proposal.map(|proposal| proposal.channel))
    }

    /// Stays on DSC, with the channel one press away.
    pub fn offer_channel(&mut self, channel: Channel) {
        self.tuning.offer(channel);
    }
}
