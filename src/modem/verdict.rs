//! What was sent and how sure that is, from both copies of every symbol, the layouts and the ECC.
//!
//! The ECC can repair a call or check it, but what is spent on the one is gone from the other. So
//! there is no rule for how much may be repaired. Instead every call that could have been sent is
//! weighed, and the best is valid only if all the others together are most unlikely.

use std::borrow::Cow;

use super::{
    characters::{Odds, UNHEARD},
    layout::{LONGEST, Layout},
};
use crate::dsc::{Symbol, framing::ecc};

/// A symbol's RX copy comes so many slots after its DX copy (§ 1.2.1).
pub const RX_DELAY: usize = 5;

/// The greatest chance of being wrong at which a call is valid, or a symbol is good.
const DOUBT: f64 = 2e-4;

/// The chance that a transmitter works its ECC out wrongly. Allowing for that keeps the ECC from
/// changing a symbol that was clearly heard.
const WRONG_ECC: f64 = 1e-4;

/// A layout so far behind the best cannot catch up by its ECC.
const HOPELESS: f64 = 1e-11;

/// The odds of a call or an expansion, by place and not by slot.
#[derive(Clone)]
pub struct Copies {
    /// The DX and the RX copy together.
    both: Vec<Odds>,
    /// The DX copy alone, for the two last ends of sequence, which have no other (§ 9).
    dx: Vec<Odds>,
}

#[derive(Clone)]
pub struct Verdict {
    /// Through the end of sequence.
    pub likeliest: Vec<u8>,
    /// The same with the doubtful ones marked.
    pub symbols: Vec<Symbol>,
    pub valid: bool,
    /// How much likelier the audio is if it holds one of the layouts than if it holds none.
    pub evidence: f64,
    /// Each length that it may have, with its chance.
    pub lengths: Vec<(usize, f64)>,
}

pub fn product(a: &Odds, b: &Odds) -> Odds {
    std::array::from_fn(|symbol| a[symbol] * b[symbol])
}

pub fn likeliest(odds: &Odds) -> u8 {
    (0..128).max_by(|&a, &b| odds[usize::from(a)].total_cmp(&odds[usize::from(b)])).unwrap_or(0)
}

impl Copies {
    /// `slot` counts from the first symbol's DX copy.
    pub fn pair<'a>(slot: impl Fn(usize) -> &'a Odds) -> Self {
        let places = 0..LONGEST + 3;
        Self {
            both: places.clone().map(|place| product(slot(2 * place), slot(2 * place + RX_DELAY))).collect(),
            dx: places.map(|place| *slot(2 * place)).collect(),
        }
    }

    /// Takes in another hearing of the first symbol: the format specifier is sent twice.
    pub fn add_first(&mut self, odds: &Odds) {
        self.both[0] = product(&self.both[0], odds);
    }

    /// The two as hearings of one call with `length` symbols.
    pub fn join(&self, other: &Self, length: usize) -> Self {
        let mut joined = self.clone();
        for place in 0..=length {
            joined.both[place] = product(&self.both[place], &other.both[place]);
        }
        for place in length + 1..length + 3 {
            joined.dx[place] = product(&self.dx[place], &other.dx[place]);
        }
        joined
    }

    pub fn judge(&self, layouts: &[Layout]) -> Verdict {
        let rough: Vec<f64> = layouts.iter().map(|layout| self.evidence_without_ecc(layout)).collect();
        let best = rough.iter().copied().fold(0.0, f64::max);
        let readings: Vec<Reading> = (layouts.iter().zip(rough))
            .filter(|&(_, rough)| rough >= best * HOPELESS)
            .map(|(layout, rough)| Reading::new(self.weights(layout), rough))
            .collect();
        let evidence: f64 = readings.iter().map(|reading| reading.evidence).sum();
        let lengths = readings.iter().map(|reading| (reading.length(), reading.evidence / evidence)).collect();
        let chance_of = |of: &dyn Fn(&Reading) -> f64| {
            readings.iter().map(|reading| reading.evidence / evidence * of(reading)).sum::<f64>()
        };

        let best = readings.iter().max_by(|a, b| a.evidence.total_cmp(&b.evidence));
        let guess: Vec<u8> = best.iter().flat_map(|best| &best.after_ecc).map(likeliest).collect();
        // § 10.3: the ECC has to be received, and not merely be possible.
        let ecc_heard = self.both[guess.len()][usize::from(ecc(&guess))] > 1.0;
        let valid = ecc_heard && chance_of(&|reading| reading.chance_of_call(&guess)) > 1.0 - DOUBT;
        let is_sure = |place: usize, symbol: u8| {
            let chance = |reading: &Reading| reading.after_ecc.get(place).map_or(0.0, |at| at[usize::from(symbol)]);
            self.both[place][usize::from(symbol)] > 1.0 && chance_of(&chance) > 1.0 - DOUBT
        };
        let mut symbols: Vec<Symbol> =
            (0..).zip(&guess).map(|(place, &symbol)| (valid || is_sure(place, symbol)).then_some(symbol)).collect();
        if !valid && symbols.iter().all(Option::is_some) {
            // Nothing is in doubt but the ECC. It belongs to the ending, so the ending is marked.
            symbols.last_mut().map(Option::take);
        }
        Verdict { likeliest: guess, symbols, valid, evidence, lengths }
    }

    /// For each place through the ECC: what the layout expects, and what was heard.
    fn places<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = (&'a [f32; 128], Cow<'a, Odds>)> {
        let length = layout.symbols.len();
        let heard = move |place: usize| match &self.both[place] {
            end if place + 1 == length => {
                Cow::Owned(product(end, &product(&self.dx[length + 1], &self.dx[length + 2])))
            }
            odds => Cow::Borrowed(odds),
        };
        layout.symbols.iter().chain([&[1.0 / 128.0; 128]]).zip((0..).map(heard))
    }

    fn weights(&self, layout: &Layout) -> Vec<Odds> {
        self.places(layout).map(|(expected, heard)| product(&expected.map(f64::from), &heard)).collect()
    }

    fn evidence_without_ecc(&self, layout: &Layout) -> f64 {
        let mut evidence = layout.share;
        for (expected, heard) in self.places(layout) {
            evidence *= expected.iter().zip(&*heard).map(|(&expected, heard)| f64::from(expected) * heard).sum::<f64>();
        }
        evidence
    }
}

