//! Others' distresses (5.4.3).

use super::*;

/// 5.4.3.3.1, 5.4.3.7 a.
#[test]
fn a_received_distress_shows_its_stage_times_content_frequencies_and_history() {
    let mut fixture = fixture(Band::MfHf, TALL);
    fixture
        .hear_on(12577.0, &format!("112 {SINKING} 109 127"))
        .reads(&["Changing to 12290.0 kHz in 10 s"]);
    fixture
        .wait(70)
        .hear_on(6312.0, &format!("102 15 20 10 5 8 112 {COAST} 112 {SINKING} 109 127"))
        .press("Silence");
    fixture.reads(&[
        "|Distress: 200000002 · Sinking|Not acknowledged yet|1:10 since it began|Active|",
        "|In distress|200000002",
        "|Position|50°20'N 004°10'W at 11:58 UTC|",
        "|Traffic by|Radiotelephone|",
        "|Heard on|12577.0, 6312.0 kHz|",
        "Listen on 6215.0 kHz",
        "|12:01:10|Distress relay from 002000001 to ships in 52°N–47°N 010°W–002°W · 6312.0 kHz|",
        "|Range|5.3 NM|Bearing|342°|At 12 kn|27 min|",
        "|12:00:00|Distress alert from 200000002 to all ships · 12577.0 kHz|",
        "|Send relay…|Other band…|Change now|Stay here|Hold|End|Send acknowledgement…|",
    ]);
    fixture
        .hear_on(6312.0, &format!("116 112 {COAST} 110 {SINKING} 109 127"))
        .wait(20)
        .press("Silence")
        .press("Hold");
    fixture.reads(&[
        "|Acknowledged|for 0:20|On hold|",
        "|Distress acknowledgement from 002000001 to all ships",
    ]);
    fixture
        .hear_on(6312.0, &format!("116 112 {SHIP} 110 {SINKING} 109 127"))
        .reads(&["its distress|Cancelled|"]);
}

/// 5.4.3.3.1 l, and what that clause wants at top level.
#[test]
fn a_relay_to_us_shows_each_stage_of_its_answer_without_scrolling() {
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    fixture
        .hear(&format!("120 {US} 112 {COAST} 112 {SINKING} 100 117"))
        .wait(5)
        .press("Silence");
    fixture.reads(&[
        "Sinking|Awaits our answer|0:05 since it began|",
        "|Send acknowledgement…|",
        "|Hold|",
        "|End|",
    ]);
    fixture
        .channel_busy(true)
        .press("Send acknowledgement")
        .press("Send acknowledgement");
    fixture
        .reads(&["Sinking|Channel busy, waiting|"])
        .channel_busy(false)
        .wait_half_a_second();
    fixture
        .reads(&["Sinking|Transmitting|"])
        .wait(2)
        .reads(&["Sinking|Acknowledged|"]);
}

/// 5.4.3.3.1 e.
#[test]
fn the_casualtys_latest_position_and_time_replace_those_on_show() {
    let mut fixture = fixture(Band::Vhf, LARGE);
    let (earlier, later) = (
        "|Position|50°20'N 004°10'W at 11:58 UTC|",
        "|Position|50°22'N 004°13'W at 12:03 UTC|",
    );
    fixture
        .hear(&format!("112 {SINKING} 100 127"))
        .reads(&[earlier])
        .wait(240);
    fixture
        .hear(&format!("112 {SHIP} 105 15 2 20 4 13 12 3 100 127"))
        .reads(&[later])
        .lacks(earlier);
    // A relay of the first alert comes last, but is older news.
    fixture
        .wait(30)
        .hear(&format!("116 112 {COAST} 112 {SINKING} 100 127"))
        .reads(&[later])
        .lacks(earlier);
}

/// 5.4.3.10, 5.4.4.8, 5.4.5.8.
#[test]
fn a_timeout_is_on_show_ten_seconds_ahead_with_the_way_to_stop_it() {
    let starts: [fn(&mut Fixture) -> &mut Fixture; 3] = [
        |fixture| fixture.hear(&format!("112 {SINKING} 100 127")).press("Silence"),
        |fixture| fixture.hear(ROUTINE).press("Silence"),
        |fixture| fixture.press("Call").enter("MMSI", "200000002").press("Send call"),
    ];
    for start in starts {
        let mut fixture = fixture(Band::Vhf, SMALLEST);
        let setup = Setup {
            distress_timeout: Some(300),
            call_timeout: Some(300),
            ..Default::default()
        };
        start(fixture.input(Input::Action(Action::Setup(setup))))
            .wait(280)
            .lacks("Closing in");
        assert!((0..22).any(|_| fixture.wait_half_a_second().shows("Closing in")));
        fixture
            .reads(&["|Closing in 10 s", "|Silence|A call is about to close"])
            .wait(9)
            .press("Keep open");
        assert_eq!(
            fixture.wait(60).lacks("Closing in").state().view.snapshot.cards.len(),
            1
        );
    }
}

/// 5.4.3.12.2 a.
#[test]
fn each_device_shows_its_state_mode_position_and_times() {
    let [first, second, third] = [1, 2, 3].map(|n| format!("97 20 0 0 {n}0"));
    let mut fixture = fixture(Band::Vhf, TALL);
    let setup = Setup {
        groups: vec![Mmsi::new(20_000_001)],
        ..Default::default()
    };
    fixture.input(Input::Action(Action::Setup(setup)));
    fixture
        .hear(&format!(
            "120 {US} 112 {first} 112 {first} 110 99 99 99 99 99 88 88 126 117"
        ))
        .wait(20);
    fixture
        .hear(&format!(
            "114 2 0 0 0 10 112 {second} 112 {second} 110 15 2 0 4 10 11 59 126 127"
        ))
        .wait(15);
    fixture
        .hear(&format!("112 {third} 110 15 1 60 4 8 12 0 126 127"))
        .wait(5)
        .reads(&["|Device|972000001 · Calling · 0:40 · to this ship|Position|Unknown|"])
        .press("972000002")
        .reads(&["|972000002 · Calling · 0:20 · to our group|Position|50°20'N 004°10'W at 11:59 UTC|"])
        .press("972000003")
        .reads(&["|972000003 · Calling · 0:05 · to all ships|Position|50°16'N 004°08'W at 12:00 UTC|"]);
    fixture
        .hear(&format!("116 112 {COAST} 110 {third} 110 15 1 60 4 8 12 0 126 127"))
        .wait(7);
    fixture
        .hear(&format!("112 {second} 110 15 2 10 4 10 12 0 126 127"))
        .reads(&["|972000003 · Answered · 0:07 · to all ships|", "2 of 3 still calling"])
        .press("972000002")
        .reads(&["|972000002 · Calling · 0:27 · to all ships|Position|50°21'N 004°10'W at 12:00 UTC|"]);
}

/// 5.4.3.12.2 b.
#[test]
fn the_words_and_the_options_are_for_the_device_on_show() {
    let mut fixture = fixture(Band::Vhf, LARGE);
    for device in ["97 20 0 0 10 110 15 1 60", "97 20 0 0 20 110 15 1 70"] {
        fixture.hear(&format!("112 {device} 4 8 12 0 126 127"));
    }
    fixture
        .reads(&["MAYDAY 972000001\nPosition 50°16.0'"])
        .press("972000002")
        .reads(&["MAYDAY 972000002\nPosition 50°17.0'"])
        .press("Send acknowledgement")
        .press("Yes, send acknowledgement");
    assert!(fixture.state().sent[0].starts_with(&format!("116 112 {US} 110 97 20 0 0 20 ")));
}
