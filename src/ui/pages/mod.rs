//! The middle of the screen when no procedure is on show.

mod answer;
mod beacon;
mod call;
mod confirm;
mod directory;
mod distress;
mod footer;
mod identity;
mod instructor;
mod log;
mod position;
mod recipient;
mod relay;
mod setup;
mod standby;
mod voice;

pub use log::PrintJob;

use egui::Ui;

use super::{context::ScreenContext, page::Page, training::TrainingScreens};
use crate::station::View;

/// What has been typed and chosen on each page.
#[derive(Default)]
pub struct PageStates {
    pub chart: super::plot::Plot,
    pub training: Option<TrainingScreens>,
    pub first_run: setup::FirstRun,
    /// Where to go back to, if the window is not to close after all.
    pub before_closing: Option<Page>,
    call: call::CallPage,
    relay: relay::RelayPage,
    voice: voice::VoicePage,
    log: log::LogPage,
    directory: directory::DirectoryPage,
    setup: setup::SetupPage,
    position: position::PositionPage,
    identity: identity::IdentityPage,
    instructor: instructor::InstructorPanel,
    answer: answer::AnswerPage,
}

impl PageStates {
    /// A page opens with its defaults, never with the last call's choices (M.493-16 Annex 3 5.3).
    pub fn open(&mut self, page: Page, view: &View) {
        match page {
            Page::Call => self.call = call::CallPage::default(),
            Page::CallTo(mmsi) => self.call = call::CallPage::to(mmsi),
            Page::TestCall => self.call = call::CallPage::test(),
            Page::Relay => self.relay = relay::RelayPage::default(),
            Page::RelayFor(mmsi) => {
                self.relay = view
                    .snapshot
                    .beacons
                    .iter()
                    .find(|beacon| beacon.mmsi == mmsi)
                    .map(relay::RelayPage::about)
                    .unwrap_or_default()
            }
            Page::Voice => self.voice = voice::VoicePage::default(),
            Page::Log => self.log = log::LogPage::new(&view.log),
            Page::LogEntry(id) => self.log = log::LogPage::at(&view.log, id),
            Page::Directory => self.directory = directory::DirectoryPage::default(),
            Page::Setup => self.setup = setup::SetupPage::new(&view.settings),
            Page::FirstRun => self.first_run.resume(&view.settings),
            Page::Position => self.position = position::PositionPage::default(),
            Page::Answer(..) => self.answer = answer::AnswerPage::default(),
            Page::Watch
            | Page::Beacon(_)
            | Page::Plot
            | Page::Distress
            | Page::Identity
            | Page::ConfirmClose
            | Page::ConfirmTraining
            | Page::ConfirmTerminal
            | Page::CannotSend
            | Page::Cards
            | Page::Training(_) => {}
        }
    }
}

pub fn show(ui: &mut Ui, cx: &ScreenContext, page: Page, page_states: &mut PageStates) {
    match page {
        Page::Watch => {
            if let Some(training) = &page_states.training {
                training.invitation(ui, cx);
            }
            standby::show(ui, cx)
        }
        Page::Training(page) => {
            if let Some(training) = &mut page_states.training {
                training.page(ui, cx, page);
            }
        }
        Page::Call | Page::CallTo(_) | Page::TestCall => page_states.call.show(ui, cx),
        Page::Relay | Page::RelayFor(_) => page_states.relay.show(ui, cx),
        Page::Beacon(mmsi) => beacon::show(ui, cx, mmsi),
        Page::Plot => super::plot::show(ui, cx, &mut page_states.chart, None, None),
        Page::Distress => distress::show(ui, cx),
        Page::Voice => page_states.voice.show(ui, cx),
        Page::Log | Page::LogEntry(_) => page_states.log.show(ui, cx),
        Page::Directory => page_states.directory.show(ui, cx),
        Page::Setup => page_states.setup.show(ui, cx),
        Page::Position => page_states.position.show(ui, cx),
        Page::Identity => page_states.identity.show(ui, cx),
        Page::FirstRun => page_states.first_run.show(ui, cx),
        Page::ConfirmClose => confirm::close(ui, cx, page_states.before_closing.unwrap_or(Page::Watch)),
        Page::ConfirmTraining => confirm::training(ui, cx),
        Page::ConfirmTerminal => confirm::terminal(ui, cx),
        Page::CannotSend => distress::cannot_send(ui, cx),
        Page::Cards => super::frame::list_of_cards(ui, cx),
        Page::Answer(id, choice, device) => page_states.answer.show(ui, cx, id, choice, device),
    }
}

/// The middle of the training column: the coach in an exercise, and the other stations in free practice.
pub fn instructor(ui: &mut Ui, cx: &ScreenContext, page_states: &mut PageStates) {
    match &page_states.training {
        Some(training) if training.trainer.course().is_some() => training.coach(ui, cx),
        Some(training) => page_states.instructor.show(ui, cx, training),
        None => {}
    }
}
