//! A SigMF recording: a file of samples, and one of JSON that describes them.

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, BufReader, Read, Take},
    path::Path,
};

use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;
use serde::Deserialize;
use sha2::{Digest, Sha512};

use super::{
    block::{Block, Iq, Samples},
    description::{Description, whole_hertz},
    format::IqFormat,
    pairs::PairReader,
    source::{BUFFER_BYTES, Recording},
};

#[derive(Deserialize)]
struct Metadata {
    global: Global,
    #[serde(default)]
    captures: Vec<Capture>,
}

#[derive(Deserialize)]
struct Global {
    #[serde(rename = "core:datatype")]
    datatype: String,
    #[serde(rename = "core:sample_rate")]
    sample_rate: Option<f64>,
    #[serde(rename = "core:num_channels")]
    channels: Option<u64>,
    /// The number of the file's first sample, if it is a part of a longer recording.
    #[serde(rename = "core:offset", default)]
    offset: u64,
    /// The file of samples, if it does not have the usual name.
    #[serde(rename = "core:dataset")]
    dataset: Option<String>,
    #[serde(rename = "core:trailing_bytes", default)]
    trailing_bytes: u64,
    #[serde(rename = "core:sha512")]
    sha512: Option<String>,
}

#[derive(Default, Deserialize)]
struct Capture {
    #[serde(rename = "core:sample_start", default)]
    start: u64,
    #[serde(rename = "core:frequency")]
    frequency: Option<f64>,
    #[serde(rename = "core:header_bytes", default)]
    header_bytes: u64,
}

/// A capture, as it lies in the file.
struct Segment {
    centre_hz: u32,
    header_bytes: u64,
    /// `None` for the last, which has the rest.
    bytes: Option<u64>,
}

/// Only the checksum can show that a file was cut between two samples.
struct Checksummed {
    file: File,
    /// The sum so far, and what it should come to.
    sum: Option<(Sha512, String)>,
}

impl Read for Checksummed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        if let Some((sum, _)) = &mut self.sum {
            sum.update(&buffer[..count]);
        }
        Ok(count)
    }
}

pub struct Sigmf {
    /// Limited to what is left of the present segment.
    input: Take<BufReader<Checksummed>>,
    reader: PairReader,
    sample_rate: u32,
    centre_hz: u32,
    segments: VecDeque<Segment>,
    /// How many bytes are before the trailing ones, and how many of those follow the present segment.
    length: u64,
    left: u64,
    pair_bytes: u64,
}

impl Sigmf {
    /// `path` is either of its files. What the user has given overrides the metadata.
    pub fn open(path: &Path, given: Description) -> Result<Self> {
        let described_in = path.with_extension("sigmf-meta");
        let json = File::open(&described_in).map_err(|cause| of_other_file(path, &described_in, cause))?;
        let Metadata { global, captures } = serde_json::from_reader(BufReader::new(json))
            .map_err(|cause| anyhow!("its SigMF metadata cannot be read: {cause}"))?;
        let format = given.format.map_or_else(|| global.format(), Ok)?;
        let sample_rate = given.sample_rate.map_or_else(|| global.sample_rate(), Ok)?;
        if let Some(channels) = global.channels.filter(|&channels| channels != 1) {
            bail!("it has {channels} channels, and only one can be decoded");
        }
        let pair_bytes = format.pair_bytes() as u64;
        let segments = segments(captures, global.offset, pair_bytes, given)?;

        // The specification allows a name, and no folder.
        let data = match global.dataset.as_deref().map(Path::new).and_then(Path::file_name) {
            Some(name) => path.with_file_name(name),
            None => path.with_extension("sigmf-data"),
        };
        let file = File::open(&data).map_err(|cause| of_other_file(path, &data, cause))?;
        let length = file.metadata()?.len().saturating_sub(global.trailing_bytes);
        let sum = global.sha512.map(|expected| (Sha512::new(), expected));
        Ok(Self {
            input: BufReader::with_capacity(BUFFER_BYTES, Checksummed { file, sum }).take(0),
            reader: PairReader::new(format),
            sample_rate,
            centre_hz: 0,
            segments,
            length,
            left: length,
            pair_bytes,
        })
    }

