//! What the log holds besides calls: the operator's notes, and a change of identity.

use std::str::FromStr;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::text;

/// In characters. A round number: a few sentences, or the gist of a MAYDAY.
pub const MAX_NOTE_LENGTH: usize = 500;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub time: DateTime<Utc>,
    pub note: String,
    /// The operator typed it. Otherwise the program made it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub typed: bool,
    /// The entry that it belongs with.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub about: Option<u64>,
}

impl Note {
    pub fn typed(time: DateTime<Utc>, text: NoteText, about: Option<u64>) -> Self {
        Self {
            time,
            note: text.0,
            typed: true,
            about,
        }
    }
}

/// One line of plain text that is neither empty nor too long.
#[derive(Clone, Debug)]
pub struct NoteText(String);

#[derive(Debug, thiserror::Error)]
#[error("a note has 1 to {MAX_NOTE_LENGTH} characters, and this has {0}")]
pub struct BadNote(usize);

impl FromStr for NoteText {
    type Err = BadNote;

    fn from_str(typed: &str) -> Result<Self, BadNote> {
        let line = text::one_line(typed);
        match line.chars().count() {
            1..=MAX_NOTE_LENGTH => Ok(Self(line)),
            length => Err(BadNote(length)),
        }
    }
}
