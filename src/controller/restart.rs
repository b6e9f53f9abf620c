//! Taking up a distress, ours or another's, where a crash or a power cut left it.

use super::{StandingAlert, standing_alert::StandingState};
use std::collections::BTreeSet;

use chrono::{DurationRound, SubsecRound, TimeDelta};

use super::{
    BeaconRecord, Cause, Controller, Entry, Now, Reception, Snapshot, Sound, TypedPosition,
    alarm::Ends,
    procedures::{ProcedureKind, SendingDistress},
};

/// Anything older is history: another's distress is not raised again, and ours comes back paused.
const STILL_CURRENT: TimeDelta = TimeDelta::hours(23);
/// How far the time of the alert's position may be ahead of the computer's clock.
const CLOCK_SLACK: TimeDelta = TimeDelta::minutes(30);

impl Snapshot {
    pub fn standing_alert(&self, now: Now) -> Option<StandingAlert> {
        let procedure = &self.open_alert()?.procedure;
        let age = procedure.elapsed(now.elapsed);
        // Rounded, so that the file is not written again for every small change.
        let time = now.utc.duration_trunc(TimeDelta::minutes(1)).unwrap_or(now.utc);
        let began = (now.utc - age).round_subsecs(0);
        Some(
            procedure
                .kind
                .open_alert()?
                .standing(time, (age.as_secs() / 60) as u32, began),
        )
    }

    pub fn beacon_records(&self) -> Vec<BeaconRecord> {
        self.beacons.iter().map(BeaconRecord::of).collect()
    }

    /// The log entries of every distress that still waits for an acknowledgement.
    pub fn unanswered(&self) -> BTreeSet<u64> {
        let mut entries = BTreeSet::new();
        for emergency in self.cards.iter().flat_map(|card| card.procedure.kind.emergencies()) {
            if emergency.resolution.is_none() {
                entries.extend(&emergency.entries);
            }
        }
        entries
    }
}

impl Controller {
    /// Neither logs nor announces the calls a second time.
    pub fn restore(
        &mut self,
        now: Now,
        typed: Option<&TypedPosition>,
        alert: Option<&StandingAlert>,
        unanswered: &[Entry],
    ) {
        self.handle(now, |controller| {
            if let Some(typed) = typed {
                controller.shared.restore_position(typed);
            }
            for entry in unanswered.iter().filter(|entry| now.utc - entry.time < STILL_CURRENT) {
                let frequency = entry.frequencies.first().copied();
                let reception = Reception {
                    sequence: entry.sequence.clone(),
                    frequency,
                    prefiltered: true,
                    ..Reception::default()
                };
                controller.restore_call(reception, entry.id, entry.time);
            }
            for (procedure, _) in controller.list.iter_mut() {
                procedure.restored = true;
            }
            if let Some(alert) = alert {
                controller.restore_alert(alert);
            }
        });
    }

    fn restore_alert(&mut self, standing: &StandingAlert) {
        let shared = &mut self.shared;
        let Some(own) = SendingDistress::restored(standing, &shared.ship) else {
            return;
        };
        // A clock that has gone back, as after a flat battery, says nothing about its age.
        let current = shared.now.utc - standing.time < STILL_CURRENT;
        // The receiver may have lost power too, and the last position is better than none.
        if let Some(position) = own.distress.known_position()
            && shared.ship.fix.is_none()
        {
            let time = own
                .distress
                .time
                .good()
                .flatten()
                .map_or(standing.time, |time| time.latest_before(standing.time + CLOCK_SLACK));
            shared.restore_position(&TypedPosition {
                lat: position.lat(),
                lon: position.lon(),
                time,
                corrects: false,
            });
        }
        let id = self.list.start(ProcedureKind::SendingDistress(own), true, shared);
        self.list.trim(id, shared);
        shared.alarms.raise(
            shared.now.elapsed,
            Sound::Warning,
            Ends::ByOperator,
            Cause::Restored,
            Some(id),
        );
        if let Some((procedure, _)) = self.list.get_mut(id) {
            procedure.started = shared.now.moment_of(standing.beginning());
            procedure.restored = true;
            let state = if current || standing.state == StandingState::Cancelling {
                standing.state
            } else {
                StandingState::Paused
            };
            procedure.with_own_distress(shared, |own, context| own.restore(state, context));
        }
    }
}
