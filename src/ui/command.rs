//! What a screen can ask for.

use super::page::Page;
use crate::{
    controller::Id,
    dsc::{Area, Band},
    sim::{ExerciseSource, Instruction},
    station::{Overrides, Request},
};

/// Something that a screen wants done.
pub enum UiCommand {
    Station(Request),
    Instruct(Instruction),
    /// Closes this station and opens another in the same window.
    Reopen(Mode),
    /// The operator has been asked, and said yes.
    CloseWindow,
    OpenPage(Page),
    /// Draws an area that is being composed on the plot, for this frame.
    OutlineArea(Area),
    /// Shows a procedure without activating it, or with `None` the standby screen.
    ShowProcedure(Option<Id>),
}

/// Which station the window holds.
#[derive(Clone, Debug)]
pub enum Mode {
    Terminal(Overrides),
    /// Free practice. Without a seed, here or below, each run has a new one.
    Simulator(Option<Band>, Option<u64>),
    Exercise(ExerciseSource, Option<u64>),
}
