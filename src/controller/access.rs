//! Channel access: who may transmit, and when (5.2.2).

use std::{collections::BTreeSet, time::Duration};

use rand::{Rng, RngExt};

use super::{Burst, Content, Id};
use crate::{
    dsc::{Category, Frequency, Kind, Sendable},
    modem::Telex,
};

/// How long past its air time a burst may stay unreported before the radio counts as dead.
const RADIO_TIMEOUT: Duration = Duration::from_secs(15);
/// The alerts of a multi-frequency attempt are at most 3 s apart (5.4.2.5 e), retuning included.
const MAX_WAIT_WITHIN_ATTEMPT: Duration = Duration::from_secs(1);

/// A call that the operator asked for waits no longer than this for the channel. Five alerts on
/// MF/HF, the longest thing to wait for, take 38 s.
const CHANNEL_TIMEOUT: Duration = Duration::from_secs(60);

/// How long a burst waits for the transmitter and the channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// It goes promptly or not at all.
    Briefly,
    /// Our own alert and its cancel.
    UntilSent,
    /// An automatic answer goes while no procedure is active (5.4.7.2).
    UntilIdle,
}

/// A burst that a procedure wants sent.
#[derive(Clone, Debug)]
pub struct Job {
    pub first: Sendable,
    /// The rest of a five-alert attempt.
    pub following: Vec<Sendable>,
    pub wait: Wait,
    /// Carries on the attempt or sweep that the last burst was part of.
    pub continues: bool,
    pub not_before: Duration,
}

impl From<Sendable> for Job {
    fn from(first: Sendable) -> Self {
        Self {
            first,
            following: Vec::new(),
            wait: Wait::Briefly,
            continues: false,
            not_before: Duration::ZERO,
        }
    }
}

impl Job {
    fn calls(&self) -> impl Iterator<Item = &Sendable> {
        std::iter::once(&self.first).chain(&self.following)
    }

    /// An alert waits for a busy channel only so long.
    fn busy_timeout(&self) -> Option<Duration> {
        let limit = match (self.first.frequency().is_vhf(), self.continues) {
            (true, _) => Duration::from_secs(1),
            (false, true) => MAX_WAIT_WITHIN_ATTEMPT,
            (false, false) => Duration::from_secs(10),
        };
        if self.first.call().kind() == Kind::DistressAlert {
            Some(limit)
        } else {
            None
        }
    }

    /// The more pressing the call, the sooner it takes a channel that has come free.
    fn prioritised_wait(&self, rng: &mut impl Rng) -> Duration {
        let call = self.first.call();
        let units = match call.category() {
            _ if matches!(call.kind(), Kind::Test | Kind::TestAck) => 4,
            Some(Category::Distress) => 1,
            Some(Category::Urgency) => 2,
            Some(Category::Safety) => 3,
            _ => 4,
        };
        let unit = if self.first.frequency().is_vhf() { 50 } else { 100 };
        Duration::from_millis(units * unit + rng.random_range(1..unit))
    }
}

/// What a waiting burst has seen of its channel.
#[derive(Clone, Copy, Debug)]
enum ChannelState {
    Untried,
    BusySince(Duration),
    /// It came free; the call goes then, if it still is.
    FreeUntil(Duration),
}

/// Why a call did not go out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum NotSent {
    #[error("{0}")]
    Radio(String),
    #[error("the channel stayed busy")]
    ChannelBusy,
    #[error("it was set aside before the channel came free")]
    SetAside,
    #[error("the distress was acknowledged or cancelled first")]
    Needless,
}

/// What became of a job.
#[derive(Clone, Debug)]
pub enum SendProgress {
    Started {
        call: Box<Sendable>,
        continues: bool,
    },
    /// `whole` is false if the burst was stopped early, on request.
    Finished {
        last: Box<Sendable>,
        whole: bool,
    },
    Failed {
        call: Box<Sendable>,
        started: bool,
        why: NotSent,
    },
}

impl SendProgress {
    pub fn call(&self) -> &Sendable {
        let (Self::Started { call, .. } | Self::Finished { last: call, .. } | Self::Failed { call, .. }) = self;
        call
    }
}

/// What became of a telex.
#[derive(Clone, Debug)]
pub enum TelexProgress {
    Started,
    Finished,
    Failed { started: bool, why: NotSent },
}

pub enum Progress {
    Call(SendProgress),
    Telex(Telex, TelexProgress),
}

#[derive(Clone)]
struct Waiting {
    owner: Id,
    job: Job,
    channel: ChannelState,
    lapses: Option<Duration>,
}

