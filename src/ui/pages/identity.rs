//! The first run: the ship's MMSI, typed twice (M.493-16 § 12.4).

use egui::Ui;

use crate::{
    dsc::Mmsi,
    ui::{context::ScreenContext, page::Page, widgets::ButtonStyle},
};

#[derive(Default)]
pub struct IdentityPage {
    mmsi: String,
    again: String,
}

impl IdentityPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.title(ui, &cx.text("page-identity"));
        let (first, second) = (self.mmsi.parse::<Mmsi>().ok(), self.again.parse::<Mmsi>().ok());
        let agreed = first.filter(|mmsi| first == second && mmsi.suits_a_vessel());
        cx.footer(ui, "identity", |ui| {
            if cx.button(ui, "identity-later") {
                cx.open_page(Page::Watch);
            }
            if cx
                .styled_button(ui, &cx.text("identity-store"), ButtonStyle::Plain, agreed.is_some())
                .clicked()
            {
                cx.change_settings(|settings| settings.mmsi = agreed);
                cx.open_page(Page::Watch);
            }
        });
        cx.scrolled(ui, "identity", |ui| {
            cx.advice(ui, &cx.text("identity-explained"));
            cx.entry::<Mmsi>(ui, "form-own-mmsi", &mut self.mmsi).ok();
            cx.entry::<Mmsi>(ui, "form-own-mmsi-again", &mut self.again).ok();
            if first.is_some_and(|mmsi| !mmsi.suits_a_vessel()) {
                cx.banner(ui, cx.tokens.caution, &cx.text("identity-not-a-ship"));
            } else if first.is_some() && second.is_some() && first != second {
                cx.banner(ui, cx.tokens.caution, &cx.text("identity-differs"));
            }
        });
    }
}
