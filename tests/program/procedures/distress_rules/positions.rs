//! Rule 6.

use crate::{
    checked,
    replay::{hf, replay, spell, vhf},
};

#[test]
fn todays_position_beats_yesterdays_whichever_comes_first() {
    let (yesterday, today) = ("112 SHIP 105 NEAR 20 0 100 127", "112 SHIP 105 AWAY 12 4 100 127");
    for (first, second) in [(yesterday, today), (today, yesterday)] {
        vhf(&format!(
            "wait 240; receive {first}; wait 240; receive {second}; do relay to=002000001"
        ))
        .assert_sent(&["120 COAST 112 US 112 SHIP 105 AWAY 12 4 100 117"]);
    }
}

#[test]
fn a_time_a_few_minutes_ahead_of_our_clock_is_todays() {
    vhf("receive 112 SHIP 105 NEAR 11 58 100 127; wait 240; receive 112 SHIP 105 AWAY 12 8 100 127; do relay to=002000001")
        .assert_sent(&["120 COAST 112 US 112 SHIP 105 AWAY 12 8 100 117"]);
}

#[test]
fn a_frozen_fix_is_lost_after_ten_minutes_and_old_after_four_hours() {
    let fix = checked("$GPRMC,120000,A,5015.0000,N,00407.5000,W,0.0,0.0,010126,,,A");
    let repeats = format!("nmea {fix}; wait 540; do silence;").repeat(27);
    let run = replay(&format!("station 200000001 vhf; {repeats}"));
    let started = run.events("alarm").filter(|alarm| alarm["sound"] == "warning");
    assert_eq!(
        started.map(|alarm| alarm["t"].as_f64().unwrap()).collect::<Vec<_>>(),
        [600.0, 14_400.0]
    );
}

#[test]
fn a_typed_correction_is_in_our_alert_until_the_operator_takes_it_back() {
    let corrected = "station 200000001 vhf; fix 10 10; do position position=49.5,-6.5; wait 1; fix 10 10";
    let run = replay(&format!("{corrected}; DISTRESS"));
    assert_eq!(
        (&run.sent()[0], &run.state()["position"]["corrects"]),
        (&spell("112 US 107 AWAY 12 0 100 127"), &true.into())
    );
    let run = replay(&format!("{corrected}; do use-gnss; DISTRESS"));
    assert_eq!(run.sent()[0], spell("112 US 107 1 0 0 10 0 12 0 100 127"));
}

#[test]
fn a_position_typed_for_want_of_a_receiver_gives_way_when_it_returns() {
    let run = replay(
        "station 200000001 vhf; fix 9 9; wait 900; do position position=49.5,-6.5; wait 60; fix 10 10; DISTRESS",
    );
    assert_eq!(run.sent()[0], spell("112 US 107 1 0 0 10 0 12 16 100 127"));
}

#[test]
fn zeros_for_position_and_time_are_no_position() {
    let sentence = checked("$CDDSC,12,2000000020,12,01,00,0000000000,0000,,,S,");
    for call in [
        format!("nmea {sentence}"),
        "receive 2187.5: 112 SHIP 101 0 0 0 0 0 0 0 109 127".to_owned(),
    ] {
        let run = hf(&format!("{call}; wait 30"));
        assert_eq!(
            (&run.state()["alarm"], run.column("position")),
            (&"two-tone".into(), vec!["null".to_owned()])
        );
    }
}

#[test]
fn an_odd_time_or_position_bars_no_relay() {
    for (odd, relayed) in [("NEAR 24 0", "NEAR 88 88"), ("15 2 0 4 75 88 88", "NOWHERE")] {
        vhf(&format!(
            "receive 112 SHIP 105 {odd} 100 127; wait 240; do relay to=002000001"
        ))
        .assert_sent(&[&format!("120 COAST 112 US 112 SHIP 105 {relayed} 100 117")]);
    }
}

#[test]
fn a_correction_that_is_typed_again_is_still_a_correction() {
    let run = replay(
        "station 200000001 vhf; fix 10 10; do position position=49,-6; wait 180; do position position=49.5,-6.5; fix 10 10; DISTRESS",
    );
    assert_eq!(run.sent()[0], spell("112 US 107 AWAY 12 3 100 127"));
}

#[test]
fn a_relay_that_waits_for_the_channel_goes_with_the_newest_position() {
    for (to, address) in [("002000001", "120 COAST"), ("all; do confirm", "116")] {
        let run = vhf(&format!(
            "receive 112 SHIP 105 NEAR 11 58 100 127; wait 200; busy 30; do relay to={to}; wait 10; receive 112 SHIP 105 HERE 12 3 100 127; wait 30"
        ));
        assert!(
            run.sent()[0].starts_with(&spell(&format!("{address} 112 US 112 SHIP 105 HERE 12 3"))),
            "{:?}",
            run.sent()
        );
    }
}

#[test]
fn relaying_an_old_position_does_not_make_it_new() {
    let run = vhf(
        "receive 112 SHIP 105 NEAR 88 88 100 127; wait 14400; do relay to=002000001; \
         receive 120 US 112 COAST 112 SHIP 105 HERE 15 0 100 117; wait 5; do activate id=3; do acknowledge id=3",
    );
    assert_eq!(run.sent()[1], spell("120 COAST 112 US 112 SHIP 105 HERE 15 0 100 122"));
}

#[test]
fn a_device_is_acknowledged_though_an_earlier_position_is_damaged() {
    vhf("receive 120 US 112 MOB1 112 MOB1 110 15 2 ? 4 10 88 88 126 117; \
         receive 120 US 112 MOB1 112 MOB1 110 NOWHERE 126 117; do acknowledge; do confirm")
    .assert_sent(&["120 MOB1 112 US 112 MOB1 110 NOWHERE 126 122"]);
}
