//! Everything that a screen needs, copied out at one moment.

use std::time::Duration;

use super::{
    Action, Alarm, AlertDraft, Beacon, Button, Choice, Controller, Id, PositionFault, Procedure, Refusal, Ship, Sound,
    Stage, Warning,
};
use crate::dsc::Channel;

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub ship: Ship,
    /// The working channel, if the radio has confirmed it.
    pub channel: Option<Channel>,
    pub position_fault: Option<PositionFault>,
    pub button: Button,
    /// What the distress button would send now.
    pub alert: AlertDraft,
    /// Every alarm that has not ended, the most pressing first.
    pub alarms: Vec<Alarm>,
    pub sounding: Option<Sound>,
    /// Oldest first.
    pub cards: Vec<Card>,
    pub beacons: Vec<Beacon>,
    pub question: Option<Question>,
    /// Why no call can be started now, if none can.
    pub blocked: Option<Refusal>,
    pub list_full: bool,
}

#[derive(Clone, Debug)]
pub struct Card {
    pub procedure: Procedure,
    pub active: bool,
    pub stage: Stage,
    pub options: Vec<Choice>,
    /// A call of its own is waiting for the channel or is on the air.
    pub sending: bool,
}

/// An action that waits for the operator to confirm it or go back.
#[derive(Clone, Debug)]
pub struct Question {
    pub warnings: Vec<Warning>,
    pub action: Action,
    /// When it will be taken as "no".
    pub until: Option<Duration>,
}

impl Question {
    pub fn procedure(&self) -> Option<Id> {
        match self.action {
            Action::On(id, _) => id,
            _ => None,
        }
    }
}

impl Snapshot {
    /// The beacons that no man-overboard procedure holds.
    pub fn lone_beacons(&self) -> impl Iterator<Item = &Beacon> {
        let holds = |card: &Card, beacon: &Beacon| matches!(&card.procedure.kind, super::Kind::ManOverboard(search) if search.devices.iter().any(|device| device.distress.known_casualty() == Some(beacon.mmsi)));
        self.beacons.iter().filter(move |beacon| !self.cards.iter().any(|card| holds(card, beacon)))
    }

    /// Our own alert, if it is neither acknowledged nor cancelled.
    pub fn open_alert(&self) -> Option<&Card> {
        self.cards.iter().find(|card| card.procedure.kind.is_unacknowledged_own_distress())
    }
}

impl Controller {
    pub fn snapshot(&self) -> Snapshot {
        let desk = &self.desk;
        let card = |procedure: &Procedure| Card {
            procedure: procedure.clone(),
            active: self.list.active_id() == Some(procedure.id),
            stage: procedure.stage(desk),
            options: self.list.options(procedure, desk),
            sending: desk.transmitter.is_sending(procedure.id),
        };
        let composed = self.composed.as_ref().map(|(draft, _)| draft);
        let running = self.own_distress().and_then(|own| own.kind.open_alert()).map(|own| &own.draft);
        Snapshot {
            ship: desk.ship.clone(),
            channel: desk.channel,
            position_fault: desk.ageing.fault,
            button: self.button,
            alert: composed.or(running).cloned().unwrap_or_else(|| desk.ship.default_alert()),
            alarms: desk.alarms.shown(),
            sounding: desk.alarms.sounding(),
            cards: self.list.iter().map(card).collect(),
            beacons: self.beacons.clone(),
            question: self.question.clone(),
            blocked: self.list.may_start(desk).err(),
            list_full: self.list.is_full(desk),
        }
    }
}
