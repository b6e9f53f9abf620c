//! The log in its three views (Part 2 5.3.4).

use std::{fs::File, io::BufWriter, path::PathBuf};

use egui::{Align, Layout, ScrollArea, Ui, vec2};
use strum::IntoEnumIterator;

use super::footer::back;
use crate::{
    controller::{Action, BeaconRecord, Direction, Entry, Outcome},
    dsc::{Call, Extra, Field},
    store::{Error, Folder, Format, LogView, Logbook, Logged, RecordingId},
    ui::{
        background_task::BackgroundTask,
        channel_16,
        context::ScreenContext,
        describe::Details,
        page::Page,
        theme::{self, GAP, LINE, TEXT},
        widgets::write_line,
    },
};

const TIME_FORMAT: &str = "%Y-%m-%d %H:%M:%S UTC";
const ROW: f32 = 2.0 * LINE + GAP;
/// Entries searched in one frame, so that a long log never stalls the screen.
/// Chosen by judgement; `bench_screens` times such a frame.
const SEARCHED_PER_FRAME: usize = 150;

#[derive(Default)]
pub struct LogPage {
    view: LogView,
    search: String,
    open: Option<u64>,
    export: Option<BackgroundTask<PathBuf>>,
    /// A search of the whole log, whose result is on show in place of the latest entries.
    archive: Option<BackgroundTask<Logbook>>,
    found: SearchResults,
}

/// The entries that fit, found once and added to as the log grows.
#[derive(Default)]
struct SearchResults {
    question: (LogView, String),
    /// Of the logbook that the places are in.
    dropped: [usize; 3],
    /// The part of the log that has been looked through.
    looked: std::ops::Range<usize>,
    /// Places in the log, newest first.
    places: std::collections::VecDeque<usize>,
}

