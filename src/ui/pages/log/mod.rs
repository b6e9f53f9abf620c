//! The radio log: the three views of Part 2 5.3.4, and all of them together with the notes.

mod dates;
mod entry;
mod hand_over;
mod note;
mod printed;
mod row;
mod search;
mod wording;

pub use printed::PrintJob;

use std::sync::Arc;

use egui::{ScrollArea, Ui};
use strum::IntoEnumIterator;

use self::{
    dates::DatesForm,
    entry::Pressed,
    hand_over::HandOver,
    note::NoteForm,
    search::{Place, Question, SearchResults},
};
use super::footer::back;
use crate::{
    controller::Action,
    store::{Folder, LogView, Logbook, Logged, Note, Period, Scope},
    ui::{background_task::BackgroundTask, context::ScreenContext, widgets::ButtonStyle},
};

/// As for any other text box.
const MAX_SEARCH_LENGTH: usize = 120;

#[derive(Default)]
pub struct LogPage {
    /// `None` is all three, with the notes.
    view: Option<LogView>,
    search: String,
    period: Period,
    open: Option<u64>,
    /// It is on show in place of the list or the open entry.
    form: Option<Form>,
    archive: Option<Archive>,
    found: SearchResults,
}

enum Form {
    Dates(DatesForm),
    NewNote(NoteForm),
    Note(Arc<Note>),
    HandOver(Box<HandOver>),
}

/// A search of the whole log, whose result is on show in place of the latest entries.
struct Archive {
    task: BackgroundTask<Logbook>,
    /// It went by the words as well as the period.
    by_words: bool,
}

impl LogPage {
    /// Opens on the most pressing view that has something unread.
    pub fn new(log: &Logbook) -> Self {
        Self {
            view: LogView::iter().find(|&view| log.unread_in(view) > 0),
            ..Self::default()
        }
    }

    pub fn at(log: &Logbook, id: u64) -> Self {
        Self {
            view: log.get(id).map(|logged| logged.view),
            open: Some(id),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if self.form.is_some() {
            return self.show_form(ui, cx);
        }
        let log = self.log(cx);
        if let Some(logged) = self.open.and_then(|id| log.get(id)) {
            let id = logged.entry.id;
            match entry::show(ui, cx, &log, logged) {
                Some(Pressed::Back) => self.open = None,
                Some(Pressed::AddNote) => self.form = Some(Form::NewNote(NoteForm::about(id))),
                Some(Pressed::PrintIncident) => self.hand_over(Scope::Incident(id)),
                None => {}
            }
            return;
        }
        cx.footer(ui, "log", |ui| self.buttons(ui, cx));
        self.filters(ui, cx, &log);
        self.list(ui, cx);
    }

    fn log(&self, cx: &ScreenContext) -> Logbook {
        match &self.archive {
            Some(archive) => archive.task.result().cloned().unwrap_or_default(),
            None => cx.view.log.clone(),
        }
    }

    fn show_form(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let is_done = match &mut self.form {
            Some(Form::Dates(form)) => {
                let Some(period) = form.show(ui, cx) else { return };
                self.period = period;
                self.load_period(cx);
                true
            }
            Some(Form::NewNote(form)) => {
                let is_done = form.show(ui, cx);
                // Whatever was on show before, the new note must be seen to be there.
                if is_done && self.open.is_none() {
                    *self = Self::default();
                }
                is_done
            }
            Some(Form::Note(note)) => note::show(ui, cx, note),
            Some(Form::HandOver(form)) => form.show(ui, cx),
            None => true,
        };
        if is_done {
            self.form = None;
            ui.ctx().request_repaint();
        }
    }

    fn hand_over(&mut self, scope: Scope) {
        self.form = Some(Form::HandOver(Box::new(HandOver::new(scope))));
    }

    /// Days that are no longer in memory are read from the disk, and must not look empty.
    fn load_period(&mut self, cx: &ScreenContext) {
        self.archive = None;
        self.found = SearchResults::default();
        if self.period != Period::default() && !cx.view.log.has_all_of(self.period) {
            self.search_archive(cx, String::new());
        }
    }

    fn search_archive(&mut self, cx: &ScreenContext, words: String) {
        let (folder, period, recent) = (Folder::at(cx.data_folder), self.period, cx.view.log.clone());
        self.archive = Some(Archive {
            by_words: !words.is_empty(),
            task: BackgroundTask::start(move || folder.search_log(period, &words, &recent)),
        });
        self.found = SearchResults::default();
    }

    fn buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        back(ui, cx);
        if cx.button(ui, "log-add-note") {
            self.form = Some(Form::NewNote(NoteForm::default()));
        }
        if cx.button(ui, "log-hand-over") {
            self.hand_over(Scope::Period(self.period));
        }
        if self.archive.is_some() {
            return;
        }
        let log = &cx.view.log;
        if !self.search.trim().is_empty() {
            if cx.button(ui, "log-search-archive") {
                self.search_archive(cx, self.search.clone());
            }
        } else if let Some(view) = self.view
            && log.unread_in(view) > 0
            && cx.button(ui, "log-mark-read")
        {
            let is_shown = |logged: &Logged| logged.view == view && self.period.contains(logged.entry.time);
            let unread = log
                .entries()
                .iter()
                .filter(|logged| is_shown(logged) && !logged.entry.read);
            cx.act(Action::Read(unread.map(|logged| logged.entry.id).collect()));
        }
    }

