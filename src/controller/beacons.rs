//! Keeping the list of AIS beacons, alarming for a new one, and logging when each starts and ends.

use super::Ais;
use super::{Beacon, BeaconEnd, BeaconRecord, BeaconState};
use super::{Cause, Controller, Moment, Now, Output, Sound, alarm::Ends, procedures::ProcedureKind};
use crate::dsc::{Mmsi, StationKind, TimeOfDay};
use std::time::Duration;

/// Bounds the memory, far above what one accident could launch.
const MAX_BEACONS: usize = 500;
/// An active beacon sends each minute. After this it has stopped, and what it says next is news.
const BEACON_TIMEOUT: Duration = Duration::from_secs(15 * 60);
/// One that has been silent for longer is not restored: the time of its position would pass for today's.
const RESTORED_WITHIN: Duration = Duration::from_secs(23 * 3600);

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
                self.beacons.push(Beacon::new(mmsi, now));
                self.beacons.len() - 1
            });
        let Some(beacon) = self.beacons.get_mut(index) else {
            return;
        };
        let was_active =
            beacon.ends.is_some() && beacon.last_active.is_some_and(|at| now.elapsed < at + BEACON_TIMEOUT);
        let before = beacon.ends.map(|_| beacon.state);
        let says = beacon.take(message, now);
        match says {
            // Its warning waits until our own alert is answered.
            BeaconState::Active if !was_active && self.list.is_in_distress() => beacon.state = says,
            BeaconState::Active => (beacon.state, beacon.last_active) = (says, Some(now.elapsed)),
            // A stray word of a test does not call off a search.
            BeaconState::Test if !was_active => beacon.state = says,
            _ => {}
        }
        let starts = before != Some(beacon.state);
        // An active beacon that goes over to tests has ended, once it has not been active for long enough.
        if starts || says != BeaconState::Test || beacon.state == BeaconState::Test {
            beacon.ends = Some(now.elapsed + BEACON_TIMEOUT);
        }
        if starts {
            let record = BeaconRecord::of(beacon);
            if record.state == BeaconState::Test && self.shared.ship.setup.beacon_test_chime {
                self.shared.alarm(Sound::Discrete, Ends::ByItself, Cause::Beacon(mmsi));
            }
            self.log_beacon(record);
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
            self.remove_beacon(least);
        }
    }

    /// It comes back, with its warning, if it is heard again.
    pub(super) fn forget_beacon(&mut self, mmsi: Mmsi) {
        self.remove_beacon(mmsi);
        self.shared.alarms.clear(|alarm| alarm.cause == Cause::Beacon(mmsi));
    }

    fn remove_beacon(&mut self, mmsi: Mmsi) {
        let removed = self.beacons.extract_if(.., |beacon| beacon.mmsi == mmsi).next();
        if let Some(beacon) = removed.filter(|beacon| beacon.ends.is_some()) {
            self.log_beacon(BeaconRecord {
                end: Some(BeaconEnd::Removed),
                ..BeaconRecord::of(&beacon)
            });
        }
    }

    /// They stay in the list: whoever wears one may still be in the water.
    pub(super) fn end_silent_beacons(&mut self) {
        let mut ended = Vec::new();
        for beacon in &mut self.beacons {
            if beacon.ends.take_if(|ends| *ends <= self.shared.now.elapsed).is_some() {
                ended.push(BeaconRecord::of(beacon));
            }
        }
        for record in ended {
            self.log_beacon(record);
        }
    }

    fn log_beacon(&mut self, record: BeaconRecord) {
        let record = self.shared.journal.beacon(self.shared.now, record);
        self.shared.outputs.push_back(Output::Log(record));
    }

    /// One that was active warns again. One that fell silent meanwhile is logged as ended.
    pub fn restore_beacons(&mut self, now: Now, records: &[BeaconRecord]) {
        self.handle(now, |controller| {
            for record in records.iter().take(MAX_BEACONS) {
                controller.restore_beacon(record);
            }
            controller.end_silent_beacons();
            controller
                .beacons
                .retain(|beacon| beacon.silent_before < RESTORED_WITHIN);
        });
    }

    fn restore_beacon(&mut self, record: &BeaconRecord) {
        let now = self.shared.now;
        let mut beacon = record.restored(now);
        let time_left = BEACON_TIMEOUT.saturating_sub(beacon.silent_before);
        if record.end.is_none() {
            beacon.ends = Some(now.elapsed + time_left);
        }
        let warns = record.end.is_none()
            && record.state == BeaconState::Active
            && !time_left.is_zero()
            && !self.list.is_in_distress();
        if warns {
            beacon.last_active = Some(now.elapsed);
        }
        self.restore_device_position(&beacon);
        self.beacons.push(beacon);
        if !self.refresh_device(record.mmsi) && warns {
            self.shared
                .alarm(Sound::Warning, Ends::ByOperator, Cause::Beacon(record.mmsi));
        }
    }

    /// A man-overboard procedure comes back from its calls alone, and AIS may have said more since.
    fn restore_device_position(&mut self, beacon: &Beacon) {
        let (BeaconState::Active, Some(_), Some(time)) = (beacon.state, beacon.position, beacon.time) else {
            return;
        };
        let heard = self.shared.now.moment_of(beacon.heard_utc);
        // Only the minute of the fix is kept.
        let fix = if time == TimeOfDay::of(&beacon.heard_utc) {
            heard
        } else {
            heard.latest_occurrence(beacon.heard_utc, time)
        };
        for (procedure, _) in self.list.iter_mut() {
            let ProcedureKind::ManOverboard(search) = &mut procedure.kind else {
                continue;
            };
            for device in &mut search.devices {
                if device.distress().known_casualty() == Some(beacon.mmsi) && device.emergency.is_outdated_by(fix) {
                    device.emergency.locate(beacon.position, beacon.time, Some(fix));
                }
            }
        }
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
                let fresh = !beacon.fix_lost && beacon.silent_for(now.elapsed).is_zero();
                let better_than_none =
                    device.distress().known_position().is_none() && beacon.silent_for(now.elapsed) < BEACON_TIMEOUT;
                if beacon.state == BeaconState::Active && beacon.position.is_some() && (fresh || better_than_none) {
                    let heard = now.moment().less(beacon.silent_for(now.elapsed));
                    let last_fix = beacon.track.last().map_or(heard, |(at, _)| Moment::at(*at));
                    let at = if fresh { now.moment() } else { last_fix };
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
