//! Estimates the channel from slots whose symbols are known or guessed.

use num_complex::Complex32;

use super::{
    baseband::phasor,
    channel::ChannelEstimate,
    characters::{Slot, WeightedSlot, ZEROS, ones_in},
    misfit::Misfits,
    sync::{Guess, SyncEstimate},
};
use crate::dsc::framing::character;

/// Above this ratio of signal to noise, 13 dB, noise loses no calls, and what seems to be noise is mostly
/// distortion. That is neither random nor alike at both tones, so odds worked out from it would be sure and
/// wrong. The benchmark's `distortion` part gives the same from 8 to 20.
const MAX_SNR: f32 = 20.0;

/// A misfit that repeats counts as this much noise. It can be the same in four slots: both copies of two equal
/// symbols, as when two identities are of one country, and their errors cancel in the ECC. At 6 no fewer calls
/// were wrong, and more were lost.
const REPEATED_WEIGHT: f32 = 3.0;

/// The most that is reported, 30 dB.
const MAX_REPORTED_SNR: f32 = 1000.0;

/// The least that a tone is estimated at, against the noise, so that it is never zero or negative. Assumed.
const MIN_TONE_SNR: f32 = 0.2;

/// A slot with this many times the median idle energy is taken for a crash of static. Assumed.
const STATIC_RATIO: f32 = 4.0;

/// However steady the path, the timing wanders a little, which turns one tone against the other. Assumed.
const MAX_TONE_CORRELATION: f32 = 0.99;

/// Rounds of expectation-maximisation for the coherent share. Assumed to be enough for it to settle.
const EM_ROUNDS: usize = 8;

pub fn estimate_channel(slots: &[Slot], guesses: &[Guess], sync: SyncEstimate) -> ChannelEstimate {
    let mut idle_energy: Vec<f32> = guesses.iter().map(|&(slot, _)| slots[slot].idle_energy()).collect();
    idle_energy.sort_by(f32::total_cmp);
    let median_idle_energy = idle_energy.get(idle_energy.len() / 2).copied().unwrap_or(0.0) + 1e-30;
    // A crash of static says nothing of the noise in the other slots.
    let quiet_slots = || {
        guesses
            .iter()
            .filter(|&&(slot, _)| slots[slot].idle_energy() <= STATIC_RATIO * median_idle_energy)
    };
    let derotation = [false, true].map(|bit| phasor(-sync.cycles_in(bit)));

    let mut energies = [ToneEnergy::default(); 2];
    let mut between_tones = Complex32::ZERO;
    let mut pairs_of_bits = 0.0;
    for &(slot, symbol) in quiet_slots() {
        let ones = ones_in(usize::from(ZEROS[usize::from(symbol)]));
        pairs_of_bits += (ones * (10 - ones)) as f32;
        let mut sums = [Complex32::ZERO; 2];
        let mut phase = Complex32::ONE;
        for (tones, bit) in slots[slot].0.iter().zip(character(symbol).map(usize::from)) {
            energies[bit].add(tones[bit], tones[1 - bit]);
            sums[bit] += tones[bit] * phase;
            phase *= derotation[bit];
        }
        between_tones += sums[0] * sums[1].conj();
    }
    let overlap = overlap(sync);
    let mean_sent = (energies[0].sent() + energies[1].sent()) / 2.0 + 1e-17;
    let measured = [1, 0].map(|other| (energies[other].idle() / (1.0 - overlap)).max(mean_sent / MAX_REPORTED_SNR));
    let signal = [0, 1].map(|bit| (energies[bit].sent() - measured[bit]).max(MIN_TONE_SNR * measured[bit]));
    // Where the tones overlap, the noise also seems to fit the symbols that were guessed from it. Without this
    // margin VHF calls at the limit were wrong five times as often as their odds said.
    let noise = measured.map(|noise| (noise * (1.0 + overlap)).max(mean_sent / MAX_SNR));
    // Each tone's measure holds some of the other's noise too, and the fits go wrong if they suppose less.
    let noise = [0, 1].map(|bit| noise[bit].max(2.0 * overlap * noise[1 - bit]));
    let misfits = Misfits::new(slots, guesses, derotation);
    let distortion = REPEATED_WEIGHT * misfits.repeated_energy();
    let noise = noise.map(|noise| noise + distortion);
    let tone_phase_offset = Complex32::cis(between_tones.arg());
    let mut channel = ChannelEstimate {
        signal,
        noise,
        measured_snr: [0, 1].map(|bit| signal[bit] / measured[bit]),
        tone_phase_offset,
        tone_correlation: (between_tones.norm() / pairs_of_bits.max(1.0) / (signal[0] * signal[1]).sqrt())
            .min(MAX_TONE_CORRELATION),
        derotation,
        median_idle_energy,
        bit_weights: misfits.bit_weights(),
        coherent_share: 0.5,
    };

    let jump_odds: Vec<f64> = quiet_slots()
        .map(|&(slot, symbol)| WeightedSlot::new(&slots[slot], &channel).odds_of_phase_jumps(symbol, &channel))
        .collect();
    // Expectation-maximisation, never quite sure of either kind.
    for _ in 0..EM_ROUNDS {
        let share = channel.coherent_share;
        let coherent_share: f64 = jump_odds
            .iter()
            .map(|odds| share / (share + (1.0 - share) * odds))
            .sum();
        channel.coherent_share = (coherent_share + 0.1) / (jump_odds.len() as f64 + 0.2);
    }
    channel
}

/// The share of one tone's energy that shows in the measure of the other. On VHF it is a sixth.
fn overlap(sync: SyncEstimate) -> f32 {
    let angle = std::f64::consts::PI * (sync.cycles_in(false) - sync.cycles_in(true));
    ((angle.sin() / angle).powi(2) as f32).min(0.5)
}

/// Sums over the bits in which one tone was sent and the other was idle.
#[derive(Clone, Copy, Default)]
struct ToneEnergy {
    count: f32,
    sent: f32,
    idle: f32,
    shared: Complex32,
}

impl ToneEnergy {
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
        let leakage = self.shared.norm() / (self.sent + f32::MIN_POSITIVE) * self.shared.norm();
        (self.idle - leakage) / (self.count - 1.0).max(1.0)
    }
}
