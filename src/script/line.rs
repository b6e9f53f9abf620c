//! The lines of a replay script, and those of a headless terminal.

use std::time::Duration;

use super::{
    action::ScriptAction,
    parser::parse_do,
    setting::Setting,
    values::{Parsed, band, own_identity, seconds, typed},
    vocabulary::Place,
    voice::{VoiceAction, parse_voice_action},
    words::split_first_word,
};
use crate::{
    controller::Refusal,
    dsc::{Band, Frequency, Mmsi, Position, Sequence},
};

/// In bytes. Many times the longest call with its expansion, and a bound on what a terminal buffers.
pub const MAX_LINE_LENGTH: usize = 4096;

#[derive(Debug)]
pub enum ScriptLine {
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
    Do(Result<ScriptAction, Refusal>),
    /// A `do` line for channel 16, in a terminal.
    Voice(VoiceAction),
    /// For a terminal's log, perhaps about one entry.
    Note {
        text: String,
        about: Option<u64>,
    },
    Show,
}

/// `None` for a line with nothing but space or a comment.
pub fn parse_line(line: &str, place: Place) -> Parsed<Option<ScriptLine>> {
    if line.len() > MAX_LINE_LENGTH {
        return Err(format!("the line is longer than {MAX_LINE_LENGTH} characters"));
    }
    // A note keeps its capitals, and any `#`.
    let (verb, rest) = split_first_word(line.trim_start_matches('\u{feff}').trim());
    if place == Place::Terminal && verb.eq_ignore_ascii_case("note") {
        return parse_note(rest).map(Some);
    }
    let line = line
        .trim_start_matches('\u{feff}')
        .split('#')
        .next()
        .unwrap_or_default()
        .trim();
    let (verb, rest) = split_first_word(line);
    let lower = rest.to_lowercase();
    let words: Vec<&str> = lower.split_whitespace().collect();
    Ok(Some(match (verb.to_lowercase().as_str(), &words[..]) {
        ("", _) => return Ok(None),
        ("station", [mmsi, radio]) => ScriptLine::Station(own_identity(mmsi)?, band(radio)?),
        ("seed", [seed]) => ScriptLine::Seed(
            seed.parse()
                .map_err(|_| format!("a seed is a whole number, not \"{seed}\""))?,
        ),
        ("set", [name, value]) => ScriptLine::Set(Setting {
            name: (*name).to_owned(),
            value: (*value).to_owned(),
        }),
        ("fix", [_, _, ..]) => ScriptLine::Fix(typed(rest)?),
        ("nmea", [_, ..]) => ScriptLine::Nmea(rest.to_owned()),
        ("receive", [_, ..]) => {
            let (on, symbols) = rest
                .split_once(':')
                .map_or((None, rest), |(on, symbols)| (Some(on), symbols));
            ScriptLine::Receive(on.map(typed).transpose()?, typed(symbols)?)
        }
        ("busy", [time]) => ScriptLine::Busy(seconds(time)?, None),
        ("busy", [time, on]) => ScriptLine::Busy(seconds(time)?, Some(typed(on)?)),
        ("fail", []) => ScriptLine::Fail,
        ("wait", [time]) => ScriptLine::Wait(seconds(time)?),
        ("do", [word, pairs @ ..]) => match parse_voice_action(word, pairs)? {
            Some(action) if place == Place::Terminal => ScriptLine::Voice(action),
            _ => ScriptLine::Do(parse_do(word, &pairs.join(" "), place)?),
        },
        ("show", []) => ScriptLine::Show,
        ("station", _) => return Err("write `station MMSI vhf|mf|mfhf`".into()),
        ("seed", _) => return Err("write `seed N`".into()),
        ("set", _) => return Err("write `set NAME VALUE`".into()),
        ("fix", _) => return Err("write `fix LAT LON`".into()),
        ("nmea", _) => return Err("write `nmea SENTENCE`".into()),
        ("receive", _) => return Err("write `receive [KHZ:] SYMBOLS [+ SYMBOLS]`".into()),
        ("busy", _) => return Err("write `busy SECONDS [KHZ]`".into()),
        ("wait", _) => return Err("write `wait SECONDS`".into()),
        ("do", _) => return Err("write `do ACTION [KEY=VALUE...]`".into()),
        (verb @ ("show" | "fail"), _) => return Err(format!("`{verb}` takes nothing after it")),
        _ => return Err(format!("there is no command \"{verb}\"")),
    }))
}

fn parse_note(rest: &str) -> Parsed<ScriptLine> {
    let (first, after) = split_first_word(rest);
    let (about, text) = match first.to_lowercase().strip_prefix("about=") {
        Some(id) => (Some(id.parse().map_err(|_| "write `note [about=ID] TEXT`")?), after),
        None => (None, rest),
    };
    let text = text.to_owned();
    Ok(ScriptLine::Note { text, about })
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
            let read = |line: &str| format!("{:?}", parse_line(line, Place::Replay).ok());
            prop_assert_eq!(read(&format!("\t{}  # a remark\r", line.to_uppercase())), read(&line));
        }
    }
}
