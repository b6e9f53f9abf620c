use super::{ACK, ALERT, HF_ALERT, assert_near};
use crate::replay::{hf, on, replay, vhf};

const RELAY: &str = "116 112 COAST 112 SHIP 105 NEAR 11 58 100 127";
const RELAY_TO_US: &str = "120 US 112 COAST 112 SHIP 105 NEAR 11 58 100 117";
const CANCEL: &str = "116 112 SHIP 110 SHIP 105 NEAR 11 58 100 127";

#[test]
fn an_alert_sounds_the_two_tone_until_it_is_silenced() {
    let run = vhf(&format!("receive {ALERT} + 100 50 0 25 0 127; wait 3600; do silence"));
    assert_eq!(
        (run.alarms(), run.times("alarm")),
        (vec!["two-tone!".to_owned()], vec![0.0, 3600.0])
    );
    let procedure = &run.procedures()[0];
    assert_eq!(
        (&procedure["casualty"], run.stages()),
        (&"200000002".into(), vec!["waiting-for-ack"])
    );
    assert_near(procedure["position"]["lat"].as_f64().unwrap(), 50.0 + 20.5 / 60.0);
    assert_near(procedure["position"]["lon"].as_f64().unwrap(), -(4.0 + 10.25 / 60.0));
    assert_eq!(
        (run.options(0), run.sent().len()),
        (vec!["acknowledge", "relay", "hold", "end"], 0)
    );
}

#[test]
fn one_event_is_one_procedure_with_one_alarm_and_one_for_its_acknowledgement() {
    let run = vhf(&format!(
        "receive {ALERT}; do silence; wait 240; receive {ALERT}; wait 2; receive {RELAY}; wait 2; receive {ACK}; do silence; receive {ACK}"
    ));
    assert_eq!(
        run.alarms(),
        [
            "two-tone!",
            "self-terminating",
            "self-terminating",
            "distress-ack!",
            "self-terminating"
        ]
    );
    assert_eq!(run.column("stage"), ["acknowledged"]);
}

#[test]
fn a_repeat_never_displaces_an_unanswered_two_tone() {
    let run = vhf(&format!(
        "receive {ALERT}; wait 0.5; receive {ALERT}; receive {RELAY}; wait 60"
    ));
    assert_eq!(
        (run.alarms(), &run.state()["alarm"]),
        (vec!["two-tone!".to_owned()], &"two-tone".into())
    );
}

#[test]
fn another_casualty_nature_or_mode_is_another_event() {
    assert_eq!(
        vhf(&format!(
            "receive {ALERT}; receive 112 SHIP 100 NEAR 11 58 100 127; receive 112 OTHER 105 NEAR 11 58 100 127"
        ))
        .procedures()
        .len(),
        3
    );
    let telex = on(
        "mf",
        &format!("receive 2187.5: 112 SHIP 105 NEAR 11 58 113 127; wait 10; receive 2187.5: {HF_ALERT}"),
    );
    assert_eq!((telex.procedures().len(), telex.tunes()), (2, vec!["2174.5"]));
}

#[test]
fn relays_about_an_unknown_vessel_go_together_by_their_nature() {
    let relay = |rest| format!("receive 116 112 COAST 112 126 126 126 126 126 {rest} 100 127");
    let run = vhf(&[
        relay("110 NOWHERE"),
        relay("110 NEAR 11 59"),
        relay("100 NOWHERE"),
        format!("receive {ALERT}"),
    ]
    .join(";"));
    assert_eq!(run.column("casualty"), ["null", "null", "200000002"]);
    assert!(run.procedures()[0]["position"].is_object());
}

#[test]
fn the_position_with_the_latest_time_is_kept_even_across_midnight() {
    let run = vhf(
        "receive 112 SHIP 105 NEAR 23 58 100 127; receive 112 SHIP 105 HERE 0 2 100 127; receive 116 112 COAST 112 SHIP 105 NEAR 23 58 100 127; receive 112 SHIP 105 NOWHERE 100 127; do acknowledge; do confirm",
    );
    run.assert_sent(&["116 112 US 110 SHIP 105 HERE 0 2 100 127"]);
}

#[test]
fn a_self_cancel_is_a_cancel_and_a_new_alert_after_it_is_a_new_alarm() {
    let run = vhf(&format!(
        "receive {ALERT}; do silence; receive {CANCEL}; do silence; show; receive {RELAY}; show; wait 9; receive {ALERT}"
    ));
    assert_eq!(run.stages(), ["cancelled", "cancelled", "waiting-for-ack"]);
    assert_eq!(
        run.alarms(),
        ["two-tone!", "distress-ack!", "self-terminating", "two-tone!"]
    );
}

