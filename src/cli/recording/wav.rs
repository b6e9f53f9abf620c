//! A WAV file that holds I and Q, or may.
//!
//! Symphonia and hound both skip the chunk that has the frequency, and stop at the first `data` chunk.

use std::io::{self, BufRead, Read, Take};

use anyhow::{Result, bail};

use super::{
    audio::UNKNOWN_BYTES,
    block::{Block, Iq, Samples},
    description::{Description, Name},
    format::IqFormat,
    pairs::PairReader,
    source::{Input, Recording},
};
use crate::modem::Receiver;

/// Far more than any header of a software radio's.
const MAX_HEADER_BYTES: u64 = 1 << 20;
/// The `auxi` chunk has two times of 16 bytes before the centre.
const AUXI_CENTRE_AT: usize = 32;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
/// The true tag then comes later in the chunk.
const EXTENSIBLE: u16 = 0xFFFE;

/// What comes before the first samples of a file with two channels.
#[derive(Clone, Copy)]
pub struct Header {
    format: IqFormat,
    sample_rate: u32,
    centre_hz: Option<u32>,
    from_kiwi: bool,
    data_bytes: u32,
}

impl Header {
    /// `None` for any other file, or a damaged one. All that it reads is added to `seen`.
    pub fn read(input: impl Read, seen: &mut Vec<u8>) -> Option<Self> {
        let mut input = input.take(MAX_HEADER_BYTES);
        let mut next = |count: u64| {
            let start = seen.len();
            let read = input.by_ref().take(count).read_to_end(seen).ok()?;
            (read as u64 == count).then(|| seen[start..].to_vec())
        };
        if !matches!(&next(4)?[..], b"RIFF" | b"RF64") || !next(8)?.ends_with(b"WAVE") {
            return None;
        }
        let (mut layout, mut centre_hz, mut from_kiwi) = (None, None, false);
        loop {
            let head = next(8)?;
            let length = u32::from_le_bytes(field(&head, 4)?);
            if head.starts_with(b"data") {
                let (format, sample_rate) = layout?;
                return Some(Self {
                    format,
                    sample_rate,
                    centre_hz,
                    from_kiwi,
                    data_bytes: length,
                });
            }
            let body = next(padded(length))?;
            match &head[..4] {
                b"fmt " => layout = Some(stereo_layout(&body)?),
                // One program writes XML there, in UTF-16.
                b"auxi" if !body.starts_with(b"<") && !body.starts_with(&[0xFF, 0xFE]) => {
                    centre_hz = field(&body, AUXI_CENTRE_AT)
                        .map(u32::from_le_bytes)
                        .filter(|&hz| hz > 0);
                }
                b"kiwi" => from_kiwi = true,
                _ => {}
            }
        }
    }

    /// How it is to be read, or `None` if it is plain audio.
    pub fn reading(self, given: Description, name: &Name) -> Result<Option<Reading>> {
        let is_too_fast_for_audio = self.sample_rate > *Receiver::SAMPLE_RATES.end();
        let is_iq = given.centre_hz.is_some() || self.from_kiwi || is_too_fast_for_audio;
        let centre_hz = given.centre_hz.or(self.centre_hz).or(name.centre_hz(self.sample_rate));
        match centre_hz {
            Some(centre_hz) => Ok(Some(Reading {
                header: self,
                centre_hz,
                is_iq,
                claims_iq: self.centre_hz.is_some() || name.says_iq(),
            })),
            None if is_too_fast_for_audio => bail!(
                "its sample rate of {} Hz is too high for audio: if it is I and Q, give its centre with --centre",
                self.sample_rate
            ),
            None if is_iq => bail!("it is I and Q, so give the frequency at its centre with --centre"),
            None => Ok(None),
        }
    }
}

fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

/// A chunk of odd length has a byte after it.
fn padded(length: u32) -> u64 {
    u64::from(length).next_multiple_of(2)
}

