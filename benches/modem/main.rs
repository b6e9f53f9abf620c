//! The modem's figures in `docs/performance.md`, measured on the built program.
//!
//! `cargo bench --bench modem` runs every part. Name parts after `--` to run only those.

mod chart;
mod signals;

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    process::{ChildStdin, Command, Stdio},
    thread,
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use chart::Curve;
use serde_json::Value;
use signals::{Conditions, Dice, bits, raw, score};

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

fn decode() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_watchkeeper"));
    command.arg("decode").stdout(Stdio::piped());
    command
}

fn calls_in(output: &[u8]) -> Result<Vec<Value>> {
    Ok(serde_json::Deserializer::from_slice(output)
        .into_iter()
        .collect::<Result<_, _>>()?)
}

/// The calls that the program finds in the raw samples that `write` gives it.
fn listen(
    band: Option<&str>,
    rate: u32,
    write: impl FnOnce(&mut ChildStdin) -> Result<()> + Send,
) -> Result<Vec<Value>> {
    let mut command = decode();
    command
        .args(band.into_iter().flat_map(|band| ["--band", band]))
        .args(["--rate", &rate.to_string(), "-"]);
    let mut child = command.stdin(Stdio::piped()).spawn()?;
    let mut input = child.stdin.take().context("no pipe")?;
    thread::scope(|scope| {
        let writer = scope.spawn(move || write(&mut input));
        let output = child.wait_with_output()?;
        writer.join().ok().context("the generator failed")??;
        ensure!(output.status.success(), "the decoder failed");
        calls_in(&output.stdout)
    })
}

/// How many of so many calls are decoded, and how many wrong ones are valid.
fn trial(conditions: Conditions, count: usize, seed: u64) -> Result<(usize, usize)> {
    let mut dice = Dice::new(seed);
    let sent: Vec<Vec<u8>> = (0..count).map(|_| dice.call()).collect();
    let printed = listen(Some(conditions.band()), conditions.rate, |input| {
        Ok(sent
            .iter()
            .try_for_each(|call| input.write_all(&raw(&conditions.audio(&bits(20, call), &mut dice))))?)
    })?;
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
    let printed = listen(None, conditions.rate, |input| {
        Ok((0..24 * 60).try_for_each(|_| input.write_all(&raw(&conditions.audio(&[], &mut dice))))?)
    })?;
    println!("  {} calls, valid or damaged, in 24 h on both bands", printed.len());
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
    let mut bytes = 0;
    let printed = listen(None, RATE, |input| {
        for (voice, pitch) in voices.into_iter().zip((15..).step_by(12)) {
            let mut speak = Command::new("espeak-ng");
            speak
                .args(["--stdout", "-v", voice, "-p", &pitch.to_string(), "-f"])
                .arg(project("LICENSE-APACHE"));
            let wav = speak.output()?.stdout;
            bytes += io::copy(&mut wav.get(44..).context("espeak-ng said nothing")?, input)?;
        }
        Ok(())
    })?;
    let minutes = bytes / 2 / u64::from(RATE) / 60;
    println!(
        "  {} calls, valid or damaged, in {minutes} min on both bands",
        printed.len()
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
    let mut printed = calls_in(&decode().args(clips).output()?.stdout)?;
    let listed: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    let mut found = 0;
    for row in &listed {
        let symbols: Value = serde_json::from_str(&format!("[{}]", row[3].replace(' ', ",")))?;
        let in_clip = |call: &Value| call["file"].as_str().is_some_and(|file| file.ends_with(row[0]));
        if let Some(place) = printed
            .iter()
            .position(|call| in_clip(call) && call["valid"] == true && call["symbols"] == symbols)
        {
            printed.remove(place);
            found += 1;
        }
    }
    println!(
        "  {found} of the {} listed calls are valid; {} others were printed",
        listed.len(),
        printed.len()
    );
    Ok(())
}

/// An hour's WAV file, on a quiet channel and on one that is as busy as it can be.
fn cost() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("hour.wav");
    for (vhf, rate) in [(false, 12_000), (true, 48_000)] {
        let busy = Conditions::new(vhf, rate, 10.0);
        for conditions in [
            Conditions {
                pause_seconds: 60.0,
                ..busy
            },
            busy,
        ] {
            let spec = hound::WavSpec {
                channels: 1,
                sample_rate: rate,
                bits_per_sample: 16,
                sample_format: hound::SampleFormat::Int,
            };
            let (mut wav, mut dice, mut calls) = (hound::WavWriter::create(&file, spec)?, Dice::new(3000), 0);
            while wav.duration() < 3600 * rate {
                let audio = conditions.audio(&bits(20, &dice.call()), &mut dice);
                audio
                    .iter()
                    .try_for_each(|sample| wav.write_sample((sample * 32767.0) as i16))?;
                calls += 1;
            }
            let hours = f64::from(wav.duration()) / f64::from(3600 * rate);
            wav.finalize()?;
            match resources(decode().args(["--band", conditions.band()]).arg(&file)) {
                Ok((seconds, megabytes)) => println!(
                    "  {} at {rate} Hz, {calls} calls: {:.1} CPU seconds an hour, {megabytes:.0} MB",
                    conditions.band(),
                    seconds / hours
                ),
                Err(cause) => println!("  left out: it needs Linux's /proc ({cause})"),
            }
        }
    }
    Ok(())
}

/// A command's processor time in seconds, and its peak memory in MB.
fn resources(command: &mut Command) -> Result<(f64, f64)> {
    let children_seconds = || -> Result<f64> {
        let stat = fs::read_to_string("/proc/self/stat")?;
        let ticks = stat
            .rsplit(')')
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .skip(13)
            .take(2);
        Ok(ticks.map(str::parse::<f64>).sum::<Result<f64, _>>()? / 100.0)
    };
    let before = children_seconds()?;
    let mut child = command.stdout(Stdio::null()).spawn()?;
    let mut peak = 0.0;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        let kilobytes = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok());
        peak = kilobytes.unwrap_or(peak);
        thread::sleep(Duration::from_millis(20));
    }
    Ok((children_seconds()? - before, peak / 1000.0))
}
