//! What happened at the trainee's seat, in order. Marking reads nothing else.

use std::time::Duration;

use super::{Phrase, SimulatedFault};
use crate::dsc::{Call, Frequency, Mmsi, Position};

#[derive(Clone, Debug, PartialEq)]
pub struct RecordEntry {
    pub at: Duration,
    pub what: SeatEvent,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SeatEvent {
    Sent(Call, Frequency),
    Heard(Call, Frequency),
    Spoke(Phrase, Frequency),
    /// Another station's words, on the channel that the radio was tuned to.
    Told(Mmsi, Frequency, String),
    /// The first AIS message from a beacon, and its first with a position.
    Beacon(Mmsi, Option<Position>),
    Tuned(Frequency),
    Silenced,
    EnteredPosition(Position),
    ReadLog,
    Fault(SimulatedFault, bool),
}

impl SeatEvent {
    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::Sent(call, _) | Self::Heard(call, _) => Some(call),
            _ => None,
        }
    }

    pub fn frequency(&self) -> Option<Frequency> {
        match *self {
            Self::Sent(_, on) | Self::Heard(_, on) | Self::Spoke(_, on) | Self::Told(_, on, _) | Self::Tuned(on) => {
                Some(on)
            }
            _ => None,
        }
    }
}
