//! What every procedure has and does, whatever its kind.

use std::time::Duration;

use chrono::{DateTime, Utc};

use super::{
    Cause, Choice, Command, Duty, Moment, Setup, Ship, Sound, Warning,
    access::{Job, NotSent, Progress},
    action::Stop,
    alarm::Ends,
    desk::Desk,
    heard::Heard,
    procedures::{Kind, SendingDistress},
    tuning::{How, NOTICE, Tuning},
};
use crate::dsc::{Call, Category, Channel, Frequency, Sendable};

const HISTORY_LENGTH: usize = 100;

/// 1, 2, ... in order of starting.
pub type Id = u32;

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
pub trait Steps {
    /// The stage, apart from any transmission under way.
    fn stage(&self) -> Stage;
    fn priority(&self) -> Category;
    /// When the objective was met (Annex 4 2.1).
    fn acknowledged_at(&self) -> Option<Duration>;
    /// How long it may lie untouched (5.3.3).
    fn timeout(&self, setup: &Setup) -> Option<Duration>;
    /// What it offers while it is active. `sending` is true while a call of its own is under way.
    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice>;
    /// Carries out one of its options. It changes nothing that matters before [`Turn::warn`].
    fn act(&mut self, command: &Command, turn: &mut Turn) -> Result<(), Stop>;

    /// Whether the call is pertinent to it (Annex 4 2.23).
    fn takes(&self, _heard: &Heard, _ship: &Ship) -> bool {
        false
    }
    fn receive(&mut self, _heard: &Heard, _turn: &mut Turn) {}
    fn progress(&mut self, _progress: &Progress, _turn: &mut Turn) {}
    /// The operator backed out of a warning.
    fn go_back(&mut self, _turn: &mut Turn) {}
    fn silenced(&mut self, _turn: &mut Turn) {}
    fn deadline(&self) -> Option<Duration> {
        None
    }
    fn on_deadline(&mut self, _turn: &mut Turn) {}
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

/// A procedure's hold on the shared desk while it handles one input.
pub struct Turn<'a> {
    pub desk: &'a mut Desk,
    pub id: Id,
    pub active: bool,
    /// The input is the operator's own action.
    pub by_operator: bool,
    /// The warnings about this action that the operator has confirmed.
    pub confirmed: Vec<Warning>,
    /// A procedure that this one has caused to start.
    pub offspring: Option<(Kind, Job)>,
    /// Whether the list has room for one.
    pub has_room: bool,
    tuning: &'a mut Tuning,
    failure: &'a mut Option<NotSent>,
}

impl<'a> Turn<'a> {
    fn new(desk: &'a mut Desk, id: Id, active: bool, tuning: &'a mut Tuning, failure: &'a mut Option<NotSent>) -> Self {
        Self {
            desk,
            id,
            active,
            by_operator: false,
            confirmed: Vec::new(),
            offspring: None,
            has_room: false,
            tuning,
            failure,
        }
    }

    pub fn now(&self) -> Duration {
        self.desk.now.elapsed
    }

    pub fn moment(&self) -> Moment {
        self.desk.now.moment()
    }

    pub fn ship(&self) -> &Ship {
        &self.desk.ship
    }

    pub fn is_confirmed(&self) -> bool {
        !self.confirmed.is_empty()
    }

    /// Stops the action, unless each warning that applies now has been confirmed.
    pub fn warn(&self, warnings: &[(bool, Warning)]) -> Result<(), Stop> {
        let applying: Vec<Warning> =
            warnings.iter().filter(|(applies, _)| *applies).map(|(_, warning)| *warning).collect();
        if applying.iter().all(|warning| self.confirmed.contains(warning)) { Ok(()) } else { Err(Stop::Ask(applying)) }
    }

    pub fn send(&mut self, job: impl Into<Job>) {
        if self.by_operator {
            self.clear_failure();
        }
        self.desk.transmitter.submit(self.id, job.into(), self.desk.now.elapsed);
    }

