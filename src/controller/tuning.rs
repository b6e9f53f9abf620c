//! A procedure's working channel, and the warning before the radio moves to it
//! (5.4.3.7, 5.4.5.6; Annex 4 3.1.3).

use std::time::Duration;

use super::shared::Shared;
use crate::dsc::Channel;

/// The warning before the radio moves or a procedure times out by itself (5.4.3.7, 5.4.3.10).
pub const NOTICE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TunePolicy {
    /// It follows from what the operator did, so the setup option does not come into it.
    Now,
    /// The same, but it comes once a call has gone, when a distress alarm may have begun.
    Agreed,
    /// At once, if automatic changes are on.
    Automatic,
    /// After a warning, if automatic changes are on.
    Announced,
    /// Once the operator has answered the alarm, or taken the procedure up.
    WhenAttended,
    OnRequest,
}

/// A change of channel that has not been made yet.
#[derive(Clone, Copy, Debug)]
pub struct Proposal {
    pub channel: Channel,
    /// When it will be made, if it is counting down.
    pub due: Option<Duration>,
    policy: TunePolicy,
}

#[derive(Clone, Debug, Default)]
pub struct Tuning {
    /// Where the procedure's traffic is. The radio is there while the procedure is active.
    pub channel: Option<Channel>,
    pub proposal: Option<Proposal>,
    /// Where the radio was before this procedure first moved it.
    pub former: Option<Channel>,
}

impl Tuning {
    pub fn propose(&mut self, channel: Channel, policy: TunePolicy, active: bool, shared: &mut Shared) {
        let waiting = if policy == TunePolicy::Now { None } else { self.proposal };
        let paused = waiting.is_some_and(|proposal| proposal.policy == TunePolicy::OnRequest);
        let policy = if paused || (policy != TunePolicy::Now && !shared.ship.setup.auto_tune) {
            TunePolicy::OnRequest
        } else {
            policy
        };
        // A lone receiver that keeps the watch is not on the working channel, whichever that is.
        let already_there = shared.wanted == channel && !shared.ship.radio.has_one_receiver();
        if !shared.ship.radio.tunes || self.channel == Some(channel) {
            // Nothing to move. The screen tells the operator if the radio is not there.
            self.channel = Some(channel);
            self.proposal = None;
        } else if active && (already_there || matches!(policy, TunePolicy::Now | TunePolicy::Automatic)) {
            self.go_to(channel, shared);
        } else if !waiting.is_some_and(|proposal| proposal.channel == channel && proposal.policy == policy) {
            let counts_down = active && policy == TunePolicy::Announced;
            let due = if counts_down {
                Some(shared.now.elapsed + NOTICE)
            } else {
                None
            };
            self.proposal = Some(Proposal { channel, due, policy });
        }
    }

    fn go_to(&mut self, channel: Channel, shared: &mut Shared) {
        self.former.get_or_insert(shared.wanted);
        self.channel = Some(channel);
        self.proposal = None;
        shared.tune(channel);
    }

    pub fn accept(&mut self, shared: &mut Shared) {
        if let Some(proposal) = self.proposal {
            self.go_to(proposal.channel, shared);
        }
    }

    pub fn attended(&mut self, shared: &mut Shared) {
        if self
            .proposal
            .is_some_and(|proposal| proposal.policy == TunePolicy::WhenAttended)
        {
            self.accept(shared);
        }
    }

    /// Frees the receiver for DSC, and leaves the channel one press away.
    pub fn offer(&mut self, channel: Channel) {
        self.channel = None;
        self.proposal = Some(Proposal {
            channel,
            due: None,
            policy: TunePolicy::OnRequest,
        });
    }

    pub fn leave_channel(&mut self) {
        if let Some(channel) = self.channel {
            self.offer(channel);
        }
    }

    pub fn pause(&mut self) {
        if let Some(proposal) = &mut self.proposal {
            proposal.due = None;
            proposal.policy = TunePolicy::OnRequest;
        }
    }

    pub fn hold(&mut self) {
        if let Some(proposal) = &mut self.proposal {
            proposal.due = None;
        }
    }

    /// Activating a procedure is the operator's consent to a change that was waiting (5.4.7.3).
    pub fn activate(&mut self, shared: &mut Shared) {
        match (self.proposal, self.channel) {
            (Some(proposal), _) if proposal.policy != TunePolicy::OnRequest || proposal.channel == shared.wanted => {
                self.accept(shared)
            }
            (_, Some(channel)) => {
                self.former.get_or_insert(shared.wanted);
                shared.tune(channel);
            }
            _ => {}
        }
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.proposal?.due
    }
}
