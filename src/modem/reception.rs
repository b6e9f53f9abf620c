//! One call, followed from its phasing to the end of its expansion.

use super::{
    Signal,
    baseband::{Baseband, SAMPLES_PER_BIT},
    characters::{Heard, Odds, Slot, UNHEARD},
    layout::{ALERT_LENGTH, CALLS, EXPANSIONS, LONGEST, SPECIFIERS},
    path::Path,
    phasing::{FEWEST_CHARACTERS, Lock, PHASING_SLOTS, phasing},
    repeats::Hearing,
    search::Sighting,
    tuning::{Guess, Tuning},
    verdict::{Copies, RX_DELAY, Verdict, either, likeliest, product},
};
use crate::dsc::{Sequence, Symbol};

/// The DX slots of the two format specifiers. A call's symbols count from the second.
const FIRST_FORMAT: usize = 12;
const FIRST_SYMBOL: usize = 14;

pub const MAX_SLOTS: usize = FIRST_SYMBOL + 2 * slots_for(LONGEST);

/// The tuning is carried forward by no more slots than this before it is fitted again.
const STRIDE: usize = 12;

/// Anything but a call reaches this evidence less than once in so many tries.
const PROOF: f64 = 1e9;
const EXPANSION_PROOF: f64 = 1e4;
/// The odds for a specifier at which it is worth waiting for the rest of an expansion.
const EXPANSION_HINT: f64 = 10.0;

/// The symbols, the ECC and two more ends of sequence, each with an RX slot beside it.
const fn slots_for(length: usize) -> usize {
    2 * (length + 3)
}

pub struct Reception {
    pub sighting: Sighting,
    pub tuning: Tuning,
    pub path: Path,
    is_clear: bool,
    is_placed: bool,
    heard: Vec<Heard>,
    /// How many slots must be in before it is worth looking again.
    wanted: usize,
    /// The first slot that may belong to another call.
    interrupted: Option<usize>,
    /// The call, once it has ended. An expansion may still follow.
    call: Option<Box<Hearing>>,
}

pub enum Progress {
    Listening,
    Nothing,
    Ended(Ended),
}

pub struct Ended {
    pub sequence: Sequence,
    pub hearing: Box<Hearing>,
    /// The baseband sample at which it ended.
    pub end: f64,
}

impl Reception {
    pub fn new(signal: Signal, baseband: &Baseband, sighting: Sighting) -> Self {
        let Lock {
            tuning,
            path,
            is_clear,
            is_placed,
        } = Lock::new(signal, baseband, sighting);
        let wanted = PHASING_SLOTS + STRIDE;
        Self {
            sighting,
            tuning,
            path,
            is_clear,
            is_placed,
            heard: Vec::new(),
            wanted,
            interrupted: None,
            call: None,
        }
    }

    /// Whether this is plainly a call, and still on the air.
    pub fn is_under_way(&self) -> bool {
        let lately = &self.heard[self.heard.len().saturating_sub(STRIDE / 2)..];
        self.is_clear && (lately.is_empty() || lately.iter().any(|heard| heard.is_present))
    }

    /// Notes that another call seems to begin at this baseband sample.
    pub fn interrupt(&mut self, start: i64) {
        // Its dots come before that.
        let is_before = |slot: &usize| self.tuning.time_of(10 * (slot + 3)) <= start as f64 + 1.0;
        self.interrupted = self
            .interrupted
            .or_else(|| Some((0..MAX_SLOTS).take_while(is_before).count()));
    }

    /// Takes in the slots that have arrived. `earlier` is an alert that this may be a repeat of.
    pub fn advance(&mut self, baseband: &Baseband, earlier: Option<&Hearing>) -> Progress {
        while self.tuning.time_of(10 * self.wanted) + SAMPLES_PER_BIT as f64 <= baseband.end() as f64 {
            self.hear_from(self.heard.len(), baseband);
            let progress = match self.call.take() {
                None => self.follow_call(baseband, earlier),
                Some(call) => self.follow_expansion(baseband, call),
            };
            if !matches!(progress, Progress::Listening) {
                return progress;
            }
        }
        Progress::Listening
    }

    fn follow_call(&mut self, baseband: &Baseband, earlier: Option<&Hearing>) -> Progress {
        let first_ending = FIRST_SYMBOL + slots_for(ALERT_LENGTH);
        if self.wanted < first_ending {
            self.retune(baseband);
            self.wanted = first_ending.min(self.wanted + STRIDE);
            return Progress::Listening;
        }
        let lengths = self.copies().lengths(&CALLS);
        if lengths.iter().all(|&(_, evidence)| evidence < 1.0) && !self.is_clear {
            return Progress::Nothing;
        }
        if self.waits_for(&lengths, FIRST_SYMBOL, 0.9) {
            self.retune(baseband);
            return Progress::Listening;
        }
        let mut call = self.hearing();
        if !call.verdict.valid {
            // The tuning is better now than when the first slots were heard.
            self.retune(baseband);
            self.hear_from(0, baseband);
            self.heard.truncate(self.interrupted.unwrap_or(self.wanted));
            call = self.hearing().helped_by(earlier);
        }
        let is_cut_off = self.heard.len() < self.wanted;
        if !is_cut_off && self.waits_for(&call.verdict.lengths, FIRST_SYMBOL, 1e-5) {
            return Progress::Listening;
        }
        // Symbols that may be in the wrong places are worse than none.
        let is_placed = self.is_placed || call.verdict.valid || call.has_format_twice();
        if call.verdict.evidence < PROOF || !is_placed {
            return Progress::Nothing;
        }
        if is_cut_off {
            return self.end(Box::new(call), None);
        }
        // Both copies of an expansion's first symbol will show whether there is one.
        self.wanted = self
            .wanted
            .max(FIRST_SYMBOL + slots_for(call.verdict.symbols.len()) + RX_DELAY + 1);
        self.call = Some(Box::new(call));
        Progress::Listening
    }

