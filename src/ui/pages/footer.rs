//! The buttons at the foot of a page.

use egui::Ui;

use crate::{
    controller::Refusal,
    ui::{context::ScreenContext, page::Page},
};

/// The foot of a page that sends something. It is drawn before the form above it, so it shows
/// the verdict of the frame before, and the form asks for another frame when that changes.
#[derive(Default)]
pub struct SendBar {
    obstacle: Option<Refusal>,
    pressed: bool,
}

impl SendBar {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext, key: &str) {
        cx.footer(ui, "send", |ui| {
            back(ui, cx);
            self.pressed = cx.transmit_button(ui, key, self.obstacle.is_none());
            if let Some(obstacle) = self.obstacle {
                ui.vertical(|ui| cx.row_text(ui, &cx.name("refusal", obstacle)));
            }
        });
    }

    /// Gives back the thing to send if it is valid and the button was pressed.
    pub fn take<T>(&mut self, ui: &Ui, verdict: Result<T, Refusal>) -> Option<T> {
        let obstacle = verdict.as_ref().err().copied();
        if obstacle != self.obstacle {
            self.obstacle = obstacle;
            ui.ctx().request_discard("the send button changed");
            ui.ctx().request_repaint();
        }
        if self.pressed { verdict.ok() } else { None }
    }
}

/// M.493-16 Annex 3 3.2.4: there is a way back from every page.
pub fn back(ui: &mut Ui, cx: &ScreenContext) {
    if cx.button(ui, "back") {
        cx.open_page(Page::Watch);
    }
}
