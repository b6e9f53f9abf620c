//! The lines of one sender, which may never write a line break.
//!
//! The end of a datagram does not show that a line has ended, because a serial-to-UDP bridge parts
//! its bytes anywhere. What comes next shows it, or that nothing does.

use std::time::Duration;

use super::{
    DATAGRAM_HEADER, Line, Sentence, Splitter,
    line::BadLine,
    nmea2000::{self, read_text},
};

/// A line ends when its sender has been quiet so long. Assumed to be more than a bridge holds bytes
/// back, and it is less than a fast packet waits for its last frame.
const QUIET: Duration = Duration::from_secs(1);
/// A line that may have been used is forgotten after this, so that stray bytes cannot repeat it.
const REST_AWAITED: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Stream,
    Datagrams,
}

#[derive(Default)]
pub struct SenderLines {
    splitter: Splitter,
    last_heard: Duration,
    /// The unfinished line, once it has been given out. Its bytes are kept, in case the rest was only late.
    given: Option<Line>,
}

impl SenderLines {
    /// The lines that one datagram, or one read of a stream, ends.
    pub fn take(&mut self, now: Duration, delivery: Delivery, bytes: &[u8]) -> Vec<Line> {
        let mut lines = Vec::new();
        let may_have_ended = delivery == Delivery::Datagrams || self.given.is_some();
        if may_have_ended && !self.is_continued_by(now, bytes) {
            lines.extend(self.end());
        }
        self.last_heard = now;
        let given = self.given.take();
        let mut ended = self.splitter.lines(bytes);
        // No sentence runs on from one such datagram to the next.
        if bytes.starts_with(DATAGRAM_HEADER) {
            ended.extend(self.splitter.lines(b"\n"));
        }
        // Only its line break was late.
        if given.is_some() && ended.first() == given.as_ref() {
            ended.remove(0);
        }
        lines.extend(ended);
        lines
    }

    /// The unfinished line, once the sender has been quiet for long enough.
    pub fn poll(&mut self, now: Duration) -> Option<Line> {
        if self.given.is_some() || now < self.last_heard + QUIET {
            return None;
        }
        self.given = self.splitter.unfinished().map(refuse_if_cut);
        self.given.clone()
    }

    /// The unfinished line, when no more of it can come.
    pub fn end(&mut self) -> Option<Line> {
        let Self { splitter, given, .. } = std::mem::take(self);
        splitter.unfinished().filter(|_| given.is_none()).map(refuse_if_cut)
    }

    /// For when a read times out. Noise does not wait as a line does.
    pub fn end_noise(&mut self) -> Option<Line> {
        let noise = self.splitter.end_noise()?;
        self.given.take().is_none().then_some(noise)
    }

    fn is_continued_by(&self, now: Duration, bytes: &[u8]) -> bool {
        let may_have_been_used = self.given.as_ref().is_some_and(|line| !matches!(line, Line::Bad(..)));
        if begins_sentence(bytes) || (may_have_been_used && now >= self.last_heard + REST_AWAITED) {
            return false;
        }
        match self.splitter.unfinished() {
            None => !self.splitter.is_skipping() && !begins_text(bytes),
            Some(Line::Bad(BadLine::Noise, _)) => false,
            // A gateway's line begins with its time.
            Some(Line::Text(text)) if !text.starts_with(|c: char| c.is_ascii_digit() || c == 'A') => false,
            Some(_) => !begins_text(bytes),
        }
    }
}

fn begins_sentence(bytes: &[u8]) -> bool {
    matches!(bytes.first(), Some(b'$' | b'!' | b'\\')) || bytes.starts_with(DATAGRAM_HEADER)
}

/// Whether they begin with a gateway's line that is no sentence.
fn begins_text(bytes: &[u8]) -> bool {
    let first = bytes.split(|byte| matches!(byte, b'\r' | b'\n')).next();
    let text = String::from_utf8_lossy(first.unwrap_or_default());
    // The bytes of a canboat line can by themselves look like such a line, but for its time.
    let has_time = text.split_once(',').is_none_or(|(time, _)| time.contains(':'));
    has_time && read_text(&text).is_ok()
}

