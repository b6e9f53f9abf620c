//! Takes out a strong carrier that is keyed on and off, such as Morse. Its keying spreads it over the whole of a
//! call's spectrum, so the notch cannot.
//!
//! Moved to 0 Hz, the carrier is a level that steps up and down, with the call as a ripple on it. The level at
//! each sample is the mean of its neighbours that are on the same step. A sample on an edge has no such
//! neighbours, and is blanked.

use std::ops::Range;

use num_complex::Complex32;

use super::baseband::phasor;

/// The power with the key down is at least this many times that with it up, 11 dB. Below that the steps are lost
/// in the ripple, and the notch does better.
const MIN_CONTRAST: f32 = 12.0;

/// Samples are on one step if their difference has less than this many times the power with the key up. Both
/// values did best of three pairs that were tried.
const SAME_STEP: f32 = 12.0;

/// Neighbours are so many samples either way, 0.12 s. Over less, the mean would take too much of the call.
const NEIGHBOURS: usize = 96;

/// The frequency is measured over this many samples, after a first look at neighbouring ones.
const LAG: usize = 16;

/// The `wanted` part of the window without the carrier, if it has such a one. The window reaches at least
/// [`NEIGHBOURS`] further each way.
pub fn without_keyed_carrier(window: &[Complex32], wanted: Range<usize>) -> Option<Vec<Complex32>> {
    let mut powers: Vec<f32> = window.iter().map(Complex32::norm_sqr).collect();
    let mut quantile = |share: f32| {
        let place = (share * window.len() as f32) as usize;
        *powers.select_nth_unstable_by(place, f32::total_cmp).1
    };
    // The key is up and down for at least a quarter of the time each.
    let (up, down) = (quantile(0.2), quantile(0.8));
    if down < MIN_CONTRAST * up {
        return None;
    }
    let cycles = frequency(window);
    let at_rest: Vec<Complex32> = (0..)
        .zip(window)
        .map(|(i, sample)| sample * phasor(-cycles * f64::from(i)))
        .collect();
    let cleaned = |i: usize| {
        let mut sum = Complex32::ZERO;
        let mut count = 0.0;
        // Every second one is enough. A weight is quicker than a branch that goes either way at random.
        for other in at_rest[i - NEIGHBOURS..=i + NEIGHBOURS].iter().step_by(2) {
            let weight = f32::from((other - at_rest[i]).norm_sqr() <= SAME_STEP * up);
            sum += other * weight;
            count += weight;
        }
        (at_rest[i] - sum / count) * phasor(cycles * i as f64)
    };
    Some(wanted.map(cleaned).collect())
}

/// In cycles a sample. It needs no steady phase from one mark to the next.
fn frequency(window: &[Complex32]) -> f64 {
    let turn_over = |lag: usize| {
        let pairs = window[lag..].iter().zip(window);
        pairs.map(|(later, earlier)| later * earlier.conj()).sum::<Complex32>()
    };
    let cycles_of = |turn: Complex32| f64::from(turn.arg()) / std::f64::consts::TAU;
    let rough = cycles_of(turn_over(1));
    rough + cycles_of(turn_over(LAG) * phasor(-rough * LAG as f64)) / LAG as f64
}
