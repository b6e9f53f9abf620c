//! The alarm sounds, and the speaker that plays them.

mod speaker;
mod tone;

pub use speaker::{Route, Speaker};
