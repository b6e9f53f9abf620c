//! `watchkeeper decode`.

mod band;
mod copies;
mod explanation;
mod finder;
mod output;
mod quadrature;

pub use band::SignalBand;

use std::{
    io::{self, Write},
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

use anyhow::{Result, bail};
use clap::{ValueEnum, error::ErrorKind, value_parser};

use self::finder::CallFinder;
use super::{
    progress::ProgressLine,
    recording::{self, Description, IqFormat, Recording},
};
use crate::{modem::Receiver, worker::warn};

/// Ten times the error of the worst dongles.
const ERRORS_PPM: RangeInclusive<f32> = -1000.0..=1000.0;

#[derive(clap::Args)]
pub struct DecodeArgs {
    /// The kind of signal. Without this, both are tried
    #[arg(long, value_enum)]
    band: Option<SignalBand>,
    /// Print for people, and not as JSON
    #[arg(long)]
    text: bool,
    /// The rate of raw samples. Without --iq, those on standard input are one channel, signed, 16 bits, little-endian
    #[arg(long, value_name = "HZ", value_parser = hertz)]
    rate: Option<u32>,
    /// The samples are raw I and Q, in this format. An extension such as .cu8, .cs16 or .cf32 says the same
    #[arg(long, value_enum, value_name = "FORMAT", ignore_case = true)]
    iq: Option<IqFormat>,
    /// The recording is I and Q, with this frequency at its centre, such as 8414500 or 156.6875M
    #[arg(long, alias = "center", value_name = "HZ", value_parser = hertz)]
    centre: Option<u32>,
    /// The known error of the radio that gave the I and Q, positive if its oscillator runs fast
    #[arg(long, allow_negative_numbers = true, value_parser = error_ppm)]
    ppm: Option<f32>,
    /// WAV, FLAC, MP3, Ogg Vorbis, SigMF or raw I and Q files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn sample_rate() -> clap::builder::RangedI64ValueParser<u32> {
    value_parser!(u32).range(i64::from(*Receiver::SAMPLE_RATES.start())..=i64::from(*Receiver::SAMPLE_RATES.end()))
}

fn hertz(text: &str) -> Result<u32, &'static str> {
    recording::hertz(text).ok_or("write a number of Hz, with k or M after it if you like")
}

fn error_ppm(text: &str) -> Result<f32, &'static str> {
    let ppm = text.parse().ok().filter(|ppm| ERRORS_PPM.contains(ppm));
    ppm.ok_or("write a number from -1000 to 1000")
}

impl DecodeArgs {
    /// The limits on `--rate` are known before anything is read only if it is that of raw audio.
    fn check_rate(&self) -> Result<(), clap::Error> {
        let is_for_audio = self.iq.is_none() && self.centre.is_none() && self.files.iter().any(|file| file == "-");
        match self.rate {
            Some(rate) if is_for_audio && !Receiver::SAMPLE_RATES.contains(&rate) => {
                let (lowest, highest) = Receiver::SAMPLE_RATES.into_inner();
                let message = format!("--rate {rate} is not from {lowest} to {highest}. For I and Q, add --iq\n");
                Err(clap::Error::raw(ErrorKind::ValueValidation, message))
            }
            _ => Ok(()),
        }
    }

    fn open(&self, file: &Path) -> Result<Box<dyn Recording>> {
        let given = Description {
            format: self.iq,
            sample_rate: self.rate,
            centre_hz: self.centre,
        };
        if file == "-" {
            recording::standard_input(given)
        } else {
            recording::file(file, given)
        }
    }
}

pub fn run(options: &DecodeArgs) -> Result<()> {
    if let Err(error) = options.check_rate() {
        error.exit();
    }
    let mut failures = 0;
    for file in &options.files {
        if let Err(cause) = decode(file, options)? {
            warn(&format_args!("{}: {cause}", name_of(file).display()));
            failures += 1;
        }
    }
    match (failures, options.files.len()) {
        (0, _) => Ok(()),
        (_, 1) => bail!("the recording could not be read to its end"),
        (_, all) => bail!("{failures} of the {all} recordings could not be read to their end"),
    }
}

fn name_of(file: &Path) -> &Path {
    if file == "-" { Path::new("standard input") } else { file }
}

/// The outer error is in printing, and ends the run. The inner one is this recording's.
fn decode(file: &Path, options: &DecodeArgs) -> io::Result<Result<()>> {
    let mut recording = match options.open(file) {
        Ok(recording) => recording,
        Err(cause) => return Ok(Err(cause)),
    };
    let bands = options
        .band
        .map_or(SignalBand::value_variants().to_vec(), |band| vec![band]);
    let mut finder = CallFinder::new(bands, options.ppm);
    let mut progress = ProgressLine::new();
    let mut found_any = false;
    loop {
        let more = recording
            .next_block()
            .and_then(|block| block.map(|block| finder.feed(&block)).transpose());
        let is_over = !matches!(more, Ok(Some(())));
        for (band, call) in if is_over { finder.finish() } else { finder.settled() } {
            progress.clear();
            let line = if options.text {
                output::as_text(file, band, &call)
            } else {
                output::as_json(file, band, &call).to_string()
            };
            writeln!(io::stdout(), "{line}")?;
            found_any = true;
        }
        match more {
            Err(cause) => return Ok(Err(cause)),
            Ok(None) if found_any => return Ok(Ok(())),
            Ok(None) => {
                let checked = check_label(&*recording, &finder);
                if let (Ok(()), Some((finding, time))) = (&checked, finder.finding()) {
                    progress.clear();
                    let why = explanation::of(finding, time, options.band);
                    warn(&format_args!("{}: no call was found. {why}", name_of(file).display()));
                }
                return Ok(checked);
            }
            Ok(Some(())) => progress.show(finder.elapsed(), recording.progress()),
        }
    }
}

/// A recording that was read to its end, and gave no call, may not be what it says.
fn check_label(recording: &dyn Recording, finder: &CallFinder) -> Result<()> {
    finder.check_span()?;
    match recording.doubt() {
        Some(doubt) => bail!(doubt),
        None => Ok(()),
    }
}
