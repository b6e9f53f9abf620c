//! Calls without distress information, ours and others' (Part 2 5.4.4.3, 5.4.5.3).

use egui::Ui;

use crate::{
    controller::{
        Card,
        procedures::{ReceivedCall, SendingCall},
    },
    dsc::{Call, Frequency, Sendable},
    ui::{context::ScreenContext, describe::Details},
};

pub fn sent(ui: &mut Ui, cx: &ScreenContext, card: &Card, sent: &SendingCall) {
    if sent.is_late() {
        cx.banner(
            ui,
            cx.tokens.quiet(),
            &cx.text(if cx.ship().radio.transmits {
                "late-answer"
            } else {
                "answer-to-radio"
            }),
        );
    }
    cx.show_advice(ui, &card.advice);
    if let Some(answer) = &sent.answer {
        answer_details(ui, cx, "their-answer", answer, sent.answered_on);
    }
    if !sent.is_late() {
        cx.heading(ui, &cx.text("our-call"));
        let mut details = cx.call_details(&sent.call);
        details.remove(0);
        details.extend(on(cx, "fact-sent-on", sent.sweep.iter().map(Sendable::frequency)));
        cx.facts(ui, &details);
    }
}

pub fn received(ui: &mut Ui, cx: &ScreenContext, card: &Card, received: &ReceivedCall) {
    let call = &received.call;
    let mut details = cx.call_details(call);
    details.extend(on(cx, "fact-heard-on", [received.on]));
    cx.facts(ui, &details);
    cx.show_advice(ui, &card.advice);
    if let Some(answer) = &received.answer {
        answer_details(ui, cx, "our-answer", answer.call(), Some(answer.frequency()));
    }
}

fn answer_details(ui: &mut Ui, cx: &ScreenContext, heading: &str, answer: &Call, frequency: Option<Frequency>) {
    cx.heading(ui, &cx.text(heading));
    let mut details = answer
        .general()
        .map(|general| cx.general_details(general))
        .unwrap_or_default();
    details.extend(on(cx, "fact-answered-on", frequency));
    cx.facts(ui, &details);
}

/// On VHF it is always channel 70, and goes without saying.
fn on(cx: &ScreenContext, key: &'static str, frequencies: impl IntoIterator<Item = Frequency>) -> Details {
    if cx.ship().is_vhf() {
        Vec::new()
    } else {
        vec![(key, cx.frequencies(frequencies))]
    }
}
