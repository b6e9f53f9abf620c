//! Which entries and notes of the log belong to one distress.

use std::{collections::BTreeSet, ops::RangeInclusive};

use chrono::{DateTime, TimeDelta, Utc};

use super::{LogView, Logged, Note, fields};
use crate::{
    controller::{Direction, Entry},
    dsc::{Call, Mmsi},
};

/// An incident is over when there has been no distress call about it for so long. Chosen by judgement: a search
/// goes on by voice for hours after its last call.
const MAX_SILENCE: TimeDelta = TimeDelta::hours(6);

/// What a distress call says about whose distress it is.
pub struct DistressCall {
    id: u64,
    time: DateTime<Utc>,
    /// With `?` for a lost digit. `None` for an unknown vessel, which only its nature tells from another.
    casualty: Option<String>,
    nature: Option<String>,
    other_party: Option<Mmsi>,
    is_our_alert: bool,
}

impl DistressCall {
    pub fn of(logged: &Logged) -> Option<Self> {
        if logged.view == LogView::Received {
            return None;
        }
        let fields = fields::of_entry(&logged.entry);
        let text = |key: &str| Some(fields.get(key)?.as_str()?.to_owned());
        let casualty = match logged.view {
            _ if fields.contains_key("casualty") => text("casualty"),
            LogView::Distress => text("from"),
            _ => return None,
        };
        Some(Self {
            id: logged.entry.id,
            time: logged.entry.time,
            is_our_alert: logged.view == LogView::Sent && casualty == text("from"),
            casualty,
            nature: text("nature"),
            other_party: other_party(&logged.entry),
        })
    }

    fn is_about_the_same(&self, other: &Self) -> bool {
        match (&self.casualty, &other.casualty) {
            (Some(ours), Some(theirs)) => {
                let mut digits = ours.chars().zip(theirs.chars());
                digits.all(|(ours, theirs)| ours == theirs || ours == '?' || theirs == '?')
            }
            (None, None) => self.nature == other.nature,
            _ => false,
        }
    }
}

fn other_party(entry: &Entry) -> Option<Mmsi> {
    let call = Call::read(&entry.sequence).ok()?;
    match entry.direction {
        Direction::Sent => call.to.station(),
        Direction::Received => call.from.good(),
    }
}

pub struct Incident {
    /// Its distress calls, and as the log is read, its other entries.
    entries: BTreeSet<u64>,
    /// The casualty, and the stations that answered or relayed, or to which we did.
    parties: BTreeSet<Mmsi>,
    during: RangeInclusive<DateTime<Utc>>,
    is_ours: bool,
}

impl Incident {
    /// The one that entry `id` is part of, if that is among these calls. They are in the log's order.
    pub fn around(id: u64, calls: &[DistressCall]) -> Option<Self> {
        let chosen = calls.iter().rfind(|call| call.id == id)?;
        let related: Vec<&DistressCall> = calls.iter().filter(|call| call.is_about_the_same(chosen)).collect();
        let run = related
            .chunk_by(|earlier, later| (later.time - earlier.time).abs() <= MAX_SILENCE)
            .rfind(|run| run.iter().any(|call| call.id == id))?;
        let times = run.iter().map(|call| call.time);
        let casualties = run.iter().filter_map(|call| call.casualty.as_ref()?.parse().ok());
        Some(Self {
            entries: run.iter().map(|call| call.id).collect(),
            parties: run
                .iter()
                .filter_map(|call| call.other_party)
                .chain(casualties)
                .collect(),
            during: times.clone().min()?..=times.max()?.checked_add_signed(MAX_SILENCE)?,
            is_ours: run.iter().any(|call| call.is_our_alert),
        })
    }

    /// Whether the entry belongs. Ask in the log's order, so that the notes on it are known to belong too.
    pub fn admit(&mut self, logged: &Logged) -> bool {
        let entry = &logged.entry;
        if !self.during.contains(&entry.time) {
            return false;
        }
        let is_with_a_party = || other_party(entry).is_some_and(|party| self.parties.contains(&party));
        if (entry.telex.is_some() && self.is_ours) || (DistressCall::of(logged).is_none() && is_with_a_party()) {
            self.entries.insert(entry.id);
        }
        self.entries.contains(&entry.id)
    }

    pub fn has_note(&self, note: &Note) -> bool {
        match note.about {
            Some(entry) => self.entries.contains(&entry),
            None => self.during.contains(&note.time),
        }
    }
}
