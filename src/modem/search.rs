//! The search for the start of a call: the dot pattern and the phasing (§ 3).
//!
//! This runs all the time, so it is cheap and allows false alarms. What it finds by chance is
//! thrown out later, when no call turns out to follow.

use num_complex::Complex32;

use super::{
    Signal,
    baseband::{Baseband, SAMPLES_PER_BIT, phasor},
    phasing::{MIN_PHASING_CHARACTERS, PHASING_BITS, PHASING_SLOTS, phasing},
    vector::{ROW, Row, correlate_pattern},
};
use crate::dsc::framing::character;

/// The bit clock is not known yet, so four are tried. One is then within an eighth of a bit, which is assumed
/// to be near enough.
const CLOCKS: usize = 4;
const STEP: usize = SAMPLES_PER_BIT / CLOCKS;

/// Noise reaches this correlation with the phasing about once a minute. That is assumed to be a fair price in
/// work for finding weak calls.
const MIN_SCORE: f32 = 0.36;
/// A score that noise and speech are assumed not to reach.
const CLEAR_SCORE: f32 = 0.6;
/// A score that no other part of a call is assumed to reach.
const UNMISTAKABLE_SCORE: f32 = 0.85;
/// Three good characters alone give more than this, and most noise less.
const MIN_CORRELATION: f32 = 14.0;

/// Added to the score for each RX phasing character without error, since only those show the place. Assumed.
const RX_CHARACTER_BONUS: f32 = 0.04;

/// How long the channel stays busy after dots, to last until the phasing is recognised. That takes 20 bits,
/// and the rest is an assumed margin.
const DOTS_HOLD_BITS: usize = 30;

const DOTS: u64 = 0x5555_5555_5555_5555;

/// A place where a call may begin.
#[derive(Clone, Copy, Debug)]
pub struct SyncCandidate {
    /// The baseband sample at which the phasing starts.
    pub start: i64,

    /// The correlation coefficient with the phasing, and a bonus for characters without error.
    pub score: f32,
}

impl SyncCandidate {
    pub fn is_clear(&self) -> bool {
        self.score >= CLEAR_SCORE
    }

    pub fn is_unmistakable(&self) -> bool {
        self.score >= UNMISTAKABLE_SCORE
    }
}

pub struct SyncSearch {
    /// Positive for a one and negative for a zero, with no mean, so that a steady tone scores nothing.
    pattern: [f32; PHASING_BITS],
    /// The first two phasing characters, the latest bit lowest.
    opening: u64,
    correlators: Vec<Correlator>,
    /// The first sample of the next bit, by the first clock.
    next: usize,
    /// The sample until which a dot pattern, or the phasing after it, counts as present.
    dots_until: usize,
}

/// The search at one guess of the mistuning.
struct Correlator {
    /// What one bit of each tone is multiplied by, to mix it down to 0 Hz.
    tones: [[Complex32; SAMPLES_PER_BIT]; 2],
    clocks: [BitHistory; CLOCKS],
}

/// The latest bits by one clock.
#[derive(Clone)]
struct BitHistory {
    /// From -1 for a sure zero to 1 for a sure one. One less than the phasing, and then room for a row.
    soft: [f32; PHASING_BITS - 1 + ROW],
    hard: u64,
}

impl SyncSearch {
    pub fn new(signal: Signal) -> Self {
        // In cycles a bit. FM hands over the tones as they were sent. SSB moves them by the error of both radios.
        // The reach of 60 Hz either way, in steps of 30, is assumed.
        let mistunings: &[f64] = match signal {
            Signal::Vhf => &[0.0],
            Signal::Hf => &[-0.6, -0.3, 0.0, 0.3, 0.6],
        };
        let bits: [_; PHASING_BITS] =
            std::array::from_fn(|i| phasing(i / 10).map(|symbol| f32::from(character(symbol)[i % 10])));
        let mean = bits.iter().flatten().sum::<f32>() / bits.iter().flatten().count() as f32;
        Self {
            pattern: bits.map(|bit| bit.map_or(0.0, |bit| 2.0 * (bit - mean))),
            opening: bits[..20]
                .iter()
                .flatten()
                .fold(0, |opening, &bit| opening << 1 | bit as u64),
            correlators: mistunings
                .iter()
                .map(|&mistuning| Correlator::new(signal, mistuning))
                .collect(),
            next: 0,
            dots_until: 0,
        }
    }

