//! What is on every screen: the top bar, the rail at the left, the strip of cards and the standing notices.

mod alarm_band;
mod card;
mod cards;
mod distress_button;
mod keypad;
mod notices;
mod rail;
mod top_bar;

pub use cards::{list_of_cards, strip_of_cards};
pub use distress_button::DistressButton;
pub use keypad::{HEIGHT as KEYPAD_HEIGHT, Keypad};
pub use notices::show_notices;
pub use rail::rail;
pub use top_bar::{HEIGHT as TOP_BAR_HEIGHT, top_bar};
