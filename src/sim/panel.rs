//! What the screens tell the world, and what they may know of it.

use std::{
    collections::BTreeSet,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, Sender},
    },
    time::Duration,
};

use super::{Deed, Entry, Fault, Incoming, Member, Phrase, Sort, Spot};
use crate::{controller::Action, dsc::Mmsi};

#[derive(Clone, Debug, PartialEq)]
pub enum Instruction {
    /// A call arrives at once, whole, whatever the range.
    Bring(Incoming),
    /// Whether other stations answer our calls.
    Answering(bool),
    /// The trainee's spoken message, on the working channel.
    Speak(Phrase),
    /// This station sends the call over the air.
    Send(Mmsi, Incoming),
    Order(Mmsi, Deed),
    Place(Sort, Spot),
    Move(Mmsi, Spot),
}

/// All that comes from outside. With the seed, these decide the record.
#[derive(Clone, Debug, PartialEq)]
pub enum Move {
    Act(Action),
    Instruct(Instruction),
}

/// What the screens may know of the world.
#[derive(Clone, Debug, Default)]
pub struct Outlook {
    pub record: Vec<Entry>,
    pub moves: Vec<(Duration, Move)>,
    /// Own ship first.
    pub stations: Vec<(Member, BTreeSet<Fault>)>,
}

/// The way to the world from another thread.
#[derive(Clone)]
pub struct Panel {
    instructions: Sender<Instruction>,
    outlook: Arc<Mutex<Arc<Outlook>>>,
}

impl Panel {
    pub(super) fn new() -> (Self, Receiver<Instruction>) {
        let (instructions, receiver) = mpsc::channel();
        (Self { instructions, outlook: Arc::default() }, receiver)
    }

    /// It is carried out when the station next wakes.
    pub fn send(&self, instruction: Instruction) {
        self.instructions.send(instruction).ok();
    }

    pub fn outlook(&self) -> Arc<Outlook> {
        Arc::clone(&self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, Arc<Outlook>> {
        self.outlook.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn change(&self, change: impl FnOnce(&mut Outlook)) {
        change(Arc::make_mut(&mut self.lock()));
    }
}
