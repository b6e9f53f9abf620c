//! The trainee's radio and instruments. It joins a station to the world, and keeps the record.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::mpsc::Receiver,
    time::Duration,
};

use super::{
    ActorKind, ActorSpec, CallTemplate, Exercise, Instruction, RecordEntry, ScriptAction, SeatEvent, SeatInput,
    SimulatedFault, Track, WorldHandle, WorldView,
    calls::CallContext,
    exercise::TimelineEntry,
    gnss::rmc,
    marking::first_matches,
    world::{FromSeat, ToSeat, World},
};
use crate::{
    controller::{Abilities, Action, AlertDraft, Now, RadioCommand, RadioReport, Reception},
    dsc::{Body, Call, Channel, Kind, Mmsi, Nature, Position, Role, TimeOfDay},
    instruments::Sentence,
    radio::{IdealRadio, RadioTransport},
    station::Simulation,
};

/// An assumption: receivers commonly give a fix every second or two.
const FIX_INTERVAL: Duration = Duration::from_secs(2);
/// Free practice has no end, so its record starts again at this length. A round number, far above any lesson.
const MAX_RECORD_ENTRIES: usize = 20_000;

pub struct Seat {
    world: World,
    exercise: Exercise,
    /// Lines of the timeline whose cue has not come.
    awaiting: Vec<TimelineEntry>,
    panel: WorldHandle,
    instructions: Receiver<Instruction>,
    channel: Channel,
    reports: VecDeque<RadioReport>,
    lines: VecDeque<Sentence>,
    /// Those heard, and whether with a position.
    beacons: BTreeSet<(Mmsi, bool)>,
    devices: u32,
    next_fix: Duration,
}

impl Seat {
    pub fn new(now: Now, exercise: &Exercise) -> (Self, WorldHandle) {
        let mut world = World::new(now, exercise.band, exercise.own.clone(), exercise.seed);
        for member in &exercise.stations {
            world.add(member.clone());
        }
        let (awaiting, timed): (Vec<_>, Vec<_>) = exercise.timeline.iter().cloned().partition(|it| it.after.is_some());
        for entry in timed {
            world.order(entry.delay, entry.who, entry.action);
        }
        let (panel, instructions) = WorldHandle::new();
        let seat = Self {
            world,
            exercise: exercise.clone(),
            awaiting,
            panel: panel.clone(),
            instructions,
            channel: exercise.band.home().voice().into(),
            reports: VecDeque::new(),
            lines: VecDeque::new(),
            beacons: BTreeSet::new(),
            devices: 0,
            next_fix: Duration::ZERO,
        };
        seat.show_stations();
        (seat, panel)
    }

    fn show_stations(&self) {
        let stations = self
            .world
            .stations
            .iter()
            .map(|station| (station.member.clone(), station.faults.clone()));
        self.panel.change(|world_view| world_view.stations = stations.collect());
    }

    fn note(&mut self, now: Now, what: SeatEvent) {
        self.panel.change(|world_view| {
            if world_view.record.len() >= MAX_RECORD_ENTRIES && self.exercise.rules.is_empty() {
                *world_view = WorldView {
                    stations: std::mem::take(&mut world_view.stations),
                    ..WorldView::default()
                };
            }
            world_view.record.push(RecordEntry { at: now.elapsed, what });
        });
        if !self.awaiting.is_empty() {
            let seen = first_matches(&self.exercise.rules, &self.panel.world_view().record);
            for entry in self
                .awaiting
                .extract_if(.., |entry| entry.after.is_some_and(|rule| seen[rule].is_some()))
            {
                self.world.order(now.elapsed + entry.delay, entry.who, entry.action);
            }
        }
    }

    fn catch_up(&mut self, now: Now) {
        self.world.advance(now.elapsed);
        while let Ok(instruction) = self.instructions.try_recv() {
            self.panel.change(|world_view| {
                world_view
                    .moves
                    .push((now.elapsed, SeatInput::Instruct(instruction.clone())))
            });
            self.carry_out(instruction, now);
            self.world.advance(now.elapsed);
            self.show_stations();
        }
        while let Some(message) = self.world.poll() {
            self.take(message, now);
        }
    }

    fn take(&mut self, message: ToSeat, now: Now) {
        match message {
            ToSeat::Radio(report) => {
                match &report {
                    RadioReport::Tuned(Some(channel)) if *channel != self.channel => {
                        self.channel = *channel;
                        self.note(now, SeatEvent::Tuned(channel.transmit));
                    }
                    RadioReport::Heard(Reception {
                        sequence,
                        frequency: Some(on),
                        ..
                    }) => {
                        let own = self.exercise.own.mmsi;
                        if let Some(call) = Call::read(sequence)
                            .ok()
                            .filter(|it| !it.to.is_individual() || it.to.station() == Some(own))
                        {
                            self.note(now, SeatEvent::Heard(call, *on));
                        }
                    }
                    _ => {}
                }
                self.reports.push_back(report);
            }
            ToSeat::Sent(call, on) => self.note(now, SeatEvent::Sent(call, on)),
            // The only telex is a cancel, and it is marked as the spoken one that it stands for.
            ToSeat::SentTelex(on) => self.note(now, SeatEvent::Spoke(super::Phrase::Cancel, on)),
            ToSeat::Voice(from, on, words) if on == self.channel.receive => {
                self.note(now, SeatEvent::Told(from, on, words));
            }
            ToSeat::Voice(..) => {}
            ToSeat::Ais(from, position, line) => {
                if self.beacons.insert((from, position.is_some())) {
                    self.note(now, SeatEvent::Beacon(from, position));
                }
                self.lines.push_back(line);
            }
            ToSeat::Fault(fault, on) => {
                self.note(now, SeatEvent::Fault(fault, on));
                self.show_stations();
            }
        }
    }

