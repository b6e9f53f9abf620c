//! A button for each option that the controller offers.

use egui::Ui;

use crate::{
    controller::{Answer, Card, Choice, Command, procedures::ProcedureKind},
    dsc::{Band, Reason},
    ui::{context::ScreenContext, page::Page, widgets::ButtonStyle},
};

/// What a press on an option does.
enum OnPress {
    Send(Command),
    /// It needs more choices first.
    Open(Page),
}

pub fn show(ui: &mut Ui, cx: &ScreenContext, card: &Card) {
    let (id, kind) = (card.procedure.id, &card.procedure.kind);
    // A ship seldom acknowledges a distress, so that comes last unless it is advised.
    let mut choices = card.options.clone();
    choices.sort_by_key(|&choice| choice == Choice::Acknowledge && card.advice.option != Some(choice));
    for choice in choices {
        let query =
            matches!(kind, ProcedureKind::ReceivedCall(received) if received.call.kind() != crate::dsc::Kind::Call);
        let individual = matches!(kind, ProcedureKind::ReceivedDistress(received) if received.peer().is_some());
        let ask = OnPress::Open(Page::Answer(id, choice, None));
        let next = match choice {
            // These are for one device.
            Choice::Acknowledge | Choice::Relay if matches!(kind, ProcedureKind::ManOverboard(_)) => continue,
            // A relay about our own ship is answered to its sender, on its band.
            Choice::Acknowledge if matches!(kind, ProcedureKind::SendingDistress(_)) => {
                OnPress::Send(Command::Acknowledge(Answer::default()))
            }
            Choice::Acknowledge if individual || cx.ship().band == Band::MfHf => ask,
            Choice::Refuse if query => OnPress::Send(Command::Refuse(Reason::NotGiven)),
            Choice::Relay | Choice::Change | Choice::Refuse | Choice::Tune => ask,
            Choice::Acknowledge => OnPress::Send(Command::Acknowledge(Answer::default())),
            Choice::Activate => OnPress::Send(Command::Activate),
            Choice::Hold => OnPress::Send(Command::Hold),
            Choice::End => OnPress::Send(Command::End),
            Choice::Keep => OnPress::Send(Command::Keep),
            Choice::Pause => OnPress::Send(Command::Pause),
            Choice::Resume => OnPress::Send(Command::Resume),
            Choice::Resend => OnPress::Send(Command::Resend),
            Choice::Cancel => OnPress::Send(Command::Cancel),
            Choice::VoiceDone => OnPress::Send(Command::VoiceDone),
            Choice::ByTelex => OnPress::Send(Command::ByTelex),
            Choice::ByVoice => OnPress::Send(Command::ByVoice),
            Choice::Comply => OnPress::Send(Command::Comply),
            Choice::AcceptTuning => OnPress::Send(Command::AcceptTuning),
            Choice::PauseTuning => OnPress::Send(Command::PauseTuning),
            Choice::Watch => OnPress::Send(Command::Watch),
        };
        let label = match choice {
            Choice::Comply if query => cx.text("option-answer"),
            Choice::Refuse if query => cx.text("option-withhold"),
            Choice::Acknowledge if matches!(kind, ProcedureKind::SendingDistress(_)) => cx.text("send-acknowledge"),
            Choice::AcceptTuning if cx.ship().radio.on_watch => cx.fill(
                "option-go-to-voice",
                &[("channel", &cx.traffic_channel(card.procedure.traffic_channel()))],
            ),
            _ => cx.name("option", choice),
        };
        let style = ButtonStyle::option(transmits(choice), card.advice.option == Some(choice));
        if cx.styled_button(ui, &label, style, true).clicked() {
            match next {
                OnPress::Send(command) => cx.command(id, command),
                OnPress::Open(page) => cx.open_page(page),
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
        cx.muted_text(ui, &cx.text(key));
    }
}

pub fn transmits(choice: Choice) -> bool {
    matches!(
        choice,
        Choice::Resend
            | Choice::Cancel
            | Choice::ByTelex
            | Choice::Acknowledge
            | Choice::Relay
            | Choice::Comply
            | Choice::Change
            | Choice::Refuse
    )
}
