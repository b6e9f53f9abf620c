//! Language, light and size (Part 2 4.2).

use egui::{Sense, Stroke, Ui, vec2};
use strum::IntoEnumIterator;

use crate::{
    store::{Language, Palette},
    ui::{
        context::ScreenContext,
        theme::{self, BRIGHTNESSES, CAPITAL, GAP, TEXT, TOUCH},
        viewport::scale_percent,
    },
};

/// In per cent. Round figures, chosen by judgement.
const SCALES: [u32; 6] = [100, 110, 125, 150, 200, 300];
/// Part 2 4.2.
const MIN_CAPITAL_MM: f32 = 3.5;

pub fn show(ui: &mut Ui, cx: &ScreenContext) {
    let (screen, mut palette) = (cx.view.settings.screen, cx.view.settings.palette);
    let languages = [(None, cx.text("language-system"))]
        .into_iter()
        .chain(Language::iter().map(|language| (Some(language), cx.name("language", language))));
    if let Some(language) = cx.form_row(ui, "screen-language", |ui| {
        let pressed = cx.choices(ui, Some(screen.language), languages);
        cx.muted_text(ui, &cx.text("language-note"));
        pressed
    }) {
        cx.change_settings(|settings| settings.screen.language = language);
    }
    if cx.form_row(ui, "screen-palette", |ui| {
        cx.choose(ui, "palette", &mut palette, Palette::iter())
    }) {
        cx.change_settings(|settings| settings.palette = palette);
    }
    let steps = BRIGHTNESSES.map(|percent| (percent, percent.to_string()));
    if let Some(percent) = cx.form_row(ui, "screen-brightness", |ui| {
        cx.choices(ui, Some(screen.brightness_percent), steps)
    }) {
        cx.change_settings(|settings| settings.screen.brightness_percent = percent);
    }
    cx.form_row(ui, "screen-scale", |ui| scale(ui, cx));
    cx.form_row(ui, "screen-ruler", |ui| {
        ruler(ui, cx);
        cx.muted_text(ui, &cx.text("ruler-explained"));
    });
    cx.form_row(ui, "screen-window", |ui| {
        ui.horizontal_wrapped(|ui| {
            if let Some(on) = cx.switch(ui, "screen-full", screen.full_screen) {
                cx.change_settings(|settings| settings.screen.full_screen = on);
            }
            if let Some(on) = cx.switch(ui, "screen-keypad", screen.keypad) {
                cx.change_settings(|settings| settings.screen.keypad = on);
            }
        });
    });
}

fn scale(ui: &mut Ui, cx: &ScreenContext) {
    let screen = &cx.view.settings.screen;
    let scales = [(None, cx.text("scale-automatic"))]
        .into_iter()
        .chain(SCALES.map(|percent| (Some(percent), percent.to_string())));
    if let Some(percent) = cx.choices(ui, Some(screen.scale_percent), scales) {
        cx.change_settings(|settings| settings.screen.scale_percent = percent);
    }
    let given = scale_percent(ui.ctx(), screen);
    if screen.scale_percent.is_some_and(|asked| asked > given) {
        cx.banner(
            ui,
            cx.tokens.caution,
            &cx.fill("scale-limited", &[("percent", &given.to_string())]),
        );
    }
}

/// A program cannot know how large its pixels are, and 3.5 mm is hard to measure. This is 100 mm
/// long on the screen exactly when the capitals are high enough.
fn ruler(ui: &mut Ui, cx: &ScreenContext) {
    let millimetre = CAPITAL / MIN_CAPITAL_MM;
    let (rect, response) = ui.allocate_exact_size(vec2(100.0 * millimetre, TOUCH), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, cx.text("screen-ruler")));
    let (painter, ink) = (ui.painter(), cx.tokens.text);
    let edge = rect.top() + GAP / 2.0;
    painter.hline(rect.x_range(), edge, Stroke::new(2.0, ink));
    for mark in (0..=100_u8).step_by(5) {
        let x = rect.left() + f32::from(mark) * millimetre;
        painter.vline(
            x,
            edge..=edge + if mark % 10 == 0 { CAPITAL } else { CAPITAL / 2.0 },
            Stroke::new(1.0, ink),
        );
        if mark % 50 == 0 {
            let number = painter.layout_no_wrap(mark.to_string(), theme::regular(TEXT), ink);
            painter.galley(
                egui::pos2(x - number.size().x * f32::from(mark) / 100.0, edge + CAPITAL),
                number,
                ink,
            );
        }
    }
}
