//! How well each of the 128 symbols fits a slot. No bit is ever decided by itself.
//!
//! A fit is the logarithm of how much likelier the audio is with a signal in it than with noise
//! alone. A character can arrive in three ways, and each has a fit of its own: as one unbroken
//! wave, bit by bit with jumps of phase between them, or with a bit turned over by a click.

use std::f32::consts::TAU;

use num_complex::Complex32;

use super::{baseband::Baseband, channel::ChannelEstimate, sync::SyncEstimate};
use crate::dsc::framing::character;

/// For each symbol, how much likelier the audio is if that was sent than if any was. A slot
/// that tells nothing has 1 throughout.
pub type Odds = [f64; 128];

/// A fit for each symbol.
pub type Fits = [f32; 128];

pub const ERASED: Odds = [1.0; 128];

/// The chance that a slot is lost in a fade. Assumed.
const FADE_CHANCE: f32 = 0.01;
/// The chance that a slot is overlaid with other bits. Assumed.
const INTERFERENCE_CHANCE: f32 = 0.002;
/// The chance that a slot has a click, as weak FM does. A click inverts a bit however clear it seems.
/// Assumed.
const CLICK_CHANCE: f32 = 0.01;
/// The chance, in such a slot, that a given bit is inverted. Assumed.
const BIT_FLIP_CHANCE: f32 = 0.05;
/// However clear one copy seems, it does not rule a symbol out by more than this. Assumed.
const MIN_ODDS: f64 = 1e-4;
/// A signal that has faded below this ratio, 3 dB, counts as gone. Assumed.
const MIN_SNR: f32 = 2.0;

/// A fit this far below the best is taken as zero, which saves an exponential. It is 1e-8 of the best, far
/// under [`MIN_ODDS`].
const NEGLIGIBLE_FIT: f32 = 18.0;

/// The most by which one bit counts, as a fit. Ten such multiplied together still fit in an `f32`.
const MAX_BIT_FIT: f32 = 8.5;

/// The count of zeros in each symbol, which is what its last three bits say.
pub const ZEROS: [u8; 128] = {
    let mut zeros = [0; 128];
    let mut symbol = 0;
    while symbol < 128 {
        zeros[symbol] = 7 - symbol.count_ones() as u8;
        symbol += 1;
    }
    zeros
};

/// How many of a character's ten bits are ones, if its symbol has so many zeros.
pub fn ones_in(zeros: usize) -> usize {
    7 - zeros + zeros.count_ones() as usize
}

/// Both tones in each bit of a slot, the zero first.
pub struct Slot(pub [[Complex32; 2]; 10]);

/// What one slot says of its symbol, with no decision made.
pub struct SoftSymbol {
    pub odds: Odds,
    /// Whether there seems to be a character in the slot at all.
    pub is_present: bool,
}

impl Slot {
    pub fn measure(baseband: &Baseband, sync: SyncEstimate, count: usize) -> Vec<Self> {
        let detector = sync.detector(baseband);
        let slots = (0..count).map(|slot| detector.slot(slot));
        slots
            .map(|[zeros, ones]| Self(std::array::from_fn(|i| [zeros.get(i), ones.get(i)])))
            .collect()
    }

    /// By how much the tones of `symbol` outweigh the others.
    pub fn margin(&self, symbol: u8) -> f32 {
        let bits = self.0.iter().zip(character(symbol).map(usize::from));
        bits.map(|(tones, bit)| tones[bit].norm_sqr() - tones[1 - bit].norm_sqr())
            .sum()
    }

    /// The energy in the weaker tone of each bit.
    pub fn idle_energy(&self) -> f32 {
        self.0
            .iter()
            .map(|[zero, one]| zero.norm_sqr().min(one.norm_sqr()))
            .sum()
    }

    /// By how much its noise is taken to be above the usual. Only what is plainly so counts.
    pub fn noisiness(&self, channel: &ChannelEstimate) -> f32 {
        (self.idle_energy() / (2.0 * channel.median_idle_energy)).max(1.0)
    }

    pub fn soft_symbol(&self, channel: &ChannelEstimate) -> SoftSymbol {
        let weighted = WeightedSlot::new(self, channel);
        weighted.soft_symbol(&weighted.coherent_fits(channel), channel)
    }
}

/// For each symbol, the tones of its ten bits added as one wave, with the phase of the first. A wrong bit puts
/// all the later ones out of phase, so this tells symbols apart far better than the bits do singly.
pub struct CharacterSums([Complex32; 128]);

