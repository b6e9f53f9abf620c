//! Typing in our own position (M.493-16 § 12.7).

use egui::Ui;

use super::footer::back;
use crate::{
    controller::Action,
    dsc::{Position, TimeOfDay},
    ui::{context::ScreenContext, page::Page, widgets::ButtonStyle},
};

#[derive(Default)]
pub struct PositionPage {
    position: String,
    time: String,
}

impl PositionPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.title(ui, &cx.text("page-position"));
        let time = Some(self.time.trim())
            .filter(|time| !time.is_empty())
            .map(str::parse::<TimeOfDay>)
            .transpose();
        let entered = self.position.parse::<Position>().ok().zip(time.ok());
        cx.footer(ui, "position", |ui| {
            back(ui, cx);
            if cx
                .styled_button(ui, &cx.text("use-position"), ButtonStyle::Plain, entered.is_some())
                .clicked()
                && let Some((position, time)) = entered
            {
                cx.act(Action::EnterPosition(position, time));
                cx.open_page(Page::Watch);
            }
            if cx.view.snapshot.is_position_corrected() && cx.button(ui, "use-gnss") {
                cx.act(Action::UseReceiver);
                cx.open_page(Page::Watch);
            }
        });
        cx.scrolled(ui, "position", |ui| {
            if let Ok(Some(position)) = cx.entry::<Position>(ui, "form-position", &mut self.position) {
                cx.details(ui, &[("fact-read-as", position.to_string())]);
            }
            cx.entry::<TimeOfDay>(ui, "form-time", &mut self.time).ok();
            cx.muted_text(ui, &cx.text("position-explained"));
        });
    }
}
