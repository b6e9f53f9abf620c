//! Our own distress (Part 2 5.4.2.3, 5.4.2.11).

use egui::Ui;

use crate::{
    controller::{
        Card,
        procedures::{AlertState, Cancel, CancelStep, SendingDistress, VoiceCancel},
    },
    ui::{context::ScreenContext, describe::Details, theme::LINE},
};

/// The height of the longest facts, two steps and the MAYDAY in its smaller letters.
const ROOM_FOR_BOTH: f32 = 16.0 * LINE;

pub fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card, own: &SendingDistress) {
    let tokens = &cx.tokens;
    if let Some(relay) = own.relay_to_answer(None).filter(|relay| !relay.answered) {
        cx.banner(
            ui,
            tokens.caution,
            &cx.fill("relay-about-us", &[("station", &cx.short_name(relay.from))]),
        );
    }
    if let AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) = &own.state {
        acknowledgements(ui, cx, own, "acknowledged-in-cancel");
        cx.show_advice(ui, &card.advice);
        return cancel_steps(ui, cx, cancel);
    }
    let is_unanswered = card.procedure.kind.is_unacknowledged_own_distress();
    if is_unanswered {
        acknowledgements(ui, cx, own, "earlier-alert-acknowledged");
    }
    // Where both may not fit, the words come first: they are what is needed now.
    if ui.available_height() >= ROOM_FOR_BOTH {
        cx.facts(ui, &facts(cx, card, own));
        cx.show_advice(ui, &card.advice);
    } else {
        cx.show_advice(ui, &card.advice);
        cx.facts(ui, &facts(cx, card, own));
    }
    if is_unanswered {
        cx.muted_text(ui, &cx.text("alert-resend-hint"));
    }
}

/// Who answered the alert, what it said and where it went.
fn facts(cx: &ScreenContext, card: &Card, own: &SendingDistress) -> Details {
    let mut facts = Vec::new();
    if let AlertState::Acknowledged { by, .. } = own.state {
        facts.push(("fact-acknowledged-by", cx.station(&by.into())));
    }
    // The title has the nature, and the casualty is this ship.
    let said = cx.distress_details(&own.distress).into_iter();
    facts.extend(said.filter(|(key, _)| !matches!(*key, "fact-casualty" | "fact-nature")));
    if cx.ship().is_vhf() {
        return facts;
    }
    if let Some(channel) = card.procedure.tuning.channel {
        facts.push(("fact-channel", cx.channel(channel)));
    }
    // A band counts as sent only when its whole burst is, which can take 40 s.
    if let AlertState::Sending(bands) = &own.state
        && let Some(band) = bands.first()
        && card.on_air
    {
        facts.push(("fact-sending-on", cx.frequency(band.dsc())));
    }
    if !own.ever_sent_on.is_empty() {
        let sent_on = cx.frequencies(own.ever_sent_on.iter().map(|band| band.dsc()));
        facts.push(("fact-sent-on", sent_on));
    } else if own.to_cancel().steps.is_empty() {
        facts.push(("fact-sent-on", cx.text("nothing-sent-yet")));
    }
    facts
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
