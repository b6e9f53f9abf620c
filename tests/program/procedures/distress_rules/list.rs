//! Rule 7.

use super::OUR_ACK;
use crate::replay::{hf, spell, vhf};

#[test]
fn a_list_full_of_cancelled_alerts_makes_room_for_a_call_to_us() {
    let cancelled = |ship| {
        format!("receive 8414.5: 116 112 20 0 2 {ship} 0 110 20 0 2 {ship} 0 107 30 0 0 4 7 11 58 109 127; wait 600;")
    };
    let full: String = (0..7).map(cancelled).collect();
    let run = hf(&format!(
        "{full} receive 2187.5: 120 US 110 COAST 109 126 2 18 20 2 18 20 117; do activate; do comply; wait 10"
    ));
    run.assert_sent(&["120 COAST 110 US 109 126 2 18 20 2 18 20 122"]);
}

#[test]
fn our_own_distress_keeps_its_place_in_a_full_list() {
    let others: String = (0..9)
        .map(|ship| format!("receive 112 20 0 2 {ship} 0 105 NEAR 11 58 100 127;"))
        .collect();
    let run = vhf(&format!(
        "DISTRESS; wait 10; receive {OUR_ACK}; do silence; do hold; {others}"
    ));
    assert_eq!(
        (run.procedures().len(), &run.procedures()[0]["kind"]),
        (7, &"sending-distress".into())
    );
}

#[test]
fn a_relay_to_us_about_us_can_be_answered() {
    let run = vhf(&format!(
        "DISTRESS; wait 10; receive {OUR_ACK}; do silence; wait 60; receive 120 US 112 COAST 112 US 107 HERE 12 0 100 117; wait 5; do acknowledge"
    ));
    assert_eq!(
        run.sent().last(),
        Some(&spell("120 COAST 112 US 112 US 107 HERE 12 0 100 122"))
    );
}
