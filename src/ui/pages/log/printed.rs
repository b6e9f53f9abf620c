//! The log as one HTML page to print and sign. It has no script, and loads nothing.

use std::{cell::RefCell, io};

use chrono::{DateTime, Utc};

use super::wording;
use crate::{
    controller::{Direction, Now},
    dsc::{Call, Field},
    station::View,
    store::{DistressCall, Error, Folder, Language, Logged, Note, Palette, Row, Scope, text},
    ui::{context::ScreenContext, theme::Tokens, widgets::Widgets, words::Words},
};

const STYLE: &str = include_str!("../../../../assets/log-page.css");
/// A round number: some two thousand sheets, and more than a browser lays out in comfort.
const MAX_ROWS: usize = 20_000;

/// It owns all that it needs, so as to run off the screen's thread.
pub struct PrintJob {
    pub folder: Folder,
    pub view: View,
    pub now: Now,
    pub training: bool,
    pub language: Language,
    pub scope: Scope,
}

impl PrintJob {
    pub fn page(&self) -> Result<String, Error> {
        let words = Words::new(self.language);
        let cx = ScreenContext {
            view: &self.view,
            now: self.now,
            training: self.training,
            data_folder: self.folder.data(),
            widgets: Widgets {
                tokens: Tokens::of(Palette::Day),
                words: &words,
                controls: None,
            },
            commands: RefCell::default(),
        };
        let mut rows = Vec::new();
        self.folder.read_extract(self.scope, &self.view.log, |row| {
            if rows.len() == MAX_ROWS {
                return Err(io::Error::other(
                    cx.fill("print-too-long", &[("limit", &MAX_ROWS.to_string())]),
                ));
            }
            rows.push(row);
            Ok(())
        })?;
        Ok(page(&cx, self.scope, &rows))
    }
}

/// Every text reaches the page through this.
fn escaped(text: &str) -> String {
    let mut html = String::new();
    for letter in text::one_line(text).chars() {
        match letter {
            '&' => html += "&amp;",
            '<' => html += "&lt;",
            '>' => html += "&gt;",
            '\'' => html += "&#39;",
            '\u{22}' => html += "&quot;",
            other => html.push(other),
        }
    }
    html
}

fn page(cx: &ScreenContext, scope: Scope, rows: &[Row]) -> String {
    let word = |key: &str| escaped(&cx.text(key));
    let mut running = vec![cx.text("print-title"), cx.ship().name.clone(), mmsi(cx)];
    let mut warnings = String::new();
    if cx.training {
        running.insert(0, cx.text("print-training"));
        warnings += &format!("<p class=training>{}</p>\n", word("print-training"));
    }
    running.retain(|part| !part.is_empty());
    let running = escaped(&running.join(" · "));
    let mut body = String::new();
    let mut damaged = 0;
    for row in rows {
        match row {
            Row::Call(logged) => body += &entry_row(cx, logged),
            Row::Note(note) => body += &note_row(cx, note),
            Row::Skipped(_) => damaged += 1,
        }
    }
    if damaged > 0 {
        let warning = cx.fill("print-damaged", &[("count", &damaged.to_string())]);
        warnings += &format!("<p class=warning>{}</p>\n", escaped(&warning));
    }
    let language: &str = cx.words.language.into();
    let headings =
        ["print-time", "print-number", "print-way", "print-what"].map(|key| format!("<th>{}</th>", word(key)));
    format!(
        "<!doctype html>\n<html lang={language}>\n<head>\n<meta charset=utf-8>\n\
         <meta http-equiv=content-security-policy content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{running}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <h1>{title}</h1>\n{warnings}{about}\
         <table class=log>\n<colgroup><col class=time><col class=number><col class=way><col></colgroup>\n\
         <thead><tr class=running><th colspan=4>{running}</th></tr><tr>{headings}</tr></thead>\n\
         <tbody>\n{body}</tbody>\n</table>\n{signatures}<footer>{footer}</footer>\n</body>\n</html>\n",
        title = word("print-title"),
        about = about(cx, scope, rows),
        headings = headings.concat(),
        signatures = signatures(cx),
        footer = escaped(&cx.fill("print-made", &[("time", &wording::time(cx.now.utc))])),
    )
}

fn mmsi(cx: &ScreenContext) -> String {
    cx.ship().mmsi.map(|mmsi| mmsi.to_string()).unwrap_or_default()
}

