//! The latest calls that were received, and the weekly test call.

use chrono::{DateTime, Utc};
use egui::{Rect, Role, Sense, Sides, Stroke, Ui, WidgetInfo, pos2, vec2};

use crate::{
    controller::{Action, Direction, Entry},
    dsc::{Call, Category},
    ui::{
        context::ScreenContext,
        page::Page,
        theme::{self, GAP, LARGE, LINE, PAD, TEXT, TOUCH},
        widgets::{write, write_line},
    },
};

/// Chosen by eye, to leave room for six receivers.
const CALLS: usize = 3;
const STRIPE: f32 = 6.0;

pub fn show(ui: &mut Ui, cx: &ScreenContext) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, 0.0);
        latest(ui, cx);
        let (rule, _) = ui.allocate_exact_size(vec2(ui.available_width(), GAP), Sense::hover());
        ui.painter()
            .hline(rule.x_range(), rule.top(), Stroke::new(1.0, cx.tokens.outline));
        test_call(ui, cx);
    });
}

fn latest(ui: &mut Ui, cx: &ScreenContext) {
    let log = &cx.view.log;
    Sides::new().height(LINE + GAP).show(
        ui,
        |ui| write_line(ui, &cx.text("standby-latest"), theme::bold(LARGE), cx.tokens.text),
        |ui| {
            if log.unread() > 0 {
                let text = cx.fill("standby-unread", &[("count", &log.unread().to_string())]);
                write_line(ui, &text, theme::regular(TEXT), cx.tokens.muted);
            }
        },
    );
    let entries = log.entries().iter().rev().map(|logged| &logged.entry);
    let received: Vec<&Entry> = entries
        .filter(|it| it.direction == Direction::Received)
        .take(CALLS)
        .collect();
    if received.is_empty() {
        cx.muted_text(ui, &cx.text("standby-no-calls"));
        ui.add_space(GAP);
    }
    for entry in received {
        if row(ui, cx, entry) {
            cx.open_page(Page::LogEntry(entry.id));
            if !entry.read {
                cx.act(Action::Read(vec![entry.id]));
            }
        }
    }
}

/// When, who and what, in bold until it has been read. True if it was pressed.
fn row(ui: &mut Ui, cx: &ScreenContext, entry: &Entry) -> bool {
    let (tokens, call) = (&cx.tokens, Call::read(&entry.sequence).ok());
    let (who, what) = match &call {
        Some(call) => (cx.who(&call.from), cx.kind(call)),
        None => (cx.text("unknown"), cx.text("log-unreadable")),
    };
    let when = if entry.time.date_naive() == cx.now.utc.date_naive() {
        entry.time.format("%H:%M").to_string()
    } else {
        entry.time.format("%Y-%m-%d").to_string()
    };
    let label = format!("{when} {who}: {what}");
    let font = if entry.read {
        theme::regular(TEXT)
    } else {
        theme::bold(TEXT)
    };
    let when = ui.painter().layout_no_wrap(when, theme::regular(TEXT), tokens.muted);
    let indent = STRIPE + PAD + when.size().x + PAD;
    let room = ui.available_width() - indent - GAP;
    let who = ui.painter().layout(who, font, tokens.text, room);
    let what = ui.painter().layout(what, theme::regular(TEXT), tokens.muted, room);
    let is_one_line = who.size().x + PAD + what.size().x <= room;
    let text_height = if is_one_line {
        who.size().y
    } else {
        who.size().y + what.size().y
    };

    let size = vec2(ui.available_width(), TOUCH.max(text_height + GAP / 2.0));
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));
    let painter = ui.painter();
    painter.hline(rect.x_range(), rect.top(), Stroke::new(1.0, tokens.outline));
    let priority = tokens.priority(call.and_then(|call| call.category()).unwrap_or(Category::Routine));
    let stripe = Rect::from_min_size(rect.min, vec2(STRIPE, rect.height())).shrink2(vec2(0.0, GAP));
    painter.rect_filled(stripe, STRIPE / 2.0, priority.fill);
    let top = rect.center().y - text_height / 2.0;
    let what_at = if is_one_line {
        pos2(rect.right() - GAP - what.size().x, top)
    } else {
        pos2(rect.left() + indent, top + who.size().y)
    };
    painter.galley(pos2(stripe.right() + PAD, top), when, tokens.muted);
    painter.galley(pos2(rect.left() + indent, top), who, tokens.text);
    painter.galley(what_at, what, tokens.muted);
    if response.has_focus() || response.is_pointer_button_down_on() {
        cx.focus_ring(ui, rect);
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response.clicked()
}

fn test_call(ui: &mut Ui, cx: &ScreenContext) {
    let is_due = cx.view.is_test_call_due(cx.now.utc);
    let answer = match cx.view.log.test_answer() {
        Some(entry) => answered(cx, entry.time),
        None => cx.text("test-call-never"),
    };
    let can_send = cx.ship().sender().is_ok();
    let words = |ui: &mut Ui| {
        ui.vertical(|ui| {
            ui.horizontal_wrapped(|ui| {
                write(ui, &cx.text("test-call"), theme::bold(TEXT), cx.tokens.text);
                if is_due {
                    cx.badge(ui, cx.tokens.selected, &cx.text("test-call-due"));
                }
            });
            cx.muted_text(ui, &answer);
            if is_due && !cx.ship().radio.transmits {
                cx.muted_text(ui, &cx.text("test-call-on-radio"));
            }
        });
    };
    let button = |ui: &mut Ui| {
        if can_send && cx.button(ui, "test-call-make") {
            cx.open_page(Page::TestCall);
        }
    };
    Sides::new()
        .height(2.0 * LINE)
        .shrink_left()
        .wrap()
        .show(ui, words, button);
}

fn answered(cx: &ScreenContext, at: DateTime<Utc>) -> String {
    let time = at.format("%H:%M").to_string();
    match (cx.now.utc.date_naive() - at.date_naive()).num_days() {
        0 => cx.fill("test-call-today", &[("time", &time)]),
        1 => cx.fill("test-call-yesterday", &[("time", &time)]),
        days @ 2.. => cx.fill("test-call-days-ago", &[("days", &days.to_string())]),
        _ => cx.fill("test-call-on", &[("date", &at.format("%Y-%m-%d").to_string())]),
    }
}
