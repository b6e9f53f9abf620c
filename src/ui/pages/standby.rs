//! Standby (Part 2 5.3.2), with whatever is wrong spelt out.

use egui::Ui;

use crate::ui::{
    frame::notices,
    scene::Scene,
    theme::{self, TEXT},
    widgets::write,
};

pub fn show(ui: &mut Ui, scene: &Scene) {
    let (view, ship) = (scene.view, scene.ship());
    scene.title(
        ui,
        &scene.text(if view.snapshot.cards.is_empty() {
            "standby"
        } else {
            "standby-engaged"
        }),
    );
    scene.footer(ui, "standby", |ui| scene.aside(ui, &scene.text("not-type-approved")));
    scene.scrolled(ui, "standby", |ui| {
        for (notice, detail) in notices(scene) {
            let paint = scene.tokens.caution;
            scene.block(ui, paint.fill, |ui| {
                write(ui, &notice, theme::bold(TEXT), paint.ink);
                detail.map(|detail| write(ui, &detail, theme::regular(TEXT), paint.ink));
            });
        }
        let name = Some(view.settings.ship_name.as_str()).filter(|name| !name.is_empty());
        let identity = [ship.mmsi.map(|mmsi| mmsi.to_string()), name.map(str::to_owned)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>();
        let mut facts = vec![
            (
                "fact-ship",
                if identity.is_empty() {
                    scene.text("top-no-mmsi")
                } else {
                    identity.join(" · ")
                },
            ),
            (
                "fact-position",
                scene.position(&ship.position().into(), &ship.fix.map(|fix| fix.time).into()),
            ),
            ("fact-radio", scene.name("band", ship.band)),
        ];
        if let Some(watching) = &ship.radio.watching {
            facts.push((
                "fact-watching",
                if watching.is_empty() {
                    scene.text("watch-away")
                } else {
                    scene.frequencies(watching.iter().copied())
                },
            ));
        }
        if !scene.training {
            facts.push((
                "fact-lines",
                scene.fill(
                    "lines-count",
                    &[
                        ("good", &view.line_counts.good.to_string()),
                        ("bad", &view.line_counts.bad.to_string()),
                    ],
                ),
            ));
        }
        facts.push(("fact-unread", view.log.unread().to_string()));
        scene.facts(ui, &facts);
        let advice = if !ship.radio.transmits {
            "standby-receive-only"
        } else if view.snapshot.cards.is_empty() {
            "standby-advice"
        } else {
            "standby-held"
        };
        scene.advice(ui, &scene.text(advice), None);
    });
}