    /// Shows a call as not sent. One that is tried again every few seconds gives one alarm, not one a try.
    pub fn fail(&mut self, why: NotSent) {
        if self.failure.replace(why).is_none() {
            self.desk.alarms.raise(
                self.desk.now.elapsed,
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
        self.desk.alarms.clear(|alarm| alarm.procedure == Some(self.id) && alarm.cause == Cause::NotSent);
    }

    /// Drops what is waiting, and lets only the call now on the air finish.
    pub fn stop_sending(&mut self) {
        self.desk.transmitter.forget(self.id);
        if self.is_on_air() {
            self.desk.command(super::RadioCommand::StopAfterCall);
        }
    }

    pub fn is_on_air(&self) -> bool {
        self.desk.transmitter.on_air() == Some(self.id)
    }

    pub fn alarm(&mut self, sound: Sound, ends: Ends, call: &Call) {
        let cause = Cause::Call(Box::new(call.clone()));
        self.desk.alarms.raise(self.desk.now.elapsed, sound, ends, cause, Some(self.id));
    }

    /// The brief sound for a call about something that the operator already knows of.
    pub fn remind(&mut self, heard: &Heard) {
        if !heard.reception.sequel {
            self.alarm(Sound::SelfTerminating, Ends::ByItself, &heard.call);
        }
    }

    /// Gives a distress call its alarm, or with `None` the brief sound.
    pub fn signal(&mut self, alarm: Option<(Sound, Ends)>, heard: &Heard) {
        let Some((sound, ends)) = alarm else { return self.remind(heard) };
        if (sound, ends) == (Sound::TwoTone, Ends::ByOperator) {
            // The alarm for an earlier acknowledgement would now tell the operator something untrue.
            let event =
                |call: &Call| call.distress().map(|distress| (distress.known_casualty(), distress.nature.good()));
            self.desk.alarms.clear(|old| {
                let same_event = matches!(&old.cause, Cause::Call(call) if event(call) == event(&heard.call));
                old.procedure == Some(self.id) && old.sound == Sound::DistressAck && same_event
            });
        }
        self.alarm(sound, ends, &heard.call);
    }

    pub fn has_channel(&self) -> bool {
        self.tuning.channel.is_some()
    }

    pub fn work_on(&mut self, channel: impl Into<Channel>, how: How) {
        let channel = channel.into();
        let how = match how {
            How::Now => How::Now,
            _ if self.active && self.desk.must_stay(self.id, channel) => How::OnRequest,
            How::Agreed => How::Now,
            other => other,
        };
        self.tuning.propose(channel, how, self.active, self.desk);
    }

    /// For traffic that the operator did not ask for, and may not be there to hear.
    pub fn follow_traffic(&mut self, channel: impl Into<Channel>, how: How) {
        let ends_watch = self.ship().radio.has_one_receiver() && !self.has_channel();
        self.work_on(channel, if ends_watch && how != How::OnRequest { How::WhenAttended } else { how });
    }

    /// The channel that the traffic is on, or is to be.
    pub fn traffic_channel(&self) -> Option<Channel> {
        self.tuning.channel.or(self.tuning.proposal.map(|proposal| proposal.channel))
    }

    /// Stays on DSC, with the channel one press away.
    pub fn offer_channel(&mut self, channel: Channel) {
        self.tuning.offer(channel);
    }
}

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
    pub kind: Kind,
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
    pub fn new(id: Id, kind: Kind, now: Duration) -> Self {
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
        if let Some(at) = self.steps().acknowledged_at() {
            return now.saturating_sub(at);
        }
        let standing = self.kind.emergencies().into_iter().filter(|emergency| emergency.ending.is_none());
        Moment::at(now).since(standing.map(|emergency| emergency.began).min().unwrap_or(self.started))
    }

    /// Whether an alarm of its own waits for the operator.
    pub fn is_alarming(&self, desk: &Desk) -> bool {
        desk.alarms.any(|alarm| alarm.procedure == Some(self.id) && alarm.manual)
    }

    /// The same, counting only the alarm for a received call.
    pub fn has_unanswered_call(&self, desk: &Desk) -> bool {
        desk.alarms
            .any(|alarm| alarm.procedure == Some(self.id) && alarm.manual && matches!(alarm.cause, Cause::Call(_)))
    }

    pub fn steps(&self) -> &dyn Steps {
        self.kind.steps()
    }

    pub fn with_turn<R>(
        &mut self,
        desk: &mut Desk,
        active: bool,
        run: impl FnOnce(&mut dyn Steps, &mut Turn) -> R,
    ) -> R {
        run(self.kind.steps_mut(), &mut Turn::new(desk, self.id, active, &mut self.tuning, &mut self.failure))
    }

    pub fn with_own_distress(&mut self, desk: &mut Desk, run: impl FnOnce(&mut SendingDistress, &mut Turn)) {
        if let Kind::SendingDistress(own) = &mut self.kind {
            run(own, &mut Turn::new(desk, self.id, true, &mut self.tuning, &mut self.failure));
        }
    }

    /// What it needs of the general receiver while it is active.
    pub fn duty(&self) -> Duty {
        let awaited_on = self.steps().listens_on();
        if self.tuning.channel.is_some() {
            Duty::Traffic
        } else if awaited_on.is_empty() {
            Duty::Watch
        } else {
            Duty::Listen(awaited_on)
        }
    }

    pub fn stage(&self, desk: &Desk) -> Stage {
        match self.steps().stage() {
            Stage::Cancelling => Stage::Cancelling,
            _ if desk.transmitter.on_air() == Some(self.id) => Stage::Transmitting,
            _ if desk.transmitter.is_waiting(self.id) => Stage::WaitingForChannel,
            stage => stage,
        }
    }

    /// Starts the timeout afresh.
    pub fn touch(&mut self, desk: &mut Desk) {
        self.last_activity = desk.now.elapsed;
        self.ends_at = None;
        desk.alarms.clear(|alarm| alarm.procedure == Some(self.id) && alarm.cause == Cause::Timeout);
    }

    /// The operator has looked at it.
    pub fn seen(&mut self, desk: &mut Desk) {
        desk.mark_read(self.unread.drain(..));
        desk.alarms.clear(|alarm| alarm.procedure == Some(self.id) && alarm.sound == Sound::Routine);
        self.touch(desk);
    }

    pub fn receive(&mut self, heard: &Heard, active: bool, desk: &mut Desk) {
        self.touch(desk);
        if !self.unread.contains(&heard.entry) && self.unread.len() < HISTORY_LENGTH {
            self.unread.push(heard.entry);
        }
        // The copies of one attempt share a log entry, and a line.
        self.history.retain(|exchange| exchange.entry != Some(heard.entry));
        let (call, frequency) = (heard.call.clone(), heard.reception.frequency);
        self.remember(Exchange { time: heard.utc, sent: false, call, frequency, entry: Some(heard.entry) });
        self.with_turn(desk, active, |steps, turn| steps.receive(heard, turn));
    }

    pub fn progress(&mut self, progress: &Progress, active: bool, desk: &mut Desk) {
        self.touch(desk);
        match progress {
            Progress::Started { continues: false, .. } => self.heard_on.clear(),
            Progress::Finished { last, .. } => self.remember_sent(last, desk),
            _ => {}
        }
        self.with_turn(desk, active, |steps, turn| {
            if let Progress::Failed { why, .. } = progress {
                turn.fail(why.clone());
            }
            steps.progress(progress, turn);
        });
    }

    fn remember_sent(&mut self, sent: &Sendable, desk: &Desk) {
        let (call, frequency) = (sent.call().clone(), Some(sent.frequency()));
        self.remember(Exchange { time: desk.now.utc, sent: true, call, frequency, entry: None });
    }

    fn remember(&mut self, exchange: Exchange) {
        if self.history.len() == HISTORY_LENGTH {
            self.history.remove(0);
        }
        self.history.push(exchange);
    }

    /// When the timeout is next to be announced or carried out. It waits for a transmission,
    /// and for an alarm that nobody has answered.
    pub fn timeout_deadline(&self, desk: &Desk) -> Option<Duration> {
        let timeout = self.steps().timeout(&desk.ship.setup)?;
        let on_air = desk.transmitter.on_air() == Some(self.id);
        let asked_to_send = desk.transmitter.is_waiting(self.id) && !self.steps().is_automatic();
        if self.is_alarming(desk) || on_air || asked_to_send {
            return None;
        }
        Some(self.ends_at.unwrap_or(self.last_activity + timeout.saturating_sub(NOTICE)))
    }

    /// Announces the timeout, and on the next call says that it has come (5.4.3.10).
    pub fn time_out(&mut self, desk: &mut Desk) -> bool {
        let announced = self.ends_at.is_some();
        if !announced {
            self.ends_at = Some(desk.now.elapsed + NOTICE);
            desk.alarms.raise(desk.now.elapsed, Sound::Discrete, Ends::ByItself, Cause::Timeout, Some(self.id));
        }
        announced
    }
}
