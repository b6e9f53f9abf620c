//! The modem's figures in `docs/performance.md`, measured on the library.
//!
//! `cargo bench` runs every part. Name parts after `--` to run only those.

mod chart;
mod cost;
mod false_calls;
mod interference;
mod iq;
mod off_air;
mod plain;
mod reception;
mod signals;
mod threads;
mod trials;

use std::time::Instant;

use anyhow::Result;

type Part = fn() -> Result<()>;

const PARTS: [(&str, Part); 8] = [
    ("cost", cost::run),
    ("sensitivity", reception::sensitivity),
    ("interference", reception::interference),
    ("distortion", reception::distortion),
    ("off-air", off_air::run),
    ("wrong", false_calls::wrong),
    ("speech", false_calls::speech),
    ("noise", false_calls::noise),
];

fn main() -> Result<()> {
    let (flags, names): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if flags.iter().any(|flag| flag == "--bench") {
        for (name, part) in PARTS {
            if names.is_empty() || names.iter().any(|asked| asked == name) {
                println!("\n{name}");
                let start = Instant::now();
                part()?;
                println!("  ({} s)", start.elapsed().as_secs());
            }
        }
    }
    Ok(())
}
