//! Rules 2 and 9.

use super::{ACK, ALERT, CANCEL, OWN_CREW};
use crate::replay::vhf;

#[test]
fn a_device_that_calls_again_after_a_drill_is_a_new_emergency() {
    let drill = format!("receive {OWN_CREW}; do silence; do acknowledge; do confirm");
    let run = vhf(&format!(
        "{drill}; wait 1200; show; receive {OWN_CREW}; wait 720; receive 112 MOB1 110 NEAR 12 32 126 127"
    ));
    assert_eq!(
        (run.alarms(), run.stages()),
        (vec!["two-tone!".to_owned(); 2], vec!["acknowledged", "waiting-for-ack"])
    );
    assert_eq!(run.procedures()[0]["devices"][0]["acknowledged"], false);
}

#[test]
fn a_call_that_crossed_with_its_acknowledgement_is_no_new_emergency() {
    let run = vhf(&format!(
        "receive {OWN_CREW}; do silence; do acknowledge; do confirm; wait 5; receive {OWN_CREW}"
    ));
    assert_eq!(
        (run.alarms().join(" "), run.stages()),
        ("two-tone! self-terminating".to_owned(), vec!["acknowledged"])
    );
}

#[test]
fn a_new_device_sounds_the_two_tone_once_ten_minutes_have_passed() {
    for (wait, second) in [(590, "self-terminating"), (610, "two-tone!"), (21_600, "two-tone!")] {
        let run = vhf(&format!(
            "receive 112 MOB2 110 NEAR 12 0 126 127; do silence; wait {wait}; receive {OWN_CREW}"
        ));
        assert_eq!(run.alarms().last().unwrap(), second, "after {wait} s");
    }
}

#[test]
fn an_unknown_vessel_at_another_place_or_time_is_another_emergency() {
    let first = "receive 116 112 COAST 112 UNKNOWN 107 NEAR 11 58 100 127; do silence";
    let answered = "receive 116 112 COAST 112 UNKNOWN 107 NEAR 11 58 100 122; do silence";
    for later in [
        "wait 10800; receive 116 112 COAST 112 UNKNOWN 107 AWAY 14 58",
        "wait 10800; receive 116 112 COAST 112 UNKNOWN 107 NEAR 14 58",
        "receive 116 112 COAST 112 UNKNOWN 107 AWAY 11 58",
    ] {
        let run = vhf(&format!("{first}; {answered}; {later} 100 127; wait 30"));
        assert_eq!(run.column("stage"), ["acknowledged", "waiting-for-ack"], "{later}");
        assert_eq!(run.state()["alarm"], "two-tone", "{later}");
    }
}

#[test]
fn a_damaged_relay_to_us_is_not_repaired_into_one_to_another_ship() {
    let run = vhf(
        "receive 120 OTHER 112 COAST 112 SHIP 105 NEAR 11 ? 100 117; wait 30; receive 120 20 0 0 0 ? 112 COAST 112 SHIP 105 NEAR 11 58 100 117; wait 9",
    );
    assert_eq!(
        (run.column("casualty"), &run.state()["alarm"]),
        (vec!["200000002".to_owned()], &"two-tone".into())
    );
}

#[test]
fn a_damaged_alert_does_not_unlock_the_acknowledgement_of_a_relayed_distress() {
    let run =
        vhf("receive 116 112 COAST 112 SHIP 105 NEAR 11 58 100 127; receive 112 20 0 0 0 ? 105 NEAR 11 58 100 127");
    assert_eq!(run.options(0), ["relay", "hold", "end"]);
}

#[test]
fn our_own_crew_is_relayed_with_no_wait_and_a_device_that_calls_everyone_is_not() {
    let run = vhf(&format!("receive {OWN_CREW}; do relay to=002000001"));
    run.assert_sent(&["120 COAST 112 US 112 MOB1 110 NOWHERE 100 117"]);
    let run = vhf("receive 112 MOB1 110 NOWHERE 126 127; do relay to=002000001");
    assert_eq!((run.sent().len(), run.warnings()), (0, vec!["early-relay"]));
}

#[test]
fn a_later_position_of_a_casualty_that_had_finished_is_a_new_emergency() {
    let drill = format!("receive {OWN_CREW}; do acknowledge; do confirm");
    for (before, later) in [
        (
            format!("receive {ALERT}; receive {CANCEL}"),
            "116 112 COAST 112 SHIP 105 NEAR 12 9 100 127",
        ),
        (
            format!("receive {ALERT}; receive {ACK}"),
            "112 SHIP 105 AWAY 12 9 100 127",
        ),
        (drill, "116 112 COAST 112 MOB1 110 AWAY 12 9 100 127"),
    ] {
        let run = vhf(&format!(
            "{before}; do silence; do silence; wait 600; receive {later}; wait 30"
        ));
        assert_eq!(
            (run.stages(), &run.state()["alarm"]),
            (vec!["waiting-for-ack"], &"two-tone".into()),
            "{later}"
        );
    }
}

#[test]
fn a_damaged_first_call_does_not_cost_a_device_its_full_alarm() {
    let run = vhf(&format!(
        "receive {OWN_CREW}; do silence; do acknowledge; do confirm; wait 120; receive 112 97 20 0 0 ? 110 NEAR 12 2 126 127; wait 60; receive 112 MOB2 110 NEAR 12 3 126 127; wait 30"
    ));
    assert_eq!(run.state()["alarm"], "two-tone");
}

#[test]
fn another_station_with_another_position_reports_another_unknown_vessel() {
    let run = vhf(
        "receive 116 112 COAST 112 UNKNOWN 107 NEAR 11 58 100 127; do silence; wait 600; receive 116 112 OTHER 112 UNKNOWN 107 HERE 12 9 100 127",
    );
    assert_eq!((run.procedures().len(), &run.state()["alarm"]), (2, &"two-tone".into()));
}

#[test]
fn a_damaged_call_that_proves_to_be_from_a_listed_device_leaves_no_second_entry() {
    let run = vhf(
        "receive 112 MOB1 110 HERE 12 0 126 127; wait 1000; receive 112 97 20 0 ? 10 110 NEAR 12 16 126 127; wait 60; receive 112 MOB1 110 NEAR 12 17 126 127",
    );
    assert_eq!(run.procedures()[0]["devices"].as_array().unwrap().len(), 1);
}
