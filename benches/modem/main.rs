//! The modem's figures in `docs/performance.md`, measured on the library.
//!
//! `cargo bench --no-default-features --bench modem` runs every part. Name parts after `--` to run only those.

mod chart;
mod signals;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use chart::Curve;
use serde_json::{Value, json};
use signals::{Conditions, Dice, bits, raw, score};
use watchkeeper::modem::{Decoded, Receiver, Signal};

const BOTH_SIGNALS: &[Signal] = &[Signal::Vhf, Signal::Hf];

type Part = fn() -> Result<()>;

const PARTS: [(&str, Part); 6] = [
    ("sensitivity", sensitivity),
    ("cost", cost),
    ("off-air", off_air),
    ("speech", speech),
    ("noise", noise),
    ("wrong", wrong),
];

fn main() -> Result<()> {
    let (flags, names): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if flags.iter().any(|flag| flag == "--bench") {
        for (name, part) in PARTS
            .iter()
            .filter(|(name, _)| names.is_empty() || names.iter().any(|asked| asked == name))
        {
            println!("\n{name}");
            part()?;
        }
    }
    Ok(())
}

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn signal(conditions: Conditions) -> Signal {
    if conditions.band() == "vhf" {
        Signal::Vhf
    } else {
        Signal::Hf
    }
}

/// From signed 16-bit little-endian bytes, so that the figures include a sound card's rounding.
fn samples(bytes: &[u8]) -> Vec<f32> {
    let (pairs, _) = bytes.as_chunks();
    pairs
        .iter()
        .map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32768.0)
        .collect()
}

/// The calls that a receiver for each signal finds in the blocks of audio.
fn listen(signals: &[Signal], rate: u32, blocks: impl IntoIterator<Item = Vec<f32>>) -> Result<Vec<Decoded>> {
    let mut receivers = Vec::new();
    for &signal in signals {
        receivers.push(Receiver::new(signal, rate)?);
    }
    let mut calls = Vec::new();
    for block in blocks {
        for receiver in &mut receivers {
            calls.extend(receiver.feed(&block));
        }
    }
    for receiver in &mut receivers {
        calls.extend(receiver.finish());
    }
    Ok(calls)
}

/// The same for a 16-bit WAV file of one channel, read a second at a time.
fn listen_to_file(signals: &[Signal], file: &Path) -> Result<Vec<Decoded>> {
    let mut wav = hound::WavReader::open(file)?;
    let spec = wav.spec();
    ensure!(
        spec.channels == 1 && spec.bits_per_sample == 16,
        "{} is not 16-bit mono",
        file.display()
    );
    let mut samples = wav
        .samples::<i16>()
        .map_while(Result::ok)
        .map(|sample| f32::from(sample) / 32768.0);
    let seconds = std::iter::repeat_with(|| samples.by_ref().take(spec.sample_rate as usize).collect::<Vec<f32>>());
    listen(signals, spec.sample_rate, seconds.take_while(|block| !block.is_empty()))
}

/// As `watchkeeper decode` prints it, which is what [`score`] takes.
fn as_json(call: &Decoded) -> Value {
    json!({ "valid": call.valid, "symbols": call.sequence.symbols, "expansion": call.sequence.expansion })
}

/// How many of so many calls are decoded, and how many wrong ones are valid.
fn trial(conditions: Conditions, count: usize, seed: u64) -> Result<(usize, usize)> {
    let mut dice = Dice::new(seed);
    let sent: Vec<Vec<u8>> = (0..count).map(|_| dice.call()).collect();
    let audio = sent
        .iter()
        .map(|call| samples(&raw(&conditions.audio(&bits(20, call), &mut dice))));
    let decoded = listen(&[signal(conditions)], conditions.rate, audio)?;
    let printed: Vec<Value> = decoded.iter().map(as_json).collect();
    Ok(score(&sent, &printed))
}

fn sensitivity() -> Result<()> {
    const CALLS: usize = 200;
    let (hf, vhf) = (Conditions::new(false, 12_000, 0.0), Conditions::new(true, 48_000, 0.0));
    let near: &[f64] = &[0.0, 1.0, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0, 16.0];
    let far: &[f64] = &[4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 16.0];
    let mut curves = Vec::new();
    for (name, conditions, levels) in [
        ("MF/HF", hf, near),
        ("VHF", vhf, near),
        (
            "MF/HF, phase jumps",
            Conditions {
                phase_jumps: true,
                ..hf
            },
            far,
        ),
        (
            "VHF, phase jumps",
            Conditions {
                phase_jumps: true,
                ..vhf
            },
            far,
        ),
        (
            "MF/HF, two-path fading",
            Conditions { fading: true, ..hf },
            &[2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0],
        ),
    ] {
        let (mut curve, mut wrong) = (
            Curve {
                name,
                points: Vec::new(),
            },
            0,
        );
        for (&eb_n0_db, seed) in levels.iter().zip(100 * curves.len() as u64..) {
            let (decoded, mistakes) = trial(Conditions { eb_n0_db, ..conditions }, CALLS, seed)?;
            curve.points.push((eb_n0_db, decoded as f64 / CALLS as f64));
            wrong += mistakes;
        }
        let threshold = curve
            .threshold()
            .map_or("no level tried".to_owned(), |db| format!("{db:.1} dB"));
        println!(
            "  {name}: 90 % at {threshold}; {wrong} wrong in {}\n    {:?}",
            CALLS * levels.len(),
            curve.points
        );
        curves.push(curve);
    }
    Ok(fs::write(project("docs/sensitivity.svg"), chart::svg(&curves))?)
}

