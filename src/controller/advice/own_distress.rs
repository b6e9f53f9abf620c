//! Advice for our own alert and its cancel.

use std::time::Duration;

use super::step::{Advice, SpokenMessage, StepKind, StepState, Timer};
use crate::{
    controller::{
        Choice, Procedure, Ship,
        procedures::{AlertState, Cancel, DscCancel, MAX_REPEAT, REPEAT_WARNING_SECONDS, RETRY, SendingDistress},
        shared::Shared,
    },
    dsc::Nature,
};

impl Advice {
    /// For a ship in distress that cannot send an alert from here.
    pub fn mayday_by_voice(ship: &Ship) -> Self {
        let advice = Self::default().now(StepKind::ThenMayday).on(ship.band.home().voice());
        match ship.mmsi {
            Some(mmsi) => advice.saying(SpokenMessage::Mayday(ship.own_distress(mmsi, Nature::Undesignated))),
            None => advice,
        }
    }
}

/// 5.4.2.10.
pub fn repeat_warning_begins(own: &SendingDistress) -> Option<Duration> {
    match own.state {
        AlertState::Waiting { repeats } => Some(repeats.saturating_sub(Duration::from_secs(REPEAT_WARNING_SECONDS))),
        _ => None,
    }
}

pub fn advise(procedure: &Procedure, own: &SendingDistress, shared: &Shared) -> Advice {
    let mayday = SpokenMessage::Mayday(own.distress.clone());
    let advice = Advice::default();
    let advice = match &own.state {
        AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) => {
            return advise_cancel(procedure, own, cancel, shared);
        }
        // The words are there to be read through, and do not vanish while the alert repeats.
        AlertState::Sending(_) => {
            return advice
                .now(StepKind::AlertGoing)
                .later(StepKind::ThenMayday)
                .saying(mayday);
        }
        AlertState::Acknowledged { .. } => {
            return advice
                .done(StepKind::AlertSent)
                .now(StepKind::MaydayAcknowledged)
                .saying(mayday);
        }
        &AlertState::Waiting { repeats: ends } => {
            let is_soon = repeat_warning_begins(own).is_some_and(|begins| begins <= shared.now.elapsed);
            let (state, kind, length) = if own.sent_on.is_empty() {
                (StepState::Caution, StepKind::AlertRetry, RETRY)
            } else if is_soon {
                (StepState::Caution, StepKind::AlertRepeatsSoon, MAX_REPEAT)
            } else {
                (StepState::Done, StepKind::AlertRepeats, MAX_REPEAT)
            };
            advice.step(state, kind).timed(Timer::Running { ends, length })
        }
        &AlertState::Paused { left } => advice
            .step(StepState::Caution, StepKind::AlertPaused)
            .timed(Timer::Paused { left }),
    };
    let advice = if own.ever_sent_on.is_empty() {
        advice.now(StepKind::AlertFailed)
    } else if shared.ship.radio.on_watch && procedure.tuning.proposal.is_some() {
        advice.now(StepKind::MaydayGoToVoice).pressing(Choice::AcceptTuning)
    } else {
        advice.now(StepKind::Mayday)
    };
    advice.saying(mayday)
}

fn advise_cancel(procedure: &Procedure, own: &SendingDistress, cancel: &Cancel, shared: &Shared) -> Advice {
    let mut advice = Advice::default();
    let has_gone_by_dsc = !cancel.steps.is_empty() && cancel.steps.iter().all(|step| step.dsc == DscCancel::Sent);
    if has_gone_by_dsc {
        advice = advice.done(StepKind::CancelSent);
    }
    if let Some(band) = cancel.telex_band() {
        return advice.now(StepKind::TelexGoing).on(band.telex());
    }
    if !cancel.is_done()
        && let Some(step) = cancel.current()
    {
        return if !cancel.is_spoken() {
            advice
                .now(StepKind::VoiceCancel)
                .saying(SpokenMessage::Cancel(own.alert_time))
                .on(step.band.voice())
                .pressing(Choice::VoiceDone)
        } else if step.dsc == DscCancel::Failed {
            advice
                .now(StepKind::CancelFailed)
                .on(step.band.dsc())
                .pressing(Choice::Resend)
        } else {
            advice.now(StepKind::CancelWaiting).on(step.band.dsc())
        };
    }
    if shared.transmitter.is_sending(procedure.id) {
        advice.now(StepKind::CancelGoing).later(StepKind::ThenVoiceCancel)
    } else if cancel.steps.is_empty() {
        advice.now(StepKind::CancelNothing)
    } else {
        advice.now(StepKind::CancelDone)
    }
}