    fn follow_expansion(&mut self, baseband: &Baseband, call: Box<Hearing>) -> Progress {
        let first = FIRST_SYMBOL + slots_for(call.verdict.symbols.len());
        let specifier = self.either_copy(first);
        let is_hinted = SPECIFIERS
            .iter()
            .any(|&symbol| specifier[usize::from(symbol)] > EXPANSION_HINT);
        if !is_hinted || self.heard[first..].iter().filter(|heard| heard.is_present).count() < 2 {
            return self.end(call, None);
        }
        self.retune(baseband);
        self.hear_from(first, baseband);
        let verdict = self.copies_from(first).judge(&EXPANSIONS);
        if verdict.evidence > 1.0 && self.waits_for(&verdict.lengths, first, 1e-5) {
            self.call = Some(call);
            return Progress::Listening;
        }
        self.end(call, proven(verdict))
    }

    fn end(&self, call: Box<Hearing>, expansion: Option<Vec<Symbol>>) -> Progress {
        let sequence = Sequence {
            symbols: call.verdict.symbols.clone(),
            expansion,
        };
        let parts = std::iter::once(&sequence.symbols).chain(&sequence.expansion);
        let slots = FIRST_SYMBOL + parts.map(|part| slots_for(part.len())).sum::<usize>();
        Progress::Ended(Ended {
            sequence,
            hearing: call,
            end: self.tuning.time_of(10 * slots),
        })
    }

    fn hear_from(&mut self, first: usize, baseband: &Baseband) {
        let slots = Slot::measure(baseband, self.tuning.moved(first as i32), self.wanted - first);
        self.heard.truncate(first);
        self.heard.extend(slots.iter().map(|slot| slot.hear(&self.path)));
    }

    /// Fits the tuning and the path to the likeliest symbols so far. A few wrong ones do no harm.
    fn retune(&mut self, baseband: &Baseband) {
        let present = (0..self.heard.len()).filter(|&slot| self.heard[slot].is_present);
        let guesses: Vec<Guess> = present.map(|slot| (slot, self.guess(slot))).collect();
        if guesses.len() >= FEWEST_CHARACTERS {
            self.tuning.refine(baseband, &guesses, self.path.mean_noise());
            self.path = Path::measure(
                &Slot::measure(baseband, self.tuning, self.heard.len()),
                &guesses,
                self.tuning,
            );
        }
    }

    fn guess(&self, slot: usize) -> u8 {
        let twin = match phasing(slot) {
            Some(expected) => std::array::from_fn(|symbol| if symbol == usize::from(expected) { 50.0 } else { 0.0 }),
            None if slot.is_multiple_of(2) => *self.odds(slot + RX_DELAY),
            None => *self.odds(slot - RX_DELAY),
        };
        // The twin may be damaged, and the last slots have none, so a slot's own word counts for more.
        likeliest(&product(self.odds(slot), &twin.map(|odds| odds + 0.01)))
    }

    fn odds(&self, slot: usize) -> &Odds {
        self.heard.get(slot).map_or(&UNHEARD, |heard| &heard.odds)
    }

    fn either_copy(&self, dx_slot: usize) -> Odds {
        either(self.odds(dx_slot), self.odds(dx_slot + RX_DELAY))
    }

    fn copies_from(&self, first: usize) -> Copies {
        Copies::pair(|slot| self.odds(first + slot))
    }

    fn copies(&self) -> Copies {
        let mut copies = self.copies_from(FIRST_SYMBOL);
        copies.add_first(self.odds(FIRST_FORMAT), self.odds(FIRST_FORMAT + RX_DELAY));
        copies
    }

    fn hearing(&self) -> Hearing {
        Hearing::new(
            self.copies(),
            [FIRST_FORMAT, FIRST_SYMBOL].map(|slot| self.either_copy(slot)),
        )
    }

    /// Asks for more slots if what begins at `first` has more than `chance` of being longer.
    fn waits_for(&mut self, lengths: &[(usize, f64)], first: usize, chance: f64) -> bool {
        let all: f64 = lengths.iter().map(|(_, evidence)| evidence).sum();
        let ends = lengths
            .iter()
            .map(|&(length, evidence)| (first + slots_for(length), evidence / all));
        let later: Vec<(usize, f64)> = ends.filter(|&(end, _)| end > self.wanted).collect();
        let waits = later.iter().map(|(_, chance)| chance).sum::<f64>() > chance;
        if waits {
            let next = later
                .iter()
                .filter(|&&(_, chance)| chance > 0.05)
                .map(|&(end, _)| end)
                .min();
            self.wanted = next.unwrap_or(self.wanted + 4).min(self.wanted + STRIDE);
        }
        waits
    }
}

/// An expansion's fields are used one by one, so none may pass without the ECC's word for it.
fn proven(
    Verdict {
        mut symbols,
        valid,
        evidence,
        ..
    }: Verdict,
) -> Option<Vec<Symbol>> {
    if !valid {
        symbols[1..].fill(None);
    }
    (evidence > EXPANSION_PROOF).then_some(symbols)
}
