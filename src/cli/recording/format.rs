//! The ways that a pair of I and Q is stored, under their SigMF names.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, strum::Display)]
#[value(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum IqFormat {
    Cu8,
    #[value(alias = "cs8")]
    Ci8,
    #[value(aliases = ["cs16", "ci16"])]
    Ci16Le,
    Ci16Be,
    #[value(alias = "cu16")]
    Cu16Le,
    Cu16Be,
    /// SigMF has no such type, but WAV does.
    #[value(skip)]
    Ci24Le,
    #[value(aliases = ["cs32", "ci32"])]
    Ci32Le,
    Ci32Be,
    #[value(aliases = ["cf32", "fc32", "cfile"])]
    Cf32Le,
    Cf32Be,
    #[value(alias = "cf64")]
    Cf64Le,
    Cf64Be,
}

/// Some programs scale their floats as they would 16-bit integers. The modem takes anything greater for zero.
pub const MAX_FLOAT: f32 = 1e5;

const FULL_8: f32 = 128.0;
const FULL_16: f32 = 32_768.0;
const FULL_32: f32 = 2_147_483_648.0;

impl IqFormat {
    pub fn pair_bytes(self) -> usize {
        match self {
            Self::Cu8 | Self::Ci8 => 2,
            Self::Ci16Le | Self::Ci16Be | Self::Cu16Le | Self::Cu16Be => 4,
            Self::Ci24Le => 6,
            Self::Ci32Le | Self::Ci32Be | Self::Cf32Le | Self::Cf32Be => 8,
            Self::Cf64Le | Self::Cf64Be => 16,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Cf32Le | Self::Cf32Be | Self::Cf64Le | Self::Cf64Be)
    }

    /// With full scale at 1. What is left of a last pair is ignored.
    pub fn pairs(self, bytes: &[u8]) -> Vec<[f32; 2]> {
        match self {
            Self::Cu8 => convert(bytes, |[byte]| (f32::from(byte) - 127.5) / FULL_8),
            Self::Ci8 => convert(bytes, |value| f32::from(i8::from_le_bytes(value)) / FULL_8),
            Self::Ci16Le => convert(bytes, |value| f32::from(i16::from_le_bytes(value)) / FULL_16),
            Self::Ci16Be => convert(bytes, |value| f32::from(i16::from_be_bytes(value)) / FULL_16),
            Self::Cu16Le => convert(bytes, |value| f32::from(u16::from_le_bytes(value)) / FULL_16 - 1.0),
            Self::Cu16Be => convert(bytes, |value| f32::from(u16::from_be_bytes(value)) / FULL_16 - 1.0),
            Self::Ci24Le => convert(bytes, |[low, middle, high]| {
                i32::from_le_bytes([0, low, middle, high]) as f32 / FULL_32
            }),
            Self::Ci32Le => convert(bytes, |value| i32::from_le_bytes(value) as f32 / FULL_32),
            Self::Ci32Be => convert(bytes, |value| i32::from_be_bytes(value) as f32 / FULL_32),
            Self::Cf32Le => convert(bytes, f32::from_le_bytes),
            Self::Cf32Be => convert(bytes, f32::from_be_bytes),
            Self::Cf64Le => convert(bytes, |value| f64::from_le_bytes(value) as f32),
            Self::Cf64Be => convert(bytes, |value| f64::from_be_bytes(value) as f32),
        }
    }

    /// The format that the bytes seem to be in, if that is not this one. Bytes that are misread
    /// come out as noise near full scale, or as floats of any size.
    pub fn likelier(self, bytes: &[u8]) -> Option<Self> {
        /// Misread integers give 0.17 or more, where half of the values are random.
        const LOUD: f32 = 0.1;
        /// A true signal at full scale is at most 2.2 times as strong as its misreading.
        const MUCH_QUIETER: f32 = 2.5;
        let power = |format: Self| {
            let pairs = format.pairs(bytes);
            let values = pairs.as_flattened();
            let power = values.iter().map(|value| value * value).sum::<f32>() / values.len() as f32;
            if power.is_nan() { f32::INFINITY } else { power }
        };
        let own = power(self);
        if own < LOUD || (self.is_float() && own < MAX_FLOAT * MAX_FLOAT) {
            return None;
        }
        let common = [Self::Cu8, Self::Ci8, Self::Ci16Le, Self::Cf32Le];
        let quietest = common.into_iter().min_by(|&a, &b| power(a).total_cmp(&power(b)))?;
        (quietest != self && power(quietest) < (own / MUCH_QUIETER).min(2.0 * LOUD)).then_some(quietest)
    }
}

/// One flat loop for each format, which the compiler turns into vector instructions.
fn convert<const N: usize>(bytes: &[u8], value: impl Fn([u8; N]) -> f32) -> Vec<[f32; 2]> {
    let (values, _) = bytes.as_chunks::<N>();
    let mut pairs = vec![[0.0; 2]; values.len() / 2];
    for (converted, &bytes) in pairs.as_flattened_mut().iter_mut().zip(values) {
        *converted = value(bytes);
    }
    pairs
}