impl CharacterSums {
    pub fn new(tones: &[[Complex32; 2]; 10], derotation: [Complex32; 2]) -> Self {
        // What undoes the turning of the phase before bit `i`, by how many ones came before it.
        let mut phases = [Complex32::ONE; 8];
        // Each bit doubles the symbols so far.
        let mut sums = [Complex32::ZERO; 128];
        for (i, [zero, one]) in tones[..7].iter().enumerate() {
            let turned = phases.map(|phase| [zero * phase, one * phase]);
            let (zeros, ones) = sums.split_at_mut(1 << i);
            for ((with_zero, with_one), zeros) in zeros.iter_mut().zip(ones).zip(&ZEROS) {
                let [zero, one] = turned[usize::from(7 - (zeros & 7))];
                *with_one = *with_zero + one;
                *with_zero += zero;
            }
            phases[i + 1] = phases[i] * derotation[1];
            phases[..=i].iter_mut().for_each(|phase| *phase *= derotation[0]);
        }
        let counts: [Complex32; 8] = std::array::from_fn(|zeros| {
            let bits = [zeros >> 2, zeros >> 1 & 1, zeros & 1];
            let sum = (0..3).rev().fold(Complex32::ZERO, |later, i| {
                tones[7 + i][bits[i]] + later * derotation[bits[i]]
            });
            sum * phases[7 - zeros]
        });
        for (sum, zeros) in sums.iter_mut().zip(&ZEROS) {
            *sum += counts[usize::from(zeros & 7)];
        }
        Self(sums)
    }

    pub fn get(&self, symbol: usize) -> Complex32 {
        self.0[symbol]
    }
}

/// For each symbol, the product of the values for its ten bits.
fn character_products(values: &[[f32; 2]; 10]) -> [f32; 128] {
    let mut products = [1.0; 128];
    for (i, [zero, one]) in values[..7].iter().enumerate() {
        let (zeros, ones) = products.split_at_mut(1 << i);
        for (with_zero, with_one) in zeros.iter_mut().zip(ones) {
            *with_one = *with_zero * one;
            *with_zero *= zero;
        }
    }
    let counts: [f32; 8] =
        std::array::from_fn(|zeros| values[7][zeros >> 2] * values[8][zeros >> 1 & 1] * values[9][zeros & 1]);
    for (product, zeros) in products.iter_mut().zip(ZEROS) {
        *product *= counts[usize::from(zeros & 7)];
    }
    products
}

/// A slot's tones, each scaled by how far it can be trusted.
pub struct WeightedSlot {
    tones: [[Complex32; 2]; 10],
    snr: [f32; 2],
    /// The likelihood of each bit as a zero and as a one, as a share of the greater.
    bits: [[f32; 2]; 10],
    /// The fit of the likeliest ten bits, taken one by one.
    best_bits: f32,
}

impl WeightedSlot {
    pub fn new(slot: &Slot, channel: &ChannelEstimate) -> Self {
        let noisier = slot.noisiness(channel);
        let noise = channel.noise.map(|noise| noise * noisier);
        let snr = [0, 1].map(|bit| channel.signal[bit] / noise[bit]);
        let weight = [0, 1].map(|bit| channel.signal[bit].sqrt() / noise[bit]);
        let tones = slot
            .0
            .map(|[zero, one]| [zero * weight[0], one * weight[1] * channel.tone_phase_offset]);

        // The signal may be fading, so its strength is taken from this slot: the stronger tone of each bit.
        let excess = |tones: &[Complex32; 2], bit: usize| (tones[bit].norm_sqr() / snr[bit] - 1.0, snr[bit]);
        let stronger = tones
            .iter()
            .map(|tones| excess(tones, usize::from(excess(tones, 1).0 > excess(tones, 0).0)));
        let (found, usual) = stronger.fold((0.0, 0.0), |sums, (found, usual)| (sums.0 + found, sums.1 + usual));
        let gain = (found.max(10.0 * MIN_SNR) / usual).sqrt();

        let tones = channel.trusted(tones);
        let mut best_bits = 0.0;
        let mut bits = [[1.0; 2]; 10];
        for (bit, tones) in bits.iter_mut().zip(&tones) {
            let zero = bit_fit(tones[0] * gain, snr[0] * gain * gain);
            let one = bit_fit(tones[1] * gain, snr[1] * gain * gain);
            best_bits += zero.max(one);
            bit[usize::from(one < zero)] = (-(zero - one).abs().min(MAX_BIT_FIT)).exp();
        }
        Self {
            tones,
            snr,
            bits,
            best_bits,
        }
    }

