//! Part 2, requirement by requirement. `docs/conformance.md` says which test shows which.

mod access;
mod alarms;
mod channel_plans;
mod composing;
mod damaged;
mod distress_rules;
mod man_overboard;
mod position_and_log;
mod received_call;
mod received_distress;
mod sending_call;
mod sending_distress;
mod several;
mod telex_cancel;

/// 200000002 is sinking close by.
const ALERT: &str = "112 SHIP 105 NEAR 11 58 100 127";
const HF_ALERT: &str = "112 SHIP 105 NEAR 11 58 109 127";
const ACK: &str = "116 112 COAST 110 SHIP 105 NEAR 11 58 100 127";
/// 200000002 asks us for channel 72.
const ROUTINE: &str = "120 US 100 SHIP 100 126 90 0 72 126 126 126 117";
const SAFETY: &str = "116 108 COAST 100 126 90 0 67 126 126 126 127";
const URGENCY: &str = "116 110 OTHER 100 126 90 0 16 126 126 126 127";
const TEST: &str = "120 US 108 OTHER 118 126 NOTHING 117";

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-5, "{actual} is not {expected}");
}
