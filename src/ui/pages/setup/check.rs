//! Seeing that the radio works: its levels and tuning, its control link, and a test call.

use std::time::Duration;

use egui::{Rect, Sense, Ui, vec2};

use crate::{
    radio::{LinkTest, Meter},
    station::Request,
    ui::{
        page::Page,
        scene::Scene,
        theme::{GAP, LINE, ROUND},
    },
};

/// The scales of the two bars.
const QUIETEST_DB: f32 = -60.0;
const FURTHEST_HZ: f32 = 60.0;

pub fn show(ui: &mut Ui, scene: &Scene) {
    let meters = scene.view.meters();
    scene.heading(ui, &scene.text("check-inputs"));
    if meters.is_empty() {
        scene.aside(ui, &scene.text("check-no-inputs"));
    }
    for meter in &meters {
        scene.block(ui, scene.tokens.section, |ui| show_meter(ui, scene, meter));
        ui.ctx().request_repaint_after(Duration::from_millis(100));
    }
    ui.horizontal_wrapped(|ui| {
        if scene.ship().radio.tunes && !scene.training && scene.button(ui, "check-link") {
            scene.request(Request::TestLink);
        }
        if scene.ship().radio.transmits && scene.button(ui, "check-test-call") {
            scene.turn_to(Page::TestCall);
        }
    });
    match scene.view.link_test() {
        LinkTest::NotRun => {}
        LinkTest::Asked => scene.body(ui, &scene.text("check-link-asked")),
        LinkTest::Passed => scene.body(ui, &scene.text("check-link-passed")),
        LinkTest::Failed(cause) => scene.banner(ui, scene.tokens.caution, &cause),
    }
}

fn show_meter(ui: &mut Ui, scene: &Scene, meter: &Meter) {
    ui.horizontal(|ui| {
        scene.body(ui, &meter.name);
        if meter.busy {
            scene.badge(ui, scene.tokens.selected, &scene.text("check-tones"));
        }
    });
    if !meter.open {
        return scene.banner(ui, scene.tokens.caution, &scene.text("check-closed"));
    }
    let decibels = (20.0 * meter.level.log10()).clamp(QUIETEST_DB, 0.0);
    let key = if decibels > -1.0 {
        "check-too-loud"
    } else {
        "check-level"
    };
    bar(
        ui,
        scene,
        0.0..=1.0 - decibels / QUIETEST_DB,
        &scene.fill(key, &[("level", &format!("{decibels:.0}"))]),
    );
    if let Some(hertz) = meter.mistuning {
        // From the middle, which is right on frequency.
        let place = 0.5 + (hertz / FURTHEST_HZ).clamp(-1.0, 1.0) / 2.0;
        bar(
            ui,
            scene,
            place.min(0.495)..=place.max(0.505),
            &scene.fill("check-mistuning", &[("hertz", &format!("{hertz:+.0}"))]),
        );
    }
}

fn bar(ui: &mut Ui, scene: &Scene, filled: std::ops::RangeInclusive<f32>, caption: &str) {
    ui.horizontal(|ui| {
        let rect = ui
            .allocate_exact_size(vec2(ui.available_width() / 2.0, LINE), Sense::hover())
            .0
            .shrink2(vec2(0.0, GAP / 2.0));
        let across = |part: f32| rect.left() + rect.width() * part;
        ui.painter().rect_filled(rect, ROUND, scene.tokens.button_border);
        ui.painter().rect_filled(
            Rect::from_x_y_ranges(across(*filled.start())..=across(*filled.end()), rect.y_range()),
            ROUND,
            scene.tokens.accent,
        );
        scene.aside(ui, caption);
    });
}
