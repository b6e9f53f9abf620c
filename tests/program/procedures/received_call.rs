use super::{ROUTINE, SAFETY, TEST, URGENCY};
use crate::replay::{hf, replay, vhf};

const POSITION_REQUEST: &str = "120 US 108 COAST 121 126 NOTHING 117";
const POLL: &str = "120 US 100 COAST 103 126 NOTHING 117";

#[test]
fn agreeing_takes_the_operator_and_tunes_only_after_it_has_gone() {
    let run = vhf(&format!(
        "receive {ROUTINE}; wait 20; show; do comply; wait 2; show; do end; do confirm"
    ));
    run.assert_sent(&["120 SHIP 100 US 100 126 90 0 72 126 126 126 122"]);
    assert_eq!(
        (run.stages(), run.tunes()),
        (vec!["waiting-to-ack", "acknowledged", "gone"], vec!["72", "16"])
    );
    assert!(run.times("transmit") == [20.0] && run.times("tune")[0] > 20.4);
    assert_eq!(
        vhf(&format!("receive {ROUTINE}")).options(0),
        ["comply", "change", "refuse", "hold", "end"]
    );
}

#[test]
fn a_changed_answer_names_our_channel_and_is_resent_unchanged() {
    let run = vhf(&format!(
        "receive {ROUTINE}; do change channel=16; do change channel=8; wait 2; do change channel=6; do resend; do confirm; wait 2"
    ));
    run.assert_sent(&["120 SHIP 100 US 100 126 90 0 8 126 126 126 122"; 2]);
    assert_eq!(
        (run.tunes(), run.refusals(), run.warnings()),
        (
            vec!["8"],
            vec!["distress-channel", "not-available"],
            vec!["send-after-objective"]
        )
    );
    hf("receive 8415: 120 US 100 SHIP 113 126 8 39 65 8 39 65 117; do change mode=109")
        .assert_sent(&["120 SHIP 100 US 109 126 8 29 40 8 29 40 122"]);
}

#[test]
fn a_refusal_gives_its_reason_and_ends_the_procedure() {
    for (keys, reason) in [("", 100), ("reason=102", 102)] {
        let run = vhf(&format!(
            "receive {ROUTINE}; do refuse reason=101; do refuse {keys}; wait 2"
        ));
        run.assert_sent(&[&format!("120 SHIP 100 US 104 {reason} 90 0 72 126 126 126 122")]);
        assert_eq!(
            (run.stages(), run.tunes().len(), run.refusals().len()),
            (vec!["gone"], 0, 1)
        );
    }
}

#[test]
fn a_call_without_a_channel_cannot_simply_be_agreed_to() {
    assert_eq!(
        vhf("receive 120 US 100 SHIP 100 126 NOTHING 117").options(0),
        ["change", "refuse", "hold", "end"]
    );
    assert_eq!(
        hf("receive 2177: 120 US 100 SHIP 109 126 55 NEAR 117").options(0),
        ["change", "refuse", "hold", "end"]
    );
}

#[test]
fn a_channel_that_we_lack_is_refused_automatically_and_the_alarm_follows() {
    let call = "receive 120 US 100 SHIP 100 126 90 0 99 126 126 126 117; wait 2";
    let run = vhf(call);
    run.assert_sent(&["120 SHIP 100 US 104 108 90 0 99 126 126 126 122"]);
    assert!(run.alarms() == ["routine"] && run.times("alarm")[0] > 0.4 && run.stages() == ["gone"]);
    let manual = vhf(&format!("set auto_ack_individual off; {call}"));
    assert_eq!(
        (manual.sent().len(), manual.options(0)),
        (0, vec!["change", "refuse", "hold", "end"])
    );
}

#[test]
fn tests_and_polls_are_answered_silently_from_the_factory_and_position_requests_are_not() {
    let run = vhf(&format!("receive {TEST}; wait 2; receive {POLL}; wait 2"));
    run.assert_sent(&[
        "120 OTHER 108 US 118 126 NOTHING 122",
        "120 COAST 100 US 103 126 NOTHING 122",
    ]);
    assert_eq!(
        (run.alarms().len(), run.stages(), &run.state()["log"]["unread"]),
        (0, vec!["gone"], &0.into())
    );
    let position = vhf(&format!("set auto_ack_position on; receive {POSITION_REQUEST}; wait 2"));
    assert_eq!(
        (position.sent().len(), position.alarms().len(), position.stages()),
        (1, 0, vec!["gone"])
    );
    for script in [
        format!("receive {POSITION_REQUEST}"),
        format!("set auto_ack_test off; receive {TEST}"),
        format!("set auto_ack_polling off; receive {POLL}"),
    ] {
        let run = vhf(&format!("{script}; wait 2"));
        assert_eq!(
            (run.sent().len(), run.alarms(), run.options(0)[0]),
            (0, vec!["routine".to_owned()], "comply")
        );
    }
}