/// The format and the rate.
fn stereo_layout(chunk: &[u8]) -> Option<(IqFormat, u32)> {
    let short = |at| field(chunk, at).map(u16::from_le_bytes);
    let (tag, channels, bits) = (short(0)?, short(2)?, short(14)?);
    let tag = if tag == EXTENSIBLE { short(24)? } else { tag };
    let format = match (channels, tag, bits) {
        (2, PCM, 8) => IqFormat::Cu8,
        (2, PCM, 16) => IqFormat::Ci16Le,
        (2, PCM, 24) => IqFormat::Ci24Le,
        (2, PCM, 32) => IqFormat::Ci32Le,
        (2, FLOAT, 32) => IqFormat::Cf32Le,
        (2, FLOAT, 64) => IqFormat::Cf64Le,
        _ => return None,
    };
    Some((format, u32::from_le_bytes(field(chunk, 4)?)))
}

pub struct Reading {
    header: Header,
    centre_hz: u32,
    /// It cannot be audio.
    is_iq: bool,
    /// More than a frequency in its name says that it is I and Q.
    claims_iq: bool,
}

pub struct IqWav {
    /// Limited to what is left of the present `data` chunk.
    input: Take<Input>,
    reader: PairReader,
    reading: Reading,
    /// `None` for a pipe.
    file_bytes: Option<u64>,
    /// The present chunk's length can be believed.
    has_length: bool,
}

impl IqWav {
    /// `input` is at the first sample.
    pub fn new(input: Input, file_bytes: Option<u64>, reading: Reading) -> Self {
        // A recorder that was stopped, or that writes to a pipe or passes 4 GB, cannot put the length in.
        let bytes = u64::from(reading.header.data_bytes);
        let has_length = (1..UNKNOWN_BYTES).contains(&bytes);
        Self {
            input: input.take(if has_length { bytes } else { u64::MAX }),
            reader: PairReader::new(reading.header.format),
            reading,
            file_bytes,
            has_length,
        }
    }

    /// A KiwiSDR writes one for each few hundred samples. False if there is no other.
    fn find_next_data(&mut self) -> Result<bool> {
        let input = self.input.get_mut();
        while !input.fill_buf()?.is_empty() {
            let (mut name, mut length) = ([0; 4], [0; 4]);
            let head = input.read_exact(&mut name).and_then(|()| input.read_exact(&mut length));
            let length = u32::from_le_bytes(length);
            if head.is_ok() && name == *b"data" {
                self.input.set_limit(length.into());
                return Ok(true);
            }
            let skipped = io::copy(&mut input.take(padded(length)), &mut io::sink())?;
            // In any other file, what follows the samples is only tags.
            if self.reading.header.from_kiwi && (head.is_err() || skipped < length.into()) {
                bail!("it is cut short, after {} samples", self.reader.count());
            }
        }
        Ok(false)
    }

    fn end(&self) -> Result<()> {
        let missing = self
            .input
            .limit()
            .div_ceil(self.reading.header.format.pair_bytes() as u64);
        if missing > 0 && self.has_length && self.file_bytes.is_some() {
            let count = self.reader.count();
            bail!("it is cut short, after {count} of its {} samples", count + missing);
        }
        self.reader.check()
    }
}

impl Recording for IqWav {
    fn next_block(&mut self) -> Result<Option<Block>> {
        loop {
            if let Some(pairs) = self.reader.read(&mut self.input)? {
                let Reading {
                    centre_hz, claims_iq, ..
                } = self.reading;
                let iq = Iq { centre_hz, pairs };
                return Ok(Some(Block {
                    sample_rate: self.reading.header.sample_rate,
                    samples: if self.reading.is_iq {
                        Samples::Iq(iq)
                    } else {
                        Samples::AudioOrIq { iq, claims_iq }
                    },
                }));
            }
            if self.input.limit() > 0 || !self.find_next_data()? {
                return self.end().map(|()| None);
            }
        }
    }

    fn progress(&self) -> Option<f64> {
        Some(self.reader.count() as f64 * self.reading.header.format.pair_bytes() as f64 / self.file_bytes? as f64)
    }
}
