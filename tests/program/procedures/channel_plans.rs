//! The VHF channels of the USA and Canada.

use crate::replay::{Run, vhf};

fn under(plan: &str, script: &str) -> Run {
    vhf(&format!("set channel_plan {plan}; {script}"))
}

#[test]
fn the_us_coast_guards_channel_is_agreed_to_in_north_america_by_either_number() {
    for (plan, channel) in [("usa", "10 22"), ("USA", "0 22"), ("canada", "10 22")] {
        let call = format!("receive 120 US 108 COAST 100 126 90 {channel} 126 126 126 117; do comply; wait 5");
        let run = under(plan, &call);
        run.assert_sent(&[&format!("120 COAST 108 US 100 126 90 {channel} 126 126 126 122")]);
        assert_eq!(run.tunes(), ["1022"]);
    }
    let abroad = vhf("receive 120 US 108 COAST 100 126 90 10 22 126 126 126 117; do comply; wait 5");
    assert!(abroad.tunes().is_empty());
}

#[test]
fn a_channel_is_taken_by_its_letter_name_and_only_if_the_plan_has_it() {
    let talk = "do talk channel=22A; do talk channel=7; do talk channel=88a; do talk channel=2";
    let run = under("usa", talk);
    assert_eq!(
        (run.tunes(), run.refusals()),
        (vec!["1022", "1007", "88"], vec!["bad-channel"])
    );
    assert_eq!(under("canada", talk).tunes(), ["1022", "1007", "88", "2"]);
    assert_eq!(under("international", talk).tunes(), ["7", "2"]);
}

#[test]
fn in_the_usa_a_routine_call_does_not_propose_the_safety_channel() {
    under("usa", "do call to=200000002; wait 5").assert_sent(&["120 SHIP 100 US 100 126 90 0 72 126 126 126 117"]);
}

#[test]
fn a_receive_only_channel_is_listened_to_but_never_offered_or_agreed_to() {
    for (plan, channel, symbols) in [("canada", "2021", "20 21"), ("usa", "15", "0 15")] {
        let ours = under(
            plan,
            &format!("do talk channel={channel}; do call to=200000002 channel={channel}; wait 5"),
        );
        assert_eq!(ours.refusals(), ["receive-only"; 2]);
        assert!(ours.sent().is_empty() && ours.tunes().is_empty());

        let asked = format!("receive 120 US 100 SHIP 100 126 90 {symbols} 126 126 126 117; wait 5");
        under(plan, &asked).assert_sent(&[&format!("120 SHIP 100 US 104 108 90 {symbols} 126 126 126 122")]);

        let broadcast = format!("receive 116 108 COAST 100 126 90 {symbols} 126 126 126 127; wait 30");
        assert_eq!(under(plan, &broadcast).tunes(), [channel]);
    }
}
