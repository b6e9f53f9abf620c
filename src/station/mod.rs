//! A controller joined to its radio, its input lines and its log.
//!
//! [`Station`] does the joining and has no thread or clock, so a replay can drive it on virtual
//! time. [`Service`] runs one on its own thread, with real ports, disk and speaker.

mod bridge;
mod bug_report;
mod clock;
pub mod events;
mod fault;
mod mailbox;
mod running;
mod service;
mod shipping;
mod terminal;
mod watchdog;

pub use bug_report::{bug_report, devices};
pub use clock::Clock;
pub use fault::{Fault, Part};
pub use mailbox::{Mailbox, Request};
pub use service::{Handle, Observer, Service, Surroundings, View};
pub use shipping::Vessels;
pub use terminal::{Error as OpenError, Overrides, open_terminal};

use std::{collections::VecDeque, time::Duration};

use self::{bridge::Bridge, shipping::Shipping};
use crate::{
    controller::{self, Action, Controller, Direction, Event, Now, RadioCommand, RadioReport, Record, Ship, Snapshot},
    dsc::{Call, Position, Sequence},
    radio::{NmeaRadio, RadioTransport},
    sentences::{Assembler, BadLine, Meaning, Motion, Sentence, Unusable},
    store::{AlertCategory, KeptPosition, Logbook, Watch},
};

pub enum Input {
    Action(Action),
    Line(Result<Sentence, BadLine>),
    /// As if the radio had said it.
    Radio(RadioReport),
    Fix(Position),
    /// Cuts a transmission short behind the controller's back, as a fault would.
    Unkey,
    /// Only time has passed, or the radio has something to report.
    Wake,
}

pub enum Output {
    Event(Now, Event),
    Log(Record),
    /// For the rest of the bridge.
    Sentence(Sentence),
}

/// What has come in on the input links.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    pub good: u64,
    pub bad: u64,
    pub last_problem: Option<String>,
}

pub struct Station {
    controller: Controller,
    /// A radio that we operate. Without one, the only radio is the one that reports by sentences.
    transceiver: Option<Box<dyn RadioTransport>>,
    reporter: NmeaRadio,
    pub logbook: Logbook,
    pub traffic: Traffic,
    pub shipping: Shipping,
    /// Our own, and when the receiver last gave it.
    motion: Option<(Motion, Duration)>,
    ais: Assembler,
    bridge: Bridge,
    outputs: VecDeque<Output>,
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
    pub fn new(
        now: Now,
        mut ship: Ship,
        transceiver: Option<Box<dyn RadioTransport>>,
        logbook: Logbook,
        seed: u64,
    ) -> Self {
        let reporter = NmeaRadio::new(ship.band);
        ship.radio = transceiver.as_ref().map_or_else(|| reporter.abilities(), |radio| radio.abilities());
        let controller = Controller::new(now, ship, seed, logbook.next_id());
        let mut station = Self {
            controller,
            transceiver,
            reporter,
            logbook,
            traffic: Traffic::default(),
            shipping: Shipping::default(),
            motion: None,
            ais: Assembler::default(),
            bridge: Bridge::default(),
            outputs: VecDeque::new(),
            unexpanded: None,
        };
        station.pump(now);
        station
    }

    pub fn handle(&mut self, now: Now, input: Input) {
        // Most lines change no alert, and there can be a thousand of them a second.
        let (quiet, before) =
            (matches!(input, Input::Line(_)) && !self.bridge.has_position_alert(), self.outputs.len());
        match input {
            Input::Action(action) => {
                self.transceiver.iter_mut().for_each(|radio| radio.witness(now, &action));
                self.controller.handle_action(now, action);
            }
            Input::Line(line) => self.read_line(now, line),
            Input::Radio(report) => self.controller.handle_radio(now, report),
            Input::Fix(position) => self.controller.handle_fix(now, position, None),
            Input::Unkey => self.transceiver.iter_mut().for_each(|radio| radio.command(now, RadioCommand::Abort)),
            Input::Wake => self.controller.handle_timeout(now),
        }
        self.pump(now);
        self.shipping.publish(now.elapsed);
        if !quiet || self.outputs.len() != before {
            self.bridge.update(now, &self.controller.snapshot());
        }
        self.outputs.extend(self.bridge.outgoing.drain(..).map(Output::Sentence));
    }

    pub fn take_up(&mut self, now: Now, watch: &Watch, position: &KeptPosition) {
        self.controller.take_up(now, position.typed.as_ref(), watch.alert.as_ref(), &watch.unanswered);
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
        self.outputs.extend(self.bridge.outgoing.drain(..).map(Output::Sentence));
    }

    /// Passes on a reported call without waiting any longer for its expansion.
    pub fn flush(&mut self, now: Now) {
        self.reporter.flush();
        self.handle(now, Input::Wake);
    }

    /// Lets virtual time pass, stopping at every deadline on the way.
    pub fn run_until(&mut self, from: Now, until: Duration) -> Now {
        let now = Now { elapsed: until, utc: from.utc + (until - from.elapsed) };
        self.catch_up(from.elapsed, now);
        self.handle(now, Input::Wake);
        now
    }

