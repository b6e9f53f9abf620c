//! A beacon as it is logged, and as it is kept through a restart.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::{Beacon, BeaconState, Now};
use crate::dsc::{Mmsi, Position, TimeOfDay};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BeaconRecord {
    pub mmsi: Mmsi,
    pub state: BeaconState,
    /// `None` while it is still sending.
    pub end: Option<BeaconEnd>,
    pub last_heard: DateTime<Utc>,
    pub lat: Option<f64>,
    pub lon: Option<f64>,
    /// As `hh:mm`.
    pub position_time: Option<String>,
    pub position_old: bool,
    pub hex_id: Option<String>,
    pub text: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum BeaconEnd {
    /// It has stopped sending as it was.
    Silent,
    /// It was taken off the list.
    Removed,
}

impl BeaconRecord {
    pub fn of(beacon: &Beacon) -> Self {
        Self {
            mmsi: beacon.mmsi,
            state: beacon.state,
            end: beacon.ends.is_none().then_some(BeaconEnd::Silent),
            last_heard: beacon.heard_utc,
            lat: beacon.position.map(Position::lat),
            lon: beacon.position.map(Position::lon),
            position_time: beacon.time.map(|time| time.to_string()),
            position_old: beacon.fix_lost,
            hex_id: beacon.hex_id.clone(),
            text: beacon.text.clone(),
        }
    }

    pub fn position(&self) -> Option<Position> {
        Position::new(self.lat?, self.lon?)
    }

    pub fn time(&self) -> Option<TimeOfDay> {
        self.position_time.as_ref()?.parse().ok()
    }

    /// As one that has ended, and without its track.
    pub(super) fn restored(&self, now: Now) -> Beacon {
        Beacon {
            state: self.state,
            position: self.position(),
            time: self.time(),
            fix_lost: self.position_old,
            hex_id: self.hex_id.clone(),
            text: self.text.clone(),
            heard_utc: self.last_heard,
            silent_before: now.moment().since(now.moment_of(self.last_heard)),
            ..Beacon::new(self.mmsi, now)
        }
    }
}
