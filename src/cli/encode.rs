//! `watchkeeper encode`. It is a bench tool, so it sends the symbols as given, legal or not.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap::{error::ErrorKind, value_parser};
use hound::{SampleFormat, WavSpec, WavWriter};

use super::decode::{SignalBand, sample_rate};
use crate::{
    dsc::{Call, Sequence, Symbol, framing},
    modem::modulate,
};

#[derive(clap::Args)]
pub struct EncodeArgs {
    /// The kind of signal
    #[arg(long, value_enum)]
    band: SignalBand,
    /// The WAV file to write
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value_t = 48_000, value_parser = sample_rate())]
    rate: u32,
    /// Bits of dot pattern. Without this, as many as the standard gives the call
    #[arg(long, value_name = "BITS", value_parser = value_parser!(u16).range(..=10_000))]
    dots: Option<u16>,
    /// From one format specifier through one end of sequence, without the ECC; then + and an expansion, if any
    #[arg(required = true, value_name = "SYMBOL")]
    symbols: Vec<String>,
}

pub fn run(options: &EncodeArgs) -> Result<()> {
    let sequence = parse(&options.symbols.join(" "))
        .unwrap_or_else(|cause| clap::Error::raw(ErrorKind::InvalidValue, format!("{cause}\n")).exit());
    let vhf = options.band == SignalBand::Vhf;
    let standard_dots = Call::read(&sequence).map_or(if vhf { 20 } else { 200 }, |call| call.dots(vhf));
    let good = |symbols: &[Symbol]| symbols.iter().flatten().copied().collect::<Vec<u8>>();
    let slots = framing::slots(
        &good(&sequence.symbols),
        sequence.expansion.as_deref().map(good).as_deref(),
    );
    let bits = framing::bits(options.dots.map_or(standard_dots, usize::from), &slots);
    let samples = modulate(options.band.signal(), &bits, options.rate);
    write(&options.output, options.rate, &samples).map_err(|cause| anyhow!("{}: {cause}", options.output.display()))
}

fn parse(text: &str) -> Result<Sequence, String> {
    let mut words = text
        .split(|c: char| c.is_whitespace() || c == '+')
        .filter(|word| !word.is_empty());
    match words.find(|word| !matches!(word.parse::<u8>(), Ok(0..128))) {
        Some(word) => Err(format!("'{word}' is not a symbol, which is a number from 0 to 127")),
        None => text
            .parse()
            .map_err(|_| "give a call's symbols, and at most one + with symbols after it".to_owned()),
    }
}

fn write(path: &Path, sample_rate: u32, samples: &[f32]) -> hound::Result<()> {
    let spec = WavSpec {
        channels: 1,
        sample_rate,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut wav = WavWriter::create(path, spec)?;
    for sample in samples {
        wav.write_sample((sample * f32::from(i16::MAX)).round() as i16)?;
    }
    wav.finalize()
}
