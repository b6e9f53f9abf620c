//! Calls without distress information, ours and others' (Part 2 5.4.4.3, 5.4.5.3).

use egui::Ui;

use super::traffic_channel;
use crate::{
    controller::{
        Card, Choice, Stage,
        procedures::{ReceivedCall, SendingCall},
    },
    dsc::{Call, End, Frequency, Kind, Sendable},
    ui::{describe::Facts, scene::Scene},
};

pub fn sent(ui: &mut Ui, scene: &Scene, card: &Card, sent: &SendingCall) {
    if sent.is_late() {
        scene.banner(
            ui,
            scene.tokens.quiet(),
            &scene.text(if scene.ship().radio.transmits {
                "late-answer"
            } else {
                "answer-to-radio"
            }),
        );
    }
    let speak = || is_voice(&sent.call).then(|| scene.say_call(&sent.call.to, card.procedure.behaviour().priority()));
    let (key, spoken) = match (card.stage, sent.answer.as_ref().map(Call::kind)) {
        _ if card.sending => ("advice-sending", None),
        (Stage::NotSent, _) => ("advice-not-sent", None),
        (Stage::WaitingForAck, _) => ("advice-wait-answer", None),
        (_, Some(Kind::Unable)) => ("advice-refused", None),
        _ if sent.channel_unavailable => ("advice-channel-unavailable", None),
        (_, Some(Kind::CallAck) | None) => (
            if is_voice(&sent.call) {
                "advice-speak"
            } else {
                "advice-data"
            },
            speak(),
        ),
        _ => ("advice-answered", None),
    };
    scene.advice(
        ui,
        &scene.fill(key, &[("channel", &traffic_channel(scene, card))]),
        spoken,
    );
    if let Some(answer) = &sent.answer {
        answer_facts(ui, scene, "their-answer", answer, sent.answered_on);
    }
    if !sent.is_late() {
        scene.heading(ui, &scene.text("our-call"));
        let mut facts = scene.call_facts(&sent.call);
        facts.remove(0);
        facts.extend(on(scene, "fact-sent-on", sent.sweep.iter().map(Sendable::frequency)));
        scene.facts(ui, &facts);
    }
}

pub fn received(ui: &mut Ui, scene: &Scene, card: &Card, received: &ReceivedCall) {
    let call = &received.call;
    let mut facts = scene.call_facts(call);
    facts.extend(on(scene, "fact-heard-on", [received.on]));
    scene.facts(ui, &facts);
    let offers = |choice| card.options.contains(&choice);
    let (key, spoken) = match &received.answer {
        _ if received.damaged => ("advice-damaged-call", None),
        _ if card.sending => ("advice-sending", None),
        Some(answer) if answer.call().kind() != Kind::CallAck => ("advice-answered", None),
        Some(answer) if is_voice(answer.call()) => ("advice-linked", Some(scene.say_answer(&call.from))),
        Some(_) => ("advice-data", None),
        None if !call.end.is(End::Request) => {
            let tuning = &card.procedure.tuning;
            (
                if tuning.channel.is_some() || tuning.proposal.is_some() {
                    "advice-listen"
                } else {
                    "advice-nothing"
                },
                None,
            )
        }
        None if scene.ship().sender().is_err() => ("advice-answer-on-radio", None),
        None if !card.active => ("advice-activate", None),
        None if call.kind() != Kind::Call => ("advice-answer-query", None),
        None if offers(Choice::Comply) => ("advice-comply", None),
        None if offers(Choice::Change) => ("advice-change", None),
        None => ("advice-nothing", None),
    };
    let channel = received
        .channel()
        .filter(|_| received.answer.is_none())
        .map_or_else(|| traffic_channel(scene, card), |channel| scene.channel(channel));
    scene.advice(ui, &scene.fill(key, &[("channel", &channel)]), spoken);
    if let Some(answer) = &received.answer {
        answer_facts(ui, scene, "our-answer", answer.call(), Some(answer.frequency()));
    }
}

fn answer_facts(ui: &mut Ui, scene: &Scene, heading: &str, answer: &Call, frequency: Option<Frequency>) {
    scene.heading(ui, &scene.text(heading));
    let mut facts = answer
        .general()
        .map(|general| scene.general_facts(general))
        .unwrap_or_default();
    facts.extend(on(scene, "fact-answered-on", frequency));
    scene.facts(ui, &facts);
}

/// On VHF it is always channel 70, and goes without saying.
fn on(scene: &Scene, key: &'static str, frequencies: impl IntoIterator<Item = Frequency>) -> Facts {
    if scene.ship().is_vhf() {
        Vec::new()
    } else {
        vec![(key, scene.frequencies(frequencies))]
    }
}

fn is_voice(call: &Call) -> bool {
    call.general()
        .and_then(|general| general.purpose.good())
        .is_some_and(|purpose| purpose.is_voice())
}
