//! The simulator's panel, which brings in calls from other stations.

use egui::{Align, Layout, Ui};
use strum::IntoEnumIterator;

use crate::{
    sim::{CallTemplate, Instruction},
    ui::{command::UiCommand, context::ScreenContext, page::Page, training::TrainingScreens, widgets::ButtonStyle},
};

#[derive(Default)]
pub struct InstructorPanel {
    silent: bool,
}

impl InstructorPanel {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext, training: &TrainingScreens) {
        cx.scrolled(ui, "instructor", |ui| {
            training.captions(ui, cx, 1);
            cx.heading(ui, &cx.text("page-instructor"));
            ui.with_layout(Layout::top_down_justified(Align::Center), |ui| {
                if let Some(answering) = cx.switch(ui, "instructor-answering", !self.silent) {
                    self.silent = !answering;
                    cx.issue(UiCommand::Instruct(Instruction::Answering(answering)));
                }
                for incoming in CallTemplate::iter().filter(|incoming| incoming.suits(cx.ship().band)) {
                    if cx
                        .styled_button(ui, &cx.name("incoming", incoming), ButtonStyle::Plain, true)
                        .clicked()
                    {
                        cx.issue(UiCommand::Instruct(Instruction::Deliver(incoming)));
                        cx.open_page(Page::Watch);
                    }
                }
            });
        });
    }
}
