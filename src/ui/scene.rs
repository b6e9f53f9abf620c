//! What every screen is given, and how it asks for things.

use std::{cell::RefCell, time::Duration};

use strum::IntoEnumIterator;

use super::{Mode, pages::Page, theme::Tokens, words::Words};
use crate::{
    controller::{Action, Command, Id, Now, Ship},
    sim::Instruction,
    station::{Request, View},
    store::{Palette, Settings},
};

/// Something that a screen wants done.
pub enum UiCommand {
    Station(Request),
    Instruct(Instruction),
    /// Closes this station and opens another in the same window.
    Reopen(Mode),
    Turn(Page),
    /// Draws an area that is being composed on the plot, for this frame.
    Outline(crate::dsc::Area),
    /// Shows a procedure without activating it, or with `None` the standby screen.
    Look(Option<Id>),
}

pub struct Scene<'a> {
    pub view: &'a View,
    pub now: Now,
    pub training: bool,
    pub data_folder: &'a std::path::Path,
    pub tokens: Tokens,
    pub words: &'a Words,
    pub commands: RefCell<Vec<UiCommand>>,
    /// In training, the controls drawn so far that a trainee might be pointed to.
    pub controls: RefCell<Vec<(String, egui::Rect)>>,
}

impl Scene<'_> {
    pub fn ship(&self) -> &Ship {
        &self.view.snapshot.ship
    }

    pub fn text(&self, key: &str) -> String {
        self.words.get(key)
    }

    pub fn fill(&self, key: &str, values: &[(&str, &str)]) -> String {
        self.words.fill(key, values)
    }

    pub fn name(&self, kind: &str, value: impl Into<&'static str>) -> String {
        self.words.name(kind, value)
    }

    pub fn issue(&self, issue: UiCommand) {
        self.commands.borrow_mut().push(issue);
    }

    pub fn offer(&self, ui: &egui::Ui, label: &str, place: egui::Rect) {
        if self.training {
            self.controls
                .borrow_mut()
                .push((label.to_owned(), place.intersect(ui.clip_rect())));
        }
    }

    pub fn turn_to(&self, page: Page) {
        self.issue(UiCommand::Turn(page));
    }

    pub fn act(&self, action: Action) {
        self.issue(UiCommand::Station(Request::Act(action)));
    }

    pub fn command(&self, id: Id, command: Command) {
        self.act(Action::On(Some(id), command));
    }

    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) {
        let mut settings = Settings::clone(&self.view.settings);
        change(&mut settings);
        self.issue(UiCommand::Station(Request::SaveSettings(Box::new(settings))));
    }

    /// At full brightness, so that one press brings back a screen left dimmed until daylight.
    pub fn next_palette(&self) {
        self.change_settings(|settings| {
            settings.palette = Palette::iter()
                .cycle()
                .nth(settings.palette as usize + 1)
                .unwrap_or_default();
            settings.screen.brightness_percent = 100;
        });
    }

    /// True for the first half of each second.
    pub fn flash(&self) -> bool {
        self.now.elapsed.subsec_millis() < 500
    }

    pub fn elapsed(&self, procedure: &crate::controller::Procedure) -> String {
        minutes_and_seconds(procedure.elapsed(self.now.elapsed).as_secs())
    }

    pub fn since(&self, moment: Duration) -> String {
        minutes_and_seconds(self.now.elapsed.saturating_sub(moment).as_secs())
    }

    pub fn seconds_until(&self, moment: Duration) -> u64 {
        moment.saturating_sub(self.now.elapsed).as_secs_f64().ceil() as u64
    }
}

pub fn minutes_and_seconds(seconds: u64) -> String {
    match seconds / 3600 {
        0 => format!("{}:{:02}", seconds / 60, seconds % 60),
        hours => format!("{hours}:{:02}:{:02}", seconds / 60 % 60, seconds % 60),
    }
}
