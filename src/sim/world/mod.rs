//! A seeded sea of stations on virtual time. A seat knows it only by [`FromSeat`] and [`ToSeat`].

mod actor;
mod air;
mod ais;
mod class;
mod coast;
mod epirb;
mod mob;
pub mod propagation;
mod vessel;

pub use actor::{ActorKind, Member, Rng, spoken};
pub use class::Class;

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    time::Duration,
};

use chrono::Timelike;
use rand::SeedableRng;

use super::{Phrase, ScriptAction, SimulatedFault, Spot, Track};
use crate::{
    controller::{Now, RadioCommand, RadioReport, RelayDraft},
    dsc::{Band, Call, Frequency, Mmsi, Nature, Position, TimeOfDay},
    instruments::Sentence,
};
use actor::{Actor, Emission, Turn};
use propagation::Antenna;

/// The trainee's ship is the first station.
const SEAT: usize = 0;

#[derive(Clone, Debug)]
pub enum FromSeat {
    Radio(RadioCommand),
    Speak(Phrase, Frequency),
}

#[derive(Clone, Debug)]
pub enum ToSeat {
    Radio(RadioReport),
    /// A call of the seat's own has gone on the air.
    Sent(Call, Frequency),
    Voice(Mmsi, Frequency, String),
    Ais(Mmsi, Option<Position>, Sentence),
    Fault(SimulatedFault, bool),
}

enum Event {
    Wake(usize),
    /// A call that waits for the channel may be able to go.
    Try(usize),
    End(u64),
    Order(Mmsi, ScriptAction),
}

pub struct Station {
    pub member: Member,
    pub faults: BTreeSet<SimulatedFault>,
    band: Band,
    /// The seat has none.
    actor: Option<Box<dyn Actor>>,
    rig: air::Rig,
    wakes: Option<Duration>,
}

impl Station {
    fn watches(&self, on: Frequency) -> bool {
        let Member { sort, watch, .. } = &self.member;
        *sort != ActorKind::Epirb && self.band.reaches(on) && (watch.is_empty() || watch.contains(&on))
    }
}

pub struct World {
    now: Now,
    band: Band,
    pub stations: Vec<Station>,
    pub calls_made: u64,
    company: Vec<Mmsi>,
    rng: Rng,
    /// By time, and then in the order that they were planned.
    agenda: BTreeMap<(Duration, u64), Event>,
    planned: u64,
    on_air: BTreeMap<u64, air::Transmission>,
    emissions: VecDeque<(usize, Emission)>,
    to_seat: VecDeque<ToSeat>,
}

impl World {
    pub fn new(now: Now, band: Band, seat: Member, seed: u64) -> Self {
        let seat = Station {
            member: seat,
            faults: [].into(),
            band,
            actor: None,
            rig: Default::default(),
            wakes: None,
        };
        Self {
            now,
            band,
            stations: vec![seat],
            calls_made: 0,
            company: Vec::new(),
            rng: Rng::seed_from_u64(seed),
            agenda: BTreeMap::new(),
            planned: 0,
            on_air: BTreeMap::new(),
            emissions: VecDeque::new(),
            to_seat: [ToSeat::Radio(RadioReport::Tuned(Some(band.home().voice().into())))].into(),
        }
    }

    pub fn add(&mut self, member: Member) {
        let band = if member.sort.is_beacon() {
            Band::Vhf
        } else {
            member.class.radio(self.band).unwrap_or(self.band)
        };
        let (now, rng) = (self.now, &mut self.rng);
        let mut turn = Turn {
            now,
            me: &member,
            has_gnss: true,
            company: &[],
            rng,
            emissions: Vec::new(),
        };
        let actor: Box<dyn Actor> = match member.sort {
            ActorKind::Ship => Box::new(vessel::Vessel::new(band, &mut turn)),
            ActorKind::Coast => Box::new(coast::Coast::new(band)),
            ActorKind::Mob => Box::<mob::Mob>::default(),
            ActorKind::Epirb => Box::<epirb::Epirb>::default(),
        };
        self.company.extend(member.chatty.then_some(member.mmsi));
        let (actor, rig) = (Some(actor), air::Rig::default());
        self.stations.push(Station {
            member,
            faults: [].into(),
            band,
            actor,
            rig,
            wakes: None,
        });
        self.schedule(now.elapsed, Event::Wake(self.stations.len() - 1));
    }

