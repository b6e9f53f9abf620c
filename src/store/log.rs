//! One line of the log: a JSON object with its format version.

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Note, fields};
use crate::controller::{Amendment, Entry, Record};

const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq)]
pub enum LogLine {
    Call(Record),
    Note(Note),
}

#[derive(Debug, thiserror::Error)]
pub enum BadLogLine {
    #[error(transparent)]
    Damaged(#[from] serde_json::Error),
    #[error("it has format version {0}, from a newer Watchkeeper")]
    Newer(u64),
}

/// Just enough of a line to know what it is.
#[derive(Deserialize)]
struct Head {
    version: u64,
    amends: Option<u64>,
    note: Option<serde::de::IgnoredAny>,
}

impl LogLine {
    pub fn to_json(&self) -> Value {
        let mut line = json!({ "version": VERSION });
        let content = match self {
            Self::Call(Record::Entry(entry)) => json!(entry),
            Self::Call(Record::Amendment(amendment)) => json!(amendment),
            Self::Note(note) => json!(note),
        };
        if let (Some(line), Value::Object(content)) = (line.as_object_mut(), content) {
            line.extend(content);
            // For someone searching the file. The symbols are what is read back.
            if let Self::Call(Record::Entry(entry)) = self {
                line.extend(
                    fields::of_entry(entry)
                        .into_iter()
                        .filter(|(key, _)| matches!(key.as_str(), "kind" | "from" | "casualty")),
                );
            }
        }
        line
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, BadLogLine> {
        let line = match serde_json::from_slice(bytes)? {
            Head { version, .. } if version > VERSION => return Err(BadLogLine::Newer(version)),
            Head { amends: Some(_), .. } => serde_json::from_slice::<Amendment>(bytes)
                .map(Record::Amendment)
                .map(Self::Call),
            Head { note: Some(_), .. } => serde_json::from_slice(bytes).map(Self::Note),
            Head { .. } => serde_json::from_slice::<Entry>(bytes)
                .map(Record::Entry)
                .map(Self::Call),
        };
        Ok(line?)
    }
}
