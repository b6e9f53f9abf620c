use super::{ALERT, ROUTINE, assert_near};
use crate::replay::{hf, on, replay, spell, vhf};

const OURS: &str = "112 US 107 HERE 12 0 100 127";
const OUR_ACK: &str = "116 112 COAST 110 US 107 HERE 12 0 100 127";
const SIX: [&str; 6] = ["8414.5", "2187.5", "4207.5", "6312.0", "12577.0", "16804.5"];

#[test]
fn the_default_alert_is_five_calls_without_a_gap_and_the_last_is_expanded() {
    let run = vhf("DISTRESS; wait 5");
    run.assert_sent(&[OURS, OURS, OURS, OURS, &format!("{OURS} + 100 0 0 50 0 127")]);
    // 20 dots and 52 characters of 10 bits, at 1200 baud.
    for (index, time) in run.times("transmit").into_iter().enumerate() {
        assert_near(time, 3.0 + 0.45 * index as f64);
    }
    assert_eq!((run.sent_on(), run.dots()), (vec!["70"; 5], vec![20; 5]));
    assert_eq!(run.alarms(), ["count", "steady"]);
    assert_eq!(run.times("alarm"), [0.0, 3.0, 5.0]);
}

#[test]
fn nothing_is_sent_without_the_cover_or_before_three_seconds() {
    let covered = vhf("do press-distress; wait 5; do open-cover; wait 31; do press-distress; wait 5");
    assert_eq!(covered.refusals(), ["cover-closed", "cover-closed"]);
    let brief = vhf(&format!(
        "receive {ALERT}; do open-cover; do press-distress; wait 2.9; do release-distress; do press-distress; wait 2.9; do release-distress; wait 9"
    ));
    assert_eq!(
        (brief.column("kind"), &brief.state()["alarm"]),
        (vec!["received-distress".to_owned()], &"two-tone".into())
    );
    for run in [covered, brief, vhf("do compose-distress nature=105; wait 60")] {
        run.assert_sent(&[]);
    }
}

#[test]
fn the_alert_goes_after_three_seconds_even_if_the_button_is_still_held() {
    assert_eq!(vhf("do open-cover; do press-distress; wait 60").sent().len(), 5);
}

#[test]
fn the_button_sends_what_was_composed_until_that_goes_stale() {
    assert_eq!(
        vhf("do compose-distress nature=105; wait 599; DISTRESS").sent()[0],
        spell("112 US 105 HERE 12 0 100 127")
    );
    assert_eq!(
        vhf("do compose-distress nature=105; wait 600; DISTRESS").sent()[0],
        spell(OURS)
    );
    let second =
        vhf("do compose-distress nature=105; DISTRESS; wait 5; do cancel; do confirm; wait 2; do voice-done; DISTRESS");
    assert_eq!(second.sent()[6], spell(OURS));
    assert_eq!(vhf("do compose-distress nature=112").refusals(), ["illegal-call"]);
}

#[test]
fn with_no_position_the_alert_says_so() {
    replay("station 200000001 vhf; DISTRESS; wait 5").assert_sent(&["112 US 107 NOWHERE 100 127"; 5]);
}

#[test]
fn it_repeats_after_three_and_a_half_to_four_and_a_half_minutes_with_the_new_position() {
    let mut waits = Vec::new();
    for seed in 0..8 {
        let run = vhf(&format!("seed {seed}; DISTRESS; wait 120; fix -33.5 151.25; wait 420"));
        let times = run.times("transmit");
        waits.extend([times[5] - times[0], times[10] - times[5]]);
        assert_eq!(run.sent()[5], spell("112 US 107 23 33 1 51 15 12 2 100 127"));
    }
    assert!(waits.iter().all(|wait| (212.4..=270.0).contains(wait)), "{waits:?}");
    assert!(
        waits.iter().any(|wait| (wait - waits[0]).abs() > 10.0),
        "the waits are random: {waits:?}"
    );
}

#[test]
fn the_countdown_can_be_paused_and_goes_on_from_where_it_was() {
    let (plain, paused) = (
        vhf("DISTRESS; wait 300"),
        vhf("DISTRESS; wait 100; do pause; wait 1000; do resume; wait 200"),
    );
    assert_near(paused.times("transmit")[5], plain.times("transmit")[5] + 1000.0);
}

