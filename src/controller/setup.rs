//! The operator's setup options, with their factory defaults (5.3.3).

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::dsc::{ChannelPlan, DistressBand, Frequency, Mmsi};

/// Timeouts are in seconds, and `None` is no timeout. Our own distress has none to set (5.3.3 k).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Setup {
    pub medical_calls: bool,
    pub neutral_calls: bool,
    pub auto_ack_polling: bool,
    pub auto_ack_test: bool,
    pub auto_ack_position: bool,
    /// Only a refusal is ever automatic: agreeing to a call takes the operator (5.4.5.7).
    pub auto_ack_individual: bool,
    /// Nautical miles beyond which an MF/HF distress alarm ends by itself. `None` is never.
    pub alarm_range: Option<u32>,
    pub menu_timeout: Option<u32>,
    pub call_timeout: Option<u32>,
    pub distress_timeout: Option<u32>,
    pub voice_timeout: u32,
    /// The reserve included.
    pub max_procedures: usize,
    pub auto_tune: bool,
    /// The groups that this ship belongs to.
    pub groups: Vec<Mmsi>,
    /// The HF frequencies that repeats of a single-frequency alert go round (5.4.2.5 d).
    pub alert_rotation: Vec<Frequency>,
    pub acs: bool,
    /// The frequencies of an ACS sweep, in order. Assumed, since M.541-11 was not available.
    pub acs_frequencies: Vec<Frequency>,
    /// Seconds allowed for each call of a sweep. Assumed likewise.
    pub acs_slot: u32,
    /// Offers the voice cancel by data (5.4.2.11.1). Off unless wanted, since its frequencies now serve ACS.
    pub telex_cancel: bool,
    /// An AIS beacon's test gives a short sound, so that the crew can check their own.
    pub beacon_test_chime: bool,
    pub channel_plan: ChannelPlan,
}

impl Default for Setup {
    fn default() -> Self {
        use DistressBand::{Mhz2, Mhz4, Mhz6, Mhz8, Mhz12, Mhz16};
        Self {
            medical_calls: false,
            neutral_calls: false,
            auto_ack_polling: true,
            auto_ack_test: true,
            auto_ack_position: false,
            auto_ack_individual: true,
            alarm_range: Some(Self::MIN_ALARM_RANGE),
            menu_timeout: Some(600),
            call_timeout: Some(900),
            distress_timeout: None,
            voice_timeout: 30,
            max_procedures: Self::MIN_PROCEDURES,
            auto_tune: true,
            groups: Vec::new(),
            alert_rotation: [Mhz8, Mhz12, Mhz6, Mhz16, Mhz4].map(DistressBand::dsc).to_vec(),
            acs: true,
            acs_frequencies: [Mhz2, Mhz4, Mhz6, Mhz8, Mhz12, Mhz16].map(DistressBand::telex).to_vec(),
            acs_slot: 10,
            telex_cancel: false,
            beacon_test_chime: false,
            channel_plan: ChannelPlan::International,
        }
    }
}

impl Setup {
    /// 5.4.7.2.
    pub const MIN_PROCEDURES: usize = 7;
    /// Our own limit: more than an operator could attend to.
    pub const MAX_PROCEDURES: usize = 50;
    /// In miles (5.3.3 g).
    pub const MIN_ALARM_RANGE: u32 = 500;

    /// The name of the first option that is outside what Part 2 allows, and what it may be.
    pub fn fault(&self) -> Option<(&'static str, &'static str)> {
        let too_short = |timeout: Option<u32>| timeout.is_some_and(|seconds| seconds < 10);
        let not_hf_distress = |&frequency: &Frequency| !DistressBand::of(frequency).is_some_and(DistressBand::is_hf);
        let checks = [
            (
                self.alarm_range.is_some_and(|miles| miles < Self::MIN_ALARM_RANGE),
                "alarm_range",
                "500 or more, or null",
            ),
            (too_short(self.menu_timeout), "menu_timeout", "10 or more, or null"),
            (too_short(self.call_timeout), "call_timeout", "10 or more, or null"),
            (
                too_short(self.distress_timeout),
                "distress_timeout",
                "10 or more, or null",
            ),
            (!(10..=600).contains(&self.voice_timeout), "voice_timeout", "10 to 600"),
            (
                !(Self::MIN_PROCEDURES..=Self::MAX_PROCEDURES).contains(&self.max_procedures),
                "max_procedures",
                "7 to 50",
            ),
            (
                !self.groups.iter().all(|group| group.is_group()),
                "groups",
                "identities that begin with one zero",
            ),
            (
                self.alert_rotation.iter().any(not_hf_distress),
                "alert_rotation",
                "HF distress DSC frequencies",
            ),
            (
                !(1..=6).contains(&self.acs_frequencies.len()),
                "acs_frequencies",
                "one to six frequencies",
            ),
            (!(1..=60).contains(&self.acs_slot), "acs_slot", "1 to 60"),
        ];
        checks
            .into_iter()
            .find(|(wrong, ..)| *wrong)
            .map(|(_, name, allowed)| (name, allowed))
    }

    pub fn menu_timeout(&self) -> Option<Duration> {
        self.menu_timeout.map(seconds)
    }
}

pub fn seconds(count: u32) -> Duration {
    Duration::from_secs(count.into())
}
