//! Man-overboard devices, EPIRBs and SARTs, heard by AIS (EN 300 338-6 Annex A; EN 304 113 Annex C).
//!
//! Part 2 keeps the two-tone alarm for DSC, so a beacon that only AIS tells of gives a warning.

use super::Ais;
use std::time::Duration;

use chrono::{DateTime, SubsecRound, Utc};
use serde::{Deserialize, Serialize};

use crate::dsc::{Mmsi, Position, TimeOfDay};

/// The navigational status of a beacon in earnest, and in a test (ITU-R M.1371).
const ACTIVE_STATUS: u8 = 14;
const TEST_STATUS: u8 = 15;
/// Four hours of an active beacon's bursts.
const TRACK_LENGTH: usize = 240;
/// One point a burst.
const TRACK_STEP: Duration = Duration::from_secs(30);

/// In rising order of claim to a place in the list.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum BeaconState {
    Test,
    /// It has said neither.
    Unknown,
    Active,
}

#[derive(Clone, Debug)]
pub struct Beacon {
    pub mmsi: Mmsi,
    pub state: BeaconState,
    pub position: Option<Position>,
    /// When the position was last fresh. `None` if it never has been.
    pub time: Option<TimeOfDay>,
    pub fix_lost: bool,
    /// An EPIRB's 406 MHz identity.
    pub hex_id: Option<String>,
    /// Its latest safety broadcast, other than that identity.
    pub text: Option<String>,
    /// When it was last heard or, if that was before a restart, when it was restored.
    pub heard: Duration,
    /// How long it had been silent when it was restored.
    pub(super) silent_before: Duration,
    pub(super) heard_utc: DateTime<Utc>,
    /// When it is logged as ended, unless it is heard again. `None` once it has been.
    pub(super) ends: Option<Duration>,
    /// Where it has drifted, oldest first.
    pub track: Vec<(Duration, Position)>,
    pub(super) last_active: Option<Duration>,
}

impl Beacon {
    pub(super) fn new(mmsi: Mmsi, now: super::Now) -> Self {
        Self {
            mmsi,
            state: BeaconState::Unknown,
            position: None,
            time: None,
            fix_lost: false,
            hex_id: None,
            text: None,
            heard: now.elapsed,
            silent_before: Duration::ZERO,
            heard_utc: now.utc,
            ends: None,
            track: Vec::new(),
            last_active: None,
        }
    }

    pub fn silent_for(&self, now: Duration) -> Duration {
        now.saturating_sub(self.heard) + self.silent_before
    }

    /// Bits 2 to 11 of a Hex ID are the country's digits, in both generations of beacon.
    pub fn country_digits(&self) -> Option<u16> {
        Some(u16::from_str_radix(self.hex_id.as_ref()?.get(..3)?, 16).ok()? >> 1 & 0x3FF)
    }

    /// What the message says of its state.
    pub(super) fn take(&mut self, message: &Ais, now: super::Now) -> BeaconState {
        self.heard = now.elapsed;
        self.heard_utc = now.utc.trunc_subsecs(0);
        self.silent_before = Duration::ZERO;
        match message {
            Ais::Position {
                position,
                status,
                fix_lost,
                ..
            } => {
                self.fix_lost = *fix_lost || (position.is_none() && self.position.is_some());
                self.position = position.or(self.position);
                if !fix_lost && let Some(position) = *position {
                    self.time = Some(TimeOfDay::of(&now.utc));
                    if self.track.last().is_none_or(|(at, _)| now.elapsed >= *at + TRACK_STEP) {
                        self.track.drain(..self.track.len().saturating_sub(TRACK_LENGTH - 1));
                        self.track.push((now.elapsed, position));
                    }
                }
                match *status {
                    Some(ACTIVE_STATUS) => BeaconState::Active,
                    Some(TEST_STATUS) => BeaconState::Test,
                    _ => BeaconState::Unknown,
                }
            }
            Ais::Text(_, text) => {
                let hex = |mark| {
                    text.strip_prefix(mark)
                        .map(str::trim)
                        .filter(|id| id.len() >= 15 && id.bytes().all(|byte| byte.is_ascii_hexdigit()))
                };
                if let Some(id) = hex('O').or(hex('T')) {
                    self.hex_id = Some(id.to_owned());
                } else if !text.is_empty() {
                    self.text = Some(text.clone());
                }
                match text.split(' ').next_back() {
                    Some("ACTIVE") => BeaconState::Active,
                    Some("TEST") => BeaconState::Test,
                    _ => hex('O')
                        .map(|_| BeaconState::Active)
                        .or(hex('T').map(|_| BeaconState::Test))
                        .unwrap_or(BeaconState::Unknown),
                }
            }
            Ais::Name(..) => BeaconState::Unknown,
        }
    }
}