#[test]
fn only_the_button_resends() {
    let run = vhf("do compose-distress nature=101; DISTRESS; wait 20; do resend; DISTRESS; wait 5");
    assert_eq!(
        (run.refusals(), run.procedures().len()),
        (vec!["use-distress-button"], 1)
    );
    assert_eq!(run.sent()[5..], run.sent()[..5]);
}

#[test]
fn before_the_acknowledgement_it_cannot_be_ended_held_or_timed_out() {
    let run = vhf("DISTRESS; wait 5; do end; do hold; do call to=200000002; do talk channel=6; do pause; wait 86400");
    assert_eq!(run.refusals(), ["distress-in-progress"; 4]);
    assert_eq!(
        (run.stages(), run.options(0)),
        (vec!["waiting-for-ack"], vec!["resume", "cancel"])
    );
    // 5.3.3 k: none of the timeouts that can be set reaches it.
    let shortest = ["menu", "call", "distress", "voice"]
        .map(|kind| format!("set {kind}_timeout 10"))
        .join(";");
    let run = vhf(&format!("{shortest}; DISTRESS; wait 5; do pause; wait 3600"));
    assert_eq!(
        (run.stages(), run.alarms()),
        (vec!["waiting-for-ack"], vec!["count".to_owned(), "steady".into()])
    );
}

#[test]
fn before_the_acknowledgement_other_calls_are_only_logged() {
    let others = format!("receive {ALERT}; receive {ROUTINE}; receive 120 US 108 OTHER 118 126 NOTHING 117");
    let run = vhf(&format!(
        "DISTRESS; wait 5; {others}; receive 116 112 COAST 110 US 105 HERE 12 0 100 127; receive 116 112 COAST 112 US 107 HERE 12 0 100 122; wait 5"
    ));
    assert_eq!(
        (run.stages(), run.procedures().len(), run.sent().len()),
        (vec!["waiting-for-ack"], 1, 5)
    );
    assert_eq!((run.alarms().len(), &run.state()["log"]["unread"]), (2, &5.into()));
}

#[test]
fn the_first_acknowledgement_alarms_and_stops_the_repeats() {
    let run = vhf(&format!(
        "DISTRESS; wait 9; receive {OUR_ACK}; wait 60; do silence; receive 116 112 OTHER 110 US 107 HERE 12 0 100 127; wait 600; do cancel"
    ));
    assert_eq!(run.alarms(), ["count", "steady", "distress-ack!", "self-terminating"]);
    assert_eq!(
        (run.stages(), run.sent().len(), run.options(0)),
        (vec!["acknowledged"], 5, vec!["hold", "end"])
    );
    assert_eq!(run.refusals(), ["not-available"]);
}

#[test]
fn an_acknowledgement_in_mid_attempt_lets_only_the_current_alert_finish() {
    assert_eq!(
        vhf(&format!("DISTRESS; wait 0.5; receive {OUR_ACK}; wait 600"))
            .sent()
            .len(),
        2
    );
    assert_eq!(
        hf("DISTRESS; wait 10; receive 8414.5: 116 112 COAST 110 US 107 HERE 12 0 109 127; wait 600").sent_on(),
        SIX[..2]
    );
}

#[test]
fn after_the_acknowledgement_other_calls_wait_on_hold() {
    let run = vhf(&format!(
        "DISTRESS; wait 9; receive {OUR_ACK}; do silence; receive {ALERT}; receive 116 112 COAST 112 US 107 HERE 12 0 100 127"
    ));
    assert_eq!(
        (run.column("kind"), run.column("active")),
        (
            vec!["sending-distress".into(), "received-distress".into()],
            vec!["true".to_owned(), "false".into()]
        )
    );
}

#[test]
fn the_button_comes_before_whatever_is_going_on() {
    let run = hf("do talk channel=8294; do call to=200000002; DISTRESS; wait 60");
    assert_eq!(
        (run.times("transmit")[1], run.column("active")),
        (3.0, vec!["false".to_owned(), "false".into(), "true".into()])
    );
    assert_eq!(run.column("stage")[1], "not-sent");
    assert_eq!(vhf("do talk channel=72; DISTRESS; wait 5").tunes(), ["72", "16"]);
}

#[test]
fn on_mf_the_alert_goes_five_times_on_2187_5() {
    let run = on(
        "mf",
        "do talk channel=2045; DISTRESS; wait 60; do compose-distress frequencies=8414.5",
    );
    assert_eq!(
        (run.sent_on(), run.dots(), run.tunes()),
        (vec!["2187.5"; 5], vec![200; 5], vec!["2045.0", "2182.0"])
    );
    assert_eq!(
        (run.sent()[0].clone(), run.refusals()),
        (spell("112 US 107 HERE 12 0 109 127"), vec!["bad-frequency"])
    );
}

