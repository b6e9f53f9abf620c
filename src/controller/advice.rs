//! What the operator should do next, and say, at each stage of each procedure. A screen only puts
//! it into words.

use chrono::{DateTime, Utc};

use super::{
    Choice, Controller, Procedure, Ship, Stage,
    procedures::{
        AlertState, Cancel, DscCancel, ManOverboard, ProcedureKind, ReceivedCall, ReceivedDistress, SendingCall,
        SendingDistress,
    },
};
use crate::dsc::{self, Address, Call, Category, Channel, Distress, DistressBand, End, Field, Mmsi, Nature};

#[derive(Clone, Debug, PartialEq)]
pub struct Advice {
    pub step: NextStep,
    /// Where the step is to be taken, if that is known.
    pub channel: Option<Channel>,
    pub spoken: Option<SpokenMessage>,
}

/// The text of each is `advice-…` in `locales/`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum NextStep {
    // Our own distress.
    AlertGoing,
    AlertFailed,
    Mayday,
    /// The one receiver is still on the DSC watch, and must be moved first.
    MaydayGoToVoice,
    MaydayAcknowledged,
    /// No alert can be sent from here.
    MaydayByVoice,

    // Cancelling it.
    CancelGoing,
    CancelWaiting,
    CancelFailed,
    VoiceCancel,
    TelexGoing,
    /// No alert had gone out.
    CancelNothing,
    CancelDone,

    // Another's distress.
    Distress,
    DistressHf,
    Acknowledged,
    Cancelled,
    /// It bears our own MMSI.
    OwnIdentity,
    OwnRelay,
    RelayToUs,
    Overboard,
    OverboardOwnCrew,
    OverboardDone,

    // A call of ours.
    Sending,
    NotSent,
    WaitAnswer,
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
    fn new(step: NextStep) -> Self {
        Self {
            step,
            channel: None,
            spoken: None,
        }
    }

    fn on(mut self, channel: impl Into<Channel>) -> Self {
        self.channel = Some(channel.into());
        self
    }

    fn saying(mut self, message: SpokenMessage) -> Self {
        self.spoken = Some(message);
        self
    }

    /// For a ship in distress that cannot send an alert from here.
    pub fn mayday_by_voice(ship: &Ship) -> Self {
        let advice = Self::new(NextStep::MaydayByVoice).on(ship.band.home().voice());
        match ship.mmsi {
            Some(mmsi) => advice.saying(SpokenMessage::Mayday(ship.own_distress(mmsi, Nature::Undesignated))),
            None => advice,
        }
    }
}

impl Procedure {
    /// The channel on which its traffic is, or is to be.
    pub fn traffic_channel(&self) -> Option<Channel> {
        match self.tuning.proposal {
            Some(proposal) => Some(proposal.channel),
            None => self.tuning.channel,
        }
    }
}

impl Controller {
    pub(super) fn advice(&self, procedure: &Procedure) -> Advice {
        let mut advice = match &procedure.kind {
            ProcedureKind::SendingDistress(own) => self.advise_own_distress(procedure, own),
            ProcedureKind::ReceivedDistress(received) => self.advise_received_distress(procedure, received),
            ProcedureKind::ManOverboard(search) => self.advise_man_overboard(search),
            ProcedureKind::SendingCall(sent) => self.advise_own_call(procedure, sent),
            ProcedureKind::ReceivedCall(received) => self.advise_received_call(procedure, received),
            ProcedureKind::Communications(_) => {
                return Advice {
                    channel: procedure.tuning.channel,
                    ..Advice::new(NextStep::Talk)
                };
            }
        };
        if advice.channel.is_none() {
            advice.channel = procedure.traffic_channel();
        }
        advice
    }

