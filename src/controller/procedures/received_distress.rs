//! Another ship's distress, whether we heard of it or are relaying it (5.4.3).

use super::relay::{WAIT_FOR_COAST_STATION, send_relay};
use std::time::Duration;

use super::{
    ManOverboard, chosen_band,
    emergency::{AlarmGiven, CallEffect, Emergency, Resolution, position_time},
    may_choose_band, offered,
};
use crate::{
    controller::{
        Answer, Choice, Command, Moment, Now, Recipient, Refusal, Setup, Ship, Stage, Warning,
        access::{NotSent, SendProgress},
        behaviour::{Behaviour, Context},
        incoming_call::IncomingCall,
        refusal::NotDone,
        setup::seconds,
        tuning::TunePolicy,
    },
    dsc::{Address, Category, Distress, DistressBand, End, Field, Frequency, Kind, Mmsi, Sendable},
};

/// Alerts on two frequencies within this time are one multi-frequency attempt (5.4.3.6).
const ONE_ATTEMPT: Duration = Duration::from_secs(60);

/// What began the procedure. Calls between us and one other station are kept apart from those to
/// many (5.4.3.4).
#[derive(Clone, Debug)]
pub enum Origin {
    /// An alert, or another call to many ships.
    Broadcast,
    RelayFrom(Field<Mmsi>),
    OwnRelay(Box<Sendable>, Delivery),
    /// The answer to a relay of ours whose procedure has gone.
    AnswerFrom(Field<Mmsi>),
}

/// How far our own relay has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    NotBegun,
    /// The distress was acknowledged or cancelled before it could go.
    Needless,
    Begun,
    Sent,
}

#[derive(Clone, Copy, Debug)]
struct LastAlert {
    at: Moment,
    band: DistressBand,
    multi_frequency: bool,
}

#[derive(Clone, Debug)]
pub struct ReceivedDistress {
    pub emergency: Emergency,
    pub origin: Origin,
    /// The band of the traffic, and the default for our own calls (5.4.3.6).
    pub band: Option<DistressBand>,
    pub heard_on: Vec<DistressBand>,
    /// The alert, or the relay to us, that an acknowledgement would answer has been heard (5.4.3.9).
    answerable: bool,
    last_alert: Option<LastAlert>,
}

impl ReceivedDistress {
    pub fn new(incoming: &IncomingCall, distress: &Distress) -> Self {
        let origin = match (incoming.call.to.is_individual(), incoming.call.end.is(End::Answer)) {
            (false, _) => Origin::Broadcast,
            (true, false) => Origin::RelayFrom(incoming.call.from.clone()),
            (true, true) => Origin::AnswerFrom(incoming.call.from.clone()),
        };
        Self::begin(Emergency::first_heard(incoming, distress), origin, None)
    }

    pub fn for_own_relay(relay: &Sendable, now: Now) -> Option<Self> {
        let distress = relay.call().distress()?;
        // A position with no time may be hours old, and passing it on does not make it newer.
        let position_time = if distress.time.is(None) {
            None
        } else {
            position_time(distress, now.moment(), now.utc)
        };
        let mut emergency = Emergency::new(distress, now.moment(), position_time);
        emergency.announced = AlarmGiven::InFull;
        let origin = Origin::OwnRelay(Box::new(relay.clone()), Delivery::NotBegun);
        Some(Self::begin(emergency, origin, DistressBand::of(relay.frequency())))
    }

    fn begin(emergency: Emergency, origin: Origin, band: Option<DistressBand>) -> Self {
        Self {
            emergency,
            origin,
            band,
            heard_on: Vec::new(),
            answerable: false,
            last_alert: None,
        }
    }

    pub fn distress(&self) -> &Distress {
        &self.emergency.distress
    }

    pub fn own_relay(&self) -> Option<&Sendable> {
        match &self.origin {
            Origin::OwnRelay(relay, _) => Some(relay),
            _ => None,
        }
    }

    /// The other station, if this procedure is for a relay between it and us alone.
    pub fn peer(&self) -> Option<Field<Mmsi>> {
        match &self.origin {
            Origin::Broadcast => None,
            Origin::RelayFrom(peer) | Origin::AnswerFrom(peer) => Some(peer.clone()),
            Origin::OwnRelay(relay, _) => relay.call().to.station().map(Field::from),
        }
    }

    fn delivery(&self) -> Option<Delivery> {
        match self.origin {
            Origin::OwnRelay(_, delivery) => Some(delivery),
            _ => None,
        }
    }

