//! The voice cancel by data (5.4.2.11.1).

use serde_json::json;

use crate::replay::{Run, hf, on, words};

/// The DSC cancels of an alert on three bands have gone.
fn cancelling(script: &str) -> Run {
    hf(&format!(
        "set telex_cancel on; do compose-distress frequencies=2187.5,8414.5,12577; DISTRESS; wait 60; \
         do cancel; do confirm; wait 35; {script}"
    ))
}

/// How the voice cancel stands on each band, at each `show` and at the end.
fn voice(run: &Run) -> Vec<String> {
    let bands = |state: &serde_json::Value| {
        let steps = state["procedures"][0]["cancel"].as_array().unwrap().iter();
        steps
            .map(|step| step["voice"].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    run.events("state").map(bands).collect()
}

#[test]
fn the_cancel_by_telex_is_tuned_for_and_sent_on_each_band_in_turn() {
    let run = cancelling("do by-telex; wait 40; show; do end; do voice-done; wait 60");
    assert_eq!(run.each("telex", "frequency"), ["8376.5", "2174.5", "12520.0"]);
    assert!(run.tunes().ends_with(&["8376.5", "2174.5", "12520.0", "12290.0"]));
    let text = "ALL STATIONS\nTHIS IS MMSI 200000001\nPOSITION 50-15.0N 004-07.5W\n\
                PLEASE CANCEL MY DISTRESS ALERT OF 12:00 UTC\nNNNN";
    assert_eq!(run.each("telex", "text"), [text; 3]);
    assert_eq!(
        voice(&run),
        [
            "telex-sent telex-waiting telex-waiting",
            "telex-sent telex-sent telex-sent"
        ]
    );
    assert_eq!(
        (run.stages(), run.refusals().len()),
        (vec!["cancelling", "cancelled"], 2)
    );
    assert_eq!(run.state()["log"]["sent"], json!(1 + 3 + 3));
}

#[test]
fn the_telex_is_offered_only_on_mf_and_hf_once_switched_on_and_after_the_dsc_cancel() {
    let cancel = "DISTRESS; wait 60; do cancel; do confirm";
    for (band, setting, wait, refusal) in [
        ("mf", "", 20, Some("switched-off")),
        ("vhf", "set telex_cancel on", 20, Some("not-available")),
        ("mf", "set telex_cancel on", 5, Some("distress-in-progress")),
        ("mf", "set telex_cancel on", 20, None),
    ] {
        let run = on(
            band,
            &format!("{setting}; {cancel}; wait {wait}; show; do by-telex; wait 60"),
        );
        let options = words(&run.events("state").next().unwrap()["procedures"][0]["options"]);
        assert_eq!(options.contains(&"by-telex"), refusal.is_none());
        assert_eq!(run.refusals().first().copied(), refusal);
        assert_eq!(run.events("telex").count(), usize::from(refusal.is_none()));
    }
}

#[test]
fn a_telex_that_fails_alarms_holds_up_no_other_and_may_be_sent_again_or_spoken() {
    for mend in ["do by-telex; wait 40", "do voice-done"] {
        let run = cancelling(&format!("do by-telex; wait 5; fail; wait 100; show; {mend}"));
        assert_eq!(voice(&run)[0], "telex-failed telex-sent telex-sent");
        let failed = run.events("state").next().unwrap();
        assert_eq!(
            (
                &failed["alarm"],
                &failed["frequency"],
                &failed["procedures"][0]["failure"]
            ),
            (&json!("warning"), &json!("8291.0"), &json!("cut short"))
        );
        assert_eq!(run.stages(), ["cancelling", "cancelled"]);
        assert!(run.procedures()[0]["failure"].is_null() && run.state()["alarm"] == "none");
    }
}

#[test]
fn the_operator_may_stop_the_telex_and_speak_and_no_band_is_done_twice() {
    let run = cancelling("do voice-done; do by-telex; wait 40; do by-voice; wait 100; show; do voice-done");
    assert_eq!(run.each("telex", "frequency"), ["2174.5", "12520.0"]);
    assert_eq!(voice(&run), ["done telex-sent waiting", "done telex-sent done"]);
    assert_eq!(run.tunes().last(), Some(&"12290.0"));
    assert!(!run.alarms().contains(&"warning!".to_owned()));
}

#[test]
fn the_distress_button_cuts_a_telex_and_the_alert_goes_at_once() {
    let run = cancelling("do by-telex; wait 2; DISTRESS; wait 100");
    let (telex, alert) = (run.times("telex"), run.times("transmit")[6]);
    assert_eq!((telex.len(), alert - telex[0]), (1, 5.0));
    assert_eq!((run.stages(), run.sent().len()), (vec!["waiting-for-ack"], 9));
    assert!(run.procedures()[0]["failure"].is_null());
}

#[test]
fn a_telex_does_not_stand_for_a_dsc_cancel_that_still_waits() {
    let run = on(
        "mf",
        "set telex_cancel on; DISTRESS; wait 60; busy 100 2187.5; do cancel; do confirm; wait 31; \
         do by-telex; wait 60; show; wait 60",
    );
    assert_eq!(
        (voice(&run)[0].as_str(), run.stages()),
        ("telex-sent", vec!["cancelling", "cancelled"])
    );
}

#[test]
fn an_alert_that_cuts_a_telex_is_followed_by_speech_on_a_voice_frequency() {
    for (wait, voice) in [(2, "8291.0"), (35, "2182.0")] {
        let run = cancelling(&format!("do by-telex; wait {wait}; DISTRESS; wait 100"));
        assert_eq!(run.state()["frequency"], voice);
    }
}
