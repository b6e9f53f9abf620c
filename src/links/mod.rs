//! Serial ports and sockets that are opened again when they fail, and the outside sounder's line.

mod baud;
mod input;
mod link;
mod multicast;
mod network;
mod port;
mod port_name;
mod serial;
mod sounder;
mod stream;

pub use baud::{BAUD_RATES, Baud, BaudEvidence, BaudStatus};
pub use input::InputLink;
pub use link::Link;
pub use port::{LinkEvent, Port};
pub use serial::{ModemLine, serial_devices};
pub use sounder::Sounder;
pub use stream::{RETRY_INTERVAL, Stream, is_quiet};
