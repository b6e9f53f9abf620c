//! Finding sentences in a stream of bytes.

use std::fmt;

/// The standard allows 82 characters. Real equipment exceeds that, but never this.
const LONGEST: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadLine {
    #[error("the checksum is wrong")]
    Checksum,
    #[error("the sentence ends before its checksum")]
    Cut,
    #[error("the sentence is longer than {LONGEST} characters")]
    TooLong,
    #[error("it is not a sentence")]
    Noise,
}

/// A sentence whose checksum is right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    /// From the `$` or `!` up to the `*`. Printable ASCII only.
    text: String,
}

impl Sentence {
    /// `address` has its `$` or `!`. Characters that would end a field or a line become spaces.
    pub fn new(address: &str, fields: &[impl AsRef<str>]) -> Self {
        let safe = |c: char| {
            if c.is_ascii_graphic() && !"$!*,\\^~".contains(c) {
                c
            } else {
                ' '
            }
        };
        let mut text = address.to_owned();
        for field in fields {
            text.push(',');
            text.extend(field.as_ref().chars().map(safe));
        }
        Self { text }
    }

    /// The three letters after the talker. A maker's own sentence, such as PGRMC, has none.
    pub fn formatter(&self) -> &str {
        let address = self.field(0);
        if address.len() != 6 || address.get(1..2) == Some("P") {
            return "";
        }
        address.get(3..).unwrap_or("")
    }

    /// Counted from 1, without surrounding spaces. One that is absent is empty.
    pub fn field(&self, number: usize) -> &str {
        self.text.split(',').nth(number).unwrap_or("").trim()
    }

    pub fn field_count(&self) -> usize {
        self.text.matches(',').count()
    }

    fn checksum(&self) -> u8 {
        self.text.bytes().skip(1).fold(0, |sum, byte| sum ^ byte)
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}*{:02X}", self.text, self.checksum())
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Between,
    /// In a TAG block, or in what some loggers add after the checksum.
    Aside,
    Noise,
    /// In the rest of a line that has already been counted as bad.
    Skipping,
    Sentence,
}

/// A `$` or `!` always starts afresh, so a cut line never costs the one after it.
#[derive(Default)]
pub struct Splitter {
    place: Place,
    text: String,
}

impl Splitter {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Result<Sentence, BadLine>> {
        bytes.iter().filter_map(|&byte| self.push(byte)).collect()
    }

    fn push(&mut self, byte: u8) -> Option<Result<Sentence, BadLine>> {
        let starts = matches!(byte, b'$' | b'!');
        if starts || matches!(byte, b'\r' | b'\n') {
            let before = std::mem::replace(&mut self.place, if starts { Place::Sentence } else { Place::Between });
            self.text = char::from(byte).to_string();
            return match before {
                Place::Sentence => Some(Err(BadLine::Cut)),
                Place::Noise => Some(Err(BadLine::Noise)),
                _ => None,
            };
        }
        match (self.place, byte) {
            (Place::Between, b'\\' | b',') => self.place = Place::Aside,
            (Place::Between, b' ' | b'\t') | (Place::Aside | Place::Noise | Place::Skipping, _) => {}
            (Place::Between, _) => self.place = Place::Noise,
            (Place::Sentence, b' '..=b'~') if self.text.len() < LONGEST => return self.extend(byte),
            (Place::Sentence, _) => {
                self.place = Place::Skipping;
                return Some(Err(if self.text.len() < LONGEST {
                    BadLine::Noise
                } else {
                    BadLine::TooLong
                }));
            }
        }
        None
    }

    /// A sentence is complete at its checksum: a datagram need not end in a line break.
    fn extend(&mut self, byte: u8) -> Option<Result<Sentence, BadLine>> {
        self.text.push(char::from(byte));
        let (text, stated) = self.text.split_at(self.text.len().checked_sub(3)?);
        let stated = stated.strip_prefix('*')?;
        let sentence = Sentence { text: text.to_owned() };
        let right = stated.eq_ignore_ascii_case(&format!("{:02X}", sentence.checksum()));
        self.place = if right { Place::Between } else { Place::Skipping };
        Some(if right { Ok(sentence) } else { Err(BadLine::Checksum) })
    }
}