#[test]
fn an_acknowledgement_or_cancel_heard_first_is_not_a_new_distress() {
    for (call, stage) in [
        (ACK, "acknowledged"),
        (CANCEL, "cancelled"),
        ("116 112 COAST 112 SHIP 105 NEAR 11 58 100 122", "acknowledged"),
    ] {
        let run = vhf(&format!("receive {call}"));
        assert_eq!(
            (run.stages(), run.alarms()),
            (vec![stage], vec!["distress-ack!".to_owned()])
        );
    }
}

#[test]
fn the_same_relay_within_an_hour_gives_no_second_alarm() {
    let again = format!("do end; do confirm; wait 1900; receive {RELAY}");
    assert_eq!(
        vhf(&format!("receive {RELAY}; {again}; {again}")).alarms(),
        ["two-tone!", "self-terminating", "two-tone!"]
    );
}

#[test]
fn on_vhf_it_tunes_to_16_and_goes_back_when_ended() {
    let run = vhf(&format!(
        "do talk channel=72; do end; receive {ALERT}; do end; do back; do end; do confirm"
    ));
    assert_eq!(
        (run.tunes(), run.warnings(), run.stages()),
        (vec!["72", "16", "72"], vec!["end-before-objective"; 2], vec!["gone"])
    );
    let manual = vhf(&format!(
        "set auto_tune off; do talk channel=72; do end; receive {ALERT}; wait 60; do accept-tuning"
    ));
    assert_eq!(manual.times("tune"), [0.0, 60.0]);
}

#[test]
fn acknowledging_needs_an_alert_and_a_warning_and_stays_on_offer() {
    assert_eq!(vhf(&format!("receive {RELAY}")).options(0), ["relay", "hold", "end"]);
    let run = vhf(&format!(
        "receive {ALERT} + 100 50 0 25 0 127; do acknowledge; do back; wait 1; do acknowledge; do confirm; wait 2; do acknowledge; do back"
    ));
    run.assert_sent(&["116 112 US 110 SHIP 105 NEAR 11 58 100 127 + 100 50 0 25 0 127"]);
    assert_eq!(
        run.warnings(),
        [
            "acknowledge-distress",
            "acknowledge-distress",
            "acknowledge-distress",
            "send-after-objective"
        ]
    );
    assert_eq!(
        (run.stages(), run.options(0)),
        (vec!["acknowledged"], vec!["acknowledge", "relay", "hold", "end"])
    );
}

#[test]
fn a_relay_is_warned_of_when_it_is_early_or_to_many() {
    let run = vhf(&format!(
        "receive {ALERT}; do relay; wait 179; do relay to=002000001; do back; wait 1; do relay to=all; do confirm; wait 2; do relay to=002000001"
    ));
    assert_eq!(
        (run.refusals(), run.warnings()),
        (vec!["address-needed"], vec!["early-relay", "relay-to-many"])
    );
    run.assert_sent(&[
        "116 112 US 112 SHIP 105 NEAR 11 58 100 127",
        "120 COAST 112 US 112 SHIP 105 NEAR 11 58 100 117",
    ]);
}

#[test]
fn a_relay_to_one_station_is_its_own_procedure_and_that_station_answers_it() {
    let answer = |from| format!("receive 120 US 112 {from} 112 SHIP 105 NEAR 11 58 100 122");
    let start = format!("receive {ALERT}; do silence; wait 200; do relay to=002000001; wait 2");
    assert_eq!(
        vhf(&format!("{start}; {}", answer("OTHER"))).column("stage")[1],
        "waiting-for-ack"
    );
    let run = vhf(&format!("{start}; {}", answer("COAST")));
    assert_eq!(
        (run.column("stage"), run.column("active")),
        (
            vec!["waiting-for-ack".to_owned(), "acknowledged".into()],
            vec!["false".to_owned(), "true".into()]
        )
    );
    assert_eq!(
        (run.alarms()[1].as_str(), run.options(1)),
        ("distress-ack!", vec!["relay", "hold", "end"])
    );
}

