//! Typing in our own position (M.493-16 § 12.7).

use egui::Ui;

use super::footer::back;
use crate::ui::page::Page;
use crate::{
    controller::Action,
    dsc::{Position, TimeOfDay},
    ui::{scene::Scene, widgets::Look},
};

#[derive(Default)]
pub struct Form {
    position: String,
    time: String,
}

impl Form {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        scene.title(ui, &scene.text("page-position"));
        let time = Some(self.time.trim())
            .filter(|time| !time.is_empty())
            .map(str::parse::<TimeOfDay>)
            .transpose();
        let entered = self.position.parse::<Position>().ok().zip(time.ok());
        scene.footer(ui, "position", |ui| {
            back(ui, scene);
            if scene
                .key(ui, &scene.text("use-position"), Look::Plain, entered.is_some())
                .clicked()
                && let Some((position, time)) = entered
            {
                scene.act(Action::EnterPosition(position, time));
                scene.turn_to(Page::Watch);
            }
            if scene.view.snapshot.is_position_corrected() && scene.button(ui, "use-gnss") {
                scene.act(Action::UseReceiver);
                scene.turn_to(Page::Watch);
            }
        });
        scene.scrolled(ui, "position", |ui| {
            if let Ok(Some(position)) = scene.entry::<Position>(ui, "form-position", &mut self.position) {
                scene.facts(ui, &[("fact-read-as", position.to_string())]);
            }
            scene.entry::<TimeOfDay>(ui, "form-time", &mut self.time).ok();
            scene.aside(ui, &scene.text("position-explained"));
        });
    }
}
