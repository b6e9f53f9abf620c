//! Text files as editors and spreadsheets save them.

use std::{io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Error;

/// Far above any real settings file, directory, script or exercise.
pub const LARGEST_FILE: u64 = 16 * 1024 * 1024;

pub fn read(path: &Path) -> Result<String, Error> {
    read_from(std::fs::File::open(path).map_err(Error::at(path))?, path)
}

/// `name` is for messages.
pub fn read_from(source: impl Read, name: &Path) -> Result<String, Error> {
    let mut bytes = Vec::new();
    source.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(Error::at(name))?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(Error::Damaged { path: name.to_owned(), cause: "it is larger than the limit of 16 MB".to_owned() });
    }
    Ok(decode(&bytes))
}

/// A byte-order mark decides. Without one it is UTF-16 if it begins like it, UTF-8 if it can be,
/// and otherwise the Western Windows code page. Every line ends in a plain line feed.
pub fn decode(bytes: &[u8]) -> String {
    let guess: &Encoding = match bytes {
        [1..=255, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    guess.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}
