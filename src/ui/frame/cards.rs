//! The strip of cards above the page, and the page that lists them all.

use egui::{Label, Rect, Ui, Vec2, vec2};

use super::card::{Form, HEIGHT, STRIPE, Subject, stripe, subjects};
use crate::{
    controller::Id,
    ui::{
        context::ScreenContext,
        page::Page,
        theme::{self, GAP, TEXT},
        widgets::Icon,
    },
};

/// The card that leads to those for which the strip has no room. It holds a plus and three digits.
const MORE_WIDTH: f32 = 64.0;
/// Chosen by trial: the height below the top bar that a failed alert needs beside the strip.
const LOW_WINDOW: f32 = 620.0;

/// As many as fit on one line. There is no strip if it would hold only what is on show.
pub fn strip_of_cards(ui: &mut Ui, cx: &ScreenContext, page: Page, on_show: Option<Id>) {
    let subjects = subjects(cx);
    let is_shown = |subject: Subject| match subject {
        Subject::Procedure(card) => on_show == Some(card.procedure.id),
        Subject::Beacon(beacon) => page == Page::Beacon(beacon.mmsi),
    };
    if page == Page::Cards || subjects.iter().all(|&subject| is_shown(subject)) {
        return;
    }
    // The others cannot be tended until our own alert is over, and the MAYDAY needs the room.
    let alert = cx.view.snapshot.open_alert();
    if alert.is_some_and(|alert| on_show == Some(alert.procedure.id)) && ui.available_height() < LOW_WINDOW {
        return;
    }
    let those_that_fit = |form, mut room: f32| {
        let mut faces = Vec::new();
        for &subject in &subjects {
            let widest = if faces.is_empty() { room } else { f32::INFINITY };
            let face = subject.face(ui, cx, form, is_shown(subject), widest);
            if !faces.is_empty() && face.width > room {
                break;
            }
            room -= face.width + GAP;
            faces.push(face);
        }
        faces
    };
    let width = ui.available_width();
    let mut faces = those_that_fit(Form::Full, width);
    if faces.len() < subjects.len() {
        faces = those_that_fit(Form::Short, width);
    }
    if faces.len() < subjects.len() {
        faces = those_that_fit(Form::Short, width - MORE_WIDTH - GAP);
    }
    let is_least = subjects[faces.len()..].iter().any(|subject| subject.needs_help());
    if is_least {
        faces = those_that_fit(Form::Least, width - MORE_WIDTH - GAP);
    }
    let (in_strip, left_out) = subjects.split_at(faces.len());
    ui.horizontal(|ui| {
        for (&subject, face) in in_strip.iter().zip(faces) {
            subject.show(ui, cx, face, is_shown(subject));
        }
        if is_least || !left_out.is_empty() {
            more(ui, cx, left_out);
        }
    });
}

pub fn list_of_cards(ui: &mut Ui, cx: &ScreenContext) {
    cx.title(ui, &cx.text("all-cards"));
    cx.footer(ui, "cards", |ui| {
        if cx.button(ui, "back") {
            cx.open_page(Page::Watch);
        }
    });
    cx.scrolled(ui, "cards", |ui| {
        for subject in subjects(cx) {
            let size = vec2(ui.available_width(), HEIGHT);
            // One that is scrolled well out of sight costs nothing to draw.
            if !ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, size).expand(2.0 * HEIGHT)) {
                ui.allocate_space(size);
                continue;
            }
            let mut face = subject.face(ui, cx, Form::Full, false, size.x);
            face.width = size.x;
            subject.show(ui, cx, face, false);
        }
    });
}

fn more(ui: &mut Ui, cx: &ScreenContext, left_out: &[Subject]) {
    let colours = if left_out.iter().any(|subject| subject.needs_help()) {
        (cx.tokens.alarm_container, cx.tokens.alarm.fill)
    } else {
        (cx.tokens.button, cx.tokens.button_border)
    };
    let alarming = left_out.iter().find(|subject| subject.is_alarming(cx));
    let tile = cx.tile(ui, &cx.text("all-cards"), vec2(MORE_WIDTH, HEIGHT), colours, |ui| {
        let Some(subject) = alarming.or(left_out.first()) else {
            let place = Rect::from_center_size(ui.max_rect().center(), Vec2::splat(theme::ICON));
            return Icon::List.paint(ui.painter(), place, cx.tokens.text);
        };
        stripe(ui, subject.paint(cx));
        let count = egui::RichText::new(format!("+{}", left_out.len())).font(theme::bold(TEXT));
        let place = ui.max_rect().translate(vec2(STRIPE / 2.0, 0.0));
        ui.place(place, Label::new(count).extend());
    });
    if tile.clicked() {
        cx.open_page(Page::Cards);
    }
}
