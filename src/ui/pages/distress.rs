//! Choosing what the distress button will send (M.493-16 Annex 3 3.2.1). Only the button sends.

use egui::Ui;
use strum::IntoEnumIterator;

use super::footer::back;
use crate::ui::page::Page;
use crate::{
    controller::{Action, Advice, AlertDraft},
    dsc::{Band, DistressBand, Nature},
    ui::{scene::Scene, widgets::Look},
};

pub fn show(ui: &mut Ui, scene: &Scene) {
    let (ship, draft) = (scene.ship(), &scene.view.snapshot.alert);
    if ship.sender().is_err() {
        return cannot_send(ui, scene);
    }
    scene.title(ui, &scene.text("title-compose-distress"));
    scene.footer(ui, "distress", |ui| {
        back(ui, scene);
        if scene.button(ui, "page-position") {
            scene.turn_to(Page::Position);
        }
    });
    scene.scrolled(ui, "distress", |ui| {
        scene.advice(
            ui,
            &scene.fill(
                "compose-explained",
                &[("nature", &scene.name("nature", draft.nature()))],
            ),
            None,
        );
        scene.facts(
            ui,
            &[(
                "fact-position",
                scene.position(&ship.position().into(), &ship.fix.map(|fix| fix.time).into()),
            )],
        );
        if let Some(nature) = natures(ui, scene, draft.nature()) {
            scene.act(Action::ComposeDistress(AlertDraft {
                nature: Some(nature),
                ..draft.clone()
            }));
        }
        if ship.band == Band::MfHf {
            frequencies(ui, scene, draft);
        }
    });
}

pub fn natures(ui: &mut Ui, scene: &Scene, chosen: Nature) -> Option<Nature> {
    let all = Nature::iter()
        .filter(|&nature| nature != Nature::Epirb)
        .map(|nature| (nature, scene.name("nature", nature)));
    scene.form_row(ui, "fact-nature", |ui| scene.choices(ui, Some(chosen), all))
}

fn frequencies(ui: &mut Ui, scene: &Scene, draft: &AlertDraft) {
    let compose = |frequencies| {
        scene.act(Action::ComposeDistress(AlertDraft {
            frequencies,
            ..draft.clone()
        }))
    };
    let multi = draft.frequencies.len() > 1;
    let methods = [(true, scene.text("method-multi")), (false, scene.text("method-single"))];
    match scene.form_row(ui, "form-method", |ui| scene.choices(ui, Some(multi), methods)) {
        Some(true) => compose(Vec::new()),
        Some(false) => compose(vec![DistressBand::Mhz8.dsc()]),
        None => {}
    }
    scene.form_row(ui, "form-dsc-frequency", |ui| {
        ui.horizontal_wrapped(|ui| {
            for on in Band::MfHf.distress_bands().into_iter().map(DistressBand::dsc) {
                let chosen = draft.frequencies.contains(&on);
                if scene
                    .key(
                        ui,
                        &on.to_string(),
                        if multi {
                            Look::Switch(chosen)
                        } else {
                            Look::Choice(chosen)
                        },
                        true,
                    )
                    .clicked()
                {
                    let others = draft.frequencies.iter().copied().filter(|&other| multi && other != on);
                    let mut frequencies: Vec<_> = others.chain((!multi || !chosen).then_some(on)).collect();
                    frequencies.extend(
                        [DistressBand::Mhz2.dsc(), DistressBand::Mhz8.dsc()]
                            .into_iter()
                            .filter(|_| multi),
                    );
                    compose(frequencies);
                }
            }
        });
        scene.aside(
            ui,
            &scene.text(if multi {
                "method-multi-explained"
            } else {
                "method-single-explained"
            }),
        );
    });
}

pub fn cannot_send(ui: &mut Ui, scene: &Scene) {
    scene.title(ui, &scene.text("title-cannot-send"));
    scene.footer(ui, "distress", |ui| back(ui, scene));
    scene.scrolled(ui, "cannot-send", |ui| {
        scene.banner(ui, scene.tokens.alarm, &scene.text("use-the-radio"));
        if let Err(refusal) = scene.ship().sender() {
            scene.body(ui, &scene.name("refusal", refusal));
        }
        scene.show_advice(ui, &Advice::mayday_by_voice(scene.ship()));
    });
}
