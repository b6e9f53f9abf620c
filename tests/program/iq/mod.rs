//! `decode` on I and Q, and on audio that could be taken for it.

mod stream;

use std::{fs, path::Path, process::Command};

use num_complex::Complex64;
use serde_json::{Value, json};
use stream::{CHANNEL_70, Stream};
use tempfile::tempdir;
use watchkeeper::{dsc::Frequency, modem::IqReceiver};

use crate::{json_lines, project, run_with_input, text, watchkeeper};

const ALERT: [u8; 16] = [112, 20, 0, 0, 0, 10, 105, 15, 2, 0, 4, 10, 11, 58, 100, 127];
const TEST: [u8; 21] = [
    120, 0, 20, 0, 0, 10, 108, 20, 0, 0, 0, 10, 118, 126, 126, 126, 126, 126, 126, 126, 117,
];

struct Decoding {
    calls: Vec<Value>,
    status: Option<i32>,
    messages: String,
}

impl Decoding {
    /// Each call's kind and frequency.
    fn heard(&self) -> Vec<String> {
        let line = |call: &Value| {
            assert_eq!(call["valid"], true, "{call}");
            format!("{} {}", call["kind"], call["frequency"]).replace('"', "")
        };
        self.calls.iter().map(line).collect()
    }

    #[track_caller]
    fn assert_heard(&self, expected: &[&str]) {
        assert_eq!((self.status, self.messages.as_str()), (Some(0), ""));
        assert_eq!(self.heard(), expected);
    }

    #[track_caller]
    fn assert_fails(&self, file: &str, cause: &str, calls: usize) {
        let names_it = |line: &str| {
            line.split_once(&format!("{file}: "))
                .is_some_and(|(_, why)| why.contains(cause))
        };
        assert!(self.messages.lines().any(names_it), "{cause}: {}", self.messages);
        assert_eq!((self.status, self.heard().len()), (Some(1), calls), "{cause}");
    }
}

fn decode_in(folder: &Path, arguments: &str, input: &[u8]) -> Decoding {
    let output = run_with_input(
        watchkeeper()
            .current_dir(folder)
            .arg("decode")
            .args(arguments.split_whitespace()),
        input,
    );
    Decoding {
        calls: json_lines(&output.stdout),
        status: output.status.code(),
        messages: text(&output.stderr),
    }
}

/// The name `-` is standard input.
fn decode(options: &str, name: &str, bytes: &[u8]) -> Decoding {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    let input = if name == "-" { bytes } else { &[] };
    decode_in(folder.path(), &format!("{options} {name}"), input)
}

fn metadata(stream: &Stream, datatype: &str) -> Value {
    json!({
        "global": { "core:datatype": datatype, "core:sample_rate": f64::from(stream.rate), "core:version": "1.2.0" },
        "captures": [{ "core:sample_start": 0, "core:frequency": stream.centre }],
        "annotations": [],
    })
}

fn decode_sigmf(arguments: &str, metadata: &Value, data: &[u8]) -> Decoding {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.sigmf-meta"), metadata.to_string()).unwrap();
    fs::write(folder.path().join("a.sigmf-data"), data).unwrap();
    decode_in(folder.path(), arguments, &[])
}

fn vhf() -> Stream {
    Stream::new(156_515_000.0, 48_000, 0.8).with(CHANNEL_70, 0.1, &ALERT)
}

/// An alert on 2187.5 kHz, this far above the centre.
fn mf(offset: f64) -> Stream {
    Stream::new(2_187_500.0 - offset, 6000, 6.0).with(2_187_500.0, 0.4, &ALERT)
}

#[test]
fn each_datatype_of_sigmf_is_decoded() {
    let stream = vhf();
    for datatype in [
        "cu8", "ci8", "ci16_le", "ci16_be", "cu16_le", "cu16_be", "ci32_le", "ci32_be", "cf32_le", "cf32_be",
        "cf64_le", "cf64_be",
    ] {
        decode_sigmf("a.sigmf-meta", &metadata(&stream, datatype), &stream.bytes(datatype))
            .assert_heard(&["distress-alert 70"]);
    }
}

