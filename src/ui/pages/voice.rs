//! Choosing a channel to talk on, without a DSC call (Part 2 5.4.6).

use egui::Ui;

use super::footer::back;
use crate::{
    controller::{Action, Refusal},
    dsc::{Channel, DistressBand, Frequency, plan},
    ui::{channel_16, command::UiCommand, context::ScreenContext, widgets::ButtonStyle},
};

/// As many as MF/HF has distress bands.
const CHANNELS_OFFERED: usize = 6;

#[derive(Default)]
pub struct VoicePage {
    channel: String,
}

impl VoicePage {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let (ship, snapshot) = (cx.ship(), &cx.view.snapshot);
        cx.title(ui, &cx.text("title-voice"));
        let typed = Some(self.channel.trim())
            .filter(|text| !text.is_empty())
            .map(str::parse::<Channel>)
            .transpose();
        let refusal = match typed {
            Ok(Some(channel)) => ship
                .working_channel(plan::as_meant(ship.band, channel), ship.band.voice())
                .err(),
            _ => None,
        };
        let workable = typed.is_ok() && refusal.is_none();
        cx.footer(ui, "voice", |ui| {
            back(ui, cx);
            if cx
                .styled_button(
                    ui,
                    &cx.text("use-channel"),
                    ButtonStyle::Plain,
                    workable && ship.radio.tunes,
                )
                .clicked()
            {
                cx.act(Action::Talk(typed.ok().flatten()));
                cx.issue(UiCommand::ShowProcedure(
                    snapshot
                        .cards
                        .iter()
                        .find(|card| card.active)
                        .map(|card| card.procedure.id),
                ));
            }
        });
        cx.scrolled(ui, "voice", |ui| {
            if !ship.radio.tunes {
                cx.advice(ui, &cx.name("refusal", Refusal::CannotTune));
                return channel_16::controls(ui, cx);
            }
            let distress = ship.band.distress_bands().into_iter().map(DistressBand::voice);
            let offered = distress.chain(ship.plan().proposals(ship.band.home().dsc(), ship.band.voice()));
            if channel_row(
                ui,
                cx,
                &mut self.channel,
                snapshot.channel.map(|channel| channel.receive),
                offered,
            )
            .is_ok()
                && let Some(refusal) = refusal
            {
                cx.banner(ui, cx.tokens.caution, &cx.name("refusal", refusal));
            }
            cx.muted_text(ui, &cx.text("voice-explained"));
            channel_16::controls(ui, cx);
        });
    }
}

/// Likely channels to press, and a box for any other. `Ok(None)` leaves it at `proposed`.
pub fn channel_row(
    ui: &mut Ui,
    cx: &ScreenContext,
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
    if let Some(channel) = cx.form_row(ui, "fact-channel", |ui| cx.choices(ui, chosen, labelled)) {
        *text = channel.to_string();
    }
    cx.entry(
        ui,
        if cx.ship().is_vhf() {
            "form-channel"
        } else {
            "form-frequency"
        },
        text,
    )
    .map_err(|_| Refusal::BadChannel)
}
