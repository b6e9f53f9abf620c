//! One call, followed from its phasing to the end of its expansion.

use super::{
    Signal,
    baseband::{Baseband, SAMPLES_PER_BIT},
    characters::{Heard, Odds, Path, Slot, UNHEARD},
    layout::{CALLS, EXPANSIONS, LONGEST},
    search::{PHASING_SLOTS, Sighting, phasing},
    tuning::{Guess, Tuning},
    verdict::{Copies, Verdict, likeliest, product},
};
use crate::dsc::{Sequence, Symbol};

/// The DX slots of the two format specifiers.
const FORMAT_SLOTS: [usize; 2] = [12, 14];
const ALERT: u8 = 112;
const ALL_SHIPS: u8 = 116;
/// An alert is the shortest call in the tables.
const ALERT_LENGTH: usize = 16;

pub const MOST_SLOTS: usize = FORMAT_SLOTS[1] + 2 * slots_for(LONGEST);

/// The tuning is carried forward by no more slots than this before it is fitted again.
const STRIDE: usize = 12;
/// Both copies of an expansion's first symbol are in by then.
const EXPANSION_SHOWS: usize = 6;

/// Anything but a call reaches this evidence less than once in so many tries.
const PROOF: f64 = 1e9;
const EXPANSION_PROOF: f64 = 1e4;
/// The odds at which a format specifier counts as detected.
const DETECTED: f64 = 10.0;

/// The symbols, the ECC and two more ends of sequence, each with an RX slot beside it.
const fn slots_for(length: usize) -> usize {
    2 * (length + 3)
}

pub struct Reception {
    pub sighting: Sighting,
    pub tuning: Tuning,
    pub path: Path,
    heard: Vec<Heard>,
    /// How many slots must be in before it is worth looking again.
    wanted: usize,
    call: Option<Call>,
}

/// A call that has ended, although an expansion may follow.
struct Call {
    symbols: Vec<Symbol>,
    valid: bool,
    alert: Option<Alert>,
}

/// What was heard of an alert, kept to help with its repeats (§ 10.4).
#[derive(Clone)]
pub struct Alert {
    copies: Copies,
    formats: [Odds; 2],
    evidence: f64,
}

pub enum Progress {
    Listening,
    Nothing,
    Ended(Box<Ended>),
}

pub struct Ended {
    pub sequence: Sequence,
    pub valid: bool,
    /// The baseband sample at which it ended.
    pub end: f64,
    pub alert: Option<Alert>,
}

impl Reception {
    pub fn new(signal: Signal, baseband: &Baseband, sighting: Sighting) -> Self {
        let known: Vec<Guess> = (0..PHASING_SLOTS).filter_map(|slot| Some((slot, phasing(slot)?))).collect();
        let mut tuning = Tuning::acquire(signal, baseband, sighting, &known);
        let path = |tuning| Path::measure(&Slot::measure(baseband, tuning, PHASING_SLOTS), &known, tuning);
        tuning.refine(baseband, &known, path(tuning).noise());
        Self { sighting, tuning, path: path(tuning), heard: Vec::new(), wanted: PHASING_SLOTS + STRIDE, call: None }
    }

    /// Whether this is plainly a call, and still on the air.
    pub fn is_under_way(&self) -> bool {
        let lately = self.heard.iter().rev().take(STRIDE / 2);
        let is_lost = self.heard.len() > PHASING_SLOTS && !lately.into_iter().any(|heard| heard.is_present);
        self.sighting.is_clear() && !is_lost
    }

    /// Takes in the slots that have arrived. `earlier` is an alert that this may be a repeat of.
    pub fn advance(&mut self, baseband: &Baseband, earlier: Option<&Alert>) -> Progress {
        while self.tuning.time_of(10 * self.wanted) + SAMPLES_PER_BIT as f64 <= baseband.end() as f64 {
            self.listen(baseband);
            if self.call.is_none() {
                let first_ending = FORMAT_SLOTS[1] + slots_for(ALERT_LENGTH);
                if self.wanted < first_ending {
                    self.wanted = first_ending.min(self.wanted + STRIDE);
                    continue;
                }
                let (verdict, heard) = self.judge_call(earlier);
                if verdict.evidence < 1.0 && !self.sighting.is_clear() {
                    return Progress::Nothing;
                }
                if self.waits_for(&verdict, FORMAT_SLOTS[1], 1e-5) {
                    continue;
                }
                self.call = Call::new(verdict, heard);
            }
            let Some(length) = self.call.as_ref().map(|call| call.symbols.len()) else { return Progress::Nothing };
            let end = FORMAT_SLOTS[1] + slots_for(length);
            if self.wanted < end + EXPANSION_SHOWS {
                self.wanted = end + EXPANSION_SHOWS;
                continue;
            }
            let verdict = Copies::pair(&self.odds_from(end)).judge(&EXPANSIONS);
            if verdict.evidence < 1.0 || !self.waits_for(&verdict, end, 1e-5) {
                return self.end(end, verdict);
            }
        }
        Progress::Listening
    }

