//! Cancelling a false alert: by DSC on every band that carried it, then by voice on each
//! (5.4.2.11; Annex 4 3.2.4.4).

use std::time::Duration;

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

/// How far the cancel has come on one band.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CancelStep {
    pub band: DistressBand,
    pub dsc: DscCancel,
    pub voice: bool,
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
                    voice: false,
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

    pub fn is_spoken(&self) -> bool {
        self.steps.iter().all(|step| step.voice)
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
        if finished && self.steps.iter().all(|step| step.dsc == DscCancel::Sent) {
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
            step.voice = true;
        }
        self.go_to_next(context);
    }

    /// To the first band that lacks its spoken cancel, or else its DSC cancel.
    fn go_to_next(&mut self, context: &mut Context) {
        let unspoken = self.steps.iter().position(|step| !step.voice);
        let unsent = self.steps.iter().position(|step| step.dsc != DscCancel::Sent);
        if let Some(index) = unspoken.or(unsent) {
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
