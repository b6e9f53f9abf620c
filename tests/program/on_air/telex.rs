//! The cancel by telex, as a station on its frequency hears it.

use std::{process::Command, time::Duration};

use serde_json::json;

use super::{
    mock::Protocol,
    ship::{Ship, on_hf},
};
use crate::{project, running::log, text};

#[test]
#[ignore = "takes three minutes, and needs fldigi: scripts/telex-check runs it"]
fn fldigi_reads_the_cancel_by_telex_on_each_band() {
    let mut settings = on_hf(&["2187.5"]);
    settings["setup"] = json!({ "telex_cancel": true });
    settings["radio"]["max_key_down_s"] = json!(45);
    // With the fixed words and the position, these use every letter and figure.
    settings["ship_name"] = json!("Jörg-Viky (Whiz) 3689");
    settings["call_sign"] = json!("BQX/7");
    let mut ship = Ship::new(Protocol::Ic7300, settings);
    let minutes = Duration::from_secs(120);
    let procedure = |state: &serde_json::Value, key: &str| state["procedures"][0][key].clone();

    ship.terminal.say("do compose-distress frequencies=2187.5,8414.5");
    ship.press_distress();
    assert!(ship.is_shown_as_sent());
    ship.terminal.say("do cancel").say("do confirm");
    ship.expect("the offer of a telex", minutes, |state, _| {
        procedure(state, "options")[1] == "by-telex"
    });
    ship.terminal.say("do by-telex");
    ship.expect("the telex frequency to be confirmed", minutes, |state, radio| {
        state["frequency"] == "8376.5" && radio.is_transmitting()
    });
    ship.expect("the end, and the voice channel", minutes, |state, radio| {
        procedure(state, "stage") == "cancelled" && radio.receive_hz == 2_182_000 && !radio.is_transmitting()
    });

    let entries = log(&ship.air.path("ship"));
    let telexes: Vec<_> = entries.iter().filter(|entry| entry["kind"] == "telex").collect();
    assert_eq!(telexes.len(), 2);
    for (entry, frequency) in telexes.into_iter().zip(["8376.5", "2174.5"]) {
        assert_eq!(
            (&entry["frequencies"], &entry["outcome"]),
            (&json!([frequency]), &json!("sent"))
        );
        let sent = entry["telex"].as_str().unwrap();
        assert!(
            sent.contains("THIS IS JORG-VIKY (WHIZ) 3689 BQX/7 MMSI 200000001"),
            "{sent}"
        );
        let read = Command::new(project("scripts/fldigi-read.py"))
            .arg(ship.aerial.recording(&ship.air, frequency))
            .output()
            .unwrap();
        assert!(read.status.success(), "{}", text(&read.stderr));
        let printed = text(&read.stdout);
        println!("fldigi, on {frequency} kHz:\n{printed}");
        assert!(printed.contains(sent), "{sent}");
    }
}
