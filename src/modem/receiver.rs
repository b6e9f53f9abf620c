//! The streaming receiver: audio in, calls out, in constant memory.

use std::{collections::VecDeque, time::Duration};

use super::{
    Decoded, Signal,
    baseband::{Baseband, SAMPLES_PER_BIT},
    phasing::PHASING_BITS,
    reception::{Ended, MAX_SLOTS, Progress, Reception},
    repeats::Hearing,
    search::{Search, Sighting},
};

/// The phasing resembles itself two slots on, so of sightings this close only the best is real.
const RIVALS: i64 = (100 * SAMPLES_PER_BIT) as i64;

/// The longest call and expansion, twice over: one may have waited for another to end.
const KEPT: usize = 2 * 10 * MAX_SLOTS * SAMPLES_PER_BIT;

/// An alert's repeat starts within this of its end, even if one between them was lost (§ 11.1).
const REPEAT_WITHIN: f64 = (1000 * SAMPLES_PER_BIT) as f64;

/// Audio is taken in pieces of about so many bits, however it is handed over.
const PIECE_BITS: u32 = 40;

pub struct Receiver {
    signal: Signal,
    sample_rate: u32,
    baseband: Baseband,
    search: Search,
    /// Those not yet looked into, oldest first.
    sightings: VecDeque<Sighting>,
    reception: Option<Reception>,
    /// The last call if it was a damaged alert, and the sample at which it ended.
    alert: Option<(Box<Hearing>, f64)>,
    /// In cycles a bit.
    mistuning: Option<f64>,
}

impl Receiver {
    /// The rates that make sense: below them the upper tone is lost.
    pub const SAMPLE_RATES: std::ops::RangeInclusive<u32> = 6000..=384_000;

    pub fn new(signal: Signal, sample_rate: u32) -> Self {
        let sample_rate = sample_rate.clamp(*Self::SAMPLE_RATES.start(), *Self::SAMPLE_RATES.end());
        Self {
            signal,
            sample_rate,
            baseband: Baseband::new(signal, sample_rate),
            search: Search::new(signal),
            sightings: VecDeque::new(),
            reception: None,
            alert: None,
            mistuning: None,
        }
    }

    /// Gives each call about six characters after its end, when it is clear that no expansion
    /// follows, or else at the end of the expansion.
    pub fn feed(&mut self, samples: &[f32]) -> Vec<Decoded> {
        let mut calls = Vec::new();
        for piece in samples.chunks(self.piece()) {
            self.baseband.feed(piece);
            for sighting in self.search.advance(&self.baseband) {
                self.note(sighting);
            }
            self.follow(&mut calls);
            self.baseband.keep(KEPT);
        }
        calls
    }

    /// Gives what was still being received, and starts afresh, with the time at zero.
    pub fn finish(&mut self) -> Vec<Decoded> {
        let silence = vec![0.0; self.piece()];
        let mut calls = self.feed(&silence);
        while self.reception.is_some() || !self.sightings.is_empty() {
            calls.extend(self.feed(&silence));
        }
        *self = Self {
            mistuning: self.mistuning,
            ..Self::new(self.signal, self.sample_rate)
        };
        calls
    }

    /// Whether a dot pattern or a call is being heard now.
    pub fn is_busy(&self) -> bool {
        let since = |sighting: &Sighting| self.baseband.end() as i64 - sighting.start;
        let is_fresh = |sighting: &Sighting| since(sighting) < (2 * PHASING_BITS * SAMPLES_PER_BIT) as i64;
        self.search.hears_dots()
            || self.reception.as_ref().is_some_and(Reception::is_under_way)
            || self
                .sightings
                .iter()
                .any(|sighting| sighting.is_clear() && is_fresh(sighting))
    }

    /// How far the tones of the present or last call are above where they should be, in Hz.
    pub fn mistuning(&self) -> Option<f32> {
        self.mistuning
            .map(|cycles| (cycles * f64::from(self.signal.baud())) as f32)
    }

    fn piece(&self) -> usize {
        (PIECE_BITS * self.sample_rate / self.signal.baud()) as usize
    }

    fn note(&mut self, sighting: Sighting) {
        match self
            .sightings
            .back_mut()
            .filter(|last| sighting.start - last.start <= RIVALS)
        {
            Some(rival) if rival.likeness < sighting.likeness => *rival = sighting,
            Some(_) => {}
            None => self.sightings.push_back(sighting),
        }
    }

    /// Follows one sighting at a time, as far as the audio goes.
    fn follow(&mut self, calls: &mut Vec<Decoded>) {
        while let Some(mut reception) = self.reception.take().or_else(|| self.next_reception()) {
            if let Some(next) = self.sightings.iter().find(|next| next.is_unmistakable()) {
                reception.interrupt(next.start);
            }
            let start = reception.sighting.start as f64;
            let earlier = self.alert.as_ref().filter(|(_, end)| start - end < REPEAT_WITHIN);
            let progress = reception.advance(&self.baseband, earlier.map(|(alert, _)| &**alert));
            if reception.is_under_way() {
                self.mistuning = Some(reception.tuning.mistuning);
            }
            match progress {
                Progress::Listening => {
                    self.reception = Some(reception);
                    return;
                }
                Progress::Nothing => {}
                Progress::Ended(ended) => calls.push(self.conclude(&reception, ended)),
            }
        }
    }

    /// Starts on the oldest sighting, once no rival to it can turn up.
    fn next_reception(&mut self) -> Option<Reception> {
        let settled = self.baseband.end() as i64 - (PHASING_BITS * SAMPLES_PER_BIT) as i64 - RIVALS;
        let sighting = self.sightings.pop_front_if(|sighting| sighting.start < settled)?;
        Some(Reception::new(self.signal, &self.baseband, sighting))
    }

    fn conclude(&mut self, reception: &Reception, Ended { sequence, hearing, end }: Ended) -> Decoded {
        let valid = hearing.verdict.valid;
        // Parts of a call look a little like phasing. But a damaged one may have been cut into by another.
        let last_slots = (40 * SAMPLES_PER_BIT) as f64;
        let may_be_real =
            |other: &Sighting| !valid && (other.is_clear() || other.likeness > reception.sighting.likeness);
        self.sightings
            .retain(|other| other.start as f64 > end - last_slots || may_be_real(other));
        // A valid alert needs no help, and would talk a weak one from another ship into being itself.
        self.alert = (hearing.seems_an_alert() && !valid).then_some((hearing, end));
        self.mistuning = Some(reception.tuning.mistuning);
        let seconds = reception.tuning.time_of(0) / SAMPLES_PER_BIT as f64 / f64::from(self.signal.baud());
        let start = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        Decoded {
            sequence,
            valid,
            start,
            snr: reception.path.snr_db(),
        }
    }
}
