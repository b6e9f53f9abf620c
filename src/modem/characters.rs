//! How well each of the 128 symbols fits a slot. No bit is ever decided by itself.

use std::{f32::consts::TAU, sync::LazyLock};

use num_complex::Complex32;

use super::{
    baseband::{Baseband, turn},
    tuning::{Guess, Tuning},
};
use crate::dsc::framing::character;

/// For each symbol, how much likelier the audio is if that was sent than if any was. A slot
/// that tells nothing has 1 throughout.
pub type Odds = [f64; 128];

pub const UNHEARD: Odds = [1.0; 128];

/// The chance that a slot is lost in a fade, and that it is overlaid with other bits.
const FADED: f64 = 0.01;
const GARBLED: f64 = 0.002;
/// However clear one copy seems, it does not rule a symbol out by more than this.
const LEAST_ODDS: f64 = 1e-4;
/// Above this ratio of signal to noise, what limits the reception is no longer noise.
const BEST_SNR: f32 = 1000.0;
/// A signal that has faded below this ratio is as good as gone.
const FAINTEST_SNR: f32 = 2.0;

static CHARACTERS: LazyLock<[[bool; 10]; 128]> =
    LazyLock::new(|| std::array::from_fn(|symbol| character(symbol as u8)));

/// Both tones in each bit of a slot, the zero first.
pub struct Slot([[Complex32; 2]; 10]);

/// What the way from the transmitter does to a call. Pairs are for a zero and a one.
#[derive(Clone, Copy, Debug)]
pub struct Path {
    signal: [f32; 2],
    noise: [f32; 2],
    /// The angle by which the radios turn one tone against the other.
    skew: Complex32,
    /// What undoes the turning of the phase during a bit.
    unwind: [Complex32; 2],
    /// The energy in the weaker tone of each bit, in an ordinary slot.
    usual_clutter: f32,
    /// The share of the characters that arrive as one unbroken wave.
    unbroken: f64,
}

pub struct Heard {
    pub odds: Odds,
    /// Whether there seems to be a character in the slot at all.
    pub is_present: bool,
}

impl Slot {
    pub fn measure(baseband: &Baseband, tuning: Tuning, count: usize) -> Vec<Self> {
        let meter = tuning.meter(baseband);
        let slot = |slot| Self(std::array::from_fn(|i| [false, true].map(|bit| meter.tone(10 * slot + i, bit, 0.0))));
        (0..count).map(slot).collect()
    }

    /// By how much the tones of `symbol` outweigh the others.
    pub fn margin(&self, symbol: u8) -> f32 {
        let bits = self.0.iter().zip(character(symbol).map(usize::from));
        bits.map(|(tones, bit)| tones[bit].norm_sqr() - tones[1 - bit].norm_sqr()).sum()
    }

    fn clutter(&self) -> f32 {
        self.0.iter().map(|[zero, one]| zero.norm_sqr().min(one.norm_sqr())).sum()
    }
}

impl Path {
    pub fn measure(slots: &[Slot], guesses: &[Guess], tuning: Tuning) -> Self {
        let mut clutter: Vec<f32> = guesses.iter().map(|&(slot, _)| slots[slot].clutter()).collect();
        clutter.sort_by(f32::total_cmp);
        let usual_clutter = clutter.get(clutter.len() / 2).copied().unwrap_or(0.0) + 1e-30;
        // A crash of static says nothing of the noise in the other slots.
        let calm = || guesses.iter().filter(|&&(slot, _)| slots[slot].clutter() <= 4.0 * usual_clutter);
        let unwind = [false, true].map(|bit| turn(-tuning.cycles_in(bit)));

        let mut levels = [Level::default(); 2];
        let mut between_tones = Complex32::ZERO;
        for &(slot, symbol) in calm() {
            let (mut sums, mut phase) = ([Complex32::ZERO; 2], Complex32::ONE);
            for (tones, bit) in slots[slot].0.iter().zip(character(symbol).map(usize::from)) {
                levels[bit].add(tones[bit], tones[1 - bit]);
                sums[bit] += tones[bit] * phase;
                phase *= unwind[bit];
            }
            between_tones += sums[0] * sums[1].conj();
        }
        let overlap = overlap(tuning);
        let floor = (levels[0].sent() + levels[1].sent()) / (2.0 * BEST_SNR) + 1e-20;
        let noise = [1, 0].map(|other| (levels[other].idle() / (1.0 - overlap)).max(floor));
        let signal = [0, 1].map(|bit| (levels[bit].sent() - noise[bit]).max(0.2 * noise[bit]));
        let skew = Complex32::cis(between_tones.arg());
        let mut path = Self { signal, noise, skew, unwind, usual_clutter, unbroken: 0.5 };

        let leads: Vec<f64> = calm()
            .map(|&(slot, symbol)| {
                let (weighed, bits) = (path.weigh(&slots[slot]), character(symbol));
                (weighed.bit_by_bit(bits) - weighed.as_one_wave(bits)).exp()
            })
            .collect();
        // Expectation-maximisation, never quite sure of either kind.
        for _ in 0..8 {
            let share = path.unbroken;
            let unbroken: f64 = leads.iter().map(|lead| share / (share + (1.0 - share) * lead)).sum();
            path.unbroken = (unbroken + 0.1) / (leads.len() as f64 + 0.2);
        }
        path
    }

    pub fn noise(&self) -> f32 {
        (self.noise[0] + self.noise[1]) / 2.0
    }

    pub fn snr_db(&self) -> f32 {
        10.0 * ((self.signal[0] / self.noise[0] + self.signal[1] / self.noise[1]) / 2.0).log10()
    }

