//! One cell of a sheet: an MMSI as people write it, and text that no spreadsheet will run.

use crate::{dsc::Mmsi, store::text};

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];
/// Of a cell, in a message. Enough to find it by.
const MAX_QUOTED_CHARACTERS: usize = 40;

/// A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first.
pub fn as_text(cell: &str) -> String {
    if cell.trim_start_matches('\'').starts_with(FORMULA_STARTS) {
        format!("'{cell}")
    } else {
        cell.to_owned()
    }
}

pub fn unescaped(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| rest.trim_start_matches('\'').starts_with(FORMULA_STARTS))
        .unwrap_or(cell)
}

/// Without the quotes, decimal zero and thousands marks that a spreadsheet adds to a number.
fn bare(cell: &str) -> String {
    let cell = cell.trim_matches(['\'', '=', '"', ' ']);
    let zeros = [".0", ",0", ".00", ",00"];
    let cell = zeros.iter().find_map(|zero| cell.strip_suffix(zero)).unwrap_or(cell);
    let marks = [',', '.', '-', '\''];
    let in_thousands = cell.split(marks).count() == 3 && cell.split(marks).skip(1).all(|part| part.len() == 3);
    cell.chars()
        .filter(|letter| !(letter.is_whitespace() || (in_thousands && marks.contains(letter))))
        .collect()
}

/// A spreadsheet takes 002320014 for a number, and saves 2320014. The zeros are put back only if that makes a
/// coast station of some country. Eight digits may be a ship's mistyped, unless a `G` says that they are a group's.
pub fn identity(cell: &str) -> Option<Mmsi> {
    if let Ok(mmsi) = cell.parse() {
        return Some(mmsi);
    }
    let bare = bare(cell);
    if let Some(digits) = bare.strip_prefix(['G', 'g']) {
        let group: Mmsi = format!("{digits:0>9}").parse().ok()?;
        return group.is_group().then_some(group);
    }
    if bare.len() == 7 && matches!(bare.as_bytes()[0], b'2'..=b'7') {
        return format!("00{bare}").parse().ok();
    }
    bare.parse().ok()
}

/// For a cell that [`identity`] does not take.
pub fn why_no_identity(cell: &str) -> String {
    let bare = bare(cell);
    let cell: String = text::one_line(cell).chars().take(MAX_QUOTED_CHARACTERS).collect();
    if bare.len() == 8 && bare.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("\"{cell}\" has eight digits; if it is a group, write 0{bare}")
    } else if bare.contains("E+") {
        format!("\"{cell}\" has lost its digits; save the MMSI column as text")
    } else if bare.strip_prefix(['G', 'g']).and_then(identity).is_some() {
        format!("\"{cell}\" is not a group's MMSI, which begins with one zero")
    } else {
        format!("\"{cell}\" is not an MMSI of nine digits")
    }
}

/// Whether it was meant for an MMSI, rightly written or not. A year or a date with its dashes was not.
pub fn is_like_identity(cell: &str) -> bool {
    let bare = bare(cell);
    let digits = bare.trim_start_matches(['G', 'g']);
    digits.contains("E+") || digits.bytes().take_while(u8::is_ascii_digit).count() >= 6
}

/// Whether any of its words is an MMSI.
pub fn mentions_identity(text: &str) -> bool {
    text.split(' ').any(|word| identity(word).is_some())
}