#[test]
fn a_position_request_is_answered_with_the_position_or_refused_with_no_information() {
    let answer = "120 COAST 108 US 121 126 HERE 126 12 0 122 + 100 0 0 50 0 122";
    vhf(&format!("set auto_ack_position on; receive {POSITION_REQUEST}")).assert_sent(&[answer]);
    // Real radios ask with category routine.
    vhf("receive 120 US 100 COAST 121 126 NOTHING 117; do comply").assert_sent(&[answer]);
    let refused = vhf(&format!("receive {POSITION_REQUEST}; do refuse; wait 2"));
    refused.assert_sent(&["120 COAST 108 US 121 126 NOTHING 126 126 122"]);
    assert_eq!(refused.stages(), ["gone"]);
    replay(&format!("station 200000001 vhf; receive {POSITION_REQUEST}; do comply"))
        .assert_sent(&["120 COAST 108 US 121 126 99 99 99 99 99 126 88 88 122"]);
}

#[test]
fn a_call_to_many_tunes_after_ten_seconds_warning() {
    let tuned = |then: &str| vhf(&format!("receive {SAFETY}; wait 3; {then}; wait 60")).times("tune");
    assert_eq!([tuned(""), tuned("do accept-tuning")], [[10.0], [3.0]]);
    assert!(tuned("do pause-tuning").is_empty() && tuned("do hold").is_empty());
    let run = vhf(&format!("receive {SAFETY}"));
    assert_eq!(
        (run.stages(), run.options(0)),
        (
            vec!["acknowledged"],
            vec!["accept-tuning", "pause-tuning", "hold", "end"]
        )
    );
}

#[test]
fn with_automatic_tuning_off_the_radio_stays_until_told() {
    for script in [format!("receive {SAFETY}"), format!("receive {ROUTINE}; do comply")] {
        assert_eq!(
            vhf(&format!("set auto_tune off; {script}; wait 60; do accept-tuning")).times("tune"),
            [60.0]
        );
    }
}

#[test]
fn urgency_sounds_until_silenced_and_a_repeat_only_briefly() {
    let run = vhf(&format!(
        "receive {URGENCY}; wait 2000; do silence; receive {URGENCY}; wait 2"
    ));
    assert_eq!(
        (run.alarms(), run.procedures().len()),
        (vec!["urgency!".to_owned(), "self-terminating".into()], 1)
    );
}

#[test]
fn a_routine_alarm_comes_back_every_30_seconds_for_five_minutes_or_until_noticed() {
    let starts: Vec<f64> = vhf(&format!("receive {ROUTINE}; wait 600"))
        .times("alarm")
        .into_iter()
        .step_by(2)
        .collect();
    assert_eq!(starts, (0..10).map(|n| f64::from(n) * 30.0).collect::<Vec<_>>());
    assert_eq!(
        vhf(&format!("receive {ROUTINE}; wait 20; do silence; wait 500")).alarms(),
        ["routine"]
    );
}

#[test]
fn only_calls_for_us_our_groups_or_all_ships_start_anything() {
    let run = vhf(
        "receive 120 OTHER 100 SHIP 100 126 90 0 6 126 126 126 117; receive 114 2 0 0 0 90 100 SHIP 100 126 90 0 6 126 126 126 127",
    );
    assert_eq!(
        (
            run.events("receive").count(),
            run.stages(),
            &run.state()["log"]["received"]
        ),
        (2, vec!["gone"], &0.into())
    );
    assert_eq!(
        vhf("receive 114 GROUP 100 SHIP 100 126 90 0 6 126 126 126 127; wait 10").tunes(),
        ["6"]
    );
}

#[test]
fn an_area_call_reaches_a_ship_inside_it_or_with_no_position() {
    let reached = |fix: &str, area| {
        let run = replay(&format!(
            "station 200000001 mfhf; {fix}; receive 2187.5: 102 {area} 110 COAST 109 126 2 18 20 126 126 126 127"
        ));
        run.procedures().len() == 1
    };
    // 10°N 175°E, 20° south and 10° east: across the equator and the date line.
    let inside = ["fix 0 179", "fix -9.9 -175.1", "fix 10 175", "fix 5 -180", ""];
    let outside = [
        "fix 0 174.9",
        "fix 0 -174.9",
        "fix -10.1 179",
        "fix 10.1 179",
        "fix 0 0",
    ];
    assert!(
        inside.iter().all(|fix| reached(fix, "1 1 75 20 10"))
            && !outside.iter().any(|fix| reached(fix, "1 1 75 20 10"))
    );
    assert!(
        reached("fix 90 -120", "9 0 10 5 10")
            && reached("fix -89.5 15", "28 50 10 9 10")
            && !reached("fix 89 -120", "9 0 10 5 10")
    );
}

