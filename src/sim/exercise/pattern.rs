//! Reads what a cue, goal or mistake looks for.

use super::{EventKind, EventPattern, labels::Labels};
use crate::script::{
    LineWords, Names, Parsed,
    values::{named, typed},
};

pub fn read_pattern(words: &mut LineWords, labels: &Labels) -> Parsed<EventPattern> {
    let verb = words.word("what to look for")?;
    let mut object = |what| -> Parsed<Option<&str>> {
        match words.word(what)? {
            word if word.eq_ignore_ascii_case("anything") => Ok(None),
            word => Ok(Some(word)),
        }
    };
    let kind = match verb.to_lowercase().as_str() {
        "sent" => EventKind::Sent(object("the kind of call")?.map(named).transpose()?),
        "heard" => EventKind::Heard(object("the kind of call")?.map(named).transpose()?),
        "spoke" => EventKind::Spoke(object("the message")?.map(named).transpose()?),
        "told" => EventKind::Told,
        "beacon" => EventKind::Beacon,
        "tuned" => EventKind::Tuned,
        "silenced" => EventKind::Silenced,
        "entered-position" => EventKind::EnteredPosition,
        "read-log" => EventKind::ReadLog,
        _ => {
            let known = "sent, heard, spoke, told, beacon, tuned, silenced, entered-position, read-log";
            return Err(format!("\"{verb}\" is not one of {known}"));
        }
    };
    Ok(EventPattern {
        kind,
        to: words.take("to", |label| {
            if label.eq_ignore_ascii_case("all") && !labels.is_defined(label) {
                Ok(None)
            } else {
                labels.identity(label).map(Some)
            }
        })?,
        from: words.take("from", |label| labels.identity(label))?,
        casualty: words.take("casualty", |label| labels.identity(label))?,
        category: words.take("category", named)?,
        nature: words.take("nature", named)?,
        reason: words.take("reason", named)?,
        on: words.take("on", typed)?,
        channel: words.take("channel", typed)?,
        near: words.take("near", |label| Ok(labels.member(label)?.track.from))?,
    })
}
