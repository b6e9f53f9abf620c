//! The band that marks every screen as training. It holds the task in hand, the handset and the clock.

use egui::{Align, Label, Layout, RichText, Ui, text::LayoutJob, vec2};

use super::{Stage, Training, TrainingPage, timeline};
use crate::ui::{
    pages::Page,
    scene::{Scene, minutes_and_seconds},
    theme::{self, GAP, LINE, TEXT},
    widgets::Look,
};

const SPEEDS: [u32; 3] = [1, 5, 20];
/// Fixed, so that Silence never moves.
const HEIGHT: f32 = 2.0 * LINE + 2.0;

impl Training {
    pub fn band(&mut self, ui: &mut Ui, scene: &Scene) {
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), HEIGHT),
            Layout::right_to_left(Align::Center),
            |ui| {
                ui.set_min_height(HEIGHT);
                ui.spacing_mut().item_spacing.x = GAP / 2.0;
                ui.add_space(GAP);
                self.keys(ui, scene);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let ink = scene.tokens.caution.ink;
                    let (mark, words) = self.notice(scene);
                    ui.add_space(GAP);
                    ui.add(Label::new(RichText::new(scene.text(mark)).font(theme::bold(TEXT)).color(ink)).extend());
                    ui.add_space(GAP);
                    let mut job = LayoutJob::simple(words, theme::regular(TEXT), ink, ui.available_width() - GAP);
                    job.wrap.max_rows = 2;
                    let galley = ui.painter().layout_job(job);
                    ui.add(Label::new(galley));
                });
            },
        );
    }

    fn notice(&self, scene: &Scene) -> (&'static str, String) {
        let Some(lesson) = &self.lesson else {
            return ("training-band", String::new());
        };
        if self.replay.is_some() {
            let latest = self
                .world_view()
                .record
                .last()
                .map(|entry| timeline::happened(scene, &entry.what));
            return ("band-replay", latest.unwrap_or_default());
        }
        let title = &lesson.exercise.title;
        let words = match self.task(scene) {
            Some((_, goal, true)) => goal.text.clone(),
            Some((_, goal, false)) => scene.fill("task-coming", &[("task", &goal.text)]),
            None if lesson.stage == Stage::Exam => {
                let left = minutes_and_seconds(scene.seconds_until(lesson.exercise.limit));
                scene.fill("exam-running", &[("title", title), ("time", &left)])
            }
            None if lesson.stage == Stage::Guided => scene.text("task-none"),
            None => title.clone(),
        };
        ("band-training", words)
    }

    /// From the right.
    fn keys(&mut self, ui: &mut Ui, scene: &Scene) {
        let way_to = |ui: &mut Ui, key, leaf| {
            if scene.button(ui, key) {
                scene.turn_to(Page::Training(leaf));
            }
        };
        match self.lesson.as_ref().map(|lesson| lesson.stage) {
            _ if self.replay.is_some() => {
                let ended = scene.button(ui, "replay-end");
                self.clock_keys(ui, scene);
                if ended {
                    self.end_replay(scene);
                }
            }
            None => {
                way_to(ui, "exercises", TrainingPage::Exercises);
                way_to(ui, "instructor-map", TrainingPage::Map);
                self.clock_keys(ui, scene);
                way_to(ui, "speak", TrainingPage::Speak);
            }
            Some(Stage::Briefing) => {
                way_to(ui, "exercises", TrainingPage::Exercises);
                way_to(ui, "briefing", TrainingPage::Briefing);
            }
            Some(Stage::Over) => {
                way_to(ui, "exercises", TrainingPage::Exercises);
                way_to(ui, "debrief", TrainingPage::Debrief);
            }
            Some(Stage::Guided | Stage::Exam) => {
                let finished = scene.button(ui, "exercise-finish");
                self.clock_keys(ui, scene);
                way_to(ui, "speak", TrainingPage::Speak);
                if finished {
                    self.finish(scene);
                }
            }
        }
    }

    fn clock_keys(&self, ui: &mut Ui, scene: &Scene) {
        let speed = self.pace().speed();
        let label = scene.fill("clock-speed", &[("speed", &speed.to_string())]);
        if scene.key(ui, &label, Look::Choice(speed > 1), true).clicked() {
            self.set_speed(scene, SPEEDS.into_iter().find(|&faster| faster > speed).unwrap_or(1));
        }
        if let Some(stopped) = scene.switch(ui, "clock-stop", speed == 0) {
            self.set_speed(scene, u32::from(!stopped));
        }
    }
}
