//! A seeded sea of stations on virtual time. A seat knows it only by [`FromSeat`] and [`ToSeat`].

mod actor;
mod air;
mod ais;
mod class;
mod coast;
mod epirb;
mod message;
mod mob;
pub mod propagation;
mod radio;
mod ship;
mod station;

pub use actor::{ActorKind, ActorSpec, Rng, spoken};
pub use class::Class;
pub use message::{FromSeat, ToSeat};

use std::{
    collections::{BTreeMap, VecDeque},
    time::Duration,
};

use chrono::Timelike;
use rand::SeedableRng;

use super::{LatLon, ScriptAction, SimulatedFault, Track};
use crate::{
    controller::{Now, RadioReport, RelayDraft},
    dsc::{Band, Call, Frequency, Mmsi, Nature, TimeOfDay},
};
use actor::{Actor, ActorContext, Emission};
use propagation::Antenna;
use station::WorldStation;

/// The trainee's ship is the first station.
const SEAT: usize = 0;

enum WorldEvent {
    Wake(usize),
    /// A call that waits for the channel may be able to go.
    RetryQueued(usize),
    CallEnds(u64),
    TelexEnds {
        from: usize,
        ticket: u64,
        on: Frequency,
    },
    Perform(Mmsi, ScriptAction),
}

pub struct World {
    now: Now,
    band: Band,
    pub stations: Vec<WorldStation>,
    pub calls_made: u64,
    routine_callers: Vec<Mmsi>,
    rng: Rng,
    /// By time, and then in the order that they were planned.
    agenda: BTreeMap<(Duration, u64), WorldEvent>,
    planned: u64,
    on_air: BTreeMap<u64, radio::CallOnAir>,
    emissions: VecDeque<(usize, Emission)>,
    to_seat: VecDeque<ToSeat>,
}

impl World {
    pub fn new(now: Now, band: Band, seat: ActorSpec, seed: u64) -> Self {
        let seat = WorldStation::new(seat, band, None);
        Self {
            now,
            band,
            stations: vec![seat],
            calls_made: 0,
            routine_callers: Vec::new(),
            rng: Rng::seed_from_u64(seed),
            agenda: BTreeMap::new(),
            planned: 0,
            on_air: BTreeMap::new(),
            emissions: VecDeque::new(),
            to_seat: [ToSeat::Radio(RadioReport::Tuned(Some(band.home().voice().into())))].into(),
        }
    }

    pub fn add(&mut self, member: ActorSpec) {
        let band = if member.kind.is_beacon() {
            Band::Vhf
        } else {
            member.class.radio(self.band).unwrap_or(self.band)
        };
        let now = self.now;
        let mut context = ActorContext {
            now,
            me: &member,
            has_gnss: true,
            routine_callers: &[],
            rng: &mut self.rng,
            emissions: Vec::new(),
        };
        let actor: Box<dyn Actor> = match member.kind {
            ActorKind::Ship => Box::new(ship::SimulatedShip::new(band, &mut context)),
            ActorKind::Coast => Box::new(coast::CoastStation::new(band)),
            ActorKind::Mob => Box::<mob::Mob>::default(),
            ActorKind::Epirb => Box::<epirb::Epirb>::default(),
        };
        if member.makes_routine_calls {
            self.routine_callers.push(member.mmsi);
        }
        self.stations.push(WorldStation::new(member, band, Some(actor)));
        self.schedule(now.elapsed, WorldEvent::Wake(self.stations.len() - 1));
    }

    pub fn seat(&self) -> &WorldStation {
        &self.stations[SEAT]
    }

    pub fn find(&self, mmsi: Mmsi) -> Option<usize> {
        self.stations.iter().position(|station| station.member.mmsi == mmsi)
    }

    pub fn order(&mut self, at: Duration, who: Mmsi, action: ScriptAction) {
        self.schedule(at.max(self.now.elapsed), WorldEvent::Perform(who, action));
    }

