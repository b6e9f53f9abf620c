//! The devices of a man-overboard search (Part 2 5.4.3.12.2).

use egui::{Sense, Ui, vec2};

use crate::{
    controller::{
        Answer, Card, Choice, Command,
        procedures::{ManOverboard, MobDevice},
    },
    ui::{
        context::{ScreenContext, minutes_and_seconds},
        page::Page,
        theme::{self, TEXT},
        widgets::write_line,
    },
};

pub fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card, search: &ManOverboard) {
    let active: Vec<&MobDevice> = search.devices.iter().filter(|device| device.is_active()).collect();
    let counts = [
        ("active", active.len().to_string()),
        ("count", search.devices.len().to_string()),
    ];
    cx.banner(
        ui,
        cx.tokens.quiet(),
        &cx.fill(
            "overboard-summary",
            &counts.each_ref().map(|(name, count)| (*name, count.as_str())),
        ),
    );
    // Those still in need first.
    for (index, device) in active
        .iter()
        .copied()
        .chain(search.devices.iter().filter(|device| !device.is_active()))
        .enumerate()
    {
        // A device that is scrolled out of sight takes its last height and costs nothing to draw.
        let id = ui.scope_id().with(("device", index));
        let size = ui
            .data(|data| data.get_temp(id))
            .map(|height| vec2(ui.available_width(), height));
        match size
            .filter(|&size| !ui.is_rect_visible(egui::Rect::from_min_size(ui.cursor().min, size).expand2(size * 2.0)))
        {
            Some(size) => drop(ui.allocate_exact_size(size, Sense::hover())),
            None => {
                let height = ui
                    .push_id(id, |ui| show_device(ui, cx, card, device))
                    .response
                    .rect
                    .height();
                ui.data_mut(|data| data.insert_temp(id, height));
            }
        }
    }
    cx.show_advice(ui, &card.advice);
}

fn show_device(ui: &mut Ui, cx: &ScreenContext, card: &Card, device: &MobDevice) {
    let (tokens, distress, id) = (&cx.tokens, device.distress(), card.procedure.id);
    cx.block(ui, tokens.section, |ui| {
        ui.horizontal(|ui| {
            let (paint, state) = match device.emergency.resolution {
                None => (tokens.alarm, "device-active"),
                Some(_) if device.still_calling => (tokens.warning, "device-still-calling"),
                Some(resolution) if resolution.cancelled => (tokens.selected, "stage-cancelled"),
                Some(_) => (tokens.selected, "stage-acknowledged"),
            };
            write_line(ui, &cx.casualty(distress), theme::bold(TEXT), tokens.text);
            cx.badge(ui, paint, &cx.text(state));
            let since = match device.emergency.resolution {
                Some(resolution) => cx.since(resolution.at),
                None => minutes_and_seconds(cx.now.moment().since(device.emergency.began).as_secs()),
            };
            write_line(
                ui,
                &format!("{since} · {}", cx.name("loop", device.mode())),
                theme::regular(TEXT),
                tokens.muted,
            );
        });
        let mut place = vec![("fact-position", cx.position(&distress.position, &distress.time))];
        if let Some(position) = distress.known_position()
            && let Some(range) = cx.range_and_time_to(position)
        {
            place.push(("fact-range", range));
        }
        if let Some(beacon) = cx
            .view
            .snapshot
            .beacons
            .iter()
            .find(|beacon| Some(beacon.mmsi) == distress.known_casualty())
        {
            place.push((
                "fact-ais",
                if beacon.fix_lost {
                    cx.text("beacon-fix-lost")
                } else {
                    cx.fill("ago", &[("time", &cx.since_heard(beacon))])
                },
            ));
        }
        cx.details(ui, &place);
        if !distress.is_complete() {
            return;
        }
        let Some(mmsi) = distress.known_casualty() else {
            return;
        };
        let acknowledge = card.options.contains(&Choice::Acknowledge) && device.acknowledgement(cx.ship()).is_ok();
        let relay = card.options.contains(&Choice::Relay);
        if !acknowledge && !relay {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            if acknowledge && cx.transmit_button(ui, "option-acknowledge", true) {
                cx.command(
                    id,
                    Command::Acknowledge(Answer {
                        device: Some(mmsi),
                        ..Answer::default()
                    }),
                );
            }
            if relay && cx.transmit_button(ui, "option-relay", true) {
                cx.open_page(Page::Answer(id, Choice::Relay, Some(mmsi)));
            }
        });
    });
}
