//! Choosing an exercise, and its briefing.

use egui::{Align, Layout, Ui, vec2};

use super::{Training, wording};
use crate::{
    sim::{ExerciseSource, Guidance},
    ui::{
        command::Mode,
        command::UiCommand,
        page::Page,
        scene::{Scene, minutes_and_seconds},
        theme::{self, GAP, LINE, TEXT},
        widgets::{Look, write_line},
    },
};

const TILE_WIDTH: f32 = 350.0;
const RESULTS_SHOWN: usize = 30;

impl Training {
    /// On the standby screen of free practice, so that a newcomer is one press from an exercise.
    pub fn invitation(&self, ui: &mut Ui, scene: &Scene) {
        if self.trainer.course().is_none()
            && let Some((source, next)) = self.trainer.next_exercise()
        {
            let label = scene.fill("exercise-invitation", &[("title", &next.title)]);
            ui.with_layout(Layout::top_down_justified(Align::Center), |ui| {
                if scene.key(ui, &label, Look::Plain, true).clicked() {
                    begin(scene, source);
                }
            });
        }
    }

    pub(super) fn exercises(&mut self, ui: &mut Ui, scene: &Scene) {
        scene.title(ui, &scene.text("exercises"));
        scene.footer(ui, "exercises", |ui| {
            if self.trainer.course().is_some() {
                free_practice_button(ui, scene);
            } else if scene.button(ui, "back") {
                scene.turn_to(Page::Watch);
            }
        });
        scene.scrolled(ui, "exercises", |ui| {
            for fault in self.trainer.library.faults.iter().map(ToString::to_string) {
                scene.banner(
                    ui,
                    scene.tokens.caution,
                    &scene.fill("exercise-faulty", &[("cause", &fault)]),
                );
            }
            let columns = (ui.available_width() / TILE_WIDTH).floor().max(1.0);
            let size = vec2(((ui.available_width() + GAP) / columns - GAP).floor(), 2.0 * LINE + GAP);
            let tile = |ui: &mut Ui, title: &str, remark: &str| {
                let lines = |ui: &mut Ui| {
                    write_line(ui, title, theme::bold(TEXT), scene.tokens.text);
                    write_line(ui, remark, theme::regular(TEXT), scene.tokens.muted);
                };
                scene
                    .tile(
                        ui,
                        title,
                        size,
                        (scene.tokens.button, scene.tokens.button_border),
                        lines,
                    )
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
                        let (level, band) = (scene.name("level", sample.level), scene.name("band", sample.band));
                        if tile(
                            ui,
                            &sample.title,
                            &scene.fill(key, &[("level", &level), ("band", &band)]),
                        ) {
                            begin(scene, source);
                        }
                    }
                });
            }
            scene.heading(ui, &scene.text("results"));
            let mut chosen = None;
            match self.trainer.results() {
                Err(cause) => scene.banner(
                    ui,
                    scene.tokens.caution,
                    &scene.fill("results-unread", &[("cause", cause)]),
                ),
                Ok(results) if results.attempts.is_empty() => scene.aside(ui, &scene.text("results-none")),
                Ok(results) => {
                    for attempt in results.attempts.iter().rev().take(RESULTS_SHOWN) {
                        let (time, outcome) = (
                            attempt.finished.format("%Y-%m-%d %H:%M"),
                            wording::outcome(scene, attempt),
                        );
                        if scene
                            .key(
                                ui,
                                &format!("{time} · {} · {outcome}", attempt.title),
                                Look::Plain,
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
                self.open_debrief(scene, attempt);
            }
        });
    }

    pub(super) fn briefing(&mut self, ui: &mut Ui, scene: &Scene) {
        let Some(course) = self.trainer.course() else {
            return scene.turn_to(Page::Watch);
        };
        let exercise = &course.exercise;
        let mut chosen = None;
        scene.title(ui, &exercise.title);
        scene.footer(ui, "briefing", |ui| {
            if scene
                .key(ui, &scene.text("start-guided"), Look::Choice(true), true)
                .clicked()
            {
                chosen = Some(Guidance::Hints);
            }
            if scene.button(ui, "start-exam") {
                chosen = Some(Guidance::Exam);
            }
            free_practice_button(ui, scene);
        });
        scene.scrolled(ui, "briefing", |ui| {
            exercise.briefing.iter().for_each(|paragraph| scene.body(ui, paragraph));
            let facts = [
                ("fact-radio", scene.name("band", exercise.band)),
                ("fact-time-allowed", minutes_and_seconds(exercise.limit.as_secs())),
                ("fact-seed", exercise.seed.to_string()),
            ];
            scene.facts(ui, &facts);
            scene.advice(ui, &scene.text("modes-explained"), None);
        });
        if let Some(guidance) = chosen {
            self.trainer.start(guidance);
            self.send_requests(scene);
            scene.issue(UiCommand::Look(None));
        }
    }
}

pub fn begin(scene: &Scene, source: &ExerciseSource) {
    scene.issue(UiCommand::Reopen(Mode::Exercise(source.clone(), None)));
}

fn free_practice_button(ui: &mut Ui, scene: &Scene) {
    if scene.button(ui, "free-practice") {
        scene.issue(UiCommand::Reopen(Mode::Simulator(None, None)));
    }
}
