//! One call, followed from its phasing to the end of its expansion.

use super::{
    Signal,
    baseband::{Baseband, SAMPLES_PER_BIT},
    blanker::Blanker,
    calibration::soften,
    channel::ChannelEstimate,
    characters::{ERASED, Odds, Slot, SoftSymbol},
    decision::{CombinedCopies, Decision, RX_DELAY, either, likeliest, product},
    estimator::estimate_channel,
    layout::{ALERT_LENGTH, CALLS, EXPANSIONS, MAX_LENGTH, SPECIFIERS},
    lock::PhasingLock,
    phasing::{MIN_PHASING_CHARACTERS, PHASING_SLOTS, phasing},
    repeats::SoftCall,
    search::SyncCandidate,
    sync::{Guess, SyncEstimate},
    tracker::track,
};
use crate::dsc::{Sequence, Symbol, framing};

/// The DX slots of the two format specifiers. A call's symbols count from the second.
const FIRST_FORMAT: usize = 12;
const FIRST_SYMBOL: usize = 14;

pub const MAX_SLOTS: usize = FIRST_SYMBOL + 2 * slots_for(MAX_LENGTH);

/// The timing is carried forward by no more slots than this before it is fitted again. Assumed: a clock that
/// is 0.1 % out drifts an eighth of a bit in that time.
const RESYNC_SLOTS: usize = 12;

/// Above this ratio of signal to noise, 7.5 dB, a third of the slots are as good to fit to as all of a weak call's.
const STRONG_SNR: f32 = 5.6;

/// With fewer characters than this arriving as one wave, the transmitter's phase jumps and cannot be tracked.
const MIN_COHERENT_SHARE: f64 = 0.7;

/// The likelihood ratio that a call needs. If the noise is as modelled, it reaches a ratio of N at most once
/// in N tries. The value is assumed; the benchmark's `noise` and `speech` parts check it.
const MIN_EVIDENCE: f64 = 1e9;
/// What a call must show by the time that the shortest would end, for more work to be spent on it. No call was
/// lost to this in the benchmark.
const MIN_EARLY_EVIDENCE: f64 = 1e3;
/// The same as [`MIN_EVIDENCE`] for an expansion. Assumed, and lower because one is looked for only after a call.
const MIN_EXPANSION_EVIDENCE: f64 = 1e4;
/// The odds for a specifier at which it is worth waiting for the rest of an expansion. Assumed.
const MIN_SPECIFIER_ODDS: f64 = 10.0;

/// With this chance that a call is longer, the work of a full decision is put off. Assumed.
const LIKELY_LONGER: f64 = 0.9;

/// With this chance that it is longer, a decided call still waits. Assumed: well under the chance of error
/// that a valid call may have.
const POSSIBLY_LONGER: f64 = 1e-5;

/// The chance that a length needs for the decoder to look again exactly at its end. Assumed.
const PLAUSIBLE_LENGTH: f64 = 0.05;

/// When guessing a slot's symbol, the odds in favour of what the phasing should have there. Assumed.
const PHASING_PRIOR_ODDS: f64 = 50.0;

/// Added to the other copy's odds when guessing, so that it cannot rule a symbol out. Assumed.
const OTHER_COPY_FLOOR: f64 = 0.01;

/// The symbols, the ECC and two more ends of sequence, each with an RX slot beside it.
const fn slots_for(length: usize) -> usize {
    2 * (length + 3)
}

pub struct CallDecoder {
    pub candidate: SyncCandidate,
    pub sync: SyncEstimate,
    pub channel: ChannelEstimate,
    blanker_delay: usize,
    is_clear: bool,
    is_placed: bool,
    soft: Vec<SoftSymbol>,
    /// How many slots must be in before it is worth looking again.
    slots_needed: usize,
    /// The first slot that may belong to another call.
    interrupted: Option<usize>,
    /// The call, once it has ended. An expansion may still follow.
    call: Option<Box<SoftCall>>,
}

pub enum DecodeStatus {
    NeedsMore,
    NoCall,
    Ended(FinishedCall),
}

pub struct FinishedCall {
    pub sequence: Sequence,
    pub soft_call: Box<SoftCall>,
    /// The baseband sample at which it ended.
    pub end: f64,
}

impl CallDecoder {
    pub fn new(signal: Signal, baseband: &Baseband, candidate: SyncCandidate) -> Self {
        let PhasingLock {
            sync,
            channel,
            is_clear,
            is_placed,
        } = PhasingLock::new(signal, baseband, candidate);
        let slots_needed = PHASING_SLOTS + RESYNC_SLOTS;
        Self {
            candidate,
            sync,
            channel,
            is_clear,
            is_placed,
            soft: Vec::new(),
            blanker_delay: if signal == Signal::Hf { Blanker::DELAY } else { 0 },
            slots_needed,
            interrupted: None,
            call: None,
        }
    }

    /// Whether this is plainly a call, and still on the air.
    pub fn is_under_way(&self) -> bool {
        let lately = &self.soft[self.soft.len().saturating_sub(RESYNC_SLOTS / 2)..];
        self.is_clear && (lately.is_empty() || lately.iter().any(|soft| soft.is_present))
    }

