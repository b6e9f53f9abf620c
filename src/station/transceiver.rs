//! The radio that a station operates: a real one, or one with a simulated ship around it.

use crate::{
    controller::{Action, Now},
    instruments::Sentence,
    radio::RadioTransport,
};

/// A simulated ship has instruments as well as a radio, and keeps a record of its operator.
pub trait Simulation: RadioTransport {
    fn poll_sentence(&mut self, now: Now) -> Option<Sentence>;

    /// What the operator is about to do.
    fn note_action(&mut self, now: Now, action: &Action);
}

pub enum Transceiver {
    Plain(Box<dyn RadioTransport>),
    Simulated(Box<dyn Simulation>),
}

impl Transceiver {
    pub fn radio(&self) -> &dyn RadioTransport {
        match self {
            Self::Plain(radio) => radio.as_ref(),
            Self::Simulated(simulation) => simulation.as_ref(),
        }
    }

    pub fn radio_mut(&mut self) -> &mut dyn RadioTransport {
        match self {
            Self::Plain(radio) => radio.as_mut(),
            Self::Simulated(simulation) => simulation.as_mut(),
        }
    }
}
