//! A second, slower look at a call that failed: each character is weighed knowing what its neighbours say of
//! the channel.
//!
//! By itself a character has to make do with any phase and strength. But the channel changes little from one
//! to the next, and the transmitter's phase runs on by an amount that the character itself fixes. So a Kalman
//! filter runs through the call each way, with all 128 symbols weighed at each step. It follows each tone
//! separately, because where two paths cancel at one tone they leave a little of the other.

use std::ops::{Add, Mul};

use num_complex::Complex32;

use super::{
    channel::ChannelEstimate,
    characters::{CharacterSums, Fits, Slot, SoftSymbol, WeightedSlot, ZEROS, ones_in},
};

/// How much of the channel's gain carries over to the next slot. Each is tried, and the call shows which fits:
/// a steady path, or a Doppler spread of about 0.5 Hz or 2 Hz on MF/HF.
const PERSISTENCES: [f32; 3] = [0.997, 0.975, 0.8];

/// The chance that the channel owes nothing to the last slot: after a crash, a click or a break. Assumed.
const BREAK_CHANCE: f32 = 0.01;

/// The gain at each tone, where the noise has a power of 1.
type Gains = [Complex32; 2];

/// A covariance of [`Gains`], or the inverse of one.
#[derive(Clone, Copy, Default)]
struct Matrix {
    diagonal: [f32; 2],
    /// The mean of the first gain times the conjugate of the second.
    cross: Complex32,
}

/// What is known of the gains at one moment.
#[derive(Clone, Copy)]
struct Belief {
    mean: Gains,
    covariance: Matrix,
}

/// What one slot says, for each symbol that it may hold.
struct Observation {
    /// Of each tone's bits, with the phase of the slot's start.
    sums: [CharacterSums; 2],
    /// Below 1 in a slot that is noisier than the others.
    weight: f32,
}

struct Tracker {
    /// The gains over the whole call.
    prior: Belief,
    /// How the phase turns during a character, by the count of zeros in its symbol.
    turns: [Complex32; 8],
    persistence: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward,
    Backward,
}

pub fn track(slots: &[Slot], channel: &ChannelEstimate) -> Vec<SoftSymbol> {
    let observations: Vec<Observation> = slots.iter().map(|slot| Observation::new(slot, channel)).collect();
    let passes = PERSISTENCES.map(|persistence| {
        let tracker = Tracker::new(channel, persistence);
        (tracker.run(&observations, Direction::Forward), tracker)
    });
    let Some(((before, _), tracker)) = passes.into_iter().max_by(|a, b| a.0.1.total_cmp(&b.0.1)) else {
        return Vec::new();
    };
    let (after, _) = tracker.run(&observations, Direction::Backward);
    let soft_symbol = |k: usize| {
        let beliefs = std::array::from_fn(|zeros| tracker.combined(before[k], tracker.at_start(after[k], zeros)));
        WeightedSlot::new(&slots[k], channel).soft_symbol(&observations[k].fits(&beliefs), channel)
    };
    (0..slots.len()).map(soft_symbol).collect()
}

impl Tracker {
    fn new(channel: &ChannelEstimate, persistence: f32) -> Self {
        let snr = [0, 1].map(|bit| channel.signal[bit] / channel.noise[bit]);
        let covariance = Matrix {
            diagonal: snr,
            cross: channel.tone_phase_offset * channel.tone_correlation * (snr[0] * snr[1]).sqrt(),
        };
        let [zero, one] = channel.derotation.map(|derotation| derotation.conj());
        Self {
            prior: Belief {
                mean: [Complex32::ZERO; 2],
                covariance,
            },
            turns: std::array::from_fn(|zeros| zero.powu(10 - ones_in(zeros) as u32) * one.powu(ones_in(zeros) as u32)),
            persistence,
        }
    }

    /// For each slot, what those on one side say of the gains at its edge on that side. With it comes the fit of
    /// the whole call.
    fn run(&self, observations: &[Observation], direction: Direction) -> (Vec<Belief>, f32) {
        let mut beliefs = vec![self.prior; observations.len()];
        let mut belief = self.prior;
        let mut total_fit = 0.0;
        for step in 0..observations.len() {
            let k = match direction {
                Direction::Forward => step,
                Direction::Backward => observations.len() - 1 - step,
            };
            beliefs[k] = belief;
            let (next, fit) = self.update(belief, &observations[k], direction);
            belief = self.aged(next);
            total_fit += fit;
        }
        (beliefs, total_fit)
    }

    /// Carries a belief across a slot: the mean and spread of what each symbol would make of it.
    fn update(&self, belief: Belief, observation: &Observation, direction: Direction) -> (Belief, f32) {
        let beliefs: [Belief; 8] = match direction {
            Direction::Forward => [belief; 8],
            Direction::Backward => std::array::from_fn(|zeros| self.at_start(belief, zeros)),
        };
        let updates: [Update; 8] = std::array::from_fn(|zeros| Update::new(beliefs[zeros], observation, zeros));
        let fits = observation.fits(&beliefs);
        // A break is measured against the slot's fit with nothing known.
        let break_fit = observation.fits(&[self.prior; 8]).into_iter().fold(0.0, f32::max) + BREAK_CHANCE.ln();
        let top = fits.into_iter().fold(break_fit, f32::max);

        let mut total = (break_fit - top).exp();
        let mut mean = [Complex32::ZERO; 2];
        let mut square = self.prior.covariance * total;
        for symbol in (0..128).filter(|&symbol| fits[symbol] > top - 8.0) {
            let (zeros, chance) = (usize::from(ZEROS[symbol]), (fits[symbol] - top).exp());
            let update = &updates[zeros];
            let mut gains = update.covariance.times(update.information(observation, symbol));
            if direction == Direction::Forward {
                gains = gains.map(|gain| gain * self.turns[zeros]);
            }
            total += chance;
            mean = [mean[0] + gains[0] * chance, mean[1] + gains[1] * chance];
            square = square + (update.covariance + Matrix::outer(gains)) * chance;
        }
        let mean = mean.map(|sum| sum / total);
        let covariance = square * (1.0 / total) + Matrix::outer(mean) * -1.0;
        (Belief { mean, covariance }, top + total.ln())
    }