    /// Notes that another call seems to begin at this baseband sample.
    pub fn interrupt(&mut self, start: i64) {
        // Its dots come before that.
        let is_before = |slot: &usize| self.sync.time_of(10 * (slot + 3)) <= start as f64 + 1.0;
        if self.interrupted.is_none() {
            self.interrupted = Some((0..MAX_SLOTS).take_while(is_before).count());
        }
    }

    /// Takes in the slots that have arrived. `earlier` is an alert that this may be a repeat of.
    pub fn advance(&mut self, baseband: &Baseband, earlier: Option<&SoftCall>) -> DecodeStatus {
        while self.samples_needed() <= baseband.end() as f64 {
            self.demodulate_from(self.soft.len(), baseband);
            let status = match self.call.take() {
                None => self.follow_call(baseband, earlier),
                Some(call) => self.follow_expansion(baseband, call),
            };
            if !matches!(status, DecodeStatus::NeedsMore) {
                return status;
            }
        }
        DecodeStatus::NeedsMore
    }

    /// The call waits for the blanker. The look for an expansion does not, or every call would be given later.
    fn samples_needed(&self) -> f64 {
        let delay = if self.call.is_none() { self.blanker_delay } else { 0 };
        self.sync.time_of(10 * self.slots_needed) + (SAMPLES_PER_BIT + delay) as f64
    }

    fn follow_call(&mut self, baseband: &Baseband, earlier: Option<&SoftCall>) -> DecodeStatus {
        let first_ending = FIRST_SYMBOL + slots_for(ALERT_LENGTH);
        if self.slots_needed < first_ending {
            self.resync(baseband);
            self.slots_needed = first_ending.min(self.slots_needed + RESYNC_SLOTS);
            return DecodeStatus::NeedsMore;
        }
        let lengths = self.copies().lengths(&CALLS);
        let is_cut_into = self.is_clear && self.interrupted.is_some();
        if lengths.iter().all(|&(_, evidence)| evidence < MIN_EARLY_EVIDENCE) && !is_cut_into {
            return DecodeStatus::NoCall;
        }
        if self.waits_for(&lengths, FIRST_SYMBOL, LIKELY_LONGER) {
            self.resync(baseband);
            return DecodeStatus::NeedsMore;
        }
        let mut call = self.decide(None);
        if !call.decision.valid {
            // The estimates are better now than when the first slots were demodulated.
            self.resync(baseband);
            if self.channel.coherent_share > MIN_COHERENT_SHARE {
                self.soft = track(&Slot::measure(baseband, self.sync, self.slots_needed), &self.channel);
            } else {
                self.demodulate_from(0, baseband);
            }
            self.soft.truncate(self.interrupted.unwrap_or(self.slots_needed));
            call = self.decide(earlier);
        }
        let is_cut_off = self.soft.len() < self.slots_needed;
        if !is_cut_off && self.waits_for(&call.decision.lengths, FIRST_SYMBOL, POSSIBLY_LONGER) {
            return DecodeStatus::NeedsMore;
        }
        if call.decision.evidence < MIN_EVIDENCE || !self.is_sure_of_place(&call) {
            return DecodeStatus::NoCall;
        }
        if is_cut_off {
            return self.end(Box::new(call), None);
        }
        // Both copies of an expansion's first symbol will show whether there is one.
        self.slots_needed = self
            .slots_needed
            .max(FIRST_SYMBOL + slots_for(call.decision.symbols.len()) + RX_DELAY + 1);
        self.call = Some(Box::new(call));
        DecodeStatus::NeedsMore
    }

    /// Symbols that may be in the wrong places are worse than none. The tail of a call passes its ECC once in
    /// 128 times, so that proves nothing of a call whose format is in no table.
    fn is_sure_of_place(&self, call: &SoftCall) -> bool {
        if call.has_known_format() {
            self.is_placed || call.decision.valid || call.has_format_twice()
        } else {
            self.is_placed && self.candidate.is_clear()
        }
    }

    fn follow_expansion(&mut self, baseband: &Baseband, call: Box<SoftCall>) -> DecodeStatus {
        let first = FIRST_SYMBOL + slots_for(call.decision.symbols.len());
        let specifier = self.either_copy(first);
        let is_hinted = SPECIFIERS
            .iter()
            .any(|&symbol| specifier[usize::from(symbol)] > MIN_SPECIFIER_ODDS);
        if !is_hinted || self.soft[first..].iter().filter(|soft| soft.is_present).count() < 2 {
            return self.end(call, None);
        }
        self.resync(baseband);
        self.demodulate_from(first, baseband);
        let decision = self.copies_from(first).decide(&EXPANSIONS);
        if decision.evidence > 1.0 && self.waits_for(&decision.lengths, first, POSSIBLY_LONGER) {
            self.call = Some(call);
            return DecodeStatus::NeedsMore;
        }
        self.end(call, checked_expansion(decision))
    }

