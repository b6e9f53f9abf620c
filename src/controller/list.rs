//! Several procedures at once: one active, the rest on hold (5.4.7).

use std::time::Duration;

use super::{
    Cause, Choice, Id, Procedure, Refusal, Sound, access::SendProgress, alarm::Ends, procedures::ProcedureKind,
    shared::Shared,
};

/// In rising order of claim to a place in a full list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EvictionRank {
    Over,
    /// A distress too far off or too damaged to alarm, of which nothing more has been heard.
    Faded,
    Live,
}

impl EvictionRank {
    fn of(procedure: &Procedure, shared: &Shared) -> Self {
        // A call to many ships is acknowledged on arriving, but is not over until it has been seen.
        let seen = procedure.unread.is_empty() && !procedure.is_alarming(shared);
        if procedure.behaviour().acknowledged_at().is_some() && (seen || procedure.kind.distress().is_some()) {
            Self::Over
        } else if procedure.kind.is_far_or_damaged()
            && procedure
                .kind
                .emergencies()
                .iter()
                .all(|emergency| emergency.is_silent(shared.now.moment()))
        {
            Self::Faded
        } else {
            Self::Live
        }
    }
}

#[derive(Clone, Default)]
pub struct List {
    /// Oldest first.
    procedures: Vec<Procedure>,
    active: Option<Id>,
    last_id: Id,
}

