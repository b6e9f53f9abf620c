//! With no watch receiver, the one radio is shared between DSC and voice.

use std::{process::Command, thread, time::Duration};

use serde_json::{Value, json};

use super::{
    aerial::dial,
    mock::{Protocol, Radio},
    ship::{LONG_DOTS, Ship, TIME_TO_NOTICE, on_hf, on_vhf},
};
use crate::replay::symbols;

// The distress frequencies for voice, from Appendix 15 of the Radio Regulations.
const CHANNEL_16: u32 = 156_800_000;
const VOICE_2_MHZ: u32 = 2_182_000;
const VOICE_8_MHZ: u32 = 8_291_000;

/// The least that can be set.
const VOICE_TIMEOUT: Duration = Duration::from_secs(10);
/// Longer than the 10 s warning before an automatic change of channel.
const LONG_ENOUGH: Duration = Duration::from_secs(13);

/// Positions as symbols: 50°20'N 004°10'W is five miles from us, and 10°N 040°W three thousand.
const NEAR: &str = "15 2 0 4 10";
const FAR: &str = "11 0 0 40 0";

fn watches(state: &Value, radio: &Radio, frequencies: &[&str]) -> bool {
    state["watching"] == json!(frequencies) && frequencies.iter().any(|frequency| radio.hears(dial(frequency)))
}

fn is_on_voice(state: &Value, radio: &Radio, hz: u32) -> bool {
    state["watching"] == json!([]) && radio.hears(hz) && radio.transmits_on() == hz
}

#[track_caller]
fn stays(ship: &mut Ship, what: &str, time: Duration, holds: impl Fn(&Value, &Radio) -> bool) {
    assert!(
        !ship.within(time, |state, radio| !holds(state, radio)),
        "it did not stay {what}: {}",
        ship.describe()
    );
}

/// A ship whose alert has just gone out on these frequencies, and which is listening on them.
#[track_caller]
fn after_our_alert(protocol: Protocol, mut settings: Value, frequencies: &[&str]) -> Ship {
    settings["setup"] = json!({ "voice_timeout": VOICE_TIMEOUT.as_secs() });
    let mut ship = Ship::new(protocol, settings);
    if frequencies != ["70"] {
        ship.terminal
            .say(&format!("do compose-distress frequencies={}", frequencies.join(",")));
    }
    ship.press_distress();
    assert!(ship.is_shown_as_sent(), "{}", ship.describe());
    assert!(ship.far_end_heard(frequencies[0]) > 0, "the alert was not heard");
    thread::sleep(Duration::from_secs(2));
    ship.expect("a watch for the answer", TIME_TO_NOTICE, |state, radio| {
        watches(state, radio, frequencies)
    });
    ship
}

#[track_caller]
fn is_acknowledged(ship: &mut Ship, frequency: &str, dots: u32, voice: u32) {
    // To all ships, from a coast station, with the particulars of the alert.
    let alert = symbols(&ship.terminal.events_so_far("transmit")[0]["symbols"]);
    let acknowledgement = format!("116 112 0 20 0 0 10 110 {}", alert.strip_prefix("112 ").unwrap());
    assert!(ship.receives(frequency, dots, &acknowledgement), "{}", ship.describe());
    ship.expect("the voice channel", TIME_TO_NOTICE, |state, radio| {
        state["procedures"][0]["stage"] == "acknowledged" && is_on_voice(state, radio, voice)
    });
}

#[track_caller]
fn go_to_voice(ship: &mut Ship, hz: u32) {
    ship.terminal.say("do accept-tuning");
    ship.expect("the voice channel", TIME_TO_NOTICE, |state, radio| {
        is_on_voice(state, radio, hz)
    });
}

