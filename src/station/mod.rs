//! A controller joined to its radio, its input lines and its log.
//!
//! [`Station`] does the joining and has no thread or clock, so a replay can drive it on virtual
//! time. [`Service`] runs one on its own thread, with real ports, disk and speaker.

mod bridge;
mod bug_report;
mod clock;
pub mod events;
mod fault;
mod handle;
mod health;
mod input_status;
mod keep_awake;
mod last_calls;
mod mailbox;
mod receivers;
mod recorder;
mod resources;
mod service;
mod shipping;
mod station_loop;
mod terminal;
mod transceiver;
mod view;
mod watchdog;

pub use bug_report::{bug_report, devices};
pub use clock::Clock;
pub use fault::{Fault, Part};
pub use handle::{Handle, Observer};
pub use health::{Health, Trouble, Verdict};
pub use input_status::{InputStatus, SeenLine};
pub use keep_awake::Sleep;
pub use mailbox::{Mailbox, Request};
pub use receivers::{ReceiverKind, ReceiverState, WatchReceiver};
pub use resources::Resources;
pub use service::Service;
pub use shipping::Vessels;
pub use terminal::{Error as OpenError, Overrides, open_terminal};
pub use transceiver::Simulation;
pub use view::{DeviceList, View};

use std::{collections::VecDeque, time::Duration};

use self::{bridge::Bridge, last_calls::LastCalls, shipping::Shipping, transceiver::Transceiver};
use crate::{
    controller::{self, Action, Controller, Direction, Event, Now, RadioCommand, RadioReport, Record, Ship, Snapshot},
    dsc::{Call, Position, Sequence},
    instruments::{
        GnssFix, InputFault, Known, Line, LineReader, Motion, Origin, Outcome, ROUTES_AGREE_WITHIN, Reading, Sentence,
        Unusable,
    },
    radio::{Duplicates, NmeaRadio, RadioTransport},
    store::{AlertCategory, KeptPosition, Logbook, SavedWatch},
};

/// Receivers give speed and course every second or two, so after this they have stopped.
const MOTION_LASTS: Duration = Duration::from_secs(60);

pub enum Input {
    Action(Action),
    /// From an instrument on any bus.
    Reading(Reading),
    /// A line from an input, which is counted and becomes a reading.
    Line(Origin, Line),
    /// As if the radio had said it.
    Radio(RadioReport),
    /// Cuts a transmission short behind the controller's back, as a fault would.
    Unkey,
    /// Only time has passed, or the radio has something to report.
    Wake,
}

impl Input {
    /// A position with no time, speed or course.
    pub fn fix(position: Position) -> Self {
        Self::Reading(Reading::Fix(GnssFix {
            position,
            time: None,
            motion: None,
        }))
    }
}

pub enum StationOutput {
    Event(Now, Event),
    Log(Record),
    /// For the rest of the bridge.
    Sentence(Sentence),
    InputFault(InputFault),
}

pub struct Station {
    controller: Controller,
    /// A radio that we operate. Without one, the only radio is the one that reports by sentences.
    transceiver: Option<Transceiver>,
    nmea_radio: NmeaRadio,
    duplicates: Duplicates,
    last_calls: LastCalls,
    pub logbook: Logbook,
    pub line_reader: LineReader,
    /// What was made of the last [`Input::Line`].
    line_outcome: Outcome,
    pub shipping: Shipping,
    /// Our own, and when the receiver last gave it.
    motion: Option<(Motion, Duration)>,
    bridge: Bridge,
    outputs: VecDeque<StationOutput>,
    /// The report of a call whose expansion is still to come. Its alarm does not wait for that, but
    /// scripts and plotters are told of the two together.
    unexpanded: Option<Unexpanded>,
}

struct Unexpanded {
    /// As it is in the `receive` event, which keeps its place among the outputs meanwhile.
    sequence: Sequence,
    /// Its entry in the log, if that has news for the plotters.
    entry: Option<u64>,
}

