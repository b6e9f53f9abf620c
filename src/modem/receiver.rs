//! The streaming receiver: audio in, calls out, in constant memory.

use std::{collections::VecDeque, fmt, time::Duration};

use super::{
    baseband::{Baseband, SAMPLES_PER_BIT},
    call_decoder::{CallDecoder, DecodeStatus, FinishedCall, MAX_SLOTS},
    phasing::PHASING_BITS,
    repeats::SoftCall,
    search::{SyncCandidate, SyncSearch},
    signal::{self, BadSampleRate, Signal},
};
use crate::dsc::Sequence;

/// The phasing resembles itself two slots on, so of candidates this close only the best is real. Ten slots is
/// assumed: most of the phasing, and far less than a call.
const MERGE_DISTANCE: i64 = (100 * SAMPLES_PER_BIT) as i64;

/// The longest call and expansion, twice over: one may have waited for another to end.
const HISTORY_SAMPLES: usize = 2 * 10 * MAX_SLOTS * SAMPLES_PER_BIT;

/// An alert's repeat starts within this of its end, even if one between them was lost (§ 11.1). That gap is
/// 920 bits with the long dot pattern: an alert of 720, and the next one's dots.
const MAX_REPEAT_GAP: f64 = (1000 * SAMPLES_PER_BIT) as f64;

/// Audio is taken in pieces of about so many bits, however it is handed over. Assumed: short beside the
/// history that is kept.
const PIECE_BITS: u32 = 40;

/// A candidate this close to the end of a call may be the next call. Four slots is assumed.
const END_OVERLAP: f64 = (40 * SAMPLES_PER_BIT) as f64;

/// A call as it was received. [`Call::read`](crate::dsc::Call::read) gives its meaning.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoded {
    /// Every doubtful symbol is marked as damaged. A call that is not valid has at least one.
    pub sequence: Sequence,
    /// Safe to act on: the call is whole and its error-check character agrees. Its expansion may
    /// still be damaged.
    pub valid: bool,
    /// From the first sample fed to the first phasing character.
    pub start: Duration,
    /// The energy of a bit over the density of the noise (Eb/N0), in dB.
    pub snr: f32,
}

/// Finds calls in a stream of audio, in constant memory. To listen for both signals, run two.
pub struct Receiver {
    signal: Signal,
    sample_rate: u32,
    baseband: Baseband,
    search: SyncSearch,
    /// Those not yet looked into, oldest first.
    candidates: VecDeque<SyncCandidate>,
    decoder: Option<CallDecoder>,
    /// The last call if it was a damaged alert, and the sample at which it ended.
    alert: Option<(Box<SoftCall>, f64)>,
    /// In cycles a bit.
    mistuning: Option<f64>,
}

impl fmt::Debug for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver")
            .field("signal", &self.signal)
            .field("sample_rate", &self.sample_rate)
            .finish_non_exhaustive()
    }
}

impl Receiver {
    pub(crate) const SAMPLE_RATES: std::ops::RangeInclusive<u32> = signal::SAMPLE_RATES;

    /// A receiver for one channel of audio at `sample_rate` Hz, which must be from 6,000 to 384,000.
    ///
    /// ```
    /// use watchkeeper::modem::{Receiver, Signal};
    ///
    /// assert!(Receiver::new(Signal::Vhf, 44_100).is_ok());
    /// assert!(Receiver::new(Signal::Vhf, 0).is_err());
    /// ```
    pub fn new(signal: Signal, sample_rate: u32) -> Result<Self, BadSampleRate> {
        signal::check_sample_rate(sample_rate)?;
        Ok(Self::at_nearest_rate(signal, sample_rate))
    }

    pub(crate) fn at_nearest_rate(signal: Signal, sample_rate: u32) -> Self {
        let sample_rate = sample_rate.clamp(*Self::SAMPLE_RATES.start(), *Self::SAMPLE_RATES.end());
        Self {
            signal,
            sample_rate,
            baseband: Baseband::new(signal, sample_rate),
            search: SyncSearch::new(signal),
            candidates: VecDeque::new(),
            decoder: None,
            alert: None,
            mistuning: None,
        }
    }