    /// Runs each timer that fell due before `now` at its own time, but none earlier than `since`.
    fn catch_up(&mut self, since: Duration, now: Now) {
        while let Some(deadline) = self.next_deadline().filter(|&deadline| deadline < now.elapsed) {
            let elapsed = deadline.max(since);
            self.handle(Now { elapsed, utc: now.utc - (now.elapsed - elapsed) }, Input::Wake);
        }
    }

    pub fn poll_output(&mut self) -> Option<Output> {
        let held = self.held_event();
        self.outputs.remove(usize::from(held == Some(0)))
    }

    pub fn awaits_expansion(&self) -> bool {
        self.unexpanded.is_some()
    }

    fn held_event(&self) -> Option<usize> {
        let held = &self.unexpanded.as_ref()?.sequence;
        self.outputs
            .iter()
            .rposition(|output| matches!(output, Output::Event(_, Event::Received(heard)) if heard.sequence == *held))
    }

    /// Completes the held event and lets it go, once the reporter waits no longer.
    fn release_call(&mut self, now: Now) {
        let index = self.held_event();
        let Some(held) = self.unexpanded.take() else { return };
        if let Some(Output::Event(_, Event::Received(heard))) = index.and_then(|index| self.outputs.get_mut(index))
            && let Some(sequence) = self.reporter.latest()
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
        self.outputs.push_back(Output::Log(record));
        match (news, &mut self.unexpanded) {
            (None, _) => {}
            (Some(entry), Some(held)) if held.entry.is_none_or(|held| held == entry) => held.entry = Some(entry),
            (Some(entry), _) => self.report_to_plotters(now, entry),
        }
    }

    pub fn next_deadline(&self) -> Option<Duration> {
        let radio = self.transceiver.as_ref().and_then(|radio| radio.next_deadline());
        [
            self.controller.next_deadline(),
            self.reporter.next_deadline(),
            radio,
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

    fn read_line(&mut self, now: Now, line: Result<Sentence, BadLine>) {
        let mut problem = None;
        match line.map(|sentence| (sentence.meaning(self.ship().mmsi), sentence)) {
            Ok((Ok(Meaning::Fix(position, time, motion)), _)) => {
                // Only RMC has it, and other sentences come between.
                self.motion = motion
                    .map(|motion| (motion, now.elapsed))
                    .or(self.motion.filter(|(_, at)| now.elapsed < *at + Duration::from_secs(60)));
                self.controller.handle_fix(now, position, time);
            }
            Ok((Ok(Meaning::Ais(fragment)), sentence)) => {
                let (message, abandoned) = self.ais.take(fragment);
                self.traffic.bad += abandoned;
                problem = message.as_ref().err().map(|unusable| format!("{sentence}: {unusable}"));
                if let Ok(Some(message)) = message {
                    self.controller.handle_ais(now, &message);
                    self.shipping.take(now.elapsed, message);
                }
            }
            Ok((Ok(Meaning::Command(order)), _)) => {
                self.bridge.obey(now, &order).into_iter().for_each(|action| self.controller.handle_action(now, action));
                self.bridge.update(now, &self.controller.snapshot());
            }
            Ok((Ok(Meaning::Call(call)), _)) => {
                self.release_call(now);
                self.reporter.take_call(now, call);
                if self.reporter.next_deadline().is_some() {
                    self.unexpanded = self.reporter.latest().map(|sequence| Unexpanded { sequence, entry: None });
                }
            }
            Ok((Ok(Meaning::Expansion(expansion)), sentence)) => {
                problem = (!self.reporter.take_expansion(now, &expansion))
                    .then(|| format!("{sentence}: it belongs to no call"));
            }
            // A receiver that is still searching is not a bad line.
            Ok((Ok(Meaning::Other) | Err(Unusable::NoFix), _)) => {}
            Ok((Err(unusable), sentence)) => problem = Some(format!("{sentence}: {unusable}")),
            Err(bad) => problem = Some(bad.to_string()),
        }
        if problem.is_some() {
            self.traffic.bad += 1;
            self.traffic.last_problem = problem;
        } else {
            self.traffic.good += 1;
        }
    }

    /// Carries messages between the controller and the radios until none has more to say.
    fn pump(&mut self, now: Now) {
        loop {
            while let Some(output) = self.controller.poll_output() {
                match output {
                    controller::Output::Radio(command) => self.radio().command(now, command),
                    controller::Output::Event(event) => self.outputs.push_back(Output::Event(now, event)),
                    controller::Output::Log(record) => self.log(now, record),
                }
            }
            if let Some(sentence) = self.radio().poll_sentence(now) {
                self.read_line(now, Ok(sentence));
            } else if let Some(report) = self.radio().poll(now).or_else(|| self.reporter.poll(now)) {
                self.controller.handle_radio(now, report);
            } else {
                break;
            }
        }
        if self.reporter.next_deadline().is_none() {
            self.release_call(now);
        }
    }

    fn radio(&mut self) -> &mut dyn RadioTransport {
        match &mut self.transceiver {
            Some(transceiver) => transceiver.as_mut(),
            None => &mut self.reporter,
        }
    }
}
