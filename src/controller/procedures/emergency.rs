//! One casualty's distress as far as we know it: which calls belong to it, where it is, whether it
//! is over, and which alarm each call deserves (5.4.3.4, 5.4.3.5, 5.4.3.8).

use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::{
    controller::{
        Moment, Ship, Sound, Stage,
        alarm::Ends,
        copies::{is_same_distress, is_same_fix, is_same_place},
        heard::IncomingCall,
    },
    dsc::{Address, Call, Distress, Kind, Mmsi, Position, TimeOfDay},
};

/// A call this soon after the acknowledgement was already on its way.
const CALLS_CROSS_WITHIN: Duration = Duration::from_secs(60);
/// Alerts repeat every 4 minutes and devices at most every 10, so a call after so long is news.
const NEWS_AFTER: Duration = Duration::from_secs(30 * 60);
/// The age given to a position with no time: any recent one with a time is better.
const UNTIMED_POSITION_AGE: Duration = Duration::from_secs(30 * 60);
/// Past this a time of day would pass for today's (§ 12.7).
const POSITION_EXPIRES: Duration = Duration::from_secs(23 * 3600 + 1800);
/// A position is given to the minute, so two reports of one spot differ by less than this.
const SAME_REPORT_MILES: f64 = 1.5;
/// Bounds what a restart has to read.
const MAX_ENTRIES: usize = 100;

/// How a distress came to be acknowledged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    pub at: Duration,
    pub by: Mmsi,
    /// The casualty took its own alert back.
    pub cancelled: bool,
}

impl Ending {
    /// Only an acknowledgement that is free of critical errors counts (Annex 4 3.1.7).
    pub fn of(call: &Call, at: Duration) -> Option<Self> {
        let acknowledges = matches!(
            call.kind(),
            Kind::DistressAck | Kind::DistressCancel | Kind::DistressRelayAck
        );
        let surely_ours = !call.to.is_individual() || call.to.is_good();
        if !(acknowledges && surely_ours && call.distress()?.is_identified()) {
            return None;
        }
        Some(Self {
            at,
            by: call.from.good()?,
            cancelled: call.kind() == Kind::DistressCancel,
        })
    }

    pub fn stage(self) -> Stage {
        if self.cancelled {
            Stage::Cancelled
        } else {
            Stage::Acknowledged
        }
    }
}

/// How far the operator has been told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlarmGiven {
    NotYet,
    /// By an alarm that ended by itself, because the call was damaged or far off.
    Briefly,
    InFull,
}

/// What a call means for the emergency that took it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It changed nothing: its identity is damaged, or it is about the casualty's previous distress.
    Doubtful,
    /// The emergency has begun again.
    Renewed,
    FirstAcknowledgement,
    Update,
}

#[derive(Clone, Debug)]
pub struct Emergency {
    pub distress: Distress,
    pub began: Moment,
    pub ending: Option<Ending>,
    pub announced: AlarmGiven,
    /// The log entries of its calls: the first, and the latest.
    pub entries: Vec<u64>,
    last_call: Moment,
    /// When the position held.
    located: Option<Moment>,
    /// Another station's acknowledgement has sounded. Our own does not count.
    acknowledgement_heard: bool,
    /// Who last called for help.
    reported_by: Option<Mmsi>,
    /// The same casualty's distress before this one, which is over.
    previous: Option<Box<Distress>>,
}

impl Emergency {
    pub fn new(distress: &Distress, began: Moment, located: Option<Moment>) -> Self {
        Self {
            distress: distress.clone(),
            began,
            ending: None,
            announced: AlarmGiven::NotYet,
            entries: Vec::new(),
            last_call: began,
            located,
            acknowledgement_heard: false,
            reported_by: None,
            previous: None,
        }
    }

    pub fn first_heard(heard: &IncomingCall, distress: &Distress) -> Self {
        Self::new(distress, heard.at, located(distress, heard.at, heard.utc))
    }

    /// Nothing has been heard of it for so long that it is probably over.
    pub fn is_silent(&self, now: Moment) -> bool {
        now.since(self.last_call) >= NEWS_AFTER
    }

    fn over_for(&self, now: Moment) -> Option<Duration> {
        self.ending.map(|ending| now.since(Moment::at(ending.at)))
    }

