//! Seeing that the radio works: its levels and tuning, its control link, and a test call.

use std::time::Duration;

use egui::{Rect, Sense, Ui, vec2};

use crate::{
    radio::{LinkTest, Meter, OtherPitch, SdrReading},
    station::Request,
    ui::{
        context::ScreenContext,
        page::Page,
        theme::{GAP, LINE, ROUND},
    },
};

/// The scales of the two bars.
/// Round figures, chosen by judgement.
const QUIETEST_DB: f32 = -60.0;
const FURTHEST_HZ: f32 = 60.0;

pub fn show(ui: &mut Ui, cx: &ScreenContext) {
    let meters = cx.view.meters();
    cx.heading(ui, &cx.text("check-inputs"));
    if meters.is_empty() {
        cx.muted_text(ui, &cx.text("check-no-inputs"));
    }
    for meter in &meters {
        cx.block(ui, cx.tokens.section, |ui| show_meter(ui, cx, meter));
        ui.ctx().request_repaint_after(Duration::from_millis(100));
    }
    ui.horizontal_wrapped(|ui| {
        if cx.ship().radio.tunes && !cx.training && cx.button(ui, "check-link") {
            cx.request(Request::TestLink);
        }
        if cx.ship().radio.transmits && cx.button(ui, "check-test-call") {
            cx.open_page(Page::TestCall);
        }
    });
    match cx.view.link_test() {
        LinkTest::NotRun => {}
        LinkTest::Asked => cx.body(ui, &cx.text("check-link-asked")),
        LinkTest::Passed => cx.body(ui, &cx.text("check-link-passed")),
        LinkTest::Failed(cause) => cx.banner(ui, cx.tokens.caution, &cause),
    }
}

fn show_meter(ui: &mut Ui, cx: &ScreenContext, meter: &Meter) {
    ui.horizontal(|ui| {
        cx.body(ui, &meter.name);
        if meter.busy {
            cx.badge(ui, cx.tokens.selected, &cx.text("check-tones"));
        }
    });
    if !meter.open {
        return cx.banner(ui, cx.tokens.caution, &cx.text("check-closed"));
    }
    let decibels = (20.0 * meter.level.log10()).clamp(QUIETEST_DB, 0.0);
    let key = if decibels > -1.0 {
        "check-too-loud"
    } else {
        "check-level"
    };
    bar(
        ui,
        cx,
        0.0..=1.0 - decibels / QUIETEST_DB,
        &cx.fill(key, &[("level", &format!("{decibels:.0}"))]),
    );
    if let Some(hertz) = meter.mistuning {
        // From the middle, which is right on frequency.
        let place = 0.5 + (hertz / FURTHEST_HZ).clamp(-1.0, 1.0) / 2.0;
        bar(
            ui,
            cx,
            place.min(0.495)..=place.max(0.505),
            &cx.fill("check-mistuning", &[("hertz", &format!("{hertz:+.0}"))]),
        );
    }
    if let Some(other) = meter.other_pitch {
        show_other_pitch(ui, cx, other);
    }
    if let Some(reading) = &meter.sdr {
        show_sdr(ui, cx, reading);
    }
}

fn show_other_pitch(ui: &mut Ui, cx: &ScreenContext, other: OtherPitch) {
    let key = if other.pitch.inverted {
        "check-other-pitch-inverted"
    } else {
        "check-other-pitch"
    };
    let (hertz, count) = (other.pitch.centre.to_string(), other.calls.to_string());
    cx.banner(
        ui,
        cx.tokens.caution,
        &cx.fill(key, &[("hertz", &hertz), ("count", &count)]),
    );
    cx.muted_text(ui, &cx.text("check-other-pitch-explained"));
}

fn show_sdr(ui: &mut Ui, cx: &ScreenContext, reading: &SdrReading) {
    let frequencies = cx.frequencies(reading.frequencies.iter().copied());
    let level = format!("{:.0}", (20.0 * reading.level.log10()).max(2.0 * QUIETEST_DB));
    cx.muted_text(
        ui,
        &cx.fill(
            "check-sdr-frequencies",
            &[("frequencies", &frequencies), ("level", &level)],
        ),
    );
    if let Some((step, steps)) = reading.gain_step {
        let (step, steps) = (step.to_string(), steps.to_string());
        cx.muted_text(ui, &cx.fill("check-sdr-gain", &[("step", &step), ("steps", &steps)]));
    }
    if let Some(error) = reading.error_ppm {
        cx.muted_text(ui, &cx.fill("check-sdr-error", &[("ppm", &format!("{error:+.0}"))]));
    }
}

fn bar(ui: &mut Ui, cx: &ScreenContext, filled: std::ops::RangeInclusive<f32>, caption: &str) {
    ui.horizontal(|ui| {
        let rect = ui
            .allocate_exact_size(vec2(ui.available_width() / 2.0, LINE), Sense::hover())
            .0
            .shrink2(vec2(0.0, GAP / 2.0));
        let across = |part: f32| rect.left() + rect.width() * part;
        ui.painter().rect_filled(rect, ROUND, cx.tokens.button_border);
        ui.painter().rect_filled(
            Rect::from_x_y_ranges(across(*filled.start())..=across(*filled.end()), rect.y_range()),
            ROUND,
            cx.tokens.accent,
        );
        cx.muted_text(ui, caption);
    });
}
