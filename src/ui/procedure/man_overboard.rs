//! The devices of a man-overboard search (Part 2 5.4.3.12.2).

use egui::{Sense, Ui, vec2};

use crate::{
    controller::{
        Answer, Card, Choice, Command,
        procedures::{ManOverboard, MobDevice},
    },
    ui::{
        page::Page,
        scene::{Scene, minutes_and_seconds},
        theme::{self, TEXT},
        widgets::write_line,
    },
};

pub fn show(ui: &mut Ui, scene: &Scene, card: &Card, search: &ManOverboard) {
    let active: Vec<&MobDevice> = search.devices.iter().filter(|device| device.is_active()).collect();
    let counts = [
        ("active", active.len().to_string()),
        ("count", search.devices.len().to_string()),
    ];
    scene.banner(
        ui,
        scene.tokens.quiet(),
        &scene.fill(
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
                    .push_id(id, |ui| show_device(ui, scene, card, device))
                    .response
                    .rect
                    .height();
                ui.data_mut(|data| data.insert_temp(id, height));
            }
        }
    }
    scene.show_advice(ui, &card.advice);
}

fn show_device(ui: &mut Ui, scene: &Scene, card: &Card, device: &MobDevice) {
    let (tokens, distress, id) = (&scene.tokens, device.distress(), card.procedure.id);
    scene.block(ui, tokens.section, |ui| {
        ui.horizontal(|ui| {
            let (paint, state) = match device.emergency.ending {
                None => (tokens.alarm, "device-active"),
                Some(_) if device.still_calling => (tokens.warning, "device-still-calling"),
                Some(ending) if ending.cancelled => (tokens.selected, "stage-cancelled"),
                Some(_) => (tokens.selected, "stage-acknowledged"),
            };
            write_line(ui, &scene.casualty(distress), theme::bold(TEXT), tokens.text);
            scene.badge(ui, paint, &scene.text(state));
            let since = match device.emergency.ending {
                Some(ending) => scene.since(ending.at),
                None => minutes_and_seconds(scene.now.moment().since(device.emergency.began).as_secs()),
            };
            write_line(
                ui,
                &format!("{since} · {}", scene.name("loop", device.mode())),
                theme::regular(TEXT),
                tokens.muted,
            );
        });
        let mut place = vec![("fact-position", scene.position(&distress.position, &distress.time))];
        place.extend(
            distress
                .known_position()
                .and_then(|position| scene.way_to(position))
                .map(|range| ("fact-range", range)),
        );
        if let Some(beacon) = scene
            .view
            .snapshot
            .beacons
            .iter()
            .find(|beacon| Some(beacon.mmsi) == distress.known_casualty())
        {
            place.push((
                "fact-ais",
                if beacon.fix_lost {
                    scene.text("beacon-fix-lost")
                } else {
                    scene.fill("ago", &[("time", &scene.since(beacon.heard))])
                },
            ));
        }
        scene.facts(ui, &place);
        let Some(mmsi) = distress.known_casualty().filter(|_| distress.is_complete()) else {
            return;
        };
        let acknowledge = card.options.contains(&Choice::Acknowledge) && device.acknowledgement(scene.ship()).is_ok();
        let relay = card.options.contains(&Choice::Relay);
        if !acknowledge && !relay {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            if acknowledge && scene.transmit_button(ui, "option-acknowledge", true) {
                scene.command(
                    id,
                    Command::Acknowledge(Answer {
                        device: Some(mmsi),
                        ..Answer::default()
                    }),
                );
            }
            if relay && scene.transmit_button(ui, "option-relay", true) {
                scene.turn_to(Page::Answer(id, Choice::Relay, Some(mmsi)));
            }
        });
    });
}