    pub fn hear(&self, slot: &Slot) -> Heard {
        let weighed = self.weigh(slot);
        let fits = CHARACTERS.map(|bits| (weighed.as_one_wave(bits), weighed.bit_by_bit(bits)));
        let any_bits = weighed.any_bits();
        // The fits are logarithms, and too large to undo until the largest is taken off.
        let top = fits.iter().fold(any_bits.max(0.0), |top, &(wave, bits)| top.max(wave).max(bits));
        let likelihood = |fit: f64| if fit > top - 30.0 { (fit - top).exp() } else { 0.0 };
        let sent = fits.map(|(wave, bits)| self.unbroken * likelihood(wave) + (1.0 - self.unbroken) * likelihood(bits));
        let any_symbol = sent.iter().sum::<f64>() / 128.0;
        let lost = FADED * likelihood(0.0) + GARBLED * likelihood(any_bits);
        Heard { odds: sent.map(|sent| (sent + lost) / (any_symbol + lost) + LEAST_ODDS), is_present: any_symbol > lost }
    }

    fn weigh(&self, slot: &Slot) -> Weighed {
        // Noise that is plainly above the usual is taken as it is found.
        let noisier = (slot.clutter() / (2.0 * self.usual_clutter)).max(1.0);
        let noise = self.noise.map(|noise| noise * noisier);
        let snr = [0, 1].map(|bit| self.signal[bit] / noise[bit]);
        let weight = [0, 1].map(|bit| self.signal[bit].sqrt() / noise[bit]);
        let tones = slot.0.map(|[zero, one]| [zero * weight[0], one * weight[1] * self.skew]);

        // The signal may be fading, so its strength is taken from this slot: the stronger tone of each bit.
        let excess = |tones: &[Complex32; 2], bit: usize| (tones[bit].norm_sqr() / snr[bit] - 1.0, snr[bit]);
        let stronger = tones.iter().map(|tones| excess(tones, usize::from(excess(tones, 1).0 > excess(tones, 0).0)));
        let (found, usual) = stronger.fold((0.0, 0.0), |sums, (found, usual)| (sums.0 + found, sums.1 + usual));
        let gain = (found.max(10.0 * FAINTEST_SNR) / usual).sqrt();
        let alone = tones.map(|tones| [0, 1].map(|bit| steady_fit(tones[bit] * gain, snr[bit] * gain * gain)));
        Weighed { tones, alone, snr, unwind: self.unwind }
    }
}

/// The share of one tone's energy that shows in the measure of the other. On VHF it is a sixth.
fn overlap(tuning: Tuning) -> f32 {
    let angle = std::f64::consts::PI * (tuning.cycles_in(false) - tuning.cycles_in(true));
    ((angle.sin() / angle).powi(2) as f32).min(0.5)
}

/// Sums over the bits in which one tone was sent and the other was idle.
#[derive(Clone, Copy, Default)]
struct Level {
    count: f32,
    sent: f32,
    idle: f32,
    shared: Complex32,
}

impl Level {
    fn add(&mut self, sent: Complex32, idle: Complex32) {
        self.count += 1.0;
        self.sent += sent.norm_sqr();
        self.idle += idle.norm_sqr();
        self.shared += idle * sent.conj();
    }

    fn sent(&self) -> f32 {
        self.sent / self.count.max(1.0)
    }

    /// The idle tone's energy, less what spilt over from the other. That leaves noise.
    fn idle(&self) -> f32 {
        let spilt = self.shared.norm() / (self.sent + f32::MIN_POSITIVE) * self.shared.norm();
        (self.idle - spilt) / (self.count - 1.0).max(1.0)
    }
}

/// A slot's tones, each scaled by how far it can be trusted.
struct Weighed {
    tones: [[Complex32; 2]; 10],
    /// The fit of each tone in each bit, taken alone.
    alone: [[f64; 2]; 10],
    snr: [f32; 2],
    unwind: [Complex32; 2],
}

impl Weighed {
    /// A wrong bit puts all the later ones out of phase, so this tells symbols apart far better.
    fn as_one_wave(&self, bits: [bool; 10]) -> f64 {
        let (mut sum, mut snr) = (Complex32::ZERO, 0.0);
        for i in (0..10).rev() {
            let bit = usize::from(bits[i]);
            sum = self.tones[i][bit] + sum * self.unwind[bit];
            snr += self.snr[bit];
        }
        fading_fit(sum, snr)
    }

    fn bit_by_bit(&self, bits: [bool; 10]) -> f64 {
        self.alone.iter().zip(bits).map(|(alone, bit)| alone[usize::from(bit)]).sum()
    }

    /// The mean over all 1,024 patterns, whether they are characters or not.
    fn any_bits(&self) -> f64 {
        self.alone.iter().map(|&[zero, one]| zero.max(one) + (0.5 + 0.5 * (-(zero - one).abs()).exp()).ln()).sum()
    }
}

/// The logarithm of how much likelier `sum` is with a wave in it than with noise alone. The wave's
/// phase is unknown, and its strength is `snr` only on average (Rayleigh fading).
fn fading_fit(sum: Complex32, snr: f32) -> f64 {
    f64::from(sum.norm_sqr() / (1.0 + snr) - (1.0 + snr).ln())
}

/// The same for a wave whose strength is known. It takes the Bessel function I0, here by its series.
fn steady_fit(sum: Complex32, snr: f32) -> f64 {
    let square = sum.norm_sqr();
    let x = 2.0 * square.sqrt();
    let ln_bessel = if x < 2.5 {
        (square * (1.0 + square / 4.0 * (1.0 + square / 9.0))).ln_1p()
    } else {
        x - 0.5 * (TAU * x).ln() + 0.125 / x
    };
    f64::from(ln_bessel - snr)
}
