//! Another ship's distress (Part 2 5.4.3.3).

use egui::Ui;

use crate::{
    controller::{Card, procedures::ReceivedDistress},
    dsc::DistressBand,
    ui::scene::Scene,
};

pub fn title(scene: &Scene, received: &ReceivedDistress) -> String {
    let key = match received.emergency.ending {
        Some(ending) if ending.cancelled => "title-distress-cancelled",
        _ if received.own_relay().is_some() => "title-own-relay",
        _ => "title-distress",
    };
    scene.fill(
        key,
        &[
            ("casualty", &scene.casualty(received.distress())),
            ("nature", &scene.code("nature", &received.distress().nature)),
        ],
    )
}

pub fn show(ui: &mut Ui, scene: &Scene, card: &Card, received: &ReceivedDistress) {
    let distress = received.distress();
    if !distress.is_complete() {
        scene.banner(ui, scene.tokens.caution, &scene.text("damaged-distress"));
    }
    let mut facts = scene.distress_facts(distress);
    facts.extend(
        received
            .emergency
            .ending
            .filter(|ending| !ending.cancelled)
            .map(|ending| ("fact-acknowledged-by", scene.station(&ending.by.into()))),
    );
    if let Some(peer) = received.peer() {
        facts.push((
            if received.own_relay().is_some() {
                "fact-relayed-to"
            } else {
                "fact-relayed-by"
            },
            scene.station(&peer),
        ));
    }
    if !scene.ship().is_vhf() && !received.heard_on.is_empty() {
        facts.push((
            "fact-heard-on",
            scene.frequencies(received.heard_on.iter().copied().map(DistressBand::dsc)),
        ));
    }
    scene.facts(ui, &facts);
    scene.show_advice(ui, &card.advice);
}
