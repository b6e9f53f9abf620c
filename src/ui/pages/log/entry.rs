//! One entry of the log in full, with its notes.

use egui::Ui;

use super::wording;
use crate::{
    controller::Direction,
    dsc::Call,
    store::{DistressCall, Logbook, Logged, text},
    ui::{channel_16, context::ScreenContext, page::Page},
};

pub enum Pressed {
    Back,
    AddNote,
    PrintIncident,
}

pub fn show(ui: &mut Ui, cx: &ScreenContext, log: &Logbook, logged: &Logged) -> Option<Pressed> {
    let entry = &logged.entry;
    cx.title(ui, &wording::headline(cx, entry));
    let mut pressed = None;
    cx.footer(ui, "entry", |ui| {
        if cx.button(ui, "back") {
            pressed = Some(Pressed::Back);
        }
        let other = Call::read(&entry.sequence).ok().and_then(|call| match entry.direction {
            Direction::Sent => call.to.station(),
            Direction::Received => call.from.good(),
        });
        if let Some(other) = other
            && cx.button(ui, "directory-call")
        {
            cx.open_page(Page::CallTo(other));
        }
        if cx.button(ui, "log-add-note") {
            pressed = Some(Pressed::AddNote);
        }
        if DistressCall::of(logged).is_some() && cx.button(ui, "log-print-incident") {
            pressed = Some(Pressed::PrintIncident);
        }
        channel_16::recording_button(ui, cx, entry);
    });
    cx.scrolled(ui, entry.id, |ui| {
        let mut details = vec![("fact-time", wording::time(entry.time))];
        details.extend(wording::details(cx, entry));
        // `log` may be from the archive, and lack a note that has been made since.
        let both = log.notes().iter().chain(cx.view.log.notes());
        let mut notes: Vec<_> = both.filter(|note| note.about == Some(entry.id)).collect();
        notes.sort_by_key(|note| (note.time, &note.note));
        notes.dedup();
        for note in notes {
            details.push((
                "log-note",
                format!("{}\n{}", wording::time(note.time), text::one_line(&note.note)),
            ));
        }
        if !entry.sequence.symbols.is_empty() {
            details.push(("fact-symbols", entry.sequence.to_string()));
        }
        cx.details(ui, &details);
    });
    pressed
}
