//! What an exercise looks for in the record.

use std::time::Duration;

use crate::{
    dsc::{Address, Category, Detail, Frequency, Kind, Message, Mmsi, Nature, Reason},
    sim::{LatLon, Phrase, ScriptAction, SeatEvent},
};

/// A position that was read off a chart, or heard, is right if it is this near. An assumption: it forgives rounding
/// and some minutes of drift, but not a wrong degree.
const NEAR_MILES: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum RuleKind {
    /// A moment that other lines refer to. It earns nothing.
    Cue,
    Goal,
    /// Costs points.
    Avoid,
    /// Fails the exercise.
    Forbid,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: String,
    pub kind: RuleKind,
    pub pattern: EventPattern,
    /// Earlier rules, by their place in the list.
    pub after: Option<usize>,
    pub before: Option<usize>,
    /// Both count from `after`, or else from the start.
    pub earliest: Duration,
    pub within: Option<Duration>,
    /// On how many different frequencies it must be seen.
    pub bands: usize,
    pub text: String,
    pub hint: String,
    pub why: String,
    pub clause: String,
    /// How a good operator meets this goal.
    pub model: Vec<ScriptAction>,
}

/// `None` stands for any.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventKind {
    Sent(Option<Kind>),
    Heard(Option<Kind>),
    Spoke(Option<Phrase>),
    Told,
    Beacon,
    Tuned,
    Silenced,
    EnteredPosition,
    ReadLog,
}

/// A kind of event, and the particulars that it must have.
#[derive(Clone, Debug, PartialEq)]
pub struct EventPattern {
    pub kind: EventKind,
    /// `Some(None)` is all ships or an area.
    pub to: Option<Option<Mmsi>>,
    pub from: Option<Mmsi>,
    pub casualty: Option<Mmsi>,
    pub category: Option<Category>,
    pub nature: Option<Nature>,
    pub reason: Option<Reason>,
    pub on: Option<Frequency>,
    pub channel: Option<Frequency>,
    pub near: Option<LatLon>,
}

impl EventPattern {
    /// The right kind of event, whatever its particulars.
    pub fn resembles(&self, what: &SeatEvent) -> bool {
        match (self.kind, what) {
            (EventKind::Sent(kind), SeatEvent::Sent(call, _)) | (EventKind::Heard(kind), SeatEvent::Heard(call, _)) => {
                kind.is_none_or(|kind| kind == call.kind())
            }
            (EventKind::Spoke(phrase), SeatEvent::Spoke(spoken, _)) => phrase.is_none_or(|phrase| phrase == *spoken),
            (EventKind::Told, SeatEvent::Told(..))
            | (EventKind::Beacon, SeatEvent::Beacon(..))
            | (EventKind::Tuned, SeatEvent::Tuned(_))
            | (EventKind::Silenced, SeatEvent::Silenced)
            | (EventKind::EnteredPosition, SeatEvent::EnteredPosition(_))
            | (EventKind::ReadLog, SeatEvent::ReadLog) => true,
            _ => false,
        }
    }

    pub fn matches(&self, what: &SeatEvent) -> bool {
        fn fits<T: PartialEq>(wanted: Option<T>, found: Option<T>) -> bool {
            wanted.is_none() || wanted == found
        }
        let call = what.call();
        let distress = call.and_then(|call| call.distress());
        let general = call.and_then(|call| call.general());
        let to = call.map(|call| match &call.to {
            Address::Station(mmsi) | Address::Group(mmsi) => mmsi.good(),
            _ => None,
        });
        let (from, position) = match *what {
            SeatEvent::Told(from, ..) => (Some(from), None),
            SeatEvent::Beacon(from, position) => (Some(from), position),
            SeatEvent::EnteredPosition(position) => (None, Some(position)),
            _ => (
                call.and_then(|call| call.from.good()),
                call.and_then(|call| call.position()),
            ),
        };
        let channel = match general.and_then(|general| general.message.good()) {
            Some(Message::Frequencies { receive, .. }) => receive,
            _ => None,
        };
        self.resembles(what)
            && fits(self.to, to)
            && fits(self.from, from)
            && fits(self.casualty, distress.and_then(|distress| distress.known_casualty()))
            && fits(self.category, call.and_then(|call| call.category()))
            && fits(self.nature, distress.and_then(|distress| distress.nature.good()))
            && fits(
                self.reason.map(Detail::Because),
                general.and_then(|general| general.detail.good()),
            )
            && fits(self.on, what.frequency())
            && fits(self.channel, channel)
            && self
                .near
                .is_none_or(|spot| position.is_some_and(|given| spot.miles_to(given.into()) <= NEAR_MILES))
    }
}
