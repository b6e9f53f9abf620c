//! Rules 1 and 8.

use super::{ACK, ALERT, SAFETY};
use crate::{
    checked,
    procedures::assert_near,
    replay::{hf, vhf},
};

#[test]
fn an_acknowledgement_does_not_end_the_two_tone_and_sounds_after_it() {
    let run = vhf(&format!("receive {ALERT}; wait 8; receive {ACK}; wait 60"));
    assert_eq!(
        (run.alarms(), run.stages()),
        (vec!["two-tone!".to_owned()], vec!["acknowledged"])
    );
    assert_eq!(run.state()["alarm"], "two-tone");
    let run = vhf(&format!("receive {ALERT}; wait 8; receive {ACK}; wait 60; do silence"));
    assert_eq!(run.alarms(), ["two-tone!", "distress-ack!"]);
}

#[test]
fn the_radio_stays_on_16_for_a_safety_call_while_a_distress_alarm_sounds() {
    let run = vhf(&format!("receive {SAFETY}; wait 3; receive {ALERT}; wait 20"));
    assert_eq!((run.tunes(), &run.state()["frequency"]), (vec![], &"16".into()));
    let run = vhf(&format!(
        "receive {SAFETY}; wait 3; receive {ALERT}; wait 20; do accept-tuning"
    ));
    assert_eq!(run.tunes(), ["67"]);
}

/// § 12.1.7.
#[test]
fn a_relay_to_our_area_alarms_in_full_however_far_off_the_casualty() {
    let run = hf("receive 8414.5: 102 15 50 20 20 30 112 COAST 112 SHIP 105 14 0 0 15 0 11 58 109 127; wait 30");
    assert_eq!(
        (run.alarms(), &run.state()["alarm"]),
        (vec!["two-tone!".to_owned()], &"two-tone".into())
    );
}

#[test]
fn a_reported_alert_alarms_at_once_and_its_expansion_refines_the_position() {
    let alert = checked("$CDDSC,12,2000000020,12,05,00,1502000410,1158,,,S,E");
    let expansion = checked("$CDDSE,1,1,A,2000000020,00,50002500");
    let run = vhf(&format!("nmea {alert}; show; wait 1; nmea {expansion}; wait 5"));
    assert_eq!(
        (run.alarms(), run.times("alarm")),
        (vec!["two-tone!".to_owned()], vec![0.0])
    );
    let latitude = |state: &serde_json::Value| state["procedures"][0]["position"]["lat"].as_f64().unwrap();
    assert_near(latitude(run.events("state").next().unwrap()), 50.0 + 20.0 / 60.0);
    assert_near(latitude(run.state()), 50.0 + 20.5 / 60.0);
    assert_eq!(run.state()["log"]["distress"], 1);
}

#[test]
fn a_relay_to_our_area_alarms_in_full_after_a_far_alert_and_its_acknowledgement() {
    let far = "SHIP 105 14 0 0 15 0 11 58 109 127";
    let run = hf(&format!(
        "receive 112 {far}; wait 60; receive 116 112 COAST 110 {far}; wait 60; receive 102 15 50 20 20 30 112 COAST 112 {far}"
    ));
    assert_eq!(run.alarms(), ["two-tone", "distress-ack", "two-tone!"]);
}