impl Station {
    /// With no `transceiver`, its only radio is one that reports calls by sentences.
    pub fn new(
        now: Now,
        ship: Ship,
        transceiver: Option<Box<dyn RadioTransport>>,
        logbook: Logbook,
        seed: u64,
    ) -> Self {
        Self::with(now, ship, transceiver.map(Transceiver::Plain), logbook, seed)
    }

    pub fn simulated(now: Now, ship: Ship, simulation: Box<dyn Simulation>, logbook: Logbook, seed: u64) -> Self {
        Self::with(now, ship, Some(Transceiver::Simulated(simulation)), logbook, seed)
    }

    fn with(now: Now, mut ship: Ship, transceiver: Option<Transceiver>, logbook: Logbook, seed: u64) -> Self {
        let nmea_radio = NmeaRadio::new(ship.band);
        ship.radio = transceiver
            .as_ref()
            .map_or(nmea_radio.abilities(), |transceiver| transceiver.radio().abilities());
        let controller = Controller::new(now, ship, seed, logbook.next_id());
        let mut station = Self {
            controller,
            transceiver,
            nmea_radio,
            duplicates: Duplicates::default(),
            last_calls: LastCalls::default(),
            logbook,
            line_reader: LineReader::default(),
            line_outcome: Outcome::Other,
            shipping: Shipping::default(),
            motion: None,
            bridge: Bridge::default(),
            outputs: VecDeque::new(),
            unexpanded: None,
        };
        station.pump(now);
        station
    }

    pub fn handle(&mut self, now: Now, input: Input) {
        // Most lines change no alert, and there can be a thousand of them a second.
        let quiet = matches!(input, Input::Line(..)) && !self.bridge.has_position_alert();
        let before = self.outputs.len();
        match input {
            Input::Action(action) => {
                if let Some(simulation) = self.simulation() {
                    simulation.note_action(now, &action);
                }
                self.controller.handle_action(now, action);
            }
            Input::Reading(reading) => {
                self.take_reading(now, reading);
            }
            Input::Line(origin, line) => self.line_outcome = self.read_line(now, &origin, &line),
            Input::Radio(report) => {
                if let RadioReport::Heard(reception) = &report {
                    self.last_calls.note(now.elapsed, reception);
                }
                self.controller.handle_radio(now, report);
            }
            Input::Unkey => self.radio().command(now, RadioCommand::Abort),
            Input::Wake => self.controller.handle_timeout(now),
        }
        self.pump(now);
        self.outputs.extend(
            self.line_reader
                .poll(now.elapsed)
                .into_iter()
                .map(StationOutput::InputFault),
        );
        self.shipping.publish(now.elapsed);
        if !quiet || self.outputs.len() != before {
            self.bridge.update(now, &self.controller.snapshot());
        }
        self.outputs
            .extend(self.bridge.outgoing.drain(..).map(StationOutput::Sentence));
    }

    /// Takes a line from an input link, and says what was made of it.
    pub fn handle_line(&mut self, now: Now, origin: Origin, line: Line) -> Outcome {
        self.handle(now, Input::Line(origin, line));
        self.line_outcome
    }

    pub fn restore(&mut self, now: Now, watch: &SavedWatch, position: &KeptPosition) {
        self.controller
            .restore(now, position.typed.as_ref(), watch.alert.as_ref(), &watch.unanswered);
        self.controller.restore_beacons(now, &watch.beacons);
        self.handle(now, Input::Wake);
    }

    /// For a station with an output link.
    pub fn start_heartbeat(&mut self, call_category: AlertCategory) {
        self.bridge.start_heartbeat(call_category);
    }

    /// For the alert panel.
    pub fn set_faults(&mut self, now: Now, faults: Vec<Fault>) {
        self.bridge.faults = faults;
        self.bridge.update(now, &self.controller.snapshot());
        self.outputs
            .extend(self.bridge.outgoing.drain(..).map(StationOutput::Sentence));
    }

    /// Passes on a reported call without waiting any longer for its expansion.
    pub fn flush(&mut self, now: Now) {
        self.nmea_radio.flush();
        self.handle(now, Input::Wake);
    }

