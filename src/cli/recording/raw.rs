//! Samples with no header.

use std::io::BufRead;

use anyhow::{Context, Result};

use super::{
    block::{Block, Iq, Samples},
    description::{Description, Name},
    format::IqFormat,
    pairs::PairReader,
    source::{Input, Recording},
};

/// Signed 16-bit little-endian samples of one channel.
pub struct RawAudio {
    input: Input,
    sample_rate: u32,
    odd_byte: Option<u8>,
}

impl RawAudio {
    pub fn new(input: Input, sample_rate: u32) -> Self {
        Self {
            input,
            sample_rate,
            odd_byte: None,
        }
    }
}

impl Recording for RawAudio {
    fn next_block(&mut self) -> Result<Option<Block>> {
        // Whatever has arrived, so that a live call is printed without delay.
        let arrived = self.input.fill_buf()?;
        let count = arrived.len();
        let bytes = [self.odd_byte.as_slice(), arrived].concat();
        self.input.consume(count);
        let (pairs, rest) = bytes.as_chunks();
        self.odd_byte = rest.first().copied();
        let samples = pairs
            .iter()
            .map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32768.0)
            .collect();
        Ok((count > 0).then_some(Block {
            sample_rate: self.sample_rate,
            samples: Samples::Audio(vec![samples]),
        }))
    }

    fn progress(&self) -> Option<f64> {
        None
    }
}

pub struct RawIq {
    input: Input,
    reader: PairReader,
    sample_rate: u32,
    centre_hz: u32,
    /// In pairs.
    length: Option<u64>,
}

impl RawIq {
    pub fn new(input: Input, bytes: Option<u64>, format: IqFormat, given: Description, name: &Name) -> Result<Self> {
        let sample_rate = given
            .sample_rate
            .or(name.sample_rate())
            .context("it has no header, so give the rate of its samples with --rate")?;
        let centre_hz = given
            .centre_hz
            .or(name.centre_hz(sample_rate))
            .context("it has no header, so give the frequency at its centre with --centre")?;
        Ok(Self {
            input,
            reader: PairReader::new(format),
            sample_rate,
            centre_hz,
            length: bytes.map(|bytes| bytes / format.pair_bytes() as u64),
        })
    }
}

impl Recording for RawIq {
    fn next_block(&mut self) -> Result<Option<Block>> {
        let Some(pairs) = self.reader.read(&mut self.input)? else {
            return self.reader.check().map(|()| None);
        };
        Ok(Some(Block {
            sample_rate: self.sample_rate,
            samples: Samples::Iq(Iq {
                centre_hz: self.centre_hz,
                pairs,
            }),
        }))
    }

    fn progress(&self) -> Option<f64> {
        Some(self.reader.count() as f64 / self.length? as f64)
    }

    fn doubt(&self) -> Option<String> {
        self.reader.doubt()
    }
}
