//! What the training screens keep between frames, around the simulator's [`Trainer`].

use std::{path::PathBuf, time::Duration};

use egui::Ui;

use super::map;
use crate::{
    sim::{Attempt, Finished, Trainer},
    ui::{
        context::ScreenContext,
        page::{Page, TrainingPage},
    },
};

/// Between frames while the clock is hurried. Chosen by judgement, so that the timers seem to run.
const FAST_REPAINT: Duration = Duration::from_millis(100);

pub struct TrainingScreens {
    pub trainer: Trainer,
    /// The attempt on the debrief page, and where its report was saved.
    pub(super) debrief: Option<(Attempt, Option<PathBuf>)>,
    pub(super) map: map::MapPage,
}

impl TrainingScreens {
    pub fn new(trainer: Trainer) -> Self {
        Self {
            trainer,
            debrief: None,
            map: map::MapPage::default(),
        }
    }

    /// Once a frame, before anything is drawn.
    pub fn update(&mut self, ui: &Ui, cx: &ScreenContext) {
        if self.trainer.speed() > 1 || self.trainer.is_replaying() {
            ui.ctx().request_repaint_after(FAST_REPAINT);
        }
        let finished = self.trainer.update(cx.now.elapsed, &cx.view.snapshot, cx);
        self.send_requests(cx);
        match finished {
            Some(Finished::Exercise(attempt)) => self.open_debrief(cx, attempt),
            Some(Finished::Replay) => cx.open_page(Page::Training(TrainingPage::Debrief)),
            None => {}
        }
    }

    /// Passes on what the trainer wants of the station.
    pub(super) fn send_requests(&mut self, cx: &ScreenContext) {
        for request in self.trainer.take_requests() {
            cx.request(request);
        }
    }

    pub(super) fn open_debrief(&mut self, cx: &ScreenContext, attempt: Attempt) {
        self.debrief = Some((attempt, None));
        cx.open_page(Page::Training(TrainingPage::Debrief));
    }
}
