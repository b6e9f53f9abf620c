//! What the controller and a radio say to each other.

use crate::{
    dsc::{Channel, Frequency, Sendable, Sequence},
    modem::Telex,
};

/// What a radio can really do. The controller offers nothing else.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Abilities {
    pub transmits: bool,
    pub tunes: bool,
    /// The DSC frequencies being watched now, or `None` if the radio does not say.
    pub watching: Option<Vec<Frequency>>,
    /// Its only receiver has left the working channel to keep the watch.
    pub on_watch: bool,
    /// It cannot be tuned, and sends only here.
    pub fixed_on: Option<Frequency>,
    /// Its general receiver hears DSC, and covers what the watch receivers do not.
    pub shares_receiver: bool,
    /// The frequencies that have a working receiver of their own.
    pub watch_receivers: Vec<Frequency>,
}

impl Abilities {
    /// No DSC call can be heard while it is on a working channel.
    pub fn has_one_receiver(&self) -> bool {
        self.shares_receiver && self.watch_receivers.is_empty()
    }

    /// Whether a call on one of these can be heard only by leaving the working channel.
    pub fn must_leave_channel_for(&self, frequencies: &[Frequency]) -> bool {
        self.shares_receiver
            && frequencies
                .iter()
                .any(|frequency| !self.watch_receivers.contains(frequency))
    }
}

/// One transmission, from keying to unkeying.
#[derive(Clone, Debug)]
pub struct Burst {
    /// Comes back in each report about this burst.
    pub ticket: u64,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// On one frequency, with no gap between them.
    Calls(Vec<Sendable>),
    /// It is reported as one call is.
    Telex(Telex),
}

impl Burst {
    /// A telex has none.
    pub fn calls(&self) -> &[Sendable] {
        match &self.content {
            Content::Calls(calls) => calls,
            Content::Telex(_) => &[],
        }
    }
}

/// What the general receiver is needed for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Duty {
    /// Nothing. A radio with no watch receiver uses it for the watch.
    #[default]
    Watch,
    /// An acknowledgement is expected on one of these (5.4.2.2 b 5, 5.4.4.6).
    Listen(Vec<Frequency>),
    /// The active procedure has traffic on the working channel.
    Traffic,
}

#[derive(Clone, Debug)]
pub enum RadioCommand {
    /// Sets the working channel. Answered by [`RadioReport::Tuned`].
    Tune(Channel),
    Duty(Duty),
    /// Answered by a `Started` for each call, then `Finished` or `Failed`.
    Transmit(Burst),
    /// Finishes the call on the air and drops the rest of its burst.
    StopAfterCall,
    /// Unkeys at once. The burst is reported as failed.
    Abort,
}

#[derive(Clone, Debug)]
pub enum RadioReport {
    Heard(Reception),
    /// A DSC frequency, or with `None` every one, is occupied or free.
    Busy(Option<Frequency>, bool),
    /// Where the radio really is, or `None` if that is no longer known.
    Tuned(Option<Channel>),
    Abilities(Abilities),
    /// The next call of the burst with this ticket is going on the air.
    Started(u64),
    /// Every call that started went out whole.
    Finished(u64),
    Failed(u64, String),
    /// A watch receiver has decoded a call of ours on the frequency that it was sent on.
    HeardOwn(Frequency, Sequence),
    /// Someone is speaking on the working channel, there or here.
    Voice,
}

/// A call as it came in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reception {
    pub sequence: Sequence,
    /// `None` if the radio does not say.
    pub frequency: Option<Frequency>,
    /// The radio passes on only what is addressed to this ship, and may leave the address out.
    pub prefiltered: bool,
    /// Not a new call, but the last one again, now that its expansion or a fuller report of it has arrived.
    pub expansion_update: bool,
    /// Signal to noise ratio in dB, if the radio measures it.
    pub quality: Option<f32>,
    /// Tells our own receivers apart, from 1. It is 0 for a radio that decodes calls itself.
    pub receiver: usize,
    /// Tells such radios apart, and the ways by which each reaches us.
    pub route: u64,
    /// The radio's report had no room for a distress call's role or its nature, so that was worked out.
    pub inferred: bool,
}

impl Reception {
    pub fn on(frequency: Frequency, sequence: Sequence) -> Self {
        Self {
            sequence,
            frequency: Some(frequency),
            ..Self::default()
        }
    }
}
