//! Bytes to pairs of I and Q, with a note of what is wrong with them.

use std::io::{self, BufRead};

use anyhow::{Result, bail};

use super::format::{IqFormat, MAX_FLOAT};

/// Enough to judge the format by.
const OPENING_BYTES: usize = 1 << 16;

pub struct PairReader {
    format: IqFormat,
    /// The start of a pair whose end has not come.
    partial: Vec<u8>,
    opening: Vec<u8>,
    count: u64,
    not_numbers: u64,
}

impl PairReader {
    pub fn new(format: IqFormat) -> Self {
        Self {
            format,
            partial: Vec::new(),
            opening: Vec::new(),
            count: 0,
            not_numbers: 0,
        }
    }

    /// How many pairs have been read.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whatever has arrived, so that a live call is printed without delay. `None` at the end of the input.
    pub fn read(&mut self, input: &mut impl BufRead) -> io::Result<Option<Vec<[f32; 2]>>> {
        let arrived = input.fill_buf()?;
        let length = arrived.len();
        if length == 0 {
            return Ok(None);
        }
        self.opening
            .extend(&arrived[..length.min(OPENING_BYTES - self.opening.len())]);
        // A file nearly always gives whole pairs, which need no copying.
        let bytes = if self.partial.is_empty() {
            arrived
        } else {
            &[&self.partial, arrived].concat()
        };
        let pairs = self.format.pairs(bytes);
        self.partial = bytes[pairs.len() * self.format.pair_bytes()..].to_vec();
        input.consume(length);
        self.count += pairs.len() as u64;
        if self.format.is_float() {
            self.not_numbers += pairs
                .as_flattened()
                .iter()
                .filter(|value| value.is_nan() || value.abs() > MAX_FLOAT)
                .count() as u64;
        }
        Ok(Some(pairs))
    }

    /// For when all has been read.
    pub fn check(&self) -> Result<()> {
        let (format, count) = (self.format, self.count);
        if self.not_numbers > 0 {
            let values = format!(
                "{} of its {} values are NaN or far beyond full scale",
                self.not_numbers,
                2 * count
            );
            match self.doubt() {
                Some(doubt) => bail!("{values}: {doubt}"),
                None => bail!("{values}: it is damaged, or is not {format}"),
            }
        }
        if !self.partial.is_empty() {
            bail!("it ends in the middle of a sample, after {count}: it is cut short, or is not {format}");
        }
        if count == 0 {
            bail!("it holds no samples");
        }
        Ok(())
    }

    /// Why the format may be the wrong one.
    pub fn doubt(&self) -> Option<String> {
        let likelier = self.format.likelier(&self.opening)?;
        Some(format!("its samples look like {likelier}, and not {}", self.format))
    }
}
