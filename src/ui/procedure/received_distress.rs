//! Another ship's distress (Part 2 5.4.3.3).

use egui::Ui;

use crate::{
    controller::{Card, Stage, procedures::ReceivedDistress},
    dsc::DistressBand,
    ui::context::ScreenContext,
};

pub fn title(cx: &ScreenContext, received: &ReceivedDistress) -> String {
    let key = match received.emergency.resolution {
        Some(resolution) if resolution.cancelled => "title-distress-cancelled",
        _ if received.own_relay().is_some() => "title-own-relay",
        _ => "title-distress",
    };
    cx.fill(
        key,
        &[
            ("casualty", &cx.casualty(received.distress())),
            ("nature", &cx.code("nature", &received.distress().nature)),
        ],
    )
}

pub fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card, received: &ReceivedDistress) {
    let distress = received.distress();
    if !distress.is_complete() {
        cx.banner(ui, cx.tokens.caution, &cx.text("damaged-distress"));
    }
    let mut details = cx.distress_details(distress);
    // The title has it.
    if card.stage != Stage::Cancelled {
        details.retain(|(key, _)| *key != "fact-nature");
    }
    if let Some(resolution) = received.emergency.resolution
        && !resolution.cancelled
    {
        details.push(("fact-acknowledged-by", cx.station(&resolution.by.into())));
    }
    if let Some(peer) = received.peer() {
        let key = if received.own_relay().is_some() {
            "fact-relayed-to"
        } else {
            "fact-relayed-by"
        };
        details.push((key, cx.station(&peer)));
    }
    if !cx.ship().is_vhf() && !received.heard_on.is_empty() {
        details.push((
            "fact-heard-on",
            cx.frequencies(received.heard_on.iter().copied().map(DistressBand::dsc)),
        ));
    }
    cx.facts(ui, &details);
    if let Some(way) = cx
        .position_of_another(distress)
        .and_then(|position| cx.way_to(position))
    {
        cx.figures(
            ui,
            &way,
            if card.is_over {
                cx.tokens.muted
            } else {
                cx.tokens.accent
            },
        );
    }
    cx.show_advice(ui, &card.advice);
}
