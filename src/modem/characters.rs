//! How well each of the 128 symbols fits a slot. No bit is ever decided by itself.
//!
//! A fit is the logarithm of how much likelier the audio is with a signal in it than with noise
//! alone. A character can arrive in three ways, and each has a fit of its own: as one unbroken
//! wave, bit by bit with jumps of phase between them, or with a bit turned over by a click.

use std::{f32::consts::TAU, sync::LazyLock};

use num_complex::Complex32;

use super::{baseband::Baseband, channel::ChannelEstimate, sync::SyncEstimate};
use crate::dsc::framing::character;

/// For each symbol, how much likelier the audio is if that was sent than if any was. A slot
/// that tells nothing has 1 throughout.
pub type Odds = [f64; 128];

pub const ERASED: Odds = [1.0; 128];

/// The chance that a slot is lost in a fade. Assumed.
const FADE_CHANCE: f64 = 0.01;
/// The chance that a slot is overlaid with other bits. Assumed.
const INTERFERENCE_CHANCE: f64 = 0.002;
/// The chance that a slot has a click, as weak FM does. A click inverts a bit however clear it seems.
/// Assumed.
const CLICK_CHANCE: f64 = 0.01;
/// The chance, in such a slot, that a given bit is inverted. Assumed.
const BIT_FLIP_CHANCE: f64 = 0.05;
/// However clear one copy seems, it does not rule a symbol out by more than this. Assumed.
const MIN_ODDS: f64 = 1e-4;
/// A signal that has faded below this ratio, 3 dB, counts as gone. Assumed.
const MIN_SNR: f32 = 2.0;

/// A fit this far below the best is taken as zero, which saves an exponential. It is 1e-11 of the best, far
/// under [`MIN_ODDS`].
const NEGLIGIBLE_FIT: f64 = 25.0;

/// The first and the last five bits of each character, the earliest bit lowest.
static HALVES: LazyLock<[[usize; 2]; 128]> = LazyLock::new(|| {
    let number = |bits: &[bool]| bits.iter().rev().fold(0, |number, &bit| 2 * number + usize::from(bit));
    std::array::from_fn(|symbol| [0, 5].map(|first| number(&character(symbol as u8)[first..first + 5])))
});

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
            .map(|samples| Self(std::array::from_fn(|i| [samples.tone(i, 0), samples.tone(i, 1)])))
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

    pub fn soft_symbol(&self, channel: &ChannelEstimate) -> SoftSymbol {
        let weighted = WeightedSlot::new(self, channel);
        // All 128 characters are made of the same few halves.
        let heads = weighted.groups_from(0);
        let tails = weighted.groups_from(5);
        let characters = HALVES.map(|[head, tail]| heads[head].then(&tails[tail]));
        let coherent_fits: [f64; 128] = std::array::from_fn(|symbol| weighted.coherent_fit(&characters[symbol]));

        // The fits are too large to undo until the largest is taken off.
        let top = coherent_fits
            .iter()
            .copied()
            .fold(weighted.best_bits.max(0.0), f64::max);
        let likelihood = |fit: f64| {
            if fit > top - NEGLIGIBLE_FIT {
                (fit - top).exp()
            } else {
                0.0
            }
        };
        let best_bits = likelihood(weighted.best_bits);
        let sent: Odds = std::array::from_fn(|symbol| {
            let BitGroup { bits, clicked, .. } = characters[symbol];
            channel.coherent_share * likelihood(coherent_fits[symbol])
                + best_bits * ((1.0 - channel.coherent_share) * bits + CLICK_CHANCE * clicked)
        });
        let any_symbol = sent.iter().sum::<f64>() / 128.0;
        let any_bits = best_bits
            * weighted
                .bits
                .iter()
                .map(|[zero, one]| (zero.bits + one.bits) / 2.0)
                .product::<f64>();
        let lost = FADE_CHANCE * likelihood(0.0) + INTERFERENCE_CHANCE * any_bits;
        let scale = 1.0 / (any_symbol + lost);
        SoftSymbol {
            odds: sent.map(|sent| (sent + lost) * scale + MIN_ODDS),
            is_present: any_symbol > likelihood(0.0) + INTERFERENCE_CHANCE * any_bits,
        }
    }
}

