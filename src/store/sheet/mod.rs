//! Lists of MMSIs and names, the way people and spreadsheets keep them.

pub mod cell;
mod content;
mod layout;
mod rows;
mod spaces;

#[cfg(test)]
mod tests;

use std::{collections::HashMap, fmt};

use layout::Layout;
use rows::{Row, Separator};

use super::contact::{BadName, Contact, MAX_CONTACTS, MAX_NAME_LENGTH};
use crate::dsc::Mmsi;

/// What became of a sheet.
#[derive(Debug, Default, PartialEq)]
pub struct ImportReport {
    pub imported: usize,
    /// It shows at a glance whether the right column was taken for the names.
    pub first: Option<Contact>,
    pub remarks: Vec<Remark>,
}

/// A row that was left out, or that replaced another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remark {
    pub line: usize,
    pub problem: RowProblem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowProblem {
    NoMmsi,
    Name(Mmsi, BadName),
    Duplicate { mmsi: Mmsi, earlier_line: usize },
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: ", self.line)?;
        match self.problem {
            RowProblem::NoMmsi => write!(f, "it has no MMSI, and was left out"),
            RowProblem::Name(mmsi, BadName::Blank) => write!(f, "{mmsi} needs a name, and was left out"),
            RowProblem::Name(mmsi, BadName::TooLong) => {
                write!(
                    f,
                    "{mmsi} has a name of over {MAX_NAME_LENGTH} letters, and was left out"
                )
            }
            RowProblem::Duplicate { mmsi, earlier_line } => {
                write!(f, "{mmsi} is a duplicate of line {earlier_line}, and replaces it")
            }
        }
    }
}

/// Each MMSI once. A wrong MMSI refuses the whole sheet, since what spoilt it may have spoilt others unseen.
pub fn read(text: &str) -> Result<(Vec<Contact>, ImportReport), String> {
    let layout = Layout::of(text)?;
    let mut contacts: Vec<Contact> = Vec::new();
    let mut remarks = Vec::new();
    // The place among the contacts, and the line.
    let mut seen: HashMap<Mmsi, (usize, usize)> = HashMap::new();
    for row in rows::rows(text, &layout.separator).filter(|row| row.line >= layout.first_line) {
        let line = row.line;
        if contacts.len().max(remarks.len()) > MAX_CONTACTS {
            return Err(format!("line {line}: a directory holds at most {MAX_CONTACTS} entries"));
        }
        let mmsi = match identity(&row, &layout).map_err(|cause| format!("line {line}: {cause}"))? {
            Some(mmsi) => mmsi,
            None if row.cell(0).starts_with('#') || layout::is_mmsi_heading(row.cell(layout.mmsi)) => continue,
            None => {
                let problem = RowProblem::NoMmsi;
                remarks.push(Remark { line, problem });
                continue;
            }
        };
        let contact = match Contact::new(mmsi, layout.margins.trim(cell::unescaped(row.cell(layout.name)))) {
            Ok(contact) => contact,
            Err(bad) => {
                let problem = RowProblem::Name(mmsi, bad);
                remarks.push(Remark { line, problem });
                continue;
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
    }
    if let (None, Some(remark)) = (contacts.first(), remarks.first()) {
        return Err(remark.to_string());
    }
    let report = ImportReport {
        imported: contacts.len(),
        first: contacts.first().cloned(),
        remarks,
    };
    Ok((contacts, report))
}

/// `None` for a row that was not meant to have one: a comment, a subtitle, a total, or a ship with no radio.
fn identity(row: &Row, layout: &Layout) -> Result<Option<Mmsi>, String> {
    if let Separator::Character(separator) = layout.separator {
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
