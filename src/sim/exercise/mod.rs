//! An exercise: a briefing, a world, a timeline and rules. `docs/instructor.md` has the format.

mod labels;
mod library;
mod pattern;
mod reader;
mod rule;

pub use library::{ExerciseSource, Library};
pub use rule::{EventKind, EventPattern, Rule, RuleKind};

use std::time::Duration;

use chrono::{DateTime, Utc};

use super::{ActorKind, ActorSpec, LatLon, ScriptAction, Track, calls};
use crate::dsc::{Band, Mmsi};

/// 2026-03-20T12:00:00Z. The world's sun is always that of an equinox.
const DEFAULT_START: i64 = 1_774_008_000;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{file}, line {line}: {cause}")]
    BadLine { file: String, line: usize, cause: String },
    #[error(transparent)]
    File(#[from] crate::store::Error),
    #[error("there is no exercise or file \"{0}\"; `watchkeeper simulate --list` names the exercises")]
    Unknown(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Difficulty {
    FirstSteps,
    Working,
    Hard,
}

/// A line of the timeline.
#[derive(Clone, Debug, PartialEq)]
pub struct TimelineEntry {
    /// The rule that `delay` counts from, or else the start.
    pub after: Option<usize>,
    pub delay: Duration,
    pub who: Mmsi,
    pub action: ScriptAction,
}

/// With everything that the seed decides already decided.
#[derive(Clone, Debug, PartialEq)]
pub struct Exercise {
    pub name: String,
    pub seed: u64,
    pub title: String,
    pub level: Difficulty,
    pub briefing: Vec<String>,
    pub band: Band,
    pub start: DateTime<Utc>,
    pub limit: Duration,
    /// It runs this long even if every goal is met sooner.
    pub min_duration: Duration,
    /// Otherwise any alert from the trainee is a false one.
    pub in_distress: bool,
    pub own: ActorSpec,
    pub stations: Vec<ActorSpec>,
    pub timeline: Vec<TimelineEntry>,
    pub rules: Vec<Rule>,
}

impl Exercise {
    /// Own ship alone, under way in the western Channel.
    pub fn blank(name: &str, seed: u64) -> Self {
        let track = Track {
            from: LatLon { lat: 50.05, lon: -4.4 },
            since: Duration::ZERO,
            course: 245.0,
            knots: 12.0,
        };
        Self {
            name: name.to_owned(),
            seed,
            title: String::new(),
            level: Difficulty::Working,
            briefing: Vec::new(),
            band: Band::Vhf,
            start: DateTime::from_timestamp(DEFAULT_START, 0).unwrap_or_default(),
            limit: Duration::from_secs(600),
            min_duration: Duration::ZERO,
            in_distress: false,
            own: ActorSpec::new(ActorKind::Ship, calls::OWN_SHIP, calls::OWN_NAME, track),
            stations: Vec::new(),
            timeline: Vec::new(),
            rules: Vec::new(),
        }
    }

    /// Free practice: a few stations close by that answer promptly, and otherwise keep quiet.
    pub fn practice(band: Band, seed: u64) -> Self {
        let blank = Self::blank("", seed);
        let places = [(350.0, 19.0), (20.0, 6.0), (140.0, 8.5), (285.0, 9.0)];
        let stations = calls::NAMES.into_iter().filter(|(mmsi, _)| !mmsi.is_group());
        let member = |((mmsi, name), (bearing, miles)): ((Mmsi, &str), (f64, f64))| {
            let from = blank.own.track.from.moved(bearing, miles);
            // The ships keep company with us, so that they stay in range however long the practice.
            let member = if mmsi.is_coast() {
                ActorSpec {
                    height: 1000.0,
                    ..ActorSpec::new(
                        ActorKind::Coast,
                        mmsi,
                        name,
                        Track {
                            from,
                            ..Track::default()
                        },
                    )
                }
            } else {
                ActorSpec::new(
                    ActorKind::Ship,
                    mmsi,
                    name,
                    Track {
                        from,
                        ..blank.own.track
                    },
                )
            };
            ActorSpec {
                answers_quickly: true,
                ..member
            }
        };
        Self {
            band,
            stations: stations.zip(places).map(member).collect(),
            ..blank
        }
    }

    /// With their places among the rules.
    pub fn goals(&self) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.kind == RuleKind::Goal)
    }
}
