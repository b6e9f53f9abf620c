//! The ship's name and call sign, which are stored as they are typed.

use egui::Ui;

use crate::{store::Settings, ui::context::ScreenContext};

#[derive(Default)]
pub struct NamesForm {
    ship_name: String,
    call_sign: String,
}

impl NamesForm {
    pub fn of(settings: &Settings) -> Self {
        Self {
            ship_name: settings.ship_name.clone(),
            call_sign: settings.call_sign.clone(),
        }
    }

    pub fn put_in(&self, settings: &mut Settings) {
        settings.ship_name = self.ship_name.trim().to_owned();
        settings.call_sign = self.call_sign.trim().to_owned();
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let name = cx.form_row(ui, "form-ship-name", |ui| {
            cx.text_box(ui, "form-ship-name", &mut self.ship_name)
        });
        let sign = cx.form_row(ui, "form-call-sign", |ui| {
            cx.text_box(ui, "form-call-sign", &mut self.call_sign)
        });
        if name.changed() || sign.changed() {
            cx.change_settings(|settings| self.put_in(settings));
        }
    }
}
