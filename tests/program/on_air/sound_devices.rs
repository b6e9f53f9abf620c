//! A radio's sound devices go missing or are muted.

use std::{thread, time::Duration};

use serde_json::json;

use super::{Air, has_fault, stage, warnings, watching};
use crate::text;

#[test]
#[ignore = "needs pulseaudio"]
fn a_sound_device_that_vanishes_is_a_standing_warning_and_is_reopened() {
    let air = Air::new();
    let load = || {
        text(
            &air.command("pactl")
                .args(["load-module", "module-null-sink", "sink_name=usb", "norewinds=1"])
                .output()
                .unwrap()
                .stdout,
        )
    };
    let module = load();
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in usb.monitor --audio-out usb");
    watching(&mut terminal);
    assert!(air.pactl(&format!("unload-module {}", module.trim())));
    terminal.state_when(|state| state["watching"] == json!([]) && state["faults"].as_array().unwrap().len() == 2);
    stage(terminal.say("do call to=200000002"), "not-sent");
    load();
    terminal.state_when(|state| state["watching"] == json!(["70"]) && state["faults"] == json!([]));
    stage(terminal.say("do resend"), "waiting-for-ack");
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_muted_input_is_a_fault_and_is_not_watching() {
    let air = Air::new();
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in b.monitor");
    watching(&mut terminal);
    assert!(air.pactl("set-source-mute b.monitor 1"));
    terminal.state_when(|state| has_fault(state, "link") && state["watching"] == json!([]));
    assert!(air.pactl("set-source-mute b.monitor 0"));
    terminal.state_when(|state| state["faults"] == json!([]) && state["watching"] == json!(["70"]));
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_working_output_does_not_clear_the_fault_of_an_input_with_the_same_name() {
    let air = Air::new();
    // There is a sink called `a`, and no source.
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in a --audio-out a");
    terminal.state_when(|state| has_fault(state, "link"));
    for _ in 0..150 {
        thread::sleep(Duration::from_millis(100));
        assert!(has_fault(&terminal.state(), "link"), "the fault was cleared");
    }
    assert!(warnings(&mut terminal) > 0);
}

#[test]
#[ignore = "needs pulseaudio"]
fn trying_again_for_a_missing_input_takes_no_more_threads_or_connections() {
    let air = Air::new();
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in b.monitor --audio-in unplugged=70");
    terminal.state_when(|state| has_fault(state, "link") && state["watching"] == json!(["70"]));
    // The least of several readings, since a try may be under way during one.
    let least = || {
        let (mut clients, mut threads) = (usize::MAX, usize::MAX);
        for _ in 0..5 {
            thread::sleep(Duration::from_millis(230));
            clients = clients.min(air.list("clients").len());
            threads = threads.min(terminal.threads());
        }
        (clients, threads)
    };
    thread::sleep(Duration::from_secs(2));
    let before = least();
    thread::sleep(Duration::from_secs(8));
    let after = least();
    assert!(
        after.0 <= before.0 && after.1 <= before.1,
        "clients and threads went from {before:?} to {after:?}"
    );
}
