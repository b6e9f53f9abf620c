//! An input's lines with the bytes that each was cut from, so that an installer can see them.

use std::mem;

use crate::instruments::{BadLine, Sentence, Splitter};

/// More than a screen shows of one line.
const MAX_KEPT: usize = 256;

#[derive(Debug)]
pub struct RawLine {
    /// Its beginning, without the line break.
    pub bytes: Vec<u8>,
    /// `None` for noise that has not yet ended as a line, and perhaps never will.
    pub line: Option<Result<Sentence, BadLine>>,
}

impl RawLine {
    /// Bytes read at a wrong rate do not add up to a checksum.
    pub fn proves_baud(&self) -> bool {
        matches!(self.line, Some(Ok(_)))
    }
}

/// A [`Splitter`] that keeps the bytes.
#[derive(Default)]
pub struct Transcriber {
    splitter: Splitter,
    pending: Vec<u8>,
    /// In the rest of a line that has already been given as bad.
    is_skipping: bool,
}

impl Transcriber {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<RawLine> {
        let mut lines: Vec<RawLine> = Vec::new();
        for &byte in bytes {
            let (starts, ends) = (matches!(byte, b'$' | b'!'), matches!(byte, b'\r' | b'\n'));
            if starts || ends {
                self.is_skipping = false;
            } else {
                let kept = match lines.last_mut() {
                    Some(bad) if self.is_skipping => &mut bad.bytes,
                    _ => &mut self.pending,
                };
                if kept.len() < MAX_KEPT {
                    kept.push(byte);
                }
            }
            for line in self.splitter.feed(&[byte]) {
                self.is_skipping = line.is_err() && !starts && !ends;
                lines.push(RawLine {
                    bytes: mem::take(&mut self.pending),
                    line: Some(line),
                });
            }
            if starts || ends {
                self.pending.clear();
            }
            if starts {
                self.pending.push(byte);
            }
        }
        // At a wrong baud rate no line break may ever come.
        let is_text = self.pending.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t'));
        if !is_text {
            lines.push(RawLine {
                bytes: mem::take(&mut self.pending),
                line: None,
            });
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GOOD: &[u8] = b"$GPGLL,,,,,,V,N*64";

    #[test]
    fn each_line_keeps_its_own_bytes_and_noise_needs_no_line_break_to_be_seen() {
        let stream = [b"hello\r\n$GPGGA,1", GOOD, b"\r\n$GP\x80GLL,2\r\n\xfe\x00"].concat();
        let lines = Transcriber::default().feed(&stream);
        let seen: Vec<_> = lines
            .iter()
            .map(|raw| (&raw.bytes[..], raw.line.as_ref().map(Result::is_ok)))
            .collect();
        let expected: [(&[u8], _); 5] = [
            (b"hello", Some(false)),
            (b"$GPGGA,1", Some(false)),
            (GOOD, Some(true)),
            (b"$GP\x80GLL,2", Some(false)),
            (b"\xfe\x00", None),
        ];
        assert_eq!(seen, expected);
    }

    #[test]
    fn a_line_that_comes_a_byte_at_a_time_is_whole_and_an_endless_one_is_bounded() {
        let mut transcriber = Transcriber::default();
        let lines: Vec<_> = GOOD.chunks(1).flat_map(|byte| transcriber.feed(byte)).collect();
        assert!(matches!(&lines[..], [only] if only.bytes == GOOD));
        let lines = transcriber.feed(&[b"$".to_vec(), vec![b'x'; 100_000]].concat());
        assert!(matches!(&lines[..], [only] if only.bytes.len() == MAX_KEPT));
    }
}
