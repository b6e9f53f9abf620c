//! A warning, with the way back (M.493-16 Annex 4 3.1.6).

use egui::Ui;

use super::options::transmits;
use crate::{
    controller::{Action, Choice, Command, Question, procedures::Kind},
    ui::{scene::Scene, widgets::Look},
};

pub fn question(ui: &mut Ui, scene: &Scene, question: &Question, closing: bool) {
    let (choice, device) = match &question.action {
        Action::On(_, command @ (Command::Acknowledge(answer) | Command::Relay(answer))) => {
            (Choice::from(command), answer.device)
        }
        Action::On(_, command) => (Choice::from(command), None),
        _ => (Choice::Relay, None),
    };
    scene.title(ui, &scene.name("ask", choice));
    // "Go back" takes the place of the button just pressed, so a double press does no harm.
    scene.footer(ui, "question", |ui| {
        if scene.button(ui, "go-back") {
            scene.act(Action::Back);
        }
    });
    scene.scrolled(ui, "question", |ui| {
        if closing && choice == Choice::Cancel {
            scene.banner(ui, scene.tokens.alarm, &scene.text("closing-with-alert"));
        }
        for &warning in &question.warnings {
            scene.banner(ui, scene.tokens.caution, &scene.name("warning", warning));
        }
        let card = scene
            .view
            .snapshot
            .cards
            .iter()
            .find(|card| Some(card.procedure.id) == question.procedure());
        match (card, card.map(|card| &card.procedure.kind), device) {
            (_, Some(Kind::SendingDistress(own)), _) if choice == Choice::Cancel => {
                let bands = if own.to_cancel().steps.is_empty() {
                    scene.text("nothing-sent-yet")
                } else {
                    scene.frequencies(own.to_cancel().steps.iter().map(|step| step.band.dsc()))
                };
                scene.facts(ui, &[("fact-to-cancel", bands)]);
            }
            (_, _, Some(device)) => scene.facts(ui, &[("fact-device", scene.station(&device.into()))]),
            (Some(card), ..) => scene.facts(ui, &[("fact-about", scene.party(card))]),
            _ => {}
        }
        let look = if transmits(choice) { Look::Transmit } else { Look::Plain };
        if scene.key(ui, &scene.name("confirm", choice), look, true).clicked() {
            scene.act(Action::Confirm);
        }
    });
}
