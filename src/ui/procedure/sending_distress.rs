//! Our own distress (Part 2 5.4.2.3, 5.4.2.11).

use egui::Ui;

use crate::{
    controller::{
        Card,
        procedures::{AlertState, Cancel, CancelStep, REPEAT_WARNING_SECONDS, SendingDistress, VoiceCancel},
    },
    ui::{
        context::{ScreenContext, minutes_and_seconds},
        describe::Details,
        theme::LINE,
    },
};

pub fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card, own: &SendingDistress) {
    let tokens = &cx.tokens;
    if let Some(relay) = own.relay_to_answer(None).filter(|relay| !relay.answered) {
        cx.banner(
            ui,
            tokens.caution,
            &cx.fill("relay-about-us", &[("station", &cx.short_name(relay.from))]),
        );
    }
    match &own.state {
        AlertState::Sending(_) => acknowledgements(ui, cx, own, "earlier-alert-acknowledged"),
        AlertState::Waiting { repeats } => {
            acknowledgements(ui, cx, own, "earlier-alert-acknowledged");
            let seconds = cx.seconds_until(*repeats);
            let (key, paint) = if own.sent_on.is_empty() {
                ("alert-retry", tokens.warning)
            } else if seconds <= REPEAT_WARNING_SECONDS {
                ("alert-repeats-soon", tokens.caution)
            } else {
                ("alert-repeats", tokens.quiet())
            };
            cx.banner(ui, paint, &cx.fill(key, &[("time", &minutes_and_seconds(seconds))]));
        }
        AlertState::Paused { left } => {
            acknowledgements(ui, cx, own, "earlier-alert-acknowledged");
            let time = minutes_and_seconds(left.as_secs());
            cx.banner(ui, tokens.caution, &cx.fill("alert-paused", &[("time", &time)]));
        }
        AlertState::Acknowledged { .. } => {}
        AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) => {
            acknowledgements(ui, cx, own, "acknowledged-in-cancel");
            cx.show_advice(ui, &card.advice);
            return cancel_steps(ui, cx, cancel);
        }
    }

    // The words come first: they are what is needed now, and a small window has no room for both.
    // They give the position and the nature, but not where the alert went or who answered it.
    let outcome = outcome(cx, own);
    if !outcome.is_empty() {
        cx.details(ui, &outcome);
    }
    cx.show_advice(ui, &card.advice);

    let mut details = cx.distress_details(&own.distress);
    // The first names the casualty, which is this ship.
    details.remove(0);
    if !cx.ship().is_vhf()
        && let Some(channel) = card.procedure.tuning.channel
    {
        details.push(("fact-channel", cx.channel(channel)));
    }
    cx.details(ui, &details);
    if card.procedure.kind.is_unacknowledged_own_distress() {
        cx.muted_text(ui, &cx.text("alert-resend-hint"));
    }
}

/// Where the alert went, and who answered it.
fn outcome(cx: &ScreenContext, own: &SendingDistress) -> Details {
    let mut details = Vec::new();
    if !cx.ship().is_vhf() {
        let sent_on = if own.ever_sent_on.is_empty() {
            cx.text("nothing-sent-yet")
        } else {
            cx.frequencies(own.ever_sent_on.iter().map(|band| band.dsc()))
        };
        details.push(("fact-sent-on", sent_on));
    }
    if let AlertState::Acknowledged { by, .. } = own.state {
        details.push(("fact-acknowledged-by", cx.station(&by.into())));
    }
    details
}

/// Those that did not settle the alert.
fn acknowledgements(ui: &mut Ui, cx: &ScreenContext, own: &SendingDistress, key: &str) {
    for &(nature, by) in &own.acknowledgements {
        let text = cx.fill(
            key,
            &[("station", &cx.short_name(by)), ("nature", &cx.name("nature", nature))],
        );
        cx.banner(ui, cx.tokens.caution, &text);
    }
}

fn cancel_steps(ui: &mut Ui, cx: &ScreenContext, cancel: &Cancel) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for &CancelStep { band, dsc, voice } in &cancel.steps {
            let dsc = cx.name("cancel-dsc", dsc);
            let on = match voice {
                VoiceCancel::Waiting | VoiceCancel::Done | VoiceCancel::TelexFailed => band.voice(),
                VoiceCancel::TelexWaiting | VoiceCancel::TelexSent => band.telex(),
            };
            let voice = cx.name("cancel-voice", voice);
            cx.row(ui, &cx.frequency(on), LINE, |ui| {
                cx.body(ui, &format!("{dsc} · {voice}"))
            });
        }
    });
}
