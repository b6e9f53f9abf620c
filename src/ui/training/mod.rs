//! The screens that only the simulator has: exercises, coaching, the debrief and the instructor's chart.

mod band;
mod coach;
mod debrief;
mod exercises;
mod guide;
mod map;
mod report;
mod state;
mod wording;

pub use state::Training;

use egui::Ui;

use super::{page::TrainingPage, scene::Scene};

impl Training {
    pub fn page(&mut self, ui: &mut Ui, scene: &Scene, page: TrainingPage) {
        match page {
            TrainingPage::Exercises => self.exercises(ui, scene),
            TrainingPage::Briefing => self.briefing(ui, scene),
            TrainingPage::Debrief => self.debrief(ui, scene),
            TrainingPage::Speak => coach::speak(ui, scene),
            TrainingPage::Map => self.map.show(ui, scene, &self.trainer.live_world_view()),
        }
    }
}
