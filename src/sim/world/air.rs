//! Calls on the air: who hears them, who must wait for them, and what they spoil.

use std::{collections::VecDeque, time::Duration};

use super::{
    SEAT, World, WorldEvent,
    message::ToSeat,
    propagation::{self, CLEAR, FAINTEST},
    radio::{Arrival, CallOnAir, QueuedCall, air_time},
};
use crate::{
    controller::{Burst, Content, RadioCommand, RadioReport, Reception},
    dsc::{Call, Frequency, Sendable},
    modem::Telex,
    script::SimulatedFault,
};

/// A call this many dB stronger than another on its channel is still read whole. An assumption, not measured.
const CAPTURE: f64 = 9.0;
/// What the noise fault costs, in dB. Chosen to span CLEAR to FAINTEST, so that weak calls are lost altogether.
const NOISE_LOSS: f64 = 6.0;
/// The symbol that the fading fault loses, counted from the end. In an alert it is part of the position.
const FADED_SYMBOL: usize = 5;
const NO_OUTPUT: &str = "no output from the transmitter";

impl World {
    pub(super) fn command(&mut self, from: usize, command: RadioCommand) {
        match command {
            RadioCommand::Tune(channel) => self.report(from, RadioReport::Tuned(Some(channel))),
            RadioCommand::Duty(_) => {}
            RadioCommand::Transmit(Burst { ticket, content }) => match content {
                Content::Calls(calls) => {
                    self.stations[from].radio.burst = Some((ticket, calls.into()));
                    self.continue_burst(from);
                }
                Content::Telex(telex) => self.start_telex(from, ticket, &telex),
            },
            RadioCommand::StopAfterCall => {
                if let Some((_, rest)) = &mut self.stations[from].radio.burst {
                    rest.clear();
                }
            }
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
        if let Some((ticket, _)) = self.stations[from].radio.burst.take() {
            self.report(from, RadioReport::Failed(ticket, cause.to_owned()));
        }
    }

    /// No station here reads telex, so it only takes its time.
    fn start_telex(&mut self, from: usize, ticket: u64, telex: &Telex) {
        self.stations[from].radio.burst = Some((ticket, VecDeque::new()));
        if self.stations[from].faults.contains(&SimulatedFault::Transmitter) {
            return self.fail(from, NO_OUTPUT);
        }
        self.report(from, RadioReport::Started(ticket));
        let on = telex.frequency();
        self.schedule(
            self.now.elapsed + telex.air_time(),
            WorldEvent::TelexEnds { from, ticket, on },
        );
    }

    pub(super) fn finish_telex(&mut self, from: usize, ticket: u64, on: Frequency) {
        // It may have been cut short, and another burst begun.
        if matches!(self.stations[from].radio.burst, Some((current, _)) if current == ticket) {
            if from == SEAT {
                self.to_seat.push_back(ToSeat::SentTelex(on));
            }
            self.continue_burst(from);
        }
    }

    /// Starts the next call of a burst, or reports that it is over.
    fn continue_burst(&mut self, from: usize) {
        let Some((ticket, rest)) = &mut self.stations[from].radio.burst else {
            return;
        };
        let ticket = *ticket;
        let Some(next) = rest.pop_front() else {
            self.stations[from].radio.burst = None;
            return self.report(from, RadioReport::Finished(ticket));
        };
        if !self.can_send(from, next.call(), next.frequency()) {
            return self.fail(from, NO_OUTPUT);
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
                .radio
                .waiting
                .push_back(QueuedCall { call, on, wait, ready });
            self.schedule(ready, WorldEvent::RetryQueued(from));
        }
    }

    /// Listen before talk: a waiting call never starts on a busy channel (EN 300 338-6 5.1.1).
    pub(super) fn start_queued_call(&mut self, from: usize) {
        let station = &mut self.stations[from];
        if station.faults.contains(&SimulatedFault::Busy) {
            return;
        }
        let now = self.now.elapsed;
        let radio = &mut station.radio;
        let free = radio
            .waiting
            .iter()
            .position(|call| call.ready <= now && !radio.carriers.contains(&call.on));
        if let Some(QueuedCall { call, on, .. }) = free.and_then(|index| radio.waiting.remove(index)) {
            self.start(from, call, on, None);
            self.schedule(now, WorldEvent::RetryQueued(from));
        }
    }

    fn start(&mut self, from: usize, call: Call, on: Frequency, of_burst: Option<&Sendable>) {
        let now = self.now.elapsed;
        let ends = now + of_burst.map_or_else(|| air_time(&call, on), Sendable::air_time);
        let mut sequence = of_burst.map_or_else(|| call.sequence(), |sendable| sendable.sequence().clone());
        if self.stations[from].faults.contains(&SimulatedFault::Fading)
            && let Some(symbol) = sequence.symbols.iter_mut().rev().nth(FADED_SYMBOL)
        {
            *symbol = None;
        }
        // A station's own call drowns all else on that channel.
        let margin = |station| {
            if station == from {
                f64::INFINITY
            } else {
                self.margin(from, station, on)
            }
        };
        let mut arrivals: Vec<Arrival> = (0..self.stations.len())
            .filter(|&station| station == from || self.stations[station].watches(on))
            .map(|station| Arrival {
                station,
                margin: margin(station),
                interference: f64::NEG_INFINITY,
            })
            .filter(|arrival| arrival.margin >= FAINTEST)
            .collect();
        for other in self
            .on_air
            .values_mut()
            .filter(|other| other.on == on && other.ends > now)
        {
            for ours in &mut arrivals {
                if let Ok(index) = other
                    .arrivals
                    .binary_search_by_key(&ours.station, |theirs| theirs.station)
                {
                    let theirs = &mut other.arrivals[index];
                    ours.interference = ours.interference.max(theirs.margin);
                    theirs.interference = theirs.interference.max(ours.margin);
                }
            }
        }
        for &Arrival { station, .. } in &arrivals {
            let carriers = &mut self.stations[station].radio.carriers;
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
        let transmission = CallOnAir {
            from,
            sequence,
            on,
            ends,
            of_burst: of_burst.is_some(),
            arrivals,
        };
        self.on_air.insert(self.calls_made, transmission);
        self.schedule(ends, WorldEvent::CallEnds(self.calls_made));
    }

    pub(super) fn finish(&mut self, id: u64) {
        let Some(ended) = self.on_air.remove(&id) else { return };
        // The next call of a burst follows without a gap in which another could start.
        if ended.of_burst {
            self.continue_burst(ended.from);
        }
        self.release(&ended);
        for arrival in ended.arrivals.iter().filter(|arrival| arrival.station != ended.from) {
            let mut margin = arrival
                .margin
                .min(arrival.margin - arrival.interference - CAPTURE + CLEAR);
            if self.stations[arrival.station].faults.contains(&SimulatedFault::Noise) {
                margin = (margin - NOISE_LOSS).min(0.0);
            }
            if let Some(sequence) = propagation::received(&ended.sequence, margin, &mut self.rng) {
                let heard = Reception {
                    quality: Some(margin as f32),
                    ..Reception::on(ended.on, sequence)
                };
                self.report(arrival.station, RadioReport::Heard(heard));
            }
        }
    }

    fn release(&mut self, ended: &CallOnAir) {
        for &Arrival { station, .. } in &ended.arrivals {
            let radio = &mut self.stations[station].radio;
            if let Some(index) = radio.carriers.iter().position(|&on| on == ended.on) {
                radio.carriers.swap_remove(index);
            }
            if !radio.carriers.contains(&ended.on) {
                self.restart_waits(station, Some(ended.on));
                self.report(station, RadioReport::Busy(Some(ended.on), false));
            }
        }
    }

    /// A channel, or with `None` every one, has come free.
    pub(super) fn restart_waits(&mut self, station: usize, on: Option<Frequency>) {
        let now = self.now.elapsed;
        let waiting = self.stations[station]
            .radio
            .waiting
            .iter_mut()
            .filter(|call| on.is_none_or(|on| on == call.on));
        let restart = |call: &mut QueuedCall| {
            call.ready = now + call.wait;
            call.ready
        };
        for ready in waiting.map(restart).collect::<Vec<_>>() {
            self.schedule(ready, WorldEvent::RetryQueued(station));
        }
    }
}
