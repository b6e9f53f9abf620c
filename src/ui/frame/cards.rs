//! Every procedure as a card. One press activates it (Part 2 5.4.7.2).

use std::cmp::Reverse;

use egui::{Align, Label, Layout, Rect, Ui, text::LayoutJob, vec2};

use crate::{
    controller::{Beacon, BeaconState, Card, Choice, Command, Id},
    dsc::Category,
    ui::{
        command::UiCommand,
        context::ScreenContext,
        page::Page,
        theme::{self, GAP, LINE, PAD, Paint, ROUND, TEXT},
        widgets::{ButtonStyle, write_line},
    },
};

const HEIGHT: f32 = 4.0 * LINE + GAP;

pub fn cards(ui: &mut Ui, cx: &ScreenContext, page: Page, on_show: Option<Id>, wide: bool) {
    // Side by side, to leave a small window's height to the cards.
    ui.columns(if wide { 1 } else { 2 }, |columns| {
        let standby = ButtonStyle::Choice(page == Page::Watch && on_show.is_none());
        if cx
            .styled_button(&mut columns[0], &cx.text("page-watch"), standby, true)
            .clicked()
        {
            cx.issue(UiCommand::ShowProcedure(None));
        }
        if let Some(ui) = columns.get_mut(1)
            && cx
                .styled_button(ui, &cx.text("page-plot"), ButtonStyle::Choice(page == Page::Plot), true)
                .clicked()
        {
            cx.open_page(Page::Plot);
        }
    });
    ui.with_layout(Layout::top_down_justified(Align::Center), |ui| {
        if cx.training
            && !wide
            && cx
                .styled_button(
                    ui,
                    &cx.text("training-aids"),
                    ButtonStyle::Choice(page == Page::Instructor),
                    true,
                )
                .clicked()
        {
            cx.open_page(Page::Instructor);
        }
    });
    // The most pressing first, so that a distress is never scrolled out of sight.
    let mut cards: Vec<&Card> = cx.view.snapshot.cards.iter().collect();
    cards.sort_by_key(|card| {
        (
            !card.procedure.kind.is_unacknowledged_own_distress(),
            Reverse(card.procedure.behaviour().priority() as u8),
        )
    });
    cx.scrolled(ui, "cards", |ui| {
        let show_all = |ui: &mut Ui, cards: &[&Card]| {
            for card in cards {
                ui.push_id(card.procedure.id, |ui| {
                    show(ui, cx, card, on_show == Some(card.procedure.id))
                });
            }
        };
        let (distress, others) =
            cards.split_at(cards.partition_point(|card| card.procedure.behaviour().priority() == Category::Distress));
        let mut beacons: Vec<&Beacon> = cx.view.snapshot.lone_beacons().collect();
        beacons.sort_by_key(|beacon| Reverse(beacon.state));
        let (active, rest) = beacons.split_at(beacons.partition_point(|beacon| beacon.state == BeaconState::Active));
        for (cards, beacons) in [(distress, active), (others, rest)] {
            show_all(ui, cards);
            for beacon in beacons {
                ui.push_id(beacon.mmsi, |ui| {
                    show_beacon(ui, cx, beacon, page == Page::Beacon(beacon.mmsi))
                });
            }
        }
    });
}

fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card, on_show: bool) {
    let (tokens, procedure) = (&cx.tokens, &card.procedure);
    let priority = procedure.behaviour().priority();
    let (paint, kind, party) = (tokens.priority(priority), cx.name("category", priority), cx.party(card));
    let colours = if on_show {
        (tokens.button, tokens.accent)
    } else {
        (tokens.background, tokens.button_border)
    };
    let mut look = false;
    // A long name or an area makes the card taller.
    let mut job = LayoutJob::simple(
        party.clone(),
        theme::bold(TEXT),
        tokens.text,
        ui.available_width() - 2.0 * PAD,
    );
    job.wrap.max_rows = 3;
    let who = ui.painter().layout_job(job);
    let size = vec2(ui.available_width(), HEIGHT - LINE + who.size().y);
    let tile = cx.tile(ui, &format!("{kind}: {party}"), size, colours, |ui| {
        let unseen = cx
            .view
            .snapshot
            .alarms
            .iter()
            .any(|alarm| alarm.procedure == Some(procedure.id))
            && !cx.flash();
        let elapsed = cx.elapsed(procedure);
        head(ui, if unseen { tokens.quiet() } else { paint }, &kind, &elapsed);
        ui.add(Label::new(who));
        write_line(ui, &cx.stage(card), theme::regular(TEXT), tokens.text);
        ui.horizontal(|ui| {
            let state = match (card.active, procedure.unread.is_empty()) {
                (true, _) => "active",
                (false, true) => "on-hold",
                (false, false) => "on-hold-new",
            };
            write_line(ui, &cx.text(state), theme::regular(TEXT), tokens.muted);
            if !card.active && !on_show {
                // Reading it need not take the radio from the active one (5.4.7.2 d).
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| look = cx.link(ui, "look"));
            }
        });
    });
    if tile.clicked() && card.options.contains(&Choice::Activate) {
        cx.command(procedure.id, Command::Activate);
    }
    if look || tile.clicked() {
        cx.issue(UiCommand::ShowProcedure(Some(procedure.id)));
    }
}

fn head(ui: &mut Ui, paint: Paint, title: &str, time: &str) {
    let top = ui.max_rect().expand2(vec2(PAD, GAP / 2.0));
    ui.painter().rect_filled(
        Rect::from_min_size(top.min, vec2(top.width(), LINE + GAP / 2.0)),
        egui::CornerRadius { sw: 0, se: 0, ..ROUND },
        paint.fill,
    );
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), LINE),
        Layout::right_to_left(Align::Min),
        |ui| {
            write_line(ui, time, theme::regular(TEXT), paint.ink);
            ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
                write_line(ui, title, theme::bold(TEXT), paint.ink)
            });
        },
    );
}

fn show_beacon(ui: &mut Ui, cx: &ScreenContext, beacon: &Beacon, on_show: bool) {
    let (tokens, active, size) = (
        &cx.tokens,
        beacon.state == BeaconState::Active,
        vec2(ui.available_width(), HEIGHT - LINE),
    );
    if !ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, size).expand(HEIGHT)) {
        return ui.add_space(size.y + GAP);
    }
    let colours = if on_show {
        (tokens.button, tokens.accent)
    } else {
        (tokens.background, tokens.button_border)
    };
    let mut relay = false;
    let tile = cx.tile(ui, &cx.beacon_headline(beacon), size, colours, |ui| {
        head(
            ui,
            if active { tokens.warning } else { tokens.quiet() },
            &cx.name("beacon", beacon.mmsi.kind()),
            &cx.since_heard(beacon),
        );
        write_line(ui, &cx.short_name(beacon.mmsi), theme::bold(TEXT), tokens.text);
        ui.horizontal(|ui| {
            write_line(
                ui,
                &cx.name("beacon-state", beacon.state),
                theme::regular(TEXT),
                tokens.text,
            );
            if active {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    relay = cx.link(ui, "beacon-relay-short")
                });
            }
        });
    });
    if relay || tile.clicked() {
        cx.open_page(if relay {
            Page::RelayFor(beacon.mmsi)
        } else {
            Page::Beacon(beacon.mmsi)
        });
    }
}
