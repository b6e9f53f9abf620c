//! MF/HF radios whose tones are not at 1700 Hz, or are inverted.

use std::fs;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::json;

use super::{
    Air,
    sdr::{
        ALERT,
        signals::{amplitude, bits, keyed_phase},
    },
    ship::passing_call,
    watching,
};
use crate::replay::symbols;

/// Plays calls all at once into the sink `b`, each with the tones for its ones and its zeros.
fn play(air: &Air, calls: &[(&str, [f64; 2])]) {
    // A receiver's hiss, 20 dB below each call.
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut sound: Vec<f32> = (0..7 * 12_000).map(|_| rng.random_range(-0.025..0.025)).collect();
    for (call, tones) in calls {
        for (sample, phase) in sound[2400..]
            .iter_mut()
            .zip(keyed_phase(&bits(call, 20), 100.0, *tones, 12_000.0))
        {
            *sample += 0.2 * phase.sin() as f32;
        }
    }
    let clip = air.path("calls.raw");
    fs::write(&clip, sound.iter().flat_map(|it| it.to_le_bytes()).collect::<Vec<_>>()).unwrap();
    let mut player = air.command("pacat");
    player.args(["--device=b", "--format=float32le", "--channels=1", "--rate=12000"]);
    assert!(player.arg(clip).status().unwrap().success());
}

#[test]
#[ignore = "needs pulseaudio"]
fn at_another_pitch_only_a_distress_is_taken_and_the_installer_is_told() {
    let air = Air::new();
    let mut terminal = air.terminal("ship", "--band mf --audio-in b.monitor");
    watching(&mut terminal);
    play(&air, &[(ALERT, [2115.0, 2285.0]), (&passing_call(1), [885.0, 715.0])]);
    let hint = json!({ "centre": 800, "inverted": true, "calls": 1 });
    terminal.state_when(|state| state["receivers"][0]["other_pitch"] == hint);
    let received = terminal.events_so_far("receive");
    assert_eq!(
        received.iter().map(|it| symbols(&it["symbols"])).collect::<Vec<_>>(),
        [ALERT]
    );
}

#[test]
#[ignore = "needs pulseaudio"]
fn the_pitch_and_sense_that_are_set_serve_both_ways() {
    let air = Air::new();
    let wiring = "--band mf --audio-in b.monitor --audio-out a --alarm-out speaker";
    let mut terminal = air.terminal("ship", &format!("--mmsi 200000001 {wiring} --pitch 800 --inverted"));
    watching(&mut terminal);
    play(&air, &[(&passing_call(1), [885.0, 715.0])]);
    assert_eq!(symbols(&terminal.event("receive")["symbols"]), passing_call(1));
    assert_eq!(terminal.state()["receivers"][0]["other_pitch"], json!(null));

    terminal
        .say("do call to=002000001 kind=test on=2187.5")
        .event("transmit");
    // The end of the phasing is the same in every call.
    let sound = air.record("a", 4);
    let is_one = |bit: &[f32]| {
        amplitude(&[bit, &[0.0; 480]].concat(), 48_000.0, 885.0)
            > amplitude(&[bit, &[0.0; 480]].concat(), 48_000.0, 715.0)
    };
    let phasing = &bits(ALERT, 0)[60..120];
    assert!([0, 120, 240, 360].into_iter().any(|offset| {
        let read: Vec<bool> = sound[offset..].chunks_exact(480).map(is_one).collect();
        read.windows(phasing.len()).any(|window| window == phasing)
    }));
}
