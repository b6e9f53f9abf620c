//! Keeping the list of AIS beacons, and alarming for a new one.

use super::Ais;
use super::{Beacon, BeaconState};
use super::{Cause, Controller, Moment, Sound, alarm::Ends, procedures::ProcedureKind};
use crate::dsc::{Mmsi, StationKind};
use std::time::Duration;

/// Bounds the memory, far above what one accident could launch.
const MAX_BEACONS: usize = 500;
/// An active beacon sends each minute. After this it has stopped, and what it says next is news.
const BEACON_TIMEOUT: Duration = Duration::from_secs(15 * 60);
impl Controller {
    /// Other stations' messages are ignored: a beacon is known by its identity.
    pub(super) fn take_ais(&mut self, message: &Ais) {
        let (Ais::Position { mmsi, .. } | Ais::Text(mmsi, _) | Ais::Name(mmsi, _)) = *message;
        if !matches!(
            mmsi.kind(),
            StationKind::ManOverboard | StationKind::Epirb | StationKind::Sart
        ) {
            return;
        }
        let now = self.shared.now;
        let index = self
            .beacons
            .iter()
            .position(|beacon| beacon.mmsi == mmsi)
            .unwrap_or_else(|| {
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
        let Some(beacon) = self.beacons.get_mut(index) else {
            return;
        };
        let was_active = beacon.last_active.is_some_and(|at| now.elapsed < at + BEACON_TIMEOUT);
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
            self.shared.alarm(Sound::Warning, Ends::ByOperator, Cause::Beacon(mmsi));
        }
        let least = self
            .beacons
            .iter()
            .min_by_key(|beacon| (beacon.state, beacon.heard))
            .map(|beacon| beacon.mmsi);
        if self.beacons.len() > MAX_BEACONS
            && let Some(least) = least
        {
            self.beacons.retain(|beacon| beacon.mmsi != least);
        }
    }

    /// It comes back, with its warning, if it is heard again.
    pub(super) fn forget_beacon(&mut self, mmsi: Mmsi) {
        self.beacons.retain(|beacon| beacon.mmsi != mmsi);
        self.shared.alarms.clear(|alarm| alarm.cause == Cause::Beacon(mmsi));
    }

    /// Gives a device in a man-overboard procedure its AIS position. True if it stands there as a
    /// current emergency, and not as one left over from earlier.
    pub(super) fn refresh_device(&mut self, mmsi: Mmsi) -> bool {
        let now = self.shared.now;
        let Some(beacon) = self.beacons.iter().find(|beacon| beacon.mmsi == mmsi) else {
            return false;
        };
        let mut stands = false;
        for (procedure, _) in self.list.iter_mut() {
            let ProcedureKind::ManOverboard(search) = &mut procedure.kind else {
                continue;
            };
            for device in search
                .devices
                .iter_mut()
                .filter(|device| device.distress().known_casualty() == Some(mmsi))
            {
                stands |= device.is_active() && !device.emergency.is_silent(now.moment());
                let fresh = !beacon.fix_lost && beacon.heard == now.elapsed;
                let better_than_none =
                    device.distress().known_position().is_none() && now.elapsed < beacon.heard + BEACON_TIMEOUT;
                if beacon.state == BeaconState::Active && beacon.position.is_some() && (fresh || better_than_none) {
                    let last_fix = beacon.track.last().map_or(beacon.heard, |(at, _)| *at);
                    let at = Moment::at(if fresh { now.elapsed } else { last_fix });
                    device.emergency.locate(beacon.position, beacon.time, Some(at));
                }
            }
        }
        // The two-tone for the same device says all that the warning does.
        let alarms = &mut self.shared.alarms;
        if alarms.any(|alarm| alarm.until_silenced && alarm.sound == Sound::TwoTone && alarm.casualty() == Some(mmsi)) {
            alarms.clear(|alarm| alarm.cause == Cause::Beacon(mmsi));
        }
        stands
    }
}