#[test]
fn a_dongles_stream_gives_channel_70_though_it_is_50_ppm_off() {
    let stream = Stream::new(156_687_500.0, 1_024_000, 0.7).with(CHANNEL_70 * (1.0 + 50e-6), 0.1, &ALERT);
    let decoding = decode_sigmf("a.sigmf-data", &metadata(&stream, "cu8"), &stream.bytes("cu8"));
    decoding.assert_heard(&["distress-alert 70"]);
    let call = &decoding.calls[0];
    assert_eq!(
        (&call["band"], &call["symbols"], &call["inverted"]),
        (&json!("vhf"), &json!(ALERT), &json!(false))
    );
    assert!((call["t"].as_f64().unwrap() - 0.1).abs() < 0.01, "{call}");
}

#[test]
fn every_frequency_in_the_span_is_decoded_even_the_same_call_on_two_at_once() {
    let stream = Stream::new(2_183_000.0, 16_000, 7.5)
        .with(2_177_000.0, 0.4, &TEST)
        .with(2_189_500.0, 0.45, &TEST)
        .with(2_187_530.0, 1.5, &ALERT);
    let decoding = decode("--rate 16000", "mf_2183kHz.cs16", &stream.bytes("ci16_le"));
    let mut heard = decoding.heard();
    heard.sort();
    assert_eq!(heard, ["distress-alert 2187.5", "test 2177.0", "test 2189.5"]);
    let alert = decoding
        .calls
        .iter()
        .find(|call| call["frequency"] == "2187.5")
        .unwrap();
    assert!((alert["centre"].as_f64().unwrap() - 1730.0).abs() <= 5.0, "{alert}");
}

/// Three captures, of which the second has no DSC frequency, and where each begins.
fn captures() -> (Vec<u8>, Value) {
    let streams = [
        Stream::new(156_525_500.0, 24_000, 0.75).with(CHANNEL_70, 0.1, &ALERT),
        Stream::new(162_000_000.0, 24_000, 0.25),
        Stream::new(12_570_000.0, 24_000, 6.0).with(12_577_000.0, 0.4, &ALERT),
    ];
    let (mut data, mut captures) = (Vec::new(), Vec::new());
    for stream in streams {
        captures.push(json!({ "core:sample_start": data.len() / 4, "core:frequency": stream.centre }));
        data.extend(stream.bytes("ci16_le"));
    }
    let global = json!({ "core:datatype": "ci16_le", "core:sample_rate": 24_000 });
    (data, json!({ "global": global, "captures": captures }))
}

#[test]
fn each_capture_has_its_own_centre_and_the_time_runs_on() {
    let (data, metadata) = captures();
    let decoding = decode_sigmf("a.sigmf-meta", &metadata, &data);
    decoding.assert_heard(&["distress-alert 70", "distress-alert 12577.0"]);
    assert!((decoding.calls[1]["t"].as_f64().unwrap() - 1.4).abs() < 0.02);
    decode_sigmf("--band vhf a.sigmf-meta", &metadata, &data).assert_heard(&["distress-alert 70"]);
    decode_sigmf("a.sigmf-meta", &metadata, &data[..80_000]).assert_fails("a.sigmf-meta", "cut short", 1);
}

#[test]
fn sigmf_may_describe_another_file_with_bytes_before_and_after_its_samples() {
    let (stream, folder) = (vhf(), tempdir().unwrap());
    let mut metadata = metadata(&stream, "cf32_le");
    metadata["global"]["core:dataset"] = json!("other.bin");
    metadata["global"]["core:trailing_bytes"] = json!(5);
    metadata["captures"][0]["core:header_bytes"] = json!(3);
    let data = [&[255; 3][..], &stream.bytes("cf32_le"), &[255; 5]].concat();
    fs::write(folder.path().join("other.bin"), data).unwrap();
    fs::write(folder.path().join("a.sigmf-meta"), metadata.to_string()).unwrap();
    decode_in(folder.path(), "a.sigmf-meta", &[]).assert_heard(&["distress-alert 70"]);
}

