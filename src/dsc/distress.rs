//! The distress information that alerts, relays and their acknowledgements carry (§ 8.1, § 8.2).

use super::{Field, Mmsi, Nature, Position, Purpose, Symbol, TimeOfDay};

/// Who is in distress, why, where and when (§ 8.1, § 8.2).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distress {
    /// The ship in distress. `None` when a relay does not know who it is.
    pub casualty: Field<Option<Mmsi>>,
    /// What is wrong.
    pub nature: Field<Nature>,
    /// Where the casualty is. `None` when the sender does not know.
    pub position: Field<Option<Position>>,
    /// When the position held. `None` when the sender does not know.
    pub time: Field<Option<TimeOfDay>>,
    /// How the distress traffic will follow.
    pub mode: Field<Purpose>,
}

impl Distress {
    /// Distress information with every field good.
    pub fn new(
        casualty: Option<Mmsi>,
        nature: Nature,
        position: Option<Position>,
        time: Option<TimeOfDay>,
        mode: Purpose,
    ) -> Self {
        Self {
            casualty: casualty.into(),
            nature: nature.into(),
            position: position.into(),
            time: time.into(),
            mode: mode.into(),
        }
    }

    pub(crate) fn known_casualty(&self) -> Option<Mmsi> {
        self.casualty.good().flatten()
    }

    pub(crate) fn known_position(&self) -> Option<Position> {
        self.position.good().flatten()
    }

    /// Whether it is certain which event this is about.
    pub(crate) fn is_identified(&self) -> bool {
        self.casualty.is_good() && self.nature.is_good()
    }

    /// Whether it can be sent on. A lost mode is taken as voice (Annex 4 3.2.3.8).
    pub(crate) fn is_complete(&self) -> bool {
        self.is_identified() && self.position.is_good() && self.time.is_good()
    }

    pub(crate) fn wants_telex(&self) -> bool {
        self.mode
            .good()
            .is_some_and(|mode| mode.is_data() || mode == Purpose::Telex)
    }

    /// An event is a casualty and a nature, and on MF/HF the mode too (Annex 4 2.8).
    pub(crate) fn could_be_same_event(&self, other: &Self, vhf: bool) -> bool {
        let mode_known = self.mode.is_good() && other.mode.is_good();
        self.casualty.agrees(&other.casualty)
            && self.nature.agrees(&other.nature)
            && (vhf || !mode_known || self.wants_telex() == other.wants_telex())
    }

    /// From the nature on: an alert's casualty is its sender, and is not repeated.
    pub(super) fn symbols(&self) -> Vec<Symbol> {
        [
            self.nature.symbols(),
            self.position.symbols(),
            self.time.symbols(),
            self.mode.symbols(),
        ]
        .concat()
    }
}