    /// Whether the call is about this emergency, whoever it is addressed to.
    pub fn concerns(&self, heard: &IncomingCall, vhf: bool) -> bool {
        let Some(theirs) = heard.call.distress() else {
            return false;
        };
        if !self.distress.could_be_same_event(theirs, vhf) {
            return false;
        }
        let calls_after_ending =
            heard.calls_for_help() && self.over_for(heard.at).is_some_and(|time| time > CALLS_CROSS_WITHIN);
        if !(self.distress.is_identified() && theirs.is_identified()) {
            return !calls_after_ending
                && is_same_distress(&self.distress, theirs, heard.at.since(self.last_call), vhf);
        }
        if theirs.known_casualty().is_some() {
            return true;
        }
        // All unknown vessels have one identity, so only place and time tell them apart.
        let repeats = is_same_fix(&self.distress, theirs);
        let same_place = match (self.distress.known_position(), theirs.known_position()) {
            // Another station that gives another position may well have found another boat.
            (Some(ours), Some(theirs)) if heard.calls_for_help() && heard.call.from.good() != self.reported_by => {
                ours.range_and_bearing(theirs).0 <= SAME_REPORT_MILES
            }
            (Some(ours), Some(theirs)) => is_same_place(ours, theirs),
            (None, None) => true,
            _ => heard.calls_for_help(),
        };
        let later = calls_after_ending || (heard.calls_for_help() && self.is_silent(heard.at));
        same_place && (repeats || !later)
    }

    /// Whether the call means that the casualty is in distress again, or still, after all.
    fn is_renewed_by(&self, heard: &IncomingCall, theirs: &Distress) -> bool {
        if heard.duplicate || heard.reception.expansion_update {
            return false;
        }
        let (Some(ending), Some(over_for)) = (self.ending, self.over_for(heard.at)) else {
            return heard.calls_for_help() && self.is_silent(heard.at);
        };
        if ending.cancelled && heard.is_from_casualty() {
            return true;
        }
        if over_for <= CALLS_CROSS_WITHIN {
            return false;
        }
        // A ship that has cancelled has no more to say, nor has a device that has heard its
        // acknowledgement (EN 300 338-6 5.3). So a later position means that it has called again.
        let is_device = theirs.known_casualty().is_some_and(Mmsi::is_man_overboard);
        let has_later_position = theirs.time.good().flatten().is_some()
            && located(theirs, heard.at, heard.utc).is_some_and(|at| at > Moment::at(ending.at));
        if (ending.cancelled || is_device) && has_later_position {
            return true;
        }
        if !heard.calls_for_help() {
            // The acknowledgement of an alert that we missed.
            return over_for >= NEWS_AFTER && (has_later_position || self.is_silent(heard.at));
        }
        let has_moved = match (self.distress.known_position(), theirs.known_position()) {
            (Some(before), Some(now)) => !is_same_place(before, now),
            _ => false,
        };
        over_for >= NEWS_AFTER || (heard.is_from_casualty() && (is_device || has_moved))
    }

    /// A late acknowledgement or cancel, with the position and time of the distress before this one.
    fn is_late_for_previous(&self, heard: &IncomingCall, theirs: &Distress) -> bool {
        let names_previous = self
            .previous
            .as_ref()
            .is_some_and(|previous| is_same_fix(previous, theirs));
        !heard.calls_for_help() && self.ending.is_none() && names_previous && theirs.known_position().is_some()
    }

    fn renew(&mut self, heard: &IncomingCall, theirs: &Distress) {
        let mut renewed = Self::first_heard(heard, theirs);
        // The casualty knows best where it is. Others may pass on an older report than we have.
        if self.ending.is_none() || (!heard.is_from_casualty() && renewed.located.is_some()) {
            renewed.take_position_of(self);
        }
        if self.ending.is_some() && !is_same_fix(&self.distress, theirs) {
            renewed.previous = Some(Box::new(self.distress.clone()));
        } else if self.ending.is_none() && !heard.is_from_casualty() {
            renewed.began = self.began;
            renewed.entries = std::mem::take(&mut self.entries);
        }
        *self = renewed;
    }

    pub fn receive(&mut self, heard: &IncomingCall, now: Duration) -> Effect {
        let Some(theirs) = heard.call.distress() else {
            return Effect::Doubtful;
        };
        if self.distress.is_identified() && !theirs.is_identified() {
            return Effect::Doubtful;
        }
        if self.is_late_for_previous(heard, theirs) {
            return Effect::Doubtful;
        }
        let renewed = self.is_renewed_by(heard, theirs);
        if renewed {
            self.renew(heard, theirs);
        }
        self.update_from(heard, theirs);
        let Some(ending) = Ending::of(&heard.call, now) else {
            return if renewed { Effect::Renewed } else { Effect::Update };
        };
        match self.ending {
            None => self.ending = Some(ending),
            // A later acknowledgement leaves the time alone (Annex 4 3.2.3.1).
            Some(first) if ending.cancelled => self.ending = Some(Ending { at: first.at, ..ending }),
            Some(_) => {}
        }
        let first = !self.acknowledgement_heard;
        self.acknowledgement_heard = true;
        if first {
            Effect::FirstAcknowledgement
        } else {
            Effect::Update
        }
    }

