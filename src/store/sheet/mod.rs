//! The directory as CSV, the way spreadsheets write and read it.

use super::Contact;
use crate::dsc::Mmsi;

/// How far down to look for the headings or the first contact. An assumption about titles above a table.
const MAX_TITLE_ROWS: usize = 20;

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first.
pub fn as_text(cell: &str) -> String {
    if cell.trim_start_matches('\'').starts_with(FORMULA_STARTS) {
        format!("'{cell}")
    } else {
        cell.to_owned()
    }
}

fn unescaped(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| rest.trim_start_matches('\'').starts_with(FORMULA_STARTS))
        .unwrap_or(cell)
}

/// A spreadsheet takes 002320014 for a number, and saves 2320014 or 2320014.0. The zeros are put
/// back only if that makes a coast station: eight digits may be a group's, or a ship's mistyped.
pub fn identity(cell: &str) -> Result<Mmsi, String> {
    let bare = cell.trim_matches(['\'', '=', '"', ' ']);
    let bare = bare.strip_suffix(".0").or(bare.strip_suffix(",0")).unwrap_or(bare);
    let digits: String = bare.chars().filter(|letter| !letter.is_whitespace()).collect();
    let whole = |mmsi: &Mmsi| digits.len() == 9 || (mmsi.is_coast() && digits.len() == 7);
    format!("{digits:0>9}")
        .parse()
        .ok()
        .filter(whole)
        .ok_or_else(|| match digits.len() {
            8 if digits.parse::<u32>().is_ok() => {
                format!("\"{cell}\" has eight digits; if it is a group, write 0{digits}")
            }
            _ if digits.contains("E+") => format!("\"{cell}\" has lost its digits; save the MMSI column as text"),
            _ => format!("\"{cell}\" is not an MMSI of nine digits"),
        })
}

/// The rows that are not empty, each with its line number.
fn rows(text: &str, separator: u8) -> Vec<(u64, Vec<String>)> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut line = 1;
    let mut counted = 0;
    let row = |record: csv::StringRecord| {
        // A record's position is before any empty lines that lead up to it.
        let at = record.position().map_or(0, |position| position.byte() as usize);
        let at = at + text.bytes().skip(at).take_while(|&byte| byte == b'\n').count();
        line += text
            .as_bytes()
            .get(counted..at)
            .unwrap_or_default()
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count() as u64;
        counted = at;
        (
            line,
            record.iter().map(|cell| cell.trim().to_owned()).collect::<Vec<_>>(),
        )
    };
    reader
        .into_records()
        .flatten()
        .map(row)
        .filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()))
        .collect()
}

/// The columns of the MMSI and the name, if this row is their headings.
fn headings(cells: &[String]) -> Option<(usize, usize)> {
    let column = |words: &[&str]| {
        let has = |cell: &String| {
            cell.to_lowercase()
                .split(|c: char| !c.is_alphabetic())
                .any(|word| words.contains(&word))
        };
        cells.iter().position(has)
    };
    let mmsi = column(&["mmsi"])?;
    let name = column(&["name", "nom", "nombre"])?;
    if mmsi == name { None } else { Some((mmsi, name)) }
}

/// The same, for a sheet without headings, if this row is a contact.
fn columns(cells: &[String]) -> Option<(usize, usize)> {
    let mmsi = cells.iter().position(|cell| identity(cell).is_ok())?;
    Some((
        mmsi,
        (0..cells.len()).find(|&name| name != mmsi && !cells[name].is_empty())?,
    ))
}

/// All of the contacts, or what is wrong with the first that is not one.
pub fn contacts(text: &str) -> Result<Vec<Contact>, String> {
    let understand = |separator| {
        let rows = rows(text, separator);
        let find = |kind: fn(&[String]) -> Option<(usize, usize)>| {
            rows.iter()
                .take(MAX_TITLE_ROWS)
                .enumerate()
                .find_map(|(index, (_, cells))| Some((index, kind(cells)?)))
        };
        let headed = find(headings).map(|(index, columns)| (index + 1, columns));
        // What comes before is a title, unless it has a number where the MMSI belongs.
        let bare = find(columns).map(|(index, (mmsi, name))| {
            let numbered = |(_, cells): &(u64, Vec<String>)| {
                cells.len() > name.max(mmsi) && cells[mmsi].starts_with(|c: char| c.is_ascii_digit())
            };
            (rows.iter().position(numbered).unwrap_or(index).min(index), (mmsi, name))
        });
        Some((headed.or(bare)?, rows))
    };
    let ((first, (mmsi, name)), rows) = [b'\t', b';', b',']
        .into_iter()
        .find_map(understand)
        .ok_or("it has no columns of MMSIs and names")?;
    let contact = |(line, cells): &(u64, Vec<String>)| {
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let contact = identity(cell(mmsi)).and_then(|mmsi| {
            Contact::new(mmsi, unescaped(cell(name))).ok_or_else(|| format!("{mmsi} needs a name of 1 to 100 letters"))
        });
        contact.map_err(|cause| format!("line {line}: {cause}"))
    };
    rows.iter().skip(first).map(contact).collect()
}
