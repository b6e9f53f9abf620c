//! What one input has really given: its latest lines, and what was made of them.

use std::{collections::VecDeque, time::Duration};

use crate::{
    instruments::Outcome,
    links::{BaudStatus, Link},
};

/// A second or two of a GNSS receiver, and about a screenful.
const MAX_LINES: usize = 12;
/// A sentence has at most 82 characters. A gateway's line is known by its beginning.
const MAX_SHOWN_CHARACTERS: usize = 96;

#[derive(Clone, Debug, PartialEq)]
pub struct SeenLine {
    pub at: Duration,
    /// Printable: any other byte is written as its value, such as `‹8F›`.
    pub text: String,
    pub outcome: Outcome,
}

#[derive(Clone, Debug)]
pub struct InputStatus {
    pub link: Link,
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
    pub fn new(link: Link) -> Self {
        Self {
            link,
            is_open: false,
            baud: None,
            lines: VecDeque::new(),
            last_call: None,
            counts: InputCounts::default(),
        }
    }

    pub fn note(&mut self, at: Duration, bytes: &[u8], outcome: Outcome) {
        // Noise comes in pieces of any size, and is shown as one run.
        if outcome == Outcome::Noise
            && let Some(run) = self.lines.front_mut().filter(|line| line.outcome == Outcome::Noise)
            && (bytes.is_empty() || !run.text.ends_with('…'))
        {
            run.at = at;
            return append_visibly(&mut run.text, bytes);
        }
        let count = match outcome {
            Outcome::Call => &mut self.counts.calls,
            Outcome::Position => &mut self.counts.positions,
            Outcome::Ais => &mut self.counts.ais,
            Outcome::Expansion | Outcome::Command | Outcome::NoFix | Outcome::Unneeded => &mut self.counts.other,
            Outcome::Noise | Outcome::Unusable(_) => &mut self.counts.unusable,
        };
        *count += 1;
        let mut text = String::new();
        append_visibly(&mut text, bytes);
        let line = SeenLine { at, text, outcome };
        if line.outcome == Outcome::Call {
            self.last_call = Some(line.clone());
        }
        self.lines.truncate(MAX_LINES - 1);
        self.lines.push_front(line);
    }
}

fn append_visibly(text: &mut String, bytes: &[u8]) {
    let mut length = text.chars().count();
    for &byte in bytes {
        if length >= MAX_SHOWN_CHARACTERS {
            return text.push('…');
        }
        if matches!(byte, b' '..=b'~') {
            text.push(char::from(byte));
            length += 1;
        } else {
            text.push_str(&format!("‹{byte:02X}›"));
            length += 4;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_is_visible_and_a_flood_is_bounded_and_does_not_hide_the_last_call() {
        let mut input = InputStatus::new("/dev/ttyS0".parse().unwrap());
        input.note(Duration::ZERO, b"$CDDSC", Outcome::Call);
        input.note(Duration::ZERO, b"a\x1b", Outcome::Noise);
        input.note(Duration::ZERO, b"\0\xff", Outcome::Noise);
        assert_eq!(input.lines[0].text, "a‹1B›‹00›‹FF›");
        for _ in 0..1000 {
            input.note(Duration::ZERO, &[0x80; 200], Outcome::Noise);
        }
        assert_eq!(input.lines.len(), MAX_LINES);
        assert!(input.lines.iter().all(|line| line.text.chars().count() <= 100));
        assert_eq!(input.last_call.unwrap().text, "$CDDSC");
    }
}
