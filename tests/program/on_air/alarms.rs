//! Alarms come out of the loudspeaker, or that is a fault. They never go on the air.

use std::{io::Write, thread, time::Duration};

use serde_json::json;

use super::{Air, has_fault, peak, until};
use crate::{
    checked,
    running::{Cable, Terminal},
    terminal::ALERT,
};

#[test]
#[ignore = "needs pulseaudio"]
fn the_recorded_two_tone_is_within_five_percent_and_grows_louder_after_ten_seconds() {
    let (air, mut cable) = (Air::new(), Cable::new());
    let mut terminal = air.terminal("a", &format!("--mmsi 200000001 --nmea {}", cable.name));
    terminal.state();
    let sound = thread::scope(|scope| {
        let recording = scope.spawn(|| air.record("speaker", 23));
        cable.send(ALERT);
        recording.join().unwrap()
    });
    let sound = &sound[sound.iter().position(|sample| sample.abs() > 0.05).unwrap()..];
    // The pitch of every 5 ms, from the time between its first and last upward zero crossings.
    let pitch = |part: &[f32]| {
        let crossings: Vec<usize> = (1..part.len())
            .filter(|&i| part[i - 1] <= 0.0 && part[i] > 0.0)
            .collect();
        crossings.last().map_or(0.0, |last| {
            (crossings.len() - 1) as f32 * 48_000.0 / (last - crossings[0]).max(1) as f32
        })
    };
    let pitches: Vec<f32> = sound[..5 * 48_000].chunks(240).map(pitch).collect();
    let notes: Vec<&[f32]> = pitches.chunk_by(|a, b| (*a > 1750.0) == (*b > 1750.0)).collect();
    assert!(notes.len() >= 19, "{pitches:?}");
    for note in &notes[1..notes.len() - 1] {
        let (hertz, millis) = (note[note.len() / 2], note.len() as f32 * 5.0);
        assert!(
            [2200.0, 1300.0]
                .iter()
                .any(|wanted| (hertz / wanted - 1.0).abs() < 0.05)
                && (millis / 250.0 - 1.0).abs() < 0.05,
            "{hertz} Hz for {millis} ms"
        );
    }
    let level = |second: usize| peak(&sound[second * 48_000..][..48_000]);
    assert!(level(8) < level(0) * 1.05 && level(13) > level(8) * 1.5 && level(19) > level(8) * 4.0);
    terminal.say("do silence");
    until(|| peak(&air.record("speaker", 1)) == 0.0);
}

#[test]
#[ignore = "needs pulseaudio"]
fn alarms_never_go_to_the_radios_output() {
    let (air, mut cable) = (Air::new(), Cable::new());
    let mut terminal = air.terminal(
        "a",
        &format!("--mmsi 200000001 --audio-out speaker --nmea {}", cable.name),
    );
    terminal.message("is the radio's output");
    write!(cable.end, "{}", checked(ALERT)).unwrap();
    assert_eq!(terminal.event("alarm")["sound"], "two-tone");
    assert_eq!(peak(&air.record("speaker", 2)), 0.0);
}

/// A terminal whose two-tone alarm has begun.
fn alarming(air: &Air, outputs: &str) -> (Terminal, Cable) {
    let mut cable = Cable::new();
    let mut terminal = air.terminal("a", &format!("--mmsi 200000001 {outputs} --nmea {}", cable.name));
    terminal.state();
    cable.send(ALERT);
    terminal.state_when(|state| state["alarm"] == "two-tone");
    (terminal, cable)
}

fn one_socket_has_two_names(outputs: &str) {
    let air = Air::new();
    air.add_alsa_name("a");
    let (mut terminal, _cable) = alarming(&air, outputs);
    assert_eq!(peak(&air.record("a", 4)), 0.0);
    assert!(has_fault(&terminal.state(), "speaker"));
}

#[test]
#[ignore = "needs pulseaudio"]
fn alarms_never_go_to_alsas_name_for_the_radios_output() {
    one_socket_has_two_names("--audio-out a --alarm-out alsa_a");
}

#[test]
#[ignore = "needs pulseaudio"]
fn alarms_never_go_to_the_servers_name_for_the_radios_output() {
    one_socket_has_two_names("--audio-out alsa_a --alarm-out a");
}

fn loudspeaker_is_unplugged_in_mid_alarm(outputs: &str) {
    let air = Air::new();
    air.add_alsa_name("speaker");
    // The radio's is then the only sink that the server can move the alarm to.
    air.unplug("b");
    let _terminal = alarming(&air, outputs);
    until(|| peak(&air.record("speaker", 1)) > 0.0);
    let on_the_air = thread::scope(|scope| {
        let recording = scope.spawn(|| air.record("a", 6));
        thread::sleep(Duration::from_secs(1));
        air.unplug("speaker");
        recording.join().unwrap()
    });
    assert_eq!(peak(&on_the_air), 0.0);
}

#[test]
#[ignore = "needs pulseaudio"]
fn an_alarm_does_not_move_to_the_radio_from_a_loudspeaker_that_the_server_names() {
    loudspeaker_is_unplugged_in_mid_alarm("--audio-out a --alarm-out speaker");
}

#[test]
#[ignore = "needs pulseaudio"]
fn an_alarm_does_not_move_to_the_radio_from_a_loudspeaker_that_alsa_names() {
    loudspeaker_is_unplugged_in_mid_alarm("--audio-out a --alarm-out alsa_speaker");
}

#[test]
#[ignore = "needs pulseaudio"]
fn an_alarm_does_not_move_to_the_radio_from_the_default_loudspeaker() {
    loudspeaker_is_unplugged_in_mid_alarm("--audio-out a");
}

fn loudspeaker_fails(fail: fn(&Air), mend: &str) {
    let air = Air::new();
    let mut terminal = air.terminal("a", "--mmsi 200000001 --audio-in b.monitor --alarm-out speaker");
    terminal.state_when(|state| state["watching"] == json!(["70"]) && state["faults"] == json!([]));
    fail(&air);
    terminal.state_when(|state| has_fault(state, "speaker"));
    assert!(air.pactl(mend));
    terminal.state_when(|state| state["faults"] == json!([]));
}

#[test]
#[ignore = "needs pulseaudio"]
fn an_unplugged_loudspeaker_is_a_fault_until_it_returns() {
    loudspeaker_fails(
        |air| air.unplug("speaker"),
        "load-module module-null-sink sink_name=speaker norewinds=1",
    );
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_muted_loudspeaker_is_a_fault_until_it_is_unmuted() {
    loudspeaker_fails(
        |air| assert!(air.pactl("set-sink-mute speaker 1")),
        "set-sink-mute speaker 0",
    );
}

#[test]
#[ignore = "needs pulseaudio"]
fn a_stalled_loudspeaker_is_a_fault_until_it_plays_again() {
    loudspeaker_fails(
        |air| assert!(air.pactl("suspend-sink speaker 1")),
        "suspend-sink speaker 0",
    );
}
