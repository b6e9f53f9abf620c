//! Finds the column of MMSIs, and tells it from telephone and IMO numbers.

use std::cmp::Reverse;

use super::{
    cell, countries, headings,
    rows::{Row, width},
};
use crate::dsc::{Mmsi, StationKind};

/// From the least like a column of MMSIs to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    NoKnownForm,
    /// Seven digits may be a coast station's without its zeros, but also an IMO number.
    SevenDigits,
    NineDigits,
    AssignedDigits,
}

struct Candidate {
    column: usize,
    mmsis: Vec<Mmsi>,
    likeness: Likeness,
}

impl Candidate {
    fn of(sample: &[Row], column: usize) -> Self {
        let cells = sample.iter().map(|row| row.cell(column));
        let found: Vec<(&str, Mmsi)> = cells.filter_map(|it| Some((it, cell::identity(it)?))).collect();
        let mmsis: Vec<Mmsi> = found.iter().map(|&(_, mmsi)| mmsi).collect();
        // No ship's IMO number begins with these.
        let is_no_imo_number = |cell: &str| cell.len() >= 9 || cell.starts_with(['2', '3', '4']);
        let assigned = mmsis.iter().filter(|&&it| countries::has_assigned_digits(it)).count();
        let likeness = if mmsis.iter().all(|mmsi| mmsi.kind() == StationKind::Other) {
            Likeness::NoKnownForm
        } else if !found.iter().any(|(cell, _)| is_no_imo_number(cell)) {
            Likeness::SevenDigits
        } else if 4 * assigned > 3 * mmsis.len() {
            Likeness::AssignedDigits
        } else {
            Likeness::NineDigits
        };
        Self {
            column,
            mmsis,
            likeness,
        }
    }

    /// The mobile numbers of France and Spain have nine digits, and begin with 6 or 7.
    fn may_be_mobile_numbers(&self) -> bool {
        let is_like = |mmsi: &Mmsi| mmsi.to_string().starts_with(['6', '7']);
        self.mmsis.iter().all(is_like)
    }

    /// Whether it is what a list has further right: each ship's telephone, her group or her coast station.
    fn may_follow(&self, first: &Self) -> bool {
        let is_no_ships = self.mmsis.iter().all(|mmsi| mmsi.is_group() || mmsi.is_coast());
        !first.may_be_mobile_numbers() && (self.may_be_mobile_numbers() || is_no_ships)
    }
}

pub fn find(sample: &[Row], headings: Option<&Row>) -> Result<usize, String> {
    let heading = |column: usize| headings.map_or("", |row| row.cell(column));
    let is_headed = |column: usize| headings::is_mmsi(heading(column));
    let columns = 0..width(sample);
    let mut candidates: Vec<Candidate> = columns
        .clone()
        .filter(|&column| !headings::is_telephone(heading(column)))
        .map(|column| Candidate::of(sample, column))
        .filter(|candidate| !candidate.mmsis.is_empty())
        .collect();
    let headed = candidates.iter().filter(|candidate| is_headed(candidate.column));
    if let Some(fullest) = headed.min_by_key(|candidate| Reverse(candidate.mmsis.len())) {
        return Ok(fullest.column);
    }
    // A stray number among remarks does not make a column.
    let most = candidates.iter().map(|it| it.mmsis.len()).max().unwrap_or(0);
    candidates.retain(|candidate| 4 * candidate.mmsis.len() >= most);
    let best = candidates.iter().map(|candidate| candidate.likeness).max();
    candidates.retain(|candidate| Some(candidate.likeness) == best);
    let Some((first, others)) = candidates.split_first() else {
        let empty = columns.into_iter().find(|&column| is_headed(column));
        return empty.ok_or_else(|| "it has no columns of MMSIs and names".to_owned());
    };
    match others.iter().find(|other| !other.may_follow(first)) {
        None => Ok(first.column),
        Some(other) => Err(format!(
            "columns {} and {} could each be the MMSIs; add a row of headings, with \"MMSI\" and \"name\"",
            first.column + 1,
            other.column + 1
        )),
    }
}
