//! Cancelling a false alert: by DSC on every band that carried it, then by voice or telex on each
//! (5.4.2.11; Annex 4 3.2.4.4).

use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::{
    controller::{
        Refusal,
        access::{Job, NotSent, SendProgress, Wait},
        behaviour::Context,
        tuning::TunePolicy,
    },
    dsc::{Distress, DistressBand},
};

/// A channel that stays busy holds up the spoken cancel no longer than this. The DSC cancel goes
/// on waiting for it, since the false alert stands until then.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

/// Each event on each band on which its alert has begun, and so may have been heard. A change of
/// nature makes another event, which needs its own cancel.
pub type BegunAlerts = [(DistressBand, Distress)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum DscCancel {
    /// For the channel, or on the air.
    Waiting,
    Failed,
    Sent,
    /// It has been sent, and is going once more.
    Repeating,
}

/// The second part of a cancel. Part 2 calls it so even when it goes by data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum VoiceCancel {
    Waiting,
    /// The operator says that it has been spoken.
    Done,
    /// For its turn, or on the air.
    TelexWaiting,
    TelexFailed,
    TelexSent,
}

impl VoiceCancel {
    fn is_made(self) -> bool {
        matches!(self, Self::Done | Self::TelexSent)
    }
}

/// How far the cancel has come on one band.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CancelStep {
    pub band: DistressBand,
    pub dsc: DscCancel,
    pub voice: VoiceCancel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// An alert is still on the air.
    NotBegun,
    Dsc {
        moves_on: Duration,
    },
    /// On the band of this step.
    Voice(usize),
    Telex(usize),
}

#[derive(Clone, Debug)]
pub struct Cancel {
    pub steps: Vec<CancelStep>,
    phase: Phase,
}

impl Cancel {
    pub fn new(aired: &BegunAlerts) -> Self {
        let mut steps: Vec<CancelStep> = Vec::new();
        for &(band, _) in aired {
            if !steps.iter().any(|step| step.band == band) {
                steps.push(CancelStep {
                    band,
                    dsc: DscCancel::Waiting,
                    voice: VoiceCancel::Waiting,
                });
            }
        }
        Self {
            steps,
            phase: Phase::NotBegun,
        }
    }

    /// The band that the radio is on, once the DSC cancels have had their turn.
    pub fn current(&self) -> Option<CancelStep> {
        match self.phase {
            Phase::Voice(index) => self.steps.get(index).copied(),
            _ => None,
        }
    }

    /// The band whose telex is going out.
    pub fn telex_band(&self) -> Option<DistressBand> {
        match self.phase {
            Phase::Telex(index) => self.steps.get(index).map(|step| step.band),
            _ => None,
        }
    }

    /// On every band, by voice or by telex.
    pub fn is_spoken(&self) -> bool {
        self.steps.iter().all(|step| step.voice.is_made())
    }

    pub fn is_done(&self) -> bool {
        self.phase != Phase::NotBegun && self.is_spoken() && self.steps.iter().all(|step| step.dsc == DscCancel::Sent)
    }

    pub fn deadline(&self) -> Option<Duration> {
        match self.phase {
            Phase::Dsc { moves_on } => Some(moves_on),
            _ => None,
        }
    }

    /// Hands every band's cancel to the transmitter at once, so that none waits for another's channel.
    pub fn advance(&mut self, aired: &BegunAlerts, context: &mut Context) {
        if self.phase == Phase::NotBegun && !context.is_on_air() {
            *self = Self::new(aired);
            self.phase = Phase::Dsc {
                moves_on: context.now() + LONGEST_WAIT,
            };
            for step in &mut self.steps {
                send(step, aired, context);
            }
        }
        if self.deadline().is_some() && !self.steps.iter().any(|step| step.dsc == DscCancel::Waiting) {
            self.go_to_next(context);
        }
    }

    pub fn progress(&mut self, progress: &SendProgress, context: &mut Context) {
        let call = progress.call();
        if let Phase::Dsc { moves_on } = &mut self.phase {
            let on_air = if matches!(progress, SendProgress::Started { .. }) {
                call.air_time()
            } else {
                Duration::ZERO
            };
            *moves_on = context.now() + on_air + LONGEST_WAIT;
        }
        let band = DistressBand::nearest(call.frequency());
        let Some(step) = self.steps.iter_mut().find(|step| step.band == band) else {
            return;
        };
        step.dsc = match (progress, step.dsc) {
            (SendProgress::Started { .. }, _) => return,
            (SendProgress::Finished { whole: true, .. }, _) | (_, DscCancel::Repeating) => DscCancel::Sent,
            _ => DscCancel::Failed,
        };
        let finished = matches!(progress, SendProgress::Finished { .. });
        if finished {
            self.clear_failure_if_mended(context);
        }
    }

    fn clear_failure_if_mended(&self, context: &mut Context) {
        let is_sound = |step: &CancelStep| step.dsc == DscCancel::Sent && step.voice != VoiceCancel::TelexFailed;
        if self.steps.iter().all(is_sound) {
            context.clear_failure();
        }
    }

