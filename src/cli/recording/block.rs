//! A stretch of a recording.

pub struct Block {
    pub sample_rate: u32,
    pub samples: Samples,
}

pub enum Samples {
    /// Those of each channel.
    Audio(Vec<Vec<f32>>),
    Iq(Iq),
    /// Programs label stereo audio with a frequency just as they do I and Q, so only the samples can tell.
    AudioOrIq {
        iq: Iq,
        /// More than a frequency in its name says that it is I and Q.
        claims_iq: bool,
    },
}

pub struct Iq {
    /// The radio frequency that is at 0 Hz.
    pub centre_hz: u32,
    pub pairs: Vec<[f32; 2]>,
}

impl Samples {
    /// How many there are on a channel.
    pub fn count(&self) -> usize {
        match self {
            Self::Audio(channels) => channels.first().map_or(0, Vec::len),
            Self::Iq(iq) | Self::AudioOrIq { iq, .. } => iq.pairs.len(),
        }
    }
}
