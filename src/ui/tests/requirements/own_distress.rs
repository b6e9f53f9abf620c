//! Our own alert and its cancel (5.4.2).

use super::*;

/// 5.4.2.3.1, 5.4.2.7.
#[test]
fn our_own_alert_shows_its_stage_times_content_frequencies_and_options() {
    let mut fixture = fixture(Band::MfHf, SMALLEST);
    fixture
        .press("Compose distress")
        .press("Flooding")
        .channel_busy(true)
        .hold_distress();
    fixture
        .reads(&["|Our distress alert · Flooding|Channel busy, waiting|"])
        .channel_busy(false);
    fixture
        .wait(1)
        .reads(&["|Our distress alert · Flooding|Transmitting|"])
        .wait(59)
        .reads(&[
            "|Our distress alert · Flooding|Not acknowledged yet|",
            "|Alert sent. It repeats in ",
            "|Position|50°15.0000'N 004°07.5000'W at 12:00 UTC|",
            "|Traffic by|Radiotelephone|",
            "|Sent on|8414.5, 2187.5, 4207.5, 6312.0, 12577.0, 16804.5 kHz|",
            "|Channel|8291.0 kHz|",
            "|Pause repeats|Send cancel…|Other band…|",
        ]);
    fixture
        .lacks("Log (")
        .hear_on(8414.5, &format!("112 {SINKING} 109 127"))
        .reads(&["|Log (1)|"]);
    fixture
        .hear_on(
            8414.5,
            &format!("116 112 {COAST} 110 {US} 101 15 1 50 4 7 12 0 109 127"),
        )
        .wait(75)
        .press("Silence");
    fixture.reads(&[
        "|Our distress alert · Flooding|Acknowledged|for 1:15|Active|",
        "|Answered by|002000001",
        "|Hold|End|",
    ]);
    fixture
        .lacks("It repeats")
        .press("Hold")
        .reads(&["|for 1:15|On hold|", "|Activate|"]);
}

/// 5.4.2.4 b, e.
#[test]
fn the_button_counts_from_three_flashing_each_second_and_then_says_that_it_sent() {
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    let button = fixture.place("DISTRESS").center();
    fixture.press("DISTRESS").pointer(button, true);
    for left in [3, 2, 1] {
        let count = format!("Sending in {left}");
        let lit = fixture.reads(&[&count]).ground_of(&count);
        assert_ne!(fixture.wait_half_a_second().ground_of(&count), lit);
        fixture.wait_half_a_second();
    }
    fixture
        .pointer(button, false)
        .lacks("Alert sent")
        .wait(3)
        .reads(&["|Alert sent."]);
}

/// 5.4.2.10 asks for 10 s at least; 5.4.2.3.1 for the time that is left.
#[test]
fn a_repeat_is_warned_of_through_its_last_ten_seconds_and_can_be_paused() {
    const WARNING: &str = "pause it if you are talking";
    for band in [Band::Vhf, Band::MfHf] {
        // The first run finds the second in which the repeat goes. The second has the same seed.
        let mut first = fixture(band, SMALLEST);
        let attempt = first.hold_distress().wait(200).state().sent.len();
        let repeat = (201..=270)
            .find(|_| first.wait(1).state().sent.len() > attempt)
            .unwrap();

        let mut fixture = fixture(band, SMALLEST);
        fixture
            .hold_distress()
            .wait(repeat - 60)
            .reads(&["It repeats in 1:00"])
            .lacks(WARNING)
            .wait(49);
        for left in (1..=11).rev() {
            fixture.reads(&[&format!("It repeats in 0:{left:02}"), WARNING, "|Pause repeats|"]);
            fixture.wait(u64::from(left > 1));
        }
        assert_eq!(fixture.press("Pause repeats").wait(600).state().sent.len(), attempt);
    }
}