    /// The belief one slot later.
    fn aged(&self, belief: Belief) -> Belief {
        let kept = self.persistence * self.persistence;
        Belief {
            mean: belief.mean.map(|gain| gain * self.persistence),
            covariance: belief.covariance * kept + self.prior.covariance * (1.0 - kept),
        }
    }

    /// A belief about the end of a character, as one about its start.
    fn at_start(&self, belief: Belief, zeros: usize) -> Belief {
        Belief {
            mean: belief.mean.map(|gain| gain * self.turns[zeros].conj()),
            ..belief
        }
    }

    /// Both beliefs have the prior in them, so it is taken out once, as far as that leaves a belief.
    fn combined(&self, a: Belief, b: Belief) -> Belief {
        let [from_a, from_b] = [a, b].map(|belief| belief.covariance.inverse());
        let once = from_a + from_b + self.prior.covariance.inverse() * -1.0;
        let covariance = if once.is_positive() { once } else { from_a + from_b }.inverse();
        let [a, b] = [from_a.times(a.mean), from_b.times(b.mean)];
        Belief {
            mean: covariance.times([a[0] + b[0], a[1] + b[1]]),
            covariance,
        }
    }
}

/// The parts of a Kalman update that are the same for all the symbols with one count of zeros.
struct Update {
    /// Of the gains, after the slot.
    covariance: Matrix,
    /// The belief's mean, over its covariance.
    known: Gains,
    offset: f32,
}

impl Update {
    fn new(belief: Belief, observation: &Observation, zeros: usize) -> Self {
        let precision = belief.covariance.inverse();
        let bits = Matrix {
            diagonal: [10 - ones_in(zeros), ones_in(zeros)].map(|count| count as f32 * observation.weight),
            cross: Complex32::ZERO,
        };
        let covariance = (precision + bits).inverse();
        Self {
            covariance,
            known: precision.times(belief.mean),
            offset: precision.quadratic(belief.mean)
                + (belief.covariance.determinant() / covariance.determinant()).ln(),
        }
    }

    fn information(&self, observation: &Observation, symbol: usize) -> Gains {
        [
            self.known[0] + observation.sums[0].get(symbol),
            self.known[1] + observation.sums[1].get(symbol),
        ]
    }
}

impl Observation {
    fn new(slot: &Slot, channel: &ChannelEstimate) -> Self {
        let weight = 1.0 / slot.noisiness(channel);
        let sums = [0, 1].map(|tone| {
            let mut scales = [0.0; 2];
            scales[tone] = weight / channel.noise[tone].sqrt();
            let tones = slot.0.map(|[zero, one]| [zero * scales[0], one * scales[1]]);
            CharacterSums::new(&channel.trusted(tones), channel.derotation)
        });
        Self { sums, weight }
    }

    /// Takes a belief about the slot's start for each count of zeros.
    fn fits(&self, beliefs: &[Belief; 8]) -> Fits {
        let updates: [Update; 8] = std::array::from_fn(|zeros| Update::new(beliefs[zeros], self, zeros));
        std::array::from_fn(|symbol| {
            let update = &updates[usize::from(ZEROS[symbol])];
            update.covariance.quadratic(update.information(self, symbol)) - update.offset
        })
    }
}

impl Matrix {
    fn outer([a, b]: Gains) -> Self {
        Self {
            diagonal: [a.norm_sqr(), b.norm_sqr()],
            cross: a * b.conj(),
        }
    }

    /// Rounding must not take it to zero or below.
    fn determinant(self) -> f32 {
        let product = self.diagonal[0] * self.diagonal[1];
        (product - self.cross.norm_sqr()).max(1e-5 * product)
    }

    fn is_positive(self) -> bool {
        self.diagonal[0] > 0.0 && self.diagonal[0] * self.diagonal[1] > 1.0001 * self.cross.norm_sqr()
    }

    fn inverse(self) -> Self {
        let adjugate = Self {
            diagonal: [self.diagonal[1], self.diagonal[0]],
            cross: -self.cross,
        };
        adjugate * (1.0 / self.determinant())
    }

    fn times(self, [a, b]: Gains) -> Gains {
        [
            a * self.diagonal[0] + b * self.cross,
            a * self.cross.conj() + b * self.diagonal[1],
        ]
    }

    fn quadratic(self, [a, b]: Gains) -> f32 {
        a.norm_sqr() * self.diagonal[0] + b.norm_sqr() * self.diagonal[1] + 2.0 * (a.conj() * self.cross * b).re
    }
}

impl Add for Matrix {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            diagonal: [
                self.diagonal[0] + other.diagonal[0],
                self.diagonal[1] + other.diagonal[1],
            ],
            cross: self.cross + other.cross,
        }
    }
}

impl Mul<f32> for Matrix {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Self {
            diagonal: [self.diagonal[0] * factor, self.diagonal[1] * factor],
            cross: self.cross * factor,
        }
    }
}
