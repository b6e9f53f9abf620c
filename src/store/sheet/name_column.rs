//! Finds the column of names.

use std::collections::{HashMap, HashSet};

use super::{
    cell,
    content::{Content, is_pronounceable},
    countries, headings,
    rows::{Row, width},
};
use crate::dsc::Mmsi;

/// From so many rows, a column that repeats a few values is one of types or ports. Chosen by judgement.
const MIN_ROWS_TO_TELL_REPEATS: usize = 12;

pub struct Found {
    pub column: usize,
    /// Its heading is unknown to us, or its cells were taken only for want of better.
    pub is_doubtful: bool,
}

/// Without a heading, it is the first column that has nearly as many different names as any. Remarks and owners
/// usually come after it.
pub fn find(sample: &[Row], mmsi: usize, headings: Option<&Row>) -> Option<Found> {
    let heading = |column: usize| headings.map_or("", |row| row.cell(column));
    let columns = (0..width(sample)).filter(|&column| column != mmsi);
    let ranked = columns
        .clone()
        .filter_map(|column| Some((headings::name_rank(heading(column))?, column)));
    if let Some((_, column)) = ranked.min() {
        let is_doubtful = false;
        return Some(Found { column, is_doubtful });
    }
    let candidates: Vec<(usize, Vec<(Mmsi, &str)>)> = columns
        .filter(|&column| !headings::is_other(heading(column)))
        .map(|column| (column, filled(sample, mmsi, column)))
        .collect();
    let scores: Vec<(usize, usize)> = candidates.iter().map(|(it, cells)| (*it, score(cells))).collect();
    let best = scores.iter().map(|&(_, score)| score).max()?;
    if let Some(&(column, _)) = scores.iter().find(|&&(_, score)| score > 0 && 4 * score >= 3 * best) {
        let is_doubtful = !heading(column).is_empty() && !headings::may_be_name(heading(column));
        return Some(Found { column, is_doubtful });
    }
    let &(column, _) = candidates.iter().find(|(_, cells)| may_be_names(cells))?;
    let is_doubtful = true;
    Some(Found { column, is_doubtful })
}

/// A column's cells, each with the MMSI of its row.
pub fn filled(sample: &[Row], mmsi: usize, column: usize) -> Vec<(Mmsi, &str)> {
    let rows = sample.iter().filter(|row| !row.cell(column).is_empty());
    rows.filter_map(|row| Some((cell::identity(row.cell(mmsi))?, row.cell(column))))
        .collect()
}

/// How many different names it has. Zero for a column of something else.
fn score(cells: &[(Mmsi, &str)]) -> usize {
    let different: HashSet<&str> = cells.iter().map(|&(_, cell)| cell).collect();
    if is_repetitive(cells) || follows_the_flag(cells) {
        return 0;
    }
    let contents: Vec<(&str, Content)> = different.iter().map(|&cell| (cell, Content::of(cell))).collect();
    let count = |wanted: Content| contents.iter().filter(|&&(_, content)| content == wanted).count();
    // The ITU's codes for some countries are one letter.
    let is_word = |&&(cell, content): &&(&str, Content)| content == Content::Words && cell.len() > 1;
    let (words, call_signs) = (contents.iter().filter(is_word).count(), count(Content::CallSign));
    let is_short_name = |&&(cell, content): &&(&str, Content)| match content {
        Content::FourCapitals => is_pronounceable(cell),
        Content::Code => cell.len() == 3 && is_pronounceable(cell) && !countries::is_three_letter_code(cell),
        _ => false,
    };
    let short = count(Content::FourCapitals) + count(Content::Code);
    let short_names = contents.iter().filter(is_short_name).count();
    // Some call signs and codes can be spoken too, but seldom most of a column.
    let are_short_names = call_signs <= words && 3 * short_names >= 2 * short;
    let names = if are_short_names || words > short + call_signs {
        words + short
    } else {
        words
    };
    if 2 * names < contents.len() { 0 } else { names }
}

fn is_repetitive(cells: &[(Mmsi, &str)]) -> bool {
    let different: HashSet<&str> = cells.iter().map(|&(_, cell)| cell).collect();
    cells.len() >= MIN_ROWS_TO_TELL_REPEATS && 4 * different.len() <= cells.len()
}

/// A cell that is the same for all stations with one MID is their country, in whatever language.
fn follows_the_flag(cells: &[(Mmsi, &str)]) -> bool {
    let mut first_of_flag = HashMap::new();
    let mut is_shared = false;
    for &(mmsi, cell) in cells {
        let (first_mmsi, first_cell) = *first_of_flag.entry(mmsi.country_digits()).or_insert((mmsi, cell));
        if cell != first_cell {
            return false;
        }
        is_shared |= mmsi != first_mmsi;
    }
    is_shared
}

/// For a sheet that has no better column.
fn may_be_names(cells: &[(Mmsi, &str)]) -> bool {
    let all_are = |wanted: Content| cells.iter().all(|&(_, cell)| Content::of(cell) == wanted);
    match *cells {
        [] => false,
        // One row shows no pattern, and a boat may be named Georgia or Pilot.
        [(mmsi, cell)] => match Content::of(cell) {
            Content::Country => countries::is_foreign_to(mmsi, cell),
            Content::Code => cell.len() == 3 && !countries::is_three_letter_code(cell),
            Content::Number | Content::Detail => false,
            Content::StationType | Content::FourCapitals | Content::CallSign | Content::Words => true,
        },
        _ if is_repetitive(cells) => false,
        _ if cells.iter().all(|(_, cell)| cell.len() == 1) => all_are(Content::Words),
        // The stations of one service may share a name, and so may a ship and her tender.
        [(_, first), ..] if all_are(Content::Words) => {
            cells.iter().all(|(mmsi, _)| mmsi.is_coast()) || cells.iter().all(|&(_, cell)| cell == first)
        }
        _ => all_are(Content::FourCapitals),
    }
}
