//! The debrief: what happened, beside what should have.

use egui::{Align, Layout, Ui, vec2};

use super::{TrainingScreens, exercises::begin, report, wording::outcome};
use crate::{
    sim::{Attempt, ReplayOf, ResultLine},
    ui::{
        command::UiCommand,
        context::{ScreenContext, minutes_and_seconds},
        page::Page,
        theme::{self, GAP, TEXT},
        widgets::write,
    },
};

/// Room for minutes and seconds.
const TIME_COLUMN: f32 = 56.0;

impl TrainingScreens {
    pub(super) fn debrief(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let Some((attempt, saved)) = self.debrief.clone() else {
            return cx.open_page(Page::Watch);
        };
        ui.horizontal(|ui| {
            let paint = if attempt.passed {
                cx.tokens.selected
            } else {
                cx.tokens.warning
            };
            cx.badge(ui, paint, &outcome(cx, &attempt));
            cx.title(ui, &attempt.title);
        });
        cx.footer(ui, "debrief", |ui| self.footer_buttons(ui, cx, &attempt));
        if let Err(cause) = self.trainer.results() {
            cx.banner(ui, cx.tokens.caution, &cx.fill("results-unread", &[("cause", cause)]));
        }
        if let Some(path) = saved {
            cx.muted_text(ui, &cx.fill("report-saved", &[("path", &path.display().to_string())]));
        }
        cx.scrolled(ui, ("debrief", attempt.finished), |ui| {
            for line in attempt
                .debrief
                .iter()
                .filter(|line| !line.good && !line.verdict.is_empty())
            {
                let summary = cx.fill("debrief-fault", &[("verdict", &line.verdict), ("what", &line.expected)]);
                write(ui, &summary, theme::bold(TEXT), cx.tokens.text);
            }
            let heading = |key: &'static str| move |ui: &mut Ui| cx.heading(ui, &cx.text(key));
            row(ui, |_| {}, heading("debrief-happened"), heading("debrief-expected"));
            for line in &attempt.debrief {
                ui.separator();
                let time = line.seconds.map(minutes_and_seconds).unwrap_or_default();
                row(
                    ui,
                    |ui| cx.muted_text(ui, &time),
                    |ui| cx.body(ui, &line.happened),
                    |ui| judgement(ui, cx, line),
                );
            }
        });
    }

    fn footer_buttons(&mut self, ui: &mut Ui, cx: &ScreenContext, attempt: &Attempt) {
        if let Some(course) = self.trainer.course()
            && course.ended_in(attempt)
        {
            if let Some((next, _)) = self.trainer.next_exercise()
                && cx.button(ui, "exercise-next")
            {
                begin(cx, next);
            }
            if cx.button(ui, "exercise-again") {
                begin(cx, &course.source);
            }
            for (key, of) in [("replay-own", ReplayOf::Trainee), ("replay-model", ReplayOf::Model)] {
                if cx.button(ui, key) {
                    self.trainer.start_replay(of, cx.view);
                    cx.issue(UiCommand::ShowProcedure(None));
                }
            }
        }
        if cx.button(ui, "report-save") {
            let path = self.trainer.save_report(attempt, report::html(cx, attempt));
            self.send_requests(cx);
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

fn judgement(ui: &mut Ui, cx: &ScreenContext, line: &ResultLine) {
    if line.verdict.is_empty() {
        return;
    }
    cx.badge(
        ui,
        if line.good {
            cx.tokens.selected
        } else {
            cx.tokens.warning
        },
        &line.verdict,
    );
    write(ui, &line.expected, theme::bold(TEXT), cx.tokens.text);
    for text in [&line.why, &line.clause] {
        if !text.is_empty() {
            cx.muted_text(ui, text);
        }
    }
}