/// 5.4.2.11.1.
#[test]
fn a_cancel_shows_its_bands_its_stages_and_the_words_to_say() {
    let mut fixture = fixture(Band::MfHf, TALL);
    fixture.hold_distress().wait(10).press("Send cancel").wait(10);
    fixture.reads(&[
        "then you cancel by voice",
        "|To cancel on|8414.5, 2187.5 kHz|",
        "|No, go back|",
    ]);
    fixture
        .press("Yes, send cancel")
        .reads(&["The DSC cancel is going out"])
        .wait(30);
    fixture.reads(&[
        "Say this on 8291.0 kHz",
        "MMSI 200000001",
        "|8291.0 kHz|DSC cancel sent · voice cancel to come|",
    ]);
    assert!(
        fixture.reading().to_lowercase().contains("cancel my distress alert"),
        "{}",
        fixture.reading()
    );
    fixture
        .press("Voice cancel done")
        .lacks("|End|")
        .lacks("|Hold|")
        .reads(&[
            "Say this on 2182.0 kHz",
            "|8291.0 kHz|DSC cancel sent · voice cancel done|",
            "|2182.0 kHz|DSC cancel sent · voice cancel to come|",
        ]);
    fixture
        .press("Voice cancel done")
        .reads(&["The cancel is complete", "|Hold|End|"]);
}

/// M.493-16 § 12.12.
#[test]
fn closing_on_a_live_alert_says_why_not_and_leads_through_the_cancel() {
    const REASON: &str = "The window cannot close while our alert stands";
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    fixture
        .hold_distress()
        .wait(5)
        .press("Send cancel")
        .lacks(REASON)
        .press("No, go back")
        .press("Setup");
    assert!(!fixture.request_close());
    fixture.reads(&[REASON]);
    assert_eq!(fixture.wait(5).state().sent.len(), 5, "nothing is cancelled unasked");
    fixture.press("Yes, send cancel").wait(2);
    assert!(fixture.state().sent[5].starts_with(&format!("116 112 {US} 110 {US} 107 ")));
    assert!(
        fixture.state().view.snapshot.open_alert().is_some(),
        "it stands until the voice cancel"
    );
    fixture.press("Voice cancel done");
    assert!(fixture.state().view.snapshot.open_alert().is_none() && !fixture.state().app.closing);
    assert!(!fixture.request_close());
    assert!(fixture.press("Yes, end the watch").request_close());
}

#[test]
fn the_window_does_not_close_while_the_distress_button_is_held() {
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    let button = fixture.place("DISTRESS").center();
    fixture.press("DISTRESS").pointer(button, true).wait(2);
    assert!(!fixture.request_close());
    assert!(fixture.pointer(button, false).wait(5).state().sent.is_empty());
    assert!(!fixture.request_close());
    assert!(fixture.press("Yes, end the watch").request_close());
}

#[test]
fn closing_in_the_middle_of_a_cancel_says_why_not_and_shows_the_cancel() {
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    fixture.hold_distress().wait(5).press("Send cancel");
    fixture.press("Yes, send cancel").wait(2).press("Log");
    assert!(!fixture.request_close());
    fixture.reads(&["The window cannot close until", "|Voice cancel done|"]);
}

#[test]
fn going_back_takes_back_the_wish_to_close() {
    let mut fixture = fixture(Band::Vhf, SMALLEST);
    assert!(!fixture.hold_distress().wait(5).request_close());
    fixture.press("No, go back").lacks("The window cannot close");
    fixture.press("Send cancel").lacks("The window cannot close");
}

/// 5.4.2.10, 5.4.5.6 a.
#[test]
fn a_repeat_and_a_change_of_channel_are_announced_on_any_page() {
    let mut own = fixture(Band::Vhf, SMALLEST);
    own.hold_distress().wait(5).press("Log").lacks("Our alert repeats");
    let warned = (0..270).take_while(|_| own.wait(1).state().sent.len() == 5).count();
    assert!(warned > 200);
    let mut own = fixture(Band::Vhf, SMALLEST);
    own.hold_distress()
        .wait(5)
        .press("Log")
        .wait(warned as u64 - 10)
        .reads(&["Our alert repeats in 11 s"]);

    let mut fixture = fixture(Band::Vhf, SMALLEST);
    fixture.press("Setup").hear(SAFETY);
    fixture.reads(&["Changing to Ch 67 in 10 s"]);
}
