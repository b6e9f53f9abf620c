//! The screens. They draw a [`crate::station::View`] and send requests; they decide nothing.

mod app;
mod background_task;
mod describe;
mod emblem;
mod frame;
mod keyboard;
mod pages;
mod plot;
mod procedure;
mod scene;
mod spoken;
mod theme;
mod training;
mod viewport;
mod widgets;
mod window;
mod words;

#[cfg(test)]
mod tests;

pub use window::{Mode, open};
