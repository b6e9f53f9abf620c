//! Writing a note, and reading one.

use egui::Ui;

use super::wording;
use crate::{
    station::Request,
    store::{MAX_NOTE_LENGTH, Note, NoteText, text},
    ui::{context::ScreenContext, widgets::ButtonStyle},
};

#[derive(Default)]
pub struct NoteForm {
    about: Option<u64>,
    text: String,
    focused: bool,
}

impl NoteForm {
    pub fn about(entry: u64) -> Self {
        Self {
            about: Some(entry),
            ..Self::default()
        }
    }

    /// True when it is done with.
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        cx.title(ui, &cx.text("log-add-note"));
        let mut done = false;
        cx.footer(ui, "note", |ui| {
            done = cx.button(ui, "back");
            let text = self.text.parse::<NoteText>().ok();
            let save = cx.styled_button(ui, &cx.text("note-save"), ButtonStyle::Plain, text.is_some());
            if let Some(text) = text.filter(|_| save.clicked()) {
                cx.request(Request::Note {
                    text,
                    about: self.about,
                });
                done = true;
            }
        });
        cx.scrolled(ui, "note", |ui| {
            if let Some(logged) = self.about.and_then(|id| cx.view.log.get(id)) {
                cx.details(ui, &[("fact-about", wording::headline(cx, &logged.entry))]);
            }
            let entry = cx.long_text_box(ui, "form-note", &mut self.text, MAX_NOTE_LENGTH);
            if !std::mem::replace(&mut self.focused, true) {
                entry.request_focus();
            }
            let (count, limit) = (self.text.chars().count().to_string(), MAX_NOTE_LENGTH.to_string());
            cx.muted_text(ui, &cx.fill("note-length", &[("count", &count), ("limit", &limit)]));
        });
        done
    }
}

/// True when it is done with.
pub fn show(ui: &mut Ui, cx: &ScreenContext, note: &Note) -> bool {
    cx.title(ui, &wording::note_kind(cx, note));
    let mut done = false;
    cx.footer(ui, "read-note", |ui| done = cx.button(ui, "back"));
    cx.scrolled(ui, note.time, |ui| {
        let mut details = vec![("fact-time", wording::time(note.time))];
        if let Some(logged) = note.about.and_then(|id| cx.view.log.get(id)) {
            details.push(("fact-about", wording::headline(cx, &logged.entry)));
        }
        details.push(("fact-text", text::one_line(&note.note)));
        cx.details(ui, &details);
    });
    done
}
