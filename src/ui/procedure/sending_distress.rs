//! Our own distress (Part 2 5.4.2.3, 5.4.2.11).

use egui::Ui;

use super::traffic_channel;
use crate::{
    controller::{
        Card,
        procedures::{AlertState, Cancel, CancelStep, DscCancel, REPEAT_WARNING_SECONDS, SendingDistress},
    },
    dsc::{DistressBand, Kind},
    ui::{
        scene::{Scene, minutes_and_seconds},
        theme::LINE,
    },
};

pub fn show(ui: &mut Ui, scene: &Scene, card: &Card, own: &SendingDistress) {
    let tokens = &scene.tokens;
    let channel = traffic_channel(scene, card);
    let on_channel = |key: &str| scene.fill(key, &[("channel", &channel)]);
    let mut facts = scene.distress_facts(&own.distress);
    facts.remove(0);
    if let Some(relay) = own.relay_to_answer(None).filter(|relay| !relay.answered) {
        scene.banner(
            ui,
            tokens.caution,
            &scene.fill("relay-about-us", &[("station", &scene.short_name(relay.from))]),
        );
    }
    if matches!(
        own.state,
        AlertState::Sending(_) | AlertState::Waiting { .. } | AlertState::Paused { .. }
    ) {
        acknowledgements(ui, scene, own, "earlier-alert-acknowledged");
    }
    let on_dsc = scene.ship().radio.on_watch && card.procedure.tuning.proposal.is_some();
    let call_now = on_channel(if on_dsc {
        "advice-mayday-go-to-voice"
    } else {
        "advice-mayday"
    });
    let mayday = Some(scene.say_mayday(&own.distress));
    let (advice, spoken) = match &own.state {
        AlertState::Sending(_) => (scene.text("advice-alert-going"), None),
        AlertState::Waiting { repeats } => {
            let seconds = scene.seconds_until(*repeats);
            let (key, paint) = match (own.sent_on.is_empty(), seconds <= REPEAT_WARNING_SECONDS) {
                (true, _) => ("alert-retry", tokens.warning),
                (false, true) => ("alert-repeats-soon", tokens.caution),
                (false, false) => ("alert-repeats", tokens.quiet()),
            };
            scene.banner(ui, paint, &scene.fill(key, &[("time", &minutes_and_seconds(seconds))]));
            (
                if !own.ever_sent_on.is_empty() {
                    call_now
                } else {
                    scene.text("advice-alert-failed")
                },
                mayday,
            )
        }
        AlertState::Paused { left } => {
            scene.banner(
                ui,
                tokens.caution,
                &scene.fill("alert-paused", &[("time", &minutes_and_seconds(left.as_secs()))]),
            );
            (call_now, mayday)
        }
        AlertState::Acknowledged { by, .. } => {
            facts.insert(0, ("fact-acknowledged-by", scene.station(&(*by).into())));
            (on_channel("advice-mayday-acknowledged"), mayday)
        }
        AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) => {
            acknowledgements(ui, scene, own, "acknowledged-in-cancel");
            return cancelling(ui, scene, card, cancel);
        }
    };
    if !scene.ship().is_vhf() {
        facts.insert(
            0,
            (
                "fact-sent-on",
                if own.ever_sent_on.is_empty() {
                    scene.text("nothing-sent-yet")
                } else {
                    scene.frequencies(own.ever_sent_on.iter().map(|band| band.dsc()))
                },
            ),
        );
        facts.extend(
            card.procedure
                .tuning
                .channel
                .map(|channel| ("fact-channel", scene.channel(channel))),
        );
    }
    // The words come first: they are what is needed now, and a small window has no room for both.
    // They give the position and the nature, but not where the alert went or who answered it.
    let answered = facts
        .iter()
        .take_while(|(key, _)| ["fact-sent-on", "fact-acknowledged-by"].contains(key))
        .count();
    if answered > 0 {
        scene.facts(ui, &facts[..answered]);
    }
    scene.advice(ui, &advice, spoken);
    scene.facts(ui, &facts[answered..]);
    if card.procedure.kind.is_unacknowledged_own_distress() {
        scene.aside(ui, &scene.text("alert-resend-hint"));
    }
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

fn cancelling(ui: &mut Ui, scene: &Scene, card: &Card, cancel: &Cancel) {
    let alert = card
        .procedure
        .history
        .iter()
        .find(|exchange| exchange.sent && exchange.call.kind() == Kind::DistressAlert);
    let began = scene.now.utc - scene.now.moment().since(card.procedure.started);
    let time = alert
        .filter(|_| !card.procedure.restored)
        .map_or(began, |alert| alert.time)
        .format("%H:%M")
        .to_string();
    match cancel.current().filter(|_| !cancel.is_done()) {
        Some(step) if cancel.is_spoken() => {
            let key = if step.dsc == DscCancel::Failed {
                "advice-cancel-failed"
            } else {
                "advice-cancel-waiting"
            };
            scene.advice(
                ui,
                &scene.fill(key, &[("channel", &scene.frequency(step.band.dsc()))]),
                None,
            );
        }
        Some(step) => scene.advice(
            ui,
            &scene.fill(
                "advice-voice-cancel",
                &[("channel", &scene.frequency(step.band.voice()))],
            ),
            Some(scene.say_cancel(&time)),
        ),
        None if card.sending => scene.advice(ui, &scene.text("advice-cancel-going"), None),
        None if cancel.steps.is_empty() => scene.advice(ui, &scene.text("advice-cancel-nothing"), None),
        None => scene.advice(ui, &scene.text("advice-cancel-done"), None),
    }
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