#[test]
#[ignore = "needs pulseaudio"]
fn on_vhf_the_radio_waits_on_70_for_the_acknowledgement_and_then_goes_to_16() {
    let mut ship = after_our_alert(Protocol::Icom, on_vhf(), &["70"]);
    stays(&mut ship, "on 70", LONG_ENOUGH, |state, radio| {
        watches(state, radio, &["70"])
    });
    is_acknowledged(&mut ship, "70", 20, CHANNEL_16);
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn on_hf_the_radio_waits_where_the_alert_went_and_then_goes_to_voice() {
    let mut ship = after_our_alert(Protocol::Ic7300, on_hf(&[]), &["8414.5"]);
    is_acknowledged(&mut ship, "8414.5", LONG_DOTS, VOICE_8_MHZ);
}

#[test]
#[ignore = "needs pulseaudio"]
fn after_an_alert_on_several_frequencies_the_radio_scans_them() {
    let mut ship = after_our_alert(Protocol::Icom, on_hf(&[]), &["2187.5", "4207.5", "8414.5"]);
    is_acknowledged(&mut ship, "8414.5", LONG_DOTS, VOICE_8_MHZ);
}

fn goes_to_voice_and_back(settings: Value, frequency: &str, voice: u32) {
    let mut ship = after_our_alert(Protocol::Icom, settings, &[frequency]);
    go_to_voice(&mut ship, voice);
    ship.terminal.say("do watch");
    ship.expect("the watch, on request", TIME_TO_NOTICE, |state, radio| {
        watches(state, radio, &[frequency])
    });
    go_to_voice(&mut ship, voice);
    stays(&mut ship, "on voice", VOICE_TIMEOUT / 2, |state, radio| {
        is_on_voice(state, radio, voice)
    });
    ship.expect("the watch, by itself", VOICE_TIMEOUT, |state, radio| {
        watches(state, radio, &[frequency])
    });
}

#[test]
#[ignore = "needs pulseaudio"]
fn on_vhf_one_press_goes_to_voice_and_the_watch_returns_on_request_or_when_idle() {
    goes_to_voice_and_back(on_vhf(), "70", CHANNEL_16);
}

#[test]
#[ignore = "needs pulseaudio"]
fn on_mf_one_press_goes_to_voice_and_the_watch_returns_on_request_or_when_idle() {
    goes_to_voice_and_back(json!({ "band": "mf" }), "2187.5", VOICE_2_MHZ);
}

#[test]
#[ignore = "needs pulseaudio, espeak-ng and sox"]
fn the_radio_stays_on_voice_while_either_end_is_speaking() {
    let mut ship = after_our_alert(Protocol::Icom, on_vhf(), &["70"]);
    let (spoken, clip) = (ship.air.path("spoken.wav"), ship.air.path("speech.wav"));
    let words = "Mayday Example, this is the coastguard. Received mayday. How many persons are on board? ".repeat(4);
    assert!(
        ship.air
            .command("espeak-ng")
            .arg("-w")
            .arg(&spoken)
            .arg(words)
            .status()
            .unwrap()
            .success()
    );
    assert!(
        Command::new("sox")
            .arg(&spoken)
            .arg(&clip)
            .args(["gain", "-3", "rate", "12000", "trim", "0", "13"])
            .status()
            .unwrap()
            .success()
    );
    go_to_voice(&mut ship, CHANNEL_16);

    ship.aerial.play(CHANNEL_16, &clip);
    stays(&mut ship, "for their speech", LONG_ENOUGH, |_, radio| {
        radio.receive_hz == CHANNEL_16
    });
    ship.radio().hand_microphone = true;
    stays(&mut ship, "for ours", LONG_ENOUGH, |_, radio| {
        radio.receive_hz == CHANNEL_16
    });
    ship.radio().hand_microphone = false;
    stays(&mut ship, "for their reply", VOICE_TIMEOUT / 2, |_, radio| {
        radio.receive_hz == CHANNEL_16
    });
    ship.expect("the watch", VOICE_TIMEOUT, |state, radio| {
        watches(state, radio, &["70"])
    });
}

/// Another ship's alert, which must be received.
#[track_caller]
fn alert_from(ship: &mut Ship, number: u8, frequency: &str, position: &str) {
    let (dots, follow_on) = if frequency == "70" { (20, 100) } else { (LONG_DOTS, 109) };
    let alert = format!("112 21 10 0 {number} 0 105 {position} 88 88 {follow_on} 127");
    assert!(
        ship.receives(frequency, dots, &alert),
        "alert {number} was missed: {}",
        ship.describe()
    );
}

fn goes_to_voice_only_once_silenced(settings: Value, frequency: &str, voice: u32) {
    let mut ship = Ship::new(Protocol::Icom, settings);
    alert_from(&mut ship, 1, frequency, NEAR);
    stays(&mut ship, "on watch", LONG_ENOUGH, |state, radio| {
        watches(state, radio, &[frequency])
    });
    alert_from(&mut ship, 2, frequency, NEAR);
    // Once for each alarm.
    ship.terminal.say("do silence").say("do silence");
    ship.expect("the voice channel", LONG_ENOUGH, |state, radio| {
        is_on_voice(state, radio, voice)
    });
}

#[test]
#[ignore = "needs pulseaudio"]
fn on_vhf_a_distress_that_nobody_attends_to_does_not_end_the_watch() {
    goes_to_voice_only_once_silenced(on_vhf(), "70", CHANNEL_16);
}

#[test]
#[ignore = "needs pulseaudio"]
fn on_hf_a_distress_that_nobody_attends_to_does_not_end_the_watch() {
    goes_to_voice_only_once_silenced(on_hf(&["8414.5"]), "8414.5", VOICE_8_MHZ);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_distress_that_is_too_far_to_alarm_never_ends_the_watch() {
    let mut ship = Ship::new(Protocol::Icom, on_hf(&["8414.5"]));
    alert_from(&mut ship, 1, "8414.5", FAR);
    ship.terminal.say("do silence");
    stays(&mut ship, "on watch", LONG_ENOUGH, |state, radio| {
        watches(state, radio, &["8414.5"])
    });
    alert_from(&mut ship, 2, "8414.5", NEAR);
}
