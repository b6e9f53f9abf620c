use super::ALERT;
use crate::replay::{hf, on, vhf};

#[test]
fn on_a_free_channel_a_call_goes_at_once() {
    let run = vhf("wait 7; do call to=200000002; show; wait 1");
    assert_eq!(
        (run.times("transmit"), run.stages()),
        (vec![7.0], vec!["transmitting", "waiting-for-ack"])
    );
}

#[test]
fn an_alert_waits_for_a_busy_channel_one_second_on_vhf_and_ten_on_hf() {
    let start = |band, busy| on(band, &format!("busy {busy}; DISTRESS; wait 20")).times("transmit")[0];
    assert_eq!(
        [
            start("vhf", 3.5),
            start("vhf", 60.0),
            start("mf", 8.0),
            start("mfhf", 60.0)
        ],
        [3.5, 4.0, 8.0, 13.0]
    );
}

#[test]
fn other_calls_wait_for_a_free_channel_and_then_by_their_priority() {
    let calls = [
        ("drobose to=002000001", 1.0),
        ("call to=200000002 category=urgency", 2.0),
        ("call to=200000002 category=safety", 3.0),
        ("call to=200000002", 4.0),
        ("call to=200000002 kind=test", 4.0),
    ];
    for (band, unit) in [("vhf", 0.05), ("mfhf", 0.1)] {
        for (action, units) in calls {
            let wait =
                |seed| on(band, &format!("seed {seed}; busy 30; do {action}; wait 40")).times("transmit")[0] - 30.0;
            let waits = [1, 2, 3].map(wait);
            assert!(
                waits
                    .iter()
                    .all(|wait| units * unit < *wait && *wait < (units + 1.0) * unit),
                "{action}: {waits:?}"
            );
            assert!(
                waits[0] != waits[1] || waits[1] != waits[2],
                "part of the wait is random"
            );
        }
    }
}

#[test]
fn the_wait_starts_again_if_the_channel_is_taken_meanwhile() {
    let run = hf("busy 5; do call to=200000002; wait 5.2; show; busy 5; wait 10");
    assert!((10.6..10.7).contains(&run.times("transmit")[0]));
    assert_eq!(run.stages()[0], "waiting-for-channel");
}

#[test]
fn the_random_part_of_the_wait_is_drawn_afresh_each_time() {
    for seed in 1..=3 {
        let first = hf(&format!("seed {seed}; busy 5; do call to=200000002; wait 20")).times("transmit")[0] - 5.0;
        let taken = hf(&format!(
            "seed {seed}; busy 5; do call to=200000002; wait 5.2; busy 4.8; wait 20"
        ));
        let second = taken.times("transmit")[0] - 10.0;
        assert!(
            (0.4..0.5).contains(&second) && (first - second).abs() > 0.0005,
            "{first} and {second}"
        );
    }
}

#[test]
fn a_call_that_is_waiting_goes_only_while_its_procedure_is_active() {
    let held = vhf("busy 5; do call to=200000002; do hold; wait 60; do activate; wait 10; show; do resend");
    assert_eq!((held.times("transmit"), held.stages()[0]), (vec![70.0], "not-sent"));
    vhf(&format!(
        "receive {ALERT}; busy 5; do acknowledge; do confirm; do end; do confirm; wait 60"
    ))
    .assert_sent(&[]);
}
