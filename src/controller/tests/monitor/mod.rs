//! A monitor of the rules that hold across procedures, and two searches for a way to break them.
//!
//! The rules see only what goes in, what comes out and the snapshot. They read calls with a reader
//! of their own, and share no logic or constant with the controller. Every trial is a replay
//! script, so a failure is printed as one. `docs/reliability.md` describes the searches.

mod exhaustive;
mod message;
mod random;
mod rules;
mod step;
mod tables;
mod trial;
