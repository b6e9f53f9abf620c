//! Several procedures at once: one active, the rest on hold (5.4.7).

use std::time::Duration;

use super::{
    Cause, Choice, Id, Procedure, Refusal, Sound, access::Progress, alarm::Ends, desk::Desk, procedures::Kind,
};

/// In rising order of claim to a place in a full list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Over,
    /// A distress too far off or too damaged to alarm, of which nothing more has been heard.
    Faded,
    Live,
}

impl Claim {
    fn of(procedure: &Procedure, desk: &Desk) -> Self {
        // A call to many ships is acknowledged on arriving, but is not over until it has been seen.
        let seen = procedure.unread.is_empty() && !procedure.is_alarming(desk);
        if procedure.steps().acknowledged_at().is_some() && (seen || procedure.kind.distress().is_some()) {
            Self::Over
        } else if procedure.kind.is_far_or_damaged()
            && procedure.kind.emergencies().iter().all(|emergency| emergency.is_silent(desk.now.moment()))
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
        self.active.is_none() && self.iter().all(|procedure| procedure.steps().is_automatic())
    }

    /// Whether the reserve is in use.
    pub fn is_full(&self, desk: &Desk) -> bool {
        self.procedures.len() >= desk.ship.setup.max_procedures
    }

    /// Our own distress, until it is acknowledged or cancelled, shuts out all else (5.4.2.7).
    pub fn is_in_distress(&self) -> bool {
        self.iter().any(|procedure| procedure.kind.is_unacknowledged_own_distress())
    }

    /// Whether the operator may turn to another procedure.
    pub fn may_switch(&self, desk: &Desk) -> Result<(), Refusal> {
        if self.is_in_distress() {
            Err(Refusal::DistressInProgress)
        } else if self.active.is_some() && desk.transmitter.on_air() == self.active {
            Err(Refusal::Transmitting)
        } else {
            Ok(())
        }
    }

    pub fn may_start(&self, desk: &Desk) -> Result<(), Refusal> {
        self.may_switch(desk)?;
        if self.is_full(desk) { Err(Refusal::ListFull) } else { Ok(()) }
    }

    /// The caller gives it its first input, then calls [`Self::trim`].
    pub fn start(&mut self, kind: Kind, active: bool, desk: &mut Desk) -> Id {
        self.last_id += 1;
        self.procedures.push(Procedure::new(self.last_id, kind, desk.now.elapsed));
        if active {
            self.activate(self.last_id, desk);
        }
        self.last_id
    }

    /// Warns when the reserve is taken. Past it, one on hold goes.
    pub fn trim(&mut self, newcomer: Id, desk: &mut Desk) {
        if self.is_full(desk) && !self.is_in_distress() {
            desk.alarm(Sound::Discrete, Ends::ByItself, Cause::ListFull);
        }
        while self.procedures.len() > desk.ship.setup.max_procedures {
            let Some(id) = self.to_evict(newcomer, desk) else { break };
            // A call that can no longer be answered does not ask to be. It stays in the log, unread.
            desk.alarms.clear(|alarm| alarm.procedure == Some(id) && !alarm.manual);
            self.remove(id, desk);
        }
    }

    /// What is over goes first, then the lowest in priority, then the oldest. That may be the
    /// newcomer, so no flood of routine calls ousts a distress. Our own distress never goes.
    fn to_evict(&self, newcomer: Id, desk: &Desk) -> Option<Id> {
        let mut candidates: Vec<&Procedure> = self.iter().collect();
        candidates.retain(|procedure| {
            Some(procedure.id) != self.active && !matches!(procedure.kind, Kind::SendingDistress(_))
        });
        candidates.sort_by_key(|procedure| {
            let priority = procedure.steps().priority() as u8;
            (
                Claim::of(procedure, desk),
                priority,
                !procedure.kind.is_far_or_damaged(),
                procedure.is_alarming(desk),
                procedure.id,
            )
        });
        let least = *candidates.first()?;
        // A call whose alarm waits for the operator must be there to be answered.
        if least.id == newcomer && least.is_alarming(desk) && Claim::of(least, desk) == Claim::Live {
            let attended = candidates.iter().find(|procedure| !procedure.has_unanswered_call(desk));
            return Some(attended.map_or(newcomer, |procedure| procedure.id));
        }
        Some(least.id)
    }

    pub fn activate(&mut self, id: Id, desk: &mut Desk) {
        self.hold();
        self.active = Some(id);
        if let Some((procedure, _)) = self.get_mut(id) {
            procedure.tuning.activate(desk);
        }
    }

