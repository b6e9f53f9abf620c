//! What the labels in an exercise file stand for.

use super::Exercise;
use crate::{
    controller::Recipient,
    dsc::{Band, Mmsi, Position, TimeOfDay},
    script::{Names, Parsed},
    sim::{ActorSpec, calls::FLEET, world::spoken},
};

/// The stations that the file has named so far, with `own` and `fleet`.
pub struct Labels<'a> {
    pub exercise: &'a Exercise,
    /// One for each of the exercise's other stations, in the same order.
    pub labels: &'a [String],
}

/// The place of a label or name, in any letter case. One that is spelt exactly so comes first.
pub fn place_of<'a>(wanted: &str, mut known: impl Iterator<Item = &'a String> + Clone) -> Option<usize> {
    let exact = known.clone().position(|name| name == wanted);
    exact.or_else(|| known.position(|name| name.to_lowercase() == wanted.to_lowercase()))
}

impl<'a> Labels<'a> {
    pub fn is_taken(&self, label: &str) -> bool {
        ["own", "fleet", "all"].contains(&label) || self.is_defined(label)
    }

    /// Whether the file itself has a station spelt exactly so.
    pub fn is_defined(&self, label: &str) -> bool {
        self.labels.iter().any(|known| known == label)
    }

    pub fn member(&self, label: &str) -> Parsed<&'a ActorSpec> {
        if label.eq_ignore_ascii_case("own") && !self.is_defined(label) {
            return Ok(&self.exercise.own);
        }
        place_of(label, self.labels.iter())
            .and_then(|index| self.exercise.stations.get(index))
            .ok_or_else(|| format!("no station \"{label}\" is named above this line"))
    }
}

impl Names for Labels<'_> {
    fn identity(&self, label: &str) -> Parsed<Mmsi> {
        if label.eq_ignore_ascii_case("fleet") && !self.is_defined(label) {
            return Ok(FLEET);
        }
        Ok(self.member(label)?.mmsi)
    }

    fn position(&self, label: &str) -> Parsed<Position> {
        let start = self.member(label)?.track.from;
        start.position().ok_or_else(|| format!("{label} is off the chart"))
    }

    fn everyone(&self) -> Recipient {
        match self.exercise.band {
            Band::Vhf => Recipient::AllShips,
            Band::Mf | Band::MfHf => Recipient::AroundUs,
        }
    }

    fn default_time(&self) -> Option<TimeOfDay> {
        Some(TimeOfDay::of(&self.exercise.start))
    }

    /// Fills in `{label}`, `{label.mmsi}` and `{label.position}`.
    fn fill(&self, text: &str) -> Parsed<String> {
        let mut pieces = text.split('{');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (placeholder, rest) = piece.split_once('}').ok_or("a { has no }")?;
            filled += &match placeholder.split_once('.') {
                None => self.member(placeholder)?.name.clone(),
                Some((label, part)) if part.eq_ignore_ascii_case("mmsi") => self.identity(label)?.to_string(),
                Some((label, part)) if part.eq_ignore_ascii_case("position") => spoken(self.position(label)?),
                Some((_, other)) => return Err(format!("a station has an mmsi and a position, but no \"{other}\"")),
            };
            filled += rest;
        }
        Ok(filled)
    }
}