    /// Weighs the three ways in which a character can arrive, given its fit as one wave.
    pub fn soft_symbol(&self, coherent_fits: &Fits, channel: &ChannelEstimate) -> SoftSymbol {
        // The fits are too large to undo until the largest is taken off.
        let mut top = self.best_bits.max(0.0);
        for &fit in coherent_fits {
            if fit > top {
                top = fit;
            }
        }
        let likelihood = |fit: f32| {
            if fit > top - NEGLIGIBLE_FIT {
                (fit - top).exp()
            } else {
                0.0
            }
        };
        let best_bits = f64::from(likelihood(self.best_bits));
        let bits = character_products(&self.bits);
        let clicked = character_products(&self.bits.map(|bit| bit.map(|value| value.max(BIT_FLIP_CHANCE))));
        let mut odds = [0.0; 128];
        for (symbol, odds) in odds.iter_mut().enumerate() {
            let by_bit =
                (1.0 - channel.coherent_share) * f64::from(bits[symbol]) + f64::from(CLICK_CHANCE * clicked[symbol]);
            *odds = channel.coherent_share * f64::from(likelihood(coherent_fits[symbol])) + best_bits * by_bit;
        }
        let any_symbol = sum(&odds) / 128.0;
        let any_bits: f32 = self.bits.iter().map(|[zero, one]| (zero + one) / 2.0).product();
        let overlaid = best_bits * f64::from(INTERFERENCE_CHANCE * any_bits);
        let lost = f64::from(FADE_CHANCE * likelihood(0.0)) + overlaid;
        let scale = 1.0 / (any_symbol + lost);
        for odds in &mut odds {
            *odds = (*odds + lost) * scale + MIN_ODDS;
        }
        SoftSymbol {
            odds,
            is_present: any_symbol > f64::from(likelihood(0.0)) + overlaid,
        }
    }

    /// How much likelier it is that `symbol` came bit by bit than as one wave.
    pub fn odds_of_phase_jumps(&self, symbol: u8, channel: &ChannelEstimate) -> f64 {
        let mut by_bit = 1.0;
        let mut wave = Complex32::ZERO;
        for (i, bit) in character(symbol).map(usize::from).into_iter().enumerate().rev() {
            by_bit *= self.bits[i][bit];
            wave = self.tones[i][bit] + wave * channel.derotation[bit];
        }
        let with_noise = self.with_noise(usize::from(ZEROS[usize::from(symbol)]));
        f64::from(self.best_bits + by_bit.ln() - (wave.norm_sqr() / with_noise - with_noise.ln())).exp()
    }

    /// For each character as a wave of unknown phase, whose strength is known only on average (Rayleigh fading).
    fn coherent_fits(&self, channel: &ChannelEstimate) -> Fits {
        let terms: [_; 8] = std::array::from_fn(|zeros| (1.0 / self.with_noise(zeros), self.with_noise(zeros).ln()));
        let sums = CharacterSums::new(&self.tones, channel.derotation);
        std::array::from_fn(|symbol| {
            let (scale, offset) = terms[usize::from(ZEROS[symbol] & 7)];
            sums.get(symbol).norm_sqr() * scale - offset
        })
    }

    /// The energy to expect of a character and the noise together, against that of the noise.
    fn with_noise(&self, zeros: usize) -> f32 {
        let ones = ones_in(zeros) as f32;
        1.0 + self.snr[0] * (10.0 - ones) + self.snr[1] * ones
    }
}

/// Of a multiple of four values. Four sums run side by side, because each has to wait for its last addition.
pub fn sum(odds: &[f64]) -> f64 {
    let mut sums = [0.0; 4];
    for [a, b, c, d] in odds.as_chunks().0 {
        sums = [sums[0] + a, sums[1] + b, sums[2] + c, sums[3] + d];
    }
    sums.iter().sum()
}

/// For a tone of unknown phase and known strength. It takes the Bessel function I0, here by its series.
fn bit_fit(sum: Complex32, snr: f32) -> f32 {
    let square = sum.norm_sqr();
    let x = 2.0 * square.sqrt();
    let ln_bessel = if x < 2.5 {
        (square * (1.0 + square / 4.0 * (1.0 + square / 9.0))).ln_1p()
    } else {
        x - 0.5 * (TAU * x).ln() + 0.125 / x
    };
    ln_bessel - snr
}
