//! Text files as editors and spreadsheets save them.

use std::{io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Error;

/// Far above any real settings file, directory, script or exercise.
pub const MAX_FILE_BYTES: u64 = 16 * 1024 * 1024;

pub fn read(path: &Path) -> Result<String, Error> {
    read_from(std::fs::File::open(path).map_err(Error::at(path))?, path)
}

/// For names, which a wrong guess at the code page would garble without anyone noticing.
pub fn read_names(path: &Path) -> Result<String, Error> {
    let bytes = bytes_of(std::fs::File::open(path).map_err(Error::at(path))?, path)?;
    let text = decode(&bytes);
    // Western words have two accented letters together at most, and those are not UTF-8 in disguise.
    let is_western = |run: &str| {
        let count = run.chars().count();
        count < 2 || (count == 2 && run.chars().all(char::is_alphabetic) && !run.starts_with('Ã'))
    };
    let guessed = Encoding::for_bom(&bytes).is_none() && guess(&bytes) == WINDOWS_1252;
    let is_garbled =
        |line: &str| line.contains('\u{fffd}') || (guessed && !line.split(|c: char| c.is_ascii()).all(is_western));
    match text.lines().position(is_garbled) {
        Some(index) => {
            let cause = format!(
                "line {}: its letters are in an unknown code page; save it as UTF-8",
                index + 1
            );
            Err(Error::Damaged {
                path: path.to_owned(),
                cause,
            })
        }
        None => Ok(text),
    }
}

/// `name` is for messages.
pub fn read_from(source: impl Read, name: &Path) -> Result<String, Error> {
    Ok(decode(&bytes_of(source, name)?))
}

fn bytes_of(source: impl Read, name: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    source
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(Error::at(name))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Error::Damaged {
            path: name.to_owned(),
            cause: "it is larger than the limit of 16 MB".to_owned(),
        });
    }
    Ok(bytes)
}

/// A byte-order mark decides. Without one it is UTF-16 if it begins like it, UTF-8 if it can be,
/// and otherwise the Western Windows code page. Every line ends in a plain line feed.
pub fn decode(bytes: &[u8]) -> String {
    guess(bytes).decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
