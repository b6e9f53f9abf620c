//! What every procedure has and does, whatever its kind.

use std::time::Duration;

use chrono::{DateTime, Utc};

use super::{
    Cause, Choice, Command, Duty, Setup, Ship, Sound, Warning,
    access::{Job, Progress},
    action::Stop,
    desk::Desk,
    procedures::{Kind, SendingDistress},
    receiving::Heard,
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
    /// Where the general receiver must wait for an acknowledgement (5.4.4.6).
    fn listens_on(&self) -> Option<Frequency> {
        None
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
    /// The warnings about this action that the operator has confirmed.
    pub confirmed: Vec<Warning>,
    /// A procedure that this one has caused to start.
    pub offspring: Option<(Kind, Job)>,
    /// Whether the list has room for one.
    pub has_room: bool,
    tuning: &'a mut Tuning,
}

impl<'a> Turn<'a> {
    fn new(desk: &'a mut Desk, id: Id, active: bool, tuning: &'a mut Tuning) -> Self {
        Self { desk, id, active, confirmed: Vec::new(), offspring: None, has_room: false, tuning }
    }

    pub fn now(&self) -> Duration {
        self.desk.now.elapsed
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
        self.desk.transmitter.submit(self.id, job.into());
    }

    /// Drops what is waiting, and lets only the call now on the air finish.
    pub fn stop_sending(&mut self) {
        self.desk.transmitter.withdraw(self.id);
        if self.is_on_air() {
            self.desk.command(super::RadioCommand::StopAfterCall);
        }
    }

    pub fn is_on_air(&self) -> bool {
        self.desk.transmitter.on_air() == Some(self.id)
    }

    pub fn alarm(&mut self, sound: Sound, manual: bool, call: &Call) {
        let cause = Cause::Call(Box::new(call.clone()));
        self.desk.alarms.raise(self.desk.now.elapsed, sound, manual, cause, Some(self.id));
    }

    /// The brief sound for a call about something that the operator already knows of.
    pub fn remind(&mut self, heard: &Heard) {
        if !heard.reception.sequel {
            self.alarm(Sound::SelfTerminating, false, &heard.call);
        }
    }

    pub fn is_alarming(&self) -> bool {
        self.desk.alarms.any(|alarm| alarm.procedure == Some(self.id) && alarm.manual)
    }

    pub fn has_channel(&self) -> bool {
        self.tuning.channel.is_some()
    }

    pub fn work_on(&mut self, channel: impl Into<Channel>, how: How) {
        self.tuning.propose(channel.into(), how, self.active, self.desk);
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
    pub started: Duration,
    pub tuning: Tuning,
    /// Oldest first.
    pub history: Vec<Exchange>,
    /// Why the last transmission failed, until another one starts.
    pub failure: Option<String>,
    /// When it will end for want of activity, once that has been announced.
    pub ends_at: Option<Duration>,
    /// Its log entries that the operator has not seen.
    pub unread: Vec<u64>,
    /// If it began before the program last started, how long before.
    pub restored: Option<Duration>,
    last_activity: Duration,
}

impl Procedure {
    pub fn new(id: Id, kind: Kind, now: Duration) -> Self {
        Self {
            id,
            kind,
            started: now,
            tuning: Tuning::default(),
            history: Vec::new(),
            failure: None,
            ends_at: None,
            unread: Vec::new(),
            restored: None,
            last_activity: now,
        }
    }

    /// The time since it began, or since its objective was met (5.4.2.3, 5.4.3.3).
    pub fn elapsed(&self, now: Duration) -> Duration {
        let since_start = now.saturating_sub(self.started) + self.restored.unwrap_or_default();
        self.steps().acknowledged_at().map_or(since_start, |at| now.saturating_sub(at))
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
        run(self.kind.steps_mut(), &mut Turn::new(desk, self.id, active, &mut self.tuning))
    }

    pub fn with_own_distress(&mut self, desk: &mut Desk, run: impl FnOnce(&mut SendingDistress, &mut Turn)) {
        if let Kind::SendingDistress(own) = &mut self.kind {
            run(own, &mut Turn::new(desk, self.id, true, &mut self.tuning));
        }
    }

    /// What it needs of the general receiver while it is active.
    pub fn duty(&self) -> Duty {
        let traffic = self.tuning.channel.map(|_| Duty::Traffic);
        self.steps().listens_on().map(Duty::Listen).or(traffic).unwrap_or_default()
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
        self.remember(Exchange { time: desk.now.utc, sent: false, call, frequency, entry: Some(heard.entry) });
        self.with_turn(desk, active, |steps, turn| steps.receive(heard, turn));
    }

    pub fn progress(&mut self, progress: &Progress, active: bool, desk: &mut Desk) {
        self.touch(desk);
        match progress {
            Progress::Started { continues: false, .. } => {
                self.failure = None;
                desk.alarms.clear(|alarm| alarm.procedure == Some(self.id) && alarm.cause == Cause::NotSent);
            }
            Progress::Started { .. } => {}
            Progress::Finished { last, .. } => self.remember_sent(last, desk),
            Progress::Failed { cause, .. } => {
                // A call that is tried again every few seconds gives one alarm, not one a try.
                if self.failure.replace(cause.clone()).is_none() {
                    desk.alarms.raise(desk.now.elapsed, Sound::Warning, true, Cause::NotSent, Some(self.id));
                }
            }
        }
        self.with_turn(desk, active, |steps, turn| steps.progress(progress, turn));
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
        let unanswered = desk.alarms.any(|alarm| alarm.procedure == Some(self.id) && alarm.manual);
        let on_air = desk.transmitter.on_air() == Some(self.id);
        (!unanswered && !on_air).then(|| self.ends_at.unwrap_or(self.last_activity + timeout.saturating_sub(NOTICE)))
    }

    /// Announces the timeout, and on the next call says that it has come (5.4.3.10).
    pub fn time_out(&mut self, desk: &mut Desk) -> bool {
        let announced = self.ends_at.is_some();
        if !announced {
            self.ends_at = Some(desk.now.elapsed + NOTICE);
            desk.alarms.raise(desk.now.elapsed, Sound::Discrete, false, Cause::Timeout, Some(self.id));
        }
        announced
    }
}