#[test]
fn a_relay_to_us_is_kept_apart_and_answered_to_its_sender() {
    let run = vhf(&format!(
        "receive {RELAY_TO_US}; show; receive {ALERT}; receive {ACK}; show; do acknowledge; wait 2; do acknowledge to=all; do confirm; wait 2"
    ));
    assert_eq!(
        (run.stages(), run.procedures().len()),
        (vec!["waiting-to-ack", "waiting-to-ack", "acknowledged"], 2)
    );
    run.assert_sent(&[
        "120 COAST 112 US 112 SHIP 105 NEAR 11 58 100 122",
        "116 112 US 112 SHIP 105 NEAR 11 58 100 122",
    ]);
    assert_eq!(run.warnings(), ["relay-ack-to-all-ships", "send-after-objective"]);
    assert_eq!(
        vhf("receive 120 OTHER 112 COAST 112 SHIP 105 NEAR 11 58 100 117").stages(),
        ["gone"]
    );
}

#[test]
fn an_epirb_of_1997_is_handled_and_answered_as_the_tables_allow() {
    let run =
        vhf("receive 112 SHIP 112 NEAR 11 58 126 127; do acknowledge; do confirm; wait 2; do relay to=all; do confirm");
    run.assert_sent(&[
        "116 112 US 110 SHIP 112 NEAR 11 58 126 127",
        "116 112 US 112 SHIP 107 NEAR 11 58 100 127",
    ]);
}

#[test]
fn on_mf_and_hf_a_far_distress_stops_its_own_alarm() {
    let alarm = |setup: &str, position| {
        hf(&format!(
            "{setup}; receive 8414.5: 112 SHIP 105 {position} 109 127; wait 30"
        ))
        .alarms()
        .remove(0)
    };
    // Due south of us, 490 and 510 miles away.
    assert_eq!(
        [alarm("", "14 20 50 4 7 11 58"), alarm("", "14 14 50 4 7 11 58")],
        ["two-tone!", "two-tone"]
    );
    assert_eq!(
        [
            alarm("", "17 0 10 4 7 11 58"),
            alarm("", "37 0 10 4 7 11 58"),
            alarm("", "NOWHERE")
        ],
        ["two-tone!"; 3]
    );
    assert_eq!(
        [
            alarm("set alarm_range 600", "14 14 50 4 7 11 58"),
            alarm("set alarm_range off", "30 0 0 4 7 11 58")
        ],
        ["two-tone!"; 2]
    );
    assert_eq!(
        replay("station 200000001 mf; receive 2187.5: 112 SHIP 105 30 0 0 4 7 11 58 109 127").alarms(),
        ["two-tone!"]
    );
    let far = "SHIP 105 30 0 0 4 7 11 58 109 127";
    let run = hf(&format!(
        "receive 8414.5: 112 {far}; wait 30; receive 8414.5: 116 112 COAST 110 {far}; wait 30"
    ));
    assert_eq!(
        (run.alarms(), &run.state()["alarm"]),
        (vec!["two-tone".to_owned(), "distress-ack".into()], &"none".into())
    );
}

#[test]
fn on_hf_tuning_is_announced_and_can_be_paused_or_hurried() {
    let tuned = |then: &str| hf(&format!("receive 12577: {HF_ALERT}; wait 4; {then}; wait 60")).times("tune");
    assert_eq!(
        [
            tuned(""),
            tuned("do accept-tuning"),
            tuned("do pause-tuning; wait 96; do accept-tuning")
        ],
        [[10.0], [4.0], [100.0]]
    );
    assert_eq!(tuned(&format!("receive 12577: {HF_ALERT}")), [10.0]);
    assert!(
        hf(&format!("set auto_tune off; receive 12577: {HF_ALERT}; wait 60"))
            .tunes()
            .is_empty()
    );
}

#[test]
fn alerts_on_two_frequencies_within_a_minute_mean_8_mhz() {
    let after = |seconds| {
        hf(&format!(
            "receive 4207.5: {HF_ALERT}; wait {seconds}; receive 6312: {HF_ALERT}; wait 200; do relay to=002000001"
        ))
    };
    assert_eq!(
        (after(59).tunes(), after(59).sent_on()),
        (vec!["4125.0", "8291.0"], vec!["8414.5"])
    );
    assert_eq!(
        (after(61).tunes(), after(61).sent_on()),
        (vec!["4125.0", "6215.0"], vec!["6312.0"])
    );
}

