//! Controllers on virtual time. The tests of single requirements are replay scripts, in `tests/`.

mod advice;
mod exchanges;
mod monitor;
mod one_receiver;
mod radio_faults;
mod restart;
mod telex;

use crate::dsc::Sendable;
use std::time::Duration;

use super::*;
use crate::{
    dsc::{Band, Mmsi, Sequence},
    radio::{IdealRadio, RadioTransport},
};

/// A controller with an ideal radio.
#[derive(Clone)]
struct Set {
    controller: Controller,
    radio: IdealRadio,
    now: Now,
    events: Vec<Event>,
    commands: Vec<RadioCommand>,
    log: Vec<Record>,
    /// Calls that have left the aerial whole.
    aired: Vec<Sendable>,
    /// The radio is given no commands, and the test answers for it.
    unplugged: bool,
}

impl Set {
    fn new(mmsi: u32, band: Band) -> Self {
        let setup = Setup {
            groups: vec![Mmsi::new(20_000_001)],
            medical_calls: true,
            neutral_calls: true,
            ..Setup::default()
        };
        let ship = Ship {
            mmsi: Some(Mmsi::new(mmsi)),
            band,
            setup,
            ..Ship::default()
        };
        let mut set = Self::starting(Now::default(), ship, mmsi.into());
        set.act(Action::EnterPosition(Position::new(50.25, -4.125).unwrap(), None));
        set
    }

    fn starting(now: Now, ship: Ship, seed: u64) -> Self {
        let radio = IdealRadio::new(ship.band);
        let mut set = Self {
            controller: Controller::new(
                now,
                Ship {
                    radio: radio.abilities(),
                    ..ship
                },
                seed,
                1,
            ),
            radio,
            now,
            events: Vec::new(),
            commands: Vec::new(),
            log: Vec::new(),
            aired: Vec::new(),
            unplugged: false,
        };
        set.pump();
        set
    }

    fn pump(&mut self) {
        loop {
            while let Some(output) = self.controller.poll_output() {
                match output {
                    Output::Event(event) => self.events.push(event),
                    Output::Log(record) => self.log.push(record),
                    Output::Radio(command) => {
                        self.commands.push(command.clone());
                        if !self.unplugged {
                            self.radio.command(self.now, command);
                        }
                    }
                }
            }
            self.aired.extend(self.radio.advance(self.now.elapsed));
            let Some(report) = self.radio.poll(self.now) else {
                return;
            };
            self.controller.handle_radio(self.now, report);
        }
    }

    fn act(&mut self, action: Action) {
        self.controller.handle_action(self.now, action);
        self.pump();
    }

    /// On the active procedure, confirming any warning.
    fn insist(&mut self, action: Action) {
        self.act(action);
        if self.controller.snapshot().question.is_some() {
            self.act(Action::Confirm);
        }
    }

    fn command(&mut self, command: Command) {
        self.insist(Action::On(None, command));
    }

    fn report(&mut self, report: RadioReport) {
        self.controller.handle_radio(self.now, report);
        self.pump();
    }

    fn hear(&mut self, on: crate::dsc::Frequency, sequence: Sequence) {
        self.report(RadioReport::Heard(Reception::on(on, sequence)));
    }

    fn press_distress(&mut self) {
        self.act(Action::OpenCover);
        self.act(Action::PressDistress);
    }

    fn deadline(&self) -> Option<Duration> {
        self.controller
            .next_deadline()
            .into_iter()
            .chain(self.radio.next_deadline())
            .min()
    }

    fn wake(&mut self, elapsed: Duration) {
        self.now = Now {
            elapsed,
            utc: self.now.utc + (elapsed - self.now.elapsed),
        };
        self.controller.handle_timeout(self.now);
        self.pump();
    }

    fn wait(&mut self, seconds: u64) {
        let end = self.now.elapsed + Duration::from_secs(seconds);
        while let Some(deadline) = self.deadline().filter(|&deadline| deadline < end) {
            self.wake(deadline);
        }
        self.wake(end);
    }

    fn stages(&self) -> Vec<Stage> {
        self.controller.snapshot().cards.iter().map(|card| card.stage).collect()
    }

    fn refusals(&self) -> Vec<Refusal> {
        self.events
            .iter()
            .filter_map(|event| {
                if let Event::Refused(refusal) = event {
                    Some(*refusal)
                } else {
                    None
                }
            })
            .collect()
    }
}