    /// Looks through the samples that are new. One call gives many candidates, close together.
    pub fn advance(&mut self, baseband: &Baseband) -> Vec<SyncCandidate> {
        let mut candidates = Vec::new();
        // The last clock's bit ends latest.
        let end = baseband.end().saturating_sub(SAMPLES_PER_BIT - STEP);
        while self.next + SAMPLES_PER_BIT <= end {
            let count = ((end - self.next) / SAMPLES_PER_BIT).min(ROW);
            for correlator in &mut self.correlators {
                for (clock, bits) in correlator.clocks.iter_mut().enumerate() {
                    let first = self.next + clock * STEP;
                    bits.soft[PHASING_BITS - 1..]
                        .copy_from_slice(&soft_bits(baseband.tones(first as i64, &correlator.tones)));
                    let correlations = correlate_pattern(&bits.soft, &self.pattern);
                    for (i, &correlation) in correlations[..count].iter().enumerate() {
                        let end = first + (i + 1) * SAMPLES_PER_BIT;
                        bits.hard = bits.hard << 1 | u64::from(bits.soft[PHASING_BITS - 1 + i] > 0.0);
                        if let Some(hold) = bits.dot_pattern(self.opening) {
                            self.dots_until = self.dots_until.max(end + hold * SAMPLES_PER_BIT);
                        }
                        if correlation >= MIN_CORRELATION
                            && let Some(score) = score(&bits.soft[i..i + PHASING_BITS], &self.pattern, correlation)
                        {
                            let start = end as i64 - (PHASING_BITS * SAMPLES_PER_BIT) as i64;
                            candidates.push(SyncCandidate { start, score });
                        }
                    }
                    bits.soft.copy_within(count..count + PHASING_BITS - 1, 0);
                }
            }
            self.next += count * SAMPLES_PER_BIT;
        }
        candidates.sort_by_key(|candidate| candidate.start);
        candidates
    }

    /// Leaves the samples before this one unsearched.
    pub fn skip_to(&mut self, sample: usize) {
        self.next = self.next.max(sample.next_multiple_of(SAMPLES_PER_BIT));
    }

    pub fn has_dot_pattern(&self) -> bool {
        self.next < self.dots_until
    }
}

impl Correlator {
    fn new(signal: Signal, mistuning: f64) -> Self {
        let tone = |side: f64| {
            let cycles = mistuning + side * signal.shift() / 2.0;
            std::array::from_fn(|i| phasor(-cycles * i as f64 / SAMPLES_PER_BIT as f64))
        };
        let silence = BitHistory {
            soft: [0.0; PHASING_BITS - 1 + ROW],
            hard: 0,
        };
        Self {
            tones: [tone(1.0), tone(-1.0)],
            clocks: std::array::from_fn(|_| silence.clone()),
        }
    }
}

/// A ratio, so that neither the volume nor a crash of static counts for anything.
fn soft_bits([zeros, ones]: [Row; 2]) -> [f32; ROW] {
    let mut soft = [0.0; ROW];
    for (i, soft) in soft.iter_mut().enumerate() {
        let zero = zeros.re[i] * zeros.re[i] + zeros.im[i] * zeros.im[i];
        let one = ones.re[i] * ones.re[i] + ones.im[i] * ones.im[i];
        *soft = (one - zero) / (one + zero + f32::MIN_POSITIVE);
    }
    soft
}

impl BitHistory {
    /// If the latest bits are dots: for how many more the channel is to count as busy. Random
    /// bits pass each of these tests about once in a thousand million.
    fn dot_pattern(&self, opening: u64) -> Option<usize> {
        // Nine dots in a row are far quicker to look for, and dots that pass a test below all but always have them.
        let changes = self.hard ^ self.hard >> 1;
        let runs = [1, 2, 4]
            .into_iter()
            .fold(changes, |runs, length| runs & runs >> length);
        if runs == 0 {
            return None;
        }
        let wrong_dots = |bits: u64, count: u32| {
            let wrong = ((bits ^ DOTS) << (64 - count)).count_ones();
            wrong.min(count - wrong)
        };
        // The short dot pattern is too short to go by, without the phasing that follows it.
        if ((self.hard ^ opening) << 44).count_ones() + wrong_dots(self.hard >> 20, 20) <= 2 {
            Some(PHASING_BITS - 10)
        } else if wrong_dots(self.hard, 38) <= 1 || wrong_dots(self.hard, 64) <= 8 {
            Some(DOTS_HOLD_BITS)
        } else {
            None
        }
    }
}

/// Of bits that have this correlation with the pattern, if they may be a phasing.
fn score(soft: &[f32], pattern: &[f32; PHASING_BITS], correlation: f32) -> Option<f32> {
    let spread = dot(soft, soft) - dot(soft, &[1.0; PHASING_BITS]).powi(2) / PHASING_BITS as f32;
    let coefficient = correlation / (spread * dot(pattern, pattern)).sqrt();
    let is_exact = |slot: &usize| {
        let bits = soft[10 * slot..][..10].iter().zip(&pattern[10 * slot..]);
        bits.fold(true, |exact, (soft, sent)| exact & (soft * sent > 0.0))
    };
    let rx = (1..PHASING_SLOTS).step_by(2).filter(is_exact).count();
    let dx = || (0..PHASING_SLOTS).step_by(2).filter(is_exact).count();
    // § 3.3 asks for no more than three characters, however little is left of the others.
    if coefficient >= MIN_SCORE || (rx >= 1 && rx + dx() >= MIN_PHASING_CHARACTERS) {
        Some(coefficient + RX_CHARACTER_BONUS * rx as f32)
    } else {
        None
    }
}

/// Eight sums side by side, which the compiler turns into vector instructions.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; 8];
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        for i in 0..8 {
            sums[i] += a[i] * b[i];
        }
    }
    sums.iter().sum()
}
