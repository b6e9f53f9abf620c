//! The words of one line of an exercise file: bare words first, then `key=value`, in any order.

use std::{ops::RangeInclusive, str::FromStr, time::Duration};

use rand::RngExt;
use strum::IntoEnumIterator;

use crate::{dsc::BadText, sim::world::Rng};

/// The cause of a fault, for the author of the file.
pub type Parsed<T> = Result<T, String>;

const LONGEST_TIME: f64 = 24.0 * 3600.0;

pub struct Keys<'a> {
    words: Vec<&'a str>,
    /// What follows a colon and a space, to the end of the line.
    pub text: &'a str,
}

impl<'a> Keys<'a> {
    pub fn new(line: &'a str) -> Self {
        let (words, text) = line.split_once(": ").unwrap_or((line, ""));
        Self {
            words: words.split_whitespace().collect(),
            text: text.trim(),
        }
    }

    pub fn word(&mut self, what: &str) -> Parsed<&'a str> {
        let index = self.words.iter().position(|word| !word.contains('='));
        index
            .map(|index| self.words.remove(index))
            .ok_or_else(|| format!("{what} is missing"))
    }

    pub fn take<T>(&mut self, key: &str, read: impl FnOnce(&'a str) -> Parsed<T>) -> Parsed<Option<T>> {
        let value = |word: &'a str| word.strip_prefix(key)?.strip_prefix('=');
        let Some(index) = self.words.iter().position(|word| value(word).is_some()) else {
            return Ok(None);
        };
        value(self.words.remove(index))
            .map(read)
            .transpose()
            .map_err(|cause| format!("{key}: {cause}"))
    }

    pub fn finish(self) -> Parsed<()> {
        self.words
            .first()
            .map_or(Ok(()), |word| Err(format!("\"{word}\" has no place on this line")))
    }
}

pub fn typed<T: FromStr<Err = BadText>>(text: &str) -> Parsed<T> {
    text.parse().map_err(|bad: BadText| bad.to_string())
}

pub fn list<T: FromStr<Err = BadText>>(text: &str) -> Parsed<Vec<T>> {
    text.split(',').map(typed).collect()
}

pub fn named<T: IntoEnumIterator + Copy + Into<&'static str>>(text: &str) -> Parsed<T> {
    T::iter()
        .find(|&value| text.eq_ignore_ascii_case(value.into()))
        .ok_or_else(|| {
            format!(
                "\"{text}\" is not one of {}",
                T::iter().map(Into::into).collect::<Vec<&str>>().join(", ")
            )
        })
}

pub fn either(text: &str, no: &str, yes: &str) -> Parsed<bool> {
    if text == no || text == yes {
        Ok(text == yes)
    } else {
        Err(format!("write {yes} or {no}, not \"{text}\""))
    }
}

pub fn number(text: &str, allowed: &RangeInclusive<f64>) -> Parsed<f64> {
    let number = text.parse().ok().filter(|number| allowed.contains(number));
    number.ok_or_else(|| {
        format!(
            "\"{text}\" is not a number from {} to {}",
            allowed.start(),
            allowed.end()
        )
    })
}

/// Seconds, or minutes and seconds.
pub fn time(text: &str) -> Parsed<Duration> {
    let (minutes, seconds) = text.split_once(':').unwrap_or(("0", text));
    let parts = minutes.parse::<u32>().ok().zip(seconds.parse::<u32>().ok());
    let total = parts.map(|(minutes, seconds)| f64::from(minutes) * 60.0 + f64::from(seconds));
    let total = total
        .filter(|&total| total <= LONGEST_TIME)
        .map(Duration::from_secs_f64);
    total.ok_or_else(|| format!("\"{text}\" is not a time such as 45 or 2:30, of a day at most"))
}

/// One value, or `LOW..HIGH` for the seed to choose from.
pub fn drawn(text: &str, rng: &mut Rng, read: impl Fn(&str) -> Parsed<f64>) -> Parsed<f64> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let (low, high) = (read(low)?, read(high)?);
    if low > high {
        return Err(format!("\"{text}\" runs backwards"));
    }
    Ok(low + (high - low) * rng.random::<f64>())
}
