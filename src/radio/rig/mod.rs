//! Tuning and keying a radio over its control port. None of these has met a real radio:
//! `docs/radios.md` says what each was tried against.

mod fsi;
mod icom;
mod protocol;
mod rigctld;
mod wire;

#[cfg(test)]
mod tests;

pub use protocol::{Dial, Rig, is_refusal};

use self::wire::Wire;
use super::wiring::{KeyInput, RigLink};
use crate::links::Stream;

/// Nothing is said to the radio until [`Rig::start`].
pub fn new(kind: &RigLink, stream: Box<dyn Stream>, icom_id: Option<u8>, key_input: KeyInput) -> Box<dyn Rig> {
    match kind {
        RigLink::Icom(_) => Box::new(icom::Icom::new(Wire::new(stream), icom_id)),
        RigLink::Fsi(_) => Box::new(fsi::Fsi::new(Wire::new(stream))),
        RigLink::Rigctld(_) => Box::new(rigctld::Rigctld::new(stream, key_input)),
    }
}
