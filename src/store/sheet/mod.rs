//! Lists of MMSIs and names, the way people and spreadsheets keep them.

pub mod cell;
mod content;
mod countries;
mod headings;
mod layout;
mod mmsi_column;
mod name_column;
mod report;
mod rows;
mod spaces;

#[cfg(test)]
mod tests;

pub use report::{ImportReport, NameColumn, Remark, Renamed, RowProblem};

use std::{collections::HashMap, iter::Peekable};

use layout::{Layout, SAMPLE_ROWS};
use rows::{Row, Separator};

use super::contact::{Contact, MAX_CONTACTS};
use crate::dsc::Mmsi;

/// Each MMSI once. A wrong MMSI refuses the whole sheet, since what spoilt it may have spoilt others unseen.
pub fn read(text: &str) -> Result<(Vec<Contact>, ImportReport), String> {
    let separator = layout::best_separator(text);
    let mut rows = rows::rows(text, &separator).peekable();
    let mut import = Import::default();
    let mut sample = top_of_table(&mut rows);
    let mut layout = Layout::of(&sample, &separator)?;
    loop {
        let column = layout.name_column(&separator);
        if !import.report.name_columns.contains(&column) {
            import.report.name_columns.push(column);
        }
        import.report.is_doubtful |= layout.is_doubtful;
        let is_in_table = |row: &Row| cell::identity(row.cell(layout.mmsi)).is_some() || !begins_table(row);
        let rest = std::iter::from_fn(|| rows.next_if(is_in_table));
        for row in sample.into_iter().chain(rest) {
            if row.line >= layout.first_line {
                import.add(&row, &layout, &separator)?;
            }
        }
        sample = top_of_table(&mut rows);
        let Some(headings) = sample.first() else {
            return import.finish();
        };
        // A printed list repeats its headings on each page. Those cut at spaces may differ unseen.
        let is_repeated = headings.cells == layout.headings && separator != Separator::Space;
        if !is_repeated && sample.iter().any(Row::has_identity) {
            layout = Layout::of(&sample, &separator).map_err(|cause| format!("line {}: {cause}", headings.line))?;
        } else {
            layout.first_line = headings.line + 1;
        }
    }
}

fn begins_table(row: &Row) -> bool {
    !row.has_identity() && headings::begin_table(&row.cells)
}

/// The rows to judge the next table by. They end before any headings that follow its contacts.
fn top_of_table(rows: &mut Peekable<impl Iterator<Item = Row>>) -> Vec<Row> {
    let mut sample = Vec::new();
    let mut has_contacts = false;
    while sample.len() < SAMPLE_ROWS
        && let Some(row) = rows.next_if(|row| !(has_contacts && begins_table(row)))
    {
        has_contacts |= row.has_identity();
        sample.push(row);
    }
    sample
}

#[derive(Default)]
struct Import {
    contacts: Vec<Contact>,
    /// The place among the contacts, and the line.
    seen: HashMap<Mmsi, (usize, usize)>,
    report: ImportReport,
}

impl Import {
    fn add(&mut self, row: &Row, layout: &Layout, separator: &Separator) -> Result<(), String> {
        let Self { contacts, seen, report } = self;
        let remarks = &mut report.remarks;
        let line = row.line;
        if contacts.len().max(remarks.len()) > MAX_CONTACTS {
            return Err(format!("line {line}: a directory holds at most {MAX_CONTACTS} entries"));
        }
        let mmsi = match identity(row, layout, separator).map_err(|cause| format!("line {line}: {cause}"))? {
            Some(mmsi) => mmsi,
            None if row.cell(0).starts_with('#') || headings::is_mmsi(row.cell(layout.mmsi)) => return Ok(()),
            None => {
                let problem = RowProblem::NoMmsi;
                remarks.push(Remark { line, problem });
                return Ok(());
            }
        };
        let contact = match Contact::new(mmsi, layout.margins.trim(cell::unescaped(row.cell(layout.name)))) {
            Ok(contact) => contact,
            Err(bad) => {
                let problem = RowProblem::Name(mmsi, bad);
                remarks.push(Remark { line, problem });
                return Ok(());
            }
        };
        if let Some(&(place, earlier_line)) = seen.get(&mmsi) {
            let problem = RowProblem::Duplicate { mmsi, earlier_line };
            remarks.push(Remark { line, problem });
            seen.insert(mmsi, (place, line));
            contacts[place] = contact;
        } else {
            seen.insert(mmsi, (contacts.len(), line));
            contacts.push(contact);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<(Vec<Contact>, ImportReport), String> {
        if let (None, Some(remark)) = (self.contacts.first(), self.report.remarks.first()) {
            return Err(remark.to_string());
        }
        self.report.imported = self.contacts.len();
        self.report.first = self.contacts.first().cloned();
        Ok((self.contacts, self.report))
    }
}

/// `None` for a row that was not meant to have one: a comment, a subtitle, a total, or a ship with no radio.
fn identity(row: &Row, layout: &Layout, separator: &Separator) -> Result<Option<Mmsi>, String> {
    if let Separator::Character(separator) = *separator {
        let is_row = |line: &str| {
            let cells: Vec<&str> = line.split(char::from(separator)).collect();
            cells.len() > 1 && cells.get(layout.mmsi).is_some_and(|it| cell::identity(it).is_some())
        };
        if row
            .cells
            .iter()
            .any(|cell| cell.contains('\n') && cell.lines().skip(1).any(is_row))
        {
            return Err("a quotation mark is not closed".to_owned());
        }
    }
    let written = row.cell(layout.mmsi);
    if let Some(mmsi) = cell::identity(written) {
        return Ok(Some(mmsi));
    }
    let has_digits = written.contains(|letter: char| letter.is_ascii_digit());
    let is_meant = cell::is_like_identity(written) || (has_digits && row.filled_cells() > 1);
    if is_meant && !row.cell(0).starts_with('#') {
        return Err(cell::why_no_identity(written));
    }
    Ok(None)
}
