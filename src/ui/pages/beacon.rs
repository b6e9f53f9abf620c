//! A beacon heard by AIS.

use egui::Ui;

use super::footer::back;
use crate::ui::page::Page;
use crate::{
    controller::{Action, BeaconState},
    dsc::{Field, Mmsi},
    ui::{describe::Facts, scene::Scene},
};

pub fn show(ui: &mut Ui, scene: &Scene, mmsi: Mmsi) {
    let Some(beacon) = scene.view.snapshot.beacons.iter().find(|beacon| beacon.mmsi == mmsi) else {
        return scene.turn_to(Page::Watch);
    };
    scene.title(ui, &scene.beacon_headline(beacon));
    scene.footer(ui, "beacon", |ui| {
        back(ui, scene);
        if beacon.state != BeaconState::Test && scene.button(ui, "beacon-relay") {
            scene.turn_to(Page::RelayFor(mmsi));
        }
        if scene.button(ui, "beacon-forget") {
            scene.act(Action::ForgetBeacon(mmsi));
        }
    });
    scene.scrolled(ui, "beacon", |ui| {
        if beacon.fix_lost {
            scene.banner(ui, scene.tokens.caution, &scene.text("beacon-fix-lost"));
        }
        let mut facts: Facts = vec![
            ("fact-device", scene.station(&mmsi.into())),
            (
                "fact-position",
                scene.position(&Field::Good(beacon.position), &beacon.time.into()),
            ),
        ];
        facts.extend(
            beacon
                .position
                .and_then(|position| scene.way_to(position))
                .map(|way| ("fact-range", way)),
        );
        facts.extend(beacon.hex_id.clone().map(|id| ("fact-hex-id", id)));
        facts.extend(beacon.country_digits().map(|digits| {
            (
                "fact-country",
                scene.words.country(digits).unwrap_or_else(|| digits.to_string()),
            )
        }));
        facts.push((
            "fact-last-heard",
            scene.fill("ago", &[("time", &scene.since(beacon.heard))]),
        ));
        scene.facts(ui, &facts);
        scene.advice(ui, &scene.name("advice-beacon", beacon.state), None);
    });
}
