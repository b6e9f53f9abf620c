//! `watchkeeper decode`.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Result, bail};
use clap::{ValueEnum, value_parser};
use serde_json::{Value, json};

use super::{
    progress::ProgressLine,
    recording::{Block, Recording},
};
use crate::{
    modem::{Decoded, Receiver, Signal},
    store::fields,
    worker::warn,
};

/// How long a call on one audio channel waits for the other channel's copy. An assumption: about as long as a whole
/// MF/HF call.
const DUPLICATE_TIMEOUT: Duration = Duration::from_secs(10);
/// Two channels' copies of one call begin within this of each other. Less than half of a VHF call, so that the next
/// is never taken for a copy.
const MAX_DUPLICATE_OFFSET: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
pub struct DecodeArgs {
    /// The kind of signal. Without this, both are tried
    #[arg(long, value_enum)]
    band: Option<SignalBand>,
    /// Print for people, and not as JSON
    #[arg(long)]
    text: bool,
    /// The rate of raw samples on standard input: one channel, signed, 16 bits, little-endian
    #[arg(long, value_name = "HZ", value_parser = sample_rate())]
    rate: Option<u32>,
    /// WAV, FLAC, MP3 or Ogg Vorbis files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum SignalBand {
    /// 1200 baud
    Vhf,
    /// 100 baud, as on MF too
    #[value(aliases = ["mf", "mfhf"])]
    Hf,
}

impl SignalBand {
    pub fn signal(self) -> Signal {
        match self {
            Self::Vhf => Signal::Vhf,
            Self::Hf => Signal::Hf,
        }
    }
}

pub fn sample_rate() -> clap::builder::RangedI64ValueParser<u32> {
    value_parser!(u32).range(i64::from(*Receiver::SAMPLE_RATES.start())..=i64::from(*Receiver::SAMPLE_RATES.end()))
}

pub fn run(options: &DecodeArgs) -> Result<()> {
    let mut failures = 0;
    for file in &options.files {
        if let Err(cause) = decode(file, options)? {
            let name = if file == "-" { Path::new("standard input") } else { file };
            warn(&format_args!("{}: {cause}", name.display()));
            failures += 1;
        }
    }
    match (failures, options.files.len()) {
        (0, _) => Ok(()),
        (_, 1) => bail!("the recording could not be read to its end"),
        (_, all) => bail!("{failures} of the {all} recordings could not be read to their end"),
    }
}

/// The outer error is in printing, and ends the run. The inner one is this recording's.
fn decode(file: &Path, options: &DecodeArgs) -> io::Result<Result<()>> {
    let opened = if file == "-" {
        Recording::standard_input(options.rate)
    } else {
        Recording::file(file)
    };
    let mut recording = match opened {
        Ok(recording) => recording,
        Err(cause) => return Ok(Err(cause)),
    };
    let mut finder = CallFinder::new(options.band);
    let mut progress = ProgressLine::new();
    loop {
        let more = recording
            .next_block()
            .and_then(|block| block.map(|block| finder.feed(&block)).transpose());
        let is_over = !matches!(more, Ok(Some(())));
        for (band, call) in if is_over { finder.finish() } else { finder.settled() } {
            progress.clear();
            let line = if options.text {
                as_text(file, band, &call)
            } else {
                as_json(file, band, &call).to_string()
            };
            writeln!(io::stdout(), "{line}")?;
        }
        if is_over {
            return Ok(more.map(drop));
        }
        progress.show(finder.elapsed(), recording.progress());
    }
}

/// A receiver for each band on each channel, and the calls that they have heard.
struct CallFinder {
    bands: Vec<SignalBand>,
    sample_rate: u32,
    /// By channel.
    receivers: Vec<Vec<(SignalBand, Receiver)>>,
    /// When the receivers began, and how many samples each has had.
    since: Duration,
    samples: u64,
    /// With the time at which each was heard.
    calls: Vec<(SignalBand, Decoded, Duration)>,
}

impl CallFinder {
    fn new(band: Option<SignalBand>) -> Self {
        let bands = band.map_or(SignalBand::value_variants().to_vec(), |band| vec![band]);
        Self {
            bands,
            sample_rate: 1,
            receivers: Vec::new(),
            since: Duration::ZERO,
            samples: 0,
            calls: Vec::new(),
        }
    }

    fn elapsed(&self) -> Duration {
        self.since + Duration::from_secs(self.samples) / self.sample_rate
    }

