//! Rule 3.

use super::{ACK, ALERT, CANCEL, OUR_ACK};
use crate::replay::{on, spell, vhf};

#[test]
fn the_first_acknowledgement_of_our_alert_sounds_during_and_after_the_cancel() {
    for (meanwhile, stage) in [
        ("busy 5; do cancel; do confirm; wait 4.9", "cancelling"),
        ("do cancel; do confirm; wait 5; do voice-done", "cancelled"),
    ] {
        let run = vhf(&format!("DISTRESS; wait 10; {meanwhile}; receive {OUR_ACK}; wait 60"));
        assert_eq!(
            (&run.state()["alarm"], run.stages()),
            (&"distress-ack".into(), vec![stage])
        );
        assert_eq!(
            run.sent().last(),
            Some(&spell("116 112 US 110 US 107 HERE 12 0 100 127 + 100 0 0 50 0 127"))
        );
    }
}

#[test]
fn the_acknowledgement_of_our_earlier_nature_leaves_the_new_alert_standing() {
    let run = on(
        "mf",
        "DISTRESS; wait 60; do compose-distress nature=piracy; busy 8; DISTRESS; wait 4; receive 2187.5: 116 112 COAST 110 US 107 HERE 12 0 109 127; wait 600",
    );
    let piracy = run
        .sent()
        .iter()
        .filter(|call| call.starts_with(&spell("112 US 109")))
        .count();
    assert_eq!(
        (piracy, run.stages(), &run.state()["alarm"]),
        (15, vec!["waiting-for-ack"], &"distress-ack".into())
    );
}

#[test]
fn our_relay_that_never_left_is_not_shown_as_acknowledged() {
    let run = vhf(&format!(
        "busy 50; do drobose to=all casualty=200000002 nature=sinking; do confirm; receive {ACK}; wait 100"
    ));
    assert_eq!((run.sent().len(), run.stages()), (0, vec!["not-sent"]));
}

#[test]
fn an_alert_that_was_cut_short_is_not_settled_by_an_acknowledgement() {
    let ack = "receive 2187.5: 116 112 COAST 110 US 107 HERE 12 0 109 127";
    let run = on(
        "mf",
        &format!("DISTRESS; fail; wait 3; {ack}; wait 60; show; do silence; {ack}"),
    );
    assert_eq!(
        (run.sent().len(), run.stages()),
        (6, vec!["waiting-for-ack", "acknowledged"])
    );
    assert_eq!(run.state()["alarm"], "distress-ack");
}

#[test]
fn the_acknowledgement_of_our_alert_of_hours_ago_does_not_settle_todays() {
    let run = vhf(&format!(
        "wait 10800; do position position=49.5,-6.5; DISTRESS; wait 10; receive {OUR_ACK}"
    ));
    assert_eq!(
        (run.stages(), &run.state()["alarm"]),
        (vec!["waiting-for-ack"], &"distress-ack".into())
    );
}

#[test]
fn a_late_cancel_or_acknowledgement_does_not_settle_the_casualtys_next_distress() {
    for late in [CANCEL, ACK] {
        let run = vhf(&format!(
            "receive {ALERT}; receive {CANCEL}; wait 120; receive 112 SHIP 105 AWAY 12 2 100 127; receive {late}; show; receive 116 112 COAST 110 SHIP 105 AWAY 12 2 100 127"
        ));
        assert_eq!(run.stages(), ["waiting-for-ack", "acknowledged"]);
    }
}

#[test]
fn the_acknowledgement_of_an_alert_that_we_missed_sounds_whatever_is_left_in_the_list() {
    for ending in [CANCEL, ACK] {
        let run = vhf(&format!(
            "receive {ALERT}; receive {ending}; do silence; do silence; wait 10800; receive 116 112 COAST 110 SHIP 105 AWAY 14 58 100 127; wait 60"
        ));
        assert_eq!(
            (run.stages(), &run.state()["alarm"]),
            (vec!["acknowledged"], &"distress-ack".into())
        );
    }
}
