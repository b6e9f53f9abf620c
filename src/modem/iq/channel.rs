//! Cuts a channel some 30 kHz wide out of the stream of I and Q. This is the only work that is done at the
//! stream's own rate, so DSC frequencies that lie close together share a channel.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use crate::modem::{
    bank::sanitised,
    filter::{BandPass, Passband},
};

/// The channel is flat this far from its centre: room for a VHF signal that is some kilohertz off.
pub const FLAT_HZ: f64 = 12_500.0;

/// The least rate that it comes out at, unless the stream's is lower.
const MIN_RATE: f64 = 40_000.0;

/// The filter's length. Its sides are then 15 kHz wide, so what folds back misses the sidebands of a call.
const SECONDS: f64 = 0.000_2;

/// A software radio adds a steady offset to I and Q, which shows as a spike at the centre of its span. It is averaged
/// over about this long, in which a call's own carrier is over.
const SPIKE_SECONDS: f64 = 2.0;

pub struct Channel {
    filter: BandPass,
    /// If it is near enough to get into the channel.
    spike: Option<Spike>,
    pub sample_rate: f64,
}

struct Spike {
    /// Of a tone at its place in the channel.
    phase: Complex64,
    step: Complex64,
    mean: Complex64,
    /// How many samples the mean is over, now and at most.
    count: f64,
    max_count: f64,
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
        let spike = (offset_hz.abs() < MIN_RATE).then(|| Spike {
            phase: Complex64::ONE,
            step: Complex64::cis(-TAU * offset_hz / sample_rate),
            mean: Complex64::ZERO,
            count: 0.0,
            max_count: SPIKE_SECONDS * sample_rate,
        });
        Self {
            filter,
            spike,
            sample_rate,
        }
    }

    /// A value that is not a number silences the few samples that it reaches.
    pub fn feed(&mut self, stream: &[[f32; 2]]) -> Vec<Complex32> {
        let mut samples = self.filter.feed(stream.as_flattened());
        for sample in &mut samples {
            *sample = Complex32::new(sanitised(sample.re), sanitised(sample.im));
        }
        if let Some(spike) = &mut self.spike {
            samples.iter_mut().for_each(|sample| spike.remove_from(sample));
        }
        samples
    }
}

impl Spike {
    fn remove_from(&mut self, sample: &mut Complex32) {
        let at_rest = Complex64::new(sample.re.into(), sample.im.into()) * self.phase.conj();
        self.count = (self.count + 1.0).min(self.max_count);
        self.mean += (at_rest - self.mean) / self.count;
        let spike = self.mean * self.phase;
        *sample -= Complex32::new(spike.re as f32, spike.im as f32);
        self.phase *= self.step;
    }
}
