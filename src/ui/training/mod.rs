//! The screens that only the simulator has: exercises, coaching, the debrief and the instructor's chart.

mod coach;
mod column;
mod debrief;
mod exercises;
mod guide;
mod map;
mod report;
mod state;
mod wording;

pub use state::TrainingScreens;

use egui::Ui;

use super::{context::ScreenContext, page::TrainingPage};

impl TrainingScreens {
    pub fn page(&mut self, ui: &mut Ui, cx: &ScreenContext, page: TrainingPage) {
        match page {
            TrainingPage::Exercises => self.exercises(ui, cx),
            TrainingPage::Briefing => self.briefing(ui, cx),
            TrainingPage::Debrief => self.debrief(ui, cx),
            TrainingPage::Speak => coach::speak(ui, cx),
            TrainingPage::Map => self.map.show(ui, cx, &self.trainer.live_world_view()),
        }
    }
}
