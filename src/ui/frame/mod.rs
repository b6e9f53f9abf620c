//! What is on every screen: the bars at the top and bottom, and the cards down the left.

mod alarm_band;
mod bottom_bar;
mod cards;
mod distress_button;
mod keypad;
mod top_bar;

pub use alarm_band::alarm_band;
pub use bottom_bar::{bottom_bar, bottom_bar_height};
pub use cards::cards;
pub use distress_button::DistressButton;
pub use keypad::Keypad;
pub use top_bar::top_bar;
