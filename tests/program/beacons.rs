//! AIS beacons. The sentences were encoded by pyais.

use serde_json::{Value, json};

use crate::{
    checked,
    replay::{Run, vhf},
};

/// 972000001, active, at 50.26 -4.13; then at 50.27 -4.14; then there with its fix lost.
const MOB: &str = "1>Nv;0NP00Oe62PLhTp0000EP000,0";
const MOB_DRIFTED: &str = "1>Nv;0NP00Oe370LhtD0000EP000,0";
const MOB_FIX_LOST: &str = "1>Nv;0NP00Oe370LhtD0001wP000,0";
const MOB_IN_TEST: &str = "1>Nv;0OP00OdiR0Lj2`0000EP000,0";
const MOB_TEST_TEXT: &str = ">>Nv;0@lt:1@E=@,2";
const EPIRB: &str = "1>Pp?PNP00ObO30LSI80000;P000,0";
const EPIRB_TEXT: &str = ">>Pp?P@E0U8:04=@UHD,2";
const EPIRB_HEX_ID: &str = ">>Pp?P@w4C0C8?@7GPHH8HH,2";
const EPIRB_TEST_HEX_ID: &str = ">>Pp?PQCTC0C8?@7GPHH8HH,2";
const SART_WITHOUT_POSITION: &str = "1>M46PNP00<tSF0l4Q@0001wP000,0";
const SHIP_WITH_STATUS_14: &str = "12vg21vP00Oc`BPLaWT0000;P000,0";
const MOB_BY_DSC: &str = "receive 112 MOB1 110 NOWHERE 126 127";

/// A payload can hold a `;`, which `\;` keeps from ending the line.
fn ais(payload: &str) -> String {
    format!(
        "nmea {}",
        checked(&format!("!AIVDM,1,1,,A,{payload}")).replace(';', "\\;")
    )
}

fn heard(steps: &[&str]) -> Run {
    let line = |step: &&str| {
        if step.contains(' ') {
            (*step).to_owned()
        } else {
            ais(step)
        }
    };
    vhf(&steps.iter().map(line).collect::<Vec<_>>().join(";"))
}

fn beacon<'a>(run: &'a Run, key: &str) -> &'a Value {
    &run.state()["beacons"][0][key]
}

#[test]
fn an_active_beacon_gives_one_warning_and_no_procedure_however_many_bursts_come() {
    let run = heard(&[
        EPIRB_TEXT,
        EPIRB,
        "do silence",
        "wait 60",
        EPIRB,
        EPIRB_HEX_ID,
        "wait 600",
        EPIRB,
        "wait 600",
        EPIRB,
    ]);
    assert_eq!((run.alarms(), run.procedures().len()), (vec!["warning!".to_owned()], 0));
    let expected = json!([{
        "mmsi": "974000001", "kind": "epirb", "test": false, "active": true, "position": { "lat": 49.9, "lon": -4.7 },
        "position_old": false, "hex_id": "1D0D2C4A58FFBFF", "country_digits": 232, "text": "EPIRB ACTIVE",
    }]);
    assert_eq!(run.state()["beacons"], expected);
}

#[test]
fn a_beacon_is_active_by_its_text_or_status_alone_with_or_without_a_position() {
    for (message, kind) in [
        (EPIRB_TEXT, "epirb"),
        (EPIRB_HEX_ID, "epirb"),
        (SART_WITHOUT_POSITION, "sart"),
    ] {
        let run = heard(&[message]);
        assert_eq!(
            (run.alarms().len(), beacon(&run, "kind"), beacon(&run, "position")),
            (1, &json!(kind), &Value::Null)
        );
    }
    assert_eq!(heard(&[SHIP_WITH_STATUS_14]).state()["beacons"], json!([]));
}

#[test]
fn a_test_is_shown_as_a_test_with_no_alarm_and_never_hides_an_emergency() {
    for message in [MOB_IN_TEST, MOB_TEST_TEXT, EPIRB_TEST_HEX_ID] {
        let run = heard(&[message]);
        assert_eq!((run.alarms().len(), beacon(&run, "test")), (0, &json!(true)));
    }
    let run = heard(&[MOB_IN_TEST, MOB, MOB_TEST_TEXT]);
    assert_eq!((run.alarms().len(), beacon(&run, "test")), (1, &json!(false)));
    assert_eq!(beacon(&heard(&[MOB, "wait 3600", MOB_TEST_TEXT]), "test"), true);
}

