use serde_json::json;

use super::{ACK, ALERT, HF_ALERT, ROUTINE};
use crate::{
    checked,
    replay::{hf, on, replay, spell, vhf},
};

#[test]
fn a_position_grows_old_in_three_steps_and_is_then_erased() {
    let run = replay(
        "station 200000001 vhf; fix 50 -4; wait 700; do silence; wait 14000; do silence; wait 69899; show; wait 1; do silence; DISTRESS",
    );
    assert_eq!(run.times("alarm")[..5], [600.0, 700.0, 14_400.0, 14_700.0, 84_600.0]);
    assert_eq!(run.alarms()[..3], ["warning!"; 3]);
    assert_eq!(
        run.events("state")
            .map(|state| state["position"].is_null())
            .collect::<Vec<_>>(),
        [false, true]
    );
    assert_eq!(run.sent()[0], spell("112 US 107 NOWHERE 100 127"));
}

#[test]
fn the_last_position_alarm_is_only_for_one_who_silenced_the_one_before() {
    assert_eq!(vhf("wait 90000").times("alarm"), [14_400.0]);
}

#[test]
fn the_alarm_for_lost_positioning_ends_when_a_position_comes() {
    let run = replay("station 200000001 vhf; fix 50 -4; wait 599; fix 50 -4; wait 700; fix 50 -4");
    assert_eq!(
        (run.times("alarm"), &run.state()["position"]["source"]),
        (vec![1199.0, 1299.0], &json!("automatic"))
    );
}

#[test]
fn starting_without_a_position_gives_a_reminder() {
    assert_eq!(replay("station 200000001 vhf; wait 900").alarms(), ["warning"]);
}

#[test]
fn a_typed_position_is_as_old_as_its_time() {
    let run = replay("station 200000001 vhf; do position position=50.25,-4.125 time=09:00; wait 4000; DISTRESS");
    assert_eq!(
        (run.times("alarm")[0], run.sent()[0].clone()),
        (3600.0, spell("112 US 107 HERE 9 0 100 127"))
    );
}

#[test]
fn the_alert_carries_the_receivers_position_cut_not_rounded_and_its_time() {
    let sentence = checked("$GNGGA,235958.00,0000.9999,S,17959.9999,W,1,08,0.9,5.4,M,46.9,M,,");
    let run = replay(&format!("station 200000001 vhf; nmea {sentence}; DISTRESS; wait 5"));
    assert_eq!(
        run.sent()[4],
        spell("112 US 107 30 0 1 79 59 23 59 100 127 + 100 99 99 99 99 127")
    );
}

#[test]
fn the_alerts_of_one_attempt_are_one_entry() {
    let copies = |gap| vec![format!("receive {ALERT}"); 5].join(&format!("; wait {gap}; "));
    assert_eq!(
        [0.45, 6.0].map(|gap| vhf(&copies(gap)).state()["log"]["distress"].clone()),
        [1, 5]
    );
    // 5.3.4 d: on one frequency, 5 s on VHF and 60 s on MF and HF.
    let twice = |band, call: &str, gap| {
        on(band, &format!("receive {call}; wait {gap}; receive {call}")).state()["log"]["distress"].clone()
    };
    assert_eq!([4.9, 5.1].map(|gap| twice("vhf", ALERT, gap)), [1, 2]);
    assert_eq!(
        [59.9, 60.1].map(|gap| twice("mfhf", &format!("8414.5: {HF_ALERT}"), gap)),
        [1, 2]
    );
    let bands = |gap| {
        ["2187.5", "4207.5", "8414.5"]
            .map(|khz| format!("receive {khz}: {HF_ALERT}"))
            .join(&format!("; wait {gap}; "))
    };
    assert_eq!(
        [50, 61].map(|gap| hf(&bands(gap)).state()["log"]["distress"].clone()),
        [1, 3]
    );
    assert_eq!(
        [vhf("DISTRESS; wait 300"), hf("DISTRESS; wait 100")].map(|run| run.state()["log"]["sent"].clone()),
        [2, 1]
    );
}

#[test]
fn the_three_logs_are_kept_apart_and_a_call_is_unread_until_it_is_seen() {
    let calls = format!("receive {ALERT}; receive {ACK}; receive {ROUTINE}");
    assert_eq!(
        vhf(&calls).state()["log"],
        json!({ "distress": 2, "received": 1, "sent": 0, "unread": 3 })
    );
    assert_eq!(vhf(&format!("{calls}; do silence")).state()["log"]["unread"], 1);
    assert_eq!(
        vhf(&format!("{calls}; do silence; do activate id=2; do comply")).state()["log"],
        json!({ "distress": 2, "received": 1, "sent": 1, "unread": 0 })
    );
    let many = (0..30).map(|n| format!("receive 112 20 0 2 {n} 0 105 NOWHERE 100 127; receive 120 US 108 20 0 2 {n} 0 118 126 NOTHING 117; do end; do confirm; wait 2"));
    let run = vhf(&many.collect::<Vec<_>>().join(";"));
    assert_eq!(
        run.state()["log"],
        json!({ "distress": 30, "received": 30, "sent": 30, "unread": 0 })
    );
}
