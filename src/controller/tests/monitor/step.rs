//! All that a rule may look at: one input, what came out, and the snapshot before and after.

use std::time::Duration;

use super::message::{Identity, Message, Place, Symbol, To, US, agree};
use crate::{
    controller::{
        Action, Alarm, Button, Card, Cause, Event, Id, RadioCommand, Snapshot, Sound, Stage, procedures::ProcedureKind,
    },
    dsc::{Band, Distress, Frequency, Position, Sendable},
};

/// A replay begins at noon.
pub const FIRST_MINUTE: i64 = 12 * 60;

pub const fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

pub const fn minutes(count: u64) -> Duration {
    seconds(count * 60)
}

pub fn minute_of_day(elapsed: Duration) -> i64 {
    (FIRST_MINUTE + elapsed.as_secs() as i64 / 60) % (24 * 60)
}

#[derive(Clone, Debug)]
pub enum Input {
    Call(Vec<Symbol>),
    Operator(Action),
    /// With the receiver's minute of the day, if it gave one.
    Fix(Place, Option<i64>),
    Busy(Option<Frequency>, bool),
    /// Time has passed, or the radio has failed.
    Other,
}

/// A snapshot, and the distresses that it shows.
#[derive(Clone)]
pub struct View {
    pub snapshot: Snapshot,
    pub distresses: Vec<Shown>,
}

/// One casualty on one card.
#[derive(Clone, Debug, PartialEq)]
pub struct Shown {
    pub card: Id,
    pub kind: ShownAs,
    pub casualty: Identity,
    pub nature: Symbol,
    pub position: Option<Place>,
    pub over: bool,
    pub cancelled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShownAs {
    OwnAlert,
    OwnRelay,
    /// A relay between us and one other station.
    Individual,
    Broadcast,
    Device,
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        Self {
            lat: position.lat(),
            lon: position.lon(),
        }
    }
}

impl Shown {
    fn new(card: Id, kind: ShownAs, distress: &Distress, stage: Stage) -> Self {
        Self {
            card,
            kind,
            casualty: distress.casualty.symbols().try_into().unwrap(),
            nature: distress.nature.symbols()[0],
            position: distress.known_position().map(Place::from),
            over: matches!(stage, Stage::Acknowledged | Stage::Cancelled),
            cancelled: stage == Stage::Cancelled,
        }
    }

    pub fn is_identified(&self) -> bool {
        self.casualty.iter().all(Option::is_some) && self.nature.is_some()
    }

    pub fn is_same_line(&self, other: &Self) -> bool {
        let same_event = self.kind != ShownAs::Device || self.nature == other.nature;
        (self.card, self.casualty) == (other.card, other.casualty) && same_event
    }
}

impl View {
    pub fn new(snapshot: Snapshot) -> Self {
        let mut distresses = Vec::new();
        for card in &snapshot.cards {
            // The card's own stage gives way to "transmitting".
            let (id, stage) = (card.procedure.id, card.procedure.behaviour().stage());
            match &card.procedure.kind {
                ProcedureKind::SendingDistress(own) => {
                    distresses.push(Shown::new(id, ShownAs::OwnAlert, &own.distress, stage))
                }
                ProcedureKind::ReceivedDistress(received) => {
                    let kind = match (received.own_relay(), received.peer()) {
                        (Some(_), _) => ShownAs::OwnRelay,
                        (None, Some(_)) => ShownAs::Individual,
                        (None, None) => ShownAs::Broadcast,
                    };
                    distresses.push(Shown::new(id, kind, received.distress(), stage));
                }
                ProcedureKind::ManOverboard(search) => {
                    for device in &search.devices {
                        let stage = device
                            .emergency
                            .resolution
                            .map_or(Stage::WaitingForAck, |resolution| resolution.stage());
                        distresses.push(Shown::new(id, ShownAs::Device, device.distress(), stage));
                    }
                }
                _ => {}
            }
        }
        Self { snapshot, distresses }
    }

    pub fn card(&self, id: Id) -> Option<&Card> {
        self.snapshot.cards.iter().find(|card| card.procedure.id == id)
    }

