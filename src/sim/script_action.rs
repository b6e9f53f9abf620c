//! One thing that a station does. A timeline, a model solution and the panel all speak in these.

use crate::{
    controller::{Action, AlertDraft, Answer, CallDraft, Card, Command, RelayDraft, Snapshot, procedures::Kind},
    dsc::{Channel, Frequency, Mmsi, Position, Reason},
};

/// The spoken messages that a trainee can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Phrase {
    Mayday,
    ReceivedMayday,
    MaydayRelay,
    Cancel,
    PanPan,
    Securite,
    Call,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum SimulatedFault {
    Gnss,
    Transmitter,
    /// All that the station receives is at the edge of being readable.
    Noise,
    /// Its DSC channels seem occupied.
    Busy,
    /// Each call that it sends loses one symbol near its end: in an alert, part of the position.
    Fading,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ScriptAction {
    Alert(AlertDraft),
    Cancel,
    VoiceDone,
    Call(CallDraft),
    /// A relay composed for someone else.
    Relay(RelayDraft),
    /// A relay of the distress in hand.
    PassOn(Answer),
    Acknowledge(Answer),
    Accept,
    Change(Channel),
    Refuse(Reason),
    /// Takes up the call from this station, or about it.
    Select(Mmsi),
    Silence,
    End,
    Tune(Channel),
    EnterPosition(Position),
    ReadLog,
    Speak(Phrase),
    /// Words for the captions.
    Say(Frequency, String),
    SwitchOn,
    SelfTest,
    SwitchOff,
    Fault(SimulatedFault, bool),
}

impl ScriptAction {
    /// What an operator presses for it, short of confirming a warning.
    pub fn actions(&self, snapshot: &Snapshot) -> Vec<Action> {
        let on_active = |command| vec![Action::On(None, command)];
        match self {
            Self::Alert(draft) => {
                vec![
                    Action::ComposeDistress(draft.clone()),
                    Action::OpenCover,
                    Action::PressDistress,
                ]
            }
            Self::Cancel => on_active(Command::Cancel),
            Self::VoiceDone => on_active(Command::VoiceDone),
            Self::Call(draft) => vec![Action::Call(*draft)],
            Self::Relay(draft) => vec![Action::Relay(*draft)],
            Self::PassOn(answer) => on_active(Command::Relay(*answer)),
            Self::Acknowledge(answer) => on_active(Command::Acknowledge(*answer)),
            Self::Accept => on_active(Command::Comply),
            Self::Change(channel) => on_active(Command::Change(Some(*channel), None)),
            Self::Refuse(reason) => on_active(Command::Refuse(*reason)),
            Self::Select(mmsi) => {
                let held = card_of(*mmsi, snapshot).filter(|card| !card.active);
                held.map(|card| Action::On(Some(card.procedure.id), Command::Activate))
                    .into_iter()
                    .collect()
            }
            Self::Silence => vec![Action::Silence],
            Self::End => on_active(Command::End),
            Self::Tune(channel) => vec![Action::Talk(Some(*channel))],
            Self::EnterPosition(position) => vec![Action::EnterPosition(*position, None)],
            Self::ReadLog => vec![Action::Read(Vec::new())],
            Self::Speak(_) | Self::Say(..) | Self::SwitchOn | Self::SelfTest | Self::SwitchOff | Self::Fault(..) => {
                Vec::new()
            }
        }
    }
}

/// The newest card for a call from this station, or for its distress.
pub fn card_of(mmsi: Mmsi, snapshot: &Snapshot) -> Option<&Card> {
    snapshot.cards.iter().rfind(|card| match &card.procedure.kind {
        Kind::ReceivedCall(received) => received.call.from.is(mmsi),
        Kind::ReceivedDistress(received) => {
            received.own_relay().is_none() && received.distress().casualty.is(Some(mmsi))
        }
        Kind::ManOverboard(search) => search
            .devices
            .iter()
            .any(|device| device.distress().casualty.is(Some(mmsi))),
        _ => false,
    })
}
