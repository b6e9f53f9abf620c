//! What was sent and how sure that is, from both copies of every symbol, the layouts and the ECC.
//!
//! The ECC can repair a call or check it, but what is spent on the one is gone from the other. So
//! there is no rule for how much may be repaired. Instead every call that could have been sent is
//! weighed, and the best is valid only if all the others together are most unlikely.

use super::{
    characters::{ERASED, Odds, sum},
    layout::{ENDS, Layout, MAX_LENGTH, Sums},
};
use crate::dsc::{Symbol, framing::ecc};

/// A symbol's RX copy comes so many slots after its DX copy (§ 1.2.1).
pub const RX_DELAY: usize = 5;

/// The greatest chance of being wrong at which a call is valid, or a symbol is good. Assumed; the benchmark's
/// `wrong` part checks it.
const MAX_ERROR_CHANCE: f64 = 2e-4;

/// The chance that a transmitter works its ECC out wrongly. Allowing for that keeps the ECC from changing a
/// symbol that was clearly heard. Assumed.
const WRONG_ECC_CHANCE: f64 = 1e-4;

/// Below these odds a symbol was not received, although the rest of the call may imply it. Assumed: twice
/// those of an empty slot.
const MIN_RECEIVED_ODDS: f64 = 2.0;

/// A layout with less than this share of the evidence is not looked into. Assumed: too little to matter
/// beside [`MAX_ERROR_CHANCE`].
const MIN_EVIDENCE_SHARE: f64 = 1e-6;

/// Added to each copy's odds in [`either`], so that one copy cannot rule a symbol out. Assumed.
const EITHER_FLOOR: f64 = 0.15;

/// Two alerts differ in a place if one symbol in both is this much less likely than two unrelated ones.
/// Assumed.
const CONTRADICTION_RATIO: f64 = 1e-3;

/// The odds of a call or an expansion, by place and not by slot.
#[derive(Clone)]
pub struct CombinedCopies {
    /// The DX and the RX copy together.
    both: Vec<Odds>,
    /// What [`either`] gives for them.
    either: Vec<Odds>,
    /// Each end of sequence in the DX copy alone, for the last two, which have no other (§ 9).
    ends: Vec<[f64; 3]>,
}

/// The symbols that were most likely sent, and how sure that is.
#[derive(Clone)]
pub struct Decision {
    /// Through the end of sequence.
    pub likeliest: Vec<u8>,
    /// The same with the doubtful ones marked.
    pub symbols: Vec<Symbol>,
    pub valid: bool,
    /// How much likelier the audio is if it holds one of the layouts than if it holds none.
    pub evidence: f64,
    /// Each length that it may have, with its part of that evidence.
    pub lengths: Vec<(usize, f64)>,
}

pub fn product(a: &Odds, b: &Odds) -> Odds {
    std::array::from_fn(|symbol| a[symbol] * b[symbol])
}

/// The odds that a symbol was received in at least one of two copies. Unlike in their product, a
/// copy that is plainly something else does not count against it.
pub fn either(dx: &Odds, rx: &Odds) -> Odds {
    let erased = 1.0 + EITHER_FLOOR;
    std::array::from_fn(|symbol| (dx[symbol] + EITHER_FLOOR) * (rx[symbol] + EITHER_FLOOR) / (erased * erased))
}

pub fn likeliest(odds: &Odds) -> u8 {
    let mut best = (0, 0.0);
    for (symbol, &odds) in (0..128).zip(odds) {
        if odds >= best.1 {
            best = (symbol, odds);
        }
    }
    best.0
}

