//! Text files as editors and spreadsheets save them.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Error;

/// Far above any real settings file, script or exercise.
pub const MAX_MEGABYTES: u64 = 16;

pub fn read(path: &Path) -> Result<String, Error> {
    read_from(File::open(path).map_err(Error::at(path))?, path)
}

/// For names, which a wrong guess at the code page would garble without anyone noticing. With the text comes a
/// message, if that has happened.
pub fn read_names(path: &Path, megabytes: u64) -> Result<(String, Option<String>), Error> {
    let bytes = bytes_of(File::open(path).map_err(Error::at(path))?, path, megabytes)?;
    let text = decode(&bytes);
    // Western words have two accented letters together at most, and those are not UTF-8 in disguise.
    let is_western = |run: &str| {
        let count = run.chars().count();
        count < 2 || (count == 2 && run.chars().all(char::is_alphabetic) && !run.starts_with('Ã'))
    };
    let guessed = Encoding::for_bom(&bytes).is_none() && guess(&bytes) == WINDOWS_1252;
    let is_garbled =
        |line: &str| line.contains('\u{fffd}') || (guessed && !line.split(|c: char| c.is_ascii()).all(is_western));
    let is_suspect = guessed || text.contains('\u{fffd}');
    let garbled = if is_suspect {
        text.lines().position(is_garbled)
    } else {
        None
    };
    let message = garbled.map(|index| {
        format!(
            "line {}: its letters are in an unknown code page; save it as UTF-8",
            index + 1
        )
    });
    Ok((text, message))
}

/// `name` is for messages.
pub fn read_from(source: impl Read, name: &Path) -> Result<String, Error> {
    Ok(decode(&bytes_of(source, name, MAX_MEGABYTES)?))
}

fn bytes_of(source: impl Read, name: &Path, megabytes: u64) -> Result<Vec<u8>, Error> {
    let limit = megabytes * 1024 * 1024;
    let mut bytes = Vec::new();
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(Error::at(name))?;
    if bytes.len() as u64 > limit {
        return Err(Error::Damaged {
            path: name.to_owned(),
            cause: format!("it is larger than the limit of {megabytes} MB"),
        });
    }
    Ok(bytes)
}

/// A byte-order mark decides. Without one it is UTF-16 if it begins like it, UTF-8 if it can be,
/// and otherwise the Western Windows code page. Every line ends in a plain line feed.
pub fn decode(bytes: &[u8]) -> String {
    let text = guess(bytes).decode(bytes).0;
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// Single spaces between the words, and nothing that steers a terminal or turns the text round.
pub fn one_line(text: &str) -> String {
    // Nearly every name of a large directory is plain already.
    let is_plain = text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    if is_plain && text.trim_ascii().len() == text.len() && !text.contains("  ") {
        return text.to_owned();
    }
    let is_unseen = |letter: char| {
        matches!(
            letter,
            '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
        )
    };
    let mut line = String::with_capacity(text.len());
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control() || is_unseen(letter));
    for word in words.filter(|word| !word.is_empty()) {
        if !line.is_empty() {
            line.push(' ');
        }
        line += word;
    }
    line
}

/// In small letters with no accents, for comparing.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    deunicode::deunicode(text).to_ascii_lowercase()
}
