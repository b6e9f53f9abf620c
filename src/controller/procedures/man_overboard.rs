//! People in the water: every man-overboard device in one procedure (5.4.3.12).

use std::time::Duration;

use super::{
    emergency::{AlarmGiven, CallEffect, Emergency, Resolution},
    offered,
    relay::{WAIT_FOR_COAST_STATION, send_relay},
};
use crate::{
    controller::{
        Answer, Choice, Command, Moment, Refusal, Setup, Ship, Sound, Stage, Warning,
        access::SendProgress,
        alarm::{DistressAlarm, Ends},
        behaviour::{Behaviour, Context},
        incoming_call::IncomingCall,
        refusal::NotDone,
        setup::seconds,
        tuning::TunePolicy,
    },
    dsc::{Address, Call, Category, Distress, DistressBand, Kind, Mmsi, Nature, Purpose, Sendable},
};

/// Further devices start a second procedure.
const MAX_DEVICES: usize = 500;
/// Devices that first call within this time of the two-tone belong to the same accident.
const ONE_ACCIDENT: Duration = Duration::from_secs(10 * 60);

/// Whom a device is calling (EN 300 338-6 5.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum LoopMode {
    Individual,
    Group,
    Open,
}

#[derive(Clone, Debug)]
pub struct MobDevice {
    pub emergency: Emergency,
    /// It called just after it was acknowledged, so it may not have heard that.
    pub still_calling: bool,
    /// It is programmed to call this ship first, so its wearer is one of our own.
    pub own_crew: bool,
    /// The widest address that it has used itself. `None` if only others have spoken of it.
    calling: Option<Address>,
    /// What its last undamaged call said.
    last_undamaged: Option<Distress>,
}

impl MobDevice {
    fn new(emergency: Emergency) -> Self {
        Self {
            emergency,
            still_calling: false,
            own_crew: false,
            calling: None,
            last_undamaged: None,
        }
    }

    pub fn distress(&self) -> &Distress {
        &self.emergency.distress
    }

    pub fn is_active(&self) -> bool {
        self.emergency.resolution.is_none()
    }

    pub fn mode(&self) -> LoopMode {
        match self.calling {
            Some(Address::Station(_)) => LoopMode::Individual,
            Some(Address::Group(_)) => LoopMode::Group,
            _ => LoopMode::Open,
        }
    }

    /// The kind that the device is listening for (5.4.3.12.2 b).
    pub fn acknowledgement(&self, ship: &Ship) -> Result<Sendable, Refusal> {
        // The position on show may be part of one, which is worth keeping but cannot be sent.
        let distress = match &self.last_undamaged {
            Some(undamaged) if !self.distress().is_complete() => undamaged,
            _ => self.distress(),
        };
        let to = match &self.calling {
            Some(Address::AllShips) => return ship.compose_distress_ack(distress, DistressBand::Vhf),
            Some(Address::Station(called)) if called.is_good() => {
                Address::Station(self.distress().known_casualty().ok_or(Refusal::DamagedCall)?.into())
            }
            Some(group @ Address::Group(_)) => group.clone(),
            _ => return Err(Refusal::NotAvailable),
        };
        ship.compose_relay_ack(to, distress, DistressBand::Vhf)
    }

    fn calls(&mut self, to: &Address) {
        let wider = match (&self.calling, to) {
            (Some(Address::AllShips), _) | (Some(Address::Group(_)), Address::Station(_)) => false,
            (Some(known), _) => to.is_good() || !known.is_good(),
            (None, _) => true,
        };
        if wider {
            self.calling = Some(to.clone());
        }
        self.own_crew |= to.station().is_some();
        self.still_calling = !self.is_active();
    }
}

#[derive(Clone, Debug, Default)]
pub struct ManOverboard {
    /// In the order that they were first heard. None leaves until the procedure ends.
    pub devices: Vec<MobDevice>,
    last_two_tone: Option<Moment>,
}

impl ManOverboard {
    /// Our own crew first, then the others who are still in the water, each in the order first heard.
    pub fn by_need(&self) -> Vec<&MobDevice> {
        let mut devices: Vec<&MobDevice> = self.devices.iter().collect();
        devices.sort_by_key(|device| (!device.is_active(), !device.own_crew));
        devices
    }

