//! A received call without distress information, and our answer to it (5.4.5).

use std::time::Duration;

use super::{
    offered,
    reply::{self, Reply},
};
use crate::{
    controller::{
        Choice, Command, Refusal, Setup, Ship, Sound, Stage, Warning,
        access::{Job, SendProgress, Wait},
        alarm::Ends,
        behaviour::{Behaviour, Context},
        copies::is_copy,
        incoming_call::IncomingCall,
        refusal::NotDone,
        setup::seconds,
        tuning::TunePolicy,
    },
    dsc::{
        Call, Category, Channel, Detail, End, Frequency, General, Kind, Message, Purpose, Reason, Sendable, Sequence,
    },
};

/// A busy channel must not keep a call from the operator.
const MAX_DEFERRAL: Duration = Duration::from_secs(15);

#[derive(Clone, Debug)]
pub struct ReceivedCall {
    pub call: Call,
    pub on: Frequency,
    /// Our answer, once it has gone.
    pub answer: Option<Sendable>,
    /// A symbol that we need is damaged.
    pub damaged: bool,
    sequence: Sequence,
    quality: Option<f32>,
    /// When the caller's ACS sweep will be over, and it will be listening.
    sweep_ends: Duration,
    acknowledged: Option<Duration>,
    alarm: AlarmStage,
    automatic: bool,
    finished: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum AlarmStage {
    NotYet,
    /// The brief form, for a call with critical errors (D.2).
    Brief,
    /// It waits until our automatic refusal has gone (5.4.5.5).
    Deferred {
        at_latest: Duration,
    },
    Given,
}

impl ReceivedCall {
    pub fn new(incoming: &IncomingCall, ship: &Ship) -> Self {
        let mut procedure = Self {
            call: incoming.call.clone(),
            on: incoming.reception.frequency.unwrap_or(ship.band.home().dsc()),
            answer: None,
            damaged: reply::has_critical_errors(&incoming.call, incoming.reception.prefiltered),
            sequence: incoming.sequence.clone(),
            quality: incoming.reception.quality,
            sweep_ends: Duration::ZERO,
            acknowledged: None,
            alarm: AlarmStage::NotYet,
            automatic: false,
            finished: false,
        };
        procedure.automatic = procedure.automatic_answer(incoming, ship).is_some();
        procedure
    }

    fn reply<'a>(&'a self, ship: &'a Ship) -> Result<Reply<'a>, Refusal> {
        let answerable = |general: &&General| general.telephone.is_none() && self.call.end.is(End::Request);
        let general = self.call.general().filter(answerable).ok_or(Refusal::NotAvailable)?;
        if self.damaged {
            Err(Refusal::DamagedCall)
        } else {
            Ok(Reply {
                ship,
                call: &self.call,
                general,
                on: self.on,
            })
        }
    }

    /// The answer that would agree on another channel or in another mode.
    pub fn changed(&self, ship: &Ship, channel: Option<Channel>, mode: Option<Purpose>) -> Result<Sendable, Refusal> {
        self.reply(ship)?.change(channel, mode)
    }

    pub fn is_acs(&self, ship: &Ship) -> bool {
        is_acs(&self.call, ship)
    }

    /// The channel that the caller asks for, as we would use it.
    pub fn channel(&self) -> Option<Channel> {
        if self.call.kind() == Kind::Call {
            reply::named_channel(&self.call)
        } else {
            None
        }
    }

    /// Nothing is answered unattended unless it arrived whole, with its ECC right (§ 10.3).
    fn may_answer_unattended(&self, incoming: &IncomingCall) -> bool {
        incoming.reception.sequence.is_whole() && self.call.to.is_individual() && self.answer.is_none()
    }

    fn automatic_answer(&self, incoming: &IncomingCall, ship: &Ship) -> Option<Sendable> {
        let switched_on = match self.call.kind() {
            Kind::Test => ship.setup.auto_ack_test,
            Kind::Polling => ship.setup.auto_ack_polling,
            Kind::PositionRequest => ship.setup.auto_ack_position,
            _ => false,
        };
        if !switched_on || !self.may_answer_unattended(incoming) {
            return None;
        }
        self.reply(ship).ok()?.comply().ok()
    }

