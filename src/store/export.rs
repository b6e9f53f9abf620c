//! The whole log, archives and all: written out, or searched.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Error, Folder, Logbook, Logged, Note, Period, Row, Scope, fields, sheet::cell::as_text, text::one_line};
use crate::controller::Record;

const COLUMNS: [&str; 21] = [
    "time",
    "direction",
    "kind",
    "category",
    "from",
    "to",
    "casualty",
    "nature",
    "lat",
    "lon",
    "position_time",
    "mode",
    "channels",
    "reason",
    "frequencies",
    "copies",
    "outcome",
    "read",
    "symbols",
    "expansion",
    "note",
];

#[derive(Clone, Copy)]
pub enum Format {
    Json,
    Csv,
}

type Object = Map<String, Value>;

impl Logged {
    /// The entry as it now stands, with the call's fields by name.
    fn to_json(&self) -> Object {
        let mut object = json!(self.entry).as_object().cloned().unwrap_or_default();
        object.insert("view".to_owned(), fields::name(Some(self.view)));
        object.extend(fields::of_entry(&self.entry));
        object
    }
}

impl Note {
    fn to_json(&self) -> Object {
        json!(self).as_object().cloned().unwrap_or_default()
    }
}

/// Whether each of the words is in one of its text fields.
fn mentions(row: &Object, search: &str) -> bool {
    let texts = || {
        row.values()
            .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
            .filter_map(Value::as_str)
    };
    search
        .split_whitespace()
        .all(|word| texts().any(|text| text.to_lowercase().contains(&word.to_lowercase())))
}

fn cells(mut row: Object) -> [String; COLUMNS.len()] {
    fn cell(value: &Value, absent: &str) -> String {
        match value {
            Value::Null => absent.to_owned(),
            Value::String(text) => as_text(&one_line(text)),
            Value::Array(items) => items.iter().map(|item| cell(item, "?")).collect::<Vec<_>>().join(" "),
            other => other.to_string(),
        }
    }
    if let Some(Value::Array(channels)) = row.get_mut("channels") {
        channels.retain(|channel| !channel.is_null());
    }
    // The columns are fixed, and only this one is for free text.
    if let Some(Value::String(text)) = row.remove("telex").or_else(|| row.remove("text")) {
        row.insert("note".to_owned(), json!(text.replace('\n', " ")));
    }
    let value = |column: &str| row.get(column).or_else(|| row.get("position")?.get(column));
    COLUMNS.map(|column| value(column).map_or(String::new(), |value| cell(value, "")))
}

impl Folder {
    /// `recent` adds what has not reached the disk, and `skipped` hears of each line that cannot be read.
    pub fn export_log(
        &self,
        format: Format,
        scope: Scope,
        search: &str,
        recent: &Logbook,
        mut out: impl Write,
        skipped: impl Fn(&str),
    ) -> Result<(), Error> {
        let each = |write: &mut dyn FnMut(Object) -> io::Result<()>| {
            self.read_extract(scope, recent, |row| {
                let row = match row {
                    Row::Call(logged) => logged.to_json(),
                    Row::Note(note) => note.to_json(),
                    Row::Skipped(message) => {
                        skipped(&message);
                        return Ok(());
                    }
                };
                if mentions(&row, search) { write(row) } else { Ok(()) }
            })
        };
        match format {
            Format::Json => each(&mut |row| writeln!(out, "{}", Value::Object(row)))?,
            Format::Csv => {
                let unwrapped = |error: csv::Error| match error.into_kind() {
                    csv::ErrorKind::Io(error) => error,
                    other => io::Error::other(format!("{other:?}")),
                };
                let mut csv = csv::Writer::from_writer(&mut out);
                csv.write_record(COLUMNS).map_err(unwrapped).map_err(Error::Output)?;
                each(&mut |row| csv.write_record(cells(row)).map_err(unwrapped))?;
                csv.flush().map_err(Error::Output)?;
            }
        }
        out.flush().map_err(Error::Output)
    }

    /// The entries and notes that fit, or as many of the latest of them as a logbook holds.
    pub fn search_log(&self, period: Period, search: &str, recent: &Logbook) -> Result<Logbook, Error> {
        let mut found = Logbook::default();
        self.read_extract(Scope::Period(period), recent, |row| {
            match row {
                Row::Call(logged) if search.is_empty() || mentions(&logged.to_json(), search) => {
                    found.apply(Record::Entry(logged.entry));
                }
                Row::Note(note) if mentions(&note.to_json(), search) => found.add_note(note),
                _ => {}
            }
            Ok(())
        })?;
        Ok(found)
    }
}
