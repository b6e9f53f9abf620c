//! What is left of a call's tones once each character's own wave is taken away. Noise leaves something new each
//! time. Distortion and buzz do not, and so lead both copies of a symbol astray in the same way.

use num_complex::Complex32;

use super::{characters::Slot, fft::median, sync::Guess};
use crate::dsc::framing::character;

/// Chance alone is taken to stay within so many deviations.
const CHANCE_DEVIATIONS: f32 = 3.0;

/// For each character: its symbol, and what is left in each bit, with the character's own phase as zero.
pub struct Misfits(Vec<(u8, [Complex32; 10])>);

impl Misfits {
    pub fn new(slots: &[Slot], guesses: &[Guess], derotation: [Complex32; 2]) -> Self {
        let misfit = |&(slot, symbol): &Guess| {
            let bits = character(symbol).map(usize::from);
            let mut phase = Complex32::ONE;
            let mut tones = [Complex32::ZERO; 10];
            let mut sums = [Complex32::ZERO; 2];
            let mut counts = [0.0; 2];
            for (i, bit) in bits.into_iter().enumerate() {
                tones[i] = slots[slot].0[i][bit] * phase;
                sums[bit] += tones[i];
                counts[bit] += 1.0;
                phase *= derotation[bit];
            }
            let whole = sums[0] + sums[1];
            let turn = whole.conj() / (whole.norm_sqr().sqrt() + f32::MIN_POSITIVE);
            let means = [sums[0] / counts[0], sums[1] / counts[1]];
            (symbol, std::array::from_fn(|i| (tones[i] - means[bits[i]]) * turn))
        };
        let mut misfits: Vec<_> = guesses.iter().map(misfit).collect();
        misfits.sort_by_key(|&(symbol, _)| symbol);
        Self(misfits)
    }

    /// How far each of the ten bits can be trusted, up to 1. Buzz at 120 Hz strikes the same bit of every VHF
    /// character.
    pub fn bit_weights(&self) -> [f32; 10] {
        let energies: [f32; 10] = std::array::from_fn(|i| self.0.iter().map(|(_, bits)| bits[i].norm_sqr()).sum());
        let usual = median(&mut energies.clone()) * (1.0 + CHANCE_DEVIATIONS / (self.0.len() as f32).sqrt());
        energies.map(|energy| if energy > usual { (usual / energy).powi(2) } else { 1.0 })
    }

    /// The energy in a bit that is the same each time a symbol is sent, as an echo's is.
    pub fn repeated_energy(&self) -> f32 {
        let mut shared = 0.0;
        let mut variance = 0.0;
        let mut count = 0.0;
        for pair in self.0.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            for (a, b) in pair[0].1.iter().zip(&pair[1].1) {
                let product = f64::from((a * b.conj()).re);
                shared += product;
                variance += product * product;
                count += 1.0;
            }
        }
        let beyond_chance = shared - f64::from(CHANCE_DEVIATIONS) * variance.sqrt();
        if beyond_chance > 0.0 {
            (beyond_chance / count) as f32
        } else {
            0.0
        }
    }
}
