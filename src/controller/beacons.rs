//! Man-overboard devices, EPIRBs and SARTs, heard by AIS (EN 300 338-6 Annex A; EN 304 113 Annex C).
//!
//! Part 2 keeps the two-tone alarm for DSC, so a beacon that only AIS tells of gives a warning.

use std::time::Duration;

use super::{Cause, Controller, Moment, Sound, alarm::Ends, procedures::Kind};
use crate::{
    dsc::{Mmsi, Position, StationKind, TimeOfDay},
    sentences::Ais,
};

const ACTIVE_STATUS: u8 = 14;
const TEST_STATUS: u8 = 15;
const MOST_BEACONS: usize = 500;
/// An active beacon sends each minute. After this it has stopped, and what it says next is news.
const SPELL: Duration = Duration::from_secs(15 * 60);
const TRACK_LENGTH: usize = 240;
/// One point a burst.
const TRACK_STEP: Duration = Duration::from_secs(30);

/// In rising order of claim to a place in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::EnumIter)]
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
    pub heard: Duration,
    /// Where it has drifted, oldest first.
    pub track: Vec<(Duration, Position)>,
    last_active: Option<Duration>,
}

impl Beacon {
    /// Bits 2 to 11 of a Hex ID are the country's digits, in both generations of beacon.
    pub fn country_digits(&self) -> Option<u16> {
        Some(u16::from_str_radix(self.hex_id.as_ref()?.get(..3)?, 16).ok()? >> 1 & 0x3FF)
    }

    /// What the message says of its state.
    fn take(&mut self, message: &Ais, now: super::Now) -> BeaconState {
        match message {
            Ais::Position { position, status, fix_lost, .. } => {
                self.fix_lost = *fix_lost || (position.is_none() && self.position.is_some());
                self.position = position.or(self.position);
                if let Some(position) = position.filter(|_| !fix_lost) {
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
                self.hex_id = hex('O').or(hex('T')).map(str::to_owned).or(self.hex_id.take());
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

impl Controller {
    /// Other stations' messages are ignored: a beacon is known by its identity.
    pub(super) fn take_ais(&mut self, message: &Ais) {
        let (Ais::Position { mmsi, .. } | Ais::Text(mmsi, _) | Ais::Name(mmsi, _)) = *message;
        if !matches!(mmsi.kind(), StationKind::ManOverboard | StationKind::Epirb | StationKind::Sart) {
            return;
        }
        let now = self.desk.now;
        let index = self.beacons.iter().position(|beacon| beacon.mmsi == mmsi).unwrap_or_else(|| {
            let (state, track) = (BeaconState::Unknown, Vec::new());
            self.beacons.push(Beacon {
                mmsi,
                state,
                position: None,
                time: None,
                fix_lost: false,
                hex_id: None,
                heard: now.elapsed,
                track,
                last_active: None,
            });
            self.beacons.len() - 1
        });
        let Some(beacon) = self.beacons.get_mut(index) else { return };
        let was_active = beacon.last_active.is_some_and(|at| now.elapsed < at + SPELL);
        let says = beacon.take(message, now);
        beacon.heard = now.elapsed;
        match says {
            // Its warning waits until our own alert is answered.
            BeaconState::Active if !was_active && self.list.is_in_distress() => beacon.state = says,
            BeaconState::Active => (beacon.state, beacon.last_active) = (says, Some(now.elapsed)),
            // A stray word of a test does not call off a search.
            BeaconState::Test if !was_active => beacon.state = says,
            _ => {}
        }
        let stands_by_dsc = self.refresh_device(mmsi);
        if says == BeaconState::Active && !was_active && !stands_by_dsc && !self.list.is_in_distress() {
            self.desk.alarm(Sound::Warning, Ends::ByOperator, Cause::Beacon(mmsi));
        }
        let least = self.beacons.iter().min_by_key(|beacon| (beacon.state, beacon.heard)).map(|beacon| beacon.mmsi);
        if let Some(least) = least.filter(|_| self.beacons.len() > MOST_BEACONS) {
            self.beacons.retain(|beacon| beacon.mmsi != least);
        }
    }

    /// It comes back, with its warning, if it is heard again.
    pub(super) fn forget_beacon(&mut self, mmsi: Mmsi) {
        self.beacons.retain(|beacon| beacon.mmsi != mmsi);
        self.desk.alarms.clear(|alarm| alarm.cause == Cause::Beacon(mmsi));
    }

    /// Gives a device in a man-overboard procedure its AIS position. True if it stands there as a
    /// current emergency, and not as one left over from earlier.
    pub(super) fn refresh_device(&mut self, mmsi: Mmsi) -> bool {
        let now = self.desk.now;
        let Some(beacon) = self.beacons.iter().find(|beacon| beacon.mmsi == mmsi) else { return false };
        let mut stands = false;
        for (procedure, _) in self.list.iter_mut() {
            let Kind::ManOverboard(search) = &mut procedure.kind else { continue };
            for device in search.devices.iter_mut().filter(|device| device.distress().known_casualty() == Some(mmsi)) {
                stands |= device.is_active() && !device.emergency.is_silent(now.moment());
                let fresh = !beacon.fix_lost && beacon.heard == now.elapsed;
                let better_than_none =
                    device.distress().known_position().is_none() && now.elapsed < beacon.heard + SPELL;
                if beacon.state == BeaconState::Active && beacon.position.is_some() && (fresh || better_than_none) {
                    let last_fix = beacon.track.last().map_or(beacon.heard, |(at, _)| *at);
                    let at = Moment::at(if fresh { now.elapsed } else { last_fix });
                    device.emergency.locate(beacon.position, beacon.time, Some(at));
                }
            }
        }
        // The two-tone for the same device says all that the warning does.
        let alarms = &mut self.desk.alarms;
        if alarms.any(|alarm| alarm.manual && alarm.sound == Sound::TwoTone && alarm.casualty() == Some(mmsi)) {
            alarms.clear(|alarm| alarm.cause == Cause::Beacon(mmsi));
        }
        stands
    }
}
