//! What every screen is given, and how it asks for things.

use std::{cell::RefCell, time::Duration};

use strum::IntoEnumIterator;

use super::{command::UiCommand, page::Page, widgets::Widgets};
use crate::{
    controller::{Action, Command, Id, Now, Ship},
    station::{Request, View},
    store::{Palette, Settings},
};

pub struct ScreenContext<'a> {
    pub view: &'a View,
    pub now: Now,
    pub training: bool,
    pub data_folder: &'a std::path::Path,
    pub widgets: Widgets<'a>,
    pub commands: RefCell<Vec<UiCommand>>,
}

/// So that a screen draws with the same value that it reads and asks through.
impl<'a> std::ops::Deref for ScreenContext<'a> {
    type Target = Widgets<'a>;

    fn deref(&self) -> &Widgets<'a> {
        &self.widgets
    }
}

impl ScreenContext<'_> {
    pub fn ship(&self) -> &Ship {
        &self.view.snapshot.ship
    }

    pub fn issue(&self, command: UiCommand) {
        self.commands.borrow_mut().push(command);
    }

    pub fn request(&self, request: Request) {
        self.issue(UiCommand::Station(request));
    }

    pub fn open_page(&self, page: Page) {
        self.issue(UiCommand::OpenPage(page));
    }

    pub fn act(&self, action: Action) {
        self.request(Request::Act(action));
    }

    pub fn command(&self, id: Id, command: Command) {
        self.act(Action::On(Some(id), command));
    }

    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) {
        let mut settings = Settings::clone(&self.view.settings);
        change(&mut settings);
        self.request(Request::SaveSettings(Box::new(settings)));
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

    pub fn since_heard(&self, beacon: &crate::controller::Beacon) -> String {
        minutes_and_seconds(beacon.silent_for(self.now.elapsed).as_secs())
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
