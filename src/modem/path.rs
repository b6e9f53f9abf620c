//! What the way from the transmitter does to a call: how strong the tones and the noise are.

use num_complex::Complex32;

use super::{
    baseband::turn,
    characters::{Slot, Weighed},
    tuning::{Guess, Tuning},
};
use crate::dsc::framing::character;

/// Above this ratio of signal to noise, what limits the reception is no longer noise.
const BEST_SNR: f32 = 1000.0;

/// Pairs are for a zero and a one.
#[derive(Clone, Copy, Debug)]
pub struct Path {
    pub signal: [f32; 2],
    pub noise: [f32; 2],
    /// The angle by which the radios turn one tone against the other.
    pub skew: Complex32,
    /// What undoes the turning of the phase during a bit.
    pub unwind: [Complex32; 2],
    /// The energy in the weaker tone of each bit, in an ordinary slot.
    pub usual_clutter: f32,
    /// The share of the characters that arrive as one unbroken wave.
    pub unbroken: f64,
}

impl Path {
    pub fn measure(slots: &[Slot], guesses: &[Guess], tuning: Tuning) -> Self {
        let mut clutter: Vec<f32> = guesses.iter().map(|&(slot, _)| slots[slot].clutter()).collect();
        clutter.sort_by(f32::total_cmp);
        let usual_clutter = clutter.get(clutter.len() / 2).copied().unwrap_or(0.0) + 1e-30;
        // A crash of static says nothing of the noise in the other slots.
        let calm = || {
            guesses
                .iter()
                .filter(|&&(slot, _)| slots[slot].clutter() <= 4.0 * usual_clutter)
        };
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
        let mut path = Self {
            signal,
            noise,
            skew,
            unwind,
            usual_clutter,
            unbroken: 0.5,
        };

        let leads: Vec<f64> = calm()
            .map(|&(slot, symbol)| Weighed::new(&slots[slot], &path).odds_of_a_break(symbol))
            .collect();
        // Expectation-maximisation, never quite sure of either kind.
        for _ in 0..8 {
            let share = path.unbroken;
            let unbroken: f64 = leads.iter().map(|lead| share / (share + (1.0 - share) * lead)).sum();
            path.unbroken = (unbroken + 0.1) / (leads.len() as f64 + 0.2);
        }
        path
    }

    pub fn mean_noise(&self) -> f32 {
        (self.noise[0] + self.noise[1]) / 2.0
    }

    pub fn snr_db(&self) -> f32 {
        10.0 * ((self.signal[0] / self.noise[0] + self.signal[1] / self.noise[1]) / 2.0).log10()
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