/// Wrong calls are likeliest where about half of the calls get through.
fn wrong() -> Result<()> {
    let (hf, vhf) = (Conditions::new(false, 8000, 2.5), Conditions::new(true, 8000, 2.0));
    for (name, conditions, count) in [
        ("MF/HF", hf, 4000),
        (
            "MF/HF, two-path fading",
            Conditions {
                fading: true,
                eb_n0_db: 7.0,
                ..hf
            },
            2000,
        ),
        ("VHF", vhf, 10_000),
        (
            "VHF, phase jumps",
            Conditions {
                phase_jumps: true,
                eb_n0_db: 8.5,
                ..vhf
            },
            4000,
        ),
    ] {
        let (decoded, wrong) = trial(conditions, count, 1000)?;
        println!(
            "  {name} at {} dB: {decoded} of {count} decoded, {wrong} wrong",
            conditions.eb_n0_db
        );
    }
    Ok(())
}

fn noise() -> Result<()> {
    let (conditions, mut dice) = (
        Conditions {
            pause_seconds: 60.0,
            ..Conditions::new(true, 8000, 0.0)
        },
        Dice::new(2000),
    );
    let minutes = (0..24 * 60).map(|_| samples(&raw(&conditions.audio(&[], &mut dice))));
    let calls = listen(BOTH_SIGNALS, conditions.rate, minutes)?;
    println!("  {} calls, valid or damaged, in 24 h on both bands", calls.len());
    Ok(())
}

fn speech() -> Result<()> {
    const RATE: u32 = 22_050;
    let voices = [
        "en-us",
        "en+f3",
        "de+m3",
        "fr+f5",
        "es+m7",
        "it+f2",
        "en+whisper",
        "en+klatt2",
    ];
    if Command::new("espeak-ng").arg("--version").output().is_err() {
        println!("  left out: it needs espeak-ng");
        return Ok(());
    }
    let mut length = 0;
    let mut calls = Vec::new();
    for (voice, pitch) in voices.into_iter().zip((15..).step_by(12)) {
        let wav = Command::new("espeak-ng")
            .args(["--stdout", "-v", voice, "-p", &pitch.to_string(), "-f"])
            .arg(project("LICENSE-APACHE"))
            .output()?
            .stdout;
        let speech = samples(wav.get(44..).context("espeak-ng said nothing")?);
        length += speech.len();
        calls.extend(listen(BOTH_SIGNALS, RATE, [speech])?);
    }
    let minutes = length / RATE as usize / 60;
    println!(
        "  {} calls, valid or damaged, in {minutes} min on both bands",
        calls.len()
    );
    Ok(())
}

fn off_air() -> Result<()> {
    let folder = project("../shared/data/channel70");
    let Ok(table) = fs::read_to_string(folder.join("calls.tsv")) else {
        println!("  left out: it needs ../shared/data/channel70");
        return Ok(());
    };
    let mut clips: Vec<PathBuf> = fs::read_dir(&folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<_>>()?;
    clips.retain(|clip| clip.extension().is_some_and(|extension| extension == "wav"));
    let mut decoded = Vec::new();
    for clip in &clips {
        for call in listen_to_file(BOTH_SIGNALS, clip)? {
            decoded.push((clip, call));
        }
    }
    let listed: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    let mut found = 0;
    for row in &listed {
        let symbols: Vec<Option<u8>> = row[3].split(' ').map(|symbol| symbol.parse().ok()).collect();
        if let Some(place) = decoded
            .iter()
            .position(|(clip, call)| clip.ends_with(row[0]) && call.valid && call.sequence.symbols == symbols)
        {
            decoded.remove(place);
            found += 1;
        }
    }
    println!(
        "  {found} of the {} listed calls are valid; {} others were found",
        listed.len(),
        decoded.len()
    );
    Ok(())
}

/// An hour's WAV file, on a quiet channel and on one that is as busy as it can be.
fn cost() -> Result<()> {
    if let Err(cause) = cpu_seconds() {
        println!("  left out: it needs Linux's /proc ({cause})");
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("hour.wav");
    for (vhf, rate) in [(false, 12_000), (true, 48_000)] {
        let busy = Conditions::new(vhf, rate, 10.0);
        let quiet = Conditions {
            pause_seconds: 60.0,
            ..busy
        };
        for conditions in [quiet, busy] {
            let spec = hound::WavSpec {
                channels: 1,
                sample_rate: rate,
                bits_per_sample: 16,
                sample_format: hound::SampleFormat::Int,
            };
            let mut wav = hound::WavWriter::create(&file, spec)?;
            let mut dice = Dice::new(3000);
            let mut calls = 0;
            while wav.duration() < 3600 * rate {
                for sample in conditions.audio(&bits(20, &dice.call()), &mut dice) {
                    wav.write_sample((sample * 32767.0) as i16)?;
                }
                calls += 1;
            }
            let hours = f64::from(wav.duration()) / f64::from(3600 * rate);
            wav.finalize()?;
            let before = cpu_seconds()?;
            listen_to_file(&[signal(conditions)], &file)?;
            println!(
                "  {} at {rate} Hz, {calls} calls: {:.1} CPU seconds an hour",
                conditions.band(),
                (cpu_seconds()? - before) / hours
            );
        }
    }
    Ok(())
}

/// The processor time that this process has used, in user and kernel mode together.
fn cpu_seconds() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let after_name = stat.rsplit(')').next().unwrap_or_default();
    let ticks = after_name.split_whitespace().skip(11).take(2);
    Ok(ticks.map(str::parse::<f64>).sum::<Result<f64, _>>()? / 100.0)
}