    fn filters(&mut self, ui: &mut Ui, cx: &ScreenContext, log: &Logbook) {
        let label = |view| match log.unread_in(view) {
            0 => cx.name("log", view),
            unread => format!("{} ({unread})", cx.name("log", view)),
        };
        let views = LogView::iter().map(|view| (Some(view), label(view)));
        if let Some(view) = cx.choices(ui, Some(self.view), views.chain([(None, cx.text("log-all"))])) {
            self.view = view;
        }
        ui.horizontal(|ui| {
            let style = ButtonStyle::Choice(self.period != Period::default());
            if cx
                .styled_button(ui, &wording::period(cx, self.period), style, true)
                .clicked()
            {
                self.form = Some(Form::Dates(DatesForm::new(self.period)));
            }
            let search = cx.wide_text_box(ui, "form-search", &mut self.search, MAX_SEARCH_LENGTH);
            if search.changed() && self.archive.as_ref().is_some_and(|archive| archive.by_words) {
                self.load_period(cx);
            }
        });
    }

    fn list(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let mut words = self.search.trim().to_lowercase();
        if let Some(archive) = &self.archive {
            let Some(found) = archive.task.show(ui, cx) else { return };
            if archive.by_words {
                words.clear();
                cx.muted_text(ui, &cx.text("log-archive-found"));
            }
            if found.dropped != [0; 3] {
                cx.muted_text(ui, &cx.text("log-only-newest"));
            }
        }
        let log = self.log(cx);
        let (view, period) = (self.view, self.period);
        if !self.found.advance(cx, &log, Question { view, period, words }) {
            ui.ctx().request_repaint();
        } else if self.found.places.is_empty() {
            return cx.muted_text(ui, &cx.text("nothing-here"));
        }
        ScrollArea::vertical()
            .id_salt((view.map(<&str>::from), period.first(), period.last()))
            .auto_shrink(false)
            .show_rows(ui, row::HEIGHT, self.found.places.len(), |ui, rows| {
                for &place in &self.found.places[rows] {
                    match place {
                        Place::Entry(place) => {
                            let Some(logged) = log.entries().get(place) else {
                                continue;
                            };
                            if row::entry(ui, cx, logged) {
                                self.open = Some(logged.entry.id);
                                if !logged.entry.read {
                                    cx.act(Action::Read(vec![logged.entry.id]));
                                }
                            }
                        }
                        Place::Note(place) => {
                            let Some(note) = log.notes().get(place) else { continue };
                            if row::note(ui, cx, note) {
                                self.form = Some(Form::Note(Arc::clone(note)));
                            }
                        }
                    }
                }
            });
    }
}
