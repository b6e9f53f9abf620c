//! A PulseAudio or PipeWire sound server.
//!
//! The `pulseaudio` crate's own client never closes a connection, and hides the server's word that
//! a stream ran dry or lost its device. So only its messages are used here.

mod connection;
mod devices;
mod streams;

pub use connection::SoundServer;
pub use devices::{ServerDevice, ServerStream};
