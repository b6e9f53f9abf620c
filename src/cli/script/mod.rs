//! The lines of a replay script, two of which a headless terminal also takes.

mod action;

use std::time::Duration;

use anyhow::{Result, anyhow, bail};

use crate::{
    controller::{Action, Refusal, Setup},
    dsc::{BadText, Band, Frequency, Mmsi, Position, Sequence},
};

pub const LONGEST_LINE: usize = 4096;
/// A year, in seconds.
const LONGEST_WAIT: f64 = 366.0 * 86_400.0;

#[derive(Debug)]
pub enum Line {
    Station(Mmsi, Band),
    Seed(u64),
    Set(Setting),
    Fix(Position),
    Nmea(String),
    Receive(Option<Frequency>, Sequence),
    /// One DSC frequency, or all of them.
    Busy(Duration, Option<Frequency>),
    /// The transmitter fails in the middle of what it is sending.
    Fail,
    Wait(Duration),
    /// An action with an impossible value is refused, as it would be on the screen.
    Do(Result<Action, Refusal>),
    Show,
}

#[derive(Debug)]
pub struct Setting {
    name: String,
    value: String,
}

/// `None` for a line with nothing but space or a comment.
pub fn parse(line: &str) -> Result<Option<Line>> {
    if line.len() > LONGEST_LINE {
        bail!("the line is longer than {LONGEST_LINE} characters");
    }
    let line = line
        .trim_start_matches('\u{feff}')
        .split('#')
        .next()
        .unwrap_or_default()
        .trim();
    let (verb, rest) = line
        .split_once(char::is_whitespace)
        .map_or((line, ""), |(verb, rest)| (verb, rest.trim()));
    let lower = rest.to_lowercase();
    let words: Vec<&str> = lower.split_whitespace().collect();
    Ok(Some(match (verb.to_lowercase().as_str(), &words[..]) {
        ("", _) => return Ok(None),
        ("station", [mmsi, band]) => Line::Station(
            super::own_identity(mmsi)?,
            super::band(band).map_err(|cause| anyhow!(cause))?,
        ),
        ("seed", [seed]) => Line::Seed(
            seed.parse()
                .map_err(|_| anyhow!("a seed is a whole number, not \"{seed}\""))?,
        ),
        ("set", [name, value]) => Line::Set(Setting {
            name: (*name).to_owned(),
            value: (*value).to_owned(),
        }),
        ("fix", [_, _, ..]) => Line::Fix(rest.parse()?),
        ("nmea", [_, ..]) => Line::Nmea(rest.to_owned()),
        ("receive", [_, ..]) => {
            let (on, symbols) = rest
                .split_once(':')
                .map_or((None, rest), |(on, symbols)| (Some(on), symbols));
            Line::Receive(on.map(str::parse).transpose()?, symbols.parse()?)
        }
        ("busy", [time]) => Line::Busy(seconds(time)?, None),
        ("busy", [time, on]) => Line::Busy(seconds(time)?, Some(on.parse()?)),
        ("fail", []) => Line::Fail,
        ("wait", [time]) => Line::Wait(seconds(time)?),
        ("do", [name, keys @ ..]) => Line::Do(action::parse(name, keys)?),
        ("show", []) => Line::Show,
        ("station", _) => bail!("write `station MMSI vhf|mf|mfhf`"),
        ("seed", _) => bail!("write `seed N`"),
        ("set", _) => bail!("write `set NAME VALUE`"),
        ("fix", _) => bail!("write `fix LAT LON`"),
        ("nmea", _) => bail!("write `nmea SENTENCE`"),
        ("receive", _) => bail!("write `receive [KHZ:] SYMBOLS [+ SYMBOLS]`"),
        ("busy", _) => bail!("write `busy SECONDS [KHZ]`"),
        ("wait", _) => bail!("write `wait SECONDS`"),
        ("do", _) => bail!("write `do ACTION [KEY=VALUE...]`"),
        (verb @ ("show" | "fail"), _) => bail!("`{verb}` takes nothing after it"),
        _ => bail!("there is no command \"{verb}\""),
    }))
}

fn seconds(text: &str) -> Result<Duration> {
    let seconds = text
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|seconds| (0.0..=LONGEST_WAIT).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| anyhow!("\"{text}\" is not a number of seconds from 0 up to a year"))
}

impl Setting {
    pub fn applied_to(&self, mut setup: Setup) -> Result<Setup> {
        let Self { name, value } = self;
        let switch = || match value.as_str() {
            "on" => Ok(true),
            "off" => Ok(false),
            _ => Err(anyhow!("{name} is on or off, not \"{value}\"")),
        };
        let number = || {
            value
                .parse::<u32>()
                .map_err(|_| anyhow!("{name} is a whole number, not \"{value}\""))
        };
        let limit = || if value == "off" { Ok(None) } else { number().map(Some) };
        let frequencies = || {
            value
                .split(',')
                .map(str::parse)
                .collect::<Result<Vec<Frequency>, BadText>>()
        };
        match name.as_str() {
            "auto_ack_test" => setup.auto_ack_test = switch()?,
            "auto_ack_polling" => setup.auto_ack_polling = switch()?,
            "auto_ack_position" => setup.auto_ack_position = switch()?,
            "auto_ack_individual" => setup.auto_ack_individual = switch()?,
            "auto_tune" => setup.auto_tune = switch()?,
            "medical_calls" => setup.medical_calls = switch()?,
            "neutral_calls" => setup.neutral_calls = switch()?,
            "acs" => setup.acs = switch()?,
            "max_procedures" => setup.max_procedures = number()? as usize,
            "voice_timeout" => setup.voice_timeout = number()?,
            "acs_slot" => setup.acs_slot = number()?,
            "alarm_range" => setup.alarm_range = limit()?,
            "menu_timeout" => setup.menu_timeout = limit()?,
            "call_timeout" => setup.call_timeout = limit()?,
            "distress_timeout" => setup.distress_timeout = limit()?,
            "alert_rotation" => setup.alert_rotation = frequencies()?,
            "acs_frequencies" => setup.acs_frequencies = frequencies()?,
            "group" => setup.groups.push(value.parse()?),
            _ => bail!("there is no setting \"{name}\""),
        }
        match setup.fault() {
            Some((name, allowed)) => bail!("{name} must be {allowed}"),
            None => Ok(setup),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const WORDS: &str = "(station|seed|set|fix|receive|busy|wait|show|do (call|relay|position|talk|acknowledge|change|tune))\
        ( (to=|channel=|on=|position=|kind=|time=|nature=)?(all|vhf|on|é|nan|1e99|[-0-9.,:/+?]{0,10}|[0-9]{9})){0,4}";

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn any_line_is_read_or_refused_the_same_in_capitals_and_with_a_comment(line in WORDS) {
            let read = |line: &str| format!("{:?}", parse(line).ok());
            prop_assert_eq!(read(&format!("\t{}  # a remark\r", line.to_uppercase())), read(&line));
        }
    }
}
