//! The search for the start of a call: the dot pattern and the phasing (§ 3).
//!
//! This runs all the time, so it is cheap and allows false alarms. What it finds by chance is
//! thrown out later, when no call turns out to follow.

use num_complex::Complex32;

use super::{
    Signal,
    baseband::{Baseband, SAMPLES_PER_BIT, correlate, phasor},
    filter::dot,
    phasing::{PHASING_BITS, PHASING_SLOTS, phasing},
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
    /// From -1 for a sure zero to 1 for a sure one. A ring written twice over, to be read in one piece.
    soft: [f32; 2 * PHASING_BITS],
    oldest: usize,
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
        while self.next + SAMPLES_PER_BIT <= baseband.end() {
            let window = baseband.window(self.next as i64);
            let end = self.next + SAMPLES_PER_BIT;
            for correlator in &mut self.correlators {
                let soft = correlator.soft_bit(&window);
                let bits = &mut correlator.clocks[self.next / STEP % CLOCKS];
                bits.push(soft);
                if let Some(hold) = bits.dot_pattern(self.opening) {
                    self.dots_until = self.dots_until.max(end + hold * SAMPLES_PER_BIT);
                }
                if let Some(score) = bits.score(&self.pattern) {
                    let start = end as i64 - (PHASING_BITS * SAMPLES_PER_BIT) as i64;
                    candidates.push(SyncCandidate { start, score });
                }
            }
            self.next += STEP;
        }
        candidates
    }

    /// Leaves the samples before this one unsearched.
    pub fn skip_to(&mut self, sample: usize) {
        self.next = self.next.max(sample.next_multiple_of(STEP));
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
            soft: [0.0; 2 * PHASING_BITS],
            oldest: 0,
            hard: 0,
        };
        Self {
            tones: [tone(1.0), tone(-1.0)],
            clocks: std::array::from_fn(|_| silence.clone()),
        }
    }

    /// A ratio, so that neither the volume nor a crash of static counts for anything.
    fn soft_bit(&self, window: &[Complex32; SAMPLES_PER_BIT]) -> f32 {
        let zero = correlate(window, &self.tones[0]).norm_sqr();
        let one = correlate(window, &self.tones[1]).norm_sqr();
        (one - zero) / (one + zero + f32::MIN_POSITIVE)
    }
}

impl BitHistory {
    fn push(&mut self, soft: f32) {
        self.soft[self.oldest] = soft;
        self.soft[self.oldest + PHASING_BITS] = soft;
        self.oldest = (self.oldest + 1) % PHASING_BITS;
        self.hard = self.hard << 1 | u64::from(soft > 0.0);
    }

    /// If the latest bits are dots: for how many more the channel is to count as busy. Random
    /// bits pass each of these tests about once in a thousand million.
    fn dot_pattern(&self, opening: u64) -> Option<usize> {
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

    fn score(&self, pattern: &[f32; PHASING_BITS]) -> Option<f32> {
        let soft = &self.soft[self.oldest..][..PHASING_BITS];
        let correlation = dot(soft, pattern);
        if correlation < MIN_CORRELATION {
            return None;
        }
        let spread = dot(soft, soft) - soft.iter().sum::<f32>().powi(2) / PHASING_BITS as f32;
        let coefficient = correlation / (spread * dot(pattern, pattern)).sqrt();
        let is_exact = |slot: &usize| (10 * slot..10 * slot + 10).all(|i| soft[i] * pattern[i] > 0.0);
        let (exact, rx) = (0..PHASING_SLOTS)
            .filter(is_exact)
            .fold((0, 0), |(all, rx), slot| (all + 1, rx + slot % 2));
        // § 3.3 asks for no more than three characters, however little is left of the others.
        if coefficient >= MIN_SCORE || (exact >= 3 && rx >= 1) {
            Some(coefficient + RX_CHARACTER_BONUS * rx as f32)
        } else {
            None
        }
    }
}
