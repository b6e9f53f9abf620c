//! Rules 1 and 8.

use super::{ACK, ALERT, SAFETY};
use crate::replay::{hf, vhf};

#[test]
fn an_acknowledgement_does_not_end_the_two_tone_and_sounds_after_it() {
    let run = vhf(&format!("receive {ALERT}; wait 8; receive {ACK}; wait 60"));
    assert_eq!((run.alarms(), run.stages()), (vec!["two-tone!".to_owned()], vec!["acknowledged"]));
    assert_eq!(run.state()["alarm"], "two-tone");
    let run = vhf(&format!("receive {ALERT}; wait 8; receive {ACK}; wait 60; do silence"));
    assert_eq!(run.alarms(), ["two-tone!", "distress-ack!"]);
}

#[test]
fn the_radio_stays_on_16_for_a_safety_call_while_a_distress_alarm_sounds() {
    let run = vhf(&format!("receive {SAFETY}; wait 3; receive {ALERT}; wait 20"));
    assert_eq!((run.tunes(), &run.state()["frequency"]), (vec![], &"16".into()));
    let run = vhf(&format!("receive {SAFETY}; wait 3; receive {ALERT}; wait 20; do accept-tuning"));
    assert_eq!(run.tunes(), ["67"]);
}

/// § 12.1.7.
#[test]
fn a_relay_to_our_area_alarms_in_full_however_far_off_the_casualty() {
    let run = hf("receive 8414.5: 102 15 50 20 20 30 112 COAST 112 SHIP 105 14 0 0 15 0 11 58 109 127; wait 30");
    assert_eq!((run.alarms(), &run.state()["alarm"]), (vec!["two-tone!".to_owned()], &"two-tone".into()));
}
