//! A warning, with the way back (M.493-16 Annex 4 3.1.6).

use egui::Ui;

use super::options::transmits;
use crate::{
    controller::{Action, Choice, Command, Question, procedures::ProcedureKind},
    ui::{context::ScreenContext, widgets::ButtonStyle},
};

pub fn question(ui: &mut Ui, cx: &ScreenContext, question: &Question, closing: bool) {
    let (choice, device) = match &question.action {
        Action::On(_, command @ (Command::Acknowledge(answer) | Command::Relay(answer))) => {
            (Choice::from(command), answer.device)
        }
        Action::On(_, command) => (Choice::from(command), None),
        _ => (Choice::Relay, None),
    };
    cx.title(ui, &cx.name("ask", choice));
    // "Go back" takes the place of the button just pressed, so a double press does no harm.
    cx.footer(ui, "question", |ui| {
        if cx.button(ui, "go-back") {
            cx.act(Action::Back);
        }
    });
    cx.scrolled(ui, "question", |ui| {
        if closing && choice == Choice::Cancel {
            cx.banner(ui, cx.tokens.alarm, &cx.text("closing-with-alert"));
        }
        for &warning in &question.warnings {
            cx.banner(ui, cx.tokens.caution, &cx.name("warning", warning));
        }
        let card = cx
            .view
            .snapshot
            .cards
            .iter()
            .find(|card| Some(card.procedure.id) == question.procedure());
        match (card, card.map(|card| &card.procedure.kind), device) {
            (_, Some(ProcedureKind::SendingDistress(own)), _) if choice == Choice::Cancel => {
                let bands = if own.to_cancel().steps.is_empty() {
                    cx.text("nothing-sent-yet")
                } else {
                    cx.frequencies(own.to_cancel().steps.iter().map(|step| step.band.dsc()))
                };
                cx.details(ui, &[("fact-to-cancel", bands)]);
            }
            (_, _, Some(device)) => cx.details(ui, &[("fact-device", cx.station(&device.into()))]),
            (Some(card), ..) => cx.details(ui, &[("fact-about", cx.party(card))]),
            _ => {}
        }
        let style = ButtonStyle::option(transmits(choice), false);
        if cx.styled_button(ui, &cx.name("confirm", choice), style, true).clicked() {
            cx.act(Action::Confirm);
        }
    });
}
