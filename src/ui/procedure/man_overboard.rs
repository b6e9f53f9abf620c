//! The devices of a man-overboard search (Part 2 5.4.3.12.2). The page is about one of them at a time.

use egui::{Id, Rect, ScrollArea, Ui, vec2};

use crate::{
    controller::{
        Advice, Answer, Card, Choice, Command,
        procedures::{ManOverboard, MobDevice},
    },
    ui::{
        context::{ScreenContext, minutes_and_seconds},
        describe::Details,
        page::Page,
        theme::{self, GAP, LINE, TEXT},
        widgets::write_line,
    },
};

/// Chosen by eye, for an MMSI above a state or a range.
const TILE_WIDTH: f32 = 156.0;

pub fn title(cx: &ScreenContext, search: &ManOverboard) -> String {
    if search.devices.len() == 1 {
        return cx.text("title-overboard");
    }
    let active = search.devices.iter().filter(|device| device.is_active()).count();
    let (active, count) = (active.to_string(), search.devices.len().to_string());
    cx.fill("title-overboard-several", &[("active", &active), ("count", &count)])
}

/// Where the operator's choice of device is kept, as its place in the search. No device ever leaves
/// one, and a new device ends the choice.
fn choice_id(card: &Card, search: &ManOverboard) -> Id {
    Id::unique(("device", card.procedure.id, search.devices.len()))
}

/// The one that the operator chose, or else the one most in need.
fn chosen<'a>(ui: &Ui, card: &Card, search: &'a ManOverboard) -> Option<&'a MobDevice> {
    match ui.data(|data| data.get_temp::<usize>(choice_id(card, search))) {
        Some(index) => search.devices.get(index),
        None => search.by_need().first().copied(),
    }
}

pub fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card, search: &ManOverboard) {
    let Some(device) = chosen(ui, card, search) else { return };
    if search.devices.len() > 1 {
        ui.spacing_mut().item_spacing.y = GAP / 2.0;
        ScrollArea::horizontal().id_salt("devices").show(ui, |ui| {
            ui.horizontal(|ui| {
                for other in search.by_need() {
                    if tile(ui, cx, other, std::ptr::eq(other, device))
                        && let Some(index) = search.devices.iter().position(|it| std::ptr::eq(it, other))
                    {
                        ui.data_mut(|data| data.insert_temp(choice_id(card, search), index));
                        ui.ctx().request_repaint();
                    }
                }
            });
        });
    }
    cx.facts(ui, &facts(cx, device));
    if let Some(way) = device
        .distress()
        .known_position()
        .and_then(|position| cx.way_to(position))
    {
        let tokens = &cx.tokens;
        cx.figures(
            ui,
            &way,
            if device.is_active() {
                tokens.accent
            } else {
                tokens.muted
            },
        );
    }
    cx.show_advice(ui, &Advice::man_overboard(cx.ship(), search, Some(device)));
}

fn state(cx: &ScreenContext, device: &MobDevice) -> String {
    cx.text(match device.emergency.resolution {
        None => "device-active",
        Some(_) if device.still_calling => "device-still-calling",
        Some(resolution) if resolution.cancelled => "stage-cancelled",
        Some(_) => "device-answered",
    })
}

/// True if it was pressed.
fn tile(ui: &mut Ui, cx: &ScreenContext, device: &MobDevice, is_chosen: bool) -> bool {
    let (tokens, size) = (&cx.tokens, vec2(TILE_WIDTH, 2.0 * LINE + GAP / 2.0));
    // One that is scrolled well out of sight costs nothing to draw.
    if !ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, size).expand(2.0 * TILE_WIDTH)) {
        ui.allocate_space(size);
        return false;
    }
    let (fill, ink, border) = match (is_chosen, device.is_active() || device.still_calling) {
        (true, _) => (tokens.selected.fill, tokens.selected.ink, tokens.accent),
        (false, true) => (tokens.alarm_container, tokens.text, tokens.alarm.fill),
        (false, false) => (tokens.background, tokens.muted, tokens.button_border),
    };
    let name = cx.casualty(device.distress());
    let lines = |ui: &mut Ui| {
        ui.add_space(-GAP / 4.0);
        write_line(ui, &name, theme::bold(TEXT), ink);
        write_line(ui, &state(cx, device), theme::regular(TEXT), ink);
    };
    let label = if is_chosen {
        cx.fill("device-chosen", &[("device", &name)])
    } else {
        name.clone()
    };
    cx.tile(ui, &label, size, (fill, border), lines).clicked()
}

fn facts(cx: &ScreenContext, device: &MobDevice) -> Details {
    let distress = device.distress();
    let since = match device.emergency.resolution {
        Some(resolution) => cx.since(resolution.at),
        None => minutes_and_seconds(cx.now.moment().since(device.emergency.began).as_secs()),
    };
    let about = [
        cx.casualty(distress),
        state(cx, device),
        since,
        cx.name("loop", device.mode()),
    ];
    let mut facts = vec![
        ("fact-device", about.join(" · ")),
        ("fact-position", cx.position(&distress.position, &distress.time)),
    ];
    let mut beacons = cx.view.snapshot.beacons.iter();
    if let Some(beacon) = beacons.find(|beacon| Some(beacon.mmsi) == distress.known_casualty()) {
        let heard = if beacon.fix_lost {
            cx.text("beacon-fix-lost")
        } else {
            cx.fill("ago", &[("time", &cx.since_heard(beacon))])
        };
        facts.push(("fact-ais", heard));
    }
    facts
}

/// Those for the device on show.
pub fn options(ui: &mut Ui, cx: &ScreenContext, card: &Card, search: &ManOverboard) {
    let Some(device) = chosen(ui, card, search).filter(|device| device.distress().is_complete()) else {
        return;
    };
    let Some(mmsi) = device.distress().known_casualty() else {
        return;
    };
    let id = card.procedure.id;
    let can_acknowledge = card.options.contains(&Choice::Acknowledge) && device.acknowledgement(cx.ship()).is_ok();
    if card.options.contains(&Choice::Relay) && cx.transmit_button(ui, "option-relay", true) {
        cx.open_page(Page::Answer(id, Choice::Relay, Some(mmsi)));
    }
    if can_acknowledge && cx.transmit_button(ui, "option-acknowledge", true) {
        let answer = Answer {
            device: Some(mmsi),
            ..Answer::default()
        };
        cx.command(id, Command::Acknowledge(answer));
    }
}
