//! `set NAME VALUE`: one change to the controller's setup.

use super::values::{Parsed, channel_plan, list, on_or_off, typed};
use crate::controller::Setup;

#[derive(Debug)]
pub struct Setting {
    pub name: String,
    pub value: String,
}

impl Setting {
    pub fn applied_to(&self, mut setup: Setup) -> Parsed<Setup> {
        let Self { name, value } = self;
        let switch = || on_or_off(value).map_err(|_| format!("{name} is on or off, not \"{value}\""));
        let number = || typed::<u32>(value).map_err(|_| format!("{name} is a whole number, not \"{value}\""));
        let limit = || if value == "off" { Ok(None) } else { number().map(Some) };
        match name.as_str() {
            "auto_ack_test" => setup.auto_ack_test = switch()?,
            "auto_ack_polling" => setup.auto_ack_polling = switch()?,
            "auto_ack_position" => setup.auto_ack_position = switch()?,
            "auto_ack_individual" => setup.auto_ack_individual = switch()?,
            "auto_tune" => setup.auto_tune = switch()?,
            "medical_calls" => setup.medical_calls = switch()?,
            "neutral_calls" => setup.neutral_calls = switch()?,
            "acs" => setup.acs = switch()?,
            "telex_cancel" => setup.telex_cancel = switch()?,
            "beacon_test_chime" => setup.beacon_test_chime = switch()?,
            "max_procedures" => setup.max_procedures = number()? as usize,
            "voice_timeout" => setup.voice_timeout = number()?,
            "acs_slot" => setup.acs_slot = number()?,
            "alarm_range" => setup.alarm_range = limit()?,
            "menu_timeout" => setup.menu_timeout = limit()?,
            "call_timeout" => setup.call_timeout = limit()?,
            "distress_timeout" => setup.distress_timeout = limit()?,
            "alert_rotation" => setup.alert_rotation = list(value)?,
            "acs_frequencies" => setup.acs_frequencies = list(value)?,
            "channel_plan" => setup.channel_plan = channel_plan(value)?,
            "group" => setup.groups.push(typed(value)?),
            _ => return Err(format!("there is no setting \"{name}\"")),
        }
        match setup.fault() {
            Some((name, allowed)) => Err(format!("{name} must be {allowed}")),
            None => Ok(setup),
        }
    }
}