    fn position(&self, now: Now) -> Option<Position> {
        self.world.seat().member.track.at(now.elapsed).position()
    }

    fn carry_out(&mut self, instruction: Instruction, now: Now) -> Option<()> {
        let own = self.exercise.own.mmsi;
        let context = CallContext {
            band: self.exercise.band,
            own,
            position: self.position(now)?,
            time: TimeOfDay::of(&now.utc),
            serial: self.devices,
        };
        match instruction {
            Instruction::Deliver(incoming) => {
                let (call, on) = incoming.call(&context);
                self.devices += u32::from(call.from.good().is_some_and(Mmsi::is_man_overboard));
                self.take(
                    ToSeat::Radio(RadioReport::Heard(Reception::on(on, incoming.spelling(&call)))),
                    now,
                );
            }
            Instruction::Answering(on) => {
                for station in &mut self.world.stations {
                    station.member.answers = on;
                }
            }
            Instruction::Speak(phrase) => {
                if !self.world.seat().faults.contains(&SimulatedFault::Transmitter) {
                    self.note(now, SeatEvent::Spoke(phrase, self.channel.transmit));
                }
                self.world.tell(FromSeat::Speak(phrase, self.channel.transmit));
            }
            // A ship's own controller sends these, and so repeats the alert until it is answered.
            Instruction::Send(who, CallTemplate::Distress) => {
                let alert = AlertDraft {
                    nature: Some(Nature::Sinking),
                    frequencies: Vec::new(),
                };
                self.world.order(now.elapsed, who, ScriptAction::Alert(alert));
            }
            Instruction::Send(who, CallTemplate::DistressCancel) => {
                self.world.order(now.elapsed, who, ScriptAction::Cancel)
            }
            Instruction::Send(who, incoming) => {
                let (mut call, on) = incoming.call(&context);
                call.from = who.into();
                if incoming == CallTemplate::DistressAck {
                    let world_view = self.panel.world_view();
                    let mut calls = world_view.record.iter().rev().filter_map(|entry| entry.what.call());
                    let latest = calls
                        .find(|call| call.kind() == Kind::DistressAlert)?
                        .distress()?
                        .clone();
                    call.body = Body::Distress(Role::Acknowledgement.into(), latest);
                }
                self.world.send(who, call, on);
            }
            Instruction::Order(who, action) => self.world.order(now.elapsed, who, action),
            Instruction::Place(kind, from) => {
                let mmsi = (1001..10_000)
                    .map(|serial| kind.identity(serial))
                    .find(|&it| self.world.find(it).is_none())?;
                let member = ActorSpec::new(
                    kind,
                    mmsi,
                    &mmsi.to_string(),
                    Track {
                        from,
                        ..Track::default()
                    },
                );
                self.world.add(ActorSpec {
                    calls: if kind == ActorKind::Mob { Some(own) } else { None },
                    ..member
                });
            }
            Instruction::Move(who, spot) => self.world.move_to(who, spot),
        }
        Some(())
    }
}

impl RadioTransport for Seat {
    fn abilities(&self) -> Abilities {
        IdealRadio::new(self.exercise.band).abilities()
    }

    fn command(&mut self, now: Now, command: RadioCommand) {
        self.world.advance(now.elapsed);
        self.world.tell(FromSeat::Radio(command));
    }

    fn poll(&mut self, now: Now) -> Option<RadioReport> {
        self.catch_up(now);
        self.reports.pop_front()
    }

    fn next_deadline(&self) -> Option<Duration> {
        Some(
            self.world
                .next_deadline()
                .map_or(self.next_fix, |at| at.min(self.next_fix)),
        )
    }
}

impl Simulation for Seat {
    fn poll_sentence(&mut self, now: Now) -> Option<Sentence> {
        self.catch_up(now);
        if now.elapsed >= self.next_fix {
            self.next_fix = now.elapsed + FIX_INTERVAL;
            let own = self.world.seat();
            if !own.faults.contains(&SimulatedFault::Gnss)
                && let Some(position) = self.position(now)
            {
                self.lines.push_back(rmc(position, own.member.track, now));
            }
        }
        self.lines.pop_front()
    }

    fn note_action(&mut self, now: Now, action: &Action) {
        self.catch_up(now);
        self.panel
            .change(|world_view| world_view.moves.push((now.elapsed, SeatInput::Act(action.clone()))));
        match *action {
            Action::Silence => self.note(now, SeatEvent::Silenced),
            Action::EnterPosition(position, _) => self.note(now, SeatEvent::EnteredPosition(position)),
            Action::Read(_) => self.note(now, SeatEvent::ReadLog),
            _ => {}
        }
    }
}
