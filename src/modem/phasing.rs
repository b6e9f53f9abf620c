//! The phasing sequence (§ 3.2), and locking on to it.

use super::{
    Signal,
    baseband::Baseband,
    characters::Slot,
    path::Path,
    search::Sighting,
    tuning::{Guess, Tuning},
};
use crate::dsc::framing::{PHASING_DX, PHASING_RX};

/// Through the last phasing character. Two of these slots hold the format specifier.
pub const PHASING_SLOTS: usize = 2 * PHASING_RX.len();
pub const PHASING_BITS: usize = 10 * PHASING_SLOTS;

/// § 3.3 settles for so many characters.
pub const FEWEST_CHARACTERS: usize = 3;

/// By how many slots, either way, the search may have placed a call wrongly.
const SLIP: usize = 6;

/// Odds that noise does not reach, even with the tuning fitted to it.
const CLEAR: f64 = 1e15;
/// How far the best place has to be ahead of the next.
const PLACED: f64 = 1e3;

/// The symbol that the phasing has in a slot.
pub fn phasing(slot: usize) -> Option<u8> {
    if slot.is_multiple_of(2) {
        PHASING_DX.get(slot / 2)
    } else {
        PHASING_RX.get(slot / 2)
    }
    .copied()
}

/// What the phasing tells about the call that follows it.
pub struct Lock {
    pub tuning: Tuning,
    pub path: Path,
    /// There is no doubt that this is phasing.
    pub is_clear: bool,
    /// There is no doubt in which slot it begins.
    pub is_placed: bool,
}

impl Lock {
    pub fn new(signal: Signal, baseband: &Baseband, sighting: Sighting) -> Self {
        let expected: Vec<Guess> = (0..PHASING_SLOTS)
            .filter_map(|slot| Some((slot, phasing(slot)?)))
            .collect();
        let mut tuning = Tuning::acquire(signal, baseband, sighting, &expected);
        let slots = Slot::measure(baseband, tuning, PHASING_SLOTS);
        let arrived = arrived(&slots, &expected);
        let noise = Path::measure(&slots, &arrived, tuning).mean_noise();
        for _ in 0..2 {
            tuning.refine(baseband, &arrived, noise);
        }
        let path = Path::measure(&Slot::measure(baseband, tuning, PHASING_SLOTS), &arrived, tuning);

        // The DX characters are all alike, so only the count down in the RX slots gives the place.
        let earliest = tuning.moved(-(SLIP as i32));
        let around = Slot::measure(baseband, earliest, PHASING_SLOTS + 2 * SLIP);
        let heard: Vec<_> = around.iter().map(|slot| slot.hear(&path).odds).collect();
        let odds_from = |first: usize| {
            expected
                .iter()
                .map(|&(slot, symbol)| heard[first + slot][usize::from(symbol)] + 0.1)
                .product::<f64>()
        };
        let mut places: [_; SLIP + 1] = std::array::from_fn(|pair| (2 * pair, odds_from(2 * pair)));
        places.sort_by(|a, b| b.1.total_cmp(&a.1));
        let [(first, best), (_, next), ..] = places;
        Self {
            tuning: earliest.moved(first as i32),
            path,
            is_clear: sighting.is_clear() || best > CLEAR,
            is_placed: best > PLACED * next,
        }
    }
}

/// Leaves out the characters that were lost, say to a squelch that opened late.
fn arrived(slots: &[Slot], expected: &[Guess]) -> Vec<Guess> {
    let margin = |&(slot, symbol): &Guess| slots[slot].margin(symbol);
    let mut margins: Vec<f32> = expected.iter().map(margin).collect();
    margins.sort_by(|a, b| b.total_cmp(a));
    let good = margins[FEWEST_CHARACTERS - 1];
    expected
        .iter()
        .copied()
        .filter(|guess| margin(guess) >= good.min(0.2 * good))
        .collect()
}