impl Waiting {
    /// When it may go, as things stand. `None` while it waits for the channel to come free.
    fn go_at(&mut self, now: Duration, busy: bool, rng: &mut impl Rng) -> Option<Duration> {
        if now < self.job.not_before {
            return Some(self.job.not_before);
        }
        let limit = self.job.busy_timeout();
        match self.channel {
            ChannelState::BusySince(since) if busy => limit.map(|limit| since + limit),
            _ if busy => {
                self.channel = ChannelState::BusySince(now);
                limit.map(|limit| now + limit)
            }
            ChannelState::BusySince(_) if limit.is_none() => {
                let until = now + self.job.prioritised_wait(rng);
                self.channel = ChannelState::FreeUntil(until);
                Some(until)
            }
            ChannelState::FreeUntil(until) => Some(until),
            ChannelState::Untried | ChannelState::BusySince(_) => Some(now),
        }
    }
}

#[derive(Clone)]
enum Sending {
    Calls(Box<Job>),
    Telex(Telex),
}

#[derive(Clone)]
struct OnAir {
    owner: Id,
    sending: Sending,
    started: usize,
    give_up: Duration,
}

#[derive(Clone, Default)]
pub struct Transmitter {
    waiting: Vec<Waiting>,
    /// It goes when no call is ready to. Like speech, it does not wait for its channel: 5.2.2 is about DSC.
    waiting_telex: Option<(Id, Telex)>,
    on_air: Option<OnAir>,
    ticket: u64,
    /// `None` stands for every frequency.
    busy: BTreeSet<Option<Frequency>>,
    wake: Option<Duration>,
}

impl Transmitter {
    pub fn submit(&mut self, owner: Id, job: Job, now: Duration) {
        let lapses = match job.wait {
            Wait::Briefly => Some(now.max(job.not_before) + CHANNEL_TIMEOUT),
            Wait::UntilSent | Wait::UntilIdle => None,
        };
        self.waiting.push(Waiting {
            owner,
            job,
            channel: ChannelState::Untried,
            lapses,
        });
    }

    pub fn submit_telex(&mut self, owner: Id, telex: Telex) {
        self.waiting_telex = Some((owner, telex));
    }

    pub fn forget_telex(&mut self, owner: Id) {
        self.waiting_telex.take_if(|(waiting, _)| *waiting == owner);
    }

    /// For calls that their own procedure no longer wants.
    pub fn forget(&mut self, owner: Id) {
        self.forget_telex(owner);
        self.waiting.retain(|waiting| waiting.owner != owner);
    }

    /// Takes waiting calls back, and gives what their procedures have to be told.
    pub fn withdraw(&mut self, why: &NotSent, which: impl Fn(Id, &Job) -> bool) -> Vec<(Id, Progress)> {
        self.fail_waiting(why, |waiting| which(waiting.owner, &waiting.job))
    }

    pub fn withdraw_lapsed(&mut self, now: Duration) -> Vec<(Id, Progress)> {
        self.fail_waiting(&NotSent::ChannelBusy, |waiting| {
            waiting.lapses.is_some_and(|at| at <= now)
        })
    }

    fn fail_waiting(&mut self, why: &NotSent, which: impl Fn(&Waiting) -> bool) -> Vec<(Id, Progress)> {
        let failure = |Waiting { owner, job, .. }| {
            (
                owner,
                Progress::Call(SendProgress::Failed {
                    call: Box::new(job.first),
                    started: false,
                    why: why.clone(),
                }),
            )
        };
        self.waiting
            .extract_if(.., |waiting| which(waiting))
            .map(failure)
            .collect()
    }

    /// The calls that wait for the channel, each with its procedure.
    pub fn waiting_calls(&mut self) -> impl Iterator<Item = (Id, &mut Sendable)> {
        self.waiting
            .iter_mut()
            .map(|waiting| (waiting.owner, &mut waiting.job.first))
    }

    pub fn is_waiting(&self, owner: Id) -> bool {
        self.waiting.iter().any(|waiting| waiting.owner == owner)
            || matches!(self.waiting_telex, Some((waiting, _)) if waiting == owner)
    }

    pub fn is_telex_on_air(&self) -> bool {
        self.on_air
            .as_ref()
            .is_some_and(|on_air| matches!(on_air.sending, Sending::Telex(_)))
    }

    pub fn on_air(&self) -> Option<Id> {
        self.on_air.as_ref().map(|on_air| on_air.owner)
    }

    pub fn is_sending(&self, owner: Id) -> bool {
        self.is_waiting(owner) || self.on_air() == Some(owner)
    }

    pub fn set_busy(&mut self, frequency: Option<Frequency>, busy: bool) {
        if busy {
            self.busy.insert(frequency);
        } else {
            self.busy.remove(&frequency);
        }
    }

