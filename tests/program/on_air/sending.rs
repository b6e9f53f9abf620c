//! A call is shown as sent when the far end heard it, and only then.

use std::{thread, time::Duration};

use serde_json::json;

use super::{
    mock::{Fault, Input, Order, Protocol, Radio},
    ship::{Ship, on_hf},
};

/// Sends a call that must get out, and says whether the radio was left in data mode.
fn gets_out(protocol: Protocol, data_mode: bool, wired_to: Input, setting: Option<(&str, &str)>) -> bool {
    let mut settings = on_hf(&["8414.5"]);
    if let Some((name, value)) = setting {
        settings["radio"][name] = json!(value);
    }
    let mut ship = Ship::with(
        protocol,
        Radio {
            data_mode,
            wired_to,
            ..protocol.radio()
        },
        settings,
    );
    ship.call("4207.5");
    assert!(ship.is_shown_as_sent(), "{}", ship.describe());
    assert_eq!(ship.far_end_heard("4207.5"), 1, "{setting:?}: {:?}", ship.radio());
    assert_eq!(ship.terminal.state()["faults"], json!([]));
    ship.radio().data_mode
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn an_ic_7300_is_kept_in_data_mode_or_out_of_it() {
    assert!(!gets_out(Protocol::Ic7300, false, Input::Microphone, None));
    assert!(gets_out(Protocol::Ic7300, true, Input::Data, None));
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_ts_590s_is_keyed_from_its_data_input_in_either_mode() {
    assert!(gets_out(Protocol::Ts590s, true, Input::Data, None));
    assert!(!gets_out(Protocol::Ts590s, false, Input::Data, None));
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn data_mode_can_be_set_on_or_off() {
    for protocol in [Protocol::Ic7300, Protocol::Ts590s] {
        assert!(gets_out(protocol, false, Input::Data, Some(("data_mode", "on"))));
    }
    assert!(!gets_out(
        Protocol::Ic7300,
        true,
        Input::Microphone,
        Some(("data_mode", "off"))
    ));
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn the_input_to_key_can_be_set() {
    gets_out(Protocol::Ts590s, false, Input::Data, Some(("key_input", "data")));
    gets_out(
        Protocol::Ts590s,
        true,
        Input::Microphone,
        Some(("key_input", "microphone")),
    );
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn an_ic_m802_behind_rigctld_sends_with_no_data_mode_and_no_power_meter() {
    gets_out(Protocol::IcM802, false, Input::Data, None);
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_call_that_makes_no_power_is_not_sent() {
    for protocol in [Protocol::Icom, Protocol::Ic7300] {
        let mut ship = Ship::new(protocol, on_hf(&["8414.5"]));
        ship.radio().amplifier_works = false;
        ship.call("8414.5");
        assert!(!ship.is_shown_as_sent(), "{protocol:?}");
        assert!(!ship.radio().keyed_on.is_empty(), "{protocol:?}: {}", ship.describe());
    }
}

#[test]
#[ignore = "needs pulseaudio"]
fn one_unanswered_question_does_not_cut_an_alert() {
    let mut ship = Ship::new(Protocol::Icom, json!({ "band": "mf" }));
    ship.radio().questions_to_miss = 1;
    ship.press_distress();
    assert!(ship.is_shown_as_sent(), "{}", ship.describe());
    assert_eq!(ship.far_end_heard("2187.5"), 5);
    let radio = ship.radio();
    assert_eq!((radio.questions_to_miss, radio.keyed_on.len()), (0, 1));
}

/// FSI and VOX, so that no power meter can give the mishap away.
fn ship_with_output(output: &str) -> Ship {
    let mut settings = on_hf(&["8414.5"]);
    settings["radio"]["audio_out"] = json!(output);
    Ship::new(Protocol::Fsi, settings)
}

fn is_not_sent_after(output: &str, mishap: fn(&mut Ship)) {
    let mut ship = ship_with_output(output);
    ship.call("8414.5");
    ship.wait_into_call(Duration::from_secs(1));
    mishap(&mut ship);
    let sent = ship.is_shown_as_sent();
    assert_eq!((sent, ship.far_end_heard("8414.5")), (false, 0));
}

fn unplug(ship: &mut Ship) {
    ship.aerial.unplug_transmitter(&ship.air);
}

fn mute_device(ship: &mut Ship) {
    assert!(ship.air.pactl("set-sink-mute transmitter 1"));
}

fn mute_stream(ship: &mut Ship) {
    ship.air.mute_streams("transmitter");
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_the_servers_output_vanishes() {
    is_not_sent_after("transmitter", unplug);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_alsas_output_vanishes() {
    is_not_sent_after("alsa_transmitter", unplug);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_the_servers_output_is_muted() {
    is_not_sent_after("transmitter", mute_device);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_alsas_output_is_muted() {
    is_not_sent_after("alsa_transmitter", mute_device);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_the_servers_stream_is_muted() {
    is_not_sent_after("transmitter", mute_stream);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_alsas_stream_is_muted() {
    is_not_sent_after("alsa_transmitter", mute_stream);
}

/// Whether a pause makes a gap depends on how much sound was in reserve, so several are tried.
/// Stopping the terminal can also break its connection to the server, so the server is stopped too.
fn pauses_in_mid_call(output: &str) {
    let terminal: fn(&Ship, &str) = |ship, signal| ship.terminal.signal(signal);
    let server: fn(&Ship, &str) = |ship, signal| ship.air.signal(signal);
    let mut ship = ship_with_output(output);
    ship.call("8414.5");
    assert!(ship.is_shown_as_sent(), "an unbroken call failed: {}", ship.describe());
    assert_eq!(ship.far_end_heard("8414.5"), 1);
    for (signal, millis) in [
        (server, 220),
        (server, 300),
        (server, 450),
        (terminal, 300),
        (terminal, 600),
    ] {
        ship.end_call();
        ship.terminal.state_when(|state| state["faults"] == json!([]));
        ship.call("8414.5");
        ship.wait_into_call(Duration::from_millis(2500));
        signal(&ship, "STOP");
        thread::sleep(Duration::from_millis(millis));
        signal(&ship, "CONT");
        let (sent, heard) = (ship.is_shown_as_sent(), ship.far_end_heard("8414.5"));
        assert!(
            !sent || heard == 1,
            "after a pause of {millis} ms it is shown as sent, but was not heard"
        );
    }
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_gap_in_the_servers_output_is_never_shown_as_sent() {
    pauses_in_mid_call("transmitter");
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_gap_in_alsas_output_is_never_shown_as_sent() {
    pauses_in_mid_call("alsa_transmitter");
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_the_dial_is_knocked_in_mid_call() {
    is_not_sent_after("transmitter", |ship| {
        let mut radio = ship.radio();
        radio.receive_hz = 8_300_000;
        radio.transmit_hz = 8_300_000;
    });
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_call_is_not_sent_if_the_radio_restarts_in_mid_call_and_then_takes_the_order_to_stop() {
    let mut ship = Ship::new(Protocol::Icom, on_hf(&["8414.5"]));
    ship.call("8414.5");
    ship.wait_into_call(Duration::from_secs(1));
    {
        let mut radio = ship.radio();
        radio.keyed = None;
        radio.begin(Fault::Stalls);
        radio.mended_by = Some(Order::Unkey);
    }
    let sent = ship.is_shown_as_sent();
    assert_eq!((sent, ship.far_end_heard("8414.5")), (false, 0));
}