impl CombinedCopies {
    /// `slot` counts from the first symbol's DX copy.
    pub fn pair<'a>(slot: impl Fn(usize) -> &'a Odds) -> Self {
        let places = 0..MAX_LENGTH + 3;
        Self {
            both: places
                .clone()
                .map(|place| product(slot(2 * place), slot(2 * place + RX_DELAY)))
                .collect(),
            either: places
                .clone()
                .map(|place| either(slot(2 * place), slot(2 * place + RX_DELAY)))
                .collect(),
            ends: places.map(|place| ENDS.map(|end| slot(2 * place)[end])).collect(),
        }
    }

    /// Takes in two more copies of the first symbol: the format specifier is sent twice.
    pub fn add_first(&mut self, dx: &Odds, rx: &Odds) {
        self.both[0] = product(&self.both[0], &product(dx, rx));
        self.either[0] = product(&self.either[0], &either(dx, rx));
    }

    /// Whether the two plainly differ in some place. Alerts from one incident can be alike in all
    /// the others, so agreement elsewhere does not make up for it.
    pub fn contradicts(&self, other: &Self, length: usize) -> bool {
        let mean = |odds: &Odds| Sums::of(odds).all / 128.0;
        self.both
            .iter()
            .zip(&other.both)
            .take(length + 1)
            .any(|(a, b)| mean(&product(a, b)) < CONTRADICTION_RATIO * mean(a) * mean(b))
    }

    /// The two as repeats of one call with `length` symbols.
    pub fn join(&self, other: &Self, length: usize) -> Self {
        let mut joined = self.clone();
        for place in 0..=length {
            joined.both[place] = product(&self.both[place], &other.both[place]);
            joined.either[place] = product(&self.either[place], &other.either[place]);
        }
        for place in length + 1..length + 3 {
            joined.ends[place] = [0, 1, 2].map(|end| self.ends[place][end] * other.ends[place][end]);
        }
        joined
    }

    /// A quick look that leaves the ECC aside: the evidence for each length.
    pub fn lengths(&self, layouts: &[Layout]) -> Vec<(usize, f64)> {
        layouts
            .iter()
            .map(Layout::length)
            .zip(self.evidence_without_ecc(layouts))
            .collect()
    }

    pub fn decide(&self, layouts: &[Layout]) -> Decision {
        let mut ranked: Vec<_> = layouts.iter().zip(self.evidence_without_ecc(layouts)).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut hypotheses = Vec::new();
        let mut evidence = 0.0;
        for (layout, rough) in ranked {
            // An ECC that agrees multiplies the evidence by 128 at most.
            if 128.0 * rough < MIN_EVIDENCE_SHARE * evidence {
                break;
            }
            let hypothesis = Hypothesis::new(self.weights(layout), rough);
            evidence += hypothesis.evidence;
            hypotheses.push(hypothesis);
        }
        let lengths = hypotheses
            .iter()
            .map(|hypothesis| (hypothesis.length(), hypothesis.evidence))
            .collect();
        let chance_of = |of: &dyn Fn(&Hypothesis) -> f64| {
            hypotheses
                .iter()
                .map(|hypothesis| hypothesis.evidence / evidence * of(hypothesis))
                .sum::<f64>()
        };

        let best = hypotheses.iter().max_by(|a, b| a.evidence.total_cmp(&b.evidence));
        let guess: Vec<u8> = best.iter().flat_map(|best| &best.after_ecc).map(likeliest).collect();
        // § 10.3: the ECC has to be received, and not merely be possible.
        let ecc_received = self.either[guess.len()][usize::from(ecc(&guess))] > MIN_RECEIVED_ODDS;
        let valid = ecc_received && chance_of(&|hypothesis| hypothesis.chance_of_call(&guess)) > 1.0 - MAX_ERROR_CHANCE;
        let is_sure = |place: usize, symbol: u8| {
            let chance = |hypothesis: &Hypothesis| {
                hypothesis
                    .after_ecc
                    .get(place)
                    .map_or(0.0, |at| at[usize::from(symbol)])
            };
            self.either[place][usize::from(symbol)] > MIN_RECEIVED_ODDS
                && !self.is_garbled_near(place)
                && chance_of(&chance) > 1.0 - MAX_ERROR_CHANCE
        };
        let mut symbols: Vec<Symbol> = (0..)
            .zip(&guess)
            .map(|(place, &symbol)| {
                if valid || is_sure(place, symbol) {
                    Some(symbol)
                } else {
                    None
                }
            })
            .collect();
        if !valid
            && symbols.iter().all(Option::is_some)
            && let Some(end) = symbols.last_mut()
        {
            // Nothing is in doubt but the ECC. It belongs to the ending, so the ending is marked.
            *end = None;
        }
        Decision {
            likeliest: guess,
            symbols,
            valid,
            evidence,
            lengths,
        }
    }

    /// Whether the copies contradict each other all around. Then the timing has probably been
    /// lost, and two copies that agree do so by chance. Three places in seven is assumed.
    fn is_garbled_near(&self, place: usize) -> bool {
        let around = self.both.iter().take(place + 4).skip(place.saturating_sub(3));
        around.filter(|odds| Sums::of(odds).all < 64.0).count() >= 3
    }

    /// The weight of each end of sequence in all four copies, if the call has this length.
    fn ending(&self, length: usize) -> [f64; 3] {
        [0, 1, 2].map(|i| self.both[length - 1][ENDS[i]] * self.ends[length + 1][i] * self.ends[length + 2][i] / 3.0)
    }

    /// For each place through the ECC: what the layout expects, times what was heard.
    fn weights(&self, layout: &Layout) -> Vec<Odds> {
        let mut end = [0.0; 128];
        for (symbol, weight) in ENDS.into_iter().zip(self.ending(layout.length())) {
            end[symbol] = weight;
        }
        let body = layout
            .symbols
            .iter()
            .zip(&self.both)
            .map(|(expect, soft)| product(&expect.chances(), soft));
        body.chain([end, self.both[layout.length()]]).collect()
    }

    fn evidence_without_ecc(&self, layouts: &[Layout]) -> Vec<f64> {
        let sums: Vec<Sums> = self.both.iter().map(Sums::of).collect();
        let evidence = |layout: &Layout| {
            let body = (0..)
                .zip(&layout.symbols)
                .map(|(place, expect)| expect.mean(&self.both[place], sums[place]));
            let end = self.ending(layout.length()).iter().sum::<f64>();
            let ecc = sums[layout.length()].all / 128.0;
            layout.share * body.product::<f64>() * end * ecc
        };
        layouts.iter().map(evidence).collect()
    }
}

