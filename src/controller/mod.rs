//! The automated procedures of ETSI EN 300 338-2 ("Part 2"), as a deterministic state machine.
//!
//! The contract: give [`Controller`] an input with the time, then drain [`Controller::poll_output`]
//! and wake it again at [`Controller::next_deadline`]. It has no clock, thread, file or port.
//! A bare clause number in this module is Part 2's; "Annex 4" and § are ITU-R M.493-16's.

mod access;
mod action;
mod advice;
mod ais;
mod alarm;
mod asking;
mod beacon;
mod beacon_record;
mod beacons;
mod behaviour;
mod button;
mod closing;
mod compose;
mod copies;
mod distress_button;
mod fix;
mod id;
mod incoming_call;
mod journal;
mod list;
mod moment;
mod one_receiver;
mod operating;
mod output;
mod own_position;
mod positioning;
mod procedure;
pub mod procedures;
mod question;
mod receiving;
mod recent_relays;
mod refusal;
mod restart;
mod setup;
mod shared;
mod ship;
mod snapshot;
mod standing_alert;
mod transceiver;
mod tuning;

#[cfg(test)]
mod tests;

use std::time::Duration;

pub use access::NotSent;
pub use action::{Action, Answer, Choice, Command};
pub use advice::{Advice, SpokenMessage, Step, StepKind, StepState, Timer};
pub use ais::Ais;
pub use alarm::{Alarm, Cause, Sound, SoundChange, Subject};
pub use beacon::{Beacon, BeaconState};
pub use beacon_record::{BeaconEnd, BeaconRecord};
pub use behaviour::Stage;
pub use button::Button;
pub use closing::Closing;
pub use compose::{AlertDraft, CallDraft, CallKind, Recipient, RelayDraft};
pub use fix::{Fix, PositionFault, TypedPosition};
pub use id::Id;
pub use journal::{Amendment, Direction, Entry, Outcome, Record};
pub use moment::{Moment, Now};
pub use output::{Event, Output};
pub use procedure::Procedure;
pub use question::Question;
pub use refusal::{Refusal, Warning};
pub use setup::Setup;
pub use ship::Ship;
pub use snapshot::{Card, Snapshot};
pub use standing_alert::StandingAlert;
pub use transceiver::{Abilities, Burst, Content, Duty, RadioCommand, RadioReport, Reception};

use crate::dsc::{Frequency, Mmsi, Nature, Position, Sequence, TimeOfDay};
use access::{Job, Progress, Wait};
use list::List;
use procedures::ProcedureKind;
use shared::Shared;

#[derive(Clone)]
pub struct Controller {
    shared: Shared,
    list: List,
    button: Button,
    /// What the distress button will send, and when that was last touched.
    composed: Option<(AlertDraft, Duration)>,
    question: Option<Question>,
    damaged: copies::DamagedCopies,
    relays: recent_relays::RecentRelays,
    beacons: Vec<Beacon>,
    /// When a receiver that has left the watch for voice goes back, if the channel stays quiet.
    back_on_watch: Option<Duration>,
}

impl Controller {
    /// `first_entry` is the number that the next log entry takes.
    pub fn new(now: Now, ship: Ship, seed: u64, first_entry: u64) -> Self {
        let mut controller = Self {
            shared: Shared::new(now, ship, seed, first_entry),
            list: List::default(),
            button: Button::Covered,
            composed: None,
            question: None,
            damaged: copies::DamagedCopies::default(),
            relays: recent_relays::RecentRelays::default(),
            beacons: Vec::new(),
            back_on_watch: None,
        };
        controller.reconcile();
        controller
    }

    pub fn handle_action(&mut self, now: Now, action: Action) {
        self.handle(now, |controller| controller.operate(action));
    }

    pub fn handle_radio(&mut self, now: Now, report: RadioReport) {
        self.handle(now, |controller| controller.handle_report(report));
    }

    /// A valid automatic position, with the receiver's own time for it if it gave one.
    pub fn handle_fix(&mut self, now: Now, position: Position, time: Option<TimeOfDay>) {
        self.handle(now, |controller| controller.shared.take_fix(position, time));
    }

    pub fn handle_ais(&mut self, now: Now, message: &Ais) {
        self.handle(now, |controller| controller.take_ais(message));
    }

    pub fn handle_timeout(&mut self, now: Now) {
        self.handle(now, |_| {});
    }

    pub fn reseed(&mut self, seed: u64) {
        self.shared.reseed(seed);
    }

    pub fn poll_output(&mut self) -> Option<Output> {
        self.shared.outputs.pop_front()
    }

    pub fn next_deadline(&self) -> Option<Duration> {
        let own = [
            self.button.deadline(),
            self.draft_deadline(),
            self.question.as_ref().and_then(|question| question.until),
            self.question.as_ref().and_then(|question| question.early_until),
            self.advice_deadline(),
        ];
        own.into_iter()
            .chain([
                self.back_on_watch,
                self.beacons.iter().filter_map(|beacon| beacon.ends).min(),
                self.shared.deadline(),
                self.list.deadline(&self.shared),
            ])
            .flatten()
            .min()
    }

    pub fn ship(&self) -> &Ship {
        &self.shared.ship
    }

    /// That of the casualty's newest distress in the list, which may be our own.
    pub fn nature_of(&self, casualty: Mmsi) -> Option<Nature> {
        let mut newest = None;
        for procedure in self.list.iter() {
            let others = procedure
                .kind
                .emergencies()
                .into_iter()
                .map(|emergency| &emergency.distress);
            for distress in others.chain(procedure.kind.distress()) {
                if distress.known_casualty() == Some(casualty) && distress.nature.is_good() {
                    newest = distress.nature.good();
                }
            }
        }
        newest
    }

