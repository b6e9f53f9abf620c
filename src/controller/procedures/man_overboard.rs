//! People in the water: every man-overboard device in one procedure (5.4.3.12).

use std::time::Duration;

use super::{
    Ending, offered,
    received_distress::{relay, take_in},
};
use crate::{
    controller::{
        Choice, Command, Refusal, Setup, Ship, Sound, Stage, Warning,
        access::Progress,
        action::Stop,
        procedure::{Steps, Turn},
        receiving::Heard,
        setup::seconds,
        tuning::How,
    },
    dsc::{Address, Call, Category, Distress, DistressBand, Kind, Mmsi, Nature, Purpose, Sendable},
};

/// Further devices start a second procedure.
const MOST_DEVICES: usize = 500;

/// Whom a device is calling (EN 300 338-6 5.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum LoopMode {
    Individual,
    Group,
    Open,
}

#[derive(Clone, Debug)]
pub struct Device {
    pub distress: Distress,
    pub first_heard: Duration,
    pub ending: Option<Ending>,
    /// It has called since it was acknowledged, so it did not hear that.
    pub still_calling: bool,
    /// The widest address that it has used itself. `None` if only others have spoken of it.
    calling: Option<Address>,
    last_called: Duration,
    informed: Duration,
}

impl Device {
    pub fn mode(&self) -> LoopMode {
        match self.calling {
            Some(Address::Station(_)) => LoopMode::Individual,
            Some(Address::Group(_)) => LoopMode::Group,
            _ => LoopMode::Open,
        }
    }

    /// The kind that the device is listening for (5.4.3.12.2 b).
    pub fn acknowledgement(&self, ship: &Ship) -> Result<Sendable, Refusal> {
        let to = match &self.calling {
            Some(Address::AllShips) => return ship.compose_distress_ack(&self.distress, DistressBand::Vhf),
            Some(Address::Station(_)) => {
                Address::Station(self.distress.known_casualty().ok_or(Refusal::DamagedCall)?.into())
            }
            Some(group @ Address::Group(_)) => group.clone(),
            _ => return Err(Refusal::NotAvailable),
        };
        ship.compose_relay_ack(to, &self.distress, DistressBand::Vhf)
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
    }
}

#[derive(Clone, Debug, Default)]
pub struct ManOverboard {
    /// In the order that they were first heard. None leaves until the procedure ends.
    pub devices: Vec<Device>,
    alarmed: bool,
    acknowledgement_heard: bool,
    /// The device that the operator is being warned about.
    asked_about: Option<Mmsi>,
}

impl ManOverboard {
    /// Whether the call is from a device, or tells everyone about one. A relay between us and
    /// another station keeps a procedure of its own (5.4.3.12.1).
    pub fn concerns(call: &Call, ship: &Ship) -> bool {
        let Some(distress) = call.distress().filter(|_| ship.is_vhf()) else { return false };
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
    pub fn overhears(&self, call: &Call) -> bool {
        let listed = |theirs: &Distress| theirs.is_identified() && self.find(theirs).is_some();
        matches!(call.to, Address::Group(_))
            && call.kind() == Kind::DistressRelayAck
            && call.distress().is_some_and(listed)
    }

    fn find(&self, theirs: &Distress) -> Option<usize> {
        let exact = self.devices.iter().position(|device| device.distress.casualty == theirs.casualty);
        exact.or_else(|| self.devices.iter().position(|device| device.distress.casualty.agrees(&theirs.casualty)))
    }

    /// The device named, or else the first for which the action is possible, active ones first.
    fn choose(
        &mut self,
        named: Option<Mmsi>,
        turn: &Turn,
        possible: impl Fn(&Device) -> bool,
    ) -> Result<&Device, Refusal> {
        let named = if turn.is_confirmed() { self.asked_about } else { named };
        let device = match named {
            Some(_) => self.devices.iter().find(|device| device.distress.known_casualty() == named),
            None => self.devices.iter().filter(|device| possible(device)).min_by_key(|device| device.ending.is_some()),
        };
        let device = device.ok_or(Refusal::NoSuchDevice)?;
        self.asked_about = device.distress.known_casualty();
        Ok(device)
    }
}

impl Steps for ManOverboard {
    fn stage(&self) -> Stage {
        let active = || self.devices.iter().filter(|device| device.ending.is_none());
        if active().any(|device| device.mode() != LoopMode::Open) {
            Stage::WaitingToAck
        } else if active().next().is_some() {
            Stage::WaitingForAck
        } else if self.devices.iter().all(|device| device.ending.is_some_and(|ending| ending.cancelled)) {
            Stage::Cancelled
        } else {
            Stage::Acknowledged
        }
    }

    fn priority(&self) -> Category {
        Category::Distress
    }

    fn acknowledged_at(&self) -> Option<Duration> {
        self.devices.iter().try_fold(Duration::ZERO, |last, device| Some(last.max(device.ending?.at)))
    }

