//! Calls on the air: who hears them, who must wait for them, and what they spoil.

use std::{collections::VecDeque, time::Duration};

use super::{
    Event, SEAT, World, coast,
    propagation::{self, CLEAR, FAINTEST},
};
use crate::{
    controller::{RadioCommand, RadioReport, Reception},
    dsc::{Call, Frequency, Sendable, Sequence},
    sim::{SimulatedFault, world::ToSeat},
};

/// A call this much stronger than another on its channel is still read whole.
const CAPTURE: f64 = 9.0;

/// One station's transmitter, and what its receiver senses.
#[derive(Default)]
pub struct Rig {
    /// A controller's burst: its ticket, and the calls that have not started.
    burst: Option<(u64, VecDeque<Sendable>)>,
    pub waiting: VecDeque<Waiting>,
    /// One entry for each call that it can sense.
    carriers: Vec<Frequency>,
}

pub struct Waiting {
    call: Call,
    on: Frequency,
    wait: Duration,
    ready: Duration,
}

pub struct Transmission {
    from: usize,
    sequence: Sequence,
    on: Frequency,
    ends: Duration,
    of_burst: bool,
    /// In the order of the stations.
    listeners: Vec<Listener>,
}

struct Listener {
    station: usize,
    margin: f64,
    /// The strongest call that overlapped this one here.
    rival: f64,
}

impl World {
    pub(super) fn command(&mut self, from: usize, command: RadioCommand) {
        match command {
            RadioCommand::Tune(channel) => self.report(from, RadioReport::Tuned(Some(channel))),
            RadioCommand::Duty(_) => {}
            RadioCommand::Transmit(burst) => {
                self.stations[from].rig.burst = Some((burst.ticket, burst.calls.into()));
                self.carry_on(from);
            }
            RadioCommand::StopAfterCall => self.stations[from]
                .rig
                .burst
                .iter_mut()
                .for_each(|(_, rest)| rest.clear()),
            RadioCommand::Abort => {
                let cut = self
                    .on_air
                    .iter()
                    .find(|(_, call)| call.from == from && call.of_burst)
                    .map(|(id, _)| *id);
                if let Some(transmission) = cut.and_then(|id| self.on_air.remove(&id)) {
                    self.release(&transmission);
                }
                self.fail(from, "cut short");
            }
        }
    }

    fn fail(&mut self, from: usize, cause: &str) {
        if let Some((ticket, _)) = self.stations[from].rig.burst.take() {
            self.report(from, RadioReport::Failed(ticket, cause.to_owned()));
        }
    }

    /// Starts the next call of a burst, or reports that it is over.
    fn carry_on(&mut self, from: usize) {
        let Some((ticket, rest)) = &mut self.stations[from].rig.burst else {
            return;
        };
        let ticket = *ticket;
        let Some(next) = rest.pop_front() else {
            self.stations[from].rig.burst = None;
            return self.report(from, RadioReport::Finished(ticket));
        };
        if !self.can_send(from, next.call(), next.frequency()) {
            return self.fail(from, "no output from the transmitter");
        }
        self.report(from, RadioReport::Started(ticket));
        self.start(from, next.call().clone(), next.frequency(), Some(&next));
    }

    fn can_send(&self, from: usize, call: &Call, on: Frequency) -> bool {
        let station = &self.stations[from];
        !station.faults.contains(&SimulatedFault::Transmitter) && station.member.class.sends(call, on.is_vhf())
    }

    pub(super) fn queue(&mut self, from: usize, call: Call, on: Frequency, wait: Duration) {
        if self.can_send(from, &call, on) {
            let ready = self.now.elapsed + wait;
            self.stations[from]
                .rig
                .waiting
                .push_back(Waiting { call, on, wait, ready });
            self.schedule(ready, Event::Try(from));
        }
    }

    /// Listen before talk: a waiting call never starts on a busy channel (EN 300 338-6 5.1.1).
    pub(super) fn try_waiting(&mut self, from: usize) {
        let station = &mut self.stations[from];
        let (now, rig) = (self.now.elapsed, &mut station.rig);
        let free = rig
            .waiting
            .iter()
            .position(|call| call.ready <= now && !rig.carriers.contains(&call.on));
        let free = free.filter(|_| !station.faults.contains(&SimulatedFault::Busy));
        if let Some(Waiting { call, on, .. }) = free.and_then(|index| rig.waiting.remove(index)) {
            self.start(from, call, on, None);
            self.schedule(now, Event::Try(from));
        }
    }