    /// Takes the next samples, with full scale at 1. One that is not finite counts as silence.
    ///
    /// Gives each call about six characters after its end, when it is clear that no expansion
    /// follows, or else at the end of the expansion.
    pub fn feed(&mut self, samples: &[f32]) -> Vec<Decoded> {
        let mut calls = Vec::new();
        for piece in samples.chunks(self.piece()) {
            self.baseband.feed(piece);
            for candidate in self.search.advance(&self.baseband) {
                self.add_candidate(candidate);
            }
            self.follow(&mut calls);
            self.baseband.keep(HISTORY_SAMPLES);
        }
        calls
    }

    /// Ends the stream: gives any call that was still being received, and starts afresh with the
    /// time at zero.
    pub fn finish(&mut self) -> Vec<Decoded> {
        let silence = vec![0.0; self.piece()];
        let mut calls = self.feed(&silence);
        while self.decoder.is_some() || !self.candidates.is_empty() {
            calls.extend(self.feed(&silence));
        }
        *self = Self {
            mistuning: self.mistuning,
            ..Self::at_nearest_rate(self.signal, self.sample_rate)
        };
        calls
    }

    /// Whether a dot pattern or a call is being heard now.
    pub fn is_busy(&self) -> bool {
        let since = |candidate: &SyncCandidate| self.baseband.end() as i64 - candidate.start;
        let is_fresh = |candidate: &SyncCandidate| since(candidate) < (2 * PHASING_BITS * SAMPLES_PER_BIT) as i64;
        self.search.has_dot_pattern()
            || self.decoder.as_ref().is_some_and(CallDecoder::is_under_way)
            || self
                .candidates
                .iter()
                .any(|candidate| candidate.is_clear() && is_fresh(candidate))
    }

    /// How far the tones of the present or last call are above where they should be, in Hz.
    pub(crate) fn mistuning(&self) -> Option<f32> {
        self.mistuning
            .map(|cycles| (cycles * f64::from(self.signal.baud())) as f32)
    }

    fn piece(&self) -> usize {
        (PIECE_BITS * self.sample_rate / self.signal.baud()) as usize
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

    /// Follows one candidate at a time, as far as the audio goes.
    fn follow(&mut self, calls: &mut Vec<Decoded>) {
        while let Some(mut decoder) = self.decoder.take().or_else(|| self.next_decoder()) {
            if let Some(next) = self.candidates.iter().find(|next| next.is_unmistakable()) {
                decoder.interrupt(next.start);
            }
            let start = decoder.candidate.start as f64;
            let earlier = self.alert.as_ref().filter(|(_, end)| start - end < MAX_REPEAT_GAP);
            let status = decoder.advance(&self.baseband, earlier.map(|(alert, _)| &**alert));
            if decoder.is_under_way() {
                self.mistuning = Some(decoder.sync.mistuning);
            }
            match status {
                DecodeStatus::NeedsMore => {
                    self.decoder = Some(decoder);
                    return;
                }
                DecodeStatus::NoCall => {}
                DecodeStatus::Ended(ended) => calls.push(self.conclude(&decoder, ended)),
            }
        }
    }

    /// Starts on the oldest candidate, once no better one can be merged with it.
    fn next_decoder(&mut self) -> Option<CallDecoder> {
        let settled = self.baseband.end() as i64 - (PHASING_BITS * SAMPLES_PER_BIT) as i64 - MERGE_DISTANCE;
        let candidate = self.candidates.pop_front_if(|candidate| candidate.start < settled)?;
        Some(CallDecoder::new(self.signal, &self.baseband, candidate))
    }

    fn conclude(&mut self, decoder: &CallDecoder, finished: FinishedCall) -> Decoded {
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
        self.mistuning = Some(decoder.sync.mistuning);
        let seconds = decoder.sync.time_of(0) / SAMPLES_PER_BIT as f64 / f64::from(self.signal.baud());
        let start = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        Decoded {
            sequence,
            valid,
            start,
            snr: decoder.channel.snr_db(),
        }
    }
}