    fn end(&self, call: Box<SoftCall>, expansion: Option<Vec<Symbol>>) -> DecodeStatus {
        let sequence = Sequence {
            symbols: call.decision.symbols.clone(),
            expansion,
        };
        let parts = std::iter::once(&sequence.symbols).chain(&sequence.expansion);
        let slots = FIRST_SYMBOL + parts.map(|part| slots_for(part.len())).sum::<usize>();
        DecodeStatus::Ended(FinishedCall {
            sequence,
            soft_call: call,
            end: self.sync.time_of(10 * slots),
        })
    }

    fn demodulate_from(&mut self, first: usize, baseband: &Baseband) {
        let slots = Slot::measure(baseband, self.sync.moved(first as i32), self.slots_needed - first);
        self.soft.truncate(first);
        self.soft
            .extend(slots.iter().map(|slot| slot.soft_symbol(&self.channel)));
    }

    /// Fits the timing, the tones and the channel to the likeliest symbols so far. A few wrong ones do no harm.
    fn resync(&mut self, baseband: &Baseband) {
        let is_strong = self.channel.weaker_tone_snr() > STRONG_SNR && self.channel.coherent_share > MIN_COHERENT_SHARE;
        let takes_all = !is_strong || self.soft.len() <= 2 * RESYNC_SLOTS;
        // A symbol's two copies are taken or left together.
        let is_taken = |slot: usize| takes_all || (slot + RX_DELAY * ((slot + 1) % 2)).is_multiple_of(3);
        let present = (0..self.soft.len()).filter(|&slot| self.soft[slot].is_present && is_taken(slot));
        let guesses: Vec<Guess> = present.map(|slot| (slot, self.guess(slot))).collect();
        if guesses.len() >= MIN_PHASING_CHARACTERS {
            self.sync.refine(baseband, &guesses, &self.channel);
            self.channel = estimate_channel(
                &Slot::measure(baseband, self.sync, self.soft.len()),
                &guesses,
                self.sync,
            );
        }
    }

    fn guess(&self, slot: usize) -> u8 {
        let other_copy = match phasing(slot) {
            Some(expected) => std::array::from_fn(|symbol| {
                if symbol == usize::from(expected) {
                    PHASING_PRIOR_ODDS
                } else {
                    0.0
                }
            }),
            None if slot.is_multiple_of(2) => *self.odds(slot + RX_DELAY),
            None => *self.odds(slot - RX_DELAY),
        };
        // The other copy may be damaged, and the last slots have none, so a slot's own odds count for more.
        likeliest(&product(
            self.odds(slot),
            &other_copy.map(|odds| odds + OTHER_COPY_FLOOR),
        ))
    }

    fn odds(&self, slot: usize) -> &Odds {
        self.soft.get(slot).map_or(&ERASED, |soft| &soft.odds)
    }

    fn either_copy(&self, dx_slot: usize) -> Odds {
        either(self.odds(dx_slot), self.odds(dx_slot + RX_DELAY))
    }

    fn copies_from(&self, first: usize) -> CombinedCopies {
        CombinedCopies::pair(|slot| self.odds(first + slot))
    }

    fn copies(&self) -> CombinedCopies {
        let mut copies = self.copies_from(FIRST_SYMBOL);
        copies.add_first(self.odds(FIRST_FORMAT), self.odds(FIRST_FORMAT + RX_DELAY));
        copies
    }

    fn decide(&mut self, earlier: Option<&SoftCall>) -> SoftCall {
        let call = self.soft_call().combined_with(earlier);
        if call.decision.valid && soften(&mut self.soft, &framing::slots(&call.decision.likeliest, None)) {
            self.soft_call().combined_with(earlier)
        } else {
            call
        }
    }

    fn soft_call(&self) -> SoftCall {
        SoftCall::new(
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
        let later: Vec<(usize, f64)> = ends.filter(|&(end, _)| end > self.slots_needed).collect();
        let longer: f64 = later.iter().map(|(_, chance)| chance).sum();
        let waits = longer > chance;
        if waits {
            let next = later
                .iter()
                .filter(|&&(_, chance)| chance > PLAUSIBLE_LENGTH)
                .map(|&(end, _)| end)
                .min();
            // A call that is all but sure of its length gets another look soon. One that may end anywhere is in no
            // hurry, and each look at it is slow.
            let step = if longer < PLAUSIBLE_LENGTH { 4 } else { RESYNC_SLOTS };
            self.slots_needed = next
                .unwrap_or(self.slots_needed + step)
                .min(self.slots_needed + RESYNC_SLOTS);
        }
        waits
    }
}

/// An expansion's fields are used one by one, so none may pass unless the ECC agrees.
fn checked_expansion(
    Decision {
        mut symbols,
        valid,
        evidence,
        ..
    }: Decision,
) -> Option<Vec<Symbol>> {
    if !valid {
        symbols[1..].fill(None);
    }
    if evidence > MIN_EXPANSION_EVIDENCE {
        Some(symbols)
    } else {
        None
    }
}
