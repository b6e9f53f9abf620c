//! The watch goes on, whatever is done at the radio.

use std::{thread, time::Duration};

use serde_json::json;

use super::{
    aerial::dial,
    mock::{Fault, Mode, Order, Protocol},
    ship::{LONG_DOTS, Ship, TIME_TO_NOTICE, on_hf, passing_call},
    until,
};

const SCAN: [&str; 2] = ["2187.5", "8414.5"];

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_scan_finds_a_call_on_its_own_frequencies_and_on_no_other() {
    for protocol in [
        Protocol::Ic7300,
        Protocol::Ts590s,
        Protocol::IcM802,
        Protocol::Icom,
        Protocol::Fsi,
    ] {
        let mut ship = Ship::new(protocol, on_hf(&SCAN));
        assert!(
            ship.receives("8414.5", LONG_DOTS, &passing_call(1)),
            "{protocol:?}: {}",
            ship.describe()
        );
        assert_eq!(
            ship.terminal.events_so_far("receive")[0]["frequency"],
            "8414.5",
            "{protocol:?}"
        );
        if protocol == Protocol::Fsi {
            assert!(!ship.receives("6312.0", LONG_DOTS, &passing_call(2)));
        }
    }
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_refused_working_channel_leaves_the_watch_running() {
    let mut ship = Ship::new(Protocol::Icom, on_hf(&["8414.5"]));
    ship.radio().refuses = |_, order| matches!(order, Order::Receive(8_719_000) | Order::Transmit(8_195_000));
    ship.terminal.say("do talk channel=8195/8719");
    until(|| {
        ship.radio()
            .told
            .iter()
            .any(|order| matches!(order, Order::Receive(8_719_000) | Order::Transmit(8_195_000)))
    });
    thread::sleep(Duration::from_secs(1));
    ship.expect("the watch", TIME_TO_NOTICE, |state, _| {
        state["watching"] == json!(["8414.5"])
    });
    assert!(ship.receives("8414.5", 20, &passing_call(1)));
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn the_watch_returns_when_a_radio_behind_rigctld_is_switched_off_and_on() {
    let mut ship = Ship::new(Protocol::Ts590s, on_hf(&["8414.5"]));
    ship.radio().begin(Fault::Stalls);
    thread::sleep(Duration::from_secs(25));
    ship.radio().fault = None;
    ship.expect("the watch", Duration::from_secs(15), |state, _| {
        state["faults"] == json!([]) && state["watching"] == json!(["8414.5"])
    });
    assert!(ship.receives("8414.5", 20, &passing_call(1)));
}

fn puts_the_mode_right(protocol: Protocol) {
    for scan in [&SCAN[..1], &SCAN] {
        let mut ship = Ship::new(protocol, on_hf(scan));
        ship.radio().mode = Mode::Am;
        ship.expect("upper sideband", TIME_TO_NOTICE, |_, radio| radio.mode == Mode::Usb);
    }
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_mode_changed_at_an_icom_is_put_right() {
    puts_the_mode_right(Protocol::Icom);
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_mode_changed_at_an_fsi_radio_is_put_right() {
    puts_the_mode_right(Protocol::Fsi);
}

#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_radio_is_not_retuned_while_its_hand_microphone_is_keyed() {
    for protocol in [Protocol::Icom, Protocol::Ic7300, Protocol::Ts590s, Protocol::IcM802] {
        let mut ship = Ship::new(protocol, on_hf(&SCAN));
        ship.radio().hand_microphone = true;
        // A step may already be on its way.
        thread::sleep(Duration::from_millis(700));
        ship.radio().told.clear();
        thread::sleep(TIME_TO_NOTICE);
        let told = ship.radio().told.clone();
        assert!(told.is_empty(), "{protocol:?} was told {told:?}");
        assert_eq!(ship.terminal.state()["watching"], json!([]), "{protocol:?}");
        ship.radio().hand_microphone = false;
        for frequency in SCAN {
            ship.expect("the scan", TIME_TO_NOTICE, |_, radio| radio.hears(dial(frequency)));
        }
    }
}

/// Each call begins at another point of the round.
#[test]
#[ignore = "needs pulseaudio and rigctld"]
fn a_scan_of_all_six_frequencies_misses_no_call_with_long_dots() {
    let six = ["2187.5", "4207.5", "6312.0", "8414.5", "12577.0", "16804.5"];
    let missed_with = |protocol| {
        let mut ship = Ship::new(protocol, on_hf(&[]));
        let mut missed = Vec::new();
        for (number, frequency) in six.into_iter().enumerate() {
            thread::sleep(Duration::from_millis(1600 + 330 * number as u64));
            if !ship.receives(frequency, LONG_DOTS, &passing_call(number as u8)) {
                missed.push((protocol, frequency));
            }
        }
        missed
    };
    thread::scope(|scope| {
        // Not the IC-M802 behind rigctld, whose every step takes three exchanges at 4800 baud.
        let ships = [Protocol::Ic7300, Protocol::Ts590s, Protocol::Icom, Protocol::Fsi];
        let ships = ships.map(|protocol| scope.spawn(move || missed_with(protocol)));
        assert_eq!(ships.map(|ship| ship.join().unwrap()).concat(), []);
    });
}
