//! What one input has really given: its latest lines, and what was made of them.

use std::{collections::VecDeque, time::Duration};

use crate::{
    instruments::{Checksum, Outcome},
    links::{BaudStatus, InputLink, Link},
};

/// A second or two of a GNSS receiver, and about a screenful.
const MAX_LINES: usize = 12;
/// A sentence has at most 82 characters. A gateway's line is known by its beginning.
const MAX_SHOWN_CHARACTERS: usize = 96;

#[derive(Clone, Debug, PartialEq)]
pub struct SeenLine {
    pub at: Duration,
    pub text: String,
    pub outcome: Outcome,
}

#[derive(Clone, Debug)]
pub struct InputStatus {
    pub link: Link,
    pub checksum: Checksum,
    pub is_open: bool,
    /// Only if the rate is found automatically.
    pub baud: Option<BaudStatus>,
    /// Newest first.
    pub lines: VecDeque<SeenLine>,
    /// Kept apart, since positions soon push it out of `lines`.
    pub last_call: Option<SeenLine>,
    pub counts: InputCounts,
}

/// Lines since the station started.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InputCounts {
    pub calls: u64,
    pub positions: u64,
    pub ais: u64,
    pub other: u64,
    pub unusable: u64,
}

impl InputStatus {
    pub fn new(InputLink { link, checksum }: InputLink) -> Self {
        Self {
            link,
            checksum,
            is_open: false,
            baud: None,
            lines: VecDeque::new(),
            last_call: None,
            counts: InputCounts::default(),
        }
    }

    pub fn note(&mut self, at: Duration, mut text: String, outcome: Outcome) {
        let count = match outcome {
            Outcome::Call => &mut self.counts.calls,
            Outcome::Position => &mut self.counts.positions,
            Outcome::Ais => &mut self.counts.ais,
            Outcome::Motion | Outcome::Expansion | Outcome::Command | Outcome::NoFix | Outcome::Other => {
                &mut self.counts.other
            }
            Outcome::Noise | Outcome::Unusable(_) => &mut self.counts.unusable,
        };
        *count += 1;
        if let Some((end, _)) = text.char_indices().nth(MAX_SHOWN_CHARACTERS) {
            text.replace_range(end.., "…");
        }
        let line = SeenLine { at, text, outcome };
        if outcome == Outcome::Call {
            self.last_call = Some(line.clone());
        }
        self.lines.truncate(MAX_LINES - 1);
        self.lines.push_front(line);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_is_bounded_and_does_not_hide_the_last_call() {
        let mut input = InputStatus::new("/dev/ttyS0".parse().unwrap());
        input.note(Duration::ZERO, "$CDDSC".to_owned(), Outcome::Call);
        for _ in 0..1000 {
            input.note(Duration::ZERO, "x".repeat(700), Outcome::Noise);
        }
        assert_eq!(input.lines.len(), MAX_LINES);
        assert!(input.lines.iter().all(|line| line.text.chars().count() <= 100));
        assert_eq!(input.last_call.unwrap().text, "$CDDSC");
    }
}