impl LogPage {
    /// Opens on the most pressing view that has something unread.
    pub fn new(log: &Logbook) -> Self {
        Self {
            view: LogView::iter()
                .find(|&view| log.unread_in(view) > 0)
                .unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let archived = self
            .archive
            .as_ref()
            .map(|search| search.result().cloned().unwrap_or_default());
        let log = archived.as_ref().unwrap_or(&cx.view.log);
        if let Some(logged) = self.open.and_then(|id| log.get(id)) {
            return self.show_entry(ui, cx, &logged.entry);
        }
        cx.footer(ui, "log", |ui| {
            back(ui, cx);
            if archived.is_none() && log.unread_in(self.view) > 0 && cx.button(ui, "log-mark-read") {
                let unread = log
                    .entries()
                    .iter()
                    .filter(|logged| logged.view == self.view && !logged.entry.read);
                cx.act(Action::Read(unread.map(|logged| logged.entry.id).collect()));
            }
            if cx.button(ui, "log-export") {
                let path = cx
                    .data_folder
                    .join(format!("log-{}.csv", cx.now.utc.format("%Y%m%d-%H%M%S")));
                let folder = Folder::at(cx.data_folder);
                self.export = Some(BackgroundTask::start(move || {
                    let file = File::create(&path).map_err(Error::at(&path))?;
                    folder
                        .export_log(Format::Csv, "", BufWriter::new(file), |_| {})
                        .map(|()| path)
                }));
            }
            if !self.search.trim().is_empty() && archived.is_none() && cx.button(ui, "log-search-archive") {
                let (folder, search) = (Folder::at(cx.data_folder), self.search.clone());
                self.archive = Some(BackgroundTask::start(move || folder.search_log(&search)));
                self.found = SearchResults::default();
            }
        });
        ui.horizontal_wrapped(|ui| {
            for view in LogView::iter() {
                let label = match log.unread_in(view) {
                    0 => cx.name("log", view),
                    unread => format!("{} ({unread})", cx.name("log", view)),
                };
                if cx
                    .styled_button(
                        ui,
                        &label,
                        crate::ui::widgets::ButtonStyle::Choice(view == self.view),
                        true,
                    )
                    .clicked()
                {
                    self.view = view;
                }
            }
            if cx.text_box(ui, "form-search", &mut self.search).changed() {
                self.archive = None;
            }
        });
        if let Some(path) = self.export.as_ref().and_then(|export| export.show(ui, cx)) {
            cx.muted_text(ui, &cx.fill("exported-to", &[("path", &path.display().to_string())]));
        }
        if archived.is_some() != self.archive.is_some() {
            return ui.ctx().request_repaint();
        }
        match self.archive.as_ref().map(|search| search.show(ui, cx)) {
            Some(None) => return,
            Some(Some(_)) => cx.muted_text(ui, &cx.text("log-archive-found")),
            None => {}
        }
        let finished = self.search_further(cx, log);
        if !finished {
            ui.ctx().request_repaint();
        } else if self.found.places.is_empty() {
            return cx.muted_text(ui, &cx.text("nothing-here"));
        }
        ScrollArea::vertical()
            .id_salt(<&str>::from(self.view))
            .auto_shrink(false)
            .show_rows(ui, ROW, self.found.places.len(), |ui, rows| {
                for logged in self
                    .found
                    .places
                    .range(rows)
                    .filter_map(|&place| log.entries().get(place))
                {
                    if show_row(ui, cx, &logged.entry) {
                        self.open = Some(logged.entry.id);
                        if !logged.entry.read {
                            cx.act(Action::Read(vec![logged.entry.id]));
                        }
                    }
                }
            });
    }

    /// True once the whole log has been looked through.
    fn search_further(&mut self, cx: &ScreenContext, log: &Logbook) -> bool {
        let (entries, dropped) = (log.entries(), log.dropped);
        let question = (
            self.view,
            if self.archive.is_some() {
                String::new()
            } else {
                self.search.trim().to_lowercase()
            },
        );
        if self.found.question != question
            || self.found.dropped != dropped
            || self.found.looked.is_empty()
            || self.found.looked.end > entries.len()
        {
            self.found = SearchResults {
                question,
                dropped,
                looked: entries.len()..entries.len(),
                places: Default::default(),
            };
        }
        let SearchResults {
            question: (view, search),
            looked,
            places,
            ..
        } = &mut self.found;
        let fits = |&place: &usize| {
            entries
                .get(place)
                .is_some_and(|logged| logged.view == *view && (search.is_empty() || mentions(cx, logged, search)))
        };
        for place in (looked.end..entries.len()).filter(fits) {
            places.push_front(place);
        }
        let start = looked.start.saturating_sub(if search.is_empty() {
            100 * SEARCHED_PER_FRAME
        } else {
            SEARCHED_PER_FRAME
        });
        places.extend((start..looked.start).rev().filter(fits));
        *looked = start..entries.len();
        start == 0
    }

    fn show_entry(&mut self, ui: &mut Ui, cx: &ScreenContext, entry: &Entry) {
        cx.title(ui, &headline(cx, entry));
        let call = Call::read(&entry.sequence).ok();
        cx.footer(ui, "entry", |ui| {
            if cx.button(ui, "back") {
                self.open = None;
            }
            let other = call.as_ref().and_then(|call| {
                if entry.direction == Direction::Sent {
                    call.to.station()
                } else {
                    call.from.good()
                }
            });
            if let Some(other) = other
                && cx.button(ui, "directory-call")
            {
                cx.open_page(Page::CallTo(other));
            }
            channel_16::recording_button(ui, cx, entry);
        });
        cx.scrolled(ui, entry.id, |ui| {
            if let Some(beacon) = &entry.beacon {
                return cx.details(ui, &beacon_details(cx, entry, beacon));
            }
            let mut details = vec![
                ("fact-time", time(entry)),
                ("fact-frequency", cx.frequencies(entry.frequencies.iter().copied())),
            ];
            if let Some(outcome) = entry.outcome {
                details.push(("fact-outcome", cx.name("outcome", outcome)));
            }
            if entry.heard {
                details.push(("fact-proof", cx.text("heard-on-air")));
            }
            if entry.copies > 1 {
                details.push(("fact-copies", entry.copies.to_string()));
            }
            details.extend(call.iter().flat_map(|call| cx.call_details(call)));
            details.extend(extras(cx, entry));
            details.push(match &entry.telex {
                Some(text) => ("fact-text", text.clone()),
                None => ("fact-symbols", entry.sequence.to_string()),
            });
            cx.details(ui, &details);
        });
    }
}

fn beacon_details(cx: &ScreenContext, entry: &Entry, beacon: &BeaconRecord) -> Details {
    let position = cx.position(&Field::Good(beacon.position()), &beacon.time().into());
    let mut details = vec![
        ("fact-time", time(entry)),
        ("fact-device", cx.station(&beacon.mmsi.into())),
        ("fact-position", position),
        ("fact-last-heard", beacon.last_heard.format(TIME_FORMAT).to_string()),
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

fn time(entry: &Entry) -> String {
    entry.time.format(TIME_FORMAT).to_string()
}

fn headline(cx: &ScreenContext, entry: &Entry) -> String {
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

/// The time, and what else tells one entry from another.
fn summary(cx: &ScreenContext, entry: &Entry) -> String {
    let call = Call::read(&entry.sequence).ok();
    let has_recording = cx.view.recordings.contains_key(&RecordingId::of(entry));
    let parts = [
        Some(time(entry)),
        call.as_ref()
            .and_then(Call::distress)
            .map(|distress| cx.code("nature", &distress.nature)),
        entry.beacon.as_ref().and_then(|beacon| beacon.text.clone()),
        (entry.copies > 1).then(|| format!("×{}", entry.copies)),
        has_recording.then(|| cx.text("channel-16-recorded")),
        entry
            .frequencies
            .first()
            .filter(|first| !first.is_vhf())
            .map(|_| cx.frequencies(entry.frequencies.iter().copied())),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

fn mentions(cx: &ScreenContext, logged: &Logged, search: &str) -> bool {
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
        "{} {}{}",
        headline(cx, entry),
        summary(cx, entry),
        parties.unwrap_or_default()
    )
    .to_lowercase();
    search.split_whitespace().all(|word| text.contains(word))
}

fn show_row(ui: &mut Ui, cx: &ScreenContext, entry: &Entry) -> bool {
    let (tokens, headline) = (&cx.tokens, headline(cx, entry));
    let mark = match entry.outcome {
        Some(outcome @ (Outcome::Failed | Outcome::Started)) => Some((tokens.warning, cx.name("outcome", outcome))),
        _ => (!entry.read).then(|| (tokens.selected, cx.text("log-new"))),
    };
    let lines = |ui: &mut Ui| {
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), LINE),
            Layout::right_to_left(Align::Min),
            |ui| {
                if let Some((paint, word)) = mark {
                    cx.badge(ui, paint, &word);
                }
                let font = if entry.read {
                    theme::regular(TEXT)
                } else {
                    theme::bold(TEXT)
                };
                ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
                    write_line(ui, &headline, font, tokens.text)
                });
            },
        );
        write_line(ui, &summary(cx, entry), theme::regular(TEXT), tokens.muted);
    };
    cx.tile(
        ui,
        &headline,
        vec2(ui.available_width(), ROW),
        (tokens.button, tokens.button_border),
        lines,
    )
    .clicked()
}