    /// Guesses the new slots by the old tuning, fits the tuning to the guesses, and hears it all again.
    fn listen(&mut self, baseband: &Baseband) {
        let slots = Slot::measure(baseband, self.tuning, self.wanted);
        let known = self.heard.len();
        self.heard.extend(slots[known..].iter().map(|slot| self.path.hear(slot)));
        // What comes just after a call is more often noise than an expansion.
        if self.call.is_some() && self.wanted <= self.call_end() + EXPANSION_SHOWS {
            return;
        }
        let guesses = self.guesses();
        if guesses.len() >= PHASING_SLOTS / 2 {
            self.tuning.refine(baseband, &guesses, self.path.noise());
            let slots = Slot::measure(baseband, self.tuning, self.wanted);
            self.path = Path::measure(&slots, &guesses, self.tuning);
            self.heard = slots.iter().map(|slot| self.path.hear(slot)).collect();
        }
    }

    fn call_end(&self) -> usize {
        FORMAT_SLOTS[1] + slots_for(self.call.as_ref().map_or(0, |call| call.symbols.len()))
    }

    fn guesses(&self) -> Vec<Guess> {
        let guess = |slot: usize| {
            let twin = if slot.is_multiple_of(2) { slot + 5 } else { slot.saturating_sub(5) };
            // Near the end of a call a slot has no twin, so its own word counts for more.
            let twin = self.odds(twin).map(|odds| odds + 0.01);
            phasing(slot).unwrap_or_else(|| likeliest(&product(self.odds(slot), &twin)))
        };
        (0..self.heard.len()).filter(|&slot| self.heard[slot].is_present).map(|slot| (slot, guess(slot))).collect()
    }

    fn odds(&self, slot: usize) -> &Odds {
        self.heard.get(slot).map_or(&UNHEARD, |heard| &heard.odds)
    }

    fn odds_from(&self, slot: usize) -> Vec<Odds> {
        self.heard.iter().skip(slot).map(|heard| heard.odds).collect()
    }

    /// The verdict on this call alone, or together with the earlier alert if it needs that help.
    fn judge_call(&self, earlier: Option<&Alert>) -> (Verdict, Alert) {
        let formats = FORMAT_SLOTS.map(|slot| product(self.odds(slot), self.odds(slot + 5)));
        let mut copies = Copies::pair(&self.odds_from(FORMAT_SLOTS[1]));
        copies.add_first(&formats[0]);
        let alone = copies.judge(&CALLS);
        let is_whole = alone.valid && formats.iter().all(|odds| odds[usize::from(ALERT)] > DETECTED);
        if let Some(earlier) = earlier.filter(|_| !is_whole) {
            let copies = copies.join(&earlier.copies, ALERT_LENGTH);
            let together = copies.judge(&CALLS);
            // One alert sent twice has to explain the audio far better than two different calls.
            if together.evidence > PROOF * alone.evidence * earlier.evidence && together.symbols[0] == Some(ALERT) {
                let formats = [0, 1].map(|i| product(&formats[i], &earlier.formats[i]));
                let evidence = together.evidence;
                return (together, Alert { copies, formats, evidence });
            }
        }
        let evidence = alone.evidence;
        (alone, Alert { copies, formats, evidence })
    }

    /// If what begins at slot `first` may well be longer than what has arrived, asks for more.
    fn waits_for(&mut self, verdict: &Verdict, first: usize, chance: f64) -> bool {
        let ends = verdict.lengths.iter().map(|&(length, chance)| (first + slots_for(length), chance));
        let later: Vec<(usize, f64)> = ends.filter(|&(end, _)| end > self.wanted).collect();
        let waits = later.iter().map(|(_, chance)| chance).sum::<f64>() > chance;
        if waits {
            let next = later.iter().filter(|&&(_, chance)| chance > 1e-3).map(|&(end, _)| end).min();
            self.wanted = next.unwrap_or(self.wanted + 2).min(self.wanted + STRIDE);
        }
        waits
    }

    fn end(&mut self, call_end: usize, expansion: Verdict) -> Progress {
        let Some(Call { symbols, valid, alert }) = self.call.take() else { return Progress::Nothing };
        let expansion = (expansion.evidence > EXPANSION_PROOF).then(|| {
            // Its fields are used one by one, so none may pass without the ECC's word for it.
            let good = if expansion.valid { LONGEST } else { 1 };
            (0..).zip(expansion.symbols).map(|(place, symbol)| symbol.filter(|_| place < good)).collect::<Vec<_>>()
        });
        let slots = call_end + expansion.as_ref().map_or(0, |expansion| slots_for(expansion.len()));
        let end = self.tuning.time_of(10 * slots);
        Progress::Ended(Box::new(Ended { sequence: Sequence { symbols, expansion }, valid, end, alert }))
    }
}

impl Call {
    /// `None` unless it is beyond chance that there was a call.
    fn new(Verdict { mut symbols, mut valid, evidence, .. }: Verdict, heard: Alert) -> Option<Self> {
        let format = symbols[0];
        // § 4.2: these two alarm every ship in range, so each copy has to be detected by itself.
        if let Some(format @ (ALERT | ALL_SHIPS)) = format
            && heard.formats.iter().any(|odds| odds[usize::from(format)] < DETECTED)
        {
            (symbols[0], valid) = (None, false);
        }
        let alert = (format == Some(ALERT) && symbols.len() == ALERT_LENGTH).then_some(heard);
        (evidence > PROOF).then_some(Self { symbols, valid, alert })
    }
}
