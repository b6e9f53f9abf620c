//! Baseband samples to calls: it runs the search, and follows what that finds one call at a time.

use std::collections::VecDeque;

use num_complex::Complex32;

use super::{
    baseband::{Baseband, SAMPLES_PER_BIT},
    blanker::Blanker,
    call_decoder::{CallDecoder, DecodeStatus, FinishedCall, MAX_SLOTS},
    phasing::PHASING_BITS,
    repeats::SoftCall,
    search::{SyncCandidate, SyncSearch},
    signal::Signal,
};
use crate::dsc::Sequence;

const PHASING_SAMPLES: i64 = (PHASING_BITS * SAMPLES_PER_BIT) as i64;

/// The phasing resembles itself two slots on, so of candidates this close only the best is real. Ten slots is
/// assumed: most of the phasing, and far less than a call.
const MERGE_DISTANCE: i64 = (100 * SAMPLES_PER_BIT) as i64;

/// The longest call, or a usual one with its expansion.
pub const LONGEST_CALL: usize = 10 * MAX_SLOTS * SAMPLES_PER_BIT;

/// The longest call and expansion, twice over: one may have waited for another to end.
const HISTORY_SAMPLES: usize = 2 * LONGEST_CALL;

/// An alert's repeat starts within this of its end, even if one between them was lost (§ 11.1). That gap is
/// 920 bits with the long dot pattern: an alert of 720, and the next one's dots.
const MAX_REPEAT_GAP: f64 = (1000 * SAMPLES_PER_BIT) as f64;

/// A candidate this close to the end of a call may be the next call. Four slots is assumed.
pub const END_OVERLAP: f64 = (40 * SAMPLES_PER_BIT) as f64;

/// A call, timed in baseband samples.
pub struct Demodulated {
    pub sequence: Sequence,
    pub valid: bool,
    pub start: f64,
    pub end: f64,
    pub snr: f32,
    pub weaker_tone_snr: f32,
    /// In cycles a bit.
    pub mistuning: f64,
}

pub struct Demodulator {
    signal: Signal,
    baseband: Baseband,
    /// Only on MF/HF. An FM receiver's limiter does the same work.
    blanker: Option<Blanker>,
    search: SyncSearch,
    /// Those not yet looked into, oldest first.
    candidates: VecDeque<SyncCandidate>,
    decoder: Option<CallDecoder>,
    /// The last call if it was a damaged alert, and the sample at which it ended.
    alert: Option<(Box<SoftCall>, f64)>,
}

impl Demodulator {
    pub fn new(signal: Signal) -> Self {
        Self {
            signal,
            baseband: Baseband::new(),
            blanker: (signal == Signal::Hf).then(Blanker::new),
            search: SyncSearch::new(signal),
            candidates: VecDeque::new(),
            decoder: None,
            alert: None,
        }
    }

    /// Only keeps the samples, which must be few beside a call. [`Self::advance`] looks at them.
    pub fn push(&mut self, samples: &[Complex32]) {
        self.baseband.keep(HISTORY_SAMPLES);
        self.baseband.extend(samples);
        if let Some(blanker) = &mut self.blanker {
            blanker.advance(samples, &mut self.baseband);
        }
    }

    /// How many samples there have been.
    pub fn end(&self) -> usize {
        self.baseband.end()
    }

    /// Gives up any call that begins before this sample.
    pub fn skip_to(&mut self, sample: usize) {
        self.search.skip_to(sample.min(self.end()));
        self.candidates.retain(|candidate| candidate.start >= sample as i64);
        self.decoder.take_if(|decoder| decoder.candidate.start < sample as i64);
    }

