//! What every procedure has and does, whatever its kind.

use super::{
    Id, Stage,
    behaviour::{Behaviour, Context},
};
use std::time::Duration;

use chrono::{DateTime, Utc};

use super::{
    Cause, Duty, Moment, Sound,
    access::{NotSent, SendProgress},
    alarm::Ends,
    incoming_call::IncomingCall,
    procedures::{ProcedureKind, SendingDistress},
    shared::Shared,
    tuning::{NOTICE, Tuning},
};
use crate::dsc::{Call, Channel, Frequency, Sendable};

/// Bounds the memory. It is over six hours of a repeated alert, and the log has the rest.
const HISTORY_LENGTH: usize = 100;

/// One line of a procedure's history (5.4.3.3.1 k).
#[derive(Clone, Debug)]
pub struct Exchange {
    pub time: DateTime<Utc>,
    pub sent: bool,
    pub call: Call,
    pub frequency: Option<Frequency>,
    pub(super) entry: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Procedure {
    pub id: Id,
    pub kind: ProcedureKind,
    pub started: Moment,
    pub tuning: Tuning,
    /// Oldest first.
    pub history: Vec<Exchange>,
    /// Why a call did not go out, until it has, or the operator asks for another.
    pub failure: Option<NotSent>,
    /// Where a watch receiver has decoded its latest call or attempt.
    pub heard_on: Vec<Frequency>,
    /// When it will end for want of activity, once that has been announced.
    pub ends_at: Option<Duration>,
    /// Its log entries that the operator has not seen.
    pub unread: Vec<u64>,
    /// It began before the program last started.
    pub restored: bool,
    last_activity: Duration,
}

impl Procedure {
    pub fn new(id: Id, kind: ProcedureKind, now: Duration) -> Self {
        Self {
            id,
            kind,
            started: Moment::at(now),
            tuning: Tuning::default(),
            history: Vec::new(),
            failure: None,
            heard_on: Vec::new(),
            ends_at: None,
            unread: Vec::new(),
            restored: false,
            last_activity: now,
        }
    }

    /// The time since it began, or since its objective was met (5.4.2.3, 5.4.3.3).
    pub fn elapsed(&self, now: Duration) -> Duration {
        if let Some(at) = self.behaviour().acknowledged_at() {
            return now.saturating_sub(at);
        }
        let standing = self
            .kind
            .emergencies()
            .into_iter()
            .filter(|emergency| emergency.resolution.is_none());
        Moment::at(now).since(standing.map(|emergency| emergency.began).min().unwrap_or(self.started))
    }

    /// The channel on which its traffic is, or is to be.
    pub fn traffic_channel(&self) -> Option<Channel> {
        match self.tuning.proposal {
            Some(proposal) => Some(proposal.channel),
            None => self.tuning.channel,
        }
    }

    /// Whether an alarm of its own waits for the operator.
    pub fn is_alarming(&self, shared: &Shared) -> bool {
        shared
            .alarms
            .any(|alarm| alarm.procedure == Some(self.id) && alarm.until_silenced)
    }

    /// The same, counting only the alarm for a received call.
    pub fn has_unanswered_call(&self, shared: &Shared) -> bool {
        shared.alarms.any(|alarm| {
            alarm.procedure == Some(self.id) && alarm.until_silenced && matches!(alarm.cause, Cause::Call(_))
        })
    }

    pub fn behaviour(&self) -> &dyn Behaviour {
        self.kind.behaviour()
    }

    pub fn with_context<R>(
        &mut self,
        shared: &mut Shared,
        active: bool,
        run: impl FnOnce(&mut dyn Behaviour, &mut Context) -> R,
    ) -> R {
        run(
            self.kind.behaviour_mut(),
            &mut Context::new(shared, self.id, active, &mut self.tuning, &mut self.failure),
        )
    }

    pub fn with_own_distress(&mut self, shared: &mut Shared, run: impl FnOnce(&mut SendingDistress, &mut Context)) {
        if let ProcedureKind::SendingDistress(own) = &mut self.kind {
            run(
                own,
                &mut Context::new(shared, self.id, true, &mut self.tuning, &mut self.failure),
            );
        }
    }

