//! `decode` and `encode`, on signals that are made without the program's own code.

mod bands;
mod figures;
#[path = "../../../benches/modem/interference.rs"]
mod interference;
#[path = "../../../benches/modem/iq.rs"]
mod iq;
#[path = "../../../benches/modem/plain.rs"]
mod plain;
#[path = "../../../benches/modem/signals.rs"]
pub mod signals;
#[path = "../../../benches/modem/trials.rs"]
mod trials;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use serde_json::{Value, json};
use signals::{Conditions, Dice, bits, score};
use tempfile::tempdir;

use crate::{json_lines, project, real_data::rows, run_with_input, text, watchkeeper};

const ALERT: [u8; 16] = [112, 20, 0, 0, 0, 10, 105, 15, 2, 0, 4, 10, 11, 58, 100, 127];

/// Signed 16-bit little-endian samples.
fn raw(audio: &[f64]) -> Vec<u8> {
    audio
        .iter()
        .flat_map(|sample| ((sample * 32767.0).round() as i16).to_le_bytes())
        .collect()
}

fn decode_raw(conditions: Conditions, audio: &[f64]) -> Vec<Value> {
    let arguments = [
        "decode",
        "--band",
        if conditions.vhf { "vhf" } else { "hf" },
        "--rate",
        &conditions.rate.to_string(),
        "-",
    ];
    let output = run_with_input(watchkeeper().args(arguments), &raw(audio));
    assert!(output.status.success() && output.stderr.is_empty());
    json_lines(&output.stdout)
}

/// How many of so many random calls are decoded, once `spoil` has had each sample. None may be wrong.
fn decoded(conditions: Conditions, count: usize, spoil: fn(f64) -> f64) -> usize {
    let (conditions, mut dice) = (
        Conditions {
            pause_seconds: 0.1,
            ..conditions
        },
        Dice::new(70),
    );
    let sent: Vec<Vec<u8>> = (0..count).map(|_| dice.call()).collect();
    let audio: Vec<f64> = sent
        .iter()
        .flat_map(|call| conditions.audio(&bits(20, call), &mut dice))
        .map(spoil)
        .collect();
    let (decoded, wrong) = score(&sent, &decode_raw(conditions, &audio));
    assert_eq!(wrong, 0);
    decoded
}

fn alert(vhf: bool, eb_n0_db: f64) -> Vec<f64> {
    Conditions::new(vhf, 8000, eb_n0_db).audio(&bits(20, &ALERT), &mut Dice::new(1))
}

fn write_wav(path: PathBuf, channels: &[&[f64]]) -> PathBuf {
    let (sample_format, count) = (hound::SampleFormat::Int, channels.len() as u16);
    let spec = hound::WavSpec {
        channels: count,
        sample_rate: 8000,
        bits_per_sample: 16,
        sample_format,
    };
    let mut wav = hound::WavWriter::create(&path, spec).unwrap();
    for sample in (0..channels[0].len()).flat_map(|i| channels.iter().map(move |channel| channel[i])) {
        wav.write_sample((sample * 32767.0) as i16).unwrap();
    }
    wav.finalize().unwrap();
    path
}

fn decode(files: &[&Path]) -> Output {
    watchkeeper().arg("decode").args(files).output().unwrap()
}

fn encode(band: &str, file: &Path, rest: &str) -> Output {
    watchkeeper()
        .args(["encode", "--band", band, "--output"])
        .arg(file)
        .args(rest.split(' '))
        .output()
        .unwrap()
}

