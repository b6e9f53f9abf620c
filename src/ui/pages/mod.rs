//! The middle of the screen when no procedure is on show.

mod answer;
mod beacon;
mod call;
mod directory;
mod distress;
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

use super::{
    scene::Scene,
    training::{Training, TrainingPage},
};
use crate::{
    controller::{Choice, Id, Refusal},
    dsc::Mmsi,
    station::View,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Page {
    /// Standby, or a procedure.
    Watch,
    Call,
    /// The call page, with its address filled in.
    CallTo(Mmsi),
    /// The call page, set for a test call.
    TestCall,
    Relay,
    /// The relay page, filled in from a beacon.
    RelayFor(Mmsi),
    Beacon(Mmsi),
    /// Where the window is too narrow to have it at the side.
    Plot,
    Distress,
    Voice,
    Log,
    Directory,
    Setup,
    Position,
    Identity,
    CannotSend,
    Instructor,
    Training(TrainingPage),
    /// The choices that an option of this procedure needs, perhaps for one device.
    Answer(Id, Choice, Option<Mmsi>),
}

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
            forms
                .training
                .iter()
                .for_each(|training| training.invitation(ui, scene));
            standby::show(ui, scene)
        }
        Page::Training(leaf) => forms
            .training
            .iter_mut()
            .for_each(|training| training.page(ui, scene, leaf)),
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
        Some(training) if training.in_exercise() => training.coach(ui, scene),
        Some(training) => forms.instructor.show(ui, scene, training),
        None => {}
    }
}

/// The foot of a page that sends something. It is drawn before the form above it, so it shows
/// the verdict of the frame before, and the form asks for another frame when that changes.
#[derive(Default)]
struct SendBar {
    obstacle: Option<Refusal>,
    pressed: bool,
}

impl SendBar {
    fn show(&mut self, ui: &mut Ui, scene: &Scene, key: &str) {
        scene.footer(ui, "send", |ui| {
            back(ui, scene);
            self.pressed = scene.transmit_button(ui, key, self.obstacle.is_none());
            if let Some(obstacle) = self.obstacle {
                ui.vertical(|ui| scene.row_text(ui, &scene.name("refusal", obstacle)));
            }
        });
    }

    /// Gives back the thing to send if it is valid and the button was pressed.
    fn take<T>(&mut self, ui: &Ui, verdict: Result<T, Refusal>) -> Option<T> {
        if std::mem::replace(&mut self.obstacle, verdict.as_ref().err().copied()) != self.obstacle {
            ui.ctx().request_discard("the send button changed");
            ui.ctx().request_repaint();
        }
        verdict.ok().filter(|_| self.pressed)
    }
}

/// M.493-16 Annex 3 3.2.4: there is a way back from every page.
fn back(ui: &mut Ui, scene: &Scene) {
    if scene.button(ui, "back") {
        scene.turn_to(Page::Watch);
    }
}
