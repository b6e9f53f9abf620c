//! Cancelling a false alert: by DSC on every band that carried it, then by voice on each
//! (5.4.2.11; Annex 4 3.2.4.4).

use crate::{
    controller::{access::Progress, procedure::Turn, tuning::How},
    dsc::{Address, Distress, DistressBand, End, Role},
};

/// How far the cancel has come on one band.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CancelStep {
    pub band: DistressBand,
    /// `None` until it has been tried, then whether it went out.
    pub dsc: Option<bool>,
    pub voice: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Cancel {
    pub steps: Vec<CancelStep>,
}

impl Cancel {
    pub fn cover(&mut self, band: DistressBand) {
        if !self.steps.iter().any(|step| step.band == band) {
            self.steps.push(CancelStep { band, dsc: None, voice: false });
        }
    }

    /// The band on which the operator is to speak now.
    pub fn speaking_on(&self) -> Option<CancelStep> {
        let all_tried = self.steps.iter().all(|step| step.dsc.is_some());
        self.steps.iter().copied().find(|step| all_tried && !step.voice)
    }

    pub fn is_done(&self) -> bool {
        self.steps.iter().all(|step| step.voice)
    }

    /// Sends the next DSC cancel, or tunes for the next spoken one.
    pub fn advance(&mut self, distress: &Distress, turn: &mut Turn) {
        for step in self.steps.iter_mut().filter(|step| step.dsc.is_none()) {
            // § 8.6: the cancel is an acknowledgement of our own alert.
            match turn.ship().distress_call(
                Address::AllShips,
                Role::Acknowledgement,
                distress.clone(),
                End::Plain,
                step.band,
            ) {
                Ok(cancel) => return turn.send(cancel),
                Err(_) => step.dsc = Some(false),
            }
        }
        if let Some(step) = self.speaking_on() {
            turn.work_on(step.band.voice(), How::Now);
        }
    }

    /// A cancel that fails is shown as failed and the rest goes on: the spoken one matters most.
    pub fn note(&mut self, progress: &Progress) {
        if let Some(step) = self.steps.iter_mut().find(|step| step.dsc.is_none()) {
            step.dsc = Some(matches!(progress, Progress::Finished { .. }));
        }
    }

    pub fn spoken(&mut self) {
        if let Some(step) = self.steps.iter_mut().find(|step| !step.voice) {
            step.voice = true;
        }
    }

    pub fn repeat(&mut self) {
        if let Some(step) = self.steps.iter_mut().find(|step| !step.voice) {
            step.dsc = None;
        }
    }
}