fn spelt(symbols: &[u8]) -> String {
    symbols.iter().map(u8::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn faults_of_the_radio_and_the_sound_card_lose_no_call() {
    for vhf in [true, false] {
        let plain = Conditions::new(vhf, 8000, 8.0);
        for sign in [1.0, -1.0] {
            let mistuning_hz = (50.0 * sign, 50.0 * sign);
            let poor = Conditions {
                mistuning_hz,
                clock_error: 0.001 * sign,
                imbalance_db: 6.0 * sign,
                ..plain
            };
            assert_eq!(decoded(poor, 2, |sample| sample), 2);
        }
        assert_eq!(decoded(plain, 1, |sample| sample / 100.0 + 0.5), 1);
        assert_eq!(
            decoded(
                Conditions {
                    eb_n0_db: 30.0,
                    ..plain
                },
                1,
                |sample| sample * 500.0
            ),
            1
        );
        assert_eq!(
            decoded(
                Conditions {
                    eb_n0_db: 15.0,
                    phase_jumps: true,
                    ..plain
                },
                2,
                |sample| sample
            ),
            2
        );
    }
}

#[test]
fn calls_get_through_two_path_fading() {
    assert_eq!(
        decoded(
            Conditions {
                fading: true,
                ..Conditions::new(false, 8000, 20.0)
            },
            5,
            |sample| sample
        ),
        5
    );
}

#[test]
fn decode_finds_the_band_and_names_the_fields() {
    let folder = tempdir().unwrap();
    let file = write_wav(
        folder.path().join("both.wav"),
        &[&[alert(true, 20.0), alert(false, 20.0)].concat()],
    );
    let calls = json_lines(&decode(&[&file]).stdout);
    assert_eq!(
        calls.iter().map(|call| &call["band"]).collect::<Vec<_>>(),
        ["vhf", "hf"]
    );
    let expected = json!({
        "file": file, "symbols": ALERT, "expansion": null, "valid": true,
        "kind": "distress-alert", "from": "200000001", "nature": "sinking",
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&calls[0][key], value);
    }
    assert!((calls[0]["t"].as_f64().unwrap() - (0.5 + 20.0 / 1200.0)).abs() < 0.003);

    let for_people = text(
        &watchkeeper()
            .args(["decode", "--text"])
            .arg(&file)
            .output()
            .unwrap()
            .stdout,
    );
    assert!(
        ["VHF, valid", "200000001", "sinking"]
            .iter()
            .all(|words| for_people.contains(words)),
        "{for_people}"
    );
}

#[test]
fn a_call_on_either_stereo_channel_or_on_both_is_printed_once() {
    let (folder, call, weak) = (tempdir().unwrap(), alert(true, 20.0), alert(true, 0.0));
    let (silence, inverted) = (
        vec![0.0; call.len()],
        call.iter().map(|sample| -sample).collect::<Vec<_>>(),
    );
    for [left, right] in [[&call, &silence], [&silence, &call], [&call, &inverted], [&weak, &call]] {
        let calls = json_lines(&decode(&[&write_wav(folder.path().join("stereo.wav"), &[left, right])]).stdout);
        assert_eq!((calls.len(), score(&[ALERT.to_vec()], &calls)), (1, (1, 0)));
    }
}

#[test]
fn standard_input_takes_a_wav_and_asks_for_the_rate_of_raw_samples() {
    let (folder, call) = (tempdir().unwrap(), alert(true, 20.0));
    let wav = fs::read(write_wav(folder.path().join("call.wav"), &[&call])).unwrap();
    assert_eq!(
        json_lines(&run_with_input(watchkeeper().args(["decode", "-"]), &wav).stdout)[0]["valid"],
        true
    );
    let refused = run_with_input(watchkeeper().args(["decode", "-"]), &raw(&call));
    assert!(refused.status.code() == Some(1) && text(&refused.stderr).contains("--rate"));
}

#[test]
fn each_bad_file_is_named_and_the_others_are_still_decoded() {
    let folder = tempdir().unwrap();
    let good = write_wav(
        folder.path().join("good.wav"),
        &[&[alert(true, 20.0), vec![0.0; 4000]].concat()],
    );
    let wav = fs::read(&good).unwrap();
    let with_rate = |rate: u32| [&wav[..24], &rate.to_le_bytes(), &wav[28..]].concat();
    let bad: [(&str, &[u8], &str); 7] = [
        ("empty.wav", &[], "empty"),
        ("words.wav", b"Not audio at all.", "not WAV"),
        ("half-a-header.wav", &wav[..20], "header is damaged"),
        ("header.wav", &wav[..44], "no audio"),
        ("cut.wav", &wav[..wav.len() - 3001], "cut short"),
        ("no-rate.wav", &with_rate(0), "damaged"),
        ("slow.wav", &with_rate(1000), "1000 Hz"),
    ];
    let mut command = watchkeeper();
    command.current_dir(folder.path()).args(["decode", "missing.wav", "."]);
    for (name, bytes, _) in bad {
        fs::write(folder.path().join(name), bytes).unwrap();
        command.arg(name);
    }
    let output = command.arg("good.wav").output().unwrap();
    let messages = text(&output.stderr);
    for (name, _, cause) in bad.into_iter().chain([("missing.wav", &[][..], ""), (".", &[], "")]) {
        let is_about = |line: &str| {
            line.split_once(&format!(" {name}: "))
                .is_some_and(|(_, why)| why.contains(cause))
        };
        assert!(messages.lines().any(is_about), "{name}: {messages}");
    }
    assert!(output.status.code() == Some(1) && !messages.contains("panic"));
    let calls = json_lines(&output.stdout);
    assert_eq!(
        calls.iter().map(|call| &call["file"]).collect::<Vec<_>>(),
        ["cut.wav", "good.wav"]
    );
}

#[test]
fn encode_gives_a_call_the_standards_dots_unless_told_otherwise() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("call.wav");
    let to_coast = "120 0 20 0 0 10 108 20 0 0 0 10 118 126 126 126 126 126 126 126 117";
    for (band, rest, samples) in [
        ("vhf", spelt(&ALERT), (20 + 520) * 40),
        ("hf", spelt(&ALERT), (200 + 520) * 480),
        ("hf", to_coast.to_owned(), (20 + 620) * 480),
        ("hf", format!("--rate 8000 --dots 7 {to_coast}"), (7 + 620) * 80),
        ("vhf", spelt(&ALERT) + " + 100 12 34 56 78 127", (20 + 520 + 180) * 40),
    ] {
        assert!(encode(band, &file, &rest).status.success());
        assert_eq!(
            hound::WavReader::open(&file).unwrap().duration(),
            samples,
            "{band} {rest}"
        );
    }
    let call = &json_lines(&decode(&[&file]).stdout)[0];
    assert_eq!(
        (&call["symbols"], &call["expansion"]),
        (&json!(ALERT), &json!([100, 12, 34, 56, 78, 127]))
    );
}

#[test]
fn encode_refuses_what_is_not_a_symbol_and_names_a_file_that_it_cannot_write() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("call.wav");
    for (symbols, named) in [("112 128 127", "'128'"), ("112 ? 127", "'?'"), ("112 127 +", "+")] {
        let output = encode("vhf", &file, symbols);
        assert!(output.status.code() == Some(2) && text(&output.stderr).contains(named) && !file.exists());
    }
    let output = encode("vhf", &folder.path().join("nowhere/call.wav"), "112 127");
    assert!(output.status.code() == Some(1) && text(&output.stderr).contains("call.wav"));
}

