//! Cuts a sheet into rows and cells.

use super::spaces;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Character(u8),
    /// Two spaces or more, between columns that are lined up.
    Gap,
    /// Single spaces, which also stand between the words of a name.
    Space,
}

impl Separator {
    /// Where two serve equally, the earlier is the likelier: a comma may be a decimal comma.
    pub const ALL: [Self; 6] = [
        Self::Character(b'\t'),
        Self::Character(b';'),
        Self::Character(b'|'),
        Self::Character(b','),
        Self::Gap,
        Self::Space,
    ];
}

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled_cells(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The rows that are not empty.
pub fn rows(text: &str, separator: Separator) -> impl Iterator<Item = Row> {
    let by_line = |cut: fn(&str) -> Vec<String>| {
        let lines = (1..).zip(text.lines());
        Box::new(lines.map(move |(line, text)| Row { line, cells: cut(text) }))
    };
    let all: Box<dyn Iterator<Item = Row>> = match separator {
        Separator::Character(character) => Box::new(csv_rows(text, character)),
        Separator::Gap => by_line(cut_at_gaps),
        Separator::Space => by_line(spaces::cut),
    };
    all.filter(|row| row.filled_cells() > 0)
}

fn cut_at_gaps(line: &str) -> Vec<String> {
    let cells = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
    cells.map(str::to_owned).collect()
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