    /// Follows one candidate at a time, as far as the samples go.
    pub fn advance(&mut self) -> Vec<Demodulated> {
        for candidate in self.search.advance(&self.baseband) {
            self.add_candidate(candidate);
        }
        let mut calls = Vec::new();
        while let Some(mut decoder) = self.decoder.take().or_else(|| self.next_decoder()) {
            if let Some(next) = self.candidates.iter().find(|next| next.is_unmistakable()) {
                decoder.interrupt(next.start);
            }
            let start = decoder.candidate.start as f64;
            let earlier = self.alert.as_ref().filter(|(_, end)| start - end < MAX_REPEAT_GAP);
            match decoder.advance(&self.baseband, earlier.map(|(alert, _)| &**alert)) {
                DecodeStatus::NeedsMore => {
                    self.decoder = Some(decoder);
                    break;
                }
                DecodeStatus::NoCall => {}
                DecodeStatus::Ended(ended) => calls.push(self.conclude(&decoder, ended)),
            }
        }
        calls
    }

    /// Whether there is nothing left to look into.
    pub fn is_idle(&self) -> bool {
        self.decoder.is_none() && self.candidates.is_empty()
    }

    /// No call that is still to be given begins before this sample.
    pub fn horizon(&self) -> i64 {
        let oldest = self.decoder.as_ref().map(|decoder| &decoder.candidate);
        let oldest = oldest.or(self.candidates.front());
        oldest.map_or(self.end() as i64 - PHASING_SAMPLES, |candidate| candidate.start)
    }

    /// Whether a dot pattern or a call is being heard now.
    pub fn is_busy(&self) -> bool {
        self.search.has_dot_pattern() || self.hears_a_call()
    }

    /// Whether a phasing, or the call after it, is being heard now.
    fn hears_a_call(&self) -> bool {
        let is_fresh = |candidate: &SyncCandidate| self.end() as i64 - candidate.start < 2 * PHASING_SAMPLES;
        self.mistuning().is_some()
            || self
                .candidates
                .iter()
                .any(|candidate| candidate.is_clear() && is_fresh(candidate))
    }

    /// That of the call being followed, in cycles a bit.
    pub fn mistuning(&self) -> Option<f64> {
        let decoder = self.decoder.as_ref().filter(|decoder| decoder.is_under_way())?;
        Some(decoder.sync.mistuning)
    }

    fn add_candidate(&mut self, candidate: SyncCandidate) {
        if let Some(last) = self.candidates.back_mut()
            && candidate.start - last.start <= MERGE_DISTANCE
        {
            if last.score < candidate.score {
                *last = candidate;
            }
        } else {
            self.candidates.push_back(candidate);
        }
    }

    /// Starts on the oldest candidate, once no better one can be merged with it.
    fn next_decoder(&mut self) -> Option<CallDecoder> {
        let settled = self.end() as i64 - PHASING_SAMPLES - MERGE_DISTANCE;
        let candidate = self.candidates.pop_front_if(|candidate| candidate.start < settled)?;
        Some(CallDecoder::new(self.signal, &self.baseband, candidate))
    }

    fn conclude(&mut self, decoder: &CallDecoder, finished: FinishedCall) -> Demodulated {
        let FinishedCall {
            sequence,
            soft_call,
            end,
        } = finished;
        let valid = soft_call.decision.valid;
        // Parts of a call look a little like phasing. But a damaged one may have been cut into by another.
        let may_be_real = |other: &SyncCandidate| !valid && (other.is_clear() || other.score > decoder.candidate.score);
        self.candidates
            .retain(|other| other.start as f64 > end - END_OVERLAP || may_be_real(other));
        // A valid alert needs no help, and could make a weak one from another ship decode as its copy.
        self.alert = if soft_call.seems_an_alert() && !valid {
            Some((soft_call, end))
        } else {
            None
        };
        Demodulated {
            sequence,
            valid,
            start: decoder.sync.time_of(0),
            end,
            snr: decoder.channel.snr_db(),
            weaker_tone_snr: decoder.channel.weaker_tone_snr(),
            mistuning: decoder.sync.mistuning,
        }
    }
}
