//! What the training screens keep between frames, around the simulator's [`Trainer`].

use std::{path::PathBuf, time::Duration};

use egui::Ui;

use super::map;
use crate::{
    sim::{Attempt, Finished, Trainer},
    ui::{
        page::{Page, TrainingPage},
        scene::Scene,
    },
};

/// Between frames while the clock is hurried. Chosen by judgement, so that the timers seem to run.
const FAST_REPAINT: Duration = Duration::from_millis(100);

pub struct Training {
    pub trainer: Trainer,
    /// The attempt on the debrief page, and where its report was saved.
    pub(super) debrief: Option<(Attempt, Option<PathBuf>)>,
    pub(super) map: map::Form,
}

impl Training {
    pub fn new(trainer: Trainer) -> Self {
        Self {
            trainer,
            debrief: None,
            map: map::Form::default(),
        }
    }

    /// Once a frame, before anything is drawn.
    pub fn keep_up(&mut self, ui: &Ui, scene: &Scene) {
        if self.trainer.speed() > 1 || self.trainer.is_replaying() {
            ui.ctx().request_repaint_after(FAST_REPAINT);
        }
        let finished = self.trainer.update(scene.now.elapsed, &scene.view.snapshot, scene);
        self.send_requests(scene);
        match finished {
            Some(Finished::Exercise(attempt)) => self.open_debrief(scene, attempt),
            Some(Finished::Replay) => scene.turn_to(Page::Training(TrainingPage::Debrief)),
            None => {}
        }
    }

    /// Passes on what the trainer wants of the station.
    pub(super) fn send_requests(&mut self, scene: &Scene) {
        for request in self.trainer.take_requests() {
            scene.request(request);
        }
    }

    pub(super) fn open_debrief(&mut self, scene: &Scene, attempt: Attempt) {
        self.debrief = Some((attempt, None));
        scene.turn_to(Page::Training(TrainingPage::Debrief));
    }
}