#[test]
fn on_hf_the_default_is_all_six_bands_within_a_minute() {
    let run = hf("DISTRESS; wait 100");
    run.assert_sent(&["112 US 107 HERE 12 0 109 127 + 100 0 0 50 0 127"; 6]);
    assert_eq!((run.sent_on(), run.tunes()), (SIX.to_vec(), vec!["8291.0"]));
    assert_eq!(run.times("transmit"), [3.0, 12.0, 21.0, 30.0, 39.0, 48.0]);
}

/// 4.3.1. The attempt starts at 3 s.
#[test]
fn a_minute_after_it_began_the_attempt_is_over_and_is_answered_on_any_of_its_frequencies() {
    for khz in SIX {
        let run = hf(&format!(
            "DISTRESS; wait 60; show; receive {khz}: 116 112 COAST 110 US 107 HERE 12 0 109 127"
        ));
        assert_eq!(
            (run.sent_on(), run.stages()),
            (SIX.to_vec(), vec!["waiting-for-ack", "acknowledged"]),
            "{khz}"
        );
    }
}

#[test]
fn a_multi_frequency_attempt_always_has_2_and_8_mhz_and_gaps_under_three_seconds() {
    let run = hf("do compose-distress frequencies=12577,4207.5; busy 200; DISTRESS; wait 100");
    assert_eq!(run.sent_on(), ["8414.5", "2187.5", "4207.5", "12577.0"]);
    assert!(
        run.times("transmit")
            .windows(2)
            .all(|pair| pair[1] - pair[0] <= 9.0 + 3.0)
    );
}

#[test]
fn a_single_frequency_hf_alert_moves_on_to_the_next_band() {
    let run = hf("set alert_rotation 8414.5,4207.5; do compose-distress frequencies=12577; DISTRESS; wait 900");
    let attempts: Vec<&str> = run.sent_on().chunks(5).map(|five| five[0]).collect();
    assert_eq!(attempts, ["12577.0", "8414.5", "4207.5", "12577.0"]);
    assert_eq!(run.tunes(), ["12290.0", "8291.0", "4125.0", "12290.0"]);
}

#[test]
fn on_hf_the_radio_follows_the_acknowledgement_once_it_is_silenced() {
    let ack = |khz, from| format!("receive {khz}: 116 112 {from} 110 US 107 HERE 12 0 109 127");
    let run = hf(&format!(
        "DISTRESS; wait 60; {}; wait 20; do silence; wait 1; {}; wait 1; {}; wait 60; do accept-tuning",
        ack("12577", "COAST"),
        ack("6312", "COAST"),
        ack("4207.5", "OTHER")
    ));
    assert_eq!(run.tunes(), ["8291.0", "12290.0", "6215.0", "4125.0"]);
    assert_eq!(run.times("tune")[1..], [83.0, 84.0, 145.0]);
}

#[test]
fn on_hf_the_operator_may_choose_among_the_six_voice_frequencies() {
    let run = hf("DISTRESS; wait 60; do tune channel=16420; do tune channel=8294; wait 300");
    assert_eq!(
        (run.tunes(), run.refusals()),
        (vec!["8291.0", "16420.0"], vec!["bad-channel"])
    );
    let voice = ["2182.0", "4125.0", "6215.0", "12290.0", "16420.0", "8291.0"];
    let each = voice.map(|khz| format!("do tune channel={khz}")).join(";");
    assert_eq!(hf(&format!("DISTRESS; wait 60; {each}")).tunes()[1..], voice);
}

#[test]
fn a_cancel_is_warned_of_sent_and_then_spoken() {
    let run =
        vhf("DISTRESS; wait 9; do cancel; wait 5; show; do confirm; wait 2; show; do end; do voice-done; wait 600");
    assert_eq!(
        run.sent()[5..],
        [spell("116 112 US 110 US 107 HERE 12 0 100 127 + 100 0 0 50 0 127")]
    );
    assert_eq!(
        (run.warnings(), run.times("transmit")[5]),
        (vec!["cancel-distress"], 17.0)
    );
    assert_eq!(
        (run.stages(), run.options(0)),
        (vec!["waiting-for-ack", "cancelling", "cancelled"], vec!["hold", "end"])
    );
    assert_eq!(run.refusals(), ["distress-in-progress"]);
}