#[test]
fn ais_keeps_a_man_overboard_position_fresh_without_another_alarm() {
    let device = |run: &Run| {
        let device = &run.procedures()[0]["devices"][0];
        (device["position"]["lat"].clone(), device["position_time"].clone())
    };
    let run = heard(&[
        MOB_BY_DSC,
        "do silence",
        "wait 60",
        MOB,
        "wait 60",
        MOB_DRIFTED,
        "wait 60",
        MOB_FIX_LOST,
        "receive 112 MOB1 110 HERE 12 1 126 127",
    ]);
    assert_eq!(
        (device(&run), beacon(&run, "position_old")),
        ((json!(50.27), json!("12:02")), &json!(true))
    );
    assert_eq!(run.alarms(), ["two-tone!", "self-terminating"]);
    let ais_first = heard(&[MOB, "wait 20", MOB_BY_DSC, "do silence"]);
    assert_eq!(
        (device(&ais_first), &ais_first.state()["alarm"]),
        ((json!(50.26), json!("12:00")), &json!("none"))
    );
}

#[test]
fn a_malformed_or_partial_message_is_skipped_and_counted() {
    let broken = [
        "1,1,,A,1>Nv;0NP00Oe62PLhTp,0",
        "1,1,,A,1>Nv;0NP00Oe62PLhTp0000EP0zz,0",
        "2,2,3,A,00000000000,2",
        "1,1,,A,,0",
        "1,2,,A,1>Nv;0NP00Oe62PLhTp0000EP000,0",
        "1,1,,A,>>Nv,0",
    ];
    let lines = broken.map(|rest| format!("nmea {}", checked(&format!("!AIVDM,{rest}")).replace(';', "\\;")));
    let run = vhf(&format!("{}; {}", lines.join(";"), ais(EPIRB)));
    assert_eq!(
        (&run.state()["lines"], run.state()["beacons"].as_array().unwrap().len()),
        (&json!({ "good": 1, "bad": 6 }), 1)
    );
}

#[test]
fn no_number_of_tests_pushes_out_an_active_beacon() {
    let armour = |six_bits: usize| char::from(if six_bits < 40 { six_bits + 48 } else { six_bits + 56 } as u8);
    // The fifth and sixth characters are low bits of the identity.
    let tests: Vec<String> = (0..700)
        .map(|n| format!(">>Nv{}{}@lt:1@E=@,2", armour(12 + n / 64), armour(n % 64)))
        .collect();
    let run = heard(
        &[
            &[EPIRB, "wait 60"][..],
            &tests.iter().map(String::as_str).collect::<Vec<_>>(),
        ]
        .concat(),
    );
    assert_eq!(
        (run.state()["beacons"].as_array().unwrap().len(), beacon(&run, "mmsi")),
        (500, &json!("974000001"))
    );
}

#[test]
fn a_beacon_first_heard_during_our_own_alert_warns_once_that_is_over() {
    let alert = [
        "do open-cover",
        "do press-distress",
        "wait 10",
        EPIRB,
        "do cancel",
        "do confirm",
        "wait 5",
    ];
    let run = heard(&[&alert[..], &["do voice-done", "wait 5", EPIRB]].concat());
    assert_eq!(run.alarms().iter().filter(|alarm| *alarm == "warning!").count(), 1);
    assert_eq!(run.state()["alarm"], "warning");
}

#[test]
fn a_test_chimes_once_if_that_is_set() {
    let run = heard(&[
        "set beacon_test_chime on",
        MOB_IN_TEST,
        "wait 2",
        MOB_TEST_TEXT,
        MOB_IN_TEST,
        "wait 2",
    ]);
    assert_eq!(
        (run.alarms(), &run.state()["alarm"]),
        (vec!["discrete".to_owned()], &json!("none"))
    );
}

