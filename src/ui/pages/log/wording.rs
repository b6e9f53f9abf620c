//! A log entry in words, for the screen and for print.

use chrono::{DateTime, Utc};

use crate::{
    controller::{BeaconRecord, Direction, Entry},
    dsc::{Call, Extra, Field, Message},
    store::{Logged, Note, Period, RecordingId},
    ui::{context::ScreenContext, describe::Details},
};

pub fn time(time: DateTime<Utc>) -> String {
    time.format("%Y-%m-%d %H:%M:%S UTC").to_string()
}

pub fn headline(cx: &ScreenContext, entry: &Entry) -> String {
    if let Some(beacon) = &entry.beacon {
        let key = match beacon.end {
            Some(end) => format!("log-beacon-{}", <&str>::from(end)),
            None => format!("beacon-is-{}", <&str>::from(beacon.state)),
        };
        let kind = cx.name("beacon", beacon.mmsi.kind());
        return cx.fill(&key, &[("kind", &kind), ("mmsi", &cx.short_name(beacon.mmsi))]);
    }
    if entry.telex.is_some() {
        return cx.text("log-telex");
    }
    Call::read(&entry.sequence).map_or_else(
        |_| cx.text("log-unreadable"),
        |call| cx.headline(&call, entry.direction == Direction::Sent),
    )
}

/// The date, and what else tells one entry from another.
pub fn summary(cx: &ScreenContext, entry: &Entry) -> String {
    let call = Call::read(&entry.sequence).ok();
    let mut parts = vec![entry.time.date_naive().to_string()];
    if let Some(distress) = call.as_ref().and_then(Call::distress) {
        parts.push(cx.code("nature", &distress.nature));
    }
    parts.extend(entry.beacon.as_ref().and_then(|beacon| beacon.text.clone()));
    if entry.copies > 1 {
        parts.push(format!("×{}", entry.copies));
    }
    if cx.view.recordings.contains_key(&RecordingId::of(entry)) {
        parts.push(cx.text("channel-16-recorded"));
    }
    let message = call.as_ref().and_then(|call| call.general()?.message.good());
    if entry.frequencies.first().is_some_and(|first| !first.is_vhf()) {
        parts.push(cx.frequencies(entry.frequencies.iter().copied()));
    } else if let Some(Message::Frequencies { receive, transmit }) = message {
        parts.extend(receive.or(transmit).map(|channel| cx.frequency(channel)));
    }
    parts.join(" · ")
}

/// All that it holds, but for its time and its symbols.
pub fn details(cx: &ScreenContext, entry: &Entry) -> Details {
    if let Some(beacon) = &entry.beacon {
        return beacon_details(cx, beacon);
    }
    let mut details = vec![("fact-frequency", cx.frequencies(entry.frequencies.iter().copied()))];
    if let Some(outcome) = entry.outcome {
        details.push(("fact-outcome", cx.name("outcome", outcome)));
    }
    if entry.heard {
        details.push(("fact-proof", cx.text("heard-on-air")));
    }
    if entry.copies > 1 {
        details.push(("fact-copies", entry.copies.to_string()));
    }
    if let Ok(call) = Call::read(&entry.sequence) {
        details.extend(cx.call_details(&call));
    }
    details.extend(extras(cx, entry));
    details.extend(entry.telex.clone().map(|text| ("fact-text", text)));
    details
}

fn beacon_details(cx: &ScreenContext, beacon: &BeaconRecord) -> Details {
    let position = cx.position(&Field::Good(beacon.position()), &beacon.time().into());
    let mut details = vec![
        ("fact-device", cx.station(&beacon.mmsi.into())),
        ("fact-position", position),
        ("fact-last-heard", time(beacon.last_heard)),
    ];
    details.extend(beacon.text.clone().map(|text| ("fact-text", text)));
    details.extend(beacon.hex_id.clone().map(|id| ("fact-hex-id", id)));
    details
}

fn extras(cx: &ScreenContext, entry: &Entry) -> Details {
    let fact = |extra| match extra {
        Extra::Refinement(..) => None,
        Extra::Knots(knots) => Some(("fact-speed", cx.fill("knots", &[("number", &format!("{knots:.1}"))]))),
        Extra::Course(course) => Some(("fact-course", format!("{course:05.1}°"))),
        Extra::Name(name) => Some(("form-name", name)),
        Extra::Persons(persons) => Some(("fact-persons", persons.to_string())),
    };
    entry
        .sequence
        .expansion
        .as_deref()
        .map(Extra::read)
        .unwrap_or_default()
        .into_iter()
        .filter_map(fact)
        .collect()
}

pub fn mentions(cx: &ScreenContext, logged: &Logged, search: &str) -> bool {
    let entry = &logged.entry;
    let parties = Call::read(&entry.sequence).ok().map(|call| {
        let all = [
            call.from.good(),
            call.to.station(),
            call.distress().and_then(|distress| distress.known_casualty()),
        ];
        all.into_iter()
            .flatten()
            .map(|mmsi| format!(" {mmsi} {}", cx.short_name(mmsi)))
            .collect::<String>()
    });
    let text = format!(
        "{} {} {}{}",
        time(entry.time),
        headline(cx, entry),
        summary(cx, entry),
        parties.unwrap_or_default()
    )
    .to_lowercase();
    search.split_whitespace().all(|word| text.contains(word))
}

pub fn note_kind(cx: &ScreenContext, note: &Note) -> String {
    cx.text(if note.typed { "log-note" } else { "log-record" })
}

pub fn period(cx: &ScreenContext, period: Period) -> String {
    match (period.first(), period.last()) {
        (None, None) => cx.text("period-all"),
        (Some(first), None) => cx.fill("period-since", &[("first", &first.to_string())]),
        (None, Some(last)) => cx.fill("period-until", &[("last", &last.to_string())]),
        (Some(first), Some(last)) if first == last => first.to_string(),
        (Some(first), Some(last)) => cx.fill(
            "period-between",
            &[("first", &first.to_string()), ("last", &last.to_string())],
        ),
    }
}