    /// Whether another's distress stands in the list, or its cancel was heard within `lag`.
    pub fn can_be_cancelled(&self, now: Now, casualty: Mmsi, nature: Nature, lag: Duration) -> bool {
        let mut emergencies = self.list.iter().flat_map(|procedure| procedure.kind.emergencies());
        emergencies.any(|emergency| {
            emergency.distress.known_casualty() == Some(casualty)
                && emergency.distress.nature.is(nature)
                && emergency.can_be_cancelled(now.moment(), lag)
        })
    }

    /// Timers that have run out go first, so that an input meets the state of its own moment.
    fn handle(&mut self, now: Now, input: impl FnOnce(&mut Self)) {
        self.shared.now = now;
        self.run_timers();
        input(self);
        self.reconcile();
    }

    fn run_timers(&mut self) {
        let due = |deadline: Option<Duration>, shared: &Shared| deadline.is_some_and(|at| at <= shared.now.elapsed);
        if due(self.button.deadline(), &self.shared) {
            self.button_timeout();
        }
        if due(self.draft_deadline(), &self.shared) {
            self.composed = None;
        }
        if due(self.question.as_ref().and_then(|question| question.until), &self.shared) {
            self.dismiss_question();
        }
        if let Some(question) = &mut self.question {
            question.age(self.shared.now.elapsed);
        }
        if due(self.back_on_watch, &self.shared) {
            self.return_to_watch();
        }
        self.end_silent_beacons();
        self.shared.age_position();
        if let Some(progress) = self.shared.transmitter.give_up(self.shared.now.elapsed) {
            self.shared.command(RadioCommand::Abort);
            self.progress(progress);
        }
        for progress in self.shared.transmitter.withdraw_lapsed(self.shared.now.elapsed) {
            self.progress(progress);
        }
        self.list.run_timers(&mut self.shared);
    }

    /// A half-composed alert is forgotten like any other menu (5.3.3 h).
    fn draft_deadline(&self) -> Option<Duration> {
        if self.button != Button::Covered {
            return None;
        }
        let (_, touched) = self.composed.as_ref()?;
        Some(*touched + self.shared.ship.setup.menu_timeout()?)
    }

    fn handle_report(&mut self, report: RadioReport) {
        let transmitter = &mut self.shared.transmitter;
        let progress = match report {
            RadioReport::Heard(reception) => return self.receive(reception),
            RadioReport::Busy(frequency, busy) => return transmitter.set_busy(frequency, busy),
            RadioReport::Tuned(channel) => return self.shared.tuned(channel),
            RadioReport::Abilities(abilities) => return self.shared.ship.radio = abilities,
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

    fn progress(&mut self, (owner, progress): (Id, Progress)) {
        match progress {
            Progress::Call(progress) => {
                self.shared.record_progress(owner, &progress);
                self.list.progress(owner, &progress, &mut self.shared);
            }
            Progress::Telex(telex, progress) => {
                self.shared.record_telex(&telex, &progress);
                // The channel has not been quiet.
                self.back_on_watch = None;
                if let Some((procedure, _)) = self.list.get_mut(owner) {
                    procedure
                        .with_own_distress(&mut self.shared, |own, context| own.telex_progress(&progress, context));
                }
            }
        }
    }

    fn heard_own(&mut self, frequency: Frequency, sequence: Sequence) {
        let Some(sender) = self.shared.sender_of(&sequence) else {
            return;
        };
        self.shared
            .outputs
            .extend(self.shared.journal.heard_own(&sequence).map(Output::Log));
        if let Some((procedure, _)) = self.list.get_mut(sender)
            && !procedure.heard_on.contains(&frequency)
        {
            procedure.heard_on.push(frequency);
        }
        self.shared.emit(Event::HeardOwn(frequency, sequence));
    }

    /// Takes waiting calls back, and shows each as not sent.
    fn withdraw(&mut self, why: NotSent, which: impl Fn(Id, &Job) -> bool) {
        for progress in self.shared.transmitter.withdraw(&why, which) {
            self.progress(progress);
        }
    }

    /// Until our own alert is over, only what concerns it or the equipment is heard (Table D.1).
    fn defer_alarms(&mut self) {
        let own = self
            .own_distress()
            .filter(|own| own.kind.is_unacknowledged_own_distress())
            .map(|own| own.id);
        let mmsi = self.shared.ship.mmsi;
        self.shared.alarms.defer(|alarm| {
            let for_a_call = matches!(alarm.cause, Cause::Call(_) | Cause::Beacon(_) | Cause::NotSent);
            let answers_us = alarm.sound == Sound::DistressAck && alarm.casualty() == mmsi;
            own.is_some() && for_a_call && alarm.procedure != own && !answers_us
        });
    }

    /// Brings the radio and the speaker into line with whatever the input changed.
    fn reconcile(&mut self) {
        self.list.remove_finished(&mut self.shared);
        // A call left waiting on hold would go out by itself whenever its procedure was next activated.
        let active = self.list.active_id();
        self.withdraw(NotSent::SetAside, |owner, job| {
            Some(owner) != active && job.wait != Wait::UntilIdle
        });
        self.drop_stale_question();
        self.defer_alarms();
        self.list.guard_channel(&self.shared);
        self.time_voice();
        self.shared
            .set_duty(self.list.active().map_or(Duty::Watch, Procedure::duty));
        self.shared.start_transmission(self.list.active_id());
        self.shared.update_sound();
    }

    fn own_distress(&self) -> Option<&Procedure> {
        self.list
            .iter()
            .find(|procedure| matches!(procedure.kind, ProcedureKind::SendingDistress(_)))
    }
}
