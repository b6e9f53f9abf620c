//! Checks the odds against the call that they gave.
//!
//! The odds suppose random noise. Buzz, keyed interference and the like break that, and make slots sure of
//! wrong symbols. Two such can pass the ECC together. But then other slots of the call are sure and wrong too,
//! and those show, since their other copies overrule them. So a call's odds are softened until they are right as
//! often as they claim.

use super::characters::{Odds, SoftSymbol, sum};

/// Each step takes the odds to the power of three quarters.
const MAX_STEPS: usize = 5;

/// A step is taken even if it fits the call worse by this much, as a logarithm. The slots that were wrong and were
/// believed do not show, so the odds always seem a little better than they are.
const MAX_LOSS: f64 = 0.5;

/// Softens the odds if they were too sure, and says whether it did. `sent` is the symbol decided for each slot.
pub fn soften(slots: &mut [SoftSymbol], sent: &[u8]) -> bool {
    let mut doubted = slots.iter().zip(sent);
    if !doubted.any(|(slot, &symbol)| slot.odds[usize::from(symbol)] < 1.0) {
        return false;
    }
    let fit = |odds: &[Odds]| -> f64 {
        let of_sent = odds.iter().zip(sent).map(|(odds, &symbol)| odds[usize::from(symbol)]);
        of_sent.map(f64::ln).sum()
    };
    let mut odds: Vec<Odds> = slots.iter().map(|slot| slot.odds).collect();
    let mut steps = 0;
    while steps < MAX_STEPS {
        let softer: Vec<Odds> = odds.iter().map(softened).collect();
        if fit(&softer) < fit(&odds) - MAX_LOSS {
            break;
        }
        odds = softer;
        steps += 1;
    }
    for (slot, odds) in slots.iter_mut().zip(odds) {
        slot.odds = odds;
    }
    steps > 0
}

fn softened(odds: &Odds) -> Odds {
    let softer = odds.map(|odds| (odds * odds.sqrt()).sqrt());
    let scale = 128.0 / sum(&softer);
    softer.map(|odds| odds * scale)
}
