//! The numbered steps that advice is made of.

use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::{
    controller::Choice,
    dsc::{Address, Category, Channel, Distress, Field, Mmsi},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Advice {
    /// What has happened, what is to be done now, and what follows.
    pub steps: Vec<Step>,
    /// Where they are to be taken, if that is known.
    pub channel: Option<Channel>,
    /// The one option that is advised, if any is.
    pub option: Option<Choice>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub kind: StepKind,
    pub state: StepState,
    pub timer: Option<Timer>,
    pub spoken: Option<SpokenMessage>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepState {
    Done,
    /// The equipment's own step, which needs watching.
    Caution,
    Now,
    Later,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    Running { ends: Duration, length: Duration },
    Paused { left: Duration },
}

/// The text of each is `advice-…` in `locales/`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum StepKind {
    // Our own distress.
    AlertGoing,
    AlertRepeats,
    AlertRepeatsSoon,
    AlertRetry,
    AlertPaused,
    AlertFailed,
    AlertSent,
    Mayday,
    /// The one receiver is still on the DSC watch, and must be moved first.
    MaydayGoToVoice,
    MaydayAcknowledged,
    /// After the alert, whether it goes from here or from the radio itself.
    ThenMayday,

    // Cancelling it.
    CancelGoing,
    CancelSent,
    CancelWaiting,
    CancelFailed,
    ThenVoiceCancel,
    VoiceCancel,
    TelexGoing,
    /// No alert had gone out.
    CancelNothing,
    CancelDone,

    // Another's distress.
    ListenAndTell,
    ListenOnHf,
    WaitForCoast,
    NoCoastAnswered,
    CoastKnows,
    OfferHelp,
    RelayToCoast,
    Relayed,
    WasAcknowledged,
    KeepListening,
    Cancelled,
    /// It bears our own MMSI.
    OwnIdentity,
    OwnRelay,
    RelayByVoice,
    RelayToUs,

    // People in the water, and beacons.
    SteerForPosition,
    OwnCrew,
    CallForHelp,
    AcknowledgeOnRecovery,
    DeviceDone,
    OverboardDone,
    BeaconActive,
    BeaconTest,
    BeaconUnknown,

    // A call of ours.
    Sending,
    Sent,
    NotSent,
    WaitAnswer,
    Accepted,
    Refused,
    ChannelUnavailable,
    Speak,

    // A call to us.
    DamagedCall,
    AnswerOnRadio,
    Activate,
    AnswerQuery,
    Comply,
    Change,
    AnswerSent,
    Linked,
    Listen,
    Nothing,

    // Either.
    Answered,
    Data,
    Talk,
}

/// The messages of Radio Regulations Articles 32 and 33, with what fills their blanks.
#[derive(Clone, Debug, PartialEq)]
pub enum SpokenMessage {
    Mayday(Distress),
    ReceivedMayday(Distress),
    MaydayRelay(Address, Distress),
    /// Of the alert that was sent at this time.
    Cancel(DateTime<Utc>),
    Call(Address, Category),
    /// To this caller.
    Answer(Field<Mmsi>),
}

impl Advice {
    /// The step that is to be taken now.
    pub fn next_step(&self) -> Option<StepKind> {
        let step = self.steps.iter().find(|step| step.state == StepState::Now)?;
        Some(step.kind)
    }

    /// Nothing is left to send, say or wait for. An acknowledged distress is not over: its traffic goes on.
    pub fn is_over(&self) -> bool {
        use StepKind::{Answered, CancelDone, CancelNothing, Cancelled, OverboardDone, Refused};
        matches!(
            self.next_step(),
            Some(Cancelled | CancelDone | CancelNothing | OverboardDone | Answered | Refused)
        )
    }

    pub(super) fn step(mut self, state: StepState, kind: StepKind) -> Self {
        self.steps.push(Step {
            kind,
            state,
            timer: None,
            spoken: None,
        });
        self
    }

    pub(super) fn done(self, kind: StepKind) -> Self {
        self.step(StepState::Done, kind)
    }

    pub(super) fn now(self, kind: StepKind) -> Self {
        self.step(StepState::Now, kind)
    }

    pub(super) fn later(self, kind: StepKind) -> Self {
        self.step(StepState::Later, kind)
    }

    /// In the last step.
    pub(super) fn saying(mut self, message: SpokenMessage) -> Self {
        if let Some(step) = self.steps.last_mut() {
            step.spoken = Some(message);
        }
        self
    }

    /// In the last step.
    pub(super) fn timed(mut self, timer: Timer) -> Self {
        if let Some(step) = self.steps.last_mut() {
            step.timer = Some(timer);
        }
        self
    }

    pub(super) fn on(mut self, channel: impl Into<Channel>) -> Self {
        self.channel = Some(channel.into());
        self
    }

    pub(super) fn pressing(mut self, option: Choice) -> Self {
        self.option = Some(option);
        self
    }
}
