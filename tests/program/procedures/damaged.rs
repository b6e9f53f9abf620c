use super::{ALERT, ROUTINE};
use crate::replay::{hf, vhf};

#[test]
fn a_damaged_identity_gives_a_brief_alarm_and_the_full_one_when_repaired() {
    let first = "receive 112 20 0 ? 0 20 105 NEAR 11 58 100 127; wait 30";
    let run = vhf(first);
    assert_eq!(
        (run.column("casualty"), run.options(0)),
        (vec!["2000??002".to_owned()], vec!["hold", "end"])
    );
    assert_eq!(
        (run.alarms(), &run.state()["alarm"]),
        (vec!["two-tone".to_owned()], &"none".into())
    );
    for copy in [
        ALERT,
        "112 ? 0 0 0 20 105 NEAR 11 58 100 127",
        "112 20 0 0 ? 20 105 HERE 12 0 100 127",
    ] {
        let run = vhf(&format!("{first}; receive {copy}"));
        assert_eq!(
            (run.column("casualty"), run.alarms()[1].as_str(), run.options(0)[0]),
            (vec!["200000002".to_owned()], "two-tone!", "acknowledge")
        );
    }
}

#[test]
fn a_damaged_position_still_alarms_but_is_never_sent_on() {
    let run = vhf("receive 112 SHIP 105 15 ? 0 4 10 11 58 100 127; do acknowledge; do relay to=all");
    assert_eq!(
        (run.alarms(), run.refusals().len(), run.column("position")),
        (vec!["two-tone!".to_owned()], 2, vec!["null".to_owned()])
    );
}

#[test]
fn a_later_copy_never_adds_damage() {
    let copies = "receive 112 20 ? 0 0 20 ? ? 2 0 4 10 ? 58 ? 127; receive 112 SHIP 105 15 3 ? 4 10 12 5 100 127; receive 112 20 0 0 0 ? 105 HERE 12 9 100 127";
    vhf(&format!("receive {ALERT}; {copies}; do acknowledge; do confirm"))
        .assert_sent(&["116 112 US 110 SHIP 105 NEAR 11 58 100 127"]);
}

#[test]
fn a_damaged_mode_is_taken_as_voice() {
    let run = vhf("receive 112 SHIP 105 NEAR 11 58 ? 127; do acknowledge; do confirm");
    run.assert_sent(&["116 112 US 110 SHIP 105 NEAR 11 58 100 127"]);
    assert_eq!(run.alarms(), ["two-tone!"]);
}

#[test]
fn an_acknowledgement_counts_only_once_its_critical_errors_are_mended() {
    let ack = |casualty: &str| format!("receive 116 112 COAST 110 {casualty} 107 HERE 12 0 100 127");
    let run = vhf(&format!(
        "DISTRESS; wait 9; {}; show; {}",
        ack("20 0 0 0 ?"),
        ack("? 0 0 0 10")
    ));
    assert_eq!(run.stages(), ["waiting-for-ack", "acknowledged"]);
    assert_eq!(
        vhf(&format!(
            "receive {ALERT}; receive 116 112 COAST ? SHIP 105 NEAR 11 58 100 127"
        ))
        .column("stage"),
        ["waiting-for-ack"]
    );
    let answer = "receive 120 US 100 SHIP 100 126 90 0 ? 126 126 126 122; show; receive 120 US 100 SHIP 100 126 ? 0 8 126 126 126 122";
    let run = vhf(&format!("do call to=200000002; wait 2; {answer}"));
    assert_eq!(
        (run.stages(), run.tunes()),
        (vec!["waiting-for-ack", "acknowledged"], vec!["8"])
    );
}

#[test]
fn a_call_is_not_answered_while_a_needed_field_is_bad() {
    let damaged = [
        "120 US 100 20 0 ? 0 20 100 126 90 0 72",
        "120 20 ? 0 0 10 100 SHIP 100 126 90 0 72",
        "120 US ? SHIP 100 126 90 0 72",
        "120 US 100 SHIP ? 126 90 0 72",
        "120 US 100 SHIP 100 126 90 0 ?",
    ];
    for call in damaged.map(|start| format!("receive {start} 126 126 126 117")) {
        assert_eq!(vhf(&call).options(0), ["hold", "end"], "{call}");
        let mended = vhf(&format!("{call}; wait 400; receive {ROUTINE}"));
        assert_eq!(
            (mended.procedures().len(), mended.options(0)[0]),
            (1, "comply"),
            "{call}"
        );
    }
}

#[test]
fn a_damaged_urgency_call_stops_its_own_alarm_and_does_not_tune() {
    let run = vhf(
        "receive 116 110 SHIP 100 126 90 0 ? 126 126 126 127; wait 60; receive 116 110 SHIP 100 126 90 0 67 126 126 126 127; wait 60",
    );
    assert_eq!(
        (run.alarms(), run.times("tune")),
        (vec!["urgency".to_owned(), "urgency!".into()], vec![70.0])
    );
}

#[test]
fn nothing_is_answered_automatically_unless_it_arrived_whole() {
    let run = vhf("receive 120 US 108 SHIP 118 126 126 ? 126 126 126 126 117; wait 5");
    assert_eq!((run.sent().len(), run.options(0)[0]), (0, "comply"));
}

#[test]
fn a_call_without_its_format_specifier_is_only_logged() {
    let run = vhf("receive ? SHIP 105 NEAR 11 58 100 127");
    assert_eq!(
        (run.alarms().len(), run.stages(), &run.state()["log"]["unread"]),
        (0, vec!["gone"], &1.into())
    );
}

#[test]
fn a_whole_alert_does_not_inherit_the_position_of_a_damaged_one_that_might_be_another_ships() {
    let run = hf(
        "receive 8414.5: 112 20 0 0 0 ? 107 13 0 0 40 0 11 59 109 127; wait 100; receive 2187.5: 112 SHIP 107 NEAR 11 58 109 127; wait 180; do relay to=002000001",
    );
    run.assert_sent(&["120 COAST 112 US 112 SHIP 107 NEAR 11 58 109 117"]);
    assert_eq!(run.alarms(), ["two-tone", "two-tone!"]);
}

#[test]
fn a_relay_acknowledgement_that_may_be_to_another_ship_does_not_count() {
    let run = vhf(
        "do drobose to=002000001 casualty=200000002 nature=105; wait 5; receive 120 20 0 0 ? ? 112 COAST 112 SHIP 105 NEAR 11 58 100 122",
    );
    assert_eq!(run.column("stage"), ["waiting-for-ack"]);
}
