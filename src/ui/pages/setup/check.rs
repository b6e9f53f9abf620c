//! Seeing that the radio works: what has been received, its levels and tuning, its control link, and a test call.

use std::time::Duration;

use egui::{Rect, Sense, Ui, vec2};

use super::inputs::InputsPanel;
use crate::{
    controller::Direction,
    dsc::Call,
    radio::{LinkTest, Meter, OtherPitch, SdrReading},
    station::{Part, Request},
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

#[derive(Default)]
pub struct CheckPanel {
    inputs: InputsPanel,
}

impl CheckPanel {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if !cx.training {
            show_evidence(ui, cx);
        }
        show_faults(ui, cx);
        show_receivers(ui, cx);
        self.inputs.show(ui, cx);
    }
}

/// An open port proves little. Only a call shows that calls get here.
fn show_evidence(ui: &mut Ui, cx: &ScreenContext) {
    let started = cx.now.utc - cx.now.elapsed;
    let entries = cx.view.log.entries().iter().rev().map(|logged| &logged.entry);
    let latest_call = entries
        .take_while(|entry| entry.time >= started)
        .filter(|entry| entry.direction == Direction::Received)
        .find_map(|entry| Call::read(&entry.sequence).ok());
    let call = latest_call.map_or_else(|| cx.text("check-no-call"), |call| cx.headline(&call, false));
    let position = match cx.ship().fix {
        Some(fix) => format!(
            "{} · {}",
            cx.position(&cx.ship().position().into(), &Some(fix.time).into()),
            cx.name("source", fix.source)
        ),
        None => cx.text("check-no-position"),
    };
    cx.details(ui, &[("check-last-call", call), ("fact-position", position)]);
}

/// Those of the inputs are shown with each input, and those of the receivers with the receivers.
fn show_faults(ui: &mut Ui, cx: &ScreenContext) {
    for fault in &cx.view.faults {
        if !matches!(
            fault.part,
            Part::Link(_) | Part::Input(..) | Part::Baud(_) | Part::Radio(_)
        ) {
            cx.banner(ui, cx.tokens.caution, &cx.name("fault", &fault.part));
        }
    }
}

fn show_receivers(ui: &mut Ui, cx: &ScreenContext) {
    let meters = cx.view.meters();
    if meters.is_empty() && !cx.view.inputs.is_empty() && !cx.view.settings.radio.is_used() {
        return;
    }
    cx.heading(ui, &cx.text("check-inputs"));
    if meters.is_empty() {
        cx.muted_text(ui, &cx.text("check-no-inputs"));
    }
    for fault in cx.view.faults.iter().filter(|it| matches!(it.part, Part::Radio(_))) {
        cx.banner(ui, cx.tokens.caution, &fault.detail);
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
