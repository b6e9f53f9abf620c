use crate::replay::{hf, on, spell, vhf};

const CALL: &str = "do call to=200000002; wait 2";
const ACCEPTED: &str = "receive 120 US 100 SHIP 100 126 90 0 72 126 126 126 122";

#[test]
fn the_answer_alarms_once_and_tunes_to_the_channel_that_it_names() {
    let run = vhf(&format!(
        "{CALL}; show; {ACCEPTED}; wait 5; {ACCEPTED}; show; do resend; do end; do confirm"
    ));
    assert_eq!(
        (run.stages(), run.alarms()),
        (
            vec!["waiting-for-ack", "acknowledged", "gone"],
            vec!["routine-ack".to_owned()]
        )
    );
    assert_eq!(
        (run.tunes(), run.warnings(), run.refusals()),
        (vec!["72", "16"], vec!["end-during-traffic"], vec!["not-available"])
    );
}

#[test]
fn the_answer_to_an_urgency_call_must_be_silenced() {
    let run = vhf(
        "do call to=002000001 category=urgency; wait 2; receive 120 US 110 COAST 100 126 90 0 67 126 126 126 122; wait 60",
    );
    assert_eq!(
        (run.alarms(), &run.state()["alarm"]),
        (vec!["urgency-ack!".to_owned()], &"urgency-ack".into())
    );
}

#[test]
fn a_refusal_or_a_channel_that_we_lack_leaves_the_radio_alone() {
    for answer in ["104 102 90 0 6", "100 126 90 0 99", "100 126 90 0 70"] {
        let run = vhf(&format!(
            "{CALL}; receive 120 US 100 SHIP {answer} 126 126 126 122; wait 30"
        ));
        assert_eq!((run.stages(), run.tunes().len()), (vec!["acknowledged"], 0), "{answer}");
    }
}

#[test]
fn only_the_called_stations_answer_to_that_question_counts() {
    let run = vhf(&format!(
        "{CALL}; receive 120 US 100 OTHER 100 126 90 0 72 126 126 126 122; receive 120 US 108 SHIP 118 126 NOTHING 122; receive 120 OTHER 100 SHIP 100 126 90 0 72 126 126 126 122"
    ));
    assert_eq!(
        (run.column("stage"), run.tunes().len()),
        (
            vec![
                "waiting-for-ack".to_owned(),
                "acknowledged".into(),
                "acknowledged".into()
            ],
            0
        )
    );
}

#[test]
fn a_call_can_be_resent_until_it_is_answered() {
    let run = vhf(&format!("{CALL}; do resend; wait 2; do end"));
    assert_eq!(
        (run.sent().len(), run.sent()[0] == run.sent()[1], run.warnings()),
        (2, true, vec!["end-before-objective"])
    );
}

#[test]
fn a_call_to_many_is_done_once_sent_and_may_be_resent_with_a_warning() {
    let run = vhf("do call to=020000001 channel=8; wait 2; do resend; do confirm; wait 2");
    assert_eq!(
        (run.stages(), run.tunes(), run.sent().len(), run.warnings()),
        (vec!["acknowledged"], vec!["8"], 2, vec!["send-after-objective"])
    );
    assert!(run.times("tune")[0] > run.times("transmit")[0]);
}

#[test]
fn an_answer_that_comes_after_the_call_was_ended_brings_it_back() {
    let run = vhf(&format!("{CALL}; do end; do confirm; wait 60; {ACCEPTED}"));
    assert_eq!(
        (run.column("kind"), run.column("id"), run.stages()),
        (
            vec!["sending-call".to_owned()],
            vec!["2".to_owned()],
            vec!["acknowledged"]
        )
    );
    assert_eq!(
        (run.tunes(), run.alarms()),
        (vec!["72"], vec!["routine-ack".to_owned()])
    );
}

#[test]
fn an_idle_call_ends_after_15_minutes_with_ten_seconds_warning_unless_kept() {
    let run = vhf(&format!("{CALL}; wait 893; do keep; wait 899; show; wait 1"));
    assert_eq!(
        (run.stages(), run.alarms()),
        (vec!["waiting-for-ack", "gone"], vec!["discrete".to_owned(); 2])
    );
    assert_eq!(run.times("alarm")[2], 895.0 + 890.0);
    assert_eq!(
        vhf(&format!("set call_timeout off; {CALL}; wait 5000")).stages(),
        ["waiting-for-ack"]
    );
}

