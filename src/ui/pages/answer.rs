//! The few choices that some options need before they are sent (Part 2 5.4.3.9, 5.4.5.7).

use egui::Ui;
use strum::IntoEnumIterator;

use super::{
    footer::{SendBar, back},
    recipient::RecipientPicker,
    relay::band_row,
    voice::channel_row,
};
use crate::{
    controller::{
        Answer, Card, Choice, Command, Id, Recipient, Refusal,
        procedures::{AlertState, ProcedureKind, SendingDistress},
    },
    dsc::{Band, Frequency, Mmsi, Purpose, Reason},
    ui::{context::ScreenContext, page::Page},
};

#[derive(Default)]
pub struct AnswerPage {
    to: RecipientPicker,
    to_all_ships: bool,
    on: Option<Frequency>,
    channel: String,
    mode: Option<Purpose>,
    reason: Option<Reason>,
    bar: SendBar,
}

impl AnswerPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext, id: Id, choice: Choice, device: Option<Mmsi>) {
        let Some(card) = cx
            .view
            .snapshot
            .cards
            .iter()
            .find(|card| card.procedure.id == id && card.options.contains(&choice))
        else {
            return cx.open_page(Page::Watch);
        };
        let party = device.map_or_else(|| cx.party(card), |device| cx.short_name(device));
        cx.title(
            ui,
            &cx.fill(&format!("answer-{}", <&str>::from(choice)), &[("party", &party)]),
        );
        let command = if choice == Choice::Tune {
            cx.footer(ui, "tune", |ui| back(ui, cx));
            let mut bands = Band::MfHf.distress_bands();
            if let ProcedureKind::SendingDistress(SendingDistress {
                state: AlertState::Cancelling(cancel),
                ..
            }) = &card.procedure.kind
            {
                bands.retain(|&band| cancel.steps.iter().any(|step| step.band == band));
            }
            let channels = bands.into_iter().map(|band| (band.voice(), cx.frequency(band.voice())));
            cx.choices(
                ui,
                card.procedure.tuning.channel.map(|channel| channel.receive),
                channels,
            )
            .map(|channel| Command::Tune(Some(channel.into())))
        } else {
            self.bar.show(ui, cx, &format!("send-{}", <&str>::from(choice)));
            let verdict = cx.scrolled(ui, "answer", |ui| self.fields(ui, cx, card, choice, device));
            self.bar.take(ui, verdict)
        };
        if let Some(command) = command {
            cx.open_page(Page::Watch);
            cx.command(id, command);
        }
    }

    fn fields(
        &mut self,
        ui: &mut Ui,
        cx: &ScreenContext,
        card: &Card,
        choice: Choice,
        device: Option<Mmsi>,
    ) -> Result<Command, Refusal> {
        let ship = cx.ship();
        match (&card.procedure.kind, choice) {
            (ProcedureKind::ReceivedCall(_), Choice::Refuse) => {
                // Congestion is a coast station's reason.
                let mut reason = self.reason.unwrap_or(Reason::NotGiven);
                cx.form_row(ui, "fact-reason", |ui| {
                    cx.choose(
                        ui,
                        "reason",
                        &mut reason,
                        Reason::iter().filter(|&reason| reason != Reason::Congestion),
                    )
                });
                Ok(Command::Refuse(*self.reason.insert(reason)))
            }
            (ProcedureKind::ReceivedCall(received), _) => {
                let modes: Vec<Purpose> = Purpose::iter()
                    .filter(|&mode| received.changed(ship, None, Some(mode)).is_ok())
                    .collect();
                let asked = received.call.general().and_then(|general| general.purpose.good());
                let mut mode = self
                    .mode
                    .or(asked)
                    .filter(|mode| modes.contains(mode))
                    .unwrap_or(ship.band.voice());
                cx.form_row(ui, "fact-traffic", |ui| cx.choose(ui, "mode", &mut mode, modes));
                self.mode = Some(mode);
                let offered = cx.ship().plan().proposals(received.on, mode);
                let channel = channel_row(ui, cx, &mut self.channel, offered.first().copied(), offered.into_iter())?;
                received
                    .changed(ship, channel, self.mode)
                    .map(|_| Command::Change(channel, self.mode))
            }
            (kind, _) => {
                let received = if let ProcedureKind::ReceivedDistress(received) = kind {
                    Some(received)
                } else {
                    None
                };
                let to = if choice == Choice::Relay {
                    self.to.show(ui, cx, false).map(Some)
                } else {
                    if let Some(peer) = received.and_then(|received| received.peer()) {
                        let both = [(false, cx.who(&peer)), (true, cx.text("reach-all-ships"))];
                        self.to_all_ships = cx
                            .form_row(ui, "form-to", |ui| cx.choices(ui, Some(self.to_all_ships), both))
                            .unwrap_or(self.to_all_ships);
                    }
                    Ok(if self.to_all_ships {
                        Some(Recipient::AllShips)
                    } else {
                        None
                    })
                };
                let band = received.and_then(|received| received.band).unwrap_or(ship.band.home());
                band_row(
                    ui,
                    cx,
                    &mut self.on,
                    band,
                    received.map_or(&[], |received| &received.heard_on),
                );
                let answer = Answer {
                    device,
                    to: to?,
                    on: self.on,
                };
                Ok(if choice == Choice::Relay {
                    Command::Relay(answer)
                } else {
                    Command::Acknowledge(answer)
                })
            }
        }
    }
}
