//! A call as a receiver gives it.

use std::time::Duration;

use crate::dsc::{Frequency, Sequence};

/// A call as it was received. [`Call::read`](crate::dsc::Call::read) gives its meaning.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoded {
    /// Every doubtful symbol is marked as damaged. A call that is not valid has at least one.
    pub sequence: Sequence,
    /// Safe to act on: the call is whole and its error-check character agrees. Its expansion may
    /// still be damaged.
    pub valid: bool,
    /// From the first sample fed to the first phasing character.
    pub start: Duration,
    /// The energy of a bit over the density of the noise (Eb/N0), in dB.
    pub snr: f32,
    /// The pitch midway between the tones, in Hz. The standard's is 1700. From I and Q on MF/HF, it is 1700
    /// plus the call's distance from `frequency`.
    pub centre: f32,
    /// Whether the tones were the other way round, as on the lower sideband.
    pub inverted: bool,
    /// The DSC frequency that it came on. Only an [`IqReceiver`](super::IqReceiver) knows.
    pub frequency: Option<Frequency>,
}