#[test]
fn on_a_duplex_channel_we_listen_where_the_coast_station_transmits() {
    for frequencies in ["8 19 50 8 71 90", "8 19 50 126 126 126", "30 8 1 126 126 126"] {
        let run = hf(&format!(
            "do call to=002000001 on=8415; wait 20; receive 8436.5: 120 US 100 COAST 109 126 {frequencies} 122"
        ));
        assert_eq!(
            (run.tunes(), run.each("tune", "transmit_frequency")),
            (vec!["8719.0"], vec!["8195.0"]),
            "{frequencies}"
        );
    }
}

#[test]
fn an_acs_call_sweeps_the_bands_counting_down() {
    let run = hf("do call to=200000002 kind=acs; wait 100");
    assert_eq!(
        (run.sent_on(), run.dots()),
        (
            vec!["2174.5", "4177.5", "6268.0", "8376.5", "12520.0", "16695.0"],
            vec![200; 6]
        )
    );
    assert_eq!(run.sent()[0], spell("120 SHIP 106 US 109 125 2 4 50 2 4 50 117"));
    assert_eq!(run.sent()[5], spell("120 SHIP 106 US 109 120 16 52 80 16 52 80 117"));
    assert_eq!(run.state()["log"]["sent"], 1);
    let mf = on("mf", "do call to=002000001 kind=acs; wait 100");
    mf.assert_sent(&["120 COAST 106 US 109 120 55 HERE 117"]);
    assert_eq!(
        (mf.dots(), hf("set acs off; do call to=200000002 kind=acs").refusals()),
        (vec![200], vec!["switched-off"])
    );
}

#[test]
fn an_acs_response_ends_the_sweep_and_sets_the_frequency() {
    let run = hf(
        "do call to=200000002 kind=acs; wait 20; receive 4177.5: 120 US 106 SHIP 109 126 4 14 60 4 14 60 122; wait 100",
    );
    assert_eq!(
        (run.sent().len(), run.tunes(), run.stages()),
        (3, vec!["4146.0"], vec!["acknowledged"])
    );
}

#[test]
fn an_answer_answers_one_call_and_never_one_that_has_not_gone() {
    for busy in [0, 60] {
        let run = vhf(&format!(
            "{CALL}; busy {busy}; do call to=200000002 category=urgency; wait 2; {ACCEPTED}"
        ));
        assert_eq!(
            (run.column("stage")[0].as_str(), run.alarms()),
            ("acknowledged", vec!["routine-ack".to_owned()])
        );
        assert_ne!(run.column("stage")[1], "acknowledged");
    }
}

#[test]
fn on_mf_and_hf_a_bare_number_is_kilohertz_or_a_duplex_channel() {
    assert_eq!(
        hf("do talk channel=2078; do talk channel=801").tunes(),
        ["2078.0", "8719.0"]
    );
}

/// 5.4.4.9, 5.4.5.9.
#[test]
fn going_back_from_a_warning_leaves_the_call_as_it_was() {
    let to_group = "receive 114 GROUP 100 SHIP 100 126 90 0 6 126 126 126 117";
    let answered = format!("receive {}; do comply; wait 2", super::ROUTINE);
    for (start, action) in [
        (CALL, "end"),
        ("do call to=020000001; wait 2", "resend"),
        (to_group, "comply"),
        (&answered, "resend"),
        (&answered, "end"),
    ] {
        let (plain, back) = (
            vhf(start),
            vhf(&format!("{start}; do {action}; do back; do confirm; wait 5")),
        );
        assert_eq!(
            (back.warnings().len(), back.refusals()),
            (1, vec!["nothing-to-confirm"]),
            "{start}; {action}"
        );
        assert_eq!(
            (back.sent(), back.stages(), back.options(0)),
            (plain.sent(), plain.stages(), plain.options(0))
        );
    }
}
