//! Every procedure as a card. One press activates it (Part 2 5.4.7.2).

use std::cmp::Reverse;

use egui::{Align, Layout, Rect, Ui, vec2};

use crate::{
    controller::{Card, Choice, Command, Id},
    ui::{
        pages::Page,
        scene::{Scene, Wish},
        theme::{self, GAP, LINE, ROUND, TEXT},
        widgets::{Look, write_line},
    },
};

const HEIGHT: f32 = 4.0 * LINE + GAP;

pub fn cards(ui: &mut Ui, scene: &Scene, page: Page, on_show: Option<Id>, wide: bool) {
    ui.with_layout(Layout::top_down_justified(Align::Center), |ui| {
        if scene
            .key(ui, &scene.text("page-watch"), Look::Choice(page == Page::Watch && on_show.is_none()), true)
            .clicked()
        {
            scene.wish(Wish::Look(None));
        }
        if scene.training
            && !wide
            && scene.key(ui, &scene.text("page-instructor"), Look::Choice(page == Page::Instructor), true).clicked()
        {
            scene.turn_to(Page::Instructor);
        }
    });
    // The most pressing first, so that a distress is never scrolled out of sight.
    let mut cards: Vec<&Card> = scene.view.snapshot.cards.iter().collect();
    cards.sort_by_key(|card| {
        (!card.procedure.kind.is_unacknowledged_own_distress(), Reverse(card.procedure.steps().priority() as u8))
    });
    scene.scrolled(ui, "cards", |ui| {
        for card in cards {
            ui.push_id(card.procedure.id, |ui| show(ui, scene, card, on_show == Some(card.procedure.id)));
        }
    });
}

fn show(ui: &mut Ui, scene: &Scene, card: &Card, on_show: bool) {
    let (tokens, procedure) = (&scene.tokens, &card.procedure);
    let priority = procedure.steps().priority();
    let (paint, kind, party) = (tokens.priority(priority), scene.name("category", priority), scene.party(card));
    let colours = if on_show { (tokens.button, tokens.accent) } else { (tokens.background, tokens.button_border) };
    let mut look = false;
    let tile = scene.tile(ui, &format!("{kind}: {party}"), vec2(ui.available_width(), HEIGHT), colours, |ui| {
        let top = ui.max_rect().expand2(vec2(theme::PAD, GAP / 2.0));
        let unseen =
            scene.view.snapshot.alarms.iter().any(|alarm| alarm.procedure == Some(procedure.id)) && !scene.flash();
        let head = if unseen { tokens.quiet() } else { paint };
        ui.painter().rect_filled(
            Rect::from_min_size(top.min, vec2(top.width(), LINE + GAP / 2.0)),
            egui::CornerRadius { sw: 0, se: 0, ..ROUND },
            head.fill,
        );
        ui.allocate_ui_with_layout(vec2(ui.available_width(), LINE), Layout::right_to_left(Align::Min), |ui| {
            write_line(
                ui,
                &scene.since(procedure.steps().acknowledged_at().unwrap_or(procedure.started)),
                theme::regular(TEXT),
                head.ink,
            );
            ui.with_layout(Layout::left_to_right(Align::Min), |ui| write_line(ui, &kind, theme::bold(TEXT), head.ink));
        });
        write_line(ui, &party, theme::bold(TEXT), tokens.text);
        write_line(ui, &scene.stage(card), theme::regular(TEXT), tokens.text);
        ui.horizontal(|ui| {
            let state = match (card.active, procedure.unread.is_empty()) {
                (true, _) => "active",
                (false, true) => "on-hold",
                (false, false) => "on-hold-new",
            };
            write_line(ui, &scene.text(state), theme::regular(TEXT), tokens.muted);
            if !card.active && !on_show {
                // Reading it need not take the radio from the active one (5.4.7.2 d).
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| look = scene.link(ui, "look"));
            }
        });
    });
    if tile.clicked() && card.options.contains(&Choice::Activate) {
        scene.command(procedure.id, Command::Activate);
    }
    if look || tile.clicked() {
        scene.wish(Wish::Look(Some(procedure.id)));
    }
}
