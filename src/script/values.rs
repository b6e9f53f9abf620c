//! Reads one value: a name, a number, a time or an address.

use std::{fmt::Display, ops::RangeInclusive, str::FromStr, time::Duration};

use strum::IntoEnumIterator;

use crate::{
    controller::Recipient,
    dsc::{Area, Band, ChannelPlan, Coded, Mmsi, Position},
};

/// The error is the cause of the fault, worded for the author of the line.
pub type Parsed<T> = Result<T, String>;

/// A day: far longer than any lesson.
const MAX_EXERCISE_SECONDS: u64 = 24 * 3600;
/// A year: longer than any of the controller's timers, and far from overflowing its clock.
const MAX_WAIT_SECONDS: f64 = 366.0 * 86_400.0;

/// A frequency, channel, identity, position or time of day, in the notation of its own type.
pub fn typed<T: FromStr<Err: Display>>(text: &str) -> Parsed<T> {
    text.parse().map_err(|cause: T::Err| cause.to_string())
}

/// Values with commas between.
pub fn list<T: FromStr<Err: Display>>(text: &str) -> Parsed<Vec<T>> {
    text.split(',').map(typed).collect()
}

/// A variant by its name. The error lists the names.
pub fn named<T: IntoEnumIterator + Copy + Into<&'static str>>(text: &str) -> Parsed<T> {
    if let Some(value) = T::iter().find(|&value| text.eq_ignore_ascii_case(value.into())) {
        return Ok(value);
    }
    let names: Vec<&str> = T::iter().map(Into::into).collect();
    Err(format!("\"{text}\" is not one of {}", names.join(", ")))
}

/// A nature, category, mode or reason, by its DSC symbol or by its name.
pub fn coded<T: Coded + IntoEnumIterator + Copy + Into<&'static str>>(text: &str) -> Parsed<T> {
    if let Ok(symbol) = text.parse()
        && let Some(value) = T::decode(&[symbol])
    {
        return Ok(value);
    }
    named(text)
}

/// One of two words, as false or true.
pub fn either(text: &str, no: &str, yes: &str) -> Parsed<bool> {
    if text.eq_ignore_ascii_case(yes) {
        Ok(true)
    } else if text.eq_ignore_ascii_case(no) {
        Ok(false)
    } else {
        Err(format!("write {yes} or {no}, not \"{text}\""))
    }
}

pub fn on_or_off(text: &str) -> Parsed<bool> {
    either(text, "off", "on")
}

pub fn number(text: &str, allowed: &RangeInclusive<f64>) -> Parsed<f64> {
    match text.parse() {
        Ok(number) if allowed.contains(&number) => Ok(number),
        _ => Err(format!(
            "\"{text}\" is not a number from {} to {}",
            allowed.start(),
            allowed.end()
        )),
    }
}

/// A length of time in an exercise: whole seconds, or `M:SS`.
pub fn minutes_and_seconds(text: &str) -> Parsed<Duration> {
    let (minutes, seconds) = text.split_once(':').unwrap_or(("0", text));
    if let (Ok(minutes), Ok(seconds)) = (minutes.parse::<u32>(), seconds.parse::<u32>()) {
        let total = u64::from(minutes) * 60 + u64::from(seconds);
        if total <= MAX_EXERCISE_SECONDS {
            return Ok(Duration::from_secs(total));
        }
    }
    Err(format!("\"{text}\" is not a time such as 45 or 2:30, of a day at most"))
}

/// A length of time in a replay script: seconds, with a decimal point or comma.
pub fn seconds(text: &str) -> Parsed<Duration> {
    number(&text.replace(',', "."), &(0.0..=MAX_WAIT_SECONDS))
        .map(Duration::from_secs_f64)
        .map_err(|_| format!("\"{text}\" is not a number of seconds from 0 up to a year"))
}

pub fn band(text: &str) -> Parsed<Band> {
    text.parse().map_err(|_| "a band is vhf, mf or mfhf".to_owned())
}

pub fn channel_plan(text: &str) -> Parsed<ChannelPlan> {
    text.parse()
        .map_err(|_| "a channel plan is international, usa or canada".to_owned())
}

/// An identity that our own ship may have.
pub fn own_identity(text: &str) -> Parsed<Mmsi> {
    let mmsi: Mmsi = typed(text)?;
    if !mmsi.suits_a_vessel() {
        return Err("this is not a vessel's MMSI, which begins with 2 to 8, or with 98".to_owned());
    }
    Ok(mmsi)
}

/// An address that is spelt out. `everyone` is what `all` means.
pub fn address(text: &str, everyone: Recipient) -> Option<Recipient> {
    let (kind, numbers) = text.split_once(':').unwrap_or((text, ""));
    let numbers: Vec<f64> = numbers
        .split_terminator(',')
        .map(|number| number.parse().ok())
        .collect::<Option<_>>()?;
    Some(match (kind.to_lowercase().as_str(), &numbers[..]) {
        ("all", []) => everyone,
        ("area", []) => Recipient::AroundUs,
        ("area", &[lat, lon, miles]) => Recipient::Area(Area::around(Position::new(lat, lon)?, miles).ok()?),
        ("box", &[north, west, height, width]) => Recipient::Area(Area::covering(north, west, height, width).ok()?),
        (mmsi, []) => Recipient::Station(mmsi.parse().ok()?),
        _ => return None,
    })
}
