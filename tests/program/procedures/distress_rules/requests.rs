//! Rule 5.

use super::{ACK, ALERT};
use crate::replay::{hf, vhf};

#[test]
fn an_acknowledgement_put_on_hold_is_not_sent_and_never_leaves_later() {
    let run = vhf(&format!(
        "receive {ALERT}; do silence; busy 2; do acknowledge; do confirm; do hold; wait 3600; do activate id=1; wait 2"
    ));
    assert_eq!(
        (run.sent().len(), run.alarms().join(" ")),
        (0, "two-tone! warning!".to_owned())
    );
    assert_eq!(run.column("failure"), ["it was set aside before the channel came free"]);
}

#[test]
fn a_relay_that_is_waiting_alarms_when_the_operator_turns_to_voice() {
    let run = vhf("busy 2; do drobose to=002000001 casualty=200000002 nature=sinking; do talk channel=16; wait 1800");
    assert_eq!(
        (run.sent().len(), run.stages(), &run.state()["alarm"]),
        (0, vec!["not-sent"], &"warning".into())
    );
}

#[test]
fn a_call_gives_up_on_a_channel_that_stays_busy_for_a_minute() {
    for kind in ["voice", "acs"] {
        let run = hf(&format!("busy 200; do call to=002000001 kind={kind}; wait 400"));
        assert_eq!(
            (run.sent().len(), run.times("alarm"), run.stages()),
            (0, vec![60.0], vec!["not-sent"])
        );
    }
}

#[test]
fn a_yes_to_ending_does_not_end_a_distress_that_has_begun_again() {
    for wait in [1, 2000] {
        let run = vhf(&format!(
            "receive {ALERT}; receive {ACK}; do silence; do silence; wait 1800; do end; wait {wait}; receive 112 SHIP 105 NEAR 12 30 100 127; do confirm"
        ));
        assert_eq!(
            (run.stages(), run.refusals()),
            (vec!["waiting-for-ack"], vec!["nothing-to-confirm"])
        );
        assert_eq!(run.state()["alarm"], "two-tone");
    }
}
