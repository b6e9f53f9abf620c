//! One casualty's distress as far as we know it: which calls belong to it, where it is, whether it
//! is over, and which alarm each call deserves (5.4.3.4, 5.4.3.5, 5.4.3.8).

use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::{
    controller::{
        Moment, Ship, Sound, Stage,
        alarm::{DistressAlarm, Ends},
        copies::{is_same_distress, is_same_fix, is_same_place},
        incoming_call::IncomingCall,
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
pub struct Resolution {
    pub at: Duration,
    pub by: Mmsi,
    /// The casualty took its own alert back.
    pub cancelled: bool,
}

impl Resolution {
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
pub enum CallEffect {
    /// It changed nothing: its identity is damaged, or it is about the casualty's previous distress.
    Unchanged,
    /// The emergency has begun again.
    Renewed,
    FirstAcknowledgement,
    Update,
}

#[derive(Clone, Debug)]
pub struct Emergency {
    pub distress: Distress,
    pub began: Moment,
    pub resolution: Option<Resolution>,
    pub announced: AlarmGiven,
    /// The log entries of its calls: the first, and the latest.
    pub entries: Vec<u64>,
    last_call: Moment,
    /// When the position held.
    position_time: Option<Moment>,
    /// Another station's acknowledgement has sounded. Our own does not count.
    acknowledgement_heard: bool,
    /// Who last called for help.
    reported_by: Option<Mmsi>,
    /// The same casualty's distress before this one, which is over.
    previous: Option<Box<Distress>>,
}

impl Emergency {
    pub fn new(distress: &Distress, began: Moment, position_time: Option<Moment>) -> Self {
        Self {
            distress: distress.clone(),
            began,
            resolution: None,
            announced: AlarmGiven::NotYet,
            entries: Vec::new(),
            last_call: began,
            position_time,
            acknowledgement_heard: false,
            reported_by: None,
            previous: None,
        }
    }

    pub fn first_heard(incoming: &IncomingCall, distress: &Distress) -> Self {
        Self::new(
            distress,
            incoming.at,
            position_time(distress, incoming.at, incoming.utc),
        )
    }

    /// Nothing has been heard of it for so long that it is probably over.
    pub fn is_silent(&self, now: Moment) -> bool {
        now.since(self.last_call) >= NEWS_AFTER
    }

    /// It has not been cancelled, or that was heard within `lag`. With no time, an old alert cannot be
    /// told from a new one.
    pub fn can_be_cancelled(&self, now: Moment, lag: Duration) -> bool {
        if self.resolution.is_some_and(|resolution| resolution.cancelled) {
            return now.since(self.last_call) <= lag;
        }
        !self.is_silent(now) || self.distress.time.good().flatten().is_some()
    }

    /// Whether a position for that moment is newer than what the calls gave.
    pub fn is_outdated_by(&self, fix: Moment) -> bool {
        let held = self.position_time.unwrap_or(self.began.less(UNTIMED_POSITION_AGE));
        // The casualty's clock may be ahead of ours.
        fix >= held.min(self.last_call)
    }

    fn over_for(&self, now: Moment) -> Option<Duration> {
        self.resolution.map(|resolution| now.since(Moment::at(resolution.at)))
    }

    /// Whether the call is about this emergency, whoever it is addressed to.
    pub fn concerns(&self, incoming: &IncomingCall, vhf: bool) -> bool {
        let Some(theirs) = incoming.call.distress() else {
            return false;
        };
        if !self.distress.could_be_same_event(theirs, vhf) {
            return false;
        }
        let calls_after_resolution =
            incoming.calls_for_help() && self.over_for(incoming.at).is_some_and(|time| time > CALLS_CROSS_WITHIN);
        if !(self.distress.is_identified() && theirs.is_identified()) {
            return !calls_after_resolution
                && is_same_distress(&self.distress, theirs, incoming.at.since(self.last_call), vhf);
        }
        if theirs.known_casualty().is_some() {
            return true;
        }
        // All unknown vessels have one identity, so only place and time tell them apart.
        let repeats = is_same_fix(&self.distress, theirs);
        let same_place = match (self.distress.known_position(), theirs.known_position()) {
            // Another station that gives another position may well have found another boat.
            (Some(ours), Some(theirs))
                if incoming.calls_for_help() && incoming.call.from.good() != self.reported_by =>
            {
                ours.range_and_bearing(theirs).0 <= SAME_REPORT_MILES
            }
            (Some(ours), Some(theirs)) => is_same_place(ours, theirs),
            (None, None) => true,
            _ => incoming.calls_for_help(),
        };
        let later = calls_after_resolution || (incoming.calls_for_help() && self.is_silent(incoming.at));
        same_place && (repeats || !later)
    }

    /// Whether the call means that the casualty is in distress again, or still, after all.
    fn is_renewed_by(&self, incoming: &IncomingCall, theirs: &Distress) -> bool {
        if incoming.is_duplicate_relay || incoming.reception.expansion_update {
            return false;
        }
        let (Some(resolution), Some(over_for)) = (self.resolution, self.over_for(incoming.at)) else {
            return incoming.calls_for_help() && self.is_silent(incoming.at);
        };
        if resolution.cancelled && incoming.is_from_casualty() {
            return true;
        }
        if over_for <= CALLS_CROSS_WITHIN {
            return false;
        }
        // A ship that has cancelled has no more to say, nor has a device that has heard its
        // acknowledgement (EN 300 338-6 5.3). So a later position means that it has called again.
        let is_device = theirs.known_casualty().is_some_and(Mmsi::is_man_overboard);
        let has_later_position = theirs.time.good().flatten().is_some()
            && position_time(theirs, incoming.at, incoming.utc).is_some_and(|at| at > Moment::at(resolution.at));
        if (resolution.cancelled || is_device) && has_later_position {
            return true;
        }
        if !incoming.calls_for_help() {
            // The acknowledgement of an alert that we missed.
            return over_for >= NEWS_AFTER && (has_later_position || self.is_silent(incoming.at));
        }
        let has_moved = match (self.distress.known_position(), theirs.known_position()) {
            (Some(before), Some(now)) => !is_same_place(before, now),
            _ => false,
        };
        over_for >= NEWS_AFTER || (incoming.is_from_casualty() && (is_device || has_moved))
    }

    /// A late acknowledgement or cancel, with the position and time of the distress before this one.
    fn is_late_for_previous(&self, incoming: &IncomingCall, theirs: &Distress) -> bool {
        let names_previous = self
            .previous
            .as_ref()
            .is_some_and(|previous| is_same_fix(previous, theirs));
        !incoming.calls_for_help() && self.resolution.is_none() && names_previous && theirs.known_position().is_some()
    }

    fn renew(&mut self, incoming: &IncomingCall, theirs: &Distress) {
        let mut renewed = Self::first_heard(incoming, theirs);
        // The casualty knows best where it is. Others may pass on an older report than we have.
        if self.resolution.is_none() || (!incoming.is_from_casualty() && renewed.position_time.is_some()) {
            renewed.take_position_of(self);
        }
        if self.resolution.is_some() && !is_same_fix(&self.distress, theirs) {
            renewed.previous = Some(Box::new(self.distress.clone()));
        } else if self.resolution.is_none() && !incoming.is_from_casualty() {
            renewed.began = self.began;
            renewed.entries = std::mem::take(&mut self.entries);
        }
        *self = renewed;
    }

    pub fn receive(&mut self, incoming: &IncomingCall, now: Duration) -> CallEffect {
        let Some(theirs) = incoming.call.distress() else {
            return CallEffect::Unchanged;
        };
        if self.distress.is_identified() && !theirs.is_identified() {
            return CallEffect::Unchanged;
        }
        if self.is_late_for_previous(incoming, theirs) {
            return CallEffect::Unchanged;
        }
        let renewed = self.is_renewed_by(incoming, theirs);
        if renewed {
            self.renew(incoming, theirs);
        }
        self.update_from(incoming, theirs);
        let Some(resolution) = Resolution::of(&incoming.call, now) else {
            return if renewed {
                CallEffect::Renewed
            } else {
                CallEffect::Update
            };
        };
        match self.resolution {
            None => self.resolution = Some(resolution),
            // A later acknowledgement leaves the time alone (Annex 4 3.2.3.1).
            Some(first) if resolution.cancelled => {
                self.resolution = Some(Resolution {
                    at: first.at,
                    ..resolution
                })
            }
            Some(_) => {}
        }
        let first = !self.acknowledgement_heard;
        self.acknowledgement_heard = true;
        if first {
            CallEffect::FirstAcknowledgement
        } else {
            CallEffect::Update
        }
    }

    /// The newest position wins (Annex 4 3.2.3.4), and damage only ever shrinks (3.1.7).
    fn update_from(&mut self, incoming: &IncomingCall, theirs: &Distress) {
        self.last_call = incoming.at;
        if incoming.calls_for_help() {
            self.reported_by = incoming.call.from.good();
        }
        if self.entries.len() == MAX_ENTRIES {
            self.entries.remove(1);
        }
        if !self.entries.contains(&incoming.entry) {
            self.entries.push(incoming.entry);
        }
        if self
            .position_time
            .is_some_and(|at| incoming.at.since(at) >= POSITION_EXPIRES)
        {
            self.locate(None, None, None);
        }
        let ours = &mut self.distress;
        let their_time = position_time(theirs, incoming.at, incoming.utc);
        if ours.position.agrees(&theirs.position) && ours.time.agrees(&theirs.time) {
            let was_whole = ours.position.is_good() && ours.time.is_good();
            ours.position.repair(&theirs.position);
            ours.time.repair(&theirs.time);
            if theirs.known_position().and_then(Position::refinement).is_some() {
                ours.position = theirs.position.clone();
            }
            if !was_whole {
                self.position_time = position_time(ours, incoming.at, incoming.utc);
            }
        } else if (theirs.is_identified() && !ours.is_identified())
            || is_better(theirs, their_time, ours, self.position_time)
        {
            ours.position = theirs.position.clone();
            ours.time = theirs.time.clone();
            self.position_time = their_time;
        }
        let ours = &mut self.distress;
        ours.casualty.repair(&theirs.casualty);
        ours.nature.repair(&theirs.nature);
        ours.mode.repair(&theirs.mode);
    }

    /// Takes the position from another record of the same emergency, if that is newer.
    pub fn take_position_of(&mut self, other: &Self) {
        if other.distress.is_complete() && other.position_time > self.position_time {
            self.locate(
                other.distress.known_position(),
                other.distress.time.good().flatten(),
                other.position_time,
            );
        }
    }

    pub fn locate(&mut self, position: Option<Position>, time: Option<TimeOfDay>, at: Option<Moment>) {
        self.distress.position = position.into();
        self.distress.time = time.into();
        self.position_time = at;
    }

    /// Decides the call's alarm, and notes that it has been given. One emergency has the full alarm
    /// once, perhaps after a brief one, and one more for its acknowledgement (5.4.3.5, Annex D).
    pub fn decide_alarm(&mut self, incoming: &IncomingCall, effect: CallEffect, ship: &Ship) -> DistressAlarm {
        if effect == CallEffect::Unchanged {
            return DistressAlarm::RepeatBeep;
        }
        let before = self.announced;
        if before == AlarmGiven::NotYet {
            self.announced = AlarmGiven::Briefly;
        }
        let position = self.distress.known_position();
        // A call with no position is near, unless it only adds to what we know to be far.
        let use_call_position = incoming.call.position().is_some() || effect == CallEffect::Renewed;
        let near = ship.is_within_alarm_range(position)
            || (use_call_position && ship.is_within_alarm_range(incoming.call.position()))
            || ship.is_concerned_at_any_range(&incoming.call);
        if effect == CallEffect::FirstAcknowledgement {
            let ends = if near || before == AlarmGiven::InFull {
                Ends::ByOperator
            } else {
                Ends::ByItself
            };
            return DistressAlarm::New(Sound::DistressAck, ends);
        }
        if incoming.is_duplicate_relay {
            return DistressAlarm::RepeatBeep;
        }
        // A relay to us cannot be answered without its sender (D.2).
        let certain =
            self.distress.is_identified() && (incoming.call.from.is_good() || !incoming.call.to.is_individual());
        let needs_help = self.resolution.is_none() || matches!(incoming.call.to, Address::Area(_));
        if incoming.calls_for_help() && needs_help && certain && near && before != AlarmGiven::InFull {
            self.announced = AlarmGiven::InFull;
            return DistressAlarm::New(Sound::TwoTone, Ends::ByOperator);
        }
        if before != AlarmGiven::NotYet {
            return DistressAlarm::RepeatBeep;
        }
        let may_need_help = incoming.calls_for_help() || incoming.call.kind() == Kind::DistressUnclear;
        let sound = if may_need_help {
            Sound::TwoTone
        } else {
            Sound::DistressAck
        };
        DistressAlarm::New(sound, Ends::ByItself)
    }
}

/// When the position held, if there is one. `utc` is what our clock read when it was given.
pub fn position_time(distress: &Distress, given: Moment, utc: DateTime<Utc>) -> Option<Moment> {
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