/// The call, supposing that it has one particular layout.
struct Hypothesis {
    evidence: f64,
    /// The chance of each symbol in each place, the ECC's included, if they were unrelated.
    before_ecc: Vec<Odds>,
    /// The same through the end of sequence, given that they should add up.
    after_ecc: Vec<Odds>,
    /// How much likelier the ECC makes this layout.
    agreement: f64,
}

impl Hypothesis {
    /// The exclusive or of all the symbols and the ECC is zero (§ 10.2). So each symbol should equal
    /// the exclusive or of the others, whose chances are a plain product after a Walsh transform.
    fn new(weights: Vec<Odds>, evidence_without_ecc: f64) -> Self {
        let before_ecc: Vec<Odds> = weights.into_iter().map(normalised).collect();
        let spectra: Vec<Odds> = before_ecc.iter().copied().map(walsh).collect();
        let mut later = vec![ERASED; spectra.len()];
        for place in (1..spectra.len()).rev() {
            later[place - 1] = product(&later[place], &spectra[place]);
        }
        let mut earlier = ERASED;
        let mut after_ecc = Vec::new();
        let mut agreement = 1.0;
        for place in 0..spectra.len() - 1 {
            let others = walsh(product(&earlier, &later[place])).map(|odds| odds.max(0.0) + WRONG_ECC_CHANCE);
            let weights = product(&before_ecc[place], &others);
            agreement = sum(&weights);
            after_ecc.push(normalised(weights));
            earlier = product(&earlier, &spectra[place]);
        }
        Self {
            evidence: evidence_without_ecc * agreement,
            before_ecc,
            after_ecc,
            agreement,
        }
    }

    fn length(&self) -> usize {
        self.after_ecc.len()
    }

    /// The chance that exactly these symbols were sent, with the right ECC.
    fn chance_of_call(&self, symbols: &[u8]) -> f64 {
        if symbols.len() != self.length() {
            return 0.0;
        }
        let sent = symbols.iter().copied().chain([ecc(symbols)]);
        let unrelated: f64 = self
            .before_ecc
            .iter()
            .zip(sent)
            .map(|(at, symbol)| at[usize::from(symbol)])
            .product();
        128.0 * unrelated / self.agreement
    }
}

fn normalised(weights: Odds) -> Odds {
    let scale = 1.0 / sum(&weights);
    weights.map(|weight| weight * scale)
}

/// The Walsh-Hadamard transform. Done twice, it gives back its input times 128.
fn walsh(mut values: Odds) -> Odds {
    for bit in 0..7 {
        for block in values.chunks_exact_mut(2 << bit) {
            let (low, high) = block.split_at_mut(1 << bit);
            for (low, high) in low.iter_mut().zip(high) {
                let difference = *low - *high;
                *low += *high;
                *high = difference;
            }
        }
    }
    values
}
