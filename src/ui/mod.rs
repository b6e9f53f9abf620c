//! The screens. They draw a [`crate::station::View`] and send requests; they decide nothing.
//!
//! Each of these uses only those before it:
//!
//! 1. The tokens and the text: `theme`, `words`.
//! 2. `widgets`.
//! 3. What a screen is given and may ask for: `page`, `command`, `context`, `describe`, `spoken`.
//! 4. The screens: `frame`, `plot`, `procedure`, `training`, `pages`, and `app`, which lays them out.
//! 5. The window: `dispatch`, `session`, `window`.

mod app;
mod background_task;
mod command;
mod describe;
mod dispatch;
mod emblem;
mod frame;
mod keyboard;
mod page;
mod pages;
mod plot;
mod procedure;
mod scene;
mod session;
mod spoken;
mod theme;
mod training;
mod viewport;
mod widgets;
mod window;
mod words;

#[cfg(test)]
mod tests;

pub use command::Mode;
pub use window::open;
