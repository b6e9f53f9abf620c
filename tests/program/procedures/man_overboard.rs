use serde_json::Value;

use crate::replay::{Run, vhf};

const TO_US: &str = "receive 120 US 112 MOB1 112 MOB1 110 NOWHERE 126 117";
const TO_GROUP: &str = "receive 114 GROUP 112 MOB1 112 MOB1 110 NEAR 11 59 126 127";
const OPEN: &str = "receive 112 MOB1 110 HERE 12 0 126 127";
const SECOND: &str = "receive 112 MOB2 110 NEAR 11 59 126 127";

fn devices(run: &Run, key: &str) -> Vec<Value> {
    run.procedures()[0]["devices"]
        .as_array()
        .unwrap()
        .iter()
        .map(|device| device[key].clone())
        .collect()
}

#[test]
fn sixty_devices_in_every_mode_share_one_procedure_and_one_alarm() {
    let call = |n: usize| {
        let id = format!("97 20 0 {n} 0");
        [
            format!("120 US 112 {id} 112 {id} 110 NOWHERE 126 117"),
            format!("114 GROUP 112 {id} 112 {id} 110 NOWHERE 126 127"),
            format!("112 {id} 110 NOWHERE 126 127"),
        ][n % 3]
            .clone()
    };
    let run = vhf(&(0..60)
        .map(|n| format!("receive {}; wait 2; do silence", call(n)))
        .collect::<Vec<_>>()
        .join(";"));
    assert_eq!((run.procedures().len(), devices(&run, "mmsi").len()), (1, 60));
    assert_eq!(devices(&run, "mode")[..3], ["individual", "group", "open"]);
    assert_eq!(
        run.alarms()
            .iter()
            .filter(|alarm| alarm.starts_with("two-tone"))
            .count(),
        1
    );
}

#[test]
fn each_mode_gets_its_own_kind_of_acknowledgement_after_a_warning() {
    let answers = [
        (TO_US.to_owned(), "120 MOB1 112 US 112 MOB1 110 NOWHERE 126 122"),
        (TO_GROUP.to_owned(), "114 GROUP 112 US 112 MOB1 110 NEAR 11 59 126 122"),
        (
            format!("{TO_US}; {OPEN}; {TO_US}"),
            "116 112 US 110 MOB1 110 HERE 12 0 126 127",
        ),
    ];
    for (calls, answer) in answers {
        let run = vhf(&format!(
            "{calls}; {SECOND}; do acknowledge device=972000001; wait 5; do confirm; wait 2"
        ));
        run.assert_sent(&[answer]);
        assert_eq!(
            (run.warnings()[0], run.times("transmit")),
            ("acknowledge-man-overboard", vec![5.0])
        );
        assert_eq!(devices(&run, "acknowledged"), [true, false]);
    }
}

#[test]
fn others_acknowledgements_and_a_self_cancel_mark_the_device_and_it_stays_listed() {
    for ending in [
        "116 112 COAST 110 MOB1 110 HERE 12 0 126 127",
        "114 2 0 0 0 90 112 OTHER 112 MOB1 110 HERE 12 0 126 122",
        "116 112 MOB1 110 MOB1 110 HERE 12 0 126 127",
    ] {
        let run = vhf(&format!("{OPEN}; {SECOND}; receive {ending}; wait 3600"));
        assert_eq!(devices(&run, "acknowledged"), [true, false], "{ending}");
        assert_eq!(
            (run.stages(), &run.state()["alarm"]),
            (vec!["waiting-for-ack"], &"two-tone".into())
        );
    }
}

#[test]
fn a_new_person_in_the_water_after_all_were_answered_alarms_again() {
    let run = vhf(&format!(
        "{OPEN}; do silence; receive 116 112 COAST 110 MOB1 110 HERE 12 0 126 127; do silence; show; {SECOND}"
    ));
    assert_eq!(
        (run.stages(), run.alarms()),
        (
            vec!["acknowledged", "waiting-for-ack"],
            vec!["two-tone!".to_owned(), "distress-ack!".into(), "two-tone!".into()]
        )
    );
}

#[test]
fn one_device_can_be_relayed() {
    let run = vhf(&format!(
        "{OPEN}; {SECOND}; wait 200; do relay device=972000009 to=002000001; do relay device=972000002 to=002000001"
    ));
    run.assert_sent(&["120 COAST 112 US 112 MOB2 110 NEAR 11 59 100 117"]);
    assert_eq!(run.refusals(), ["no-such-device"]);
}

#[test]
fn a_confirmation_never_falls_on_another_device() {
    let run = vhf(&format!(
        "{OPEN}; {SECOND}; do acknowledge; receive 116 112 COAST 110 MOB1 110 HERE 12 0 126 127; do confirm; do confirm"
    ));
    assert_eq!((run.sent().len(), run.refusals()), (0, vec!["nothing-to-confirm"; 2]));
    let run = vhf(&format!("{OPEN}; do acknowledge; {SECOND}; do confirm"));
    run.assert_sent(&["116 112 US 110 MOB1 110 HERE 12 0 126 127"]);
}

#[test]
fn a_ships_own_relay_or_alert_about_a_person_overboard_is_kept_apart() {
    let run = vhf(&format!(
        "{OPEN}; receive 120 US 112 COAST 112 MOB1 110 HERE 12 0 100 117; receive 112 SHIP 110 NEAR 11 58 100 127"
    ));
    assert_eq!((run.procedures().len(), devices(&run, "mmsi").len()), (3, 1));
}

#[test]
fn a_device_that_is_set_off_again_alarms_in_its_new_mode() {
    for ending in [
        "receive 116 112 MOB1 110 MOB1 110 HERE 12 0 126 127",
        "do acknowledge; do confirm; wait 7200",
    ] {
        let run = vhf(&format!("{OPEN}; {ending}; do silence; {TO_US}"));
        assert_eq!(
            (
                devices(&run, "mode"),
                devices(&run, "acknowledged"),
                &run.state()["alarm"]
            ),
            (vec!["individual".into()], vec![false.into()], &"two-tone".into())
        );
    }
}

#[test]
fn naming_a_device_never_acknowledges_a_ship() {
    let run = vhf(&format!(
        "receive {}; {OPEN}; do acknowledge device=972000001; do confirm",
        super::ALERT
    ));
    assert_eq!((run.sent().len(), run.refusals()[0]), (0, "no-such-device"));
}