    pub fn move_to(&mut self, who: Mmsi, spot: LatLon) {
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
                        self.with_actor(index, |actor, context| actor.listen(&name, phrase, on, context));
                    }
                }
            }
        }
        self.deliver_emissions();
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
                WorldEvent::Wake(index) => {
                    self.stations[index].next_wake.take_if(|next_wake| *next_wake <= at);
                    self.with_actor(index, |actor, context| actor.wake(context));
                }
                WorldEvent::RetryQueued(index) => self.start_queued_call(index),
                WorldEvent::CallEnds(id) => self.finish(id),
                WorldEvent::TelexEnds { from, ticket, on } => self.finish_telex(from, ticket, on),
                WorldEvent::Perform(who, action) => {
                    if let Some(index) = self.find(who) {
                        self.perform(index, &action);
                    }
                }
            }
            self.deliver_emissions();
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

    fn schedule(&mut self, at: Duration, event: WorldEvent) {
        self.planned += 1;
        self.agenda.insert((at, self.planned), event);
    }

    fn perform(&mut self, index: usize, action: &ScriptAction) {
        match *action {
            ScriptAction::Fault(fault, on) => {
                let faults = &mut self.stations[index].faults;
                let changed = if on {
                    faults.insert(fault)
                } else {
                    faults.remove(&fault)
                };
                if changed && index == SEAT {
                    self.to_seat.push_back(ToSeat::Fault(fault, on));
                }
                if fault == SimulatedFault::Busy {
                    self.report(index, RadioReport::Busy(None, on));
                    self.restart_waits(index, None);
                }
            }
            ScriptAction::Say(on, ref words) => self.emissions.push_back((index, Emission::Voice(on, words.clone()))),
            _ => self.with_actor(index, |actor, context| actor.perform(action, context)),
        }
    }

    fn report(&mut self, index: usize, report: RadioReport) {
        if index == SEAT {
            self.to_seat.push_back(ToSeat::Radio(report));
        } else {
            self.with_actor(index, |actor, context| actor.report(report, context));
        }
    }

    fn with_actor(&mut self, index: usize, act: impl FnOnce(&mut dyn Actor, &mut ActorContext)) {
        let WorldStation {
            member,
            faults,
            actor: Some(actor),
            next_wake,
            ..
        } = &mut self.stations[index]
        else {
            return;
        };
        let now = self.now;
        let mut context = ActorContext {
            now,
            me: member,
            has_gnss: !faults.contains(&SimulatedFault::Gnss),
            routine_callers: &self.routine_callers,
            rng: &mut self.rng,
            emissions: Vec::new(),
        };
        act(actor.as_mut(), &mut context);
        self.emissions
            .extend(context.emissions.into_iter().map(|emission| (index, emission)));
        if let Some(at) = actor
            .deadline()
            .filter(|&at| next_wake.is_none_or(|planned| at < planned))
        {
            *next_wake = Some(at);
            self.schedule(at.max(now.elapsed), WorldEvent::Wake(index));
        }
    }

    fn deliver_emissions(&mut self) {
        while let Some((from, emission)) = self.emissions.pop_front() {
            let WorldStation {
                member: ActorSpec { mmsi, .. },
                faults,
                ..
            } = &self.stations[from];
            let reaches_seat =
                |on| !faults.contains(&SimulatedFault::Transmitter) && self.margin(from, SEAT, on) >= 0.0;
            match emission {
                Emission::Radio(command) => self.command(from, command),
                Emission::Call(call, on, wait) => self.queue(from, *call, on, wait),
                Emission::Withdraw => self.stations[from].radio.waiting.clear(),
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
                    if let Some(coast) = self.nearest_coast(from) {
                        self.perform(coast, &ScriptAction::Relay(relay));
                    }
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
        let coasts = (0..self.stations.len()).filter(|&index| self.stations[index].member.kind == ActorKind::Coast);
        coasts.min_by(|a, b| miles(a).total_cmp(&miles(b)))
    }

    fn margin(&self, from: usize, to: usize, on: Frequency) -> f64 {
        let power = if self.stations[from].member.kind.is_beacon() {
            propagation::BEACON_POWER
        } else {
            0.0
        };
        let hour = f64::from(self.now.utc.num_seconds_from_midnight()) / 3600.0;
        propagation::margin(self.antenna(from), self.antenna(to), on, hour) + power
    }
}
