//! A call for this ship, on its way to a procedure.

use chrono::{DateTime, Utc};

use super::{Moment, Reception};
use crate::dsc::{Call, Kind, Sequence};

pub struct IncomingCall {
    pub call: Call,
    /// The symbols of `call`: those received, repaired from earlier damaged copies.
    pub sequence: Sequence,
    pub reception: Reception,
    /// Its entry in the log.
    pub entry: u64,
    /// When it came, by each clock. After a restart that can be long ago.
    pub at: Moment,
    pub utc: DateTime<Utc>,
    /// A relay to many ships that says just what another did within the hour.
    pub is_duplicate_relay: bool,
}

impl IncomingCall {
    pub fn calls_for_help(&self) -> bool {
        matches!(self.call.kind(), Kind::DistressAlert | Kind::DistressRelay)
    }

    /// An alert, or the relay by which a man-overboard device calls its own ship or group.
    pub fn is_from_casualty(&self) -> bool {
        let casualty = self.call.distress().map(|distress| distress.casualty.symbols());
        self.calls_for_help() && casualty == Some(self.call.from.symbols())
    }
}
