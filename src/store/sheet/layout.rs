//! Finds a sheet's separator, where a table begins, and which columns have the MMSIs and the names.

use std::collections::HashSet;

use super::{
    cell, headings, mmsi_column, name_column,
    report::NameColumn,
    rows::{Row, Separator, rows},
    spaces::Margins,
};
use crate::store::text;

/// A table is judged from so many rows at its top, titles included. A round number.
pub const SAMPLE_ROWS: usize = 1000;
/// No more of the text is looked at for the separator, so that a file that is no sheet is soon refused.
const SAMPLE_BYTES: usize = 1024 * 1024;

/// Of one table. A sheet may have several, each under its own headings.
pub struct Layout {
    /// What comes before this line is titles and headings.
    pub first_line: usize,
    pub headings: Vec<String>,
    pub mmsi: usize,
    pub name: usize,
    pub is_doubtful: bool,
    pub margins: Margins,
}

impl Layout {
    pub fn of(sample: &[Row], separator: &Separator) -> Result<Self, String> {
        let first_contact = sample.iter().position(Row::has_identity).unwrap_or(sample.len());
        let above = &sample[..first_contact];
        let headings = above
            .iter()
            .rfind(|row| headings::has_mmsi(&row.cells))
            .or(above.last().filter(|row| headings::has_others(&row.cells)));
        let mmsi = mmsi_column::find(sample, headings)?;
        let first_line = match headings {
            Some(headings) => headings.line + 1,
            None => {
                let first = sample.iter().find(|row| cell::is_like_identity(row.cell(mmsi)));
                first.map_or(1, |row| row.line)
            }
        };
        let name = name_column::find(sample, mmsi, headings)
            .ok_or("it has MMSIs but no column of names; if there is one, give it the heading \"name\"")?;
        let mut margins = Margins::default();
        if *separator == Separator::Space {
            let cells = name_column::filled(sample, mmsi, name.column);
            margins = Margins::of(&cells.iter().map(|&(_, cell)| cell).collect::<Vec<_>>());
        }
        Ok(Self {
            first_line,
            headings: headings.map(|row| row.cells.clone()).unwrap_or_default(),
            mmsi,
            name: name.column,
            is_doubtful: name.is_doubtful,
            margins,
        })
    }

    pub fn name_column(&self, separator: &Separator) -> NameColumn {
        let number = self.name + 1;
        match self.headings.get(self.name).map(|heading| text::one_line(heading)) {
            _ if *separator == Separator::Space => NameColumn::BesideMmsi,
            Some(heading) if !heading.is_empty() => NameColumn::Headed { number, heading },
            _ => NameColumn::Unheaded { number },
        }
    }
}

/// The one that gives the most rows with an MMSI in a cell of its own.
pub fn best_separator(text: &str) -> Separator {
    let text = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let mut best = (0, Separator::Character(b','));
    for separator in Separator::candidates(text) {
        let sample: Vec<Row> = rows(text, &separator).take(SAMPLE_ROWS).collect();
        let is_cut = |row: &&Row| row.cells.len() > 1 && (row.has_identity() || headings::has_mmsi(&row.cells));
        let score = sample.iter().filter(is_cut).count();
        let is_better = match separator {
            Separator::Character(_) => score > best.0,
            Separator::Gap => score > 2 * best.0 && is_lined_up(&sample),
            Separator::FixedWidth(_) => {
                score > 2 * best.0 && sample.iter().all(|row| row.has_identity() || !mentions_identity(row))
            }
            // It finds an MMSI in almost any line, so it is the last resort.
            Separator::Space => score > 2 * best.0,
        };
        if is_better {
            best = (score, separator);
        }
    }
    best.1
}

/// An empty cell leaves no trace between gaps, and would shift the rest of its row.
fn is_lined_up(sample: &[Row]) -> bool {
    let contacts = sample.iter().filter(|row| mentions_identity(row));
    let shapes: HashSet<(usize, bool)> = contacts.map(|row| (row.cells.len(), row.has_identity())).collect();
    shapes.len() == 1
}

fn mentions_identity(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell::mentions_identity(cell))
}
