//! The parts of a software radio that is reached by the rtl_tcp protocol. `sound_card/sdr_listener.rs`
//! puts them to work as a watch receiver.

mod gain;
mod pace;
mod rtl_tcp;
mod source;
mod span;

pub use gain::GainControl;
pub use pace::{Pace, PaceFault};
pub use rtl_tcp::RtlTcp;
pub use source::{DirectSampling, Sdr};
pub use span::Span;
