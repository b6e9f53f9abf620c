//! The middle of the screen when no procedure is on show.

mod answer;
mod beacon;
mod call;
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

use egui::Ui;

use super::{page::Page, scene::Scene, training::Training};
use crate::station::View;

/// What has been typed and chosen on each page.
#[derive(Default)]
pub struct Forms {
    pub chart: super::plot::Chart,
    pub training: Option<Training>,
    call: call::Form,
    relay: relay::Form,
    voice: voice::Form,
    log: log::Form,
    directory: directory::Form,
    setup: setup::Form,
    position: position::Form,
    identity: identity::Form,
    instructor: instructor::Form,
    answer: answer::Form,
}

impl Forms {
    /// A page opens with its defaults, never with the last call's choices (M.493-16 Annex 3 5.3).
    pub fn open(&mut self, page: Page, view: &View) {
        match page {
            Page::Call => self.call = call::Form::default(),
            Page::CallTo(mmsi) => self.call = call::Form::to(mmsi),
            Page::TestCall => self.call = call::Form::test(),
            Page::Relay => self.relay = relay::Form::default(),
            Page::RelayFor(mmsi) => {
                self.relay = view
                    .snapshot
                    .beacons
                    .iter()
                    .find(|beacon| beacon.mmsi == mmsi)
                    .map(relay::Form::about)
                    .unwrap_or_default()
            }
            Page::Voice => self.voice = voice::Form::default(),
            Page::Log => self.log = log::Form::new(&view.log),
            Page::Directory => self.directory = directory::Form::default(),
            Page::Setup => self.setup = setup::Form::new(&view.settings),
            Page::Position => self.position = position::Form::default(),
            Page::Answer(..) => self.answer = answer::Form::default(),
            Page::Watch
            | Page::Beacon(_)
            | Page::Plot
            | Page::Distress
            | Page::Identity
            | Page::CannotSend
            | Page::Instructor
            | Page::Training(_) => {}
        }
    }
}

pub fn show(ui: &mut Ui, scene: &Scene, page: Page, forms: &mut Forms) {
    match page {
        Page::Watch => {
            if let Some(training) = &forms.training {
                training.invitation(ui, scene);
            }
            standby::show(ui, scene)
        }
        Page::Training(page) => {
            if let Some(training) = &mut forms.training {
                training.page(ui, scene, page);
            }
        }
        Page::Call | Page::CallTo(_) | Page::TestCall => forms.call.show(ui, scene),
        Page::Relay | Page::RelayFor(_) => forms.relay.show(ui, scene),
        Page::Beacon(mmsi) => beacon::show(ui, scene, mmsi),
        Page::Plot => super::plot::show(ui, scene, &mut forms.chart, None, None),
        Page::Distress => distress::show(ui, scene),
        Page::Voice => forms.voice.show(ui, scene),
        Page::Log => forms.log.show(ui, scene),
        Page::Directory => forms.directory.show(ui, scene),
        Page::Setup => forms.setup.show(ui, scene),
        Page::Position => forms.position.show(ui, scene),
        Page::Identity => forms.identity.show(ui, scene),
        Page::CannotSend => distress::cannot_send(ui, scene),
        Page::Instructor => instructor(ui, scene, forms),
        Page::Answer(id, choice, device) => forms.answer.show(ui, scene, id, choice, device),
    }
}

pub fn instructor(ui: &mut Ui, scene: &Scene, forms: &mut Forms) {
    match &forms.training {
        Some(training) if training.trainer.course().is_some() => training.coach(ui, scene),
        Some(training) => forms.instructor.show(ui, scene, training),
        None => {}
    }
}