/// The call, supposing that it has one particular layout.
struct Reading {
    evidence: f64,
    /// The chance of each symbol in each place, the ECC's included, if they were unrelated.
    before_ecc: Vec<Odds>,
    /// The same through the end of sequence, given that they should add up.
    after_ecc: Vec<Odds>,
    /// How much likelier the ECC makes this layout.
    agreement: f64,
}

impl Reading {
    /// The exclusive or of all the symbols and the ECC is zero (§ 10.2). So each symbol should equal
    /// the exclusive or of the others, whose chances are a plain product after a Walsh transform.
    fn new(weights: Vec<Odds>, evidence_without_ecc: f64) -> Self {
        let before_ecc: Vec<Odds> = weights.into_iter().map(normalised).collect();
        let spectra: Vec<Odds> = before_ecc.iter().copied().map(walsh).collect();
        let mut later = vec![UNHEARD; spectra.len()];
        for place in (1..spectra.len()).rev() {
            later[place - 1] = product(&later[place], &spectra[place]);
        }
        let mut earlier = UNHEARD;
        let (mut after_ecc, mut agreement) = (Vec::new(), 1.0);
        for place in 0..spectra.len() - 1 {
            let others = walsh(product(&earlier, &later[place])).map(|odds| odds.max(0.0) + WRONG_ECC);
            let weights = product(&before_ecc[place], &others);
            agreement = weights.iter().sum();
            after_ecc.push(normalised(weights));
            earlier = product(&earlier, &spectra[place]);
        }
        Self { evidence: evidence_without_ecc * agreement, before_ecc, after_ecc, agreement }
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
        let unrelated: f64 = self.before_ecc.iter().zip(sent).map(|(at, symbol)| at[usize::from(symbol)]).product();
        128.0 * unrelated / self.agreement
    }
}

fn normalised(weights: Odds) -> Odds {
    let sum: f64 = weights.iter().sum();
    weights.map(|weight| weight / sum)
}

/// The Walsh-Hadamard transform. Done twice, it gives back its input times 128.
fn walsh(mut values: Odds) -> Odds {
    for bit in 0..7 {
        for block in values.chunks_exact_mut(2 << bit) {
            let (low, high) = block.split_at_mut(1 << bit);
            for (low, high) in low.iter_mut().zip(high) {
                (*low, *high) = (*low + *high, *low - *high);
            }
        }
    }
    values
}
