//! One station as the world keeps it.

use std::{collections::BTreeSet, time::Duration};

use super::{
    actor::{Actor, ActorKind, ActorSpec},
    radio::SimulatedRadio,
};
use crate::{
    dsc::{Band, Frequency},
    script::SimulatedFault,
};

pub struct WorldStation {
    pub member: ActorSpec,
    pub faults: BTreeSet<SimulatedFault>,
    band: Band,
    /// The trainee's ship has none.
    pub(super) actor: Option<Box<dyn Actor>>,
    pub(super) radio: SimulatedRadio,
    /// The earliest wake that is on the world's agenda for it.
    pub(super) next_wake: Option<Duration>,
}

impl WorldStation {
    pub(super) fn new(member: ActorSpec, band: Band, actor: Option<Box<dyn Actor>>) -> Self {
        Self {
            member,
            faults: BTreeSet::new(),
            band,
            actor,
            radio: SimulatedRadio::default(),
            next_wake: None,
        }
    }

    pub(super) fn watches(&self, on: Frequency) -> bool {
        let ActorSpec { kind, watch, .. } = &self.member;
        *kind != ActorKind::Epirb && self.band.reaches(on) && (watch.is_empty() || watch.contains(&on))
    }
}
