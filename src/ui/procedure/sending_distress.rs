//! Our own distress (Part 2 5.4.2.3, 5.4.2.11).

use egui::Ui;

use crate::{
    controller::{
        Card,
        procedures::{AlertState, Cancel, CancelStep, REPEAT_WARNING_SECONDS, SendingDistress},
    },
    dsc::DistressBand,
    ui::{
        describe::Facts,
        scene::{Scene, minutes_and_seconds},
        theme::LINE,
    },
};

pub fn show(ui: &mut Ui, scene: &Scene, card: &Card, own: &SendingDistress) {
    let tokens = &scene.tokens;
    if let Some(relay) = own.relay_to_answer(None).filter(|relay| !relay.answered) {
        scene.banner(
            ui,
            tokens.caution,
            &scene.fill("relay-about-us", &[("station", &scene.short_name(relay.from))]),
        );
    }
    match &own.state {
        AlertState::Sending(_) => acknowledgements(ui, scene, own, "earlier-alert-acknowledged"),
        AlertState::Waiting { repeats } => {
            acknowledgements(ui, scene, own, "earlier-alert-acknowledged");
            let seconds = scene.seconds_until(*repeats);
            let (key, paint) = if own.sent_on.is_empty() {
                ("alert-retry", tokens.warning)
            } else if seconds <= REPEAT_WARNING_SECONDS {
                ("alert-repeats-soon", tokens.caution)
            } else {
                ("alert-repeats", tokens.quiet())
            };
            scene.banner(ui, paint, &scene.fill(key, &[("time", &minutes_and_seconds(seconds))]));
        }
        AlertState::Paused { left } => {
            acknowledgements(ui, scene, own, "earlier-alert-acknowledged");
            let time = minutes_and_seconds(left.as_secs());
            scene.banner(ui, tokens.caution, &scene.fill("alert-paused", &[("time", &time)]));
        }
        AlertState::Acknowledged { .. } => {}
        AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) => {
            acknowledgements(ui, scene, own, "acknowledged-in-cancel");
            scene.show_advice(ui, &card.advice);
            return cancel_steps(ui, scene, cancel);
        }
    }

    // The words come first: they are what is needed now, and a small window has no room for both.
    // They give the position and the nature, but not where the alert went or who answered it.
    let outcome = outcome(scene, own);
    if !outcome.is_empty() {
        scene.facts(ui, &outcome);
    }
    scene.show_advice(ui, &card.advice);

    let mut facts = scene.distress_facts(&own.distress);
    // The first names the casualty, which is this ship.
    facts.remove(0);
    if !scene.ship().is_vhf()
        && let Some(channel) = card.procedure.tuning.channel
    {
        facts.push(("fact-channel", scene.channel(channel)));
    }
    scene.facts(ui, &facts);
    if card.procedure.kind.is_unacknowledged_own_distress() {
        scene.aside(ui, &scene.text("alert-resend-hint"));
    }
}

/// Where the alert went, and who answered it.
fn outcome(scene: &Scene, own: &SendingDistress) -> Facts {
    let mut facts = Vec::new();
    if !scene.ship().is_vhf() {
        let sent_on = if own.ever_sent_on.is_empty() {
            scene.text("nothing-sent-yet")
        } else {
            scene.frequencies(own.ever_sent_on.iter().map(|band| band.dsc()))
        };
        facts.push(("fact-sent-on", sent_on));
    }
    if let AlertState::Acknowledged { by, .. } = own.state {
        facts.push(("fact-acknowledged-by", scene.station(&by.into())));
    }
    facts
}

/// Those that did not settle the alert.
fn acknowledgements(ui: &mut Ui, scene: &Scene, own: &SendingDistress, key: &str) {
    for &(nature, by) in &own.acknowledgements {
        let text = scene.fill(
            key,
            &[
                ("station", &scene.short_name(by)),
                ("nature", &scene.name("nature", nature)),
            ],
        );
        scene.banner(ui, scene.tokens.caution, &text);
    }
}

fn cancel_steps(ui: &mut Ui, scene: &Scene, cancel: &Cancel) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for &CancelStep { band, dsc, voice } in &cancel.steps {
            let dsc = scene.name("cancel-dsc", dsc);
            let voice = scene.text(if voice {
                "cancel-voice-done"
            } else {
                "cancel-voice-waiting"
            });
            scene.row(ui, &scene.frequency(DistressBand::voice(band)), LINE, |ui| {
                scene.body(ui, &format!("{dsc} · {voice}"))
            });
        }
    });
}
