//! Faults that stand. They make no sound, so Silence has nothing to do with them.

use egui::Ui;

use crate::{station::Part, ui::context::ScreenContext};

/// The first of them, and how many more the standby screen lists.
pub fn show_notices(ui: &mut Ui, cx: &ScreenContext) {
    let text = match &notices(cx)[..] {
        [] => return,
        [(only, _)] => only.clone(),
        [(first, _), others @ ..] => cx.fill("and-more", &[("text", first), ("count", &others.len().to_string())]),
    };
    cx.banner(ui, cx.tokens.caution, &text);
}

/// What is wrong for as long as it is: a line, and any detail for the standby screen.
pub fn notices(cx: &ScreenContext) -> Vec<(String, Option<String>)> {
    let snapshot = &cx.view.snapshot;
    let faults = cx.view.faults.iter().map(|fault| match &fault.part {
        Part::Link(name) | Part::Radio(name) => (cx.fill("fault-link", &[("link", name)]), Some(fault.detail.clone())),
        Part::Input(name, cause) => {
            let key = format!("fault-input-{}", <&str>::from(cause));
            (cx.fill(&key, &[("link", name)]), Some(fault.detail.clone()))
        }
        Part::NoRadio => (cx.name("fault", &fault.part), None),
        part => (cx.name("fault", part), Some(fault.detail.clone())),
    });
    let mut notices: Vec<_> = faults.collect();
    let mut add = |text| notices.push((text, None));
    if snapshot.ship.mmsi.is_none() {
        add(cx.text("notice-no-mmsi"));
    }
    let watching_nothing = snapshot
        .ship
        .radio
        .watching
        .as_ref()
        .is_some_and(|watching| watching.is_empty());
    if watching_nothing && !snapshot.cards.iter().any(|card| card.on_air) {
        add(cx.text("notice-watch-away"));
    }
    if snapshot.list_full {
        add(cx.text("notice-list-full"));
    }
    if let Some(fault) = snapshot.position_fault {
        add(cx.name("position-fault", fault));
    }
    if snapshot.is_position_corrected() {
        add(cx.text("notice-position-corrected"));
    }
    notices
}