    fn start(&mut self, from: usize, call: Call, on: Frequency, of_burst: Option<&Sendable>) {
        let now = self.now.elapsed;
        let ends = now + of_burst.map_or_else(|| coast::air_time(&call, on), Sendable::air_time);
        let mut sequence = of_burst.map_or_else(|| call.sequence(), |sendable| sendable.sequence().clone());
        if self.stations[from].faults.contains(&SimulatedFault::Fading) {
            sequence.symbols.iter_mut().rev().nth(5).map(Option::take);
        }
        // A station's own call drowns all else on that channel.
        let margin = |station| {
            if station == from {
                f64::INFINITY
            } else {
                self.margin(from, station, on)
            }
        };
        let mut listeners: Vec<Listener> = (0..self.stations.len())
            .filter(|&station| station == from || self.stations[station].watches(on))
            .map(|station| Listener {
                station,
                margin: margin(station),
                rival: f64::NEG_INFINITY,
            })
            .filter(|listener| listener.margin >= FAINTEST)
            .collect();
        for other in self
            .on_air
            .values_mut()
            .filter(|other| other.on == on && other.ends > now)
        {
            for ours in &mut listeners {
                if let Ok(index) = other
                    .listeners
                    .binary_search_by_key(&ours.station, |theirs| theirs.station)
                {
                    let theirs = &mut other.listeners[index];
                    (ours.rival, theirs.rival) = (ours.rival.max(theirs.margin), theirs.rival.max(ours.margin));
                }
            }
        }
        for &Listener { station, .. } in &listeners {
            let carriers = &mut self.stations[station].rig.carriers;
            let was_free = !carriers.contains(&on);
            carriers.push(on);
            if was_free && station != from {
                self.report(station, RadioReport::Busy(Some(on), true));
            }
        }
        if from == SEAT {
            self.to_seat.push_back(ToSeat::Sent(call, on));
        }
        self.calls_made += 1;
        let transmission = Transmission {
            from,
            sequence,
            on,
            ends,
            of_burst: of_burst.is_some(),
            listeners,
        };
        self.on_air.insert(self.calls_made, transmission);
        self.schedule(ends, Event::End(self.calls_made));
    }

    pub(super) fn finish(&mut self, id: u64) {
        let Some(ended) = self.on_air.remove(&id) else { return };
        // The next call of a burst follows without a gap in which another could start.
        if ended.of_burst {
            self.carry_on(ended.from);
        }
        self.release(&ended);
        for listener in ended.listeners.iter().filter(|listener| listener.station != ended.from) {
            let mut margin = listener.margin.min(listener.margin - listener.rival - CAPTURE + CLEAR);
            if self.stations[listener.station].faults.contains(&SimulatedFault::Noise) {
                margin = (margin - 6.0).min(0.0);
            }
            if let Some(sequence) = propagation::received(&ended.sequence, margin, &mut self.rng) {
                let heard = Reception {
                    quality: Some(margin as f32),
                    ..Reception::on(ended.on, sequence)
                };
                self.report(listener.station, RadioReport::Heard(heard));
            }
        }
    }

    fn release(&mut self, ended: &Transmission) {
        for &Listener { station, .. } in &ended.listeners {
            let rig = &mut self.stations[station].rig;
            if let Some(index) = rig.carriers.iter().position(|&on| on == ended.on) {
                rig.carriers.swap_remove(index);
            }
            if !rig.carriers.contains(&ended.on) {
                self.restart_waits(station, Some(ended.on));
                self.report(station, RadioReport::Busy(Some(ended.on), false));
            }
        }
    }

    /// A channel, or with `None` every one, has come free.
    pub(super) fn restart_waits(&mut self, station: usize, on: Option<Frequency>) {
        let now = self.now.elapsed;
        let waiting = self.stations[station]
            .rig
            .waiting
            .iter_mut()
            .filter(|call| on.is_none_or(|on| on == call.on));
        let restart = |call: &mut Waiting| {
            call.ready = now + call.wait;
            call.ready
        };
        for ready in waiting.map(restart).collect::<Vec<_>>() {
            self.schedule(ready, Event::Try(station));
        }
    }
}