    fn acknowledgement(&self, answer: Answer, ship: &Ship) -> Result<Sendable, Refusal> {
        let band = ship.distress_band(answer.on, self.band)?;
        if !self.answerable {
            return Err(Refusal::NotAvailable);
        }
        match (self.peer(), answer.to) {
            (None, None | Some(Recipient::AllShips)) => ship.compose_distress_ack(self.distress(), band),
            (Some(_), Some(Recipient::AllShips)) => ship.compose_relay_ack(Address::AllShips, self.distress(), band),
            (Some(peer), to) if to.is_none() || to == peer.good().map(Recipient::Station) => {
                ship.compose_relay_ack(Address::Station(peer), self.distress(), band)
            }
            _ => Err(Refusal::NotAvailable),
        }
    }

    fn acknowledge(&self, answer: Answer, context: &mut Context) -> Result<(), NotDone> {
        let ack = self.acknowledgement(answer, context.ship())?;
        let of_alert = self.peer().is_none();
        context.warn(&[
            (of_alert, Warning::AcknowledgeDistress),
            (
                of_alert && DistressBand::nearest(ack.frequency()).is_hf(),
                Warning::AcknowledgeOnHf,
            ),
            (
                !of_alert && ack.call().to == Address::AllShips,
                Warning::RelayAckToAllShips,
            ),
            (self.emergency.resolution.is_some(), Warning::SendAfterObjective),
        ])?;
        context.send(ack);
        Ok(())
    }

    fn relay(&self, answer: Answer, context: &mut Context) -> Result<(), NotDone> {
        let ship = context.ship();
        let call = ship.compose_relay(answer.to, self.distress(), ship.distress_band(answer.on, self.band)?)?;
        // Whether a device's relay has to wait was settled when it was first passed on.
        let passed_on =
            self.own_relay().is_some() && self.distress().known_casualty().is_some_and(Mmsi::is_man_overboard);
        let early = !passed_on && context.moment().since(self.emergency.began) < WAIT_FOR_COAST_STATION;
        send_relay(call, early, self.emergency.resolution.is_some(), context)
    }

    /// With the newest position.
    fn resend(&self, context: &mut Context) -> Result<(), NotDone> {
        let first = self.own_relay().ok_or(Refusal::NotAvailable)?;
        let again = context.ship().compose_relay_again(first, self.distress())?;
        context.warn(&[
            (
                self.delivery() == Some(Delivery::Sent) && self.peer().is_none(),
                Warning::RelayToMany,
            ),
            (self.delivery() == Some(Delivery::Needless), Warning::SendAfterObjective),
        ])?;
        context.send(again);
        Ok(())
    }

    fn note_band(&mut self, incoming: &IncomingCall, ship: &Ship) {
        let band = match (&ship.band.distress_bands()[..], incoming.reception.frequency) {
            (&[only], _) => only,
            (_, Some(frequency)) => DistressBand::nearest(frequency),
            (_, None) => return,
        };
        if !self.heard_on.contains(&band) {
            self.heard_on.push(band);
        }
        self.band = Some(band);
        if incoming.call.kind() == Kind::DistressAlert {
            let recent = self.last_alert.filter(|last| incoming.at.since(last.at) <= ONE_ATTEMPT);
            let multi_frequency = recent.is_some_and(|last| last.multi_frequency || last.band != band);
            self.last_alert = Some(LastAlert {
                at: incoming.at,
                band,
                multi_frequency,
            });
            if multi_frequency {
                self.band = Some(DistressBand::Mhz8);
            }
        }
    }

    /// 5.4.3.7.
    fn follow(&self, was_over: bool, context: &mut Context) {
        let policy = match (context.ship().is_vhf(), was_over) {
            (true, _) => TunePolicy::Automatic,
            (false, false) => TunePolicy::Announced,
            (false, true) => TunePolicy::OnRequest,
        };
        if let Some(band) = self.band {
            context.follow_traffic(self.traffic_on(band), policy);
        }
    }

    fn traffic_on(&self, band: DistressBand) -> Frequency {
        if self.distress().wants_telex() {
            band.telex()
        } else {
            band.voice()
        }
    }
}

impl Behaviour for ReceivedDistress {
    fn stage(&self) -> Stage {
        if let Some(resolution) = self.emergency.resolution {
            return resolution.stage();
        }
        match self.origin {
            Origin::OwnRelay(_, delivery) if delivery != Delivery::Sent => Stage::NotSent,
            Origin::RelayFrom(_) if self.answerable => Stage::WaitingToAck,
            _ => Stage::WaitingForAck,
        }
    }