#[test]
fn answering_a_call_that_was_to_many_is_warned_of() {
    let run = vhf("receive 114 GROUP 100 SHIP 100 126 90 0 6 126 126 126 117; do comply; do confirm");
    run.assert_sent(&["120 SHIP 100 US 100 126 90 0 6 126 126 126 122"]);
    assert_eq!(run.warnings(), ["answer-call-to-many"]);
}

#[test]
fn calls_of_1997_are_handled_and_answered_in_todays_terms() {
    let answered = |call: &str| vhf(&format!("receive 120 US {call} 117; do comply"));
    answered("106 SHIP 100 126 90 0 6 126 126 126").assert_sent(&["120 SHIP 100 US 100 126 90 0 6 126 126 126 122"]);
    answered("100 COAST 101 126 90 0 23 90 0 23").assert_sent(&["120 COAST 100 US 100 126 90 0 23 90 0 23 122"]);
    let priority = answered("112 COAST 100 126 90 0 16 126 126 126");
    priority.assert_sent(&["120 COAST 110 US 100 126 90 0 16 126 126 126 122"]);
    assert_eq!(priority.alarms(), ["urgency!"]);
    let numbered = hf("receive 4219.5: 120 US 100 COAST 109 126 30 4 1 126 126 126 117; do comply; wait 10");
    numbered.assert_sent(&["120 COAST 100 US 109 126 4 35 70 4 6 50 122"]);
    assert_eq!(numbered.tunes(), ["4357.0"]);
    assert_eq!(
        hf("receive 2177: 120 US 100 SHIP 123 126 2 4 50 2 4 50 117").options(0),
        ["change", "refuse", "hold", "end"]
    );
}

#[test]
fn a_call_with_an_unassigned_symbol_is_only_logged() {
    for call in [
        "120 US 101 SHIP 100 126 NOTHING 117",
        "120 US 100 SHIP 102 126 NOTHING 117",
        "120 US 103 SHIP 100 126 NOTHING 117",
        "103 US 100 SHIP 100 126 NOTHING 127",
        "112 SHIP 111 NOWHERE 100 127",
    ] {
        let run = vhf(&format!("receive {call}; wait 5"));
        assert_eq!(
            (run.alarms().len(), run.stages(), &run.state()["log"]["unread"]),
            (0, vec!["gone"], &1.into()),
            "{call}"
        );
    }
}

#[test]
fn on_mf_and_hf_the_answer_goes_where_the_caller_listens() {
    let answer = |khz, from| {
        hf(&format!(
            "receive {khz}: 120 US 100 {from} 109 126 8 71 90 8 19 50 117; do comply; wait 10"
        ))
    };
    for (heard, from, sent) in [
        ("8436.5", "COAST", "8415.0"),
        ("2177", "COAST", "2189.5"),
        ("2177", "SHIP", "2177.0"),
        ("8414.5", "COAST", "8414.5"),
    ] {
        let run = answer(heard, from);
        run.assert_sent(&[&format!("120 {from} 100 US 109 126 8 71 90 8 19 50 122")]);
        assert_eq!(
            (run.sent_on(), run.dots(), run.tunes()),
            (vec![sent], vec![20], vec!["8719.0"])
        );
    }
}

#[test]
fn an_acs_sweep_is_one_call_and_is_answered_when_it_is_over() {
    let sweep = "receive 6268: 120 US 106 SHIP 109 123 6 22 40 6 22 40 117; wait 8; receive 8376.5: 120 US 106 SHIP 109 122 8 29 40 8 29 40 117; wait 8; receive 12520: 120 US 106 SHIP 109 121 12 ? 30 12 35 30 117";
    let run = hf(&format!("{sweep}; do comply; wait 60"));
    run.assert_sent(&["120 SHIP 106 US 109 126 8 29 40 8 29 40 122"]);
    assert_eq!(
        (run.sent_on(), run.dots(), run.times("transmit"), run.tunes()),
        (vec!["8376.5"], vec![200], vec![26.0], vec!["8294.0"])
    );
    assert_eq!((run.procedures().len(), run.alarms()), (1, vec!["routine".to_owned()]));
    hf("receive 8376.5: 120 US 106 SHIP 109 120 8 29 40 8 29 40 117; do refuse reason=102")
        .assert_sent(&["120 SHIP 106 US 104 102 NOTHING 122"]);
}

#[test]
fn a_busy_channel_does_not_keep_the_alarm_of_a_call_that_is_being_refused() {
    assert_eq!(
        vhf("busy 2000; receive 120 US 110 SHIP 100 126 90 0 99 126 126 126 117; wait 20").alarms(),
        ["urgency!"]
    );
}