    /// What it needs of the general receiver while it is active.
    pub fn duty(&self) -> Duty {
        let awaited_on = self.behaviour().listens_on();
        if self.tuning.channel.is_some() {
            Duty::Traffic
        } else if awaited_on.is_empty() {
            Duty::Watch
        } else {
            Duty::Listen(awaited_on)
        }
    }

    pub fn stage(&self, shared: &Shared) -> Stage {
        match self.behaviour().stage() {
            Stage::Cancelling => Stage::Cancelling,
            _ if shared.transmitter.on_air() == Some(self.id) => Stage::Transmitting,
            _ if shared.transmitter.is_waiting(self.id) => Stage::WaitingForChannel,
            stage => stage,
        }
    }

    /// Starts the timeout afresh.
    pub fn note_activity(&mut self, shared: &mut Shared) {
        self.last_activity = shared.now.elapsed;
        self.ends_at = None;
        shared
            .alarms
            .clear(|alarm| alarm.procedure == Some(self.id) && alarm.cause == Cause::Timeout);
    }

    /// The operator has looked at it.
    pub fn mark_seen(&mut self, shared: &mut Shared) {
        shared.mark_read(self.unread.drain(..));
        shared
            .alarms
            .clear(|alarm| alarm.procedure == Some(self.id) && alarm.sound == Sound::Routine);
        self.note_activity(shared);
    }

    pub fn receive(&mut self, incoming: &IncomingCall, active: bool, shared: &mut Shared) {
        self.note_activity(shared);
        if !self.unread.contains(&incoming.entry) && self.unread.len() < HISTORY_LENGTH {
            self.unread.push(incoming.entry);
        }
        // The copies of one attempt share a log entry, and a line.
        self.history.retain(|exchange| exchange.entry != Some(incoming.entry));
        let (call, frequency) = (incoming.call.clone(), incoming.reception.frequency);
        self.remember(Exchange {
            time: incoming.utc,
            sent: false,
            call,
            frequency,
            entry: Some(incoming.entry),
        });
        self.with_context(shared, active, |behaviour, context| {
            behaviour.receive(incoming, context)
        });
    }

    pub fn progress(&mut self, progress: &SendProgress, active: bool, shared: &mut Shared) {
        self.note_activity(shared);
        match progress {
            SendProgress::Started { continues: false, .. } => self.heard_on.clear(),
            SendProgress::Finished { last, .. } => self.remember_sent(last, shared),
            _ => {}
        }
        self.with_context(shared, active, |behaviour, context| {
            if let SendProgress::Failed { why, .. } = progress {
                context.fail(why.clone());
            }
            behaviour.progress(progress, context);
        });
    }

    fn remember_sent(&mut self, sent: &Sendable, shared: &Shared) {
        let (call, frequency) = (sent.call().clone(), Some(sent.frequency()));
        self.remember(Exchange {
            time: shared.now.utc,
            sent: true,
            call,
            frequency,
            entry: None,
        });
    }

    fn remember(&mut self, exchange: Exchange) {
        if self.history.len() == HISTORY_LENGTH {
            self.history.remove(0);
        }
        self.history.push(exchange);
    }

    /// When the timeout is next to be announced or carried out. It waits for a transmission,
    /// and for an alarm that nobody has answered.
    pub fn timeout_deadline(&self, shared: &Shared) -> Option<Duration> {
        let timeout = self.behaviour().timeout(&shared.ship.setup)?;
        let on_air = shared.transmitter.on_air() == Some(self.id);
        let asked_to_send = shared.transmitter.is_waiting(self.id) && !self.behaviour().is_automatic();
        if self.is_alarming(shared) || on_air || asked_to_send {
            return None;
        }
        Some(
            self.ends_at
                .unwrap_or(self.last_activity + timeout.saturating_sub(NOTICE)),
        )
    }

    /// Announces the timeout, and on the next call says that it has come (5.4.3.10).
    pub fn time_out(&mut self, shared: &mut Shared) -> bool {
        let announced = self.ends_at.is_some();
        if !announced {
            self.ends_at = Some(shared.now.elapsed + NOTICE);
            shared.alarms.raise(
                shared.now.elapsed,
                Sound::Discrete,
                Ends::ByItself,
                Cause::Timeout,
                Some(self.id),
            );
        }
        announced
    }
}
