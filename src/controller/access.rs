//! Channel access: who may transmit, and when (5.2.2).

use std::{collections::BTreeSet, time::Duration};

use rand::{Rng, RngExt};

use super::{Burst, Id};
use crate::dsc::{Call, Category, Frequency, Kind, Sendable};

/// How long past its air time a burst may stay unreported before the radio counts as dead.
const RADIO_PATIENCE: Duration = Duration::from_secs(15);
/// The alerts of a multi-frequency attempt are at most 3 s apart (5.4.2.5 e), retuning included.
const LONGEST_WAIT_WITHIN_ATTEMPT: Duration = Duration::from_secs(1);

/// A burst that a procedure wants sent.
#[derive(Clone, Debug)]
pub struct Job {
    pub first: Sendable,
    /// The rest of a five-alert attempt.
    pub following: Vec<Sendable>,
    /// Goes while no procedure is active, and not while its own is (5.4.7.2).
    pub automatic: bool,
    /// Carries on the attempt or sweep that the last burst was part of.
    pub continues: bool,
    pub not_before: Duration,
}

impl From<Sendable> for Job {
    fn from(first: Sendable) -> Self {
        Self { first, following: Vec::new(), automatic: false, continues: false, not_before: Duration::ZERO }
    }
}

impl Job {
    fn calls(&self) -> impl Iterator<Item = &Sendable> {
        std::iter::once(&self.first).chain(&self.following)
    }

    /// An alert waits for a busy channel only so long.
    fn patience(&self) -> Option<Duration> {
        let limit = match (self.first.frequency().is_vhf(), self.continues) {
            (true, _) => Duration::from_secs(1),
            (false, true) => LONGEST_WAIT_WITHIN_ATTEMPT,
            (false, false) => Duration::from_secs(10),
        };
        (self.first.call().kind() == Kind::DistressAlert).then_some(limit)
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

#[derive(Clone, Copy, Debug)]
enum Wait {
    /// The channel has not been tried yet.
    Untried,
    /// It has been busy since then.
    Busy(Duration),
    /// It came free; the call goes then, if it still is.
    Until(Duration),
}

/// What became of a job.
#[derive(Clone, Debug)]
pub enum Progress {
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
        cause: String,
    },
}

struct OnAir {
    owner: Id,
    job: Job,
    started: usize,
    give_up: Duration,
}

#[derive(Default)]
pub struct Transmitter {
    waiting: Vec<(Id, Job, Wait)>,
    on_air: Option<OnAir>,
    ticket: u64,
    /// `None` stands for every frequency.
    busy: BTreeSet<Option<Frequency>>,
    wake: Option<Duration>,
}

impl Transmitter {
    pub fn submit(&mut self, owner: Id, job: Job) {
        self.waiting.push((owner, job, Wait::Untried));
    }

    pub fn withdraw(&mut self, owner: Id) {
        self.waiting.retain(|(id, ..)| *id != owner);
    }

    pub fn withdraw_calls(&mut self, which: impl Fn(&Call) -> bool) {
        self.waiting.retain(|(_, job, _)| !which(job.first.call()));
    }

    pub fn is_waiting(&self, owner: Id) -> bool {
        self.waiting.iter().any(|(id, ..)| *id == owner)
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

    /// The burst to start now, if any. Only the active procedure has the transmitter.
    pub fn advance(&mut self, now: Duration, active: Option<Id>, rng: &mut impl Rng) -> Option<Burst> {
        self.wake = None;
        let entitled = |(owner, job, _): &(Id, Job, Wait)| active.map_or(job.automatic, |id| id == *owner);
        // What was seen of the channel before a spell on hold says nothing of it now.
        self.waiting.iter_mut().filter(|waiting| !entitled(waiting)).for_each(|(.., wait)| *wait = Wait::Untried);
        let index = self.waiting.iter().position(entitled).filter(|_| self.on_air.is_none())?;
        let (_, job, wait) = self.waiting.get_mut(index)?;
        let busy = self.busy.contains(&None) || self.busy.contains(&Some(job.first.frequency()));
        let go_at = match (*wait, job.patience()) {
            _ if now < job.not_before => Some(job.not_before),
            (Wait::Untried | Wait::Until(_), patience) if busy => {
                *wait = Wait::Busy(now);
                patience.map(|limit| now + limit)
            }
            (Wait::Busy(since), patience) if busy => patience.map(|limit| since + limit),
            (Wait::Untried, _) | (Wait::Busy(_), Some(_)) => Some(now),
            (Wait::Busy(_), None) => {
                let until = now + job.prioritised_wait(rng);
                *wait = Wait::Until(until);
                Some(until)
            }
            (Wait::Until(until), _) => Some(until),
        };
        if go_at.is_none_or(|at| now < at) {
            self.wake = go_at;
            return None;
        }
        let (owner, job, _) = self.waiting.remove(index);
        let calls: Vec<Sendable> = job.calls().cloned().collect();
        let give_up = now + calls.iter().map(Sendable::air_time).sum::<Duration>() + RADIO_PATIENCE;
        self.on_air = Some(OnAir { owner, job, started: 0, give_up });
        self.ticket += 1;
        Some(Burst { ticket: self.ticket, calls })
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.on_air.as_ref().map(|on_air| on_air.give_up).or(self.wake)
    }

    pub fn started(&mut self, ticket: u64) -> Option<(Id, Progress)> {
        let on_air = self.on_air.as_mut().filter(|_| ticket == self.ticket)?;
        let call = Box::new(on_air.job.calls().nth(on_air.started)?.clone());
        on_air.started += 1;
        Some((on_air.owner, Progress::Started { call, continues: on_air.job.continues || on_air.started > 1 }))
    }

    pub fn finished(&mut self, ticket: u64) -> Option<(Id, Progress)> {
        if self.on_air.as_ref()?.started == 0 {
            return self.failed(ticket, "stopped before it began".to_owned());
        }
        let OnAir { owner, job, started, .. } = self.on_air.take_if(|_| ticket == self.ticket)?;
        let last = Box::new(job.calls().take(started).last()?.clone());
        Some((owner, Progress::Finished { last, whole: started == job.calls().count() }))
    }

    pub fn failed(&mut self, ticket: u64, cause: String) -> Option<(Id, Progress)> {
        let OnAir { owner, job, started, .. } = self.on_air.take_if(|_| ticket == self.ticket)?;
        Some((owner, Progress::Failed { call: Box::new(job.first), started: started > 0, cause }))
    }

    /// Fails a burst that the radio has gone quiet about.
    pub fn give_up(&mut self, now: Duration) -> Option<(Id, Progress)> {
        self.on_air.as_ref().filter(|on_air| on_air.give_up <= now)?;
        self.failed(self.ticket, "the radio did not answer".to_owned())
    }
}
