//! How many calls get through.

use std::fs;

use anyhow::Result;

use crate::{
    chart::{self, Curve},
    interference::{
        Distortion,
        Interference::{self, Carrier, Crashes, Drifting, Keyed, Telex},
    },
    iq::Transmission,
    signals::Conditions,
    threads::run_all,
    trials::{Comparison, Outcome, Trial, distorted, from_iq},
};

/// To a point.
const CALLS: usize = 200;

pub fn sensitivity() -> Result<()> {
    let (hf, vhf) = (Conditions::new(false, 12_000, 0.0), Conditions::new(true, 48_000, 0.0));
    let jumping = |conditions| {
        Trial::new(Conditions {
            phase_jumps: true,
            ..conditions
        })
    };
    let fading = Trial::new(Conditions { fading: true, ..hf });
    let any_pitch = Trial {
        any_pitch: true,
        ..Trial::new(hf)
    };
    let near: &[f64] = &[0.0, 1.0, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0, 16.0];
    let far: &[f64] = &[4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 16.0];
    let of_audio = |name, trial: Trial, levels| curve(name, levels, |db, seed| trial.at(db).run(CALLS, seed));
    let charted = [
        of_audio("MF/HF", Trial::new(hf), near)?,
        of_audio("VHF", Trial::new(vhf), near)?,
        of_audio("MF/HF, phase jumps", jumping(hf), far)?,
        of_audio("VHF, phase jumps", jumping(vhf), far)?,
        of_audio("MF/HF, two-path fading", fading, far)?,
    ];
    of_audio("MF/HF at any pitch, in either sense", any_pitch, near)?;

    let levels = &[
        -8.0, -7.5, -7.0, -6.5, -6.0, -5.0, -4.0, -2.0, 0.0, 2.0, 4.0, 10.0, 30.0,
    ];
    for (name, drift) in [
        ("VHF from I and Q, by carrier-to-noise", 0.0),
        ("The same, drifting up to 100 Hz a second", 100.0),
    ] {
        curve(name, levels, |db, seed| {
            let steady = Transmission::new(64_000, 10_000.0, db);
            from_iq(Transmission { drift, ..steady }, CALLS, seed)
        })?;
    }
    let chart = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/sensitivity.svg");
    Ok(fs::write(chart, chart::svg(&charted))?)
}

fn curve(name: &'static str, levels: &[f64], run: impl Fn(f64, u64) -> Result<Outcome> + Sync) -> Result<Curve> {
    let outcomes = run_all(levels, |&db, seed| run(db, seed))?;
    let curve = Curve {
        name,
        points: levels
            .iter()
            .copied()
            .zip(outcomes.iter().map(Outcome::share))
            .collect(),
    };
    let threshold = curve
        .threshold()
        .map_or("no level tried".to_owned(), |db| format!("{db:.1} dB"));
    let wrong: usize = outcomes.iter().map(|outcome| outcome.wrong).sum();
    println!(
        "  {name}: 90 % at {threshold}; {wrong} wrong in {}",
        CALLS * levels.len()
    );
    println!("    {:?}", curve.points);
    Ok(curve)
}

pub fn interference() -> Result<()> {
    let rows: &[(&[Interference], f64)] = &[
        (&[Carrier(0.0)], 12.0),
        (&[Carrier(10.0)], 12.0),
        (&[Carrier(25.0)], 12.0),
        (&[Carrier(40.0)], 12.0),
        (&[Carrier(20.0), Carrier(20.0)], 12.0),
        (&[Drifting(10.0)], 12.0),
        (&[Drifting(25.0)], 12.0),
        (&[Drifting(40.0)], 12.0),
        (&[Keyed(10.0)], 12.0),
        (&[Keyed(25.0)], 12.0),
        (&[Keyed(40.0)], 12.0),
        (&[Crashes(30.0)], 8.0),
        (&[Crashes(30.0), Carrier(10.0)], 8.0),
        (&[Crashes(30.0), Carrier(25.0)], 8.0),
        (&[Crashes(30.0), Carrier(25.0)], 12.0),
        (&[Telex(-6.0)], 12.0),
        (&[Telex(0.0)], 12.0),
        (&[Telex(10.0)], 12.0),
    ];
    let outcomes = run_all(rows, |&(kinds, db), seed| {
        Trial::under(kinds, db).run(CALLS, 500 + seed)
    })?;
    for ((kinds, db), outcome) in rows.iter().zip(outcomes) {
        println!(
            "  At {db} dB under {kinds:?}: {:.1} %, {} wrong",
            100.0 * outcome.share(),
            outcome.wrong
        );
    }
    Ok(())
}

pub fn distortion() -> Result<()> {
    for (band, vhf, count) in [("VHF", true, 2000), ("MF/HF", false, 200)] {
        let comparisons = run_all(&Distortion::ALL, |&kind, seed| distorted(vhf, kind, count, 700 + seed))?;
        for (kind, comparison) in Distortion::ALL.iter().zip(comparisons) {
            let Comparison {
                outcome,
                read_by_plain,
                only_by_plain,
            } = comparison;
            println!(
                "  {band}, {kind:?}: {} of {count}, {} wrong; a plain decoder {read_by_plain}, {only_by_plain} that we miss",
                outcome.decoded, outcome.wrong
            );
        }
    }
    Ok(())
}