/// A slot's tones, each scaled by how far it can be trusted.
pub struct WeightedSlot {
    /// Each bit as a zero and as a one.
    bits: [[BitGroup; 2]; 10],
    /// The fit of the likeliest ten bits, taken one by one.
    best_bits: f64,
    /// The parts of [`Self::coherent_fit`] that depend only on how many of the bits are ones.
    coherent_terms: [(f32, f32); 11],
}

/// The correlation of some bits in a row, supposing certain values for them.
#[derive(Clone, Copy)]
struct BitGroup {
    /// Their tones added as one wave. A wrong bit puts all the later ones out of phase, so this
    /// tells symbols apart far better than the bits do singly.
    sum: Complex32,
    /// What undoes the turning of the phase during them.
    derotation: Complex32,
    ones: usize,
    /// Their likelihood bit by bit, as a share of the best; and the same allowing for clicks.
    bits: f64,
    clicked: f64,
}

impl BitGroup {
    const EMPTY: Self = Self {
        sum: Complex32::ZERO,
        derotation: Complex32::ONE,
        ones: 0,
        bits: 1.0,
        clicked: 1.0,
    };

    fn then(&self, next: &Self) -> Self {
        Self {
            sum: self.sum + next.sum * self.derotation,
            derotation: self.derotation * next.derotation,
            ones: self.ones + next.ones,
            bits: self.bits * next.bits,
            clicked: self.clicked * next.clicked,
        }
    }
}

impl WeightedSlot {
    pub fn new(slot: &Slot, channel: &ChannelEstimate) -> Self {
        // Noise that is plainly above the usual is taken as it is found.
        let noisier = (slot.idle_energy() / (2.0 * channel.median_idle_energy)).max(1.0);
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

        let mut best_bits = 0.0;
        let bits = tones.map(|tones| {
            let fits = [0, 1].map(|bit| bit_fit(tones[bit] * gain, snr[bit] * gain * gain));
            let best = fits[0].max(fits[1]);
            best_bits += f64::from(best);
            let runner_up = f64::from((-(fits[0] - fits[1]).abs()).max(-40.0).exp());
            [0, 1].map(|bit| {
                let bits = if fits[bit] < best { runner_up } else { 1.0 };
                BitGroup {
                    sum: tones[bit],
                    derotation: channel.derotation[bit],
                    ones: bit,
                    bits,
                    clicked: bits.max(BIT_FLIP_CHANCE),
                }
            })
        });
        let coherent_terms = std::array::from_fn(|ones| {
            let with_noise = 1.0 + snr[0] * (10 - ones) as f32 + snr[1] * ones as f32;
            (1.0 / with_noise, with_noise.ln())
        });
        Self {
            bits,
            best_bits,
            coherent_terms,
        }
    }

    /// How much likelier it is that `symbol` came bit by bit than as one wave.
    pub fn odds_of_phase_jumps(&self, symbol: u8) -> f64 {
        let bits = self.bits.iter().zip(character(symbol));
        let group = bits.fold(BitGroup::EMPTY, |group, (values, bit)| {
            group.then(&values[usize::from(bit)])
        });
        (self.best_bits + group.bits.ln() - self.coherent_fit(&group)).exp()
    }

    /// Every value of the five bits from `first` on.
    fn groups_from(&self, first: usize) -> [BitGroup; 32] {
        let mut groups = [BitGroup::EMPTY; 32];
        for (i, [zero, one]) in self.bits[first..first + 5].iter().enumerate() {
            for earlier in 0..1 << i {
                groups[earlier + (1 << i)] = groups[earlier].then(one);
                groups[earlier] = groups[earlier].then(zero);
            }
        }
        groups
    }

    /// For a whole character as a wave of unknown phase, whose strength is known only on average
    /// (Rayleigh fading).
    fn coherent_fit(&self, character: &BitGroup) -> f64 {
        let (scale, offset) = self.coherent_terms[character.ones];
        f64::from(character.sum.norm_sqr() * scale - offset)
    }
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
