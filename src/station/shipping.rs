//! The ships heard by AIS: their names, and where they are.

use crate::controller::Ais;
use std::{collections::HashMap, sync::Arc, time::Duration};

use crate::dsc::{Mmsi, Position};

/// Several times what the busiest strait holds.
const MAX_SHIPS: usize = 5000;
/// The screen's copy is made no oftener than this.
const PUBLISHING: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default)]
pub struct Vessel {
    pub name: Option<String>,
    pub position: Option<Position>,
    pub heard: Duration,
}

pub type Vessels = Arc<HashMap<Mmsi, Vessel>>;

#[derive(Default)]
pub struct Shipping {
    vessels: HashMap<Mmsi, Vessel>,
    pub published: Vessels,
    published_at: Option<Duration>,
    changed: bool,
}

impl Shipping {
    pub fn take(&mut self, now: Duration, message: Ais) {
        let (mmsi, name, position) = match message {
            Ais::Position { mmsi, position, .. } => (mmsi, None, position),
            Ais::Name(mmsi, name) => (mmsi, Some(name).filter(|name| !name.is_empty()), None),
            Ais::Text(..) => return,
        };
        if !mmsi.suits_a_vessel() {
            return;
        }
        if self.vessels.len() >= MAX_SHIPS && !self.vessels.contains_key(&mmsi) {
            // The longest silent tenth go together, so that this is seldom done.
            let mut by_age: Vec<(Duration, Mmsi)> = self
                .vessels
                .iter()
                .map(|(mmsi, vessel)| (vessel.heard, *mmsi))
                .collect();
            by_age.sort_unstable();
            for (_, mmsi) in by_age.iter().take(MAX_SHIPS / 10) {
                self.vessels.remove(mmsi);
            }
        }
        let vessel = self.vessels.entry(mmsi).or_default();
        *vessel = Vessel {
            name: name.or(vessel.name.take()),
            position: position.or(vessel.position),
            heard: now,
        };
        self.changed = true;
    }

    pub fn deadline(&self) -> Option<Duration> {
        if !self.changed {
            return None;
        }
        Some(self.published_at.map_or(Duration::ZERO, |at| at + PUBLISHING))
    }

    pub fn publish(&mut self, now: Duration) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            self.published = Arc::new(self.vessels.clone());
            self.published_at = Some(now);
            self.changed = false;
        }
    }
}
