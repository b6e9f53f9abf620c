//! Our own alert, as it is kept through a restart.

use crate::dsc::{Frequency, Sequence};
use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

/// Our own alert, neither acknowledged nor cancelled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StandingAlert {
    /// When this was last so.
    pub time: DateTime<Utc>,
    /// How long it had then been going.
    #[serde(default)]
    pub minutes: u32,
    /// When it began, to the second. The first files have only `minutes`.
    #[serde(default)]
    pub began: Option<DateTime<Utc>>,
    pub state: StandingState,
    pub alert: Sequence,
    /// Those of an attempt.
    pub frequencies: Vec<Frequency>,
    /// Each alert that has begun, and so would have to be cancelled.
    pub aired: Vec<(Frequency, Sequence)>,
    pub sent_on: Vec<Frequency>,
}

impl StandingAlert {
    pub fn beginning(&self) -> DateTime<Utc> {
        let by_age = || self.time.checked_sub_signed(TimeDelta::minutes(self.minutes.into()));
        self.began.or_else(by_age).unwrap_or(self.time)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StandingState {
    Repeating,
    Paused,
    Cancelling,
}
