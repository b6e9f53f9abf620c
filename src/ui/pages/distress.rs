//! Choosing what the distress button will send (M.493-16 Annex 3 3.2.1). Only the button sends.

use egui::Ui;
use strum::IntoEnumIterator;

use super::footer::back;
use crate::{
    controller::{Action, Advice, AlertDraft},
    dsc::{Band, DistressBand, Frequency, Nature},
    ui::{context::ScreenContext, page::Page, widgets::ButtonStyle},
};

pub fn show(ui: &mut Ui, cx: &ScreenContext) {
    let (ship, draft) = (cx.ship(), &cx.view.snapshot.alert);
    if ship.sender().is_err() {
        return cannot_send(ui, cx);
    }
    cx.title(ui, &cx.text("title-compose-distress"));
    cx.footer(ui, "distress", |ui| {
        back(ui, cx);
        if cx.button(ui, "page-position") {
            cx.open_page(Page::Position);
        }
    });
    cx.scrolled(ui, "distress", |ui| {
        cx.advice(
            ui,
            &cx.fill("compose-explained", &[("nature", &cx.name("nature", draft.nature()))]),
        );
        cx.details(
            ui,
            &[(
                "fact-position",
                cx.position(&ship.position().into(), &ship.fix.map(|fix| fix.time).into()),
            )],
        );
        if let Some(nature) = natures(ui, cx, draft.nature()) {
            cx.act(Action::ComposeDistress(AlertDraft {
                nature: Some(nature),
                ..draft.clone()
            }));
        }
        if ship.band == Band::MfHf {
            frequencies(ui, cx, draft);
        }
    });
}

pub fn natures(ui: &mut Ui, cx: &ScreenContext, chosen: Nature) -> Option<Nature> {
    let all = Nature::iter()
        .filter(|&nature| nature != Nature::Epirb)
        .map(|nature| (nature, cx.name("nature", nature)));
    cx.form_row(ui, "fact-nature", |ui| cx.choices(ui, Some(chosen), all))
}

fn frequencies(ui: &mut Ui, cx: &ScreenContext, draft: &AlertDraft) {
    let compose = |frequencies| {
        cx.act(Action::ComposeDistress(AlertDraft {
            frequencies,
            ..draft.clone()
        }))
    };
    let multi = draft.frequencies.len() > 1;
    let methods = [(true, cx.text("method-multi")), (false, cx.text("method-single"))];
    match cx.form_row(ui, "form-method", |ui| cx.choices(ui, Some(multi), methods)) {
        Some(true) => compose(Vec::new()),
        Some(false) => compose(vec![DistressBand::Mhz8.dsc()]),
        None => {}
    }
    cx.form_row(ui, "form-dsc-frequency", |ui| {
        ui.horizontal_wrapped(|ui| {
            for on in Band::MfHf.distress_bands().into_iter().map(DistressBand::dsc) {
                let chosen = draft.frequencies.contains(&on);
                let style = if multi {
                    ButtonStyle::Switch(chosen)
                } else {
                    ButtonStyle::Choice(chosen)
                };
                if cx.styled_button(ui, &on.to_string(), style, true).clicked() {
                    compose(if multi {
                        toggled(&draft.frequencies, on)
                    } else {
                        vec![on]
                    });
                }
            }
        });
        cx.muted_text(
            ui,
            &cx.text(if multi {
                "method-multi-explained"
            } else {
                "method-single-explained"
            }),
        );
    });
}

/// A multi-frequency attempt always has 2 and 8 MHz.
fn toggled(chosen: &[Frequency], pressed: Frequency) -> Vec<Frequency> {
    let mut frequencies = chosen.to_vec();
    if chosen.contains(&pressed) {
        frequencies.retain(|&other| other != pressed);
    } else {
        frequencies.push(pressed);
    }
    frequencies.extend([DistressBand::Mhz2.dsc(), DistressBand::Mhz8.dsc()]);
    frequencies
}

pub fn cannot_send(ui: &mut Ui, cx: &ScreenContext) {
    cx.title(ui, &cx.text("title-cannot-send"));
    cx.footer(ui, "distress", |ui| back(ui, cx));
    cx.scrolled(ui, "cannot-send", |ui| {
        cx.banner(ui, cx.tokens.alarm, &cx.text("use-the-radio"));
        if let Err(refusal) = cx.ship().sender() {
            cx.body(ui, &cx.name("refusal", refusal));
        }
        cx.show_advice(ui, &Advice::mayday_by_voice(cx.ship()));
    });
}
