//! The debrief: what happened, beside what should have.

use egui::{Align, Layout, Ui, vec2};

use super::{Training, exercises::begin, report, wording::outcome};
use crate::{
    sim::{Attempt, ReplayOf, ResultLine},
    ui::{
        command::UiCommand,
        page::Page,
        scene::{Scene, minutes_and_seconds},
        theme::{self, GAP, TEXT},
        widgets::write,
    },
};

const TIME_COLUMN: f32 = 56.0;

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
        if let Some(course) = self.trainer.course()
            && course.ended_in(attempt)
        {
            if let Some((next, _)) = self.trainer.next_exercise()
                && scene.button(ui, "exercise-next")
            {
                begin(scene, next);
            }
            if scene.button(ui, "exercise-again") {
                begin(scene, &course.source);
            }
            for (key, of) in [("replay-own", ReplayOf::Trainee), ("replay-model", ReplayOf::Model)] {
                if scene.button(ui, key) {
                    self.trainer.start_replay(of, scene.view);
                    scene.issue(UiCommand::Look(None));
                }
            }
        }
        if scene.button(ui, "report-save") {
            let path = self.trainer.save_report(attempt, report::html(scene, attempt));
            self.send_requests(scene);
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