    pub fn seat(&self) -> &Station {
        &self.stations[SEAT]
    }

    pub fn find(&self, mmsi: Mmsi) -> Option<usize> {
        self.stations.iter().position(|station| station.member.mmsi == mmsi)
    }

    pub fn order(&mut self, at: Duration, who: Mmsi, deed: ScriptAction) {
        self.schedule(at.max(self.now.elapsed), Event::Order(who, deed));
    }

    pub fn move_to(&mut self, who: Mmsi, spot: Spot) {
        if let Some(index) = self.find(who) {
            let track = &mut self.stations[index].member.track;
            *track = Track {
                from: spot,
                since: self.now.elapsed,
                ..*track
            };
        }
    }

    /// Puts a ready-made call on the air, if the station's equipment can send it.
    pub fn send(&mut self, who: Mmsi, call: Call, on: Frequency) {
        if let Some(index) = self.find(who) {
            self.queue(index, call, on, Duration::ZERO);
        }
    }

    /// Takes a message at the time that the world has reached.
    pub fn tell(&mut self, message: FromSeat) {
        match message {
            FromSeat::Radio(command) => self.command(SEAT, command),
            FromSeat::Speak(..) if self.seat().faults.contains(&SimulatedFault::Transmitter) => {}
            FromSeat::Speak(phrase, on) => {
                let name = self.seat().member.name.clone();
                for index in 1..self.stations.len() {
                    if self.margin(SEAT, index, on) >= 0.0 {
                        self.with_turn(index, |actor, turn| actor.listen(&name, phrase, on, turn));
                    }
                }
            }
        }
        self.settle();
    }

    pub fn poll(&mut self) -> Option<ToSeat> {
        self.to_seat.pop_front()
    }

    pub fn next_deadline(&self) -> Option<Duration> {
        self.agenda.first_key_value().map(|((at, _), _)| *at)
    }

    /// Each event happens at its own time, however late this is called.
    pub fn advance(&mut self, until: Duration) {
        while let Some(entry) = self.agenda.first_entry().filter(|entry| entry.key().0 <= until) {
            let ((at, _), event) = entry.remove_entry();
            self.set_time(at);
            match event {
                Event::Wake(index) => {
                    self.stations[index].wakes.take_if(|wakes| *wakes <= at);
                    self.with_turn(index, |actor, turn| actor.wake(turn));
                }
                Event::Try(index) => self.try_waiting(index),
                Event::End(id) => self.finish(id),
                Event::Order(who, deed) => self.find(who).into_iter().for_each(|index| self.obey(index, &deed)),
            }
            self.settle();
        }
        self.set_time(until);
    }

    fn set_time(&mut self, elapsed: Duration) {
        let step = elapsed.saturating_sub(self.now.elapsed);
        self.now = Now {
            elapsed: self.now.elapsed + step,
            utc: self.now.utc + step,
        };
    }

    fn schedule(&mut self, at: Duration, event: Event) {
        self.planned += 1;
        self.agenda.insert((at, self.planned), event);
    }

    fn obey(&mut self, index: usize, deed: &ScriptAction) {
        match *deed {
            ScriptAction::Fault(fault, on) => {
                let faults = &mut self.stations[index].faults;
                let changed = if on {
                    faults.insert(fault)
                } else {
                    faults.remove(&fault)
                };
                self.to_seat
                    .extend((changed && index == SEAT).then_some(ToSeat::Fault(fault, on)));
                if fault == SimulatedFault::Busy {
                    self.report(index, RadioReport::Busy(None, on));
                    self.restart_waits(index, None);
                }
            }
            ScriptAction::Say(on, ref words) => self.emissions.push_back((index, Emission::Voice(on, words.clone()))),
            _ => self.with_turn(index, |actor, turn| actor.order(deed, turn)),
        }
    }

