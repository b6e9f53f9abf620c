//! One thing that a station does. Scripts, exercises and the instructor's panel all give these.

use crate::{
    controller::{
        Action, AlertDraft, Answer, CallDraft, Card, Command, RelayDraft, Snapshot, procedures::ProcedureKind,
    },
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
    /// Voice traffic on this channel.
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
    /// Any action of the operator's that has no variant above.
    Other(Action),
}

impl From<Action> for ScriptAction {
    /// Uses the action's own variant if it has one, since the simulator's stations and hints look for those.
    fn from(action: Action) -> Self {
        match action {
            Action::Call(draft) => Self::Call(draft),
            Action::Relay(draft) => Self::Relay(draft),
            Action::Silence => Self::Silence,
            Action::Talk(Some(channel)) => Self::Tune(channel),
            Action::EnterPosition(position, None) => Self::EnterPosition(position),
            Action::On(None, Command::Cancel) => Self::Cancel,
            Action::On(None, Command::VoiceDone) => Self::VoiceDone,
            Action::On(None, Command::Relay(answer)) => Self::PassOn(answer),
            Action::On(None, Command::Acknowledge(answer)) => Self::Acknowledge(answer),
            Action::On(None, Command::Comply) => Self::Accept,
            Action::On(None, Command::Change(Some(channel), None)) => Self::Change(channel),
            Action::On(None, Command::Refuse(reason)) => Self::Refuse(reason),
            Action::On(None, Command::End) => Self::End,
            other => Self::Other(other),
        }
    }
}

impl ScriptAction {
    /// What an operator presses for it, short of confirming a warning.
    pub fn actions(&self, snapshot: &Snapshot) -> Vec<Action> {
        match self {
            Self::Alert(draft) => vec![
                Action::ComposeDistress(draft.clone()),
                Action::OpenCover,
                Action::PressDistress,
            ],
            Self::Select(mmsi) => match card_of(*mmsi, snapshot) {
                Some(card) if !card.active => vec![Action::On(Some(card.procedure.id), Command::Activate)],
                _ => Vec::new(),
            },
            _ => self.single_action().into_iter().collect(),
        }
    }

    /// The controller's action, if it is always exactly one. That is so for all that a terminal takes.
    pub fn single_action(&self) -> Option<Action> {
        let on_active = |command| Action::On(None, command);
        Some(match self {
            Self::Cancel => on_active(Command::Cancel),
            Self::VoiceDone => on_active(Command::VoiceDone),
            Self::Call(draft) => Action::Call(*draft),
            Self::Relay(draft) => Action::Relay(*draft),
            Self::PassOn(answer) => on_active(Command::Relay(*answer)),
            Self::Acknowledge(answer) => on_active(Command::Acknowledge(*answer)),
            Self::Accept => on_active(Command::Comply),
            Self::Change(channel) => on_active(Command::Change(Some(*channel), None)),
            Self::Refuse(reason) => on_active(Command::Refuse(*reason)),
            Self::Silence => Action::Silence,
            Self::End => on_active(Command::End),
            Self::Tune(channel) => Action::Talk(Some(*channel)),
            Self::EnterPosition(position) => Action::EnterPosition(*position, None),
            Self::ReadLog => Action::Read(Vec::new()),
            Self::Other(action) => action.clone(),
            Self::Alert(_) | Self::Select(_) => return None,
            Self::Speak(_) | Self::Say(..) | Self::SwitchOn | Self::SelfTest | Self::SwitchOff | Self::Fault(..) => {
                return None;
            }
        })
    }
}

/// The newest card for a call from this station, or for its distress.
pub fn card_of(mmsi: Mmsi, snapshot: &Snapshot) -> Option<&Card> {
    snapshot.cards.iter().rfind(|card| match &card.procedure.kind {
        ProcedureKind::ReceivedCall(received) => received.call.from.is(mmsi),
        ProcedureKind::ReceivedDistress(received) => {
            received.own_relay().is_none() && received.distress().casualty.is(Some(mmsi))
        }
        ProcedureKind::ManOverboard(search) => search
            .devices
            .iter()
            .any(|device| device.distress().casualty.is(Some(mmsi))),
        _ => false,
    })
}