    fn priority(&self) -> Category {
        Category::Distress
    }

    fn acknowledged_at(&self) -> Option<Duration> {
        self.emergency.resolution.map(|resolution| resolution.at)
    }

    fn timeout(&self, setup: &Setup) -> Option<Duration> {
        setup.distress_timeout.map(seconds)
    }

    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice> {
        let may_send = !sending && ship.sender().is_ok() && self.distress().is_complete();
        offered([
            (
                may_send && self.acknowledgement(Answer::default(), ship).is_ok(),
                Choice::Acknowledge,
            ),
            (may_send, Choice::Relay),
            (
                may_send && self.own_relay().is_some() && self.emergency.resolution.is_none(),
                Choice::Resend,
            ),
            (!sending && may_choose_band(ship), Choice::Tune),
        ])
    }

    fn act(&mut self, command: &Command, context: &mut Context) -> Result<(), NotDone> {
        if command.device().is_some() && command.device() != self.distress().known_casualty() {
            return Err(Refusal::NoSuchDevice.into());
        }
        match command {
            Command::Acknowledge(answer) => self.acknowledge(*answer, context),
            Command::Relay(answer) => self.relay(*answer, context),
            Command::Resend => self.resend(context),
            Command::Tune(channel) => {
                let band = chosen_band(*channel, self.band.unwrap_or(DistressBand::Mhz8), context.ship())?;
                self.band = Some(band);
                context.tune_to(self.traffic_on(band), TunePolicy::Now);
                Ok(())
            }
            _ => Err(Refusal::NotAvailable.into()),
        }
    }

    fn is_pertinent(&self, incoming: &IncomingCall, ship: &Ship) -> bool {
        let call = &incoming.call;
        // Nothing answers a relay that has not been on the air.
        if matches!(self.delivery(), Some(Delivery::NotBegun | Delivery::Needless)) {
            return false;
        }
        let same_parties = match self.peer() {
            Some(peer) => {
                let asked_us = matches!(self.origin, Origin::RelayFrom(_));
                let same_way = call.end.good().is_none_or(|end| (end != End::Answer) == asked_us);
                call.to.is_individual() && peer.agrees(&call.from) && same_way
            }
            None => !call.to.is_individual(),
        };
        let from_device = ManOverboard::concerns(call, ship) && call.from.good().is_some_and(Mmsi::is_man_overboard);
        same_parties && !from_device && self.emergency.concerns(incoming, ship.is_vhf())
    }

    fn receive(&mut self, incoming: &IncomingCall, context: &mut Context) {
        let call = &incoming.call;
        let was_over = self.emergency.resolution.is_some();
        let effect = self.emergency.receive(incoming, context.now());
        context.raise_distress_alarm(self.emergency.decide_alarm(incoming, effect, context.ship()), incoming);
        if effect == CallEffect::Unchanged {
            return;
        }
        if let Origin::RelayFrom(peer) | Origin::AnswerFrom(peer) = &mut self.origin {
            peer.repair(&call.from);
        }
        let asks_us =
            matches!(self.origin, Origin::RelayFrom(_)) && call.kind() == Kind::DistressRelay && call.to.is_good();
        if (asks_us || call.kind() == Kind::DistressAlert) && self.distress().is_identified() {
            self.answerable = true;
        }
        self.note_band(incoming, context.ship());
        self.follow(was_over && effect != CallEffect::Renewed, context);
    }

    fn progress(&mut self, progress: &SendProgress, context: &mut Context) {
        if let Origin::OwnRelay(_, delivery) = &mut self.origin {
            *delivery = match (progress, *delivery) {
                (SendProgress::Finished { .. }, _) | (_, Delivery::Sent) => Delivery::Sent,
                (SendProgress::Started { .. }, _) => Delivery::Begun,
                (
                    SendProgress::Failed {
                        why: NotSent::Needless, ..
                    },
                    _,
                ) => Delivery::Needless,
                (SendProgress::Failed { .. }, unchanged) => unchanged,
            };
        }
        let SendProgress::Finished { last, .. } = progress else {
            return;
        };
        let was_over = self.emergency.resolution.is_some();
        // A relay that was put to us is answered only by an acknowledgement to its sender (5.4.3.8).
        if !was_over && last.call().to.is_individual() == self.peer().is_some() {
            self.emergency.resolution = Resolution::of(last.call(), context.now());
        }
        self.band = DistressBand::of(last.frequency());
        self.follow(was_over, context);
    }
}