#[test]
fn a_beacon_is_logged_when_it_starts_and_after_15_minutes_of_silence() {
    let logged = |steps: &[&str]| {
        let log = heard(steps).state()["log"].clone();
        json!([log["distress"], log["received"]])
    };
    assert_eq!(logged(&[MOB, "wait 600", MOB_DRIFTED, "wait 899"]), json!([1, 0]));
    assert_eq!(logged(&[MOB, "wait 600", MOB_DRIFTED, "wait 900"]), json!([2, 0]));
    assert_eq!(logged(&[MOB, "wait 5000", MOB]), json!([3, 0]));
    assert_eq!(logged(&[MOB_IN_TEST, MOB_TEST_TEXT, "wait 900"]), json!([0, 2]));
    assert_eq!(
        logged(&[MOB, "wait 600", MOB_IN_TEST, "wait 400", MOB_IN_TEST]),
        json!([2, 1])
    );
}

#[cfg(unix)]
#[test]
fn a_beacon_and_its_text_outlast_a_crash_and_its_end_is_logged_even_if_we_were_off() {
    use crate::running::{Cable, Terminal, log};

    let (folder, mut cable) = (tempfile::tempdir().unwrap(), Cable::new());
    let watch = folder.path().join("watch.json");
    let saved = || serde_json::from_slice::<Value>(&std::fs::read(&watch).unwrap_or_default()).unwrap_or_default();
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &cable.name]);
    for payload in [EPIRB_TEXT, EPIRB_HEX_ID] {
        cable.send(&format!("!AIVDM,1,1,,A,{payload}"));
    }
    terminal.state_when(|_| saved()["beacons"][0]["hex_id"].is_string());
    cable.send(&format!("!AIVDM,1,1,,A,{EPIRB}"));
    terminal.state_when(|_| saved()["beacons"][0]["lat"] == 49.9);
    let before = terminal.state()["beacons"].clone();
    drop(terminal);

    let mut terminal = Terminal::start(folder.path(), &[]);
    let state = terminal.state();
    assert_eq!((&state["beacons"], &state["alarm"]), (&before, &json!("warning")));
    terminal.stop();

    let mut long_ago = saved();
    long_ago["beacons"][0]["last_heard"] = json!("2020-01-01T12:00:00Z");
    std::fs::write(&watch, long_ago.to_string()).unwrap();
    let mut terminal = Terminal::start(folder.path(), &[]);
    let state = terminal.state();
    assert_eq!((&state["beacons"], &state["alarm"]), (&json!([]), &json!("none")));
    terminal.stop();
    let row = |entry: &Value| json!([entry["kind"], entry["from"], entry["text"], entry["position"]["lat"]]);
    assert_eq!(
        log(folder.path()).iter().map(row).collect::<Vec<_>>(),
        [
            json!(["beacon-start", "974000001", "EPIRB ACTIVE", null]),
            json!(["beacon-end", "974000001", "EPIRB ACTIVE", 49.9])
        ]
    );
}

#[cfg(unix)]
#[test]
fn after_a_restart_a_man_overboard_is_at_the_newer_of_his_dsc_and_ais_positions() {
    use chrono::{TimeDelta, Utc};

    use crate::running::{Cable, Terminal};

    let (folder, mut cable) = (tempfile::tempdir().unwrap(), Cable::new());
    let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &cable.name]);
    let time = Utc::now().format("%H%M");
    cable.send(&format!("$CDDSC,12,9720000010,12,10,26,1501500407,{time},,,S,"));
    cable.send(&format!("!AIVDM,1,1,,A,{MOB}"));
    let lat = |state: &Value| state["procedures"][0]["devices"][0]["position"]["lat"].clone();
    terminal.state_when(|state| lat(state) == 50.26);
    terminal.stop();
    let restarted = || {
        let mut terminal = Terminal::start(folder.path(), &[]);
        let state = terminal.state();
        terminal.stop();
        lat(&state)
    };
    assert_eq!(restarted(), 50.26);

    // Its text was heard lately, but its position is from before the call.
    let watch = folder.path().join("watch.json");
    let mut saved: Value = serde_json::from_slice(&std::fs::read(&watch).unwrap()).unwrap();
    saved["beacons"][0]["position_time"] = json!((Utc::now() - TimeDelta::minutes(9)).format("%H:%M").to_string());
    std::fs::write(&watch, saved.to_string()).unwrap();
    assert_eq!(restarted(), 50.25);
}
