//! Rule 4.

use crate::replay::{hf, spell, vhf};

const OUR_CANCEL: &str = "116 112 US 110 US 107 HERE 12 0 100 127 + 100 0 0 50 0 127";

#[test]
fn an_alert_with_our_own_mmsi_cannot_be_cancelled_by_acknowledging_it() {
    let run = vhf("receive 112 US 105 HERE 12 0 100 127; do silence; do acknowledge; do confirm; wait 2");
    assert_eq!((run.sent().len(), run.stages()), (0, vec!["waiting-for-ack"]));
    assert!(!run.options(0).contains(&"acknowledge"));
}

#[test]
fn it_is_not_cancelled_and_cannot_be_ended_until_the_dsc_cancel_has_gone() {
    let run = vhf("DISTRESS; wait 10; busy 40; do cancel; do confirm; wait 31; do voice-done; show; do end; wait 60");
    assert_eq!(
        (run.stages(), run.refusals()),
        (vec!["cancelling", "cancelled"], vec!["distress-in-progress"])
    );
    assert_eq!(run.sent().last(), Some(&spell(OUR_CANCEL)));
}

#[test]
fn the_cancel_can_be_repeated_on_a_band_that_is_done() {
    let run = hf(
        "DISTRESS; wait 60; do cancel; do confirm; wait 70; do voice-done; do tune channel=8291; do resend; do confirm; wait 12",
    );
    assert_eq!(
        (run.sent_on().len(), run.sent_on()[12], run.refusals().len()),
        (13, "8414.5", 0)
    );
    assert_eq!(
        run.sent()[12],
        spell("116 112 US 110 US 107 HERE 12 0 109 127 + 100 0 0 50 0 127")
    );
}

#[test]
fn one_busy_band_holds_up_the_cancel_on_no_other() {
    let run = hf("DISTRESS; wait 60; busy 100 8414.5; do cancel; do confirm; wait 200");
    assert_eq!(
        run.sent_on()[6..],
        ["2187.5", "4207.5", "6312.0", "12577.0", "16804.5", "8414.5"]
    );
    assert!(run.times("transmit")[10] < 63.0 + 45.0);
}
