//! The band that marks every screen as training. It holds the task in hand, the handset and the clock.

use egui::{Align, Label, Layout, RichText, Ui, text::LayoutJob, vec2};

use super::{TrainingScreens, wording};
use crate::{
    sim::{Course, ExerciseStage, Guidance},
    ui::{
        context::{ScreenContext, minutes_and_seconds},
        page::{Page, TrainingPage},
        theme::{self, GAP, LINE, TEXT},
        widgets::ButtonStyle,
    },
};

/// Chosen by judgement. At the fastest, a wait of five minutes takes 15 s.
const SPEEDS: [u32; 3] = [1, 5, 20];
/// Fixed, so that Silence never moves.
const HEIGHT: f32 = 2.0 * LINE + 2.0;

impl TrainingScreens {
    pub fn band(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), HEIGHT),
            Layout::right_to_left(Align::Center),
            |ui| {
                ui.set_min_height(HEIGHT);
                ui.spacing_mut().item_spacing.x = GAP / 2.0;
                ui.add_space(GAP);
                self.buttons(ui, cx);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let ink = cx.tokens.caution.ink;
                    let (mark, words) = self.notice(cx);
                    ui.add_space(GAP);
                    ui.add(Label::new(RichText::new(cx.text(mark)).font(theme::bold(TEXT)).color(ink)).extend());
                    ui.add_space(GAP);
                    let mut job = LayoutJob::simple(words, theme::regular(TEXT), ink, ui.available_width() - GAP);
                    job.wrap.max_rows = 2;
                    let galley = ui.painter().layout_job(job);
                    ui.add(Label::new(galley));
                });
            },
        );
    }

    fn notice(&self, cx: &ScreenContext) -> (&'static str, String) {
        let Some(course) = self.trainer.course() else {
            return ("training-band", String::new());
        };
        if self.trainer.is_replaying() {
            let world_view = self.trainer.world_view();
            let latest = world_view.record.last().map(|entry| wording::happened(cx, &entry.what));
            return ("band-replay", latest.unwrap_or_default());
        }
        let title = &course.exercise.title;
        let words = match (course.next_goal(cx.now.elapsed), course.stage()) {
            (Some(goal), _) if goal.due => goal.rule.text.clone(),
            (Some(goal), _) => cx.fill("task-coming", &[("task", &goal.rule.text)]),
            (None, ExerciseStage::Running(Guidance::Exam)) => {
                let left = minutes_and_seconds(cx.seconds_until(course.exercise.limit));
                cx.fill("exam-running", &[("title", title), ("time", &left)])
            }
            (None, ExerciseStage::Running(Guidance::Hints)) => cx.text("task-none"),
            (None, _) => title.clone(),
        };
        ("band-training", words)
    }

    /// From the right.
    fn buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let page_button = |ui: &mut Ui, key, page| {
            if cx.button(ui, key) {
                cx.open_page(Page::Training(page));
            }
        };
        match self.trainer.course().map(Course::stage) {
            _ if self.trainer.is_replaying() => {
                let ended = cx.button(ui, "replay-end");
                self.clock_buttons(ui, cx);
                if ended {
                    self.trainer.end_replay();
                    cx.open_page(Page::Training(TrainingPage::Debrief));
                }
            }
            None => {
                page_button(ui, "exercises", TrainingPage::Exercises);
                page_button(ui, "instructor-map", TrainingPage::Map);
                self.clock_buttons(ui, cx);
                page_button(ui, "speak", TrainingPage::Speak);
            }
            Some(ExerciseStage::Briefing) => {
                page_button(ui, "exercises", TrainingPage::Exercises);
                page_button(ui, "briefing", TrainingPage::Briefing);
            }
            Some(ExerciseStage::Over) => {
                page_button(ui, "exercises", TrainingPage::Exercises);
                page_button(ui, "debrief", TrainingPage::Debrief);
            }
            Some(ExerciseStage::Running(_)) => {
                let finished = cx.button(ui, "exercise-finish");
                self.clock_buttons(ui, cx);
                page_button(ui, "speak", TrainingPage::Speak);
                if finished && let Some(attempt) = self.trainer.finish(cx.now.elapsed, cx) {
                    self.send_requests(cx);
                    self.open_debrief(cx, attempt);
                }
            }
        }
    }

    fn clock_buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let speed = self.trainer.speed();
        let label = cx.fill("clock-speed", &[("speed", &speed.to_string())]);
        if cx
            .styled_button(ui, &label, ButtonStyle::Choice(speed > 1), true)
            .clicked()
        {
            self.trainer
                .set_speed(SPEEDS.into_iter().find(|&faster| faster > speed).unwrap_or(1));
        }
        if let Some(stopped) = cx.switch(ui, "clock-stop", speed == 0) {
            self.trainer.set_speed(if stopped { 0 } else { 1 });
        }
        self.send_requests(cx);
    }
}
