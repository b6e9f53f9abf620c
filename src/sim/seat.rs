//! The trainee's radio and instruments. It joins a station to the world, and keeps the record.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::mpsc::Receiver,
    time::Duration,
};

use super::{
    ActorKind, Exercise, Incoming, Instruction, Member, RecordEntry, ScriptAction, SeatEvent, SeatInput,
    SimulatedFault, Track, WorldHandle, WorldView,
    calls::Scene,
    exercise::Order,
    marking::sightings,
    world::{FromSeat, ToSeat, World},
};
use crate::{
    controller::{Abilities, Action, AlertDraft, Now, RadioCommand, RadioReport, Reception},
    dsc::{Body, Call, Channel, Kind, Mmsi, Nature, Position, Role, TimeOfDay},
    instruments::Sentence,
    radio::{IdealRadio, RadioTransport},
    station::Simulation,
};

const FIX_INTERVAL: Duration = Duration::from_secs(2);
/// Free practice has no end, so its record stops growing here.
const LONGEST_RECORD: usize = 20_000;

pub struct Seat {
    world: World,
    exercise: Exercise,
    /// Lines of the timeline whose cue has not come.
    awaiting: Vec<Order>,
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
        exercise.cast.iter().for_each(|member| world.add(member.clone()));
        let (awaiting, timed): (Vec<_>, Vec<_>) = exercise.timeline.iter().cloned().partition(|it| it.after.is_some());
        timed
            .into_iter()
            .for_each(|order| world.order(order.delay, order.who, order.deed));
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
            if world_view.record.len() >= LONGEST_RECORD && self.exercise.rules.is_empty() {
                *world_view = WorldView {
                    stations: std::mem::take(&mut world_view.stations),
                    ..WorldView::default()
                };
            }
            world_view.record.push(RecordEntry { at: now.elapsed, what });
        });
        if !self.awaiting.is_empty() {
            let seen = sightings(&self.exercise.rules, &self.panel.world_view().record);
            for order in self
                .awaiting
                .extract_if(.., |order| order.after.is_some_and(|rule| seen[rule].is_some()))
            {
                self.world.order(now.elapsed + order.delay, order.who, order.deed);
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
            self.obey(instruction, now);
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

    fn obey(&mut self, instruction: Instruction, now: Now) -> Option<()> {
        let (band, own) = (self.exercise.band, self.exercise.own.mmsi);
        let scene = Scene {
            band,
            own,
            position: self.position(now)?,
            time: TimeOfDay::of(&now.utc),
            serial: self.devices,
        };
        match instruction {
            Instruction::Bring(incoming) => {
                let (call, on) = incoming.call(&scene);
                self.devices += u32::from(call.from.good().is_some_and(Mmsi::is_man_overboard));
                self.take(
                    ToSeat::Radio(RadioReport::Heard(Reception::on(on, incoming.spelling(&call)))),
                    now,
                );
            }
            Instruction::Answering(on) => self.world.stations.iter_mut().for_each(|it| it.member.answers = on),
            Instruction::Speak(phrase) => {
                if !self.world.seat().faults.contains(&SimulatedFault::Transmitter) {
                    self.note(now, SeatEvent::Spoke(phrase, self.channel.transmit));
                }
                self.world.tell(FromSeat::Speak(phrase, self.channel.transmit));
            }
            // A ship's own controller sends these, and so repeats the alert until it is answered.
            Instruction::Send(who, Incoming::Distress) => {
                let alert = AlertDraft {
                    nature: Some(Nature::Sinking),
                    frequencies: Vec::new(),
                };
                self.world.order(now.elapsed, who, ScriptAction::Alert(alert));
            }
            Instruction::Send(who, Incoming::DistressCancel) => {
                self.world.order(now.elapsed, who, ScriptAction::Cancel)
            }
            Instruction::Send(who, incoming) => {
                let (mut call, on) = incoming.call(&scene);
                call.from = who.into();
                if incoming == Incoming::DistressAck {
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
            Instruction::Order(who, deed) => self.world.order(now.elapsed, who, deed),
            Instruction::Place(sort, from) => {
                let mmsi = (1001..10_000)
                    .map(|serial| sort.identity(serial))
                    .find(|&it| self.world.find(it).is_none())?;
                let member = Member::new(
                    sort,
                    mmsi,
                    &mmsi.to_string(),
                    Track {
                        from,
                        ..Track::default()
                    },
                );
                self.world.add(Member {
                    calls: (sort == ActorKind::Mob).then_some(own),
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
            let fix = self
                .position(now)
                .filter(|_| !self.world.seat().faults.contains(&SimulatedFault::Gnss));
            self.lines
                .extend(fix.map(|position| rmc(position, self.world.seat().member.track, now)));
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

fn rmc(position: Position, track: Track, now: Now) -> Sentence {
    let angle = |degrees: f64, width: usize| {
        let steps = (degrees.abs() * 600_000.0).round() as u64;
        format!(
            "{:0width$}{:02}.{:04}",
            steps / 600_000,
            steps % 600_000 / 10_000,
            steps % 10_000
        )
    };
    let (lat, lon) = (position.lat(), position.lon());
    let time = now.utc.format("%H%M%S").to_string();
    let (north, east) = (if lat < 0.0 { "S" } else { "N" }, if lon < 0.0 { "W" } else { "E" });
    let (knots, course) = (format!("{:.1}", track.knots), format!("{:.1}", track.course));
    let date = now.utc.format("%d%m%y").to_string();
    Sentence::new(
        "$GPRMC",
        &[
            &time,
            "A",
            &angle(lat, 2),
            north,
            &angle(lon, 3),
            east,
            &knots,
            &course,
            &date,
            "",
            "",
            "A",
        ],
    )
}