    /// Lets virtual time pass, stopping at every deadline on the way.
    pub fn run_until(&mut self, from: Now, until: Duration) -> Now {
        let now = Now {
            elapsed: until,
            utc: from.utc + (until - from.elapsed),
        };
        self.catch_up(from.elapsed, now);
        self.handle(now, Input::Wake);
        now
    }

    /// Runs each timer that fell due before `now` at its own time, but none earlier than `since`.
    fn catch_up(&mut self, since: Duration, now: Now) {
        while let Some(deadline) = self.next_deadline().filter(|&deadline| deadline < now.elapsed) {
            let elapsed = deadline.max(since);
            self.handle(
                Now {
                    elapsed,
                    utc: now.utc - (now.elapsed - elapsed),
                },
                Input::Wake,
            );
        }
    }

    pub fn poll_output(&mut self) -> Option<StationOutput> {
        let held = self.held_event();
        self.outputs.remove(usize::from(held == Some(0)))
    }

    pub fn awaits_expansion(&self) -> bool {
        self.unexpanded.is_some()
    }

    fn held_event(&self) -> Option<usize> {
        let held = &self.unexpanded.as_ref()?.sequence;
        self.outputs.iter().rposition(
            |output| matches!(output, StationOutput::Event(_, Event::Received(heard)) if heard.sequence == *held),
        )
    }

    /// Completes the held event and lets it go, once the NMEA radio waits no longer.
    fn release_call(&mut self, now: Now) {
        let index = self.held_event();
        let Some(held) = self.unexpanded.take() else { return };
        if let Some(StationOutput::Event(_, Event::Received(heard))) =
            index.and_then(|index| self.outputs.get_mut(index))
            && let Some(sequence) = self.nmea_radio.latest()
        {
            heard.sequence = sequence;
        }
        if let Some(entry) = held.entry {
            self.report_to_plotters(now, entry);
        }
    }

    fn report_to_plotters(&mut self, now: Now, entry: u64) {
        let logged = self.logbook.get(entry).map(|logged| &logged.entry);
        if let Some(entry) = logged.filter(|entry| entry.direction == Direction::Received)
            && let Ok(call) = Call::read(&entry.sequence)
        {
            self.bridge.report_call(now, &call);
        }
    }

    /// The plotter hears of an attempt once, and again if a later copy adds to it.
    fn log(&mut self, now: Now, record: Record) {
        let news = match &record {
            Record::Entry(entry) => Some(entry.id),
            Record::Amendment(amendment) => amendment.repaired.as_ref().map(|_| amendment.amends),
        };
        self.logbook.apply(record.clone());
        self.outputs.push_back(StationOutput::Log(record));
        match (news, &mut self.unexpanded) {
            (None, _) => {}
            (Some(entry), Some(held)) if held.entry.is_none_or(|held| held == entry) => held.entry = Some(entry),
            (Some(entry), _) => self.report_to_plotters(now, entry),
        }
    }