    fn feed(&mut self, Block { sample_rate, channels }: &Block) -> Result<()> {
        // MP3 and Ogg files that were joined together can change either of these midway.
        if (*sample_rate, channels.len()) != (self.sample_rate, self.receivers.len()) {
            if !Receiver::SAMPLE_RATES.contains(sample_rate) {
                let (lowest, highest) = Receiver::SAMPLE_RATES.into_inner();
                bail!("its sample rate of {sample_rate} Hz is not between {lowest} and {highest} Hz");
            }
            self.collect(|_, receiver| receiver.finish());
            self.since = self.elapsed();
            self.samples = 0;
            self.sample_rate = *sample_rate;
            let receiver = |&band: &SignalBand| (band, Receiver::at_nearest_rate(band.signal(), *sample_rate));
            self.receivers = channels
                .iter()
                .map(|_| self.bands.iter().map(receiver).collect())
                .collect();
        }
        self.samples += channels.first().map_or(0, Vec::len) as u64;
        self.collect(|channel, receiver| receiver.feed(&channels[channel]));
        Ok(())
    }

    /// Of two copies of one call, it keeps the better.
    fn collect(&mut self, mut listen: impl FnMut(usize, &mut Receiver) -> Vec<Decoded>) {
        let now = self.elapsed();
        for (channel, receivers) in self.receivers.iter_mut().enumerate() {
            for (band, receiver) in receivers {
                for call in listen(channel, receiver) {
                    let call = Decoded {
                        start: self.since + call.start,
                        ..call
                    };
                    match self
                        .calls
                        .iter_mut()
                        .find(|(other, earlier, _)| other == band && are_duplicates(earlier, &call))
                    {
                        Some((_, earlier, _)) if quality(earlier) < quality(&call) => *earlier = call,
                        Some(_) => {}
                        None => self.calls.push((*band, call, now)),
                    }
                }
            }
        }
    }

    /// The calls of which no better copy can come.
    fn settled(&mut self) -> Vec<(SignalBand, Decoded)> {
        let wait = if self.receivers.len() > 1 {
            DUPLICATE_TIMEOUT
        } else {
            Duration::ZERO
        };
        let now = self.elapsed();
        self.calls.sort_by_key(|(_, call, _)| call.start);
        let count = self
            .calls
            .iter()
            .take_while(|(_, _, heard)| *heard + wait <= now)
            .count();
        self.calls.drain(..count).map(|(band, call, _)| (band, call)).collect()
    }

    fn finish(&mut self) -> Vec<(SignalBand, Decoded)> {
        self.collect(|_, receiver| receiver.finish());
        self.receivers.clear();
        self.settled()
    }
}

fn are_duplicates(a: &Decoded, b: &Decoded) -> bool {
    let agree = a
        .sequence
        .symbols
        .iter()
        .zip(&b.sequence.symbols)
        .all(|(a, b)| a.zip(*b).is_none_or(|(a, b)| a == b));
    agree && a.start.abs_diff(b.start) < MAX_DUPLICATE_OFFSET
}

fn quality(Decoded { sequence, valid, .. }: &Decoded) -> (bool, usize) {
    (
        *valid,
        sequence
            .symbols
            .iter()
            .chain(sequence.expansion.iter().flatten())
            .flatten()
            .count(),
    )
}

fn as_json(file: &Path, band: SignalBand, call: &Decoded) -> Value {
    let mut object = json!({
        "file": file.to_string_lossy(),
        "t": call.start.as_millis() as f64 / 1000.0,
        "band": fields::name(Some(band)),
        "symbols": call.sequence.symbols,
        "expansion": call.sequence.expansion,
        "valid": call.valid,
        "snr": (f64::from(call.snr) * 10.0).round() / 10.0,
    });
    for (name, value) in fields::named(&call.sequence) {
        object[name] = value;
    }
    object
}

fn as_text(file: &Path, band: SignalBand, call: &Decoded) -> String {
    let seconds = call.start.as_secs_f64();
    let band = <&str>::from(band).to_uppercase();
    let state = if call.valid { "valid" } else { "DAMAGED" };
    let mut lines = vec![format!(
        "{} at {seconds:.2} s: {band}, {state}, Eb/N0 {:.0} dB",
        file.display(),
        call.snr
    )];
    let symbols = ("symbols".to_owned(), json!(call.sequence.to_string()));
    for (name, value) in fields::named(&call.sequence).into_iter().chain([symbols]) {
        if !value.is_null() {
            lines.push(format!("  {:<15}{}", name.replace('_', " "), plain_text(&value)));
        }
    }
    lines.join("\n") + "\n"
}

fn plain_text(value: &Value) -> String {
    let parts: Vec<String> = match value {
        Value::String(text) => return text.clone(),
        Value::Array(items) => items.iter().filter(|item| !item.is_null()).map(plain_text).collect(),
        Value::Object(parts) => parts
            .iter()
            .map(|(name, part)| format!("{name} {}", plain_text(part)))
            .collect(),
        other => return other.to_string(),
    };
    parts.join(", ")
}
