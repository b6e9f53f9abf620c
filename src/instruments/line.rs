//! Finding sentences, and the lines of NMEA 2000 gateways, in a stream of bytes.

use std::fmt;

/// The standard allows 82 characters. Real equipment exceeds that, but never this.
const LONGEST: usize = 512;
/// Room for NMEA 2000's 223 bytes at three characters each, and a heading.
const LONGEST_TEXT: usize = 768;
/// At a wrong baud rate no line break may ever come, so this many unprintable bytes end a line.
const MAX_UNPRINTABLE: usize = 32;
/// What an IEC 61162-450 datagram of sentences begins with.
pub const DATAGRAM_HEADER: &[u8] = b"UdPbC\0";

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadLine {
    #[error("the checksum is wrong")]
    Checksum,
    #[error("the sentence ends before its checksum")]
    Cut,
    #[error("it has no checksum")]
    NoChecksum,
    #[error("the line is too long")]
    TooLong,
    #[error("it is not a sentence")]
    Noise,
}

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

    pub fn talker(&self) -> &str {
        self.field(0).get(1..3).unwrap_or("")
    }

    /// The three letters after the talker. A maker's own sentence, such as PGRMC, has none.
    pub fn formatter(&self) -> &str {
        let address = self.field(0);
        if address.len() != 6 || address.get(1..2) == Some("P") {
            return "";
        }
        address.get(3..).unwrap_or("")
    }

    /// With no checksum, only this tells a sentence from noise that has a `$` in it.
    pub fn has_address(&self) -> bool {
        let address = self.field(0).get(1..).unwrap_or_default();
        address.len() >= 4 && address.bytes().all(|byte| byte.is_ascii_alphanumeric()) && self.field_count() > 0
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

/// A line as it came.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// Its checksum is right.
    Checked(Sentence),
    /// It has ended with no checksum.
    Unchecked(Sentence),
    /// Printable, but no sentence. Some NMEA 2000 gateways write so.
    Text(String),
    Bad(BadLine, Vec<u8>),
}

impl Line {
    fn into_sentence(self) -> Result<Sentence, BadLine> {
        match self {
            Self::Checked(sentence) => Ok(sentence),
            Self::Unchecked(_) => Err(BadLine::NoChecksum),
            Self::Text(_) => Err(BadLine::Noise),
            Self::Bad(bad, _) => Err(bad),
        }
    }
}

/// Always printable, whatever came.
impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Checked(sentence) => sentence.fmt(f),
            Self::Unchecked(Sentence { text }) | Self::Text(text) => f.write_str(text),
            Self::Bad(_, bytes) => bytes.escape_ascii().fmt(f),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Between,
    /// In a TAG block, or in what some loggers add after the checksum.
    Aside,
    /// In a line that is no sentence.
    Text,
    /// In the rest of a line that has already been counted as bad.
    Skipping,
    Sentence,
}

/// A `$` or `!` always starts afresh, so a cut line never costs the one after it.
#[derive(Clone, Default)]
pub struct Splitter {
    place: Place,
    bytes: Vec<u8>,
    unprintable: usize,
}

impl Splitter {
    /// For a link on which only sentences with a checksum are good.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Result<Sentence, BadLine>> {
        self.lines(bytes).into_iter().map(Line::into_sentence).collect()
    }

    pub fn lines(&mut self, bytes: &[u8]) -> Vec<Line> {
        bytes.iter().filter_map(|&byte| self.push(byte)).collect()
    }

    /// For when a link falls quiet: a short burst of noise has no line break to end it.
    pub fn end_noise(&mut self) -> Option<Line> {
        if self.unprintable > 0 { self.cut_short() } else { None }
    }

    /// What a line break would give now.
    pub(super) fn unfinished(&self) -> Option<Line> {
        self.clone().end_line()
    }

    pub(super) fn is_skipping(&self) -> bool {
        self.place == Place::Skipping
    }

    fn push(&mut self, byte: u8) -> Option<Line> {
        if matches!(byte, b'$' | b'!') {
            let cut = self.cut_short();
            self.place = Place::Sentence;
            self.bytes.push(byte);
            return cut;
        }
        if matches!(byte, b'\r' | b'\n') {
            return self.end_line();
        }
        let printable = matches!(byte, b' '..=b'~');
        self.unprintable += usize::from(!printable);
        if self.unprintable > MAX_UNPRINTABLE {
            return self.cut_short();
        }
        match (self.place, byte) {
            (Place::Between, b'\\' | b',') => self.place = Place::Aside,
            (Place::Between, b' ' | b'\t') => self.unprintable = 0,
            (Place::Aside | Place::Skipping, _) => {}
            (Place::Between | Place::Text, _) => {
                self.place = Place::Text;
                self.bytes.push(byte);
                if self.bytes == DATAGRAM_HEADER {
                    *self = Self::default();
                } else if self.bytes.len() > LONGEST_TEXT {
                    return Some(self.skip_rest(BadLine::TooLong));
                }
            }
            (Place::Sentence, _) if self.bytes.len() >= LONGEST => return Some(self.skip_rest(BadLine::TooLong)),
            (Place::Sentence, _) => {
                self.bytes.push(byte);
                if !printable {
                    return Some(self.skip_rest(BadLine::Noise));
                }
                return self.end_at_checksum();
            }
        }
        None
    }

    fn skip_rest(&mut self, bad: BadLine) -> Line {
        self.place = Place::Skipping;
        Line::Bad(bad, std::mem::take(&mut self.bytes))
    }

    fn cut_short(&mut self) -> Option<Line> {
        let Self { place, bytes, .. } = std::mem::take(self);
        match place {
            Place::Sentence => Some(Line::Bad(BadLine::Cut, bytes)),
            Place::Text => Some(Line::Bad(BadLine::Noise, bytes)),
            _ => None,
        }
    }

    fn end_line(&mut self) -> Option<Line> {
        if self.unprintable > 0 || !matches!(self.place, Place::Sentence | Place::Text) {
            return self.cut_short();
        }
        let Self { place, bytes, .. } = std::mem::take(self);
        let line = String::from_utf8_lossy(&bytes);
        if place == Place::Text {
            return Some(Line::Text(line.into_owned()));
        }
        let (text, stated) = line.split_once('*').unwrap_or((&line, ""));
        let sentence = Sentence { text: text.to_owned() };
        Some(if stated.is_empty() {
            Line::Unchecked(sentence)
        } else if u8::from_str_radix(stated, 16) == Ok(sentence.checksum()) {
            // It was written without its leading zero.
            Line::Checked(sentence)
        } else {
            Line::Bad(BadLine::Cut, bytes)
        })
    }

    /// A sentence is complete at its checksum: a datagram need not end in a line break.
    fn end_at_checksum(&mut self) -> Option<Line> {
        let [text @ .., b'*', high, low] = &self.bytes[..] else {
            return None;
        };
        let sentence = Sentence {
            text: String::from_utf8_lossy(text).into_owned(),
        };
        if ![*high, *low].eq_ignore_ascii_case(format!("{:02X}", sentence.checksum()).as_bytes()) {
            return Some(self.skip_rest(BadLine::Checksum));
        }
        *self = Self::default();
        Some(Line::Checked(sentence))
    }
}
