//! One row of the log's list: a stripe for its priority, the time, and what happened.

use chrono::{DateTime, Utc};
use egui::{Align, Color32, Layout, Rect, Ui, vec2};

use super::wording;
use crate::{
    controller::Outcome,
    dsc::{Call, Category},
    store::{LogView, Logged, Note, text},
    ui::{
        context::ScreenContext,
        theme::{self, GAP, LINE, Paint, ROUND, TEXT},
        widgets::write_line,
    },
};

pub const HEIGHT: f32 = 2.0 * LINE + GAP;
/// These two were chosen by eye.
const STRIPE_WIDTH: f32 = 6.0;
const TIME_WIDTH: f32 = 56.0;

struct Row {
    time: DateTime<Utc>,
    stripe: Option<Color32>,
    headline: String,
    summary: String,
    badge: Option<(Paint, String)>,
}

/// True if it was pressed.
pub fn entry(ui: &mut Ui, cx: &ScreenContext, logged: &Logged) -> bool {
    let (entry, tokens) = (&logged.entry, &cx.tokens);
    let priority = match logged.view {
        LogView::Distress => Some(Category::Distress),
        _ => Call::read(&entry.sequence).ok().and_then(|call| call.category()),
    };
    let badge = match entry.outcome {
        Some(outcome @ (Outcome::Failed | Outcome::Started)) => Some((tokens.warning, cx.name("outcome", outcome))),
        _ if !entry.read => Some((tokens.selected, cx.text("log-new"))),
        _ => None,
    };
    let row = Row {
        time: entry.time,
        stripe: priority.map(|priority| tokens.priority(priority).fill),
        headline: wording::headline(cx, entry),
        summary: wording::summary(cx, entry),
        badge,
    };
    row.show(ui, cx)
}

/// True if it was pressed.
pub fn note(ui: &mut Ui, cx: &ScreenContext, note: &Note) -> bool {
    let row = Row {
        time: note.time,
        stripe: None,
        headline: text::one_line(&note.note),
        summary: format!("{} · {}", note.time.date_naive(), wording::note_kind(cx, note)),
        badge: None,
    };
    row.show(ui, cx)
}

impl Row {
    fn show(&self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let tokens = &cx.tokens;
        let contents = |ui: &mut Ui| {
            let inside = ui.max_rect();
            if let Some(colour) = self.stripe {
                let corner = inside.min - vec2(GAP, 0.0);
                let stripe = Rect::from_min_size(corner, vec2(STRIPE_WIDTH, inside.height()));
                ui.painter().rect_filled(stripe, ROUND, colour);
            }
            ui.horizontal_top(|ui| {
                ui.add_space(GAP / 2.0);
                ui.vertical(|ui| {
                    ui.set_width(TIME_WIDTH);
                    write_line(
                        ui,
                        &self.time.format("%H:%M").to_string(),
                        theme::bold(TEXT),
                        tokens.text,
                    );
                });
                ui.vertical(|ui| self.lines(ui, cx));
            });
        };
        let size = vec2(ui.available_width(), HEIGHT);
        cx.tile(
            ui,
            &self.headline,
            size,
            (tokens.button, tokens.button_border),
            contents,
        )
        .clicked()
    }

    fn lines(&self, ui: &mut Ui, cx: &ScreenContext) {
        write_line(ui, &self.headline, theme::regular(TEXT), cx.tokens.text);
        let size = vec2(ui.available_width(), LINE);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Min), |ui| {
            if let Some((paint, word)) = &self.badge {
                cx.badge(ui, *paint, word);
            }
            ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
                write_line(ui, &self.summary, theme::regular(TEXT), cx.tokens.muted)
            });
        });
    }
}
