//! What the controller gives back.

use super::alarm::SoundChange;
use super::{RadioCommand, Reception, Record, Refusal, Warning};
use crate::{
    dsc::{Channel, Frequency, Sendable, Sequence},
    modem::Telex,
};

#[derive(Clone, Debug)]
pub enum Output {
    Radio(RadioCommand),
    Log(Record),
    Event(Event),
}

/// Something that happened, as opposed to something that was asked for.
#[derive(Clone, Debug)]
pub enum Event {
    Received(Reception),
    /// The radio confirms that this call is starting.
    Transmitting(Box<Sendable>),
    /// The same, of a telex.
    TransmittingTelex(Telex),
    /// A watch receiver has decoded the call that we sent on this frequency.
    HeardOwn(Frequency, Sequence),
    /// The radio confirms a new working channel.
    Tuned(Channel),
    /// The speaker is to play something else.
    SoundChanged(SoundChange),
    Warned(Vec<Warning>),
    Refused(Refusal),
}
