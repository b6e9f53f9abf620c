//! A beacon heard by AIS.

use egui::Ui;

use super::footer::back;
use crate::{
    controller::{Action, Advice, BeaconState, Choice},
    dsc::{Field, Mmsi},
    ui::{context::ScreenContext, describe::Details, page::Page, widgets::ButtonStyle},
};

pub fn show(ui: &mut Ui, cx: &ScreenContext, mmsi: Mmsi) {
    let Some(beacon) = cx.view.snapshot.beacons.iter().find(|beacon| beacon.mmsi == mmsi) else {
        return cx.open_page(Page::Watch);
    };
    let advice = Advice::beacon(cx.ship(), beacon);
    cx.title(ui, &cx.beacon_headline(beacon));
    cx.footer(ui, "beacon", |ui| {
        back(ui, cx);
        let style = ButtonStyle::option(false, advice.option == Some(Choice::Relay));
        if beacon.state != BeaconState::Test && cx.styled_button(ui, &cx.text("beacon-relay"), style, true).clicked() {
            cx.open_page(Page::RelayFor(mmsi));
        }
        if cx.button(ui, "beacon-forget") {
            cx.act(Action::ForgetBeacon(mmsi));
        }
    });
    cx.scrolled(ui, "beacon", |ui| {
        if beacon.fix_lost {
            cx.banner(ui, cx.tokens.caution, &cx.text("beacon-fix-lost"));
        }
        let mut details: Details = vec![
            ("fact-device", cx.station(&mmsi.into())),
            (
                "fact-position",
                cx.position(&Field::Good(beacon.position), &beacon.time.into()),
            ),
        ];
        if let Some(text) = &beacon.text {
            details.push(("fact-text", text.clone()));
        }
        if let Some(id) = &beacon.hex_id {
            details.push(("fact-hex-id", id.clone()));
        }
        if let Some(digits) = beacon.country_digits() {
            let country = cx.words.country(digits).unwrap_or_else(|| digits.to_string());
            details.push(("fact-country", country));
        }
        details.push(("fact-last-heard", cx.fill("ago", &[("time", &cx.since_heard(beacon))])));
        cx.facts(ui, &details);
        if let Some(way) = beacon.position.and_then(|position| cx.way_to(position)) {
            cx.figures(ui, &way, cx.tokens.accent);
        }
        cx.show_advice(ui, &advice);
    });
}
