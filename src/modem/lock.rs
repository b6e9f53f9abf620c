//! Locking on to the phasing: in which slot exactly a call begins.

use super::{
    Signal,
    baseband::Baseband,
    channel::ChannelEstimate,
    characters::Slot,
    estimator::estimate_channel,
    phasing::{MIN_PHASING_CHARACTERS, PHASING_SLOTS, phasing},
    search::SyncCandidate,
    sync::{Guess, SyncEstimate},
};

/// By how many slots, either way, the search may have placed a call wrongly. Assumed.
const MAX_SLIP: usize = 6;

/// Odds that noise is assumed not to reach, even with the timing and tones fitted to it.
const CLEAR_ODDS: f64 = 1e15;
/// How far the best place has to be ahead of the next. Assumed.
const MIN_PLACEMENT_RATIO: f64 = 1e3;

/// Added to each phasing character's odds, so that a lost one cannot rule a place out. Assumed.
const LOST_CHARACTER_ODDS: f64 = 0.1;

/// A phasing character has arrived if it has this share of the margin of the third best. Assumed.
const MIN_MARGIN_SHARE: f32 = 0.2;

/// What the phasing tells about the call that follows it.
pub struct PhasingLock {
    pub sync: SyncEstimate,
    pub channel: ChannelEstimate,
    /// There is no doubt that this is phasing.
    pub is_clear: bool,
    /// There is no doubt in which slot it begins.
    pub is_placed: bool,
}

impl PhasingLock {
    pub fn new(signal: Signal, baseband: &Baseband, candidate: SyncCandidate) -> Self {
        let expected: Vec<Guess> = (0..PHASING_SLOTS)
            .filter_map(|slot| Some((slot, phasing(slot)?)))
            .collect();
        let mut sync = SyncEstimate::acquire(signal, baseband, candidate, &expected);
        let slots = Slot::measure(baseband, sync, PHASING_SLOTS);
        let arrived = arrived(&slots, &expected);
        let rough = estimate_channel(&slots, &arrived, sync);
        for _ in 0..2 {
            sync.refine(baseband, &arrived, &rough);
        }
        let channel = estimate_channel(&Slot::measure(baseband, sync, PHASING_SLOTS), &arrived, sync);

        // The DX characters are all alike, so only the count down in the RX slots gives the place.
        let earliest = sync.moved(-(MAX_SLIP as i32));
        let around = Slot::measure(baseband, earliest, PHASING_SLOTS + 2 * MAX_SLIP);
        let soft: Vec<_> = around.iter().map(|slot| slot.soft_symbol(&channel).odds).collect();
        let odds_from = |first: usize| {
            expected
                .iter()
                .map(|&(slot, symbol)| soft[first + slot][usize::from(symbol)] + LOST_CHARACTER_ODDS)
                .product::<f64>()
        };
        let mut places: [_; MAX_SLIP + 1] = std::array::from_fn(|pair| (2 * pair, odds_from(2 * pair)));
        places.sort_by(|a, b| b.1.total_cmp(&a.1));
        let [(first, best), (_, next), ..] = places;
        Self {
            sync: earliest.moved(first as i32),
            channel,
            is_clear: candidate.is_clear() || best > CLEAR_ODDS,
            is_placed: best > MIN_PLACEMENT_RATIO * next,
        }
    }
}

/// Leaves out the characters that were lost, say to a squelch that opened late.
fn arrived(slots: &[Slot], expected: &[Guess]) -> Vec<Guess> {
    let margin = |&(slot, symbol): &Guess| slots[slot].margin(symbol);
    let mut margins: Vec<f32> = expected.iter().map(margin).collect();
    margins.sort_by(|a, b| b.total_cmp(a));
    let good = margins[MIN_PHASING_CHARACTERS - 1];
    expected
        .iter()
        .copied()
        .filter(|guess| margin(guess) >= good.min(MIN_MARGIN_SHARE * good))
        .collect()
}
