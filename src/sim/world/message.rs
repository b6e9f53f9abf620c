//! What passes between the trainee's seat and the world.

use crate::{
    controller::{RadioCommand, RadioReport},
    dsc::{Call, Frequency, Mmsi, Position},
    instruments::Sentence,
    script::{Phrase, SimulatedFault},
};

#[derive(Clone, Debug)]
pub enum FromSeat {
    Radio(RadioCommand),
    Speak(Phrase, Frequency),
}

#[derive(Clone, Debug)]
pub enum ToSeat {
    Radio(RadioReport),
    /// A call of the seat's own has gone on the air.
    Sent(Call, Frequency),
    /// The seat's own telex has gone out whole.
    SentTelex(Frequency),
    Voice(Mmsi, Frequency, String),
    Ais(Mmsi, Option<Position>, Sentence),
    Fault(SimulatedFault, bool),
}