    /// The burst to start now, if any. Only the active procedure has the transmitter. Of its
    /// bursts the first whose channel is free goes, so a busy band holds up no other.
    pub fn advance(&mut self, now: Duration, active: Option<Id>, rng: &mut impl Rng) -> Option<Burst> {
        self.wake = None;
        let mut ready = None;
        let mut next_in_line = self.on_air.is_none();
        for (index, waiting) in self.waiting.iter_mut().enumerate() {
            let entitled = active.map_or(waiting.job.wait == Wait::UntilIdle, |id| id == waiting.owner);
            if !(entitled && next_in_line) {
                // What it saw of the channel before this says nothing of it afterwards.
                waiting.channel = ChannelState::Untried;
                continue;
            }
            let busy = self.busy.contains(&None) || self.busy.contains(&Some(waiting.job.first.frequency()));
            match waiting.go_at(now, busy, rng) {
                Some(at) if at <= now => ready = Some(index),
                Some(at) => self.wake = Some(self.wake.map_or(at, |wake| wake.min(at))),
                None => {}
            }
            next_in_line = busy && ready.is_none();
        }
        if let Some(index) = ready {
            let Waiting { owner, job, .. } = self.waiting.remove(index);
            return Some(self.begin(owner, Sending::Calls(Box::new(job)), now));
        }
        let (owner, telex) = self
            .waiting_telex
            .take_if(|(owner, _)| self.on_air.is_none() && active == Some(*owner))?;
        Some(self.begin(owner, Sending::Telex(telex), now))
    }

    fn begin(&mut self, owner: Id, sending: Sending, now: Duration) -> Burst {
        let (content, air_time) = match &sending {
            Sending::Calls(job) => (
                Content::Calls(job.calls().cloned().collect()),
                job.calls().map(Sendable::air_time).sum(),
            ),
            Sending::Telex(telex) => (Content::Telex(telex.clone()), telex.air_time()),
        };
        self.on_air = Some(OnAir {
            owner,
            sending,
            started: 0,
            give_up: now + air_time + RADIO_TIMEOUT,
        });
        self.ticket += 1;
        Burst {
            ticket: self.ticket,
            content,
        }
    }

    pub fn deadline(&self) -> Option<Duration> {
        let next = self.on_air.as_ref().map(|on_air| on_air.give_up).or(self.wake);
        self.waiting
            .iter()
            .filter_map(|waiting| waiting.lapses)
            .chain(next)
            .min()
    }

    pub fn started(&mut self, ticket: u64) -> Option<(Id, Progress)> {
        if ticket != self.ticket {
            return None;
        }
        let on_air = self.on_air.as_mut()?;
        let progress = match &on_air.sending {
            Sending::Calls(job) => Progress::Call(SendProgress::Started {
                call: Box::new(job.calls().nth(on_air.started)?.clone()),
                continues: job.continues || on_air.started > 0,
            }),
            Sending::Telex(_) if on_air.started > 0 => return None,
            Sending::Telex(telex) => Progress::Telex(telex.clone(), TelexProgress::Started),
        };
        on_air.started += 1;
        Some((on_air.owner, progress))
    }

    pub fn finished(&mut self, ticket: u64) -> Option<(Id, Progress)> {
        if ticket != self.ticket {
            return None;
        }
        if self.on_air.as_ref()?.started == 0 {
            return self.failed(ticket, "stopped before it began".to_owned());
        }
        let on_air = self.on_air.take()?;
        let progress = match on_air.sending {
            Sending::Calls(job) => Progress::Call(SendProgress::Finished {
                last: Box::new(job.calls().take(on_air.started).last()?.clone()),
                whole: on_air.started == job.calls().count(),
            }),
            Sending::Telex(telex) => Progress::Telex(telex, TelexProgress::Finished),
        };
        Some((on_air.owner, progress))
    }

    pub fn failed(&mut self, ticket: u64, cause: String) -> Option<(Id, Progress)> {
        if ticket != self.ticket {
            return None;
        }
        let on_air = self.on_air.take()?;
        let started = on_air.started > 0;
        let why = NotSent::Radio(cause);
        let progress = match on_air.sending {
            Sending::Calls(job) => Progress::Call(SendProgress::Failed {
                call: Box::new(job.first),
                started,
                why,
            }),
            Sending::Telex(telex) => Progress::Telex(telex, TelexProgress::Failed { started, why }),
        };
        Some((on_air.owner, progress))
    }

    /// Fails a burst that the radio has gone quiet about.
    pub fn give_up(&mut self, now: Duration) -> Option<(Id, Progress)> {
        self.on_air.as_ref().filter(|on_air| on_air.give_up <= now)?;
        self.failed(self.ticket, "the radio did not answer".to_owned())
    }
}
