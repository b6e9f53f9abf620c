//! The screens. They draw a [`crate::station::View`] and send requests; they decide nothing.
//!
//! Each of these uses only those before it:
//!
//! 1. The tokens and the text: `theme`, `words`.
//! 2. `widgets`.
//! 3. What a screen is given and may ask for: `page`, `command`, `context`, `describe`, `advice`.
//! 4. The screens: `frame`, `plot`, `procedure`, `training`, `pages`, `side`, and `app`, which lays them out.
//! 5. The window: `dispatch`, `session`, `window`.

mod advice;
mod app;
mod background_task;
mod channel_16;
mod command;
mod context;
mod describe;
mod directory_search;
mod dispatch;
mod file_chooser;
mod frame;
mod keyboard;
mod page;
mod pages;
mod plot;
mod procedure;
mod session;
mod side;
mod theme;
mod training;
mod troubles;
mod viewport;
mod widgets;
mod window;
mod window_icon;
mod words;

#[cfg(test)]
mod tests;

pub use command::Mode;
pub use pages::PrintJob;
pub use window::open;
