//! Choosing a channel to talk on, without a DSC call (Part 2 5.4.6).

use egui::Ui;

use super::footer::back;
use crate::{
    controller::{Action, Refusal},
    dsc::{Channel, DistressBand, Frequency, plan},
    ui::{command::UiCommand, scene::Scene, widgets::Look},
};

const CHANNELS_OFFERED: usize = 6;

#[derive(Default)]
pub struct Form {
    channel: String,
}

impl Form {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        let (ship, snapshot) = (scene.ship(), &scene.view.snapshot);
        scene.title(ui, &scene.text("title-voice"));
        let typed = Some(self.channel.trim())
            .filter(|text| !text.is_empty())
            .map(str::parse::<Channel>)
            .transpose();
        let workable = typed.is_ok_and(|channel| {
            channel.is_none_or(|channel| {
                plan::is_workable(ship.band, plan::as_meant(ship.band, channel), ship.band.voice())
            })
        });
        scene.footer(ui, "voice", |ui| {
            back(ui, scene);
            if scene
                .key(
                    ui,
                    &scene.text("use-channel"),
                    Look::Plain,
                    workable && ship.radio.tunes,
                )
                .clicked()
            {
                scene.act(Action::Talk(typed.ok().flatten()));
                scene.issue(UiCommand::Look(
                    snapshot
                        .cards
                        .iter()
                        .find(|card| card.active)
                        .map(|card| card.procedure.id),
                ));
            }
        });
        scene.scrolled(ui, "voice", |ui| {
            if !ship.radio.tunes {
                return scene.advice(ui, &scene.name("refusal", Refusal::CannotTune), None);
            }
            let distress = ship.band.distress_bands().into_iter().map(DistressBand::voice);
            let offered = distress.chain(plan::proposals(ship.band.home().dsc(), ship.band.voice()));
            if channel_row(
                ui,
                scene,
                &mut self.channel,
                snapshot.channel.map(|channel| channel.receive),
                offered,
            )
            .is_ok()
                && !workable
            {
                scene.banner(ui, scene.tokens.caution, &scene.name("refusal", Refusal::BadChannel));
            }
            scene.aside(ui, &scene.text("voice-explained"));
        });
    }
}

/// Likely channels to press, and a box for any other. `Ok(None)` leaves it at `proposed`.
pub fn channel_row(
    ui: &mut Ui,
    scene: &Scene,
    text: &mut String,
    proposed: Option<Frequency>,
    offered: impl Iterator<Item = Frequency>,
) -> Result<Option<Channel>, Refusal> {
    let chosen = if text.trim().is_empty() {
        proposed
    } else {
        text.parse().ok()
    };
    let labelled = offered
        .take(CHANNELS_OFFERED)
        .map(|channel| (channel, channel.to_string()));
    if let Some(channel) = scene.form_row(ui, "fact-channel", |ui| scene.choices(ui, chosen, labelled)) {
        *text = channel.to_string();
    }
    scene
        .entry(
            ui,
            if scene.ship().is_vhf() {
                "form-channel"
            } else {
                "form-frequency"
            },
            text,
        )
        .map_err(|_| Refusal::BadChannel)
}
