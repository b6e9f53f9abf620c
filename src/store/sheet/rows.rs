//! Cuts a sheet into rows and cells.

use super::{cell, spaces};

/// Columns further right are not looked at. Several times as many as any ships' register has.
const MAX_COLUMNS: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Separator {
    Character(u8),
    /// Two spaces or more, with no cell left empty.
    Gap,
    /// The columns are lined up, and begin after so many characters.
    FixedWidth(Vec<usize>),
    /// Single spaces, which also stand between the words of a name.
    Space,
}

impl Separator {
    /// Where two serve equally, the earlier is the likelier: a comma may be a decimal comma.
    pub fn candidates(text: &str) -> Vec<Self> {
        let mut all = Vec::from([b'\t', b';', b'|', b','].map(Self::Character));
        all.extend([Self::Gap, Self::FixedWidth(column_starts(text)), Self::Space]);
        all
    }
}

/// The places that come after two spaces in every line that has an MMSI and reaches so far.
fn column_starts(text: &str) -> Vec<usize> {
    let mut is_used: Vec<bool> = Vec::new();
    for line in text.lines().filter(|line| cell::mentions_identity(line)) {
        is_used.resize(is_used.len().max(line.chars().count()), false);
        for (place, letter) in line.chars().enumerate() {
            is_used[place] |= letter != ' ';
        }
    }
    (2..is_used.len())
        .filter(|&place| is_used[place - 2..=place] == [false, false, true])
        .collect()
}

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn has_identity(&self) -> bool {
        self.cells.iter().any(|cell| cell::identity(cell).is_some())
    }

    pub fn filled_cells(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

pub fn width(rows: &[Row]) -> usize {
    let widest = rows.iter().map(|row| row.cells.len()).max();
    widest.unwrap_or(0).min(MAX_COLUMNS)
}

/// The rows that are not empty.
pub fn rows<'a>(text: &'a str, separator: &'a Separator) -> impl Iterator<Item = Row> {
    let lines = (1..).zip(text.lines());
    let row = |line, cells| Row { line, cells };
    let all: Box<dyn Iterator<Item = Row>> = match separator {
        Separator::Character(character) => Box::new(csv_rows(text, *character)),
        Separator::Gap => Box::new(lines.map(move |(line, text)| row(line, cut_at_gaps(text)))),
        Separator::FixedWidth(starts) => Box::new(lines.map(move |(line, text)| row(line, cut_at(starts, text)))),
        Separator::Space => Box::new(lines.map(move |(line, text)| row(line, spaces::cut(text)))),
    };
    all.filter(|row| row.filled_cells() > 0)
}

fn cut_at_gaps(line: &str) -> Vec<String> {
    let cells = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
    cells.map(str::to_owned).collect()
}

/// A cell that overflows its column is kept whole, up to the next gap.
fn cut_at(starts: &[usize], line: &str) -> Vec<String> {
    let mut cells = vec![String::new(); starts.len() + 1];
    let mut place = 0;
    for piece in line.split("  ") {
        let indent = piece.len() - piece.trim_start().len();
        let cell = &mut cells[starts.partition_point(|&start| start <= place + indent)];
        *cell = format!("{cell} {}", piece.trim()).trim().to_owned();
        place += piece.chars().count() + 2;
    }
    cells
}

fn csv_rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut line = 1;
    let mut counted = 0;
    reader.into_records().flatten().map(move |record| {
        // A record's position is before any empty lines that lead up to it.
        let at = record.position().map_or(0, |position| position.byte() as usize);
        let after = text.as_bytes().get(at..).unwrap_or_default();
        let at = at + after.iter().take_while(|&&byte| byte == b'\n').count();
        let passed = text.as_bytes().get(counted..at).unwrap_or_default();
        line += passed.iter().filter(|&&byte| byte == b'\n').count();
        counted = at;
        Row {
            line,
            cells: record.iter().map(|cell| trimmed(cell).to_owned()).collect(),
        }
    })
}

/// Quotes that come after a space are not CSV's, and so are still there.
fn trimmed(cell: &str) -> &str {
    let quoted = cell.strip_prefix(" \"").and_then(|rest| rest.strip_suffix('"'));
    quoted.unwrap_or(cell).trim()
}
