//! One module for each automated procedure of clause 5.4.

mod aired;
mod cancel;
mod communications;
mod emergency;
mod man_overboard;
mod received_call;
mod received_distress;
mod reply;
mod sending_call;
mod sending_distress;

pub use cancel::{Cancel, CancelStep, DscCancel};
pub use communications::Communications;
pub use emergency::{Announced, Emergency, Ending};
pub use man_overboard::{Device, ManOverboard};
pub use received_call::ReceivedCall;
pub use received_distress::ReceivedDistress;
pub use sending_call::SendingCall;
pub use sending_distress::{AlertState, REPEAT_WARNING_SECONDS, SendingDistress};

use super::{Choice, Refusal, Ship, Stage, Warning, procedure::Steps};
use crate::dsc::{Band, Call, Channel, Distress, DistressBand};

#[derive(Clone, Debug)]
pub enum Kind {
    SendingDistress(SendingDistress),
    ReceivedDistress(ReceivedDistress),
    /// The received distress procedure, in the form that holds many devices.
    ManOverboard(ManOverboard),
    SendingCall(SendingCall),
    ReceivedCall(ReceivedCall),
    Communications(Communications),
}

impl Kind {
    pub fn steps(&self) -> &dyn Steps {
        match self {
            Self::SendingDistress(steps) => steps,
            Self::ReceivedDistress(steps) => steps,
            Self::ManOverboard(steps) => steps,
            Self::SendingCall(steps) => steps,
            Self::ReceivedCall(steps) => steps,
            Self::Communications(steps) => steps,
        }
    }

    pub fn steps_mut(&mut self) -> &mut dyn Steps {
        match self {
            Self::SendingDistress(steps) => steps,
            Self::ReceivedDistress(steps) => steps,
            Self::ManOverboard(steps) => steps,
            Self::SendingCall(steps) => steps,
            Self::ReceivedCall(steps) => steps,
            Self::Communications(steps) => steps,
        }
    }

    pub fn distress(&self) -> Option<&Distress> {
        match self {
            Self::SendingDistress(own) => Some(&own.distress),
            Self::ReceivedDistress(received) => Some(received.distress()),
            Self::ManOverboard(search) => search.devices.first().map(Device::distress),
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
        matches!(self, Self::ReceivedDistress(received) if received.emergency.announced != Announced::InFull)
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
    pub fn overhears(&self, call: &Call) -> bool {
        matches!(self, Self::ManOverboard(search) if search.overhears(call))
    }

    /// The last two warnings of Annex 4 3.4. Traffic is presumed while the radio is on the
    /// procedure's channel, since the controller cannot see the handset.
    pub fn warning_on_ending(&self, on_its_channel: bool) -> Option<Warning> {
        match self.steps().stage() {
            Stage::Talking | Stage::Cancelled => None,
            Stage::Acknowledged => on_its_channel.then_some(Warning::EndDuringTraffic),
            _ => Some(Warning::EndBeforeObjective),
        }
    }

    /// After our own distress, or a channel picked by hand, the radio stays where it is.
    pub fn gives_channel_back(&self) -> bool {
        !matches!(self, Self::SendingDistress(_) | Self::Communications(_))
    }
}

pub fn offered<const N: usize>(candidates: [(bool, Choice); N]) -> Vec<Choice> {
    candidates.into_iter().filter(|(valid, _)| *valid).map(|(_, choice)| choice).collect()
}

/// On HF the operator may move distress traffic to any of the six bands (Annex 4 3.2.3.2).
fn may_choose_band(ship: &Ship) -> bool {
    ship.band == Band::MfHf && ship.radio.tunes
}

fn chosen_band(channel: Option<Channel>, default: DistressBand, ship: &Ship) -> Result<DistressBand, Refusal> {
    let Some(channel) = channel else { return Ok(default) };
    let has = |band: &DistressBand| [band.voice(), band.telex()].map(Channel::from).contains(&channel);
    ship.band.distress_bands().into_iter().find(has).ok_or(Refusal::BadChannel)
}
