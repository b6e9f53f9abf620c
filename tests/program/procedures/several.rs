use super::{ALERT, ROUTINE, SAFETY, TEST, URGENCY};
use crate::replay::{Run, vhf};

/// Routine calls from that many different ships.
fn routine(ships: std::ops::Range<u32>) -> String {
    ships
        .map(|n| format!("receive 120 US 100 20 0 1 {n} 0 100 126 90 0 6 126 126 126 117"))
        .collect::<Vec<_>>()
        .join(";")
}

fn active(run: &Run) -> Vec<u64> {
    run.procedures()
        .iter()
        .filter(|procedure| procedure["active"] == true)
        .map(|procedure| procedure["id"].as_u64().unwrap())
        .collect()
}

#[test]
fn voice_traffic_holds_the_radio_and_ends_after_30_idle_seconds() {
    let run = vhf(&format!(
        "do talk channel=72; do talk channel=70; do talk channel=8; receive {ALERT}; wait 29; show; wait 1"
    ));
    assert_eq!(
        (run.tunes(), run.refusals(), run.stages()),
        (vec!["72", "8"], vec!["bad-channel"], vec!["talking", "waiting-for-ack"])
    );
    assert_eq!(vhf("do talk channel=72; show; do end").stages(), ["talking", "gone"]);
    assert_eq!(vhf("do talk channel=72; wait 29").times("alarm")[0], 20.0);
    assert_eq!(
        vhf("set voice_timeout 600; do talk channel=72; wait 599").options(0),
        ["keep", "hold", "end"]
    );
}

#[test]
fn a_call_on_hold_alarms_but_neither_tunes_nor_transmits_until_activated() {
    let run = vhf(&format!(
        "receive {ROUTINE}; receive {SAFETY}; receive {URGENCY}; wait 60; do hold; do comply id=1"
    ));
    assert_eq!(
        (run.tunes().len(), run.sent().len(), run.refusals()),
        (0, 0, vec!["not-available"])
    );
    assert_eq!(
        (run.options(1), run.alarms().last().unwrap().as_str()),
        (vec!["activate", "end"], "urgency!")
    );
}

#[test]
fn one_action_activates_a_procedure_and_takes_the_radio_to_its_channel() {
    let run = vhf(&format!(
        "receive {ROUTINE}; do comply; wait 2; receive {SAFETY}; receive {ALERT}; do activate id=2; do activate id=3; do activate id=1"
    ));
    assert_eq!((run.tunes(), active(&run)), (vec!["72", "67", "16", "72"], vec![1]));
}

#[test]
fn with_everything_on_hold_a_new_call_waits_on_hold_too() {
    assert!(active(&vhf(&format!("receive {ROUTINE}; do hold; receive {SAFETY}"))).is_empty());
}

#[test]
fn nothing_takes_the_radio_from_a_procedure_that_is_transmitting() {
    let run = vhf(&format!(
        "receive {SAFETY}; do call to=200000002; do activate id=1; do hold; do end; do talk channel=6"
    ));
    assert_eq!((run.refusals(), active(&run)), (vec!["transmitting"; 4], vec![2]));
}

#[test]
fn automatic_answers_wait_until_no_procedure_is_active() {
    let run = vhf(&format!(
        "receive {ROUTINE}; do silence; receive {TEST}; receive 120 US 100 COAST 103 126 NOTHING 117; wait 60; do hold; wait 5"
    ));
    assert_eq!(
        (
            run.times("transmit")[0],
            run.sent().len(),
            run.procedures().len(),
            run.alarms().len()
        ),
        (60.0, 2, 1, 1)
    );
}

#[test]
fn a_distress_that_comes_during_an_automatic_answer_is_not_left_on_hold() {
    assert_eq!(
        active(&vhf(&format!("receive {TEST}; wait 0.1; receive {ALERT}; wait 2"))),
        [2]
    );
}

#[test]
fn the_seventh_procedure_warns_and_leaves_only_the_distress_button() {
    assert!(!vhf(&routine(0..6)).alarms().contains(&"discrete".to_owned()));
    let run = vhf(&format!(
        "{}; do call to=200000002; do talk channel=6; do drobose to=002000001; do comply; wait 2; DISTRESS; wait 5",
        routine(0..7)
    ));
    assert!(run.alarms().contains(&"discrete".to_owned()));
    assert_eq!(
        (run.refusals(), run.sent().len(), run.procedures().len()),
        (vec!["list-full"; 3], 6, 7)
    );
    assert_eq!(
        vhf(&format!("set max_procedures 10; {}", routine(0..12)))
            .procedures()
            .len(),
        10
    );
}

#[test]
fn past_the_reserve_the_oldest_of_the_lowest_priority_on_hold_goes() {
    let run = vhf(&format!(
        "{}; receive {URGENCY}; receive {SAFETY}; {}; receive {ALERT}",
        routine(0..1),
        routine(1..5)
    ));
    assert_eq!(run.column("id"), ["1", "2", "3", "5", "6", "7", "8"]);
}

#[test]
fn no_flood_of_routine_calls_pushes_out_a_distress_or_its_alarm() {
    let alerts = (0..7)
        .map(|n| format!("receive 112 20 0 2 {n} 0 105 NOWHERE 100 127"))
        .collect::<Vec<_>>()
        .join(";");
    let run = vhf(&format!("{alerts}; {}; wait 20", routine(0..50)));
    assert_eq!(
        (run.column("kind"), &run.state()["alarm"]),
        (vec!["received-distress".to_owned(); 7], &"two-tone".into())
    );
}

#[test]
fn a_relay_can_still_be_sent_when_the_list_is_full() {
    let run = vhf(&format!(
        "receive {ALERT}; {}; wait 200; do relay to=002000001",
        routine(0..6)
    ));
    assert_eq!((run.sent().len(), run.procedures().len()), (1, 7));
}

#[test]
fn an_urgency_alarm_behind_a_distress_alarm_gets_its_turn() {
    let run = vhf(&format!(
        "receive {URGENCY}; receive {ALERT}; receive {ROUTINE}; do silence; do silence; wait 100"
    ));
    assert_eq!(
        (run.alarms(), &run.state()["alarm"]),
        (
            vec!["urgency!".to_owned(), "two-tone!".into(), "urgency!".into()],
            &"none".into()
        )
    );
}

#[test]
fn a_distress_that_is_over_goes_before_one_that_is_not() {
    let cancels = (0..6)
        .map(|n| format!("receive 116 112 20 0 2 {n} 0 110 20 0 2 {n} 0 105 NOWHERE 100 127"))
        .collect::<Vec<_>>()
        .join(";");
    assert_eq!(
        vhf(&format!("do talk channel=72; receive {ALERT}; {cancels}")).column("id"),
        ["1", "2", "4", "5", "6", "7", "8"]
    );
}
