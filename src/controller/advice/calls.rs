//! Advice for calls without distress information, ours and others'.

use super::step::{Advice, SpokenMessage, StepKind};
use crate::{
    controller::{
        Choice, Procedure, Stage,
        list::List,
        procedures::{ReceivedCall, SendingCall},
        shared::Shared,
    },
    dsc::{Call, End, Kind},
};

pub fn advise_sent(procedure: &Procedure, sent: &SendingCall, shared: &Shared) -> Advice {
    let advice = Advice::default();
    let answer = sent.answer.as_ref().map(Call::kind);
    let linked = match (procedure.stage(shared), answer) {
        _ if shared.transmitter.is_sending(procedure.id) => return advice.now(StepKind::Sending),
        (Stage::NotSent, _) => return advice.now(StepKind::NotSent).pressing(Choice::Resend),
        (Stage::WaitingForAck, _) => return advice.done(StepKind::Sent).now(StepKind::WaitAnswer),
        (_, Some(Kind::Unable)) => return advice.now(StepKind::Refused).pressing(Choice::End),
        _ if sent.channel_unavailable => return advice.now(StepKind::ChannelUnavailable),
        (_, Some(Kind::CallAck)) => advice.done(StepKind::Accepted),
        (_, None) => advice.done(StepKind::Sent),
        _ => return advice.now(StepKind::Answered).pressing(Choice::End),
    };
    if is_voice(&sent.call) {
        let message = SpokenMessage::Call(sent.call.to.clone(), procedure.behaviour().priority());
        linked.now(StepKind::Speak).saying(message)
    } else {
        linked.now(StepKind::Data)
    }
}

pub fn advise_received(procedure: &Procedure, received: &ReceivedCall, list: &List, shared: &Shared) -> Advice {
    let options = list.options(procedure, shared);
    let call = &received.call;
    let wants_answer = call.end.is(End::Request);
    let advice = Advice::default();
    let advice = match &received.answer {
        _ if received.damaged => advice.now(StepKind::DamagedCall),
        _ if shared.transmitter.is_sending(procedure.id) => advice.now(StepKind::Sending),
        Some(answer) if answer.call().kind() != Kind::CallAck => advice.now(StepKind::Answered).pressing(Choice::End),
        Some(answer) if is_voice(answer.call()) => advice
            .done(StepKind::AnswerSent)
            .now(StepKind::Linked)
            .saying(SpokenMessage::Answer(call.from.clone())),
        Some(_) => advice.done(StepKind::AnswerSent).now(StepKind::Data),
        None if !wants_answer && procedure.traffic_channel().is_some() => advice.now(StepKind::Listen),
        None if !wants_answer => advice.now(StepKind::Nothing),
        None if shared.ship.sender().is_err() => advice.now(StepKind::AnswerOnRadio),
        None if list.active_id() != Some(procedure.id) => advice.now(StepKind::Activate),
        None if call.kind() != Kind::Call => advice.now(StepKind::AnswerQuery).pressing(Choice::Comply),
        None if options.contains(&Choice::Comply) => advice.now(StepKind::Comply).pressing(Choice::Comply),
        None if options.contains(&Choice::Change) => advice.now(StepKind::Change).pressing(Choice::Change),
        None => advice.now(StepKind::Nothing),
    };
    match received.channel() {
        // Until we have answered, the channel in question is the one that they asked for.
        Some(asked) if received.answer.is_none() => advice.on(asked),
        _ => advice,
    }
}

fn is_voice(call: &Call) -> bool {
    call.general()
        .and_then(|general| general.purpose.good())
        .is_some_and(|purpose| purpose.is_voice())
}
