//! The simulator's panel, which brings in calls from other stations.

use egui::{Align, Layout, Ui};
use strum::IntoEnumIterator;

use crate::ui::page::Page;
use crate::{
    sim::{Incoming, Instruction},
    ui::{command::UiCommand, scene::Scene, training::Training, widgets::Look},
};

#[derive(Default)]
pub struct Form {
    silent: bool,
}

impl Form {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, training: &Training) {
        scene.heading(ui, &scene.text("page-instructor"));
        scene.scrolled(ui, "instructor", |ui| {
            training.captions(ui, scene, 1);
            ui.with_layout(Layout::top_down_justified(Align::Center), |ui| {
                if let Some(answering) = scene.switch(ui, "instructor-answering", !self.silent) {
                    self.silent = !answering;
                    scene.issue(UiCommand::Instruct(Instruction::Answering(answering)));
                }
                for incoming in Incoming::iter().filter(|incoming| incoming.suits(scene.ship().band)) {
                    if scene
                        .key(ui, &scene.name("incoming", incoming), Look::Plain, true)
                        .clicked()
                    {
                        scene.issue(UiCommand::Instruct(Instruction::Bring(incoming)));
                        scene.turn_to(Page::Watch);
                    }
                }
            });
        });
    }
}