#[test]
fn choosing_to_cancel_stops_the_attempt_and_going_back_resumes_it() {
    assert_eq!(vhf("DISTRESS; wait 0.5; do cancel; wait 30").sent().len(), 2);
    assert_eq!(
        vhf("DISTRESS; wait 0.5; do cancel; wait 30; do back; wait 30")
            .sent()
            .len(),
        7
    );
    assert_eq!(
        hf("DISTRESS; wait 10; do cancel; wait 30; do back; wait 60").sent_on(),
        SIX
    );
    let forgotten = vhf("DISTRESS; wait 9; do cancel; wait 300; do confirm");
    assert_eq!(
        (forgotten.sent().len(), forgotten.refusals()),
        (10, vec!["nothing-to-confirm"])
    );
}

#[test]
fn the_cancel_covers_every_band_used_by_dsc_and_then_by_voice() {
    let run = hf(
        "DISTRESS; wait 20; do cancel; do confirm; wait 60; do voice-done; do voice-done; show; do hold; do voice-done",
    );
    assert_eq!(run.sent_on(), [&SIX[..3], &SIX[..3]].concat());
    assert_eq!(
        (run.tunes(), run.dots()),
        (vec!["8291.0", "2182.0", "4125.0"], vec![200; 6])
    );
    assert!(run.times("tune")[0] > run.times("transmit")[5]);
    assert_eq!(
        (run.stages(), run.refusals()),
        (vec!["cancelling", "cancelled"], vec!["distress-in-progress"])
    );
}

#[test]
fn a_cancel_may_be_repeated_with_a_warning_until_it_is_finished() {
    let run =
        vhf("DISTRESS; wait 9; do cancel; do confirm; wait 2; do resend; do confirm; wait 2; do voice-done; do resend");
    assert_eq!(
        (run.warnings(), run.sent().len(), run.refusals()),
        (vec!["cancel-distress", "cancel-again"], 7, vec!["not-available"])
    );
}

#[test]
fn our_own_calls_coming_back_are_not_taken_for_others() {
    let cancel = "116 112 US 110 US 107 HERE 12 0 100 127";
    assert_eq!(
        vhf(&format!("DISTRESS; wait 9; receive {cancel}")).stages(),
        ["waiting-for-ack"]
    );
    let run = vhf(&format!(
        "DISTRESS; wait 3; do cancel; do confirm; wait 2; do voice-done; do end; receive {OURS}; receive {cancel}"
    ));
    assert_eq!(
        (run.stages(), &run.state()["log"]["distress"]),
        (vec!["gone"], &0.into())
    );
}

#[test]
fn an_acknowledgement_during_the_hold_for_a_resend_ends_the_hold() {
    let run = vhf(&format!(
        "DISTRESS; wait 60; do open-cover; do press-distress; wait 2; receive {OUR_ACK}; wait 11"
    ));
    assert_eq!(
        (run.stages(), run.sent().len(), &run.state()["alarm"]),
        (vec!["acknowledged"], 5, &"distress-ack".into())
    );
}

#[test]
fn each_nature_that_went_on_the_air_is_cancelled_and_no_other() {
    let natures = |run: crate::replay::Run| {
        run.sent()
            .iter()
            .filter(|call| call.starts_with("116"))
            .map(|call| call.split(' ').nth(13).unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        natures(vhf(
            "DISTRESS; wait 10; do compose-distress nature=105; DISTRESS; wait 10; do cancel; do confirm; wait 5"
        )),
        ["107", "105"]
    );
    assert_eq!(
        natures(on(
            "mf",
            "DISTRESS; wait 60; do compose-distress nature=105; busy 8; DISTRESS; do cancel; do confirm; wait 30"
        )),
        ["107"]
    );
}

#[test]
fn a_busy_channel_delays_the_dsc_cancel_but_not_the_spoken_one_for_long() {
    let run = vhf("DISTRESS; wait 10; busy 300; do cancel; do confirm; wait 31; do voice-done; wait 300");
    assert_eq!(
        (run.stages(), run.refusals().len(), run.sent().len()),
        (vec!["cancelled"], 0, 6)
    );
}

#[test]
fn a_call_that_the_button_cuts_short_raises_no_alarm() {
    assert_eq!(
        hf("do call to=200000002; DISTRESS; wait 70").alarms(),
        ["count", "steady"]
    );
}