    /// Whether the call is from a device, or tells everyone about one. A relay between us and
    /// another station keeps a procedure of its own (5.4.3.12.1).
    pub fn concerns(call: &Call, ship: &Ship) -> bool {
        if !ship.is_vhf() {
            return false;
        }
        let Some(distress) = call.distress() else {
            return false;
        };
        let about_device = match distress.casualty.good() {
            Some(casualty) => casualty.is_some_and(Mmsi::is_man_overboard),
            None => {
                distress.casualty.digits().starts_with("972")
                    || (distress.nature.is(Nature::ManOverboard) && distress.mode.is(Purpose::Unstated))
            }
        };
        about_device && (!call.to.is_individual() || call.from.good().is_none_or(Mmsi::is_man_overboard))
    }

    /// A device is stopped by an acknowledgement to its group, ours or not (5.4.3.12.3).
    pub fn needs_call_to_others(&self, call: &Call) -> bool {
        matches!(call.to, Address::Group(_))
            && call.kind() == Kind::DistressRelayAck
            && call.distress().is_some_and(|theirs| self.named_by(theirs).is_some())
    }

    fn named_by(&self, theirs: &Distress) -> Option<usize> {
        let is_named = |device: &MobDevice| {
            device.distress().casualty == theirs.casualty && device.distress().nature == theirs.nature
        };
        self.devices
            .iter()
            .position(|device| theirs.is_identified() && is_named(device))
    }

    fn find(&self, incoming: &IncomingCall) -> Option<usize> {
        let named = self.named_by(incoming.call.distress()?);
        named.or_else(|| {
            self.devices
                .iter()
                .position(|device| device.emergency.concerns(incoming, true))
        })
    }

    /// A damaged call begins an entry of its own, which may turn out to be for a device that is listed.
    fn drop_duplicates(&mut self, index: usize, incoming: &IncomingCall) {
        if !self.devices[index].distress().is_identified() {
            return;
        }
        let mut kept = self.devices[index].clone();
        let is_duplicate = |other: &MobDevice| {
            if other.distress().is_identified() {
                other.distress().casualty == kept.distress().casualty
                    && other.distress().nature == kept.distress().nature
            } else {
                other.emergency.concerns(incoming, true)
            }
        };
        let Some(other) = (0..self.devices.len()).find(|&other| other != index && is_duplicate(&self.devices[other]))
        else {
            return;
        };
        kept.emergency.take_position_of(&self.devices[other].emergency);
        kept.own_crew |= self.devices[other].own_crew;
        self.devices[index.min(other)] = kept;
        self.devices.remove(index.max(other));
    }

    /// The device named, or else the first for which the command is possible, active ones first.
    pub fn device_for(&self, command: &Command, ship: &Ship) -> Result<&MobDevice, Refusal> {
        let is_possible = |device: &MobDevice| match command {
            Command::Acknowledge(_) => device.acknowledgement(ship).is_ok(),
            _ => device.distress().is_complete(),
        };
        let named = command.device();
        let candidates = self
            .devices
            .iter()
            .filter(|device| named.is_none() || device.distress().known_casualty() == named);
        candidates
            .min_by_key(|device| (!is_possible(device), !device.is_active()))
            .ok_or(Refusal::NoSuchDevice)
    }

    fn relay(&self, device: &MobDevice, answer: &Answer, context: &mut Context) -> Result<(), NotDone> {
        let ship = context.ship();
        let call = ship.compose_relay(answer.to, device.distress(), ship.distress_band(answer.on, None)?)?;
        // No coast station has heard a device that has called only us, so none is about to answer.
        let began = self
            .last_two_tone
            .map_or(device.emergency.began, |at| at.min(device.emergency.began));
        let early = device.mode() != LoopMode::Individual && context.moment().since(began) < WAIT_FOR_COAST_STATION;
        send_relay(call, early, !device.is_active(), context)
    }
}

impl Behaviour for ManOverboard {
    fn stage(&self) -> Stage {
        let active = || self.devices.iter().filter(|device| device.is_active());
        if active().any(|device| device.mode() != LoopMode::Open) {
            Stage::WaitingToAck
        } else if active().next().is_some() {
            Stage::WaitingForAck
        } else if self.devices.iter().all(|device| {
            device
                .emergency
                .resolution
                .is_some_and(|resolution| resolution.cancelled)
        }) {
            Stage::Cancelled
        } else {
            Stage::Acknowledged
        }
    }

