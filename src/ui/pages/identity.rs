//! The ship's MMSI, typed twice and stored once (M.493-16 § 12.4).

use egui::Ui;

use crate::{
    dsc::Mmsi,
    ui::{context::ScreenContext, page::Page, widgets::ButtonStyle},
};

#[derive(Default)]
pub struct MmsiForm {
    mmsi: String,
    again: String,
}

impl MmsiForm {
    pub fn is_blank(&self) -> bool {
        self.mmsi.trim().is_empty() && self.again.trim().is_empty()
    }

    /// A vessel's, and the same both times.
    pub fn agreed(&self) -> Option<Mmsi> {
        let mmsi: Mmsi = self.mmsi.parse().ok()?;
        (mmsi.suits_a_vessel() && self.again.parse() == Ok(mmsi)).then_some(mmsi)
    }

    /// One that is stored is only shown.
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(mmsi) = cx.ship().mmsi {
            let fixed = cx.fill("setup-mmsi-fixed", &[("mmsi", &mmsi.to_string())]);
            return cx.details(ui, &[("form-own-mmsi", fixed)]);
        }
        let first = cx.entry::<Mmsi>(ui, "form-own-mmsi", &mut self.mmsi).ok().flatten();
        let second = cx
            .entry::<Mmsi>(ui, "form-own-mmsi-again", &mut self.again)
            .ok()
            .flatten();
        if first.is_some_and(|mmsi| !mmsi.suits_a_vessel()) {
            cx.banner(ui, cx.tokens.caution, &cx.text("identity-not-a-ship"));
        } else if first.is_some() && second.is_some() && first != second {
            cx.banner(ui, cx.tokens.caution, &cx.text("identity-differs"));
        }
        cx.advice(ui, &cx.text("identity-explained"));
    }
}

/// For a terminal that has its radio, and no MMSI yet.
#[derive(Default)]
pub struct IdentityPage(MmsiForm);

impl IdentityPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.title(ui, &cx.text("page-identity"));
        let agreed = self.0.agreed();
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
        cx.scrolled(ui, "identity", |ui| self.0.show(ui, cx));
    }
}