#[test]
fn on_hf_the_first_acknowledgement_tunes_and_later_calls_only_offer_to() {
    let ack = "116 112 COAST 110 SHIP 105 NEAR 11 58 109 127";
    let run = hf(&format!(
        "receive 4207.5: {HF_ALERT}; wait 20; receive 6312: {ack}; wait 20; receive 12577: {ack}; wait 60; do accept-tuning; do tune channel=2182"
    ));
    assert_eq!(
        (run.tunes(), run.times("tune")),
        (
            vec!["4125.0", "6215.0", "12290.0", "2182.0"],
            vec![10.0, 30.0, 100.0, 100.0]
        )
    );
}

#[test]
fn on_hf_an_answer_may_go_on_any_band_and_an_acknowledgement_is_warned_against() {
    let run = hf(&format!(
        "receive 8414.5: {HF_ALERT}; wait 200; do acknowledge; do back; do acknowledge on=2187.5; do confirm; wait 20; do relay to=all; do relay to=002000001 on=2177; do relay to=area:50,-4,100 on=16804.5; do confirm"
    ));
    assert_eq!(
        run.warnings()[..3],
        ["acknowledge-distress", "acknowledge-on-hf", "acknowledge-distress"]
    );
    assert_eq!(
        (run.sent_on(), run.dots(), run.refusals()),
        (
            vec!["2187.5", "16804.5"],
            vec![200, 200],
            vec!["illegal-call", "bad-frequency"]
        )
    );
}

#[test]
fn it_times_out_only_if_that_is_set_up_and_not_while_its_alarm_sounds() {
    assert_eq!(
        vhf(&format!("receive {ALERT}; do silence; wait 10000")).stages(),
        ["waiting-for-ack"]
    );
    let run = vhf(&format!(
        "set distress_timeout 300; receive {ALERT}; wait 1000; do silence; wait 299; show; wait 1"
    ));
    assert_eq!(
        (run.stages(), run.alarms()),
        (
            vec!["waiting-for-ack", "gone"],
            vec!["two-tone!".to_owned(), "discrete".into()]
        )
    );
    // 5.4.3.10: the warning sounds 10 s ahead.
    assert_eq!(run.times("alarm")[2], 1290.0);
}

#[test]
fn a_relay_for_someone_else_starts_from_unknown_and_needs_an_address() {
    let run = vhf(
        "do drobose; do drobose to=020000001; do drobose to=002000001 casualty=200000001; do drobose to=002000001; wait 2; do resend; wait 2",
    );
    assert_eq!(run.refusals(), ["address-needed", "illegal-call", "illegal-call"]);
    run.assert_sent(&["120 COAST 112 US 112 126 126 126 126 126 107 NOWHERE 100 117"; 2]);
    assert_eq!(
        (run.column("kind"), run.stages(), run.alarms().len()),
        (vec!["received-distress".to_owned()], vec!["waiting-for-ack"], 0)
    );
}

#[test]
fn a_relay_for_someone_else_to_many_is_warned_of_and_acknowledged_like_an_alert() {
    let run = vhf(&format!(
        "do drobose to=all casualty=200000002 nature=105 position=50.25,-4.125 time=11:40; do confirm; wait 2; receive {ACK}"
    ));
    run.assert_sent(&["116 112 US 112 SHIP 105 HERE 11 40 100 127 + 100 0 0 50 0 127"]);
    assert_eq!(
        (run.warnings(), run.column("stage")),
        (vec!["relay-to-many"], vec!["acknowledged".to_owned()])
    );
    let mf = hf("do drobose to=002000001; wait 20; do drobose to=200000003; wait 20; do drobose to=area; do confirm");
    assert_eq!((mf.sent_on(), mf.dots()), (vec!["2187.5"; 3], vec![20, 200, 200]));
}

#[test]
fn an_alert_after_a_cancel_or_long_after_an_acknowledgement_starts_afresh() {
    for (ending, wait) in [(CANCEL, 60), (ACK, 3600)] {
        let run = vhf(&format!(
            "receive {ALERT}; receive {ending}; do silence; wait {wait}; receive 112 SHIP 105 HERE 9 0 100 127; do acknowledge; do confirm"
        ));
        run.assert_sent(&["116 112 US 110 SHIP 105 HERE 9 0 100 127"]);
        assert_eq!(run.alarms().last().unwrap(), "two-tone!");
    }
    let next_day = vhf(&format!(
        "receive {ALERT}; wait 46800; receive 112 SHIP 105 HERE 1 0 100 127; do acknowledge; do confirm"
    ));
    next_day.assert_sent(&["116 112 US 110 SHIP 105 HERE 1 0 100 127"]);
}