#[test]
#[ignore = "needs minimodem"]
fn minimodem_reads_the_standards_bits_from_our_audio() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("call.wav");
    let expected: String = bits(0, &ALERT)
        .into_iter()
        .map(|bit| if bit { '1' } else { '0' })
        .collect();
    for (band, one, zero, baud) in [("vhf", "1300", "2100", "1200"), ("hf", "1615", "1785", "100")] {
        // It drops the last few bits of a file, so an expansion is sent after those that matter.
        encode(band, &file, &(spelt(&ALERT) + " + 100 12 34 56 78 127"));
        let mut minimodem = Command::new("minimodem");
        minimodem.args([
            "--rx",
            "--quiet",
            "--startbits",
            "0",
            "--stopbits",
            "0",
            "--binary-raw",
            "10",
        ]);
        let output = minimodem
            .args(["--mark", one, "--space", zero, "--file"])
            .arg(&file)
            .arg(baud)
            .output()
            .unwrap();
        let read = text(&output.stdout).replace('\n', "");
        assert!(read.contains(&format!("0101010101{expected}")), "{band}: {read}");
    }
}

#[test]
#[ignore = "needs minimodem"]
fn we_read_a_call_from_minimodems_audio() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("call.wav");
    let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| 2 * byte + u8::from(bit));
    let bytes: Vec<u8> = bits(24, &ALERT).chunks(8).map(byte).collect();
    for (one, zero, baud) in [("1300", "2100", "1200"), ("1615", "1785", "100")] {
        let mut minimodem = Command::new("minimodem");
        minimodem.args([
            "--tx",
            "--startbits",
            "0",
            "--stopbits",
            "0",
            "--mark",
            one,
            "--space",
            zero,
            "--file",
        ]);
        run_with_input(minimodem.arg(&file).arg(baud), &bytes);
        assert_eq!(score(&[ALERT.to_vec()], &json_lines(&decode(&[&file]).stdout)), (1, 0));
    }
}

