//! Everything that a screen needs, copied out at one moment.

use std::time::Duration;

use super::{
    Advice, Alarm, AlertDraft, Beacon, Button, Cause, Choice, Controller, PositionFault, Procedure, Question, Refusal,
    Ship, Sound, Stage, TypedPosition, procedures::ProcedureKind,
};
use crate::dsc::Channel;

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub ship: Ship,
    /// The working channel, if the radio has confirmed it.
    pub channel: Option<Channel>,
    /// When a receiver that has left the DSC watch for voice goes back, if nobody speaks.
    pub back_on_watch: Option<Duration>,
    pub position_fault: Option<PositionFault>,
    /// The position in use, if it was typed.
    pub typed_position: Option<TypedPosition>,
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
    pub advice: Advice,
    /// Nothing is left to do in it, and no alarm of its own waits.
    pub is_over: bool,
    /// A call of its own is waiting for the channel or is on the air.
    pub sending: bool,
    pub on_air: bool,
}

impl Snapshot {
    /// The beacons that no man-overboard procedure holds, or that have an alarm of their own.
    pub fn lone_beacons(&self) -> impl Iterator<Item = &Beacon> {
        self.beacons.iter().filter(|beacon| {
            let mut searches = self
                .cards
                .iter()
                .map(|card| &card.procedure.kind)
                .filter(|kind| matches!(kind, ProcedureKind::ManOverboard(_)));
            let held = searches.any(|search| {
                search
                    .emergencies()
                    .iter()
                    .any(|device| device.distress.known_casualty() == Some(beacon.mmsi))
            });
            !held
                || self
                    .alarms
                    .iter()
                    .any(|alarm| alarm.cause == Cause::Beacon(beacon.mmsi))
        })
    }

    /// A typed position is in use although a receiver was giving one.
    pub fn is_position_corrected(&self) -> bool {
        self.typed_position.is_some_and(|typed| typed.corrects)
    }

    /// Our own alert, if it is neither acknowledged nor cancelled.
    pub fn open_alert(&self) -> Option<&Card> {
        self.cards
            .iter()
            .find(|card| card.procedure.kind.is_unacknowledged_own_distress())
    }
}

impl Controller {
    fn card(&self, procedure: &Procedure) -> Card {
        let shared = &self.shared;
        let options = self.list.options(procedure, shared);
        let advice = self.advice(procedure, &options);
        let sending = shared.transmitter.is_sending(procedure.id);
        Card {
            procedure: procedure.clone(),
            active: self.list.active_id() == Some(procedure.id),
            stage: procedure.stage(shared),
            is_over: advice.is_over() && !sending && !procedure.is_alarming(shared),
            options,
            advice,
            sending,
            on_air: shared.transmitter.on_air() == Some(procedure.id),
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let shared = &self.shared;
        let composed = self.composed.as_ref().map(|(draft, _)| draft);
        let running = self
            .own_distress()
            .and_then(|own| own.kind.open_alert())
            .map(|own| &own.draft);
        Snapshot {
            ship: shared.ship.clone(),
            channel: shared.channel,
            back_on_watch: self.back_on_watch,
            position_fault: shared.position.fault,
            typed_position: shared.position.typed,
            button: self.button,
            alert: composed
                .or(running)
                .cloned()
                .unwrap_or_else(|| shared.ship.default_alert()),
            alarms: shared.alarms.shown(),
            sounding: shared.alarms.sounding(),
            cards: self.list.iter().map(|procedure| self.card(procedure)).collect(),
            beacons: self.beacons.clone(),
            question: self.question.clone(),
            blocked: self.list.may_start(shared).err(),
            list_full: self.list.is_full(shared),
        }
    }
}