    fn timeout(&self, setup: &Setup) -> Option<Duration> {
        setup.distress_timeout.map(seconds)
    }

    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice> {
        let may_send = !sending && ship.sender().is_ok();
        offered([
            (may_send && self.devices.iter().any(|device| device.acknowledgement(ship).is_ok()), Choice::Acknowledge),
            (may_send && self.devices.iter().any(|device| device.distress.is_complete()), Choice::Relay),
        ])
    }

    fn act(&mut self, command: &Command, turn: &mut Turn) -> Result<(), Stop> {
        let ship = turn.ship();
        match command {
            Command::Acknowledge(answer) => {
                let device = self.choose(answer.device, turn, |device| device.acknowledgement(ship).is_ok())?;
                let ack = device.acknowledgement(ship)?;
                turn.warn(&[
                    (true, Warning::AcknowledgeManOverboard),
                    (device.mode() == LoopMode::Open, Warning::AcknowledgeDistress),
                    (device.ending.is_some(), Warning::SendAfterObjective),
                ])?;
                turn.send(ack);
                Ok(())
            }
            Command::Relay(answer) => {
                let began = self.devices.first().map_or(turn.now(), |device| device.first_heard);
                let device = self.choose(answer.device, turn, |device| device.distress.is_complete())?;
                let call = ship.compose_relay(answer.to, &device.distress, ship.distress_band(answer.on, None)?)?;
                relay(call, began, device.ending.is_some(), turn)
            }
            _ => Err(Refusal::NotAvailable.into()),
        }
    }

    fn takes(&self, heard: &Heard, ship: &Ship) -> bool {
        let has_place = |theirs: &Distress| self.devices.len() < MOST_DEVICES || self.find(theirs).is_some();
        Self::concerns(&heard.call, ship) && heard.call.distress().is_some_and(has_place)
    }

    fn receive(&mut self, heard: &Heard, turn: &mut Turn) {
        let (call, now) = (&heard.call, turn.now());
        let Some(theirs) = call.distress() else { return };
        let first = self.devices.is_empty();
        // With everyone accounted for, the next person in the water is a new emergency.
        self.alarmed &= self.acknowledged_at().is_none();
        let index = self.find(theirs).unwrap_or_else(|| {
            self.devices.push(Device {
                distress: theirs.clone(),
                first_heard: now,
                ending: None,
                still_calling: false,
                calling: None,
                last_called: now,
                informed: now,
            });
            self.devices.len() - 1
        });
        let Some(device) = self.devices.get_mut(index) else { return };

        let opens = matches!(call.kind(), Kind::DistressAlert | Kind::DistressRelay);
        let from_device = opens && call.from.good().is_none_or(Mmsi::is_man_overboard);
        // A damaged identity might be any device's, and says nothing certain about this one.
        let itself = from_device && !heard.reception.sequel && (theirs.casualty.is_good() || device.calling.is_none());
        let reopened = itself
            && theirs.is_identified()
            && device.ending.take_if(|ending| ending.is_undone(device.last_called, now)).is_some();
        if reopened {
            (device.calling, device.first_heard) = (None, now);
        }
        take_in(&mut device.distress, &mut device.informed, theirs, reopened, now);
        if itself {
            device.calls(&call.to);
            (device.last_called, device.still_calling) = (now, device.ending.is_some());
        }
        let ending = Ending::of(call, now);
        if let Some(ending) = ending.filter(|ending| ending.cancelled || device.ending.is_none()) {
            device.ending = Some(ending);
        }
        device.still_calling &= ending.is_none();

        let needs_help = opens && device.ending.is_none() && device.distress.is_identified();
        if ending.is_some() && !std::mem::replace(&mut self.acknowledgement_heard, true) {
            // An unanswered two-tone is not replaced while anyone is still in the water.
            let unanswered = self.acknowledged_at().is_none() && turn.is_alarming();
            turn.alarm(Sound::DistressAck, !unanswered, call);
        } else if needs_help && !self.alarmed && !heard.duplicate {
            self.alarmed = true;
            turn.alarm(Sound::TwoTone, true, call);
        } else if first && !heard.duplicate {
            turn.alarm(if opens { Sound::TwoTone } else { Sound::DistressAck }, false, call);
        } else {
            turn.remind(heard);
        }
        turn.work_on(DistressBand::Vhf.voice(), How::Automatic);
    }

    fn progress(&mut self, progress: &Progress, turn: &mut Turn) {
        let Progress::Finished { last, .. } = progress else { return };
        let device =
            last.call().distress().and_then(|sent| self.find(sent)).and_then(|index| self.devices.get_mut(index));
        if let (Some(device), Some(ending)) = (device, Ending::of(last.call(), turn.now())) {
            device.ending.get_or_insert(ending);
            device.still_calling = false;
        }
    }
}
