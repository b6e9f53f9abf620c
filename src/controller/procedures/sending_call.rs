//! A call of ours without distress information, and the wait for its answer (5.4.4).

use std::time::Duration;

use super::{offered, reply};
use crate::{
    controller::{
        Choice, Command, Refusal, Setup, Ship, Sound, Stage, Warning,
        access::{Job, NotSent, SendProgress},
        alarm::Ends,
        behaviour::{Behaviour, Context},
        incoming_call::IncomingCall,
        refusal::NotDone,
        setup::seconds,
        tuning::TunePolicy,
    },
    dsc::{
        Address, Body, Call, Category, Channel, Detail, End, Field, Frequency, Kind, Message, Purpose, Sendable, plan,
    },
};

#[derive(Clone, Debug)]
pub struct SendingCall {
    /// What we sent; for a late answer, what we must have sent (5.4.4.7).
    pub call: Call,
    /// One call, or those of an ACS sweep. Empty for a late answer.
    pub sweep: Vec<Sendable>,
    pub answer: Option<Call>,
    pub answered_on: Option<Frequency>,
    /// The answer names a channel that this radio does not have (5.4.4.6).
    pub channel_unavailable: bool,
    /// The index in `sweep` of the call being sent.
    turn_of: usize,
    /// Some of it has been on the air, so it can have been answered.
    started: bool,
    sent: bool,
    acknowledged: Option<Duration>,
}

impl SendingCall {
    pub fn new(first: Sendable, rest: Vec<Sendable>) -> Self {
        Self {
            sweep: [vec![first.clone()], rest].concat(),
            started: false,
            sent: false,
            ..Self::awaiting(first.call().clone())
        }
    }

    /// Rebuilds the procedure from an answer that came after it was ended.
    pub fn given_up_on(answer: &Call) -> Self {
        let from = answer.to.station().map_or(Field::Damaged(vec![None; 5]), Field::from);
        let mut call = Call {
            to: Address::Station(answer.from.clone()),
            from,
            body: answer.body.clone(),
            end: End::Request.into(),
        };
        if let Body::General(general) = &mut call.body {
            if general.purpose.is(Purpose::Unable) {
                general.purpose = Purpose::Voice.into();
                general.detail = Detail::Unstated.into();
            } else if general.purpose.is(Purpose::Position) {
                general.message = Message::Empty.into();
            }
        }
        Self::awaiting(call)
    }

    fn awaiting(call: Call) -> Self {
        Self {
            call,
            sweep: Vec::new(),
            answer: None,
            answered_on: None,
            channel_unavailable: false,
            turn_of: 0,
            started: true,
            sent: true,
            acknowledged: None,
        }
    }

    pub fn is_late(&self) -> bool {
        self.sweep.is_empty()
    }

    fn wants_answer(&self) -> bool {
        self.call.end.is(End::Request)
    }

    /// An answer gives the other station's side, so its receiver is our transmitter (§ 8.3.2).
    fn follow(&mut self, answer: &Call, context: &mut Context) {
        let Some(mode) = answer.general().and_then(|general| general.purpose.good()) else {
            return;
        };
        if answer.kind() != Kind::CallAck {
            return;
        }
        let theirs = reply::named_channel(answer).or(reply::named_channel(&self.call));
        let ours = theirs.map(|theirs| reply::other_side(theirs, answer));
        match ours.filter(|&ours| context.ship().working_channel(ours, mode).is_ok()) {
            Some(channel) => context.tune_to(channel, TunePolicy::Automatic),
            None => self.channel_unavailable = true,
        }
    }
}

