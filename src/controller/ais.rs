//! What AIS can tell the controller, whichever bus it came by.

use crate::dsc::{Mmsi, Position};

#[derive(Clone, Debug, PartialEq)]
pub enum Ais {
    Position {
        mmsi: Mmsi,
        position: Option<Position>,
        /// The navigational status, which Class B does not have.
        status: Option<u8>,
        /// Time stamp 63: the receiver has lost its fix, and this is the last that it had.
        fix_lost: bool,
    },
    /// A safety broadcast, message 14.
    Text(Mmsi, String),
    Name(Mmsi, String),
}
