//! What the operator can do.

use strum::{EnumDiscriminants, EnumIter, IntoStaticStr};

use super::{AlertDraft, CallDraft, Id, Recipient, RelayDraft, Setup, Sound, Subject};
use crate::dsc::{Channel, Frequency, Mmsi, Position, Purpose, Reason, TimeOfDay};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    OpenCover,
    CloseCover,
    PressDistress,
    ReleaseDistress,
    ComposeDistress(AlertDraft),
    Call(CallDraft),
    /// A distress relay on behalf of someone else.
    Relay(RelayDraft),
    /// Voice traffic without DSC, on the present channel if none is given.
    Talk(Option<Channel>),
    Silence,
    /// From the bridge's alert panel: ends the alarm about one thing.
    SilenceOne(Subject),
    /// From the same: quietens one alarm, or all, for a while.
    Mute(Option<Subject>),
    /// Plays a sound for its usual length, unless there is a real alarm.
    TestAlarm(Sound),
    /// From the program itself: a part of the equipment has failed.
    ReportFault,
    ForgetBeacon(Mmsi),
    Confirm,
    Back,
    /// A typed position, and its time if that is not now.
    EnterPosition(Position, Option<TimeOfDay>),
    /// Takes back a position that was typed to correct the receiver.
    UseReceiver,
    /// Gives a station its first identity.
    Identify(Mmsi),
    Rename {
        name: String,
        call_sign: String,
    },
    Setup(Setup),
    /// The operator has opened these log entries.
    Read(Vec<u64>),
    /// On the procedure named, or else on the active one.
    On(Option<Id>, Command),
}

/// An action on one procedure. Its bare name, a [`Choice`], is what a procedure offers.
#[derive(Clone, Debug, PartialEq, EnumDiscriminants)]
#[strum_discriminants(name(Choice), derive(IntoStaticStr, EnumIter), strum(serialize_all = "kebab-case"))]
pub enum Command {
    Activate,
    Hold,
    End,
    /// Stops an announced timeout.
    Keep,
    Pause,
    Resume,
    Resend,
    Cancel,
    VoiceDone,
    /// Makes what is left of the voice cancel by telex.
    ByTelex,
    /// Stops the telex, and goes back to speaking.
    ByVoice,
    Acknowledge(Answer),
    Relay(Answer),
    Comply,
    /// Complies, on another channel or in another mode.
    Change(Option<Channel>, Option<Purpose>),
    Refuse(Reason),
    AcceptTuning,
    PauseTuning,
    /// Takes a lone receiver from the voice channel back to DSC.
    Watch,
    /// Moves the traffic to another of the channels that the procedure allows.
    Tune(Option<Channel>),
}

impl Command {
    /// The man-overboard device that it names.
    pub fn device(&self) -> Option<Mmsi> {
        match self {
            Self::Acknowledge(answer) | Self::Relay(answer) => answer.device,
            _ => None,
        }
    }
}

/// The little that the operator chooses in answering a distress (5.4.3.9).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Answer {
    /// Which man-overboard device.
    pub device: Option<Mmsi>,
    pub to: Option<Recipient>,
    pub on: Option<Frequency>,
}