    fn advise_own_distress(&self, procedure: &Procedure, own: &SendingDistress) -> Advice {
        let must_leave_watch = self.shared.ship.radio.on_watch && procedure.tuning.proposal.is_some();
        let step = match &own.state {
            AlertState::Sending(_) => return Advice::new(NextStep::AlertGoing),
            AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) => {
                return self.advise_cancel(procedure, own, cancel);
            }
            AlertState::Waiting { .. } if own.ever_sent_on.is_empty() => NextStep::AlertFailed,
            AlertState::Waiting { .. } | AlertState::Paused { .. } if must_leave_watch => NextStep::MaydayGoToVoice,
            AlertState::Waiting { .. } | AlertState::Paused { .. } => NextStep::Mayday,
            AlertState::Acknowledged { .. } => NextStep::MaydayAcknowledged,
        };
        Advice::new(step).saying(SpokenMessage::Mayday(own.distress.clone()))
    }

    fn advise_cancel(&self, procedure: &Procedure, own: &SendingDistress, cancel: &Cancel) -> Advice {
        if let Some(band) = cancel.telex_band() {
            return Advice::new(NextStep::TelexGoing).on(band.telex());
        }
        if !cancel.is_done()
            && let Some(step) = cancel.current()
        {
            return if !cancel.is_spoken() {
                let message = SpokenMessage::Cancel(own.alert_time);
                Advice::new(NextStep::VoiceCancel).on(step.band.voice()).saying(message)
            } else if step.dsc == DscCancel::Failed {
                Advice::new(NextStep::CancelFailed).on(step.band.dsc())
            } else {
                Advice::new(NextStep::CancelWaiting).on(step.band.dsc())
            };
        }
        if self.shared.transmitter.is_sending(procedure.id) {
            Advice::new(NextStep::CancelGoing)
        } else if cancel.steps.is_empty() {
            Advice::new(NextStep::CancelNothing)
        } else {
            Advice::new(NextStep::CancelDone)
        }
    }

    fn advise_received_distress(&self, procedure: &Procedure, received: &ReceivedDistress) -> Advice {
        let ship = &self.shared.ship;
        let distress = received.distress();
        let bears_our_mmsi = ship.mmsi.is_some() && distress.known_casualty() == ship.mmsi;
        let received_mayday = || SpokenMessage::ReceivedMayday(distress.clone());
        match (procedure.behaviour().stage(), received.own_relay()) {
            (Stage::Cancelled, _) => Advice::new(NextStep::Cancelled),
            (Stage::NotSent, _) if self.shared.transmitter.is_sending(procedure.id) => Advice::new(NextStep::Sending),
            (Stage::NotSent, _) => Advice::new(NextStep::NotSent),
            (_, Some(relay)) => {
                let message = SpokenMessage::MaydayRelay(relay.call().to.clone(), distress.clone());
                Advice::new(NextStep::OwnRelay).saying(message)
            }
            (Stage::WaitingToAck, _) if ship.radio.transmits => Advice::new(NextStep::RelayToUs),
            (Stage::WaitingToAck, _) => Advice::new(NextStep::AnswerOnRadio),
            _ if bears_our_mmsi => Advice::new(NextStep::OwnIdentity),
            (Stage::Acknowledged, _) => Advice::new(NextStep::Acknowledged).saying(received_mayday()),
            _ if received.band.is_some_and(DistressBand::is_hf) => Advice::new(NextStep::DistressHf),
            _ => Advice::new(NextStep::Distress).saying(received_mayday()),
        }
    }

    fn advise_man_overboard(&self, search: &ManOverboard) -> Advice {
        let ship = &self.shared.ship;
        let active = || search.devices.iter().filter(|device| device.is_active());
        if let Some(mmsi) = ship.mmsi
            && active().any(|device| device.own_crew)
        {
            let message = SpokenMessage::Mayday(ship.own_distress(mmsi, Nature::ManOverboard));
            return Advice::new(NextStep::OverboardOwnCrew).saying(message);
        }
        match active().next() {
            Some(device) => {
                let message = SpokenMessage::MaydayRelay(Address::AllShips, device.distress().clone());
                Advice::new(NextStep::Overboard).saying(message)
            }
            None => Advice::new(NextStep::OverboardDone),
        }
    }

    fn advise_own_call(&self, procedure: &Procedure, sent: &SendingCall) -> Advice {
        let step = match (procedure.stage(&self.shared), sent.answer.as_ref().map(Call::kind)) {
            _ if self.shared.transmitter.is_sending(procedure.id) => NextStep::Sending,
            (Stage::NotSent, _) => NextStep::NotSent,
            (Stage::WaitingForAck, _) => NextStep::WaitAnswer,
            (_, Some(dsc::Kind::Unable)) => NextStep::Refused,
            _ if sent.channel_unavailable => NextStep::ChannelUnavailable,
            (_, Some(dsc::Kind::CallAck) | None) if is_voice(&sent.call) => {
                let message = SpokenMessage::Call(sent.call.to.clone(), procedure.behaviour().priority());
                return Advice::new(NextStep::Speak).saying(message);
            }
            (_, Some(dsc::Kind::CallAck) | None) => NextStep::Data,
            _ => NextStep::Answered,
        };
        Advice::new(step)
    }

    fn advise_received_call(&self, procedure: &Procedure, received: &ReceivedCall) -> Advice {
        let call = &received.call;
        let wants_answer = call.end.is(End::Request);
        let offers = |choice| self.list.options(procedure, &self.shared).contains(&choice);
        let step = match &received.answer {
            _ if received.damaged => NextStep::DamagedCall,
            _ if self.shared.transmitter.is_sending(procedure.id) => NextStep::Sending,
            Some(answer) if answer.call().kind() != dsc::Kind::CallAck => NextStep::Answered,
            Some(answer) if is_voice(answer.call()) => {
                return Advice::new(NextStep::Linked).saying(SpokenMessage::Answer(call.from.clone()));
            }
            Some(_) => NextStep::Data,
            None if !wants_answer && procedure.traffic_channel().is_some() => NextStep::Listen,
            None if !wants_answer => NextStep::Nothing,
            None if self.shared.ship.sender().is_err() => NextStep::AnswerOnRadio,
            None if self.list.active_id() != Some(procedure.id) => NextStep::Activate,
            None if call.kind() != dsc::Kind::Call => NextStep::AnswerQuery,
            None if offers(Choice::Comply) => NextStep::Comply,
            None if offers(Choice::Change) => NextStep::Change,
            None => NextStep::Nothing,
        };
        match received.channel() {
            // Until we have answered, the channel in question is the one that they asked for.
            Some(asked) if received.answer.is_none() => Advice::new(step).on(asked),
            _ => Advice::new(step),
        }
    }
}

fn is_voice(call: &Call) -> bool {
    call.general()
        .and_then(|general| general.purpose.good())
        .is_some_and(|purpose| purpose.is_voice())
}