    fn automatic_refusal(&self, incoming: &IncomingCall, context: &Context) -> Option<Sendable> {
        let reply = self.reply(context.ship()).ok()?;
        let due = context.active && context.ship().setup.auto_ack_individual && self.may_answer_unattended(incoming);
        if !due || !reply.names_missing_channel() || reply.is_acs() {
            return None;
        }
        reply.refuse(Reason::CannotUseChannel).ok()
    }

    fn sound(&mut self, context: &mut Context) {
        let urgent = self.priority() as u8 >= Category::Urgency as u8;
        let ends = if urgent && !self.damaged {
            Ends::ByOperator
        } else {
            Ends::ByItself
        };
        context.alarm(if urgent { Sound::Urgency } else { Sound::Routine }, ends, &self.call);
        self.alarm = if self.damaged {
            AlarmStage::Brief
        } else {
            AlarmStage::Given
        };
    }

    /// Takes in a copy. Of the calls of an ACS sweep, the one heard best decides the band.
    fn absorb(&mut self, incoming: &IncomingCall, context: &Context) {
        let damaged = reply::has_critical_errors(&incoming.call, incoming.reception.prefiltered);
        if let Some(Detail::Remaining(calls)) = incoming.call.general().and_then(|general| general.detail.good())
            && is_acs(&incoming.call, context.ship())
        {
            self.sweep_ends = context.now() + seconds(context.ship().setup.acs_slot) * u32::from(calls);
            if self.answer.is_some() || (!self.damaged && (damaged || incoming.reception.quality < self.quality)) {
                return;
            }
            self.sequence = incoming.sequence.clone();
            self.quality = incoming.reception.quality;
        }
        self.sequence.repair(&incoming.sequence);
        self.call = Call::read(&self.sequence).unwrap_or_else(|_| incoming.call.clone());
        self.damaged = reply::has_critical_errors(&self.call, incoming.reception.prefiltered);
        self.on = incoming.reception.frequency.unwrap_or(self.on);
    }
}

fn is_acs(call: &Call, ship: &Ship) -> bool {
    !ship.is_vhf() && call.to.is_individual() && call.general().is_some_and(|general| general.is_acs(&call.end))
}

impl Behaviour for ReceivedCall {
    fn stage(&self) -> Stage {
        if self.acknowledged.is_some() {
            Stage::Acknowledged
        } else {
            Stage::WaitingToAck
        }
    }

    fn priority(&self) -> Category {
        reply::priority(&self.call)
    }

    fn acknowledged_at(&self) -> Option<Duration> {
        self.acknowledged
    }

    fn timeout(&self, setup: &Setup) -> Option<Duration> {
        setup.call_timeout.map(seconds)
    }

    /// An answer is offered exactly when it can be composed.
    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice> {
        if sending {
            return Vec::new();
        }
        let Ok(reply) = self.reply(ship) else {
            return Vec::new();
        };
        let open = self.answer.is_none();
        offered([
            (open && reply.comply().is_ok(), Choice::Comply),
            (open && reply.change(None, None).is_ok(), Choice::Change),
            (open && reply.refuse(Reason::NotGiven).is_ok(), Choice::Refuse),
            (!open, Choice::Resend),
        ])
    }

    fn act(&mut self, command: &Command, context: &mut Context) -> Result<(), NotDone> {
        let reply = self.reply(context.ship())?;
        let answer = match command {
            Command::Comply => reply.comply()?,
            Command::Change(channel, mode) => reply.change(*channel, *mode)?,
            Command::Refuse(reason) => reply.refuse(*reason)?,
            Command::Resend => self.answer.clone().ok_or(Refusal::NotAvailable)?,
            _ => return Err(Refusal::NotAvailable.into()),
        };
        context.warn(&[
            (!self.call.to.is_individual(), Warning::AnswerCallToMany),
            (self.answer.is_some(), Warning::SendAfterObjective),
        ])?;
        context.send(Job {
            not_before: self.sweep_ends,
            ..answer.into()
        });
        Ok(())
    }