impl Behaviour for SendingCall {
    fn stage(&self) -> Stage {
        match self.acknowledged {
            Some(_) => Stage::Acknowledged,
            None if self.sent => Stage::WaitingForAck,
            None => Stage::NotSent,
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

    fn options(&self, _: &Ship, sending: bool) -> Vec<Choice> {
        offered([(!sending && !self.is_late() && self.answer.is_none(), Choice::Resend)])
    }

    fn act(&mut self, command: &Command, context: &mut Context) -> Result<(), NotDone> {
        let (Command::Resend, Some(first)) = (command, self.sweep.first()) else {
            return Err(Refusal::NotAvailable.into());
        };
        context.warn(&[(self.acknowledged.is_some(), Warning::SendAfterObjective)])?;
        context.send(first.clone());
        self.turn_of = 0;
        Ok(())
    }

    fn is_pertinent(&self, incoming: &IncomingCall, _: &Ship) -> bool {
        let call = &incoming.call;
        let (Address::Station(called), Some(ours), Some(theirs)) = (&self.call.to, self.call.general(), call.general())
        else {
            return false;
        };
        let to_the_point = match (ours.purpose.good(), theirs.purpose.good()) {
            (Some(asked), Some(answered)) if asked.is_query() || answered.is_query() => asked == answered,
            _ => true,
        };
        // Once answered, only a copy of that answer belongs here: another is for a later call.
        let fresh = self
            .answer
            .as_ref()
            .is_none_or(|first| first.sequence().is_identical(&call.sequence()));
        self.started
            && call.to.is_individual()
            && call.end.agrees(&End::Answer.into())
            && called.agrees(&call.from)
            && to_the_point
            && fresh
    }

    fn receive(&mut self, incoming: &IncomingCall, context: &mut Context) {
        let call = &incoming.call;
        if self.answer.is_some() {
            // A duplicate is ignored (5.4.4.2 b), but a position may have been refined.
            if incoming.reception.expansion_update {
                self.answer = Some(call.clone());
            }
            return;
        }
        let urgent = self.priority() as u8 >= Category::Urgency as u8;
        let sound = if urgent { Sound::UrgencyAck } else { Sound::RoutineAck };
        if reply::has_critical_errors(&incoming.call, incoming.reception.prefiltered) {
            return if self.is_late() {
                context.alarm(sound, Ends::ByItself, call)
            } else {
                context.remind(incoming)
            };
        }
        if self.is_late() {
            *self = Self::given_up_on(call);
        }
        context.stop_sending();
        self.answer = Some(call.clone());
        self.answered_on = incoming.reception.frequency;
        self.acknowledged = Some(context.now());
        context.alarm(sound, if urgent { Ends::ByOperator } else { Ends::ByItself }, call);
        self.follow(call, context);
    }

    fn progress(&mut self, progress: &SendProgress, context: &mut Context) {
        self.started |= matches!(progress, SendProgress::Started { .. });
        if matches!(progress, SendProgress::Started { .. }) || self.answer.is_some() {
            return;
        }
        // A sweep goes on past a band that the radio refuses. After any other failure it would be late.
        if matches!(
            progress,
            SendProgress::Failed {
                why: NotSent::SetAside | NotSent::ChannelBusy,
                ..
            }
        ) {
            return;
        }
        self.sent |= matches!(progress, SendProgress::Finished { .. });
        self.turn_of += 1;
        if let Some(next) = self.sweep.get(self.turn_of) {
            context.send(Job {
                continues: self.sent,
                ..next.clone().into()
            });
        } else if self.sent && !self.wants_answer() {
            self.acknowledged.get_or_insert(context.now());
            if let Some(theirs) = reply::named_channel(&self.call) {
                context.tune_to(Channel::from(theirs.receive), TunePolicy::Agreed);
            }
        }
    }

    fn listens_on(&self) -> Vec<Frequency> {
        let [only] = &self.sweep[..] else { return Vec::new() };
        let on = only.frequency();
        let to_coast = self.call.to.station().is_some_and(|station| station.is_coast());
        let answered_on = if to_coast {
            plan::coast_side(on).unwrap_or(on)
        } else {
            on
        };
        if self.wants_answer() && self.answer.is_none() && !on.is_vhf() {
            vec![answered_on]
        } else {
            Vec::new()
        }
    }
}