    pub fn stop_waiting(&mut self, context: &mut Context) {
        context.fail(NotSent::ChannelBusy);
        self.go_to_next(context);
    }

    pub fn spoken(&mut self, context: &mut Context) {
        if let Phase::Voice(index) = self.phase
            && let Some(step) = self.steps.get_mut(index)
        {
            let before = std::mem::replace(&mut step.voice, VoiceCancel::Done);
            if before == VoiceCancel::TelexFailed {
                self.clear_failure_if_mended(context);
            }
        }
        self.go_to_next(context);
    }

    /// On each band in turn that still lacks its voice cancel.
    pub fn begin_telex(&mut self, alert_time: DateTime<Utc>, context: &mut Context) {
        context.clear_failure();
        for step in self.steps.iter_mut().filter(|step| !step.voice.is_made()) {
            step.voice = VoiceCancel::TelexWaiting;
        }
        self.next_telex(alert_time, context);
    }

    /// A band that fails holds up no other. It is left to the operator afterwards.
    pub fn telex_ended(&mut self, outcome: Result<(), NotSent>, alert_time: DateTime<Utc>, context: &mut Context) {
        if let Phase::Telex(index) = self.phase
            && let Some(step) = self.steps.get_mut(index)
        {
            match outcome {
                Ok(()) => step.voice = VoiceCancel::TelexSent,
                Err(why) if step.voice == VoiceCancel::TelexWaiting => {
                    step.voice = VoiceCancel::TelexFailed;
                    context.fail(why);
                }
                // The operator stopped it.
                Err(_) => {}
            }
            self.next_telex(alert_time, context);
        }
    }

    pub fn stop_telex(&mut self, context: &mut Context) {
        for step in &mut self.steps {
            if step.voice == VoiceCancel::TelexWaiting {
                step.voice = VoiceCancel::Waiting;
            }
        }
        context.stop_telex();
        // Otherwise the radio has yet to say that it has stopped.
        if !context.is_telex_on_air() {
            self.go_to_next(context);
        }
    }

    fn next_telex(&mut self, alert_time: DateTime<Utc>, context: &mut Context) {
        let mut steps = self.steps.iter().enumerate();
        if let Some((index, step)) = steps.find(|(_, step)| step.voice == VoiceCancel::TelexWaiting) {
            self.phase = Phase::Telex(index);
            context.tune_to(step.band.telex(), TunePolicy::Now);
            context.send_telex(context.ship().compose_telex_cancel(alert_time, step.band));
        } else if let Phase::Telex(last) = self.phase {
            // We cannot read telex, so even when all is done an answer has to come by voice.
            self.go_to(self.first_unfinished().unwrap_or(last), context);
        }
    }

    /// The first band that lacks its voice cancel, or else its DSC cancel.
    fn first_unfinished(&self) -> Option<usize> {
        let unspoken = self.steps.iter().position(|step| !step.voice.is_made());
        unspoken.or_else(|| self.steps.iter().position(|step| step.dsc != DscCancel::Sent))
    }

    fn go_to_next(&mut self, context: &mut Context) {
        if let Some(index) = self.first_unfinished() {
            self.go_to(index, context);
        }
    }

    fn go_to(&mut self, index: usize, context: &mut Context) {
        self.phase = Phase::Voice(index);
        if let Some(step) = self.current() {
            context.tune_to(step.band.voice(), TunePolicy::Now);
        }
    }

    pub fn choose(&mut self, band: DistressBand, context: &mut Context) -> Result<(), Refusal> {
        let index = self
            .steps
            .iter()
            .position(|step| step.band == band)
            .ok_or(Refusal::BadChannel)?;
        self.go_to(index, context);
        Ok(())
    }

    pub fn repeat(&mut self, aired: &BegunAlerts, context: &mut Context) {
        if let Phase::Voice(index) = self.phase
            && let Some(step) = self.steps.get_mut(index)
        {
            send(step, aired, context);
        }
    }
}

fn send(step: &mut CancelStep, aired: &BegunAlerts, context: &mut Context) {
    let on_band = aired.iter().filter(|(band, _)| *band == step.band);
    let cancels: Result<Vec<_>, _> = on_band
        .map(|(band, distress)| context.ship().compose_cancel(distress, *band))
        .collect();
    let Ok([first, following @ ..]) = cancels.as_deref() else {
        step.dsc = DscCancel::Failed;
        return context.fail(NotSent::Radio("this radio cannot transmit".to_owned()));
    };
    let repeating = step.dsc == DscCancel::Sent;
    step.dsc = if repeating {
        DscCancel::Repeating
    } else {
        DscCancel::Waiting
    };
    let wait = if repeating { Wait::Briefly } else { Wait::UntilSent };
    context.send(Job {
        following: following.to_vec(),
        wait,
        ..first.clone().into()
    });
}
