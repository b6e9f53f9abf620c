//! Whether all is well with the watch, and if not, what is wrong.

use chrono::{DateTime, TimeDelta, Utc};

use super::{
    Fault, View,
    receivers::{ReceiverState, WatchReceiver},
};
use crate::{
    controller::{BeaconState, PositionFault},
    dsc::DistressBand,
};

/// The usual interval between test calls on a ship that must carry DSC.
const TEST_CALL_INTERVAL: TimeDelta = TimeDelta::weeks(1);

/// Something that the operator must know of for as long as it lasts.
#[derive(Clone, Debug, PartialEq)]
pub enum Trouble {
    Fault(Fault),
    NoIdentity,
    WatchAway,
    ListFull,
    Position(PositionFault),
    PositionCorrected,
    // These raise no warning, but all is not well while they last.
    NoDistressFrequency,
    ReceiverDown,
    NoPosition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    /// A distress frequency is watched, there is a position, and nothing is wrong.
    Well,
    /// Nothing is wrong, but the radio does not say whether it keeps watch.
    Unconfirmed,
    /// Nothing is wrong with the equipment, but a call or a beacon is in hand, which may be a distress.
    Engaged,
    /// Calls may still be heard, but something is wrong.
    Impaired,
    /// Our own call has the only receiver off the watch.
    Transmitting,
    NoWatch,
}

#[derive(Clone, Debug)]
pub struct Health {
    pub verdict: Verdict,
    pub troubles: Vec<Trouble>,
    pub receivers: Vec<WatchReceiver>,
}

impl View {
    /// The troubles that are shown on every screen.
    pub fn warnings(&self) -> Vec<Trouble> {
        let snapshot = &self.snapshot;
        let mut troubles: Vec<Trouble> = self.faults.iter().cloned().map(Trouble::Fault).collect();
        if snapshot.ship.mmsi.is_none() {
            troubles.push(Trouble::NoIdentity);
        }
        if snapshot.ship.radio.watching.as_ref().is_some_and(Vec::is_empty) && !self.is_on_air() {
            troubles.push(Trouble::WatchAway);
        }
        if snapshot.list_full {
            troubles.push(Trouble::ListFull);
        }
        troubles.extend(snapshot.position_fault.map(Trouble::Position));
        if snapshot.is_position_corrected() {
            troubles.push(Trouble::PositionCorrected);
        }
        troubles
    }

    pub fn health(&self) -> Health {
        let (ship, receivers) = (&self.snapshot.ship, self.receivers());
        let any_is = |state| receivers.iter().any(|receiver| receiver.state == state);
        let watching = ship.radio.watching.as_deref().unwrap_or_default();

        let mut troubles = self.warnings();
        if !watching.is_empty() && !watching.iter().any(|&it| DistressBand::of(it).is_some()) {
            troubles.push(Trouble::NoDistressFrequency);
        }
        // A receiver that is still being opened has no fault to its name.
        if any_is(ReceiverState::Down) && self.faults.is_empty() {
            troubles.push(Trouble::ReceiverDown);
        }
        if ship.fix.is_none() && self.snapshot.position_fault.is_none() {
            troubles.push(Trouble::NoPosition);
        }

        let is_watching = !watching.is_empty() && (any_is(ReceiverState::Watching) || any_is(ReceiverState::Receiving));
        let verdict = if is_watching || any_is(ReceiverState::LinkOpen) {
            if !troubles.is_empty() {
                Verdict::Impaired
            } else if self.is_engaged() {
                Verdict::Engaged
            } else if is_watching {
                Verdict::Well
            } else {
                Verdict::Unconfirmed
            }
        } else if self.is_on_air() && any_is(ReceiverState::Away) {
            Verdict::Transmitting
        } else {
            Verdict::NoWatch
        };
        Health {
            verdict,
            troubles,
            receivers,
        }
    }

    /// An answer that is dated well ahead of the clock shows nothing.
    pub fn is_test_call_due(&self, now: DateTime<Utc>) -> bool {
        let recent = -TimeDelta::hours(1)..TEST_CALL_INTERVAL;
        !self
            .log
            .test_answer()
            .is_some_and(|answer| recent.contains(&(now - answer.time)))
    }

    fn is_engaged(&self) -> bool {
        let mut beacons = self.snapshot.lone_beacons();
        !self.snapshot.cards.is_empty() || beacons.any(|beacon| beacon.state == BeaconState::Active)
    }

    fn is_on_air(&self) -> bool {
        self.snapshot.cards.iter().any(|card| card.on_air)
    }
}