    fn begin(&mut self, segment: &Segment) -> Result<()> {
        if self.left <= segment.header_bytes {
            self.reader.check()?;
            bail!(
                "it is cut short, after {} samples and before its last capture",
                self.reader.count()
            );
        }
        self.input.set_limit(segment.header_bytes);
        io::copy(&mut self.input, &mut io::sink())?;
        self.left -= segment.header_bytes;
        let bytes = segment.bytes.unwrap_or(u64::MAX).min(self.left);
        self.input.set_limit(bytes);
        self.left -= bytes;
        self.centre_hz = segment.centre_hz;
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        self.reader.check()?;
        let input = self.input.get_mut();
        io::copy(input, &mut io::sink())?;
        if let Some((sum, expected)) = input.get_mut().sum.take() {
            let found: String = sum.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
            if !found.eq_ignore_ascii_case(&expected) {
                bail!("it is cut short or altered: its samples do not match its core:sha512");
            }
        }
        Ok(())
    }
}

impl Recording for Sigmf {
    fn next_block(&mut self) -> Result<Option<Block>> {
        loop {
            if let Some(pairs) = self.reader.read(&mut self.input)? {
                return Ok(Some(Block {
                    sample_rate: self.sample_rate,
                    samples: Samples::Iq(Iq {
                        centre_hz: self.centre_hz,
                        pairs,
                    }),
                }));
            }
            match self.segments.pop_front() {
                Some(segment) => self.begin(&segment)?,
                None => return self.end().map(|()| None),
            }
        }
    }

    fn progress(&self) -> Option<f64> {
        Some((self.reader.count() * self.pair_bytes) as f64 / self.length as f64)
    }

    fn doubt(&self) -> Option<String> {
        self.reader.doubt()
    }
}

impl Global {
    fn format(&self) -> Result<IqFormat> {
        let datatype = &self.datatype;
        // A single byte has no order, but some programs give it one.
        let name = datatype.replace("8_le", "8").replace("8_be", "8");
        IqFormat::from_str(&name, true).map_err(|_| {
            if datatype.starts_with('r') {
                anyhow!("its core:datatype, {datatype}, is of real samples and not of I and Q")
            } else {
                anyhow!("its core:datatype, {datatype}, is not one that can be decoded")
            }
        })
    }

    fn sample_rate(&self) -> Result<u32> {
        let rate = self
            .sample_rate
            .context("it has no core:sample_rate, so give the rate of its samples with --rate")?;
        whole_hertz(rate).with_context(|| format!("its sample rate of {rate:?} Hz is impossible"))
    }
}

/// A capture that names no frequency stays where the one before it was.
fn segments(mut captures: Vec<Capture>, offset: u64, pair_bytes: u64, given: Description) -> Result<VecDeque<Segment>> {
    if captures.is_empty() {
        captures.push(Capture::default());
    }
    if !captures.is_sorted_by_key(|capture| capture.start) {
        bail!("its captures are not in the order of their core:sample_start");
    }
    // Programs differ on whether the captures count from the offset or from the file's start.
    let offset = if captures[0].start >= offset { offset } else { 0 };
    let mut segments = VecDeque::new();
    let (mut frequency, mut start) = (None, offset);
    for (index, capture) in captures.iter().enumerate() {
        frequency = given.centre_hz.map(f64::from).or(capture.frequency).or(frequency);
        let hz = frequency.context("it has no core:frequency, so give the frequency at its centre with --centre")?;
        let end = captures.get(index + 1).map(|next| next.start);
        segments.push_back(Segment {
            centre_hz: whole_hertz(hz)
                .with_context(|| format!("there is no DSC frequency near its core:frequency of {hz:?} Hz"))?,
            header_bytes: capture.header_bytes,
            bytes: end.map(|end| (end - start).saturating_mul(pair_bytes)),
        });
        start = end.unwrap_or(start);
    }
    Ok(segments)
}

/// The message will begin with the name that the user gave.
fn of_other_file(named: &Path, file: &Path, cause: io::Error) -> anyhow::Error {
    if file == named {
        cause.into()
    } else {
        anyhow!("it needs {}: {cause}", file.display())
    }
}
