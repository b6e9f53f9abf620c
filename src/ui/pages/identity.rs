//! The first run: the ship's MMSI, typed twice (M.493-16 § 12.4).

use egui::Ui;

use crate::ui::page::Page;
use crate::{
    dsc::Mmsi,
    ui::{scene::Scene, widgets::Look},
};

#[derive(Default)]
pub struct Form {
    mmsi: String,
    again: String,
}

impl Form {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        scene.title(ui, &scene.text("page-identity"));
        let (first, second) = (self.mmsi.parse::<Mmsi>().ok(), self.again.parse::<Mmsi>().ok());
        let agreed = first.filter(|mmsi| first == second && mmsi.suits_a_vessel());
        scene.footer(ui, "identity", |ui| {
            if scene.button(ui, "identity-later") {
                scene.turn_to(Page::Watch);
            }
            if scene
                .key(ui, &scene.text("identity-store"), Look::Plain, agreed.is_some())
                .clicked()
            {
                scene.change_settings(|settings| settings.mmsi = agreed);
                scene.turn_to(Page::Watch);
            }
        });
        scene.scrolled(ui, "identity", |ui| {
            scene.advice(ui, &scene.text("identity-explained"), None);
            scene.entry::<Mmsi>(ui, "form-own-mmsi", &mut self.mmsi).ok();
            scene.entry::<Mmsi>(ui, "form-own-mmsi-again", &mut self.again).ok();
            if first.is_some_and(|mmsi| !mmsi.suits_a_vessel()) {
                scene.banner(ui, scene.tokens.caution, &scene.text("identity-not-a-ship"));
            } else if first.is_some() && second.is_some() && first != second {
                scene.banner(ui, scene.tokens.caution, &scene.text("identity-differs"));
            }
        });
    }
}
