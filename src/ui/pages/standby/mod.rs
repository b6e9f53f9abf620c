//! Standby (Part 2 5.3.2): whether all is well, the receivers, the latest calls and the test call.

mod calls;
mod lamp;
mod receivers;
mod waterfall;

use egui::{Label, RichText, Ui};

use self::lamp::Lamp;
use crate::{
    station::{Health, ReceiverKind, Verdict},
    ui::{
        channel_16,
        context::ScreenContext,
        theme::{self, GAP, PAD, TEXT},
        troubles,
        widgets::write,
    },
};

/// The sizes on this page were chosen by eye.
const HEADLINE: f32 = 32.0;
/// From this width, the calls stand beside the receivers.
const TWO_COLUMNS: f32 = 800.0;

pub fn show(ui: &mut Ui, cx: &ScreenContext) {
    let health = cx.view.health();
    headline(ui, cx, health.verdict);
    cx.footer(ui, "standby", |ui| own_ship(ui, cx));
    let is_wide = ui.available_width() >= TWO_COLUMNS;
    cx.scrolled(ui, "standby", |ui| {
        notices(ui, cx, &health);
        if is_wide {
            ui.spacing_mut().item_spacing.x = 2.0 * PAD;
            ui.columns_const(|[left, right]| {
                left.vertical(|ui| watch(ui, cx, &health));
                right.vertical(|ui| calls_and_advice(ui, cx));
            });
        } else {
            watch(ui, cx, &health);
            calls_and_advice(ui, cx);
        }
    });
}

fn calls_and_advice(ui: &mut Ui, cx: &ScreenContext) {
    calls::show(ui, cx);
    if cx.ship().radio.transmits && cx.view.snapshot.cards.is_empty() {
        cx.muted_text(ui, &cx.text("standby-advice"));
    }
}

fn headline(ui: &mut Ui, cx: &ScreenContext, verdict: Verdict) {
    let lamp = match verdict {
        Verdict::Well => Lamp::Good,
        Verdict::Unconfirmed | Verdict::Engaged | Verdict::Transmitting => Lamp::Neutral,
        Verdict::Impaired => Lamp::Caution,
        Verdict::NoWatch => Lamp::Failed,
    };
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = PAD;
        lamp.show(ui, cx, 44.0, 68.0);
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            write(ui, &cx.name("verdict", verdict), theme::bold(HEADLINE), cx.tokens.text);
            cx.muted_text(ui, &cx.name("verdict-reason", verdict));
        });
    });
}

fn notices(ui: &mut Ui, cx: &ScreenContext, health: &Health) {
    let paint = cx.tokens.caution;
    for trouble in &health.troubles {
        let (notice, detail) = troubles::describe(cx, trouble);
        cx.block(ui, paint.fill, |ui| {
            write(ui, &notice, theme::bold(TEXT), paint.ink);
            if let Some(detail) = detail {
                write(ui, &detail, theme::regular(TEXT), paint.ink);
            }
        });
    }
    if !cx.view.snapshot.cards.is_empty() && health.verdict != Verdict::Engaged {
        cx.advice(ui, &cx.name("verdict-reason", Verdict::Engaged));
    }
    if !cx.ship().radio.transmits {
        cx.advice(ui, &cx.text("standby-receive-only"));
    }
}

fn watch(ui: &mut Ui, cx: &ScreenContext, health: &Health) {
    let view = cx.view;
    receivers::show(ui, cx, &health.receivers);
    let mut details = Vec::new();
    if view.hears_channel_16 {
        details.push(("fact-channel-16", channel_16::summary(cx, &view.voice_status())));
    }
    // An NMEA radio's own tile has the count.
    if !view.inputs.is_empty() && !health.receivers.iter().any(|it| it.kind == ReceiverKind::Nmea) {
        details.push(("fact-lines", receivers::line_counts(cx)));
    }
    if !details.is_empty() {
        cx.details(ui, &details);
    }
}

/// Part 2 5.3.2 a) to c), where no scrolling can hide them.
fn own_ship(ui: &mut Ui, cx: &ScreenContext) {
    let ship = cx.ship();
    let mut identity = vec![
        ship.mmsi
            .map_or_else(|| cx.text("notice-no-mmsi"), |mmsi| mmsi.to_string()),
    ];
    if !cx.view.settings.ship_name.is_empty() {
        identity.push(cx.view.settings.ship_name.clone());
    }
    identity.push(cx.name("band", ship.band));
    let position = match ship.fix {
        Some(fix) => cx.position(&Some(fix.position).into(), &Some(fix.time).into()),
        None => cx.text("plot-no-position"),
    };
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(2.0 * GAP, 0.0);
        ui.horizontal_wrapped(|ui| {
            cx.body(ui, &identity.join(" · "));
            ui.add(Label::new(RichText::new(position).font(theme::regular(TEXT))).extend());
        });
        cx.muted_text(ui, &cx.text("not-type-approved"));
    });
}