    pub fn active(&self) -> Option<&Card> {
        self.snapshot.cards.iter().find(|card| card.active)
    }

    pub fn own_alert(&self) -> Option<&Shown> {
        self.distresses.iter().find(|shown| shown.kind == ShownAs::OwnAlert)
    }

    pub fn is_in_distress(&self) -> bool {
        self.own_alert().is_some_and(|own| !own.over)
    }

    pub fn line(&self, like: &Shown) -> Option<&Shown> {
        self.distresses.iter().find(|shown| shown.is_same_line(like))
    }

    pub fn manual_alarms(&self) -> impl Iterator<Item = &Alarm> {
        self.snapshot.alarms.iter().filter(|alarm| alarm.until_silenced)
    }

    /// The alarms of this sound that a call about this casualty raised.
    pub fn alarms_about(&self, casualty: Identity, sound: Sound) -> impl Iterator<Item = &Alarm> {
        self.snapshot.alarms.iter().filter(move |alarm| match &alarm.cause {
            Cause::Call(call) if alarm.sound == sound => call
                .distress()
                .is_some_and(|distress| agree(&distress.casualty.symbols(), &casualty)),
            _ => false,
        })
    }

    pub fn is_full(&self) -> bool {
        self.snapshot.cards.len() >= self.snapshot.ship.setup.max_procedures
    }
}

pub struct Step<'a> {
    pub now: Duration,
    pub input: &'a Input,
    /// The input, if it is a distress call.
    pub heard: Option<Message>,
    pub before: &'a View,
    pub after: &'a View,
    pub events: &'a [Event],
    pub commands: &'a [RadioCommand],
    /// The calls that have just left the aerial whole.
    pub aired: &'a [Sendable],
    /// The transmitter is on.
    pub on_air: bool,
    /// What was on the air has just been cut short.
    pub cut: bool,
}

impl Step<'_> {
    pub fn band(&self) -> Band {
        self.after.snapshot.ship.band
    }

    pub fn action(&self) -> Option<&Action> {
        match self.input {
            Input::Operator(action) => Some(action),
            _ => None,
        }
    }

    /// The operator's action, or the one that it confirms.
    pub fn meant(&self) -> Option<&Action> {
        match (self.action()?, &self.before.snapshot.question) {
            (Action::Confirm, Some(question)) => Some(&question.action),
            (action, _) => Some(action),
        }
    }

    /// The three seconds on the distress button have just run out.
    pub fn button_fired(&self) -> bool {
        matches!(self.before.snapshot.button, Button::Held { sends } if sends <= self.now)
    }

    /// The distress calls that have just begun to go out.
    pub fn started(&self) -> impl Iterator<Item = (Message, Frequency)> {
        self.events.iter().filter_map(|event| match event {
            Event::Transmitting(call) => Some((Message::read(&call.sequence().symbols)?, call.frequency())),
            _ => None,
        })
    }

    pub fn finished(&self) -> impl Iterator<Item = (Message, Frequency)> {
        self.aired
            .iter()
            .filter_map(|call| Some((Message::read(&call.sequence().symbols)?, call.frequency())))
    }

    fn own_position(&self) -> Option<Place> {
        self.after.snapshot.ship.fix.map(|fix| fix.position.into())
    }

    /// The distress call heard, if it is for this ship and comes from another. One symbol of an
    /// individual address may be lost.
    pub fn heard_for_us(&self) -> Option<Message> {
        let message = self.heard.filter(|message| message.from != US)?;
        let for_us = match message.to {
            To::All => true,
            To::Area(_) => self.own_position().is_some_and(|own| message.is_to_an_area_around(own)),
            To::Group(_) => false,
            To::Station(to) => agree(&to, &US) && to.iter().flatten().count() >= 4,
        };
        for_us.then_some(message)
    }

    /// Whether the call is owed an alarm that waits for the operator, as far as distance goes.
    pub fn is_near(&self, message: &Message) -> bool {
        let distance = self
            .own_position()
            .zip(message.position())
            .map(|(own, theirs)| own.miles_to(theirs));
        self.band() == Band::Vhf || matches!(message.to, To::Area(_)) || distance.is_none_or(|miles| miles < 490.0)
    }
}