    /// The newest position wins (Annex 4 3.2.3.4), and damage only ever shrinks (3.1.7).
    fn update_from(&mut self, heard: &IncomingCall, theirs: &Distress) {
        self.last_call = heard.at;
        if heard.calls_for_help() {
            self.reported_by = heard.call.from.good();
        }
        if self.entries.len() == MAX_ENTRIES {
            self.entries.remove(1);
        }
        if !self.entries.contains(&heard.entry) {
            self.entries.push(heard.entry);
        }
        if self.located.is_some_and(|at| heard.at.since(at) >= POSITION_EXPIRES) {
            self.locate(None, None, None);
        }
        let ours = &mut self.distress;
        let their_time = located(theirs, heard.at, heard.utc);
        if ours.position.agrees(&theirs.position) && ours.time.agrees(&theirs.time) {
            let was_whole = ours.position.is_good() && ours.time.is_good();
            ours.position.repair(&theirs.position);
            ours.time.repair(&theirs.time);
            if theirs.known_position().and_then(Position::refinement).is_some() {
                ours.position = theirs.position.clone();
            }
            if !was_whole {
                self.located = located(ours, heard.at, heard.utc);
            }
        } else if (theirs.is_identified() && !ours.is_identified()) || is_better(theirs, their_time, ours, self.located)
        {
            ours.position = theirs.position.clone();
            ours.time = theirs.time.clone();
            self.located = their_time;
        }
        let ours = &mut self.distress;
        ours.casualty.repair(&theirs.casualty);
        ours.nature.repair(&theirs.nature);
        ours.mode.repair(&theirs.mode);
    }

    /// Takes the position from another record of the same emergency, if that is newer.
    pub fn take_position_of(&mut self, other: &Self) {
        if other.distress.is_complete() && other.located > self.located {
            self.locate(
                other.distress.known_position(),
                other.distress.time.good().flatten(),
                other.located,
            );
        }
    }

    pub fn locate(&mut self, position: Option<Position>, time: Option<TimeOfDay>, at: Option<Moment>) {
        self.distress.position = position.into();
        self.distress.time = time.into();
        self.located = at;
    }

    /// One emergency gives one alarm, and one more for its acknowledgement (5.4.3.5, Annex D).
    /// `None` is the short tone of a repeat.
    pub fn alarm_for(&mut self, heard: &IncomingCall, effect: Effect, ship: &Ship) -> Option<(Sound, Ends)> {
        if effect == Effect::Doubtful {
            return None;
        }
        let before = self.announced;
        if before == AlarmGiven::NotYet {
            self.announced = AlarmGiven::Briefly;
        }
        let position = self.distress.known_position();
        // A call with no position is near, unless it only adds to what we know to be far.
        let speaks_for_itself = heard.call.position().is_some() || effect == Effect::Renewed;
        let near = ship.is_within_alarm_range(position)
            || (speaks_for_itself && ship.is_within_alarm_range(heard.call.position()))
            || ship.is_concerned_at_any_range(&heard.call);
        if effect == Effect::FirstAcknowledgement {
            let ends = if near || before == AlarmGiven::InFull {
                Ends::ByOperator
            } else {
                Ends::ByItself
            };
            return Some((Sound::DistressAck, ends));
        }
        if heard.duplicate {
            return None;
        }
        // A relay to us cannot be answered without its sender (D.2).
        let certain = self.distress.is_identified() && (heard.call.from.is_good() || !heard.call.to.is_individual());
        let stands = self.ending.is_none() || matches!(heard.call.to, Address::Area(_));
        if heard.calls_for_help() && stands && certain && near && before != AlarmGiven::InFull {
            self.announced = AlarmGiven::InFull;
            return Some((Sound::TwoTone, Ends::ByOperator));
        }
        if before != AlarmGiven::NotYet {
            return None;
        }
        let may_need_help = heard.calls_for_help() || heard.call.kind() == Kind::DistressUnclear;
        Some((
            if may_need_help {
                Sound::TwoTone
            } else {
                Sound::DistressAck
            },
            Ends::ByItself,
        ))
    }
}

/// When the position held, if there is one. `utc` is what our clock read when it was given.
pub fn located(distress: &Distress, given: Moment, utc: DateTime<Utc>) -> Option<Moment> {
    distress.known_position()?;
    Some(match distress.time.good().flatten() {
        Some(time) => given.latest_occurrence(utc, time),
        None => given.less(UNTIMED_POSITION_AGE),
    })
}

fn is_better(theirs: &Distress, their_time: Option<Moment>, ours: &Distress, our_time: Option<Moment>) -> bool {
    if !theirs.is_complete() {
        return false;
    }
    match (their_time, our_time) {
        // Of two for one minute, the later call has the later word. The slack is for our own clock's drift.
        (Some(theirs), Some(held)) => held.since(theirs) < Duration::from_secs(1) || !ours.is_complete(),
        (Some(_), None) => true,
        // Part of a position is worth more than none.
        (None, _) => ours.position.is(None) && !ours.time.is_good(),
    }
}
