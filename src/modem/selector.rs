//! One call may be heard in several ways at once: with and without the notch, at two pitches close together,
//! or by two detectors. This gives each call once, in its best copy.

use super::{decoded::Decoded, signal::Signal};

/// Copies of one call begin within so many bits of each other, even if one has slipped by a pair of slots.
const MAX_OFFSET_BITS: f64 = 40.0;

/// Copies of one call are this close in frequency, even if one was made out from a single tone. The next DSC
/// frequency is 500 Hz away.
const MAX_OFFSET_HZ: f64 = 300.0;

/// How long a call is remembered after its end, in bits. A late copy comes from samples that were kept, and
/// none are kept as long as this.
const MEMORY_BITS: f64 = 4000.0;

/// One copy of a call.
#[derive(Clone)]
pub struct Heard {
    pub call: Decoded,
    pub signal: Signal,
    /// In seconds, like the call's start.
    pub end: f64,
    /// Where it was, in the audio or on the air.
    pub hz: f64,
}

#[derive(Default)]
pub struct Selector {
    /// Those that a better copy may yet replace.
    waiting: Vec<Heard>,
    given: Vec<Heard>,
}

impl Selector {
    pub fn offer(&mut self, heard: Heard) {
        // A damaged copy that was given too soon must not hide a valid one.
        let is_known = |given: &Heard| given.explains(&heard) && (given.call.valid || !heard.call.valid);
        let is_better = |other: &Heard| other.explains(&heard) && other.quality() >= heard.quality();
        if self.given.iter().any(is_known) || self.waiting.iter().any(is_better) {
            return;
        }
        self.waiting.retain(|other| !heard.explains(other));
        self.waiting.push(heard);
    }

    /// A valid call is given at once. A damaged one waits until `horizon` has passed its start: that is the
    /// time in seconds before which no more calls can begin.
    pub fn take(&mut self, horizon: f64) -> Vec<Heard> {
        let is_settled =
            |heard: &mut Heard| heard.call.valid || heard.start() + heard.seconds(MAX_OFFSET_BITS) < horizon;
        let mut settled: Vec<Heard> = self.waiting.extract_if(.., is_settled).collect();
        settled.sort_by_key(|heard| heard.call.start);
        self.given
            .retain(|given| given.end + given.seconds(MEMORY_BITS) > horizon);
        self.given.extend(settled.iter().cloned());
        settled
    }
}

impl Heard {
    pub fn start(&self) -> f64 {
        self.call.start.as_secs_f64()
    }

    fn seconds(&self, bits: f64) -> f64 {
        bits / f64::from(self.signal.baud())
    }

    /// Whether the other is a copy of this call, or only a part of it that was taken for a call.
    fn explains(&self, other: &Self) -> bool {
        if self.signal != other.signal || (self.hz - other.hz).abs() > MAX_OFFSET_HZ {
            return false;
        }
        let margin = self.seconds(MAX_OFFSET_BITS);
        let begins_with_it = (self.start() - other.start()).abs() < margin;
        if self.call.valid && other.call.valid {
            return begins_with_it && self.call.sequence.symbols == other.call.sequence.symbols;
        }
        // Turned over, a call's digits can pass for phasing.
        let may_be_a_part = !other.call.valid && (self.call.valid || self.call.inverted != other.call.inverted);
        begins_with_it || (may_be_a_part && (self.start()..self.end - margin).contains(&other.start()))
    }

    fn quality(&self) -> (bool, usize) {
        let sequence = &self.call.sequence;
        let symbols = sequence.symbols.iter().chain(sequence.expansion.iter().flatten());
        (self.call.valid, symbols.flatten().count())
    }
}
