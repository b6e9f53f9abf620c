//! `decode` on what the real bands hold: other pitches, other signals, and no call at all.

use std::{f64::consts::TAU, fs};

use serde_json::{Value, json};
use tempfile::tempdir;

use super::{
    ALERT,
    signals::{AMPLITUDE, Conditions, Dice, bits, filter, score},
    write_wav,
};
use crate::{json_lines, project, text, watchkeeper};

/// The calls, and what is said on standard error.
fn decode(audio: &[f64], options: &[&str]) -> (Vec<Value>, String) {
    let folder = tempdir().unwrap();
    let file = write_wav(folder.path().join("band.wav"), &[audio]);
    let output = watchkeeper().arg("decode").args(options).arg(file).output().unwrap();
    assert!(output.status.success());
    (json_lines(&output.stdout), text(&output.stderr))
}

fn hf(bits: &[bool], centre: f64, eb_n0_db: f64, dice: &mut Dice) -> Vec<f64> {
    let conditions = Conditions {
        mistuning_hz: (centre - 1700.0, centre - 1700.0),
        ..Conditions::new(false, 8000, eb_n0_db)
    };
    conditions.audio(bits, dice)
}

fn random_bits(count: usize, dice: &mut Dice) -> Vec<bool> {
    (0..count).map(|_| dice.unit() < 0.5).collect()
}

fn add_tone(audio: &mut [f64], hz: f64, times_the_call: f64) {
    for (i, sample) in audio.iter_mut().enumerate() {
        *sample += times_the_call * AMPLITUDE * (TAU * hz * i as f64 / 8000.0).sin();
    }
}

#[test]
fn calls_on_neighbouring_frequencies_at_once_are_each_given_with_their_pitch_and_sense() {
    let mut dice = Dice::new(1);
    let sent = [dice.call(), dice.call(), dice.call()];
    let places = [(1200.0, false), (1700.0, false), (2200.0, true)];
    let mut audio = Vec::new();
    for (call, (centre, inverted)) in sent.iter().zip(places) {
        let bits: Vec<bool> = bits(20, call).into_iter().map(|bit| bit != inverted).collect();
        let alone = hf(&bits, centre, 20.0, &mut dice);
        audio.resize(alone.len(), 0.0);
        audio.iter_mut().zip(alone).for_each(|(sum, sample)| *sum += sample);
    }
    let (calls, _) = decode(&audio, &[]);
    assert_eq!(calls.len(), 3);
    for (call, (centre, inverted)) in sent.iter().zip(places) {
        let line = calls.iter().find(|line| line["symbols"] == json!(call)).unwrap();
        assert!((line["centre"].as_f64().unwrap() - centre).abs() <= 2.0, "{line}");
        assert_eq!((&line["inverted"], &line["valid"]), (&json!(inverted), &json!(true)));
    }
}

#[test]
fn a_call_with_no_noise_at_all_has_no_ghost_at_another_pitch() {
    for (centre, inverted) in [(2200.0, false), (800.0, true)] {
        let bits: Vec<bool> = bits(200, &ALERT).into_iter().map(|bit| bit != inverted).collect();
        let audio = hf(&bits, centre, 200.0, &mut Dice::new(2));
        let (calls, _) = decode(&audio.iter().map(|sample| 20.0 * sample).collect::<Vec<_>>(), &[]);
        assert_eq!((calls.len(), score(&[ALERT.to_vec()], &calls)), (1, (1, 0)));
    }
}

#[test]
fn an_alert_is_heard_once_when_a_carrier_comes_up_or_goes_in_the_middle_of_it() {
    for comes_up in [false, true] {
        let mut audio = hf(&bits(200, &ALERT), 1700.0, 12.0, &mut Dice::new(3));
        let (before, after) = audio.split_at_mut(6 * 8000);
        add_tone(if comes_up { after } else { before }, 1615.0, 15.0);
        let (calls, _) = decode(&audio, &[]);
        assert_eq!((calls.len(), score(&[ALERT.to_vec()], &calls)), (1, (1, 0)));
    }
}

#[test]
fn a_call_of_long_runs_is_heard_under_a_carrier_on_its_tone() {
    let test = [
        120, 0, 20, 0, 0, 10, 108, 0, 20, 0, 0, 20, 118, 126, 126, 126, 126, 126, 126, 126, 117,
    ];
    let mut dice = Dice::new(6);
    let mut audio: Vec<f64> = (0..6)
        .flat_map(|_| hf(&bits(20, &test), 1700.0, 12.0, &mut dice))
        .collect();
    add_tone(&mut audio, 1785.0, 3.2);
    let (calls, _) = decode(&audio, &["--band", "hf"]);
    assert_eq!((calls.len(), score(&vec![test.to_vec(); 6], &calls)), (6, (6, 0)));
}