#[test]
#[ignore = "needs sigmf, from scripts/checkers"]
fn what_the_sigmf_library_writes_is_decoded_and_its_checksum_shows_a_cut() {
    let (folder, (data, metadata)) = (tempdir().unwrap(), captures());
    fs::write(folder.path().join("a.sigmf-data"), &data).unwrap();
    let script = "import json, sys, sigmf\n\
        given = json.loads(sys.argv[1])\n\
        file = sigmf.SigMFFile(data_file='a.sigmf-data', global_info=given['global'])\n\
        for capture in given['captures']: file.add_capture(capture.pop('core:sample_start'), capture)\n\
        file.add_annotation(0, 100, {'core:comment': 'an alert'})\n\
        file.tofile('a.sigmf-meta')";
    let mut python = Command::new(project("target/checkers/python/bin/python"));
    python
        .current_dir(folder.path())
        .args(["-c", script, &metadata.to_string()]);
    assert!(python.status().unwrap().success());
    decode_in(folder.path(), "a.sigmf-meta", &[]).assert_heard(&["distress-alert 70", "distress-alert 12577.0"]);
    fs::write(folder.path().join("a.sigmf-data"), &data[..data.len() - 4000]).unwrap();
    decode_in(folder.path(), "a.sigmf-meta", &[]).assert_fails("a.sigmf-meta", "cut short", 2);
}

#[test]
fn mislabelled_sigmf_is_named_with_its_cause() {
    let stream = vhf();
    let (good, data) = (metadata(&stream, "ci16_le"), stream.bytes("ci16_le"));
    for (place, value, cause) in [
        ("/global/core:datatype", json!("cu8"), "look like ci16_le"),
        ("/global/core:datatype", json!("ci8"), "look like ci16_le"),
        ("/global/core:datatype", json!("ci16_be"), "look like ci16_le"),
        ("/global/core:datatype", json!("cf32_le"), "look like ci16_le"),
        ("/global/core:datatype", json!("ri16_le"), "real samples"),
        ("/global/core:datatype", json!("c12"), "c12"),
        ("/global/core:datatype", json!(16), "metadata cannot be read"),
        ("/global/core:sample_rate", json!(0), "0 Hz"),
        ("/global/core:sample_rate", json!(-48_000), "-48000"),
        ("/global/core:sample_rate", json!(1e9), "1000000000 Hz"),
        ("/global/core:sample_rate", json!(1e300), "impossible"),
        ("/global/core:sample_rate", json!(null), "--rate"),
        ("/captures/0/core:frequency", json!(162e6), "no DSC frequency"),
        ("/captures/0/core:frequency", json!(5.8e9), "no DSC frequency"),
        ("/captures", json!([]), "--centre"),
    ] {
        let mut bad = good.clone();
        *bad.pointer_mut(place).unwrap() = value;
        decode_sigmf("a.sigmf-meta", &bad, &data).assert_fails("a.sigmf-meta", cause, 0);
    }
    let mut bad = metadata(&stream, "cu8");
    bad["captures"] = json!([]);
    decode_sigmf("--iq cs16 --centre 156.515M a.sigmf-meta", &bad, &data).assert_heard(&["distress-alert 70"]);
    decode_sigmf("a.sigmf-meta", &good, &[]).assert_fails("a.sigmf-meta", "no samples", 0);
    decode("", "a.sigmf-meta", good.to_string().as_bytes()).assert_fails("a.sigmf-meta", "a.sigmf-data", 0);
    decode("", "a.sigmf-data", &data).assert_fails("a.sigmf-data", "a.sigmf-meta", 0);
}

#[test]
fn raw_samples_are_described_by_options_or_by_their_name() {
    let stream = vhf();
    for (options, name, datatype) in [
        ("--iq cu8 --rate 48000 --centre 156515000", "-", "cu8"),
        ("--iq cf32 --rate 48k --center 156.515MHz", "dump.bin", "cf32_le"),
        ("--rate 48000 --centre 156515k", "dump.CS8", "ci8"),
        ("", "dump_156.515MHz_48ksps.cs16", "ci16_le"),
    ] {
        decode(options, name, &stream.bytes(datatype)).assert_heard(&["distress-alert 70"]);
    }
    // A strong call can be read even with the wrong sign, and then nothing is said.
    let noise = Stream::new(CHANNEL_70, 48_000, 0.2);
    for (options, name, shown, cause) in [
        ("--centre 156.515M", "dump.cu8", "dump.cu8", "--rate"),
        ("--rate 48000", "dump.cu8", "dump.cu8", "--centre"),
        ("--rate 48000 --centre 156.515M", "-", "standard input", "--iq"),
        ("--rate 48000 --centre 156.515M", "dump.bin", "dump.bin", "--iq"),
        (
            "--rate 48000 --centre 156.515M",
            "dump.cs8",
            "dump.cs8",
            "look like cu8",
        ),
        (
            "--rate 48000 --centre 156.515M",
            "dump.cs16",
            "dump.cs16",
            "look like cu8",
        ),
        (
            "--rate 48000 --centre 156.515M",
            "dump.cf32",
            "dump.cf32",
            "look like cu8",
        ),
    ] {
        decode(options, name, &noise.bytes("cu8")).assert_fails(shown, cause, 0);
    }
    for options in ["--rate 1024000", "--ppm NaN", "--centre high", "--iq cs12"] {
        assert_eq!(decode(options, "-", &[]).status, Some(2), "{options}");
    }
}

