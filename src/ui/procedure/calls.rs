//! Calls without distress information, ours and others' (Part 2 5.4.4.3, 5.4.5.3).

use egui::Ui;

use crate::{
    controller::{
        Card,
        procedures::{ReceivedCall, SendingCall},
    },
    dsc::{Call, Frequency, Sendable},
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
    scene.show_advice(ui, &card.advice);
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
    scene.show_advice(ui, &card.advice);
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
