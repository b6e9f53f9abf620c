//! The questions before a watch ends or begins. They are pages, so alarms, Silence and DISTRESS
//! work as ever while one is asked.

use egui::Ui;

use crate::{
    controller::{BeaconState, Closing},
    dsc::Category,
    station::Overrides,
    ui::{
        command::{Mode, UiCommand},
        context::ScreenContext,
        page::Page,
        widgets::ButtonStyle,
    },
};

/// `before` is the page that was on show.
pub fn close(ui: &mut Ui, cx: &ScreenContext, before: Page) {
    if end_watch(ui, cx, "confirm-close", before) {
        cx.issue(UiCommand::CloseWindow);
        ui.ctx().request_repaint();
    }
}

pub fn training(ui: &mut Ui, cx: &ScreenContext) {
    if end_watch(ui, cx, "confirm-training", Page::Watch) {
        cx.issue(UiCommand::Reopen(Mode::Simulator(None, None)));
    }
}

pub fn terminal(ui: &mut Ui, cx: &ScreenContext) {
    cx.title(ui, &cx.text("confirm-terminal"));
    cx.footer(ui, "confirm-terminal", |ui| {
        if cx.button(ui, "confirm-terminal-no") {
            cx.open_page(Page::Watch);
        }
        if cx.button(ui, "confirm-terminal-yes") {
            cx.issue(UiCommand::Reopen(Mode::Terminal(Overrides::default())));
        }
    });
    cx.scrolled(ui, "confirm-terminal", |ui| {
        cx.banner(ui, cx.tokens.warning, &cx.text("confirm-terminal-warning"));
        cx.body(ui, &cx.text("confirm-terminal-explained"));
    });
}

/// True if the answer is yes. `key` names the question, and with `-warning` and `-yes` the rest.
fn end_watch(ui: &mut Ui, cx: &ScreenContext, key: &str, before: Page) -> bool {
    let is_allowed = cx.view.snapshot.closing() == Closing::Allowed;
    let mut is_confirmed = false;
    cx.title(ui, &cx.text(key));
    cx.footer(ui, key, |ui| {
        if cx.button(ui, "confirm-keep-watch") {
            cx.open_page(before);
        }
        is_confirmed = cx
            .styled_button(ui, &cx.name(key, "yes"), ButtonStyle::Plain, is_allowed)
            .clicked();
    });
    cx.scrolled(ui, key, |ui| {
        if cx.view.snapshot.open_alert().is_some() {
            cx.banner(ui, cx.tokens.alarm, &cx.text("confirm-own-alert"));
        }
        cx.banner(ui, cx.tokens.warning, &cx.name(key, "warning"));
        list_open_calls(ui, cx);
    });
    is_confirmed
}

fn list_open_calls(ui: &mut Ui, cx: &ScreenContext) {
    let snapshot = &cx.view.snapshot;
    let mut distresses = Vec::new();
    let mut others = 0;
    for card in &snapshot.cards {
        if card.procedure.behaviour().priority() == Category::Distress {
            distresses.push(format!("{} · {}", cx.party(card), cx.stage(card)));
        } else {
            others += 1;
        }
    }
    let active = snapshot.lone_beacons().filter(|it| it.state == BeaconState::Active);
    distresses.extend(active.map(|beacon| cx.beacon_headline(beacon)));
    if distresses.is_empty() {
        cx.body(ui, &cx.text("confirm-no-distress"));
    } else {
        cx.heading(
            ui,
            &cx.fill("confirm-distresses", &[("count", &distresses.len().to_string())]),
        );
    }
    for distress in &distresses {
        cx.block(ui, cx.tokens.alarm_container, |ui| cx.body(ui, distress));
    }
    if others > 0 {
        cx.body(ui, &cx.fill("confirm-other-calls", &[("count", &others.to_string())]));
    }
}
