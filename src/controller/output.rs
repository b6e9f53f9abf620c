//! What the controller gives back.

use super::{RadioCommand, Reception, Record, Refusal, Sound, Warning};
use crate::dsc::{Channel, Frequency, Sendable, Sequence};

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
    /// A watch receiver has decoded the call that we sent on this frequency.
    HeardOwn(Frequency, Sequence),
    /// The radio confirms a new working channel.
    Tuned(Channel),
    /// A sound starts, with whether only the operator ends it. `None` is silence.
    Alarm(Option<(Sound, bool)>),
    Warned(Vec<Warning>),
    Refused(Refusal),
}
