//! What every kind of recording gives.

use std::io::{BufReader, Read};

use anyhow::Result;

use super::block::Block;

/// 32 ms of the fastest usual stream, so that the work on each block is small beside that on its samples.
pub const BUFFER_BYTES: usize = 1 << 16;

pub trait Recording {
    /// `None` at the end. Damage is reported last, after all that can be read.
    fn next_block(&mut self) -> Result<Option<Block>>;

    /// The share that has been read, if the length is known.
    fn progress(&self) -> Option<f64>;

    /// A sign that it is mislabelled, too weak to count unless it has given no call.
    fn doubt(&self) -> Option<String> {
        None
    }
}

pub type Input = BufReader<Box<dyn Read>>;

pub fn buffered(input: impl Read + 'static) -> Input {
    BufReader::with_capacity(BUFFER_BYTES, Box::new(input))
}
