//! One call may be heard in several ways at once: with and without the notch, at two pitches close together,
//! or by two detectors. This gives each call once, in its best copy.

use super::{decoded::Decoded, signal::Signal};

/// Copies of one call begin within so many bits of each other, even if one has slipped by a pair of slots.
const MAX_OFFSET_BITS: f64 = 40.0;

/// What is this close in frequency is on one DSC frequency. The next is 500 Hz away, and a call can be made out
/// from a single tone at 170 Hz from its place.
const NEAR_HZ: f64 = 300.0;

/// A strong call can be made out from its splatter, anywhere in the audio.
const SPLATTER_HZ: f64 = 3000.0;

/// A copy waits until nothing more can begin within so many bits of it. That covers a phasing that was taken
/// up in the dots before the real one.
const WAIT_BITS: f64 = 120.0;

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
    /// Only the copy at the right pitch has both tones.
    pub weaker_tone_snr: f32,
    /// It was heard at the pitch where calls should be.
    pub is_expected: bool,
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

    /// A valid call at the expected pitch is given at once. Any other waits for `horizon`, the time in seconds
    /// before which no more calls can begin.
    pub fn take(&mut self, horizon: f64) -> Vec<Heard> {
        let is_settled = |heard: &mut Heard| {
            (heard.call.valid && heard.is_expected) || heard.start() + heard.seconds(WAIT_BITS) < horizon
        };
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
        let distance = (self.hz - other.hz).abs();
        if self.signal != other.signal || distance > SPLATTER_HZ {
            return false;
        }
        let margin = self.seconds(MAX_OFFSET_BITS);
        let is_near = distance < NEAR_HZ;
        let begins_with_it = (self.start() - other.start()).abs() < margin;
        if self.call.valid && other.call.valid {
            return begins_with_it && self.call.sequence.symbols == other.call.sequence.symbols;
        }
        if begins_with_it && (is_near || self.mostly_agrees_with(other)) {
            return true;
        }
        // Turned over, or from afar, a call's dots and digits can pass for phasing.
        let is_turned_over = self.call.inverted != other.call.inverted;
        let lead = if is_turned_over || !is_near {
            self.seconds(WAIT_BITS)
        } else {
            0.0
        };
        if other.call.valid || !(self.start() - lead..self.end - margin).contains(&other.start()) {
            return false;
        }
        if is_near {
            self.call.valid || is_turned_over
        } else {
            self.call.valid && other.call.sequence.symbols[0].is_none()
        }
    }

    /// Two calls of one kind share their format and fillers, but differ in several symbols.
    fn mostly_agrees_with(&self, other: &Self) -> bool {
        let pairs = self.call.sequence.symbols.iter().zip(&other.call.sequence.symbols);
        pairs.filter(|(a, b)| a.is_some() && b.is_some() && a != b).count() <= 1
    }

    fn quality(&self) -> (bool, usize, f32) {
        let sequence = &self.call.sequence;
        let symbols = sequence.symbols.iter().chain(sequence.expansion.iter().flatten());
        (self.call.valid, symbols.flatten().count(), self.weaker_tone_snr)
    }
}