impl List {
    pub fn iter(&self) -> std::slice::Iter<'_, Procedure> {
        self.procedures.iter()
    }

    /// Each procedure, with whether it is the active one.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&mut Procedure, bool)> {
        let active = self.active;
        self.procedures.iter_mut().map(move |procedure| {
            let is_active = active == Some(procedure.id);
            (procedure, is_active)
        })
    }

    pub fn get(&self, id: Id) -> Option<&Procedure> {
        self.iter().find(|procedure| procedure.id == id)
    }

    pub fn get_mut(&mut self, id: Id) -> Option<(&mut Procedure, bool)> {
        self.iter_mut().find(|(procedure, _)| procedure.id == id)
    }

    pub fn active_id(&self) -> Option<Id> {
        self.active
    }

    pub fn active(&self) -> Option<&Procedure> {
        self.get(self.active?)
    }

    /// Standby (5.3.1). An automatic answer takes a second, and does not count.
    pub fn is_idle(&self) -> bool {
        self.active.is_none() && self.iter().all(|procedure| procedure.behaviour().is_automatic())
    }

    /// Whether the reserve is in use.
    pub fn is_full(&self, shared: &Shared) -> bool {
        self.procedures.len() >= shared.ship.setup.max_procedures
    }

    /// Our own distress, until it is acknowledged or cancelled, shuts out all else (5.4.2.7).
    pub fn is_in_distress(&self) -> bool {
        self.iter()
            .any(|procedure| procedure.kind.is_unacknowledged_own_distress())
    }

    /// Whether the operator may turn to another procedure.
    pub fn may_switch(&self, shared: &Shared) -> Result<(), Refusal> {
        if self.is_in_distress() {
            Err(Refusal::DistressInProgress)
        } else if self.active.is_some() && shared.transmitter.on_air() == self.active {
            Err(Refusal::Transmitting)
        } else {
            Ok(())
        }
    }

    pub fn may_start(&self, shared: &Shared) -> Result<(), Refusal> {
        self.may_switch(shared)?;
        if self.is_full(shared) {
            Err(Refusal::ListFull)
        } else {
            Ok(())
        }
    }

    /// The caller gives it its first input, then calls [`Self::trim`].
    pub fn start(&mut self, kind: ProcedureKind, active: bool, shared: &mut Shared) -> Id {
        self.last_id += 1;
        self.procedures
            .push(Procedure::new(self.last_id, kind, shared.now.elapsed));
        if active {
            self.activate(self.last_id, shared);
        }
        self.last_id
    }

    /// Warns when the reserve is taken. Past it, one on hold goes.
    pub fn trim(&mut self, newcomer: Id, shared: &mut Shared) {
        if self.is_full(shared) && !self.is_in_distress() {
            shared.alarm(Sound::Discrete, Ends::ByItself, Cause::ListFull);
        }
        while self.procedures.len() > shared.ship.setup.max_procedures {
            let Some(id) = self.to_evict(newcomer, shared) else {
                break;
            };
            // A call that can no longer be answered does not ask to be. It stays in the log, unread.
            shared
                .alarms
                .clear(|alarm| alarm.procedure == Some(id) && !alarm.until_silenced);
            self.remove(id, shared);
        }
    }

    /// What is over goes first, then the lowest in priority, then the oldest. That may be the
    /// newcomer, so no flood of routine calls ousts a distress. Our own distress never goes.
    fn to_evict(&self, newcomer: Id, shared: &Shared) -> Option<Id> {
        let mut candidates: Vec<&Procedure> = self.iter().collect();
        candidates.retain(|procedure| {
            Some(procedure.id) != self.active && !matches!(procedure.kind, ProcedureKind::SendingDistress(_))
        });
        candidates.sort_by_key(|procedure| {
            let priority = procedure.behaviour().priority() as u8;
            (
                EvictionRank::of(procedure, shared),
                priority,
                !procedure.kind.is_far_or_damaged(),
                procedure.is_alarming(shared),
                procedure.id,
            )
        });
        let least = *candidates.first()?;
        // A call whose alarm waits for the operator must be there to be answered.
        if least.id == newcomer && least.is_alarming(shared) && EvictionRank::of(least, shared) == EvictionRank::Live {
            let attended = candidates
                .iter()
                .find(|procedure| !procedure.has_unanswered_call(shared));
            return Some(attended.map_or(newcomer, |procedure| procedure.id));
        }
        Some(least.id)
    }

    pub fn activate(&mut self, id: Id, shared: &mut Shared) {
        self.hold();
        self.active = Some(id);
        if let Some((procedure, _)) = self.get_mut(id) {
            procedure.tuning.activate(shared);
        }
    }

    pub fn hold(&mut self) {
        if let Some((procedure, _)) = self.active.take().and_then(|id| self.get_mut(id)) {
            procedure.tuning.hold();
        }
    }

    pub fn remove(&mut self, id: Id, shared: &mut Shared) {
        let Some(index) = self.iter().position(|procedure| procedure.id == id) else {
            return;
        };
        let gone = self.procedures.remove(index);
        self.active.take_if(|active| *active == id);
        shared.transmitter.forget(id);
        shared.alarms.detach(id);
        // There is no going back to the channel of a procedure that is over.
        for other in self.procedures.iter_mut().filter(|other| other.tuning.former.is_some()) {
            if other.tuning.former == gone.tuning.channel && !matches!(gone.kind, ProcedureKind::Communications(_)) {
                other.tuning.former = gone.tuning.former.or(other.tuning.former);
            }
        }
    }

    pub fn remove_finished(&mut self, shared: &mut Shared) {
        while let Some(finished) = self
            .procedures
            .iter_mut()
            .find(|procedure| procedure.behaviour().is_finished())
        {
            if finished.behaviour().is_automatic() {
                finished.mark_seen(shared);
            }
            let id = finished.id;
            self.remove(id, shared);
        }
    }

    pub fn progress(&mut self, owner: Id, progress: &SendProgress, shared: &mut Shared) {
        if let Some((procedure, active)) = self.get_mut(owner) {
            procedure.progress(progress, active, shared);
        }
    }

    /// An announced change of channel waits for the operator once a distress alarm sounds.
    pub fn guard_channel(&mut self, shared: &Shared) {
        for procedure in &mut self.procedures {
            let counting_down = procedure.tuning.proposal.filter(|proposal| proposal.due.is_some());
            if counting_down.is_some_and(|proposal| shared.must_stay(procedure.id, proposal.channel)) {
                procedure.tuning.pause();
            }
        }
    }

    /// The valid options (Annex 4 3.1.4). On hold, only those that leave the radio alone.
    pub fn options(&self, procedure: &Procedure, shared: &Shared) -> Vec<Choice> {
        let active = self.active == Some(procedure.id);
        let on_air = shared.transmitter.on_air() == Some(procedure.id);
        let free = !self.is_in_distress() && !on_air;
        let proposal = if active && !on_air {
            procedure.tuning.proposal
        } else {
            None
        };
        let mut options = Vec::new();
        if active {
            options = procedure
                .behaviour()
                .options(&shared.ship, shared.transmitter.is_sending(procedure.id));
        }
        let is_call = !matches!(procedure.kind, ProcedureKind::Communications(_));
        let common = [
            (proposal.is_some(), Choice::AcceptTuning),
            (
                proposal.is_some_and(|proposal| proposal.due.is_some()),
                Choice::PauseTuning,
            ),
            (
                active && !on_air && is_call && procedure.is_off_watch(&shared.ship),
                Choice::Watch,
            ),
            (free && procedure.ends_at.is_some(), Choice::Keep),
            (free && !active && self.may_switch(shared).is_ok(), Choice::Activate),
            (free && active, Choice::Hold),
            (free, Choice::End),
        ];
        options.extend(super::procedures::offered(common));
        options
    }

    /// In our own distress the others stand still: they cannot be tended, so they do not time out.
    fn timeout_deadline(&self, procedure: &Procedure, shared: &Shared) -> Option<Duration> {
        if self.is_in_distress() {
            None
        } else {
            procedure.timeout_deadline(shared)
        }
    }

    pub fn deadline(&self, shared: &Shared) -> Option<Duration> {
        let deadlines = |procedure: &Procedure| {
            [
                procedure.behaviour().deadline(),
                procedure.tuning.deadline(),
                self.timeout_deadline(procedure, shared),
            ]
        };
        self.iter()
            .flat_map(deadlines)
            .flatten()
            .min()
            .map(|at| at.max(shared.now.elapsed))
    }

    pub fn run_timers(&mut self, shared: &mut Shared) {
        let now = shared.now.elapsed;
        let due = |deadline: Option<Duration>| deadline.is_some_and(|at| at <= now);
        let in_distress = self.is_in_distress();
        let mut timed_out = Vec::new();
        for (procedure, active) in self.iter_mut() {
            if due(procedure.behaviour().deadline()) {
                procedure.with_context(shared, active, |behaviour, context| behaviour.on_deadline(context));
            }
            if due(procedure.tuning.deadline()) {
                procedure.tuning.accept(shared);
            }
            if in_distress {
                procedure.note_activity(shared);
            } else if due(procedure.timeout_deadline(shared)) && procedure.time_out(shared) {
                timed_out.push(procedure.id);
            }
        }
        for id in timed_out {
            self.remove(id, shared);
        }
    }
}
