//! Calls that were not sent.

use std::process::Command;

use anyhow::{Context, Result};
use watchkeeper::modem::{Receiver, Signal};

use crate::{
    interference::Interference::{self, Carrier, Crashes, Drifting, Keyed, Telex},
    iq::Transmission,
    signals::{Conditions, Dice},
    threads::run_all,
    trials::{Trial, from_iq, iq_receiver, listen},
};

/// As `decode` has them.
pub fn both_bands(rate: u32) -> Result<[Receiver; 2]> {
    Ok([Receiver::new(Signal::Vhf, rate)?, Receiver::any_pitch(rate)?])
}

/// Wrong calls are likeliest where about half of the calls get through.
pub fn wrong() -> Result<()> {
    let (hf, vhf) = (Conditions::new(false, 8000, 2.0), Conditions::new(true, 8000, 1.5));
    let jumping = Conditions {
        phase_jumps: true,
        ..vhf
    };
    let rows = [
        ("MF/HF", Trial::new(hf), 4000),
        ("VHF", Trial::new(vhf), 10_000),
        (
            "MF/HF, two-path fading",
            Trial::new(Conditions { fading: true, ..hf }).at(6.0),
            2000,
        ),
        (
            "MF/HF, crashes and a carrier",
            Trial::under(&[Crashes(30.0), Carrier(20.0)], 4.5),
            2000,
        ),
        ("VHF, phase jumps", Trial::new(jumping).at(9.5), 4000),
    ];
    let outcomes = run_all(&rows, |(_, trial, count), seed| trial.run(*count, 1000 + seed))?;
    let names = rows.iter().map(|(name, trial, _)| (*name, trial.conditions.eb_n0_db));
    let from_iq = (
        ("VHF from I and Q", -8.0),
        from_iq(Transmission::new(32_000, 0.0, -8.0), 2000, 1100)?,
    );
    for ((name, db), outcome) in names.zip(outcomes).chain([from_iq]) {
        println!(
            "  {name} at {db} dB: {} of {} valid, {} damaged, {} wrong",
            outcome.decoded, outcome.sent, outcome.damaged, outcome.wrong
        );
    }
    Ok(())
}

/// Hours of each kind of interference, drawn anew each minute, with no call under it.
pub fn noise() -> Result<()> {
    const RATE: u32 = 6400;
    // The slowest come first, so that the cores finish together.
    let kinds: [(&[Interference], usize); 6] = [
        (&[Keyed(25.0)], 24),
        (&[Drifting(25.0)], 24),
        (&[Carrier(25.0)], 24),
        (&[Crashes(30.0)], 24),
        (&[], 24),
        (&[Telex(10.0)], 4),
    ];
    let counts = run_all(&kinds, |&(interference, hours), seed| {
        let conditions = Conditions {
            pause_seconds: 60.0,
            ..Conditions::new(false, RATE, 12.0)
        };
        let trial = Trial {
            interference,
            ..Trial::new(conditions)
        };
        let mut dice = Dice::new(2000 + seed);
        let minutes = (0..hours * 60).map(|_| trial.audio(Vec::new(), &mut dice));
        Ok(listen(&mut both_bands(RATE)?, minutes).len())
    })?;
    for ((kind, hours), count) in kinds.iter().zip(counts) {
        println!("  Noise and {kind:?}: {count} calls, valid or damaged, in {hours} h on both bands");
    }
    let counts = run_all(&[(); 2], |(), seed| {
        let transmission = Transmission::new(32_000, 0.0, 0.0);
        let (mut receiver, mut dice) = (iq_receiver(transmission)?, Dice::new(2100 + seed));
        // With no bits there is only the pause, of a little over half a second.
        let pauses = (0..2 * 3600).map(|_| receiver.feed(&transmission.samples(&[], &mut dice)).len());
        Ok(pauses.sum::<usize>())
    })?;
    println!("  Noise as I and Q: {} calls in 2 h", counts.iter().sum::<usize>());
    Ok(())
}

pub fn speech() -> Result<()> {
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
    let heard = run_all(&voices, |voice, place| {
        let pitch = (15 + 12 * place).to_string();
        let text = concat!(env!("CARGO_MANIFEST_DIR"), "/LICENSE-APACHE");
        let arguments = ["--stdout", "-v", voice, "-p", &pitch, "-f", text];
        let wav = Command::new("espeak-ng").args(arguments).output()?.stdout;
        let pairs = wav.get(44..).context("espeak-ng said nothing")?.as_chunks().0;
        let speech = pairs.iter().map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32768.0);
        Ok((pairs.len(), listen(&mut both_bands(RATE)?, [speech.collect()]).len()))
    })?;
    let minutes = heard.iter().map(|(samples, _)| samples).sum::<usize>() / RATE as usize / 60;
    let calls: usize = heard.iter().map(|(_, calls)| calls).sum();
    println!("  {calls} calls, valid or damaged, in {minutes} min on both bands");
    Ok(())
}
