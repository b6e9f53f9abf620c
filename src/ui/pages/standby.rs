//! Standby (Part 2 5.3.2), with whatever is wrong spelt out.

use egui::Ui;

use crate::ui::{
    channel_16,
    context::ScreenContext,
    frame::notices,
    theme::{self, TEXT},
    widgets::write,
};

pub fn show(ui: &mut Ui, cx: &ScreenContext) {
    let (view, ship) = (cx.view, cx.ship());
    cx.title(
        ui,
        &cx.text(if view.snapshot.cards.is_empty() {
            "standby"
        } else {
            "standby-engaged"
        }),
    );
    cx.footer(ui, "standby", |ui| cx.muted_text(ui, &cx.text("not-type-approved")));
    cx.scrolled(ui, "standby", |ui| {
        for (notice, detail) in notices(cx) {
            let paint = cx.tokens.caution;
            cx.block(ui, paint.fill, |ui| {
                write(ui, &notice, theme::bold(TEXT), paint.ink);
                if let Some(detail) = detail {
                    write(ui, &detail, theme::regular(TEXT), paint.ink);
                }
            });
        }
        let name = Some(view.settings.ship_name.as_str()).filter(|name| !name.is_empty());
        let identity = [ship.mmsi.map(|mmsi| mmsi.to_string()), name.map(str::to_owned)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>();
        let mut details = vec![
            (
                "fact-ship",
                if identity.is_empty() {
                    cx.text("top-no-mmsi")
                } else {
                    identity.join(" · ")
                },
            ),
            (
                "fact-position",
                cx.position(&ship.position().into(), &ship.fix.map(|fix| fix.time).into()),
            ),
            ("fact-radio", cx.name("band", ship.band)),
        ];
        if let Some(watching) = &ship.radio.watching {
            details.push((
                "fact-watching",
                if watching.is_empty() {
                    cx.text("watch-away")
                } else {
                    cx.frequencies(watching.iter().copied())
                },
            ));
        }
        if view.hears_channel_16 {
            details.push(("fact-channel-16", channel_16::summary(cx, &view.voice_status())));
        }
        if !cx.training {
            details.push((
                "fact-lines",
                cx.fill(
                    "lines-count",
                    &[
                        ("good", &view.line_counts.good.to_string()),
                        ("bad", &view.line_counts.bad.to_string()),
                    ],
                ),
            ));
        }
        details.push(("fact-unread", view.log.unread().to_string()));
        cx.details(ui, &details);
        let advice = if !ship.radio.transmits {
            "standby-receive-only"
        } else if view.snapshot.cards.is_empty() {
            "standby-advice"
        } else {
            "standby-held"
        };
        cx.advice(ui, &cx.text(advice));
    });
}
