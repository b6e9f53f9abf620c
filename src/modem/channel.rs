//! What the radio channel does to a call: how strong the tones and the noise are.

use num_complex::Complex32;

/// The signal and the noise of one call. Pairs are for a zero and a one.
#[derive(Clone, Copy, Debug)]
pub struct ChannelEstimate {
    pub signal: [f32; 2],
    /// As much as is allowed for, which for a strong call is more than there is.
    pub noise: [f32; 2],
    pub measured_snr: [f32; 2],
    /// The angle by which the radios turn one tone against the other.
    pub tone_phase_offset: Complex32,
    /// How alike the two tones' gains stay, up to 1. Selective fading lowers it.
    pub tone_correlation: f32,
    /// What undoes the turning of the phase during a bit.
    pub derotation: [Complex32; 2],
    /// The energy in the weaker tone of each bit, in an ordinary slot.
    pub median_idle_energy: f32,
    /// How far each of a character's ten bits can be trusted, up to 1.
    pub bit_weights: [f32; 10],
    /// The share of the characters that arrive as one unbroken wave.
    pub coherent_share: f64,
}

impl ChannelEstimate {
    pub fn mean_noise(&self) -> f32 {
        (self.noise[0] + self.noise[1]) / 2.0
    }

    pub fn snr_db(&self) -> f32 {
        10.0 * ((self.measured_snr[0] + self.measured_snr[1]) / 2.0).log10()
    }

    /// A slot's tones, each times its bit's weight.
    pub fn trusted(&self, mut tones: [[Complex32; 2]; 10]) -> [[Complex32; 2]; 10] {
        for (tones, weight) in tones.iter_mut().zip(self.bit_weights) {
            *tones = [tones[0] * weight, tones[1] * weight];
        }
        tones
    }

    pub fn weaker_tone_snr(&self) -> f32 {
        self.measured_snr[0].min(self.measured_snr[1])
    }
}
