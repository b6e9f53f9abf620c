//! Finds a sheet's separator, where its table begins, and which columns have the MMSIs and the names.

use std::collections::HashSet;

use super::{
    cell,
    content::Content,
    rows::{Row, Separator, rows},
    spaces::Margins,
};
use crate::store::text;

/// The layout is judged from so many rows at the top, titles included. A round number.
const SAMPLE_ROWS: usize = 1000;
/// No more of the text is looked at for them, so that a file that is no sheet is soon refused.
const SAMPLE_BYTES: usize = 1024 * 1024;
/// Columns further right are not looked at. Several times as many as any ships' register has.
const MAX_COLUMNS: usize = 200;
/// From so many rows, a column that repeats a few values is one of types or ports. Chosen by judgement.
const MIN_ROWS_TO_TELL_REPEATS: usize = 12;

const NAME_HEADINGS: &str = "name names nom nombre naam navn namn nome nimi shipname vesselname boatname \
    stationname schiffsname";
const STATION_HEADINGS: &str = "ship vessel boat yacht coast station contact navire bateau buque barco estacion schiff";
/// A heading with one of these is not that of the names, even `Owner name`.
const OTHER_HEADINGS: &str = "country flag nation pays pavillon pais bandera owner operator licensee master \
    proprietaire armateur armador propietario port puerto type tipo class call callsign indicatif distintivo former \
    previous ex lat latitude lon longitude position imo";

pub struct Layout {
    pub separator: Separator,
    /// What comes before this line is titles and headings.
    pub first_line: usize,
    pub mmsi: usize,
    pub name: usize,
    pub margins: Margins,
}

impl Layout {
    pub fn of(text: &str) -> Result<Self, String> {
        let (separator, sample) = best_separator(&text[..text.floor_char_boundary(SAMPLE_BYTES)]);
        let first_contact = sample.iter().position(has_identity).unwrap_or(sample.len());
        let above = &sample[..first_contact];
        let headings = above.iter().rfind(|row| is_headings(row)).or(above
            .last()
            .filter(|row| row.filled_cells() > 1 && headed_name(row).is_some()));
        let mmsi = mmsi_column(&sample, headings).ok_or("it has no columns of MMSIs and names")?;
        let first_line = match headings {
            Some(headings) => headings.line + 1,
            None => {
                let first = sample.iter().find(|row| cell::is_like_identity(row.cell(mmsi)));
                first.map_or(1, |row| row.line)
            }
        };
        let table: Vec<&Row> = sample
            .iter()
            .filter(|row| row.line >= first_line && cell::identity(row.cell(mmsi)).is_some())
            .collect();
        let name = headings
            .and_then(headed_name)
            .or_else(|| name_by_content(&table, mmsi, headings))
            .ok_or("it has MMSIs but no column of names; if there is one, give it the heading \"name\"")?;
        let mut margins = Margins::default();
        if separator == Separator::Space {
            margins = Margins::of(&filled(&table, name));
        }
        Ok(Self {
            separator,
            first_line,
            mmsi,
            name,
            margins,
        })
    }
}

/// The one that gives the most rows with an MMSI in a cell of its own.
fn best_separator(text: &str) -> (Separator, Vec<Row>) {
    let mut best = (0, Separator::Character(b','), Vec::new());
    for separator in Separator::candidates(text) {
        let sample: Vec<Row> = rows(text, &separator).take(SAMPLE_ROWS).collect();
        let is_cut = |row: &&Row| row.cells.len() > 1 && (has_identity(row) || is_headings(row));
        let score = sample.iter().filter(is_cut).count();
        let is_better = match separator {
            Separator::Character(_) => score > best.0,
            Separator::Gap => score > 2 * best.0 && is_lined_up(&sample),
            Separator::FixedWidth(_) => {
                score > 2 * best.0 && sample.iter().all(|row| has_identity(row) || !mentions_identity(row))
            }
            // It finds an MMSI in almost any line, so it is the last resort.
            Separator::Space => score > 2 * best.0,
        };
        if is_better {
            best = (score, separator, sample);
        }
    }
    (best.1, best.2)
}

/// An empty cell leaves no trace between gaps, and would shift the rest of its row.
fn is_lined_up(sample: &[Row]) -> bool {
    let contacts = sample.iter().filter(|row| mentions_identity(row));
    let shapes: HashSet<(usize, bool)> = contacts.map(|row| (row.cells.len(), has_identity(row))).collect();
    shapes.len() == 1
}

