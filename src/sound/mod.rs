//! The alarm sounds, and the speaker that plays them.

pub mod devices;
mod speaker;
mod tone;

pub use speaker::Speaker;