#[test]
#[ignore = "needs sox"]
fn flac_ogg_and_other_kinds_of_wav_are_decoded() {
    let folder = tempdir().unwrap();
    let wav = write_wav(folder.path().join("call.wav"), &[&alert(true, 20.0)]);
    for (name, options) in [
        ("call.flac", "-r 44100 -b 24"),
        ("call.ogg", "-r 22050 -c 2"),
        ("float.wav", "-e float -b 32"),
        ("bytes.wav", "-e unsigned -b 8"),
        ("telephone.wav", "-e mu-law"),
    ] {
        let file = folder.path().join(name);
        assert!(
            Command::new("sox")
                .arg("-R")
                .arg(&wav)
                .args(options.split(' '))
                .arg(&file)
                .status()
                .unwrap()
                .success()
        );
        let output = decode(&[&file]);
        assert!(output.status.success(), "{}", text(&output.stderr));
        assert_eq!(score(&[ALERT.to_vec()], &json_lines(&output.stdout)), (1, 0), "{name}");
    }
}

#[test]
#[ignore = "needs espeak-ng"]
fn speech_is_not_a_call() {
    let words = "Mayday, mayday, mayday. This is motor vessel Example. We are sinking and need help at once.";
    for voice in ["en-us", "en+f5"] {
        let speech = Command::new("espeak-ng")
            .args(["--stdout", "-v", voice, words])
            .output()
            .unwrap()
            .stdout;
        let output = run_with_input(watchkeeper().args(["decode", "-"]), &speech);
        assert!(output.status.success() && output.stdout.is_empty() && output.stderr.is_empty());
    }
}

/// The listed calls of these clips, and no others, are printed as valid.
fn assert_off_air_calls(folder: &str, extension: &str) {
    let clips = fs::read_dir(project(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut clips: Vec<PathBuf> = clips
        .filter(|clip| clip.extension().is_some_and(|ending| ending == extension))
        .collect();
    clips.sort();
    let output = watchkeeper()
        .args(["decode", "--band", "vhf"])
        .args(&clips)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", text(&output.stderr));
    let spelt = |symbols: &Value| spelt(&serde_json::from_value::<Vec<u8>>(symbols.clone()).unwrap_or_default());
    let valid = json_lines(&output.stdout)
        .into_iter()
        .filter(|call| call["valid"] == true);
    let printed: Vec<_> = valid
        .map(|call| [spelt(&call["symbols"]), spelt(&call["expansion"])])
        .collect();
    let mut listed = rows("channel70/calls.tsv");
    listed.retain(|row| {
        clips
            .iter()
            .any(|clip| clip.file_stem() == Path::new(&row[0]).file_stem())
    });
    listed.sort_by_key(|row| row[0].clone());
    assert_eq!(
        printed,
        listed
            .iter()
            .map(|row| [row[3].clone(), row[4].clone()])
            .collect::<Vec<_>>()
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_listed_off_air_call_is_decoded() {
    assert_off_air_calls("../shared/data/channel70", "wav");
}

#[test]
#[ignore = "needs ../shared/data"]
fn an_mp3_is_decoded_to_its_end_whatever_its_header_says() {
    assert_off_air_calls("../shared/data/mp3", "mp3");
}
