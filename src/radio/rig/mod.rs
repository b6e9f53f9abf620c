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

use std::io;

use self::wire::Wire;
use super::wiring::{KeyInput, RigLink};
use crate::links::Stream;

/// Leaves the transmitter unkeyed, whatever the last user of the link left behind.
pub fn connect(
    kind: &RigLink,
    stream: Box<dyn Stream>,
    icom_id: Option<u8>,
    key_input: KeyInput,
) -> io::Result<Box<dyn Rig>> {
    Ok(match kind {
        RigLink::Icom(_) => Box::new(icom::Icom::connect(Wire::new(stream), icom_id)?),
        RigLink::Fsi(_) => Box::new(fsi::Fsi::new(Wire::new(stream))),
        RigLink::Rigctld(_) => Box::new(rigctld::Rigctld::connect(stream, key_input)?),
    })
}
