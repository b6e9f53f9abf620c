//! Relays that have had their alarm already (§ 12.1.8).

use super::{Moment, Ship};
use crate::dsc::{self, Address, Call, Distress};
use std::time::Duration;

/// § 12.1.8.
const RELAYS_KEPT: Duration = Duration::from_secs(3600);
/// Bounds the memory. Past it, a repeated relay only alarms again.
const MAX_RELAYS: usize = 200;
/// The relays to many ships that have had their alarm, whether or not their procedures still run.
#[derive(Clone, Default)]
pub struct RecentRelays(Vec<(Moment, Distress)>);

impl RecentRelays {
    pub fn is_duplicate(&mut self, call: &Call, now: Moment, ship: &Ship) -> bool {
        let to_many = matches!(call.to, Address::AllShips | Address::Area(_));
        let Some(distress) = call.distress() else { return false };
        if !to_many || call.kind() != dsc::Kind::DistressRelay || !distress.is_complete() {
            return false;
        }
        self.0.retain(|(at, _)| now.since(*at) < RELAYS_KEPT);
        if self.0.iter().any(|(_, earlier)| earlier == distress) {
            return true;
        }
        let alarms = ship.is_within_alarm_range(call.position()) || ship.is_concerned_at_any_range(call);
        if alarms && self.0.len() < MAX_RELAYS {
            self.0.push((now, distress.clone()));
        }
        false
    }
}
