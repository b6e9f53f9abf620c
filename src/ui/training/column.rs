//! What marks every screen as training: a yellow frame, and a column with the task in hand, the handset
//! and the clock. It takes no row from the terminal.

use egui::{Frame, LayerId, Margin, Order, Rect, Ui};

use super::{TrainingScreens, wording};
use crate::{
    sim::{Course, ExerciseStage, Guidance},
    ui::{
        context::{ScreenContext, minutes_and_seconds},
        page::{Page, TrainingPage},
        theme::{self, GAP, PAD, TEXT},
        widgets::{ButtonStyle, write},
    },
};

/// Chosen by judgement. At the fastest, a wait of five minutes takes 15 s.
const SPEEDS: [u32; 3] = [1, 5, 20];
/// No wider than the margins that it lies over.
const FRAME_WIDTH: f32 = GAP / 2.0;

impl TrainingScreens {
    pub fn frame(&self, ui: &Ui, cx: &ScreenContext) {
        let window = ui.ctx().content_rect();
        let inside = window.shrink(FRAME_WIDTH);
        let sides: [Rect; 4] = [
            window.with_max_y(inside.top()),
            window.with_min_y(inside.bottom()),
            window.with_max_x(inside.left()),
            window.with_min_x(inside.right()),
        ];
        let layer = LayerId::new(Order::Foreground, ui.scope_id().with("training frame"));
        for side in sides {
            let painter = ui.ctx().layer_painter(layer);
            painter.rect_filled(side, 0, cx.tokens.caution.fill);
        }
    }

    /// The word TRAINING, and the task.
    pub fn heading(&self, ui: &mut Ui, cx: &ScreenContext) {
        let paint = cx.tokens.caution;
        let (mark, words) = self.notice(cx);
        let margin = Margin::symmetric(PAD as i8, GAP as i8 / 2);
        Frame::new().fill(paint.fill).inner_margin(margin).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.y = 0.0;
            write(ui, &cx.text(mark), theme::bold(TEXT), paint.ink);
            write(ui, &words, theme::regular(TEXT), paint.ink);
        });
    }

    fn notice(&self, cx: &ScreenContext) -> (&'static str, String) {
        let Some(course) = self.trainer.course() else {
            return ("band-training", cx.text("training-off-air"));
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

    pub fn buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let page_button = |ui: &mut Ui, key, page| {
            if cx.button(ui, key) {
                cx.open_page(Page::Training(page));
            }
        };
        match self.trainer.course().map(Course::stage) {
            _ if self.trainer.is_replaying() => {
                self.clock_buttons(ui, cx);
                if cx.button(ui, "replay-end") {
                    self.trainer.end_replay();
                    cx.open_page(Page::Training(TrainingPage::Debrief));
                }
            }
            None => {
                self.clock_buttons(ui, cx);
                page_button(ui, "speak", TrainingPage::Speak);
                page_button(ui, "instructor-map", TrainingPage::Map);
                page_button(ui, "exercises", TrainingPage::Exercises);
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
                self.clock_buttons(ui, cx);
                page_button(ui, "speak", TrainingPage::Speak);
                if cx.button(ui, "exercise-finish")
                    && let Some(attempt) = self.trainer.finish(cx.now.elapsed, cx)
                {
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