fn mentions_identity(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell::mentions_identity(cell))
}

fn has_identity(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell::identity(cell).is_some())
}

fn heading_has(heading: &str, known: &str) -> bool {
    let heading = text::folded(heading).replace('.', "");
    let mut words = heading.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| known.split(' ').any(|known| known == word))
}

pub fn is_mmsi_heading(cell: &str) -> bool {
    heading_has(cell, "mmsi mmsis mmsino mmsinumber")
}

fn is_headings(row: &Row) -> bool {
    row.filled_cells() > 1 && row.cells.iter().any(|cell| is_mmsi_heading(cell))
}

fn width<'a>(rows: impl Iterator<Item = &'a Row>) -> usize {
    rows.map(|row| row.cells.len()).max().unwrap_or(0).min(MAX_COLUMNS)
}

fn mmsi_column(sample: &[Row], headings: Option<&Row>) -> Option<usize> {
    let is_headed = |column: usize| headings.is_some_and(|row| is_mmsi_heading(row.cell(column)));
    // Seven digits may be a coast station's without its zeros, but also an IMO or telephone number.
    let weight = |cell: &str| match cell::identity(cell) {
        None => 0,
        Some(_) if cell.len() < 9 => 1,
        Some(_) => 2,
    };
    let score = |column: usize| -> usize { sample.iter().map(|row| weight(row.cell(column))).sum() };
    // Backwards, so that of equals the first is taken.
    (0..width(sample.iter()))
        .rev()
        .filter(|&column| is_headed(column) || score(column) > 0)
        .max_by_key(|&column| (score(column) > 0, is_headed(column), score(column)))
}

fn headed_name(headings: &Row) -> Option<usize> {
    let rank = |heading: &str| {
        if is_mmsi_heading(heading) || heading_has(heading, OTHER_HEADINGS) {
            return None;
        }
        let is_one_word = !heading.contains([' ', '_']);
        match (
            heading_has(heading, NAME_HEADINGS),
            heading_has(heading, STATION_HEADINGS),
        ) {
            (true, true) => Some(0),
            (true, false) if is_one_word => Some(1),
            (true, false) => Some(2),
            (false, true) if is_one_word => Some(3),
            (false, _) => None,
        }
    };
    let ranked = (0..width([headings].into_iter())).filter_map(|column| Some((rank(headings.cell(column))?, column)));
    ranked.min().map(|(_, column)| column)
}

fn filled<'a>(table: &[&'a Row], column: usize) -> Vec<&'a str> {
    let cells = table.iter().map(|row| row.cell(column));
    cells.filter(|cell| !cell.is_empty()).collect()
}

/// The first column that has nearly as many different names as any. Remarks and owners usually come after it.
fn name_by_content(table: &[&Row], mmsi: usize, headings: Option<&Row>) -> Option<usize> {
    let is_other = |column: usize| headings.is_some_and(|row| heading_has(row.cell(column), OTHER_HEADINGS));
    let scores: Vec<(usize, usize)> = (0..width(table.iter().copied()))
        .filter(|&column| column != mmsi && !is_other(column))
        .map(|column| (column, name_score(&filled(table, column))))
        .collect();
    let best = scores.iter().map(|&(_, score)| score).max().filter(|&best| best > 0)?;
    let (column, _) = scores.into_iter().find(|&(_, score)| 4 * score >= 3 * best)?;
    Some(column)
}

/// Zero for a column of something else.
fn name_score(cells: &[&str]) -> usize {
    let different: HashSet<&str> = cells.iter().copied().collect();
    if cells.len() >= MIN_ROWS_TO_TELL_REPEATS && 4 * different.len() <= cells.len() {
        return 0;
    }
    let contents: Vec<Content> = different.iter().map(|cell| Content::of(cell)).collect();
    let count = |wanted: Content| contents.iter().filter(|&&content| content == wanted).count();
    let words = count(Content::Words);
    let mut doubtful = count(Content::FourCapitals);
    if count(Content::CallSign) > words {
        doubtful = 0;
    }
    if 2 * (words + doubtful) < contents.len() {
        return 0;
    }
    2 * words + doubtful
}