    pub fn next_deadline(&self) -> Option<Duration> {
        let radio = self
            .transceiver
            .as_ref()
            .and_then(|transceiver| transceiver.radio().next_deadline());
        [
            self.controller.next_deadline(),
            self.nmea_radio.next_deadline(),
            radio,
            self.line_reader.deadline(),
            self.shipping.deadline(),
            self.bridge.deadline(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    pub fn snapshot(&self) -> Snapshot {
        self.controller.snapshot()
    }

    pub fn ship(&self) -> &Ship {
        self.controller.ship()
    }

    pub fn motion(&self) -> Option<Motion> {
        self.motion.map(|(motion, _)| motion)
    }

    pub fn reseed(&mut self, seed: u64) {
        self.controller.reseed(seed);
    }

    fn read_line(&mut self, now: Now, origin: &Origin, line: &Line) -> Outcome {
        let controller = &self.controller;
        let known = Known {
            own: controller.ship().mmsi,
            nature_of: &|casualty| controller.nature_of(casualty),
            can_be_cancelled: &|casualty, nature| {
                controller.can_be_cancelled(now, casualty, nature, ROUTES_AGREE_WITHIN)
            },
        };
        let result = match self.line_reader.read(now.elapsed, origin, line, known) {
            Ok(Some(reading)) => {
                let outcome = Outcome::of_reading(&reading);
                if self.take_reading(now, reading) {
                    Ok(outcome)
                } else {
                    Err(Unusable::NoCall)
                }
            }
            Ok(None) => Ok(Outcome::Other),
            Err(problem) => Err(problem),
        };
        self.line_reader.count(now.elapsed, origin, line, result.err());
        result.unwrap_or_else(|problem| Outcome::of_problem(line, problem))
    }

    /// False for an expansion that belongs to no call.
    fn take_reading(&mut self, now: Now, reading: Reading) -> bool {
        match reading {
            Reading::Fix(fix) => {
                // Only some fixes give it, and others come between.
                if let Some(motion) = fix.motion {
                    self.motion = Some((motion, now.elapsed));
                } else if self.motion.is_some_and(|(_, at)| now.elapsed >= at + MOTION_LASTS) {
                    self.motion = None;
                }
                self.controller.handle_fix(now, fix.position, fix.time);
            }
            Reading::Motion(motion) => self.motion = Some((motion, now.elapsed)),
            Reading::Ais(message) => {
                self.controller.handle_ais(now, &message);
                self.shipping.take(now.elapsed, message);
            }
            Reading::Command(command) => {
                for action in self.bridge.obey(now, &command) {
                    self.controller.handle_action(now, action);
                }
                self.bridge.update(now, &self.controller.snapshot());
            }
            Reading::Call(call, route) => {
                self.release_call(now);
                self.nmea_radio.take_call(now, call, route);
                if self.nmea_radio.awaits_expansion() {
                    self.unexpanded = self
                        .nmea_radio
                        .latest()
                        .map(|sequence| Unexpanded { sequence, entry: None });
                }
            }
            Reading::Expansion(expansion, route) => return self.nmea_radio.take_expansion(now, &expansion, route),
            Reading::BusCall(call) => self.nmea_radio.take_bus_call(now, call),
        }
        true
    }

    /// Carries messages between the controller and the radios until none has more to say.
    fn pump(&mut self, now: Now) {
        loop {
            while let Some(output) = self.controller.poll_output() {
                match output {
                    controller::Output::Radio(command) => self.radio().command(now, command),
                    controller::Output::Event(event) => self.outputs.push_back(StationOutput::Event(now, event)),
                    controller::Output::Log(record) => self.log(now, record),
                }
            }
            if let Some(sentence) = self.simulation().and_then(|simulation| simulation.poll_sentence(now)) {
                self.read_line(now, &Origin::default(), &Line::Checked(sentence));
            } else if let Some(report) = self.radio().poll(now).or_else(|| self.nmea_radio.poll(now)) {
                self.take_report(now, report);
            } else {
                break;
            }
        }
        if !self.nmea_radio.awaits_expansion() {
            self.release_call(now);
        }
    }

    fn take_report(&mut self, now: Now, report: RadioReport) {
        let RadioReport::Heard(reception) = report else {
            return self.controller.handle_radio(now, report);
        };
        self.last_calls.note(now.elapsed, &reception);
        if let Some(news) = self.duplicates.filter(now.elapsed, self.controller.ship(), reception) {
            self.controller.handle_radio(now, RadioReport::Heard(news));
        }
    }

    fn radio(&mut self) -> &mut dyn RadioTransport {
        match &mut self.transceiver {
            Some(transceiver) => transceiver.radio_mut(),
            None => &mut self.nmea_radio,
        }
    }

    fn simulation(&mut self) -> Option<&mut dyn Simulation> {
        match &mut self.transceiver {
            Some(Transceiver::Simulated(simulation)) => Some(simulation.as_mut()),
            _ => None,
        }
    }
}