#[test]
fn noise_or_a_strong_carrier_is_not_taken_for_a_wrong_format() {
    for amplitude in [0.0, 0.5, 0.7, 0.9] {
        let mut stream = Stream::new(CHANNEL_70, 48_000, 0.2);
        for (index, sample) in stream.samples.iter_mut().enumerate() {
            *sample += Complex64::from_polar(amplitude, index as f64);
        }
        for datatype in ["cu8", "ci8", "ci16_le", "cf32_le"] {
            decode_sigmf("a.sigmf-meta", &metadata(&stream, datatype), &stream.bytes(datatype)).assert_heard(&[]);
        }
    }
}

#[test]
fn a_cut_file_or_one_with_nans_is_named_after_its_calls() {
    let mut stream = vhf();
    let cut = |bytes: &[u8]| bytes[..bytes.len() - 1001].to_vec();
    let raw = "a_156515kHz_48ksps.cf32";
    decode("", raw, &cut(&stream.bytes("cf32_le"))).assert_fails(raw, "cut short", 1);
    decode("", "a.wav", &cut(&stream.auxi_wav("ci16_le"))).assert_fails("a.wav", "cut short", 1);
    decode("--centre 156515k", "a.wav", &cut(&stream.kiwi_wav())).assert_fails("a.wav", "cut short", 1);
    stream.samples[10_000] = Complex64::new(f64::NAN, f64::INFINITY);
    decode("", raw, &stream.bytes("cf32_le")).assert_fails(raw, "2 of its 76800 values are NaN", 1);
}

#[test]
fn a_known_error_finds_a_call_beyond_the_search_and_names_the_right_neighbour() {
    // An oscillator that runs fast makes a signal seem lower.
    let far = Stream::new(CHANNEL_70, 96_000, 0.7).with(CHANNEL_70 * (1.0 - 200e-6), 0.1, &ALERT);
    let name = "a_156525kHz_96ksps.cu8";
    decode("", name, &far.bytes("cu8")).assert_heard(&[]);
    decode("--ppm 200", name, &far.bytes("cu8")).assert_heard(&["distress-alert 70"]);
    let hf = Stream::new(16_804_000.0, 6000, 7.0).with(16_804_500.0 * (1.0 + 30e-6), 0.4, &TEST);
    decode("--ppm -30", "a_16804kHz_6ksps.cu8", &hf.bytes("cu8")).assert_heard(&["test 16804.5"]);
}

#[test]
fn a_wav_has_its_centre_from_a_chunk_its_name_or_the_option() {
    let stream = vhf();
    for datatype in ["cu8", "ci16_le", "ci24_le", "ci32_le", "cf32_le", "cf64_le"] {
        decode("--band vhf", "a.wav", &stream.auxi_wav(datatype)).assert_heard(&["distress-alert 70"]);
    }
    let wav = stream.plain_wav("ci16_le");
    decode("", "SDRSharp_20260101_120000Z_156515000Hz_IQ.wav", &wav).assert_heard(&["distress-alert 70"]);
    decode("--centre 156.515M", "wrong_8414kHz.wav", &wav).assert_heard(&["distress-alert 70"]);
    decode("--centre 156.515M", "-", &wav).assert_heard(&["distress-alert 70"]);
    // A recorder that was stopped has not put the length in.
    let unfinished = [&wav[..40], &[0; 4], &wav[44..]].concat();
    decode("--centre 156.515M", "a.wav", &unfinished).assert_heard(&["distress-alert 70"]);
    decode("", "a_162000kHz_IQ.wav", &wav).assert_fails("IQ.wav", "no DSC frequency", 0);
    let fast = Stream::new(0.0, 1_024_000, 0.01).plain_wav("cu8");
    decode("", "a.wav", &fast).assert_fails("a.wav", "--centre", 0);
}

