//! Processor time. The signals are made beforehand, and fed in blocks such as a file gives.

use std::fs;

use anyhow::{Context, Result};

use crate::{
    interference::Interference::{Carrier, Crashes, Keyed},
    iq::Transmission,
    signals::{Conditions, Dice, bits},
    trials::{Trial, iq_receiver},
};

/// So many different calls are played round and round.
const CALLS: usize = 50;

pub fn run() -> Result<()> {
    if let Err(cause) = cpu_seconds() {
        println!("  left out: it needs Linux's /proc ({cause})");
        return Ok(());
    }
    let hf = Trial::new(Conditions::new(false, 12_000, 10.0));
    let vhf = Trial::new(Conditions::new(true, 48_000, 10.0));
    let under = |interference, db| Trial { interference, ..hf }.at(db);
    for (name, trial, has_calls) in [
        ("MF/HF at 12 kHz, noise", hf, false),
        ("MF/HF, saturated", hf, true),
        ("MF/HF, saturated, crashes", under(&[Crashes(30.0)], 8.0), true),
        ("MF/HF, saturated, a carrier", under(&[Carrier(25.0)], 12.0), true),
        ("MF/HF, saturated, a keyed carrier", under(&[Keyed(25.0)], 12.0), true),
        ("VHF at 48 kHz, noise", vhf, false),
        ("VHF, saturated", vhf, true),
    ] {
        let mut dice = Dice::new(3000);
        let mut audio = Vec::new();
        for _ in 0..CALLS {
            let bits = if has_calls { bits(20, &dice.call()) } else { Vec::new() };
            audio.extend(trial.audio(bits, &mut dice));
        }
        let mut receiver = trial.receiver()?;
        let (calls, seconds) = play(&audio, trial.conditions.rate, 3600, |block| receiver.feed(block).len())?;
        println!("  {name}: {seconds:.1} CPU seconds for an hour with {calls} calls");
    }

    let transmission = Transmission::new(1_024_000, -162_500.0, 10.0);
    let mut dice = Dice::new(3100);
    let samples = transmission.samples(&bits(20, &dice.call()), &mut dice);
    let mut receiver = iq_receiver(transmission)?;
    let (calls, seconds) = play(&samples, transmission.rate, 300, |block| receiver.feed(block).len())?;
    println!(
        "  1.024 MS/s, saturated: {:.2} % of a core, with {calls} calls in 5 min",
        seconds / 3.0
    );
    Ok(())
}

/// Feeds the samples round and round for so long. Gives the count of calls, and the CPU seconds.
fn play<T>(samples: &[T], rate: u32, seconds: usize, mut feed: impl FnMut(&[T]) -> usize) -> Result<(usize, f64)> {
    let before = cpu_seconds()?;
    let mut left = seconds * rate as usize;
    let mut calls = 0;
    for block in samples.chunks(4096).cycle() {
        calls += feed(block);
        left = left.saturating_sub(block.len());
        if left == 0 {
            break;
        }
    }
    Ok((calls, cpu_seconds()? - before))
}

/// The processor time that this process has used, in user and kernel mode together.
fn cpu_seconds() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let after_name = stat.rsplit(')').next().context("it has no name")?;
    let ticks = after_name.split_whitespace().skip(11).take(2);
    Ok(ticks.map(str::parse::<f64>).sum::<Result<f64, _>>()? / 100.0)
}
