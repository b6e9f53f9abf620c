//! A button for each option that the controller offers.

use egui::Ui;

use crate::{
    controller::{Answer, Card, Choice, Command, procedures::Kind},
    dsc::{Band, Reason},
    ui::{page::Page, scene::Scene, widgets::Look},
};

pub fn show(ui: &mut Ui, scene: &Scene, card: &Card) {
    let (id, kind) = (card.procedure.id, &card.procedure.kind);
    for &choice in &card.options {
        let query = matches!(kind, Kind::ReceivedCall(received) if received.call.kind() != crate::dsc::Kind::Call);
        let individual = matches!(kind, Kind::ReceivedDistress(received) if received.peer().is_some());
        let ask = Err(Page::Answer(id, choice, None));
        let next = match choice {
            // Each device has buttons of its own.
            Choice::Acknowledge | Choice::Relay if matches!(kind, Kind::ManOverboard(_)) => continue,
            // A relay about our own ship is answered to its sender, on its band.
            Choice::Acknowledge if matches!(kind, Kind::SendingDistress(_)) => {
                Ok(Command::Acknowledge(Answer::default()))
            }
            Choice::Acknowledge if individual || scene.ship().band == Band::MfHf => ask,
            Choice::Refuse if query => Ok(Command::Refuse(Reason::NotGiven)),
            Choice::Relay | Choice::Change | Choice::Refuse | Choice::Tune => ask,
            Choice::Acknowledge => Ok(Command::Acknowledge(Answer::default())),
            Choice::Activate => Ok(Command::Activate),
            Choice::Hold => Ok(Command::Hold),
            Choice::End => Ok(Command::End),
            Choice::Keep => Ok(Command::Keep),
            Choice::Pause => Ok(Command::Pause),
            Choice::Resume => Ok(Command::Resume),
            Choice::Resend => Ok(Command::Resend),
            Choice::Cancel => Ok(Command::Cancel),
            Choice::VoiceDone => Ok(Command::VoiceDone),
            Choice::Comply => Ok(Command::Comply),
            Choice::AcceptTuning => Ok(Command::AcceptTuning),
            Choice::PauseTuning => Ok(Command::PauseTuning),
            Choice::Watch => Ok(Command::Watch),
        };
        let label = match choice {
            Choice::Comply if query => scene.text("option-answer"),
            Choice::Refuse if query => scene.text("option-withhold"),
            Choice::Acknowledge if matches!(kind, Kind::SendingDistress(_)) => scene.text("send-acknowledge"),
            Choice::AcceptTuning if scene.ship().radio.on_watch => scene.fill(
                "option-go-to-voice",
                &[("channel", &scene.traffic_channel(card.procedure.traffic_channel()))],
            ),
            _ => scene.name("option", choice),
        };
        if scene
            .key(
                ui,
                &label,
                if transmits(choice) { Look::Transmit } else { Look::Plain },
                true,
            )
            .clicked()
        {
            match next {
                Ok(command) => scene.command(id, command),
                Err(page) => scene.turn_to(page),
            }
        }
    }
    if card.options.is_empty() {
        ui.set_min_height(crate::ui::theme::TOUCH);
        let key = match (card.on_air, card.sending) {
            (true, _) => "no-options-sending",
            (false, true) => "stage-waiting-for-channel",
            (false, false) => "no-options",
        };
        scene.aside(ui, &scene.text(key));
    }
}

pub fn transmits(choice: Choice) -> bool {
    matches!(
        choice,
        Choice::Resend
            | Choice::Cancel
            | Choice::Acknowledge
            | Choice::Relay
            | Choice::Comply
            | Choice::Change
            | Choice::Refuse
    )
}