/// A call to a coast station that is taken up one symbol late still passes its ECC, since its address begins
/// with a zero.
#[test]
fn a_call_whose_two_format_specifiers_plainly_differ_is_not_valid() {
    let late = [
        0, 20, 0, 0, 10, 108, 20, 0, 0, 0, 10, 118, 126, 126, 126, 126, 126, 126, 126, 117,
    ];
    let as_if = [&[120], &late[1..]].concat();
    let mut slots = bits(20, &as_if);
    let zero = &bits(0, &[0])[120..130];
    for slot in [14, 19] {
        slots[20 + 10 * slot..][..10].copy_from_slice(zero);
    }
    let audio = Conditions::new(true, 8000, 20.0).audio(&slots, &mut Dice::new(4));
    let (calls, _) = decode(&audio, &[]);
    assert_eq!((calls.len(), &calls[0]["valid"]), (1, &json!(false)));
}

#[test]
fn decode_says_what_it_heard_in_place_of_a_call() {
    let mut dice = Dice::new(5);
    let telex = hf(&random_bits(500, &mut dice), 1000.0, 15.0, &mut dice);
    let too_fast: Vec<f64> = hf(&random_bits(900, &mut dice), 900.0, 25.0, &mut dice)
        .into_iter()
        .step_by(2)
        .collect();
    let too_high = hf(&bits(20, &ALERT), 2780.0, 25.0, &mut dice);
    let packet = Conditions::new(true, 8000, 25.0).audio(&random_bits(2000, &mut dice), &mut dice);
    let vhf_call = Conditions::new(true, 8000, 25.0).audio(&bits(20, &ALERT), &mut dice);
    let hf_call = hf(&bits(20, &ALERT), 1700.0, 15.0, &mut dice);
    let noise = hf(&[], 1700.0, 10.0, &mut dice).repeat(3);
    let mut whistle = noise.clone();
    add_tone(&mut whistle, 1000.0, 3.0);
    let cases: [(&[f64], &[&str], &str); 7] = [
        (&telex, &[], "NAVTEX"),
        (&too_fast, &[], "the sample rate is wrong"),
        (&too_high, &[], "from 400 to 2600 Hz"),
        (&packet, &[], "1200-baud data"),
        (&vhf_call, &["--band", "hf"], "without --band hf"),
        (&hf_call, &["--band", "vhf"], "without --band vhf"),
        (&whistle, &[], "steady tone at about 1000 Hz"),
    ];
    for (audio, options, words) in cases {
        let (calls, said) = decode(audio, options);
        assert!(
            calls.is_empty() && said.contains("band.wav") && said.contains(words),
            "{words}: {said}"
        );
    }
    let mut narrow = noise.clone();
    for side in [1.0, -1.0, 1.0, -1.0, 1.0, -1.0] {
        filter(&mut narrow, 1700.0 / 8000.0, 2.0, side);
    }
    assert!(!decode(&narrow, &[]).1.contains("1200-baud"));
    assert_eq!(decode(&noise, &[]), (Vec::new(), String::new()));
    assert_eq!(decode(&hf_call, &[]).1, "");
}

#[test]
#[ignore = "needs ../shared/cases, beside ../shared/data"]
fn each_hard_recording_gives_its_calls_and_nothing_else() {
    let folder = project("../shared/cases/sound");
    let table = fs::read_to_string(folder.join("calls.tsv")).unwrap();
    let rows: Vec<(&str, &str)> = table.lines().skip(1).filter_map(|row| row.split_once('\t')).collect();
    assert_eq!(rows.len(), 8);
    for of_one_file in rows.chunk_by(|a, b| a.0 == b.0) {
        let symbols = |(_, spelt): &(&str, &str)| spelt.split(' ').map(|symbol| symbol.parse().unwrap()).collect();
        let sent: Vec<Vec<u8>> = of_one_file.iter().map(symbols).collect();
        let output = watchkeeper()
            .arg("decode")
            .arg(folder.join(of_one_file[0].0))
            .output()
            .unwrap();
        let calls = json_lines(&output.stdout);
        assert_eq!((calls.len(), score(&sent, &calls)), (sent.len(), (sent.len(), 0)));
    }
}
