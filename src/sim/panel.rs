//! What the screens tell the world, and what they may know of it.

use std::{
    collections::BTreeSet,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, Sender},
    },
    time::Duration,
};

use super::{ActorKind, ActorSpec, CallTemplate, LatLon, Phrase, RecordEntry, ScriptAction, SimulatedFault};
use crate::{controller::Action, dsc::Mmsi};

#[derive(Clone, Debug, PartialEq)]
pub enum Instruction {
    /// A call arrives at once, whole, whatever the range.
    Deliver(CallTemplate),
    /// Whether other stations answer our calls.
    Answering(bool),
    /// The trainee's spoken message, on the working channel.
    Speak(Phrase),
    /// This station sends the call over the air.
    Send(Mmsi, CallTemplate),
    Order(Mmsi, ScriptAction),
    Place(ActorKind, LatLon),
    Move(Mmsi, LatLon),
}

/// All that comes from outside. With the seed, these decide the record.
#[derive(Clone, Debug, PartialEq)]
pub enum SeatInput {
    Act(Action),
    Instruct(Instruction),
}

/// What the screens may know of the world.
#[derive(Clone, Debug, Default)]
pub struct WorldView {
    pub record: Vec<RecordEntry>,
    pub moves: Vec<(Duration, SeatInput)>,
    /// Own ship first.
    pub stations: Vec<(ActorSpec, BTreeSet<SimulatedFault>)>,
}

/// The way to the world from another thread.
#[derive(Clone)]
pub struct WorldHandle {
    instructions: Sender<Instruction>,
    world_view: Arc<Mutex<Arc<WorldView>>>,
}

impl WorldHandle {
    pub(super) fn new() -> (Self, Receiver<Instruction>) {
        let (instructions, receiver) = mpsc::channel();
        (
            Self {
                instructions,
                world_view: Arc::default(),
            },
            receiver,
        )
    }

    /// It is carried out when the station next wakes.
    pub fn send(&self, instruction: Instruction) {
        self.instructions.send(instruction).ok();
    }

    pub fn world_view(&self) -> Arc<WorldView> {
        Arc::clone(&self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, Arc<WorldView>> {
        self.world_view.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn change(&self, change: impl FnOnce(&mut WorldView)) {
        change(Arc::make_mut(&mut self.lock()));
    }
}