#[test]
fn a_relay_never_follows_the_casualtys_cancel_unasked() {
    for to in ["all; do confirm", "002000001"] {
        vhf(&format!(
            "receive {ALERT}; wait 200; busy 1; do relay to={to}; wait 0.9; receive {CANCEL}; wait 60"
        ))
        .assert_sent(&[]);
    }
    let run = vhf(&format!(
        "receive {ALERT}; wait 200; do relay to=all; receive {CANCEL}; do confirm"
    ));
    assert_eq!((run.sent().len(), run.refusals()), (0, vec!["nothing-to-confirm"]));
    let run = vhf(&format!("receive {ALERT}; wait 200; receive {CANCEL}; do relay to=all"));
    assert_eq!(
        (run.sent().len(), run.warnings()),
        (0, vec!["relay-to-many", "send-after-objective"])
    );
}

#[test]
fn a_relay_to_us_and_ours_to_the_same_station_are_two_matters() {
    let run = vhf(&format!(
        "do drobose to=002000001 casualty=200000002 nature=105; wait 5; receive {RELAY_TO_US}; do activate id=2; do acknowledge to=all; do confirm; wait 2"
    ));
    assert_eq!(
        (run.column("stage"), run.alarms()),
        (
            vec!["waiting-for-ack".to_owned(), "waiting-to-ack".into()],
            vec!["two-tone!".to_owned()]
        )
    );
}

#[test]
fn our_own_relay_moves_the_radio_only_as_a_received_call_would() {
    assert!(
        hf(&format!(
            "set auto_tune off; receive 8414.5: {HF_ALERT}; wait 200; do relay to=002000001 on=12577; wait 60"
        ))
        .tunes()
        .is_empty()
    );
}

#[test]
fn an_announced_timeout_can_be_stopped() {
    let run = vhf(&format!(
        "set distress_timeout 300; receive {ALERT}; do silence; wait 295; do keep; wait 289"
    ));
    assert_eq!((run.stages(), run.refusals().len()), (vec!["waiting-for-ack"], 0));
    let run = vhf(&format!(
        "receive {}; wait 895; do keep; wait 899; show; wait 1",
        super::ROUTINE
    ));
    assert_eq!(run.stages(), ["waiting-to-ack", "gone"]);
    // 5.4.5.8: the warning sounds 10 s ahead.
    assert!(run.alarms().last().unwrap() == "discrete" && run.times("alarm").contains(&(895.0 + 890.0)));
}

#[test]
fn ending_the_last_procedure_gives_the_channel_back_even_from_hold() {
    assert_eq!(
        vhf(&format!(
            "do talk channel=72; do end; receive {ALERT}; do hold; do end id=2; do confirm"
        ))
        .tunes(),
        ["72", "16", "72"]
    );
}

/// 5.4.3.8.
#[test]
fn an_alert_or_a_relay_to_many_is_acknowledged_by_either_acknowledgement_to_all_ships() {
    for call in [ALERT, RELAY] {
        for answer in [ACK, "116 112 COAST 112 SHIP 105 NEAR 11 58 100 122"] {
            let run = vhf(&format!("receive {call}; do silence; show; receive {answer}"));
            assert_eq!(
                (run.stages(), run.procedures().len()),
                (vec!["waiting-for-ack", "acknowledged"], 1)
            );
            assert_eq!(run.alarms(), ["two-tone!", "distress-ack!"]);
        }
    }
}

/// 5.4.3.9, with the dot patterns of 5.2.1.2 and 5.2.1.3.
#[test]
fn on_hf_each_distress_answer_can_go_on_each_of_the_six_bands_with_its_dot_pattern() {
    let to_us = "120 US 112 COAST 112 SHIP 105 NEAR 11 58 109 117";
    for khz in ["2187.5", "4207.5", "6312.0", "8414.5", "12577.0", "16804.5"] {
        for (call, answer, dots) in [
            (HF_ALERT, "acknowledge", 200),
            (HF_ALERT, "relay to=area", 200),
            (HF_ALERT, "relay to=002000001", 20),
            (to_us, "acknowledge", 20),
            (to_us, "acknowledge to=all", 200),
        ] {
            let run = hf(&format!(
                "receive 8414.5: {call}; wait 200; do {answer} on={khz}; do confirm"
            ));
            assert_eq!((run.sent_on(), run.dots()), (vec![khz], vec![dots]), "{answer}");
        }
    }
}