#[test]
fn a_kiwisdrs_wav_is_read_through_all_its_chunks() {
    let wav = mf(0.0).kiwi_wav();
    decode("", "20260101T120000Z_2187500_iq.wav", &wav).assert_heard(&["distress-alert 2187.5"]);
    decode("", "a.wav", &wav).assert_fails("a.wav", "--centre", 0);
}

#[test]
fn a_call_in_i_and_q_that_is_also_audible_on_each_channel_is_printed_once_with_its_frequency() {
    decode("", "a_2185.8kHz.wav", &mf(1700.0).plain_wav("ci16_le")).assert_heard(&["distress-alert 2187.5"]);
}

#[test]
fn stereo_audio_stays_audio_whatever_frequency_is_in_its_name() {
    let (tones, hiss) = (mf(1700.0), Stream::new(0.0, 6000, 6.0));
    // The second is a radio on each channel, and they are equally loud.
    for (copy, other_radio) in [(1.0, 0.0), (0.0, 7.0), (0.0, 0.0)] {
        let stereo =
            |(tone, hiss): (&Complex64, &Complex64)| Complex64::new(tone.re, copy * tone.re + other_radio * hiss.im);
        let samples = tones.samples.iter().zip(&hiss.samples).map(stereo).collect();
        let audio = Stream { samples, ..tones };
        for name in ["dial_2185.8kHz.wav", "a_48kHz.wav", "a_7100kHz.wav"] {
            decode("--band hf", name, &audio.plain_wav("ci16_le")).assert_heard(&["distress-alert null"]);
        }
    }
    decode("--band hf", "quiet_7100kHz.wav", &hiss.plain_wav("ci16_le")).assert_heard(&[]);
}

#[test]
fn audio_is_decoded_at_any_pitch_and_in_either_sense() {
    // Below the dial, the upper tone is the lower in pitch.
    for (offset, inverted) in [(500.0, false), (-800.0, true), (2400.0, false)] {
        let audio: Vec<u8> = mf(offset)
            .bytes("ci16_le")
            .chunks(4)
            .flat_map(|pair| [pair[0], pair[1]])
            .collect();
        let decoding = decode("--rate 6000", "-", &audio);
        decoding.assert_heard(&["distress-alert null"]);
        let call = &decoding.calls[0];
        assert_eq!(call["inverted"], inverted);
        assert!((call["centre"].as_f64().unwrap() - offset.abs()).abs() <= 5.0, "{call}");
    }
}

#[test]
fn a_spur_near_channel_70_hides_no_call() {
    for (off_hz, times_the_call) in [(500.0, 1.0), (3000.0, 1.0), (-6000.0, 0.7), (1700.0, 30.0)] {
        let mut stream = vhf();
        let step = std::f64::consts::TAU * (CHANNEL_70 + off_hz - stream.centre) / f64::from(stream.rate);
        for (i, sample) in stream.samples.iter_mut().enumerate() {
            *sample += Complex64::from_polar(0.2 * times_the_call, step * i as f64);
        }
        decode("", "a_156515kHz_48ksps.cf32", &stream.bytes("cf32_le")).assert_heard(&["distress-alert 70"]);
    }
}

#[test]
fn a_wrong_figure_for_the_error_loses_no_alert() {
    let stream = Stream::new(8_414_000.0, 6000, 6.5).with(8_414_500.0, 0.4, &ALERT);
    decode("--ppm -59", "a_8414kHz_6ksps.cu8", &stream.bytes("cu8")).assert_heard(&["distress-alert 8414.5"]);
}

#[test]
fn a_call_exactly_on_the_next_frequency_is_not_taken_for_an_error_of_the_receiver() {
    let measured = |hz: f64| {
        let stream = Stream::new(8_414_000.0, 6000, 7.5).with(hz, 0.4, &TEST);
        let pairs: Vec<_> = stream.samples.iter().map(|it| [it.re as f32, it.im as f32]).collect();
        let mut receiver = IqReceiver::new(8_414_000, 6000, &[Frequency::Hz(8_414_500)]).unwrap();
        let calls = [receiver.feed(&pairs), receiver.finish()].concat();
        (calls[0].frequency, receiver.error_ppm().map(f32::round))
    };
    assert_eq!(measured(8_415_000.0), (Some(Frequency::Hz(8_415_000)), None));
    assert_eq!(
        measured(8_414_500.0 * (1.0 - 50e-6)),
        (Some(Frequency::Hz(8_414_500)), Some(50.0))
    );
}
