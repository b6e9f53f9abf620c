//! Cancelling a false alert: by DSC on every band that carried it, then by voice on each
//! (5.4.2.11; Annex 4 3.2.4.4).

use std::time::Duration;

use crate::{
    controller::{access::Job, procedure::Turn, tuning::How},
    dsc::{Address, Distress, DistressBand, End, Role},
};

/// A channel that stays busy holds up the spoken cancel no longer than this. The DSC cancel goes
/// on waiting for it.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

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
    /// When to stop waiting for the DSC cancel that is in hand.
    pub moves_on: Option<Duration>,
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

    /// Sends the next DSC cancel, or tunes for the next spoken one. `aired` is each event that
    /// went out on each band: a change of nature makes another event, which needs its own cancel.
    pub fn advance(&mut self, aired: &[(DistressBand, Distress)], turn: &mut Turn) {
        if self.moves_on.is_some() {
            return;
        }
        for step in self.steps.iter_mut().filter(|step| step.dsc.is_none()) {
            // § 8.6: the cancel is an acknowledgement of our own alert.
            let cancel = |(band, distress): &(DistressBand, Distress)| {
                turn.ship()
                    .distress_call(Address::AllShips, Role::Acknowledgement, distress.clone(), End::Plain, *band)
                    .ok()
            };
            let mut cancels = aired.iter().filter(|(band, _)| *band == step.band).filter_map(cancel);
            if let Some(first) = cancels.next() {
                let job = Job { following: cancels.collect(), ..first.into() };
                self.moves_on = Some(turn.now() + LONGEST_WAIT);
                return turn.send(job);
            }
            step.dsc = Some(false);
        }
        if let Some(step) = self.speaking_on() {
            turn.work_on(step.band.voice(), How::Now);
        }
    }

    /// A cancel that fails is shown as failed and the rest goes on: the spoken one matters most.
    pub fn note(&mut self, band: DistressBand, sent: bool) {
        if let Some(step) = self.steps.iter_mut().find(|step| step.band == band) {
            self.moves_on.take_if(|_| step.dsc.is_none());
            step.dsc = Some(sent);
        }
    }

    pub fn stop_waiting(&mut self) {
        if let Some(band) = self.steps.iter().find(|step| step.dsc.is_none()).map(|step| step.band) {
            self.note(band, false);
        }
        self.moves_on = None;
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
