//! The kinds of field that several messages have. Numbers are little-endian, and the greatest
//! values of each stand for "not available" and "error".

use crate::dsc::{Position, TimeOfDay};

/// The unit of a 32-bit latitude or longitude.
pub const DEGREE: f64 = 1e7;
/// The unit of a time of day.
const MINUTE: u32 = 600_000;
/// What a string's second byte is for UTF-16. For ASCII it is 1.
const UTF_16: u8 = 0;

pub fn bytes<const N: usize>(data: &[u8], at: usize) -> Option<[u8; N]> {
    data.get(at..)?.first_chunk().copied()
}

pub fn i32_at(data: &[u8], at: usize) -> Option<i32> {
    bytes(data, at).map(i32::from_le_bytes)
}

/// `None` if there is none. Devices with no position also send all zeros, or all ones.
pub fn position(lat: i32, lon: i32) -> Option<Position> {
    if matches!((lat, lon), (0, 0) | (-1, -1)) {
        return None;
    }
    Position::new(f64::from(lat) / DEGREE, f64::from(lon) / DEGREE)
}

pub fn time_of_day(data: &[u8], at: usize) -> Option<TimeOfDay> {
    let minutes = u32::from_le_bytes(bytes(data, at)?) / MINUTE;
    TimeOfDay::new((minutes / 60).try_into().ok()?, (minutes % 60) as u8)
}

/// A string that begins with its length and its encoding, and what follows it. `None` if it is cut short.
pub fn string(data: &[u8]) -> Option<(String, &[u8])> {
    // The length counts itself and the encoding, even where it is given as less.
    let (string, rest) = data.split_at_checked(usize::from(*data.first()?).max(2))?;
    let [_, encoding, letters @ ..] = string else {
        return None;
    };
    if *encoding != UTF_16 {
        return Some((ascii(letters), rest));
    }
    let narrow = |unit: &[u8]| if unit.get(1) == Some(&0) { unit[0] } else { 0xFF };
    Some((ascii(&letters.chunks(2).map(narrow).collect::<Vec<_>>()), rest))
}

/// Up to any padding.
pub fn ascii(bytes: &[u8]) -> String {
    let letters = bytes
        .iter()
        .take_while(|&&byte| matches!(byte, b' '..=b'~') && byte != b'@');
    letters.copied().map(char::from).collect::<String>().trim().to_owned()
}
