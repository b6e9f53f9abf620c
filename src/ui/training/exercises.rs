//! Choosing an exercise, and its briefing.

use egui::{Align, Layout, Ui, vec2};

use super::{TrainingScreens, wording};
use crate::{
    sim::{ExerciseSource, Guidance},
    ui::{
        command::Mode,
        command::UiCommand,
        context::{ScreenContext, minutes_and_seconds},
        page::Page,
        theme::{self, GAP, LINE, TEXT},
        widgets::{ButtonStyle, write_line},
    },
};

/// The least. Chosen by eye, for the titles of the built-in exercises.
const TILE_WIDTH: f32 = 350.0;
/// The latest. Chosen by judgement, to keep the page short.
const RESULTS_SHOWN: usize = 30;

impl TrainingScreens {
    /// On the standby screen of free practice, so that a newcomer is one press from an exercise.
    pub fn invitation(&self, ui: &mut Ui, cx: &ScreenContext) {
        if self.trainer.course().is_none()
            && let Some((source, next)) = self.trainer.next_exercise()
        {
            let label = cx.fill("exercise-invitation", &[("title", &next.title)]);
            ui.with_layout(Layout::top_down_justified(Align::Center), |ui| {
                if cx.styled_button(ui, &label, ButtonStyle::Plain, true).clicked() {
                    begin(cx, source);
                }
            });
        }
    }

    pub(super) fn exercises(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.title(ui, &cx.text("exercises"));
        cx.footer(ui, "exercises", |ui| {
            if self.trainer.course().is_some() {
                free_practice_button(ui, cx);
            } else if cx.button(ui, "back") {
                cx.open_page(Page::Watch);
            }
        });
        cx.scrolled(ui, "exercises", |ui| {
            for fault in self.trainer.library.faults.iter().map(ToString::to_string) {
                cx.banner(ui, cx.tokens.caution, &cx.fill("exercise-faulty", &[("cause", &fault)]));
            }
            let columns = (ui.available_width() / TILE_WIDTH).floor().max(1.0);
            let size = vec2(((ui.available_width() + GAP) / columns - GAP).floor(), 2.0 * LINE + GAP);
            let tile = |ui: &mut Ui, title: &str, remark: &str| {
                let lines = |ui: &mut Ui| {
                    write_line(ui, title, theme::bold(TEXT), cx.tokens.text);
                    write_line(ui, remark, theme::regular(TEXT), cx.tokens.muted);
                };
                cx.tile(ui, title, size, (cx.tokens.button, cx.tokens.button_border), lines)
                    .clicked()
            };
            for row in self.trainer.library.exercises.chunks(columns as usize) {
                ui.horizontal(|ui| {
                    for (source, sample) in row {
                        let key = if self.trainer.has_passed(source) {
                            "exercise-passed"
                        } else {
                            "exercise-open"
                        };
                        let (level, band) = (cx.name("level", sample.level), cx.name("band", sample.band));
                        if tile(ui, &sample.title, &cx.fill(key, &[("level", &level), ("band", &band)])) {
                            begin(cx, source);
                        }
                    }
                });
            }
            cx.heading(ui, &cx.text("results"));
            let mut chosen = None;
            match self.trainer.results() {
                Err(cause) => cx.banner(ui, cx.tokens.caution, &cx.fill("results-unread", &[("cause", cause)])),
                Ok(results) if results.attempts.is_empty() => cx.muted_text(ui, &cx.text("results-none")),
                Ok(results) => {
                    for attempt in results.attempts.iter().rev().take(RESULTS_SHOWN) {
                        let (time, outcome) =
                            (attempt.finished.format("%Y-%m-%d %H:%M"), wording::outcome(cx, attempt));
                        if cx
                            .styled_button(
                                ui,
                                &format!("{time} · {} · {outcome}", attempt.title),
                                ButtonStyle::Plain,
                                true,
                            )
                            .clicked()
                        {
                            chosen = Some(attempt.clone());
                        }
                    }
                }
            }
            if let Some(attempt) = chosen {
                self.open_debrief(cx, attempt);
            }
        });
    }

    pub(super) fn briefing(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let Some(course) = self.trainer.course() else {
            return cx.open_page(Page::Watch);
        };
        let exercise = &course.exercise;
        let mut chosen = None;
        cx.title(ui, &exercise.title);
        cx.footer(ui, "briefing", |ui| {
            if cx
                .styled_button(ui, &cx.text("start-guided"), ButtonStyle::Choice(true), true)
                .clicked()
            {
                chosen = Some(Guidance::Hints);
            }
            if cx.button(ui, "start-exam") {
                chosen = Some(Guidance::Exam);
            }
            free_practice_button(ui, cx);
        });
        cx.scrolled(ui, "briefing", |ui| {
            for paragraph in &exercise.briefing {
                cx.body(ui, paragraph);
            }
            let details = [
                ("fact-radio", cx.name("band", exercise.band)),
                ("fact-time-allowed", minutes_and_seconds(exercise.limit.as_secs())),
                ("fact-seed", exercise.seed.to_string()),
            ];
            cx.details(ui, &details);
            cx.advice(ui, &cx.text("modes-explained"));
        });
        if let Some(guidance) = chosen {
            self.trainer.start(guidance);
            self.send_requests(cx);
            cx.issue(UiCommand::ShowProcedure(None));
        }
    }
}

pub fn begin(cx: &ScreenContext, source: &ExerciseSource) {
    cx.issue(UiCommand::Reopen(Mode::Exercise(source.clone(), None)));
}

fn free_practice_button(ui: &mut Ui, cx: &ScreenContext) {
    if cx.button(ui, "free-practice") {
        cx.issue(UiCommand::Reopen(Mode::Simulator(None, None)));
    }
}