    fn is_pertinent(&self, incoming: &IncomingCall, ship: &Ship) -> bool {
        let same_sweep =
            self.is_acs(ship) && is_acs(&incoming.call, ship) && self.call.from.agrees(&incoming.call.from);
        // An answer of the same station is no repeat of its call, whatever symbols were lost.
        incoming.call.general().is_some()
            && !incoming.call.end.is(End::Answer)
            && (same_sweep || is_copy(&self.sequence, &incoming.sequence, Duration::ZERO, ship.is_vhf()))
    }

    fn receive(&mut self, incoming: &IncomingCall, context: &mut Context) {
        let sweeping = context.now() < self.sweep_ends;
        self.absorb(incoming, context);
        if context.shared.transmitter.is_sending(context.id) {
            if self.alarm == AlarmStage::Given && !sweeping {
                context.remind(incoming);
            }
            return;
        }
        if let Some(answer) = self.automatic_answer(incoming, context.ship()) {
            self.automatic = true;
            return context.send(Job {
                wait: Wait::UntilIdle,
                ..answer.into()
            });
        }
        if self.alarm != AlarmStage::Given
            && let Some(refusal) = self.automatic_refusal(incoming, context)
        {
            self.alarm = AlarmStage::Deferred {
                at_latest: context.now() + MAX_DEFERRAL,
            };
            return context.send(refusal);
        }
        match self.alarm {
            AlarmStage::NotYet => self.sound(context),
            AlarmStage::Brief if !self.damaged => self.sound(context),
            _ if sweeping => {}
            _ => context.remind(incoming),
        }
        // A call that wants no answer has met its objective on arriving (5.4.5.2 c).
        if !self.damaged && !self.call.end.is(End::Request) && self.acknowledged.is_none() {
            self.acknowledged = Some(context.now());
            let mode = self
                .call
                .general()
                .and_then(|general| general.purpose.good())
                .unwrap_or(Purpose::Voice);
            if let Some(channel) = self
                .channel()
                .filter(|&channel| context.ship().can_listen_on(channel, mode))
            {
                context.follow_traffic(channel, TunePolicy::Announced);
            }
        }
    }

    fn progress(&mut self, progress: &SendProgress, context: &mut Context) {
        let sent = match progress {
            SendProgress::Started { .. } => return,
            SendProgress::Finished { last, .. } => Some(last),
            SendProgress::Failed { .. } => None,
        };
        if self.deadline().is_some() {
            self.sound(context);
        }
        let Some(sent) = sent else {
            // What could not be answered unattended is left to the operator.
            self.automatic = false;
            return;
        };
        let withheld = sent
            .call()
            .general()
            .is_some_and(|general| general.message.is(Message::Withheld));
        self.finished = self.automatic || withheld || sent.call().kind() == Kind::Unable;
        self.acknowledged.get_or_insert(context.now());
        self.answer = Some(Sendable::clone(sent));
        if sent.call().kind() == Kind::CallAck
            && let Some(channel) = self.agreed_channel(sent)
        {
            let by_acs = self.is_acs(context.ship()) && context.ship().setup.acs;
            context.tune_to(
                channel,
                if by_acs {
                    TunePolicy::Agreed
                } else {
                    TunePolicy::Automatic
                },
            );
        }
    }

    fn deadline(&self) -> Option<Duration> {
        if let AlarmStage::Deferred { at_latest } = self.alarm {
            Some(at_latest)
        } else {
            None
        }
    }

    fn on_deadline(&mut self, context: &mut Context) {
        self.sound(context);
    }

    fn is_automatic(&self) -> bool {
        self.automatic
    }

    fn is_finished(&self) -> bool {
        self.finished
    }
}

impl ReceivedCall {
    /// An answer that repeats the call's frequencies means what the call meant by them.
    fn agreed_channel(&self, answer: &Sendable) -> Option<Channel> {
        let message = |call: &Call| call.general().map(|general| general.message.clone());
        if message(answer.call()) == message(&self.call) {
            self.channel()
        } else {
            reply::named_channel(answer.call())
        }
    }
}
