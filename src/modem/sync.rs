//! Exactly where a call's bits and tones are, found by fitting them to the symbols heard so far.

use num_complex::Complex32;

use super::{
    Signal,
    baseband::{Baseband, SAMPLES_PER_BIT, phasor},
    channel::ChannelEstimate,
    phasing::PHASING_BITS,
    search::SyncCandidate,
    vector::Row,
};
use crate::dsc::framing::character;

const BIT: f64 = SAMPLES_PER_BIT as f64;
const PHASING_MIDDLE: f64 = PHASING_BITS as f64 / 2.0;

/// The error to expect of a sound card's clock. A few bits cannot prove a larger one. Assumed.
const USUAL_CLOCK_ERROR: f64 = 0.001;

/// The step of the first search for the mistuning, in cycles a bit. It is under half the width of the peak,
/// which for a character of ten bits is a tenth of a cycle.
const ACQUIRE_STEP: f64 = 0.04;

/// How far [`SyncEstimate::refine`] moves the timing, in bits. This and the next two are assumed: each is
/// small beside the width of its peak.
const TIMING_STEP: f64 = 0.1;

/// How far it moves the mistuning, in cycles a bit.
const MISTUNING_STEP: f64 = 0.01;

/// How far it moves the shift, in cycles a bit.
const SHIFT_STEP: f64 = 0.02;

/// With fewer characters than this arriving as one wave, the transmitter's phase jumps. Assumed.
const JUMPING_SHARE: f64 = 0.2;

/// The filters smear such a jump over the edges of both bits. Counting those for less was worth a third of a dB on VHF.
const JUMPING_EDGE_WEIGHT: f32 = 0.6;

/// A slot, and the symbol that it is believed to hold.
pub type Guess = (usize, u8);

/// The timing of a call's bits and the frequencies of its tones.
#[derive(Clone, Copy, Debug)]
pub struct SyncEstimate {
    /// The baseband sample at the middle of the phasing, where the timing is known first.
    middle: f64,
    /// How much longer a bit is than it should be, as a fraction.
    clock_error: f64,
    /// Of the point midway between the tones, in cycles a bit.
    pub mistuning: f64,
    /// Between the tones, in cycles a bit.
    shift: f64,
    /// How much the first and the last eighth of each bit count.
    edge_weight: f32,
}

/// Measures the tones in a call's bits.
pub struct ToneDetector<'a> {
    baseband: &'a Baseband,
    sync: SyncEstimate,
    /// For a zero and a one: what mixes the tone down to 0 Hz, sample by sample, into the next bit.
    tones: [[Complex32; SAMPLES_PER_BIT + 1]; 2],
}

/// A guessed character, as it was measured.
type SentTones = [SentTone; 10];

#[derive(Clone, Copy)]
struct SentTone {
    bit: usize,
    tone: Complex32,
    /// The energy of the other tone.
    idle: f32,
}

impl SyncEstimate {
    /// A first fit, to the phasing alone.
    pub fn acquire(signal: Signal, baseband: &Baseband, candidate: SyncCandidate, phasing: &[Guess]) -> Self {
        let middle = candidate.start as f64 + PHASING_MIDDLE * BIT;
        let rough = Self {
            middle,
            clock_error: 0.0,
            mistuning: 0.0,
            shift: signal.shift(),
            edge_weight: 1.0,
        };
        // On MF/HF this tries 88 Hz either way, and on VHF 96 Hz.
        let reach = if signal == Signal::Hf { 20 } else { 0 };
        let at = |step: i32| Self {
            mistuning: ACQUIRE_STEP * f64::from(step),
            ..rough
        };
        let mut best = (0.0, rough);
        // Within one bit a few steps make no difference, so five share a measurement.
        for middle in (-reach..=reach).step_by(5) {
            let tones = at(middle).sent_tones(baseband, phasing);
            for sync in (middle - 2..=middle + 2).map(at) {
                let energy = sync.energy(&tones);
                if energy > best.0 {
                    best = (energy, sync);
                }
            }
        }
        best.1
    }

    /// Moves each parameter a little either way, and then to where the energy should peak.
    pub fn refine(&mut self, baseband: &Baseband, guesses: &[Guess], channel: &ChannelEstimate) {
        // Where the phase jumps, whole waves fit only by chance, and following them would lead astray.
        let phase_jumps = channel.coherent_share < JUMPING_SHARE;
        self.edge_weight = if phase_jumps { JUMPING_EDGE_WEIGHT } else { 1.0 };
        let bits = guesses
            .iter()
            .map(|&(slot, _)| 10.0 * (slot + 1) as f64)
            .fold(PHASING_BITS as f64, f64::max);
        let merit = |sync: &Self, tones: &[SentTones]| {
            let energy = if phase_jumps { margin(tones) } else { sync.energy(tones) };
            f64::from(energy / channel.mean_noise()) - (sync.clock_error / USUAL_CLOCK_ERROR).powi(2)
        };
        // A fade that turns one tone against the other passes for a clock error, over a short time.
        let max_clock_error = USUAL_CLOCK_ERROR * bits / PHASING_BITS as f64;
        let adjustments: [&dyn Fn(Self, f64) -> Self; 4] = [
            &|sync, by| Self {
                middle: sync.middle + TIMING_STEP * BIT * by,
                ..sync
            },
            &|sync, by| Self {
                mistuning: sync.mistuning + MISTUNING_STEP * by,
                ..sync
            },
            &|sync, by| {
                // About the middle of what has been heard, so as to leave the mean timing alone.
                let change = (sync.clock_error + TIMING_STEP * by / bits).clamp(-max_clock_error, max_clock_error)
                    - sync.clock_error;
                let middle = sync.middle - change * BIT * (bits / 2.0 - PHASING_MIDDLE);
                Self {
                    middle,
                    clock_error: sync.clock_error + change,
                    ..sync
                }
            },
            &|sync, by| Self {
                shift: sync.shift + SHIFT_STEP * by,
                ..sync
            },
        ];
        let mut tones = self.sent_tones(baseband, guesses);
        let mut best = merit(self, &tones);
        // Bits taken singly say too little of the shift, which comes last.
        for adjust in &adjustments[..if phase_jumps { 3 } else { 4 }] {
            // So small a change of frequency shows only from bit to bit, and needs no new measurement.
            let try_out = |by: f64| {
                let sync = adjust(*self, by);
                let is_retimed = (sync.middle, sync.clock_error) != (self.middle, self.clock_error);
                let measured = (is_retimed || phase_jumps).then(|| sync.sent_tones(baseband, guesses));
                (merit(&sync, measured.as_ref().unwrap_or(&tones)), sync, measured)
            };
            let (below, ..) = try_out(-1.0);
            let (above, ..) = try_out(1.0);
            // The top of the parabola through the three, if that is near.
            let curvature = (2.0 * best - below - above).max((above - below).abs() / 4.0) + f64::MIN_POSITIVE;
            let (merit, adjusted, measured) = try_out((above - below) / (2.0 * curvature));
            if merit > best {
                *self = adjusted;
                best = merit;
                tones = measured.unwrap_or(tones);
            }
        }
    }

