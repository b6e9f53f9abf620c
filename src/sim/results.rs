//! `results.json`: each attempt at an exercise, with its debrief as the trainee read it.

use std::path::PathBuf;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use crate::store::{Document, Folder};

/// Keeps the file far below the size that can be read back.
const MAX_KEPT: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Results {
    /// Oldest first.
    pub attempts: Vec<Attempt>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Attempt {
    pub exercise: String,
    pub title: String,
    pub seed: u64,
    pub finished: DateTime<Utc>,
    pub exam: bool,
    pub score: u32,
    pub passed: bool,
    pub debrief: Vec<ResultLine>,
}

/// What happened, beside what should have. Either may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ResultLine {
    pub seconds: Option<u64>,
    pub happened: String,
    pub verdict: String,
    pub good: bool,
    pub expected: String,
    pub why: String,
    pub clause: String,
}

impl Results {
    pub fn add(&mut self, attempt: Attempt) {
        self.attempts.push(attempt);
        self.attempts.drain(..self.attempts.len().saturating_sub(MAX_KEPT));
    }

    pub fn has_passed(&self, exercise: &str) -> bool {
        self.attempts
            .iter()
            .any(|attempt| attempt.exercise == exercise && attempt.passed)
    }
}

impl Document for Results {
    const VERSION: u64 = 1;

    fn path(folder: &Folder) -> PathBuf {
        folder.data().join("results.json")
    }
}