    fn priority(&self) -> Category {
        Category::Distress
    }

    fn acknowledged_at(&self) -> Option<Duration> {
        self.devices.iter().try_fold(Duration::ZERO, |last, device| {
            Some(last.max(device.emergency.resolution?.at))
        })
    }

    fn timeout(&self, setup: &Setup) -> Option<Duration> {
        setup.distress_timeout.map(seconds)
    }

    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice> {
        let may_send = !sending && ship.sender().is_ok();
        offered([
            (
                may_send && self.devices.iter().any(|device| device.acknowledgement(ship).is_ok()),
                Choice::Acknowledge,
            ),
            (
                may_send && self.devices.iter().any(|device| device.distress().is_complete()),
                Choice::Relay,
            ),
        ])
    }

    fn act(&mut self, command: &Command, context: &mut Context) -> Result<(), NotDone> {
        let device = self.device_for(command, context.ship())?;
        match command {
            Command::Acknowledge(_) => {
                let ack = device.acknowledgement(context.ship())?;
                context.warn(&[
                    (true, Warning::AcknowledgeManOverboard),
                    (device.mode() == LoopMode::Open, Warning::AcknowledgeDistress),
                    (!device.is_active(), Warning::SendAfterObjective),
                ])?;
                context.send(ack);
                Ok(())
            }
            Command::Relay(answer) => self.relay(device, answer, context),
            _ => Err(Refusal::NotAvailable.into()),
        }
    }

    fn is_pertinent(&self, incoming: &IncomingCall, ship: &Ship) -> bool {
        Self::concerns(&incoming.call, ship) && (self.devices.len() < MAX_DEVICES || self.find(incoming).is_some())
    }

    fn receive(&mut self, incoming: &IncomingCall, context: &mut Context) {
        let Some(theirs) = incoming.call.distress() else { return };
        let announced = |device: &MobDevice| device.is_active() && device.emergency.announced == AlarmGiven::InFull;
        let same_accident = self.devices.iter().any(announced)
            && self
                .last_two_tone
                .is_some_and(|at| incoming.at.since(at) <= ONE_ACCIDENT);
        let index = self.find(incoming).unwrap_or(self.devices.len());
        if index == self.devices.len() {
            self.devices
                .push(MobDevice::new(Emergency::first_heard(incoming, theirs)));
        }
        let Some(device) = self.devices.get_mut(index) else {
            return;
        };

        let was_active = device.is_active();
        let effect = device.emergency.receive(incoming, context.now());
        if effect == CallEffect::Renewed && !was_active {
            device.calling = None;
        }
        let from_device = incoming.calls_for_help() && incoming.call.from.good().is_none_or(Mmsi::is_man_overboard);
        if from_device
            && effect != CallEffect::Unchanged
            && device.distress().is_identified()
            && !incoming.reception.expansion_update
        {
            device.calls(&incoming.call.to);
            if theirs.is_complete() {
                device.last_undamaged = Some(theirs.clone());
            }
        }
        if device.is_active() || Resolution::of(&incoming.call, context.now()).is_some() {
            device.still_calling = false;
        }

        let mut alarm = device.emergency.decide_alarm(incoming, effect, context.ship());
        if alarm == DistressAlarm::New(Sound::TwoTone, Ends::ByOperator) {
            if same_accident && effect != CallEffect::Renewed {
                alarm = DistressAlarm::RepeatBeep;
            } else {
                self.last_two_tone = Some(incoming.at);
            }
        }
        self.drop_duplicates(index, incoming);
        context.raise_distress_alarm(alarm, incoming);
        context.follow_traffic(DistressBand::Vhf.voice(), TunePolicy::Automatic);
    }

    fn progress(&mut self, progress: &SendProgress, context: &mut Context) {
        let SendProgress::Finished { last, .. } = progress else {
            return;
        };
        let Some(resolution) = Resolution::of(last.call(), context.now()) else {
            return;
        };
        let index = last.call().distress().and_then(|sent| self.named_by(sent));
        if let Some(device) = index.and_then(|index| self.devices.get_mut(index)) {
            device.emergency.resolution.get_or_insert(resolution);
            device.still_calling = false;
        }
    }
}