/// With no checksum and no line break, only its fields show that a sentence is whole. Since leading
/// zeros may be left out, half a position or an identity would pass for another.
fn refuse_if_cut(line: Line) -> Line {
    match &line {
        Line::Unchecked(sentence) if !has_all_fields(sentence) => {
            Line::Bad(BadLine::Cut, line.to_string().into_bytes())
        }
        _ => line,
    }
}

/// NMEA 2000 data has its fields at fixed places, and is refused later if it lacks one.
fn has_all_fields(sentence: &Sentence) -> bool {
    let count = sentence.field_count();
    // For a field of one character.
    let has = |number| count > number || !sentence.field(number).is_empty();
    match sentence.formatter() {
        "DSC" => has(10),
        "DSE" => {
            let is_position = matches!(sentence.field(count.saturating_sub(1)), "0" | "00" | "100");
            let digits = if is_position { 8 } else { 4 };
            count >= 6 && count.is_multiple_of(2) && sentence.field(count).len() >= digits
        }
        // Before NMEA 0183 version 2.3 it had no mode.
        "RMC" => count == 11 || has(12),
        "GLL" | "VDM" => has(6),
        "GGA" | "GNS" => count > 6,
        _ => !nmea2000::is_part_of_frame(sentence),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::instruments::{Checksum, Known, LineReader, Origin, Reading};

    const LINES: [&str; 9] = [
        "$CDDSC,16,0020000010,12,12,00,1502000410,1158,2000000020,05,B",
        "$CDDSE,1,1,A,2000000020,00,45894494",
        "$GPGLL,5015.2,N,00407.5,W,115830,A",
        "$GPGLL,5015.2,N,00407.5,W,115830,A*33",
        "!AIVDM,1,1,,A,1>Nv;0NP00Oe62PLhTp0000EP000,0",
        "!PDGY,129025,2,4,255,0.563,1UEAHpU3hP0",
        "12:00:00.000 R 09F80104 D5 41 00 1E 95 37 84 FD",
        "A120000.000 04FF2 1F801 D541001E953784FD",
        "2026-01-01-12:00:00.000,2,129025,4,255,8,d5,41,00,1e,95,37,84,fd",
    ];

    /// What is read from these datagrams, each followed by so long a silence.
    fn readings(datagrams: &[&str], gap: Duration) -> Vec<Reading> {
        let (mut sender, mut lines, mut now) = (SenderLines::default(), Vec::new(), Duration::ZERO);
        for datagram in datagrams {
            lines.extend(sender.take(now, Delivery::Datagrams, datagram.as_bytes()));
            now += gap;
            lines.extend(sender.poll(now));
        }
        lines.extend(sender.end());
        let origin = Origin {
            checksum: Checksum::Optional,
            ..Origin::default()
        };
        let read = |line| LineReader::default().read(now, &origin, line, Known::NOTHING).ok()?;
        lines.iter().filter_map(read).collect()
    }

    #[test]
    fn a_line_that_is_parted_anywhere_is_read_whole_or_not_at_all() {
        for line in LINES {
            let whole = readings(&[&format!("{line}\r\n")], Duration::ZERO);
            assert_eq!(whole.len(), 1, "{line}");
            for gap in [Duration::ZERO, 3 * QUIET] {
                assert_eq!(readings(&[line, "\r\n"], gap), whole);
                assert_eq!(readings(&[line, line], gap), [&whole[..], &whole].concat());
                for (start, rest) in (1..line.len()).map(|at| line.split_at(at)) {
                    for next in [rest, line] {
                        let mut read = readings(&[start, next], gap);
                        read.dedup();
                        assert_eq!(read, whole, "{start} then {next}");
                    }
                }
            }
        }
    }
}
