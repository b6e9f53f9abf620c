//! Cuts a channel some 30 kHz wide out of the stream of I and Q. This is the only work that is done at the
//! stream's own rate, so DSC frequencies that lie close together share a channel.

use num_complex::Complex32;

use crate::modem::filter::{BandPass, Passband};

/// The channel is flat this far from its centre: room for a VHF signal that is some kilohertz off.
pub const FLAT_HZ: f64 = 12_500.0;

/// The least rate that it comes out at, unless the stream's is lower.
const MIN_RATE: f64 = 40_000.0;

/// The filter's length. Its sides are then 15 kHz wide, so what folds back misses the sidebands of a call.
const SECONDS: f64 = 0.000_2;

pub struct Channel {
    filter: BandPass,
    pub sample_rate: f64,
}

impl Channel {
    /// `offset_hz` is the channel's place in the stream.
    pub fn new(stream_rate: f64, offset_hz: f64) -> Self {
        let band = Passband {
            centre_hz: offset_hz,
            half_width_hz: MIN_RATE.min(stream_rate) / 2.0,
            seconds: SECONDS,
            moved_to_hz: 0.0,
        };
        let (filter, sample_rate) = BandPass::of_iq(band, stream_rate, MIN_RATE);
        Self { filter, sample_rate }
    }

    /// Takes I and Q by turns.
    pub fn feed(&mut self, stream: &[f32]) -> Vec<Complex32> {
        self.filter.feed(stream)
    }
}