/// The ship, and what the page covers.
fn about(cx: &ScreenContext, scope: Scope, rows: &[Row]) -> String {
    let mut facts = vec![
        ("print-ship", cx.ship().name.clone()),
        ("print-call-sign", cx.ship().call_sign.clone()),
        ("form-mmsi", mmsi(cx)),
    ];
    let times = rows.iter().filter_map(Row::time);
    match (scope, times.clone().min().zip(times.clone().max())) {
        (Scope::Period(period), _) if period.first().is_some() && period.last().is_some() => {
            facts.push(("print-period", wording::period(cx, period)));
        }
        (_, Some((first, last))) => {
            let (first, last) = (wording::time(first), wording::time(last));
            facts.push((
                "print-period",
                cx.fill("period-between", &[("first", &first), ("last", &last)]),
            ));
        }
        (Scope::Period(period), None) => facts.push(("print-period", wording::period(cx, period))),
        (Scope::Incident(_), None) => {}
    }
    if let Scope::Incident(id) = scope {
        let chosen = rows.iter().find_map(|row| match row {
            Row::Call(logged) if logged.entry.id == id => Some(logged),
            _ => None,
        });
        facts.extend(chosen.map(|logged| ("print-incident", incident_name(cx, logged))));
    }
    facts.push(("print-count", times.count().to_string()));
    let row = |(key, value): &(&str, String)| {
        format!(
            "<tr><th>{}</th><td>{}</td></tr>\n",
            escaped(&cx.text(key)),
            escaped(value)
        )
    };
    format!(
        "<table class=about>\n{}</table>\n",
        facts.iter().map(row).collect::<String>()
    )
}

fn incident_name(cx: &ScreenContext, logged: &Logged) -> String {
    let call = Call::read(&logged.entry.sequence).ok();
    let Some(distress) = call.as_ref().and_then(Call::distress) else {
        return wording::headline(cx, &logged.entry);
    };
    let casualty = match distress.known_casualty() {
        Some(mmsi) => cx.station(&Field::Good(mmsi)),
        None => cx.casualty(distress),
    };
    format!("{}: {casualty}", cx.code("nature", &distress.nature))
}

fn time_cell(time: DateTime<Utc>) -> String {
    format!("<td>{}<br><b>{}</b></td>", time.date_naive(), time.format("%H:%M:%S"))
}

fn entry_row(cx: &ScreenContext, logged: &Logged) -> String {
    let entry = &logged.entry;
    let way = match entry.direction {
        Direction::Received => cx.text("print-received"),
        Direction::Sent => entry
            .outcome
            .map_or_else(|| cx.text("unknown"), |outcome| cx.name("outcome", outcome)),
    };
    let mut details = wording::details(cx, entry);
    // The range is from where we are now, and the outcome has a column.
    details.retain(|(key, _)| !["fact-range", "fact-outcome"].contains(key));
    if !entry.sequence.symbols.is_empty() && Call::read(&entry.sequence).is_err() {
        details.push(("fact-symbols", entry.sequence.to_string()));
    }
    let line = |(key, value): &(&str, String)| {
        format!(
            "<span class=fact><span class=label>{}:</span> {}</span> ",
            escaped(&cx.text(key)),
            escaped(value)
        )
    };
    format!(
        "<tr class={class}>{time}<td>{id}</td><td>{way}</td><td><b>{headline}</b><br>{details}</td></tr>\n",
        class = if DistressCall::of(logged).is_some() {
            "distress"
        } else {
            "call"
        },
        time = time_cell(entry.time),
        id = entry.id,
        way = escaped(&way),
        headline = escaped(&wording::headline(cx, entry)),
        details = details.iter().map(line).collect::<String>(),
    )
}

fn note_row(cx: &ScreenContext, note: &Note) -> String {
    let kind = match note.about {
        Some(id) => cx.fill("print-note-on", &[("number", &id.to_string())]),
        None => wording::note_kind(cx, note),
    };
    let (time, kind, text) = (time_cell(note.time), escaped(&kind), escaped(&note.note));
    format!("<tr class=note>{time}<td></td><td>{kind}</td><td>{text}</td></tr>\n")
}

fn signatures(cx: &ScreenContext) -> String {
    let heading = |key: &str| format!("<th>{}</th>", escaped(&cx.text(key)));
    let headings = ["form-name", "print-signature", "print-date"].map(heading).concat();
    let rows =
        ["print-operator", "print-master"].map(|key| format!("<tr>{}<td></td><td></td><td></td></tr>\n", heading(key)));
    format!(
        "<table class=signatures>\n<tr><th></th>{headings}</tr>\n{}</table>\n",
        rows.concat()
    )
}