    fn report(&mut self, index: usize, report: RadioReport) {
        if index == SEAT {
            self.to_seat.push_back(ToSeat::Radio(report));
        } else {
            self.with_turn(index, |actor, turn| actor.report(report, turn));
        }
    }

    fn with_turn(&mut self, index: usize, act: impl FnOnce(&mut dyn Actor, &mut Turn)) {
        let Station {
            member,
            faults,
            actor: Some(actor),
            wakes,
            ..
        } = &mut self.stations[index]
        else {
            return;
        };
        let (now, company, has_gnss) = (self.now, &self.company, !faults.contains(&SimulatedFault::Gnss));
        let mut turn = Turn {
            now,
            me: member,
            has_gnss,
            company,
            rng: &mut self.rng,
            emissions: Vec::new(),
        };
        act(actor.as_mut(), &mut turn);
        self.emissions
            .extend(turn.emissions.into_iter().map(|emission| (index, emission)));
        if let Some(at) = actor.deadline().filter(|&at| wakes.is_none_or(|planned| at < planned)) {
            *wakes = Some(at);
            self.schedule(at.max(now.elapsed), Event::Wake(index));
        }
    }

    fn settle(&mut self) {
        while let Some((from, emission)) = self.emissions.pop_front() {
            let Station {
                member: Member { mmsi, .. },
                faults,
                ..
            } = &self.stations[from];
            let reaches_seat =
                |on| !faults.contains(&SimulatedFault::Transmitter) && self.margin(from, SEAT, on) >= 0.0;
            match emission {
                Emission::Radio(command) => self.command(from, command),
                Emission::Call(call, on, wait) => self.queue(from, *call, on, wait),
                Emission::Withdraw => self.stations[from].rig.waiting.clear(),
                Emission::Voice(on, words) if reaches_seat(on) => {
                    self.to_seat.push_back(ToSeat::Voice(*mmsi, on, words))
                }
                Emission::Ais(position, line) if reaches_seat(Frequency::CHANNEL_70) => {
                    self.to_seat.push_back(ToSeat::Ais(*mmsi, position, line));
                }
                Emission::Voice(..) | Emission::Ais(..) => {}
                Emission::Located(position) => {
                    let time = Some(TimeOfDay::of(&self.now.utc));
                    let relay = RelayDraft {
                        nature: Some(Nature::Epirb),
                        position,
                        time,
                        ..RelayDraft::default()
                    };
                    self.nearest_coast(from)
                        .into_iter()
                        .for_each(|coast| self.obey(coast, &ScriptAction::Relay(relay)));
                }
            }
        }
    }

    fn antenna(&self, index: usize) -> Antenna {
        let member = &self.stations[index].member;
        Antenna {
            spot: member.track.at(self.now.elapsed),
            height: member.height,
        }
    }

    fn nearest_coast(&self, to: usize) -> Option<usize> {
        let miles = |index: &usize| self.antenna(*index).spot.miles_to(self.antenna(to).spot);
        let coasts = (0..self.stations.len()).filter(|&index| self.stations[index].member.sort == ActorKind::Coast);
        coasts.min_by(|a, b| miles(a).total_cmp(&miles(b)))
    }

    fn margin(&self, from: usize, to: usize, on: Frequency) -> f64 {
        let power = if self.stations[from].member.sort.is_beacon() {
            propagation::BEACON_POWER
        } else {
            0.0
        };
        let hour = f64::from(self.now.utc.num_seconds_from_midnight()) / 3600.0;
        propagation::margin(self.antenna(from), self.antenna(to), on, hour) + power
    }
}
