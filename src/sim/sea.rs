//! Own ship under way, among stations that answer.

use std::{sync::mpsc::Receiver, time::Duration};

use chrono::Timelike;

use super::calls::{self, Incoming, Scene};
use crate::{
    controller::{Abilities, Now, RadioCommand, RadioReport, Reception},
    dsc::{Band, Kind, Mmsi, Position, Sendable, TimeOfDay, plan},
    radio::{IdealRadio, RadioTransport},
    sentences::Sentence,
};

const COURSE: f64 = 245.0;
const KNOTS: f64 = 12.0;
const FIX_INTERVAL: Duration = Duration::from_secs(2);
/// Long enough for a trainee to cancel a false alert first.
const DISTRESS_ANSWER: Duration = Duration::from_secs(15);
const OTHER_ANSWER: Duration = Duration::from_secs(4);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Bring(Incoming),
    /// Whether other stations answer our calls.
    Answering(bool),
}

pub struct Sea {
    radio: IdealRadio,
    band: Band,
    own: Mmsi,
    instructions: Receiver<Instruction>,
    answering: bool,
    devices: u32,
    next_fix: Duration,
    /// Calls on their way to us, and when each arrives.
    coming: Vec<(Duration, Kind, Reception)>,
}

impl Sea {
    pub fn new(band: Band, own: Mmsi, instructions: Receiver<Instruction>) -> Self {
        Self {
            radio: IdealRadio::new(band),
            band,
            own,
            instructions,
            answering: true,
            devices: 0,
            next_fix: Duration::ZERO,
            coming: Vec::new(),
        }
    }

    fn scene(&self, now: Now) -> Option<Scene> {
        let position = Position::new(50.05, -4.4)?.moved(COURSE, KNOTS * now.elapsed.as_secs_f64() / 3600.0);
        Some(Scene { band: self.band, own: self.own, position, time: TimeOfDay::of(&now.utc), serial: self.devices })
    }

    fn bring(&mut self, incoming: Incoming, now: Now) -> Option<()> {
        let (call, on) = incoming.call(&self.scene(now)?);
        let mut sequence = call.sequence();
        if incoming == Incoming::DamagedDistress {
            sequence.symbols.iter_mut().skip(3).step_by(6).take(2).for_each(|symbol| *symbol = None);
        }
        self.devices += u32::from(call.from.good().is_some_and(Mmsi::is_man_overboard));
        self.coming.push((now.elapsed, call.kind(), Reception::on(on, sequence)));
        Some(())
    }

    fn hear(&mut self, ours: &Sendable, now: Now) -> Option<()> {
        if ours.call().kind() == Kind::DistressCancel {
            self.coming.retain(|(_, kind, _)| *kind != Kind::DistressAck);
        }
        let answer = calls::answer(ours.call(), ours.frequency(), &self.scene(now)?).filter(|_| self.answering)?;
        // One answer to an attempt or a sweep, after its last call.
        self.coming.retain(|(_, kind, _)| *kind != answer.kind());
        let from_coast = answer.from.good().is_some_and(Mmsi::is_coast);
        let on = plan::coast_side(ours.frequency()).filter(|_| from_coast).unwrap_or(ours.frequency());
        let delay = if answer.kind() == Kind::DistressAck { DISTRESS_ANSWER } else { OTHER_ANSWER };
        self.coming.push((now.elapsed + delay, answer.kind(), Reception::on(on, answer.sequence())));
        Some(())
    }
}

impl RadioTransport for Sea {
    fn abilities(&self) -> Abilities {
        self.radio.abilities()
    }

    fn command(&mut self, now: Now, command: RadioCommand) {
        self.radio.command(now, command);
    }

    fn poll(&mut self, now: Now) -> Option<RadioReport> {
        while let Ok(instruction) = self.instructions.try_recv() {
            match instruction {
                Instruction::Bring(incoming) => drop(self.bring(incoming, now)),
                Instruction::Answering(answering) => self.answering = answering,
            }
        }
        while let Some(ours) = self.radio.advance(now.elapsed) {
            self.hear(&ours, now);
        }
        let arrived = self.coming.iter().position(|(at, ..)| *at <= now.elapsed);
        self.radio.poll(now).or_else(|| Some(RadioReport::Heard(self.coming.remove(arrived?).2)))
    }

    fn next_deadline(&self) -> Option<Duration> {
        self.coming.iter().map(|(at, ..)| *at).chain(self.radio.next_deadline()).chain([self.next_fix]).min()
    }

    fn poll_sentence(&mut self, now: Now) -> Option<Sentence> {
        if now.elapsed < self.next_fix {
            return None;
        }
        self.next_fix = now.elapsed + FIX_INTERVAL;
        let position = self.scene(now)?.position;
        let angle = |degrees: f64, width: usize| {
            let steps = (degrees.abs() * 600_000.0).round() as u64;
            format!("{:0width$}{:02}.{:04}", steps / 600_000, steps % 600_000 / 10_000, steps % 10_000)
        };
        let (lat, lon) = (position.lat(), position.lon());
        let time = format!("{:02}{:02}{:02}", now.utc.hour(), now.utc.minute(), now.utc.second());
        let (north, east) = (if lat < 0.0 { "S" } else { "N" }, if lon < 0.0 { "W" } else { "E" });
        Some(Sentence::new("$GPGLL", &[&angle(lat, 2), north, &angle(lon, 3), east, &time, "A", "A"]))
    }
}
