//! The automated procedures of ETSI EN 300 338-2 ("Part 2"), as a deterministic state machine.
//!
//! The contract: give [`Controller`] an input with the time, then drain [`Controller::poll_output`]
//! and wake it again at [`Controller::next_deadline`]. It has no clock, thread, file or port.
//! A bare clause number in this module is Part 2's; "Annex 4" and § are ITU-R M.493-16's.

mod access;
mod action;
mod alarm;
mod beacons;
mod button;
mod compose;
mod copies;
mod desk;
mod heard;
mod journal;
mod list;
mod moment;
mod one_receiver;
mod operating;
mod own_position;
mod procedure;
pub mod procedures;
mod question;
mod receiving;
mod restart;
mod setup;
mod snapshot;
mod transceiver;
mod tuning;

#[cfg(test)]
mod tests;

use std::time::Duration;

pub use access::NotSent;
pub use action::{Action, Answer, Choice, Command, Refusal, Warning};
pub use alarm::{Alarm, Cause, Sound, Subject};
pub use beacons::{Beacon, BeaconState};
pub use button::Button;
pub use compose::{AlertDraft, CallDraft, CallKind, Recipient, RelayDraft};
pub use desk::Ship;
pub use journal::{Amendment, Direction, Entry, Outcome, Record};
pub use moment::{Moment, Now};
pub use own_position::{Fix, PositionFault, TypedPosition};
pub use procedure::{Id, Procedure, Stage};
pub use question::Question;
pub use restart::StandingAlert;
pub use setup::Setup;
pub use snapshot::{Card, Snapshot};
pub use transceiver::{Abilities, Burst, Duty, RadioCommand, RadioReport, Reception};

use crate::dsc::{Channel, Frequency, Position, Sendable, Sequence, TimeOfDay};
use access::{Job, Wait};
use desk::Desk;
use list::List;
use procedures::Kind;

#[derive(Clone, Debug)]
pub enum Output {
    Radio(RadioCommand),
    Log(Record),
    Event(Event),
}

/// Something that happened, as opposed to something that was asked for.
#[derive(Clone, Debug)]
pub enum Event {
    Received(Reception),
    /// The radio confirms that this call is starting.
    Transmitting(Box<Sendable>),
    /// A watch receiver has decoded the call that we sent on this frequency.
    HeardOwn(Frequency, Sequence),
    /// The radio confirms a new working channel.
    Tuned(Channel),
    /// A sound starts, with whether only the operator ends it. `None` is silence.
    Alarm(Option<(Sound, bool)>),
    Warned(Vec<Warning>),
    Refused(Refusal),
}

#[derive(Clone)]
pub struct Controller {
    desk: Desk,
    list: List,
    button: Button,
    /// What the distress button will send, and when that was last touched.
    composed: Option<(AlertDraft, Duration)>,
    question: Option<Question>,
    damaged: copies::DamagedCopies,
    relays: receiving::RecentRelays,
    beacons: Vec<Beacon>,
    /// When a receiver that has left the watch for voice goes back, if the channel stays quiet.
    back_on_watch: Option<Duration>,
}

impl Controller {
    /// `first_entry` is the number that the next log entry takes.
    pub fn new(now: Now, ship: Ship, seed: u64, first_entry: u64) -> Self {
        let mut controller = Self {
            desk: Desk::new(now, ship, seed, first_entry),
            list: List::default(),
            button: Button::Covered,
            composed: None,
            question: None,
            damaged: copies::DamagedCopies::default(),
            relays: receiving::RecentRelays::default(),
            beacons: Vec::new(),
            back_on_watch: None,
        };
        controller.settle();
        controller
    }

    pub fn handle_action(&mut self, now: Now, action: Action) {
        self.handle(now, |controller| controller.operate(action));
    }

    pub fn handle_radio(&mut self, now: Now, report: RadioReport) {
        self.handle(now, |controller| controller.note(report));
    }

    /// A valid automatic position, with the receiver's own time for it if it gave one.
    pub fn handle_fix(&mut self, now: Now, position: Position, time: Option<TimeOfDay>) {
        self.handle(now, |controller| controller.desk.take_fix(position, time));
    }

    pub fn handle_ais(&mut self, now: Now, message: &crate::sentences::Ais) {
        self.handle(now, |controller| controller.take_ais(message));
    }

    pub fn handle_timeout(&mut self, now: Now) {
        self.handle(now, |_| {});
    }

    pub fn reseed(&mut self, seed: u64) {
        self.desk.reseed(seed);
    }

    pub fn poll_output(&mut self) -> Option<Output> {
        self.desk.outputs.pop_front()
    }

    pub fn next_deadline(&self) -> Option<Duration> {
        let own =
            [self.button.deadline(), self.draft_deadline(), self.question.as_ref().and_then(|question| question.until)];
        own.into_iter()
            .chain([self.back_on_watch, self.desk.deadline(), self.list.deadline(&self.desk)])
            .flatten()
            .min()
    }

