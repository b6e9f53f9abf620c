//! The debrief: what happened, beside what should have.

use egui::{Align, Layout, Ui, vec2};

use super::{Stage, Training, begin, report};
use crate::{
    sim::{Attempt, ResultLine},
    station::Request,
    ui::{
        pages::Page,
        scene::{Scene, UiCommand, minutes_and_seconds},
        theme::{self, GAP, TEXT},
        widgets::write,
    },
};

const TIME_COLUMN: f32 = 56.0;

pub fn outcome(scene: &Scene, attempt: &Attempt) -> String {
    scene.fill(
        if attempt.passed {
            "attempt-passed"
        } else {
            "attempt-failed"
        },
        &[("score", &attempt.score.to_string())],
    )
}

impl Training {
    pub(super) fn debrief(&mut self, ui: &mut Ui, scene: &Scene) {
        let Some((attempt, saved)) = self.debrief.clone() else {
            return scene.turn_to(Page::Watch);
        };
        ui.horizontal(|ui| {
            let paint = if attempt.passed {
                scene.tokens.selected
            } else {
                scene.tokens.warning
            };
            scene.badge(ui, paint, &outcome(scene, &attempt));
            scene.title(ui, &attempt.title);
        });
        scene.footer(ui, "debrief", |ui| self.ways_on(ui, scene, &attempt));
        if let Some(path) = saved {
            scene.aside(
                ui,
                &scene.fill("report-saved", &[("path", &path.display().to_string())]),
            );
        }
        scene.scrolled(ui, ("debrief", attempt.finished), |ui| {
            for line in attempt
                .debrief
                .iter()
                .filter(|line| !line.good && !line.verdict.is_empty())
            {
                let summary = scene.fill("debrief-fault", &[("verdict", &line.verdict), ("what", &line.expected)]);
                write(ui, &summary, theme::bold(TEXT), scene.tokens.text);
            }
            let heading = |key: &'static str| move |ui: &mut Ui| scene.heading(ui, &scene.text(key));
            row(ui, |_| {}, heading("debrief-happened"), heading("debrief-expected"));
            for line in &attempt.debrief {
                ui.separator();
                let time = line.seconds.map(minutes_and_seconds).unwrap_or_default();
                row(
                    ui,
                    |ui| scene.aside(ui, &time),
                    |ui| scene.body(ui, &line.happened),
                    |ui| judgement(ui, scene, line),
                );
            }
        });
    }

    fn ways_on(&mut self, ui: &mut Ui, scene: &Scene, attempt: &Attempt) {
        // An earlier result has only its words: it cannot be replayed.
        let is_this = |lesson: &&super::Lesson| {
            lesson.stage == Stage::Over
                && (&lesson.exercise.name, lesson.exercise.seed) == (&attempt.exercise, attempt.seed)
        };
        if let Some(source) = self.lesson.as_ref().filter(is_this).map(|lesson| lesson.source.clone()) {
            if let Some((next, _)) = self.next_exercise()
                && scene.button(ui, "exercise-next")
            {
                begin(scene, next);
            }
            if scene.button(ui, "exercise-again") {
                begin(scene, &source);
            }
            for (key, own) in [("replay-own", true), ("replay-model", false)] {
                if scene.button(ui, key) {
                    self.start_replay(scene, own);
                }
            }
        }
        if scene.button(ui, "report-save") {
            let name = format!("{}.html", attempt.finished.format("%Y-%m-%d-%H%M%S"));
            let path = self.folder.data().join("reports").join(name);
            scene.issue(UiCommand::Station(Request::SaveFile(
                path.clone(),
                report::html(scene, attempt).into_bytes(),
            )));
            self.debrief = Some((attempt.clone(), Some(path)));
        }
    }
}

fn row(ui: &mut Ui, time: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui), right: impl FnOnce(&mut Ui)) {
    fn cell(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
        ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 0.0;
            contents(ui);
        });
    }
    let rest = ui.available_width() - TIME_COLUMN - 3.0 * GAP;
    ui.horizontal_top(|ui| {
        cell(ui, TIME_COLUMN, time);
        cell(ui, rest * 0.42, left);
        cell(ui, rest * 0.58, right);
    });
}

fn judgement(ui: &mut Ui, scene: &Scene, line: &ResultLine) {
    if line.verdict.is_empty() {
        return;
    }
    scene.badge(
        ui,
        if line.good {
            scene.tokens.selected
        } else {
            scene.tokens.warning
        },
        &line.verdict,
    );
    write(ui, &line.expected, theme::bold(TEXT), scene.tokens.text);
    [&line.why, &line.clause]
        .into_iter()
        .filter(|text| !text.is_empty())
        .for_each(|text| scene.aside(ui, text));
}