    fn sent_tones(&self, baseband: &Baseband, guesses: &[Guess]) -> Vec<SentTones> {
        let detector = self.detector(baseband);
        let sent = |&(slot, symbol): &Guess| {
            let (tones, bits) = (detector.slot(slot), character(symbol));
            std::array::from_fn(|i| {
                let bit = usize::from(bits[i]);
                SentTone {
                    bit,
                    tone: tones[bit].get(i),
                    idle: tones[1 - bit].get(i).norm_sqr(),
                }
            })
        };
        guesses.iter().map(sent).collect()
    }

    /// The energy that matches the guessed characters: each as one unbroken wave, and also bit by bit, for
    /// the transmitter whose phase jumps.
    fn energy(&self, characters: &[SentTones]) -> f32 {
        let derotation = [false, true].map(|bit| phasor(-self.cycles_in(bit)));
        let mut by_bit = 0.0;
        let mut by_tone = 0.0;
        let mut between_tones = Complex32::ZERO;
        for tones in characters {
            let mut sums = [Complex32::ZERO; 2];
            let mut phase = Complex32::ONE;
            for &SentTone { bit, tone, .. } in tones {
                by_bit += tone.norm_sqr();
                sums[bit] += tone * phase;
                phase *= derotation[bit];
            }
            by_tone += sums[0].norm_sqr() + sums[1].norm_sqr();
            between_tones += sums[0] * sums[1].conj();
        }
        // A radio's filters delay one tone more than the other, so any fixed angle between them will do.
        (by_tone + 2.0 * between_tones.norm()) / 10.0 + by_bit / 2.0
    }

    /// The baseband sample at which a bit begins, counting from the start of the phasing.
    pub fn time_of(&self, bit: usize) -> f64 {
        self.middle + (bit as f64 - PHASING_MIDDLE) * BIT * (1.0 + self.clock_error)
    }

    /// The same bits and tones, for a call that begins so many slots later.
    pub fn moved(self, slots: i32) -> Self {
        Self {
            middle: self.middle + f64::from(10 * slots) * BIT * (1.0 + self.clock_error),
            ..self
        }
    }

    /// How far the phase turns during a bit.
    pub fn cycles_in(&self, bit: bool) -> f64 {
        self.mistuning + self.shift * if bit { -0.5 } else { 0.5 }
    }

    pub fn detector(self, baseband: &Baseband) -> ToneDetector<'_> {
        let tone = |bit| {
            let step = phasor(-self.cycles_in(bit) / BIT);
            let mut taps = [Complex32::ONE; SAMPLES_PER_BIT + 1];
            for i in 1..taps.len() {
                taps[i] = taps[i - 1] * step;
            }
            taps
        };
        ToneDetector {
            baseband,
            sync: self,
            tones: [tone(false), tone(true)],
        }
    }
}

/// By how much the tones that were sent outweigh the others.
fn margin(characters: &[SentTones]) -> f32 {
    characters
        .as_flattened()
        .iter()
        .map(|sent| sent.tone.norm_sqr() - sent.idle)
        .sum()
}

impl ToneDetector<'_> {
    /// How strong each tone is in each bit of a slot, and its phase as that bit begins. No clock drifts
    /// noticeably within a slot, so its bits are timed from its middle.
    pub fn slot(&self, slot: usize) -> [Row; 2] {
        let start = self.sync.time_of(10 * slot + 5) - 5.0 * BIT;
        let first = start.floor();
        let delay = start - first;
        let mut taps = self.tones;
        for (bit, taps) in [false, true].into_iter().zip(&mut taps) {
            // A bit begins between samples, so the first and the last count in part, and the tone has turned.
            let (late, edge) = (delay as f32, self.sync.edge_weight);
            taps[0] *= (1.0 - late) * edge;
            taps[1] *= 1.0 - late * (1.0 - edge);
            taps[SAMPLES_PER_BIT - 1] *= 1.0 - (1.0 - late) * (1.0 - edge);
            taps[SAMPLES_PER_BIT] *= late * edge;
            let correction = phasor(self.sync.cycles_in(bit) * delay / BIT);
            taps.iter_mut().for_each(|tap| *tap *= correction);
        }
        self.baseband.tones(first as i64, &taps)
    }
}