    pub fn ship(&self) -> &Ship {
        &self.desk.ship
    }

    /// Timers that have run out go first, so that an input meets the state of its own moment.
    fn handle(&mut self, now: Now, input: impl FnOnce(&mut Self)) {
        self.desk.now = now;
        self.run_timers();
        input(self);
        self.settle();
    }

    fn run_timers(&mut self) {
        let due = |deadline: Option<Duration>, desk: &Desk| deadline.is_some_and(|at| at <= desk.now.elapsed);
        if due(self.button.deadline(), &self.desk) {
            self.button_timeout();
        }
        if due(self.draft_deadline(), &self.desk) {
            self.composed = None;
        }
        if due(self.question.as_ref().and_then(|question| question.until), &self.desk) {
            self.dismiss_question();
        }
        if due(self.back_on_watch, &self.desk) {
            self.return_to_watch();
        }
        self.desk.age_position();
        if let Some(progress) = self.desk.transmitter.give_up(self.desk.now.elapsed) {
            self.desk.command(RadioCommand::Abort);
            self.progress(progress);
        }
        for progress in self.desk.transmitter.withdraw_lapsed(self.desk.now.elapsed) {
            self.progress(progress);
        }
        self.list.run_timers(&mut self.desk);
    }

    /// A half-composed alert is forgotten like any other menu (5.3.3 h).
    fn draft_deadline(&self) -> Option<Duration> {
        let (_, touched) = self.composed.as_ref().filter(|_| self.button == Button::Covered)?;
        Some(*touched + self.desk.ship.setup.menu_timeout()?)
    }

    fn note(&mut self, report: RadioReport) {
        let transmitter = &mut self.desk.transmitter;
        let progress = match report {
            RadioReport::Heard(reception) => return self.receive(reception),
            RadioReport::Busy(frequency, busy) => return transmitter.set_busy(frequency, busy),
            RadioReport::Tuned(channel) => return self.desk.tuned(channel),
            RadioReport::Abilities(abilities) => return self.desk.ship.radio = abilities,
            RadioReport::HeardOwn(frequency, sequence) => return self.heard_own(frequency, sequence),
            RadioReport::Voice => return self.voice_heard(),
            RadioReport::Started(ticket) => transmitter.started(ticket),
            RadioReport::Finished(ticket) => transmitter.finished(ticket),
            RadioReport::Failed(ticket, cause) => transmitter.failed(ticket, cause),
        };
        if let Some(progress) = progress {
            self.progress(progress);
        }
    }

    fn progress(&mut self, (owner, progress): (Id, access::Progress)) {
        self.desk.record_progress(owner, &progress);
        self.list.progress(owner, &progress, &mut self.desk);
    }

    fn heard_own(&mut self, frequency: Frequency, sequence: Sequence) {
        let Some(sender) = self.desk.sender_of(&sequence) else { return };
        self.desk.outputs.extend(self.desk.journal.heard_own(&sequence).map(Output::Log));
        if let Some((procedure, _)) = self.list.get_mut(sender)
            && !procedure.heard_on.contains(&frequency)
        {
            procedure.heard_on.push(frequency);
        }
        self.desk.tell(Event::HeardOwn(frequency, sequence));
    }

    /// Takes waiting calls back, and shows each as not sent.
    fn withdraw(&mut self, why: NotSent, which: impl Fn(Id, &Job) -> bool) {
        for progress in self.desk.transmitter.withdraw(&why, which) {
            self.progress(progress);
        }
    }

    /// Until our own alert is over, only what concerns it or the equipment is heard (Table D.1).
    fn defer_alarms(&mut self) {
        let own = self.own_distress().filter(|own| own.kind.is_unacknowledged_own_distress()).map(|own| own.id);
        let mmsi = self.desk.ship.mmsi;
        self.desk.alarms.defer(|alarm| {
            let for_a_call = matches!(alarm.cause, Cause::Call(_) | Cause::Beacon(_) | Cause::NotSent);
            let answers_us = alarm.sound == Sound::DistressAck && alarm.casualty() == mmsi;
            own.is_some() && for_a_call && alarm.procedure != own && !answers_us
        });
    }

    /// Brings the radio and the speaker into line with whatever the input changed.
    fn settle(&mut self) {
        self.list.remove_finished(&mut self.desk);
        // A call left waiting on hold would go out by itself whenever its procedure was next activated.
        let active = self.list.active_id();
        self.withdraw(NotSent::SetAside, |owner, job| Some(owner) != active && job.wait != Wait::UntilIdle);
        self.drop_stale_question();
        self.defer_alarms();
        self.list.guard_channel(&self.desk);
        self.time_voice();
        self.desk.set_duty(self.list.active().map_or(Duty::Watch, Procedure::duty));
        self.desk.start_transmission(self.list.active_id());
        self.desk.sound_alarm();
    }

    fn own_distress(&self) -> Option<&Procedure> {
        self.list.iter().find(|procedure| matches!(procedure.kind, Kind::SendingDistress(_)))
    }
}
