//! The buttons at the foot of a page.

use egui::Ui;

use crate::{
    controller::Refusal,
    ui::{page::Page, scene::Scene},
};

/// The foot of a page that sends something. It is drawn before the form above it, so it shows
/// the verdict of the frame before, and the form asks for another frame when that changes.
#[derive(Default)]
pub struct SendBar {
    obstacle: Option<Refusal>,
    pressed: bool,
}

impl SendBar {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, key: &str) {
        scene.footer(ui, "send", |ui| {
            back(ui, scene);
            self.pressed = scene.transmit_button(ui, key, self.obstacle.is_none());
            if let Some(obstacle) = self.obstacle {
                ui.vertical(|ui| scene.row_text(ui, &scene.name("refusal", obstacle)));
            }
        });
    }

    /// Gives back the thing to send if it is valid and the button was pressed.
    pub fn take<T>(&mut self, ui: &Ui, verdict: Result<T, Refusal>) -> Option<T> {
        if std::mem::replace(&mut self.obstacle, verdict.as_ref().err().copied()) != self.obstacle {
            ui.ctx().request_discard("the send button changed");
            ui.ctx().request_repaint();
        }
        verdict.ok().filter(|_| self.pressed)
    }
}

/// M.493-16 Annex 3 3.2.4: there is a way back from every page.
pub fn back(ui: &mut Ui, scene: &Scene) {
    if scene.button(ui, "back") {
        scene.turn_to(Page::Watch);
    }
}
