//! The kinds of procedure, and what the list needs to know of each.

use super::{
    AlarmGiven, Communications, Emergency, ManOverboard, MobDevice, ReceivedCall, ReceivedDistress, SendingCall,
    SendingDistress,
};
use crate::controller::{Stage, Warning, behaviour::Behaviour};
use crate::dsc::{Call, Distress};

#[derive(Clone, Debug)]
pub enum ProcedureKind {
    SendingDistress(SendingDistress),
    ReceivedDistress(ReceivedDistress),
    /// The received distress procedure, in the form that holds many devices.
    ManOverboard(ManOverboard),
    SendingCall(SendingCall),
    ReceivedCall(ReceivedCall),
    Communications(Communications),
}

impl ProcedureKind {
    pub fn behaviour(&self) -> &dyn Behaviour {
        match self {
            Self::SendingDistress(behaviour) => behaviour,
            Self::ReceivedDistress(behaviour) => behaviour,
            Self::ManOverboard(behaviour) => behaviour,
            Self::SendingCall(behaviour) => behaviour,
            Self::ReceivedCall(behaviour) => behaviour,
            Self::Communications(behaviour) => behaviour,
        }
    }

    pub fn behaviour_mut(&mut self) -> &mut dyn Behaviour {
        match self {
            Self::SendingDistress(behaviour) => behaviour,
            Self::ReceivedDistress(behaviour) => behaviour,
            Self::ManOverboard(behaviour) => behaviour,
            Self::SendingCall(behaviour) => behaviour,
            Self::ReceivedCall(behaviour) => behaviour,
            Self::Communications(behaviour) => behaviour,
        }
    }

    pub fn distress(&self) -> Option<&Distress> {
        match self {
            Self::SendingDistress(own) => Some(&own.distress),
            Self::ReceivedDistress(received) => Some(received.distress()),
            Self::ManOverboard(search) => search.devices.first().map(MobDevice::distress),
            _ => None,
        }
    }

    /// The distresses of others that it holds.
    pub fn emergencies(&self) -> Vec<&Emergency> {
        match self {
            Self::ReceivedDistress(received) => vec![&received.emergency],
            Self::ManOverboard(search) => search.devices.iter().map(|device| &device.emergency).collect(),
            _ => Vec::new(),
        }
    }

    pub fn emergencies_mut(&mut self) -> Vec<&mut Emergency> {
        match self {
            Self::ReceivedDistress(received) => vec![&mut received.emergency],
            Self::ManOverboard(search) => search.devices.iter_mut().map(|device| &mut device.emergency).collect(),
            _ => Vec::new(),
        }
    }

    /// A received distress whose casualty or nature is damaged.
    pub fn is_unidentified(&self) -> bool {
        matches!(self, Self::ReceivedDistress(received) if !received.distress().is_identified())
    }

    /// A received distress that has not had the full alarm.
    pub fn is_far_or_damaged(&self) -> bool {
        matches!(self, Self::ReceivedDistress(received) if received.emergency.announced != AlarmGiven::InFull)
    }

    /// Our own alert, while it is neither acknowledged nor fully cancelled.
    pub fn open_alert(&self) -> Option<&SendingDistress> {
        match self {
            Self::SendingDistress(own) if own.acknowledged_at().is_none() => Some(own),
            _ => None,
        }
    }

    pub fn is_unacknowledged_own_distress(&self) -> bool {
        self.open_alert().is_some()
    }

    /// Whether it needs a call that is addressed to others.
    pub fn needs_call_to_others(&self, call: &Call) -> bool {
        matches!(self, Self::ManOverboard(search) if search.needs_call_to_others(call))
    }

    /// The last two warnings of Annex 4 3.4. Traffic is presumed while the radio is on the
    /// procedure's channel, since the controller cannot see the handset.
    pub fn warning_on_ending(&self, on_its_channel: bool) -> Option<Warning> {
        match self.behaviour().stage() {
            Stage::Talking | Stage::Cancelled => None,
            Stage::Acknowledged if on_its_channel => Some(Warning::EndDuringTraffic),
            Stage::Acknowledged => None,
            _ => Some(Warning::EndBeforeObjective),
        }
    }

    /// After our own distress, or a channel picked by hand, the radio stays where it is.
    pub fn gives_channel_back(&self) -> bool {
        !matches!(self, Self::SendingDistress(_) | Self::Communications(_))
    }
}
