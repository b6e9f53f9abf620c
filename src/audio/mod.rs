//! The machine's sound devices, and the alarms and the voice that play on one of them.
//!
//! A stream is trusted only as far as the system vouches for it: each can be asked whether it is
//! still on the device that was named, and whether that is muted.

mod device;
#[cfg(target_os = "linux")]
mod linux;
mod mix;
mod output;
#[cfg(target_os = "linux")]
mod server;
#[cfg(target_os = "linux")]
mod sound_card;
mod speaker;
mod system;
mod tape;
mod tone;
mod voice;

pub use device::StreamFault;
pub use output::AudioOutput;
pub use speaker::{Route, Speaker};
pub use voice::{Clip, Voice, VoiceStatus};

#[cfg(target_os = "linux")]
use linux as platform;
pub use platform::{list, open_input};
#[cfg(not(target_os = "linux"))]
use system as platform;