    pub fn hold(&mut self) {
        if let Some((procedure, _)) = self.active.take().and_then(|id| self.get_mut(id)) {
            procedure.tuning.hold();
        }
    }

    pub fn remove(&mut self, id: Id, desk: &mut Desk) {
        let Some(index) = self.iter().position(|procedure| procedure.id == id) else { return };
        let gone = self.procedures.remove(index);
        self.active.take_if(|active| *active == id);
        desk.transmitter.forget(id);
        desk.alarms.orphan(id);
        // There is no going back to the channel of a procedure that is over.
        for other in self.procedures.iter_mut().filter(|other| other.tuning.former.is_some()) {
            if other.tuning.former == gone.tuning.channel && !matches!(gone.kind, Kind::Communications(_)) {
                other.tuning.former = gone.tuning.former.or(other.tuning.former);
            }
        }
    }

    pub fn remove_finished(&mut self, desk: &mut Desk) {
        while let Some(finished) = self.procedures.iter_mut().find(|procedure| procedure.steps().is_finished()) {
            if finished.steps().is_automatic() {
                finished.seen(desk);
            }
            let id = finished.id;
            self.remove(id, desk);
        }
    }

    pub fn progress(&mut self, owner: Id, progress: &Progress, desk: &mut Desk) {
        if let Some((procedure, active)) = self.get_mut(owner) {
            procedure.progress(progress, active, desk);
        }
    }

    /// An announced change of channel waits for the operator once a distress alarm sounds.
    pub fn guard_channel(&mut self, desk: &Desk) {
        for procedure in &mut self.procedures {
            let counting_down = procedure.tuning.proposal.filter(|proposal| proposal.due.is_some());
            if counting_down.is_some_and(|proposal| desk.must_stay(procedure.id, proposal.channel)) {
                procedure.tuning.pause();
            }
        }
    }

    /// The valid options (Annex 4 3.1.4). On hold, only those that leave the radio alone.
    pub fn options(&self, procedure: &Procedure, desk: &Desk) -> Vec<Choice> {
        let active = self.active == Some(procedure.id);
        let on_air = desk.transmitter.on_air() == Some(procedure.id);
        let free = !self.is_in_distress() && !on_air;
        let proposal = procedure.tuning.proposal.filter(|_| active && !on_air);
        let mut options = Vec::new();
        if active {
            options = procedure.steps().options(&desk.ship, desk.transmitter.is_sending(procedure.id));
        }
        let is_call = !matches!(procedure.kind, Kind::Communications(_));
        let common = [
            (proposal.is_some(), Choice::AcceptTuning),
            (proposal.is_some_and(|proposal| proposal.due.is_some()), Choice::PauseTuning),
            (active && !on_air && is_call && procedure.is_off_watch(&desk.ship), Choice::Watch),
            (free && procedure.ends_at.is_some(), Choice::Keep),
            (free && !active && self.may_switch(desk).is_ok(), Choice::Activate),
            (free && active, Choice::Hold),
            (free, Choice::End),
        ];
        options.extend(super::procedures::offered(common));
        options
    }

    /// In our own distress the others stand still: they cannot be tended, so they do not time out.
    fn timeout_deadline(&self, procedure: &Procedure, desk: &Desk) -> Option<Duration> {
        procedure.timeout_deadline(desk).filter(|_| !self.is_in_distress())
    }

    pub fn deadline(&self, desk: &Desk) -> Option<Duration> {
        let deadlines = |procedure: &Procedure| {
            [procedure.steps().deadline(), procedure.tuning.deadline(), self.timeout_deadline(procedure, desk)]
        };
        self.iter().flat_map(deadlines).flatten().min().map(|at| at.max(desk.now.elapsed))
    }

    pub fn run_timers(&mut self, desk: &mut Desk) {
        let now = desk.now.elapsed;
        let due = |deadline: Option<Duration>| deadline.is_some_and(|at| at <= now);
        let in_distress = self.is_in_distress();
        let mut timed_out = Vec::new();
        for (procedure, active) in self.iter_mut() {
            if due(procedure.steps().deadline()) {
                procedure.with_turn(desk, active, |steps, turn| steps.on_deadline(turn));
            }
            if due(procedure.tuning.deadline()) {
                procedure.tuning.accept(desk);
            }
            if in_distress {
                procedure.touch(desk);
            } else if due(procedure.timeout_deadline(desk)) && procedure.time_out(desk) {
                timed_out.push(procedure.id);
            }
        }
        for id in timed_out {
            self.remove(id, desk);
        }
    }
}
