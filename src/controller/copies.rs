//! When a damaged call counts as a copy of another, and its repair (Annex 4 3.1.7).
//!
//! Annex 4 2.15 lets a lost symbol match anything, so that a badly damaged call is "identical" to
//! almost any other. Here the symbols that did arrive must also show that the two belong together.

use std::time::Duration;

use super::Moment;
use crate::dsc::{Call, Distress, Position, Sequence, Symbol};

/// Spans the repeat of an alert (4.5 minutes) and of a man-overboard device (5.1).
pub const COPIES_COME_WITHIN: Duration = Duration::from_secs(6 * 60);
/// Of the five symbols of an identity or a position. Two give little more than the country.
const ENOUGH_SYMBOLS: usize = 3;
/// More than a casualty moves or a report errs in half an hour, and less than VHF carries.
const SAME_PLACE_MILES: f64 = 10.0;
/// Bounds the memory. Of more in six minutes, the oldest go unrepaired.
const MAX_KEPT: usize = 200;

/// The alerts of one attempt come within this time (5.3.4 d).
pub fn attempt_length(vhf: bool) -> Duration {
    Duration::from_secs(if vhf { 5 } else { 60 })
}

pub fn is_same_place(a: Position, b: Position) -> bool {
    a == b || a.range_and_bearing(b).0 <= SAME_PLACE_MILES
}

/// Whether both give the same position, to the minute, for the same time.
pub fn is_same_fix(a: &Distress, b: &Distress) -> bool {
    a.position.symbols() == b.position.symbols() && a.time == b.time
}

fn shared_symbols(a: &[Symbol], b: &[Symbol]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a.is_some() && a == b).count()
}

/// Whether two calls, heard so far `apart` and one of them damaged, are about the same distress.
pub fn is_same_distress(a: &Distress, b: &Distress, apart: Duration, vhf: bool) -> bool {
    if apart > COPIES_COME_WITHIN || !a.could_be_same_event(b, vhf) {
        return false;
    }
    if a.known_casualty().is_some() && b.known_casualty().is_some() {
        return true;
    }
    let alike = shared_symbols(&a.casualty.symbols(), &b.casualty.symbols()) >= ENOUGH_SYMBOLS;
    if let (Some(first), Some(second)) = (a.known_position(), b.known_position()) {
        return (is_same_fix(a, b) && a.time.is_good()) || (alike && is_same_place(first, second));
    }
    if !alike || !a.position.agrees(&b.position) {
        return false;
    }
    // Nines stand for no position, and two ships can share those.
    let mut digits = a.position.symbols();
    for symbol in &mut digits {
        if symbol.is_some_and(|pair| pair >= 99) {
            *symbol = None;
        }
    }
    if shared_symbols(&digits, &b.position.symbols()) >= ENOUGH_SYMBOLS {
        return true;
    }
    // A ship sends its alert five times. A device sends once, and its neighbours are numbered alike.
    apart <= attempt_length(vhf) && !a.casualty.digits().starts_with("97")
}

/// Whether the two, heard so far `apart`, are one call sent twice.
pub fn is_copy(a: &Sequence, b: &Sequence, apart: Duration, vhf: bool) -> bool {
    if !a.is_identical(b) {
        return false;
    }
    if a.is_whole() && b.is_whole() {
        return true;
    }
    // One with no format specifier can be read in the other's layout.
    let read = |sequence: &Sequence, other: &Sequence| {
        let mut sequence = sequence.clone();
        let format = sequence.symbols.first_mut()?;
        *format = format.or(*other.symbols.first()?);
        Call::read(&sequence).ok()
    };
    let (Some(first), Some(second)) = (read(a, b), read(b, a)) else {
        return a.symbols == b.symbols;
    };
    match (first.distress(), second.distress()) {
        (Some(first), Some(second)) => is_same_distress(first, second, apart, vhf),
        _ => a.symbols == b.symbols || shared_symbols(&first.from.symbols(), &second.from.symbols()) >= ENOUGH_SYMBOLS,
    }
}

/// The damaged calls for this ship of the last few minutes.
#[derive(Clone, Default)]
pub struct DamagedCopies(Vec<(Moment, Sequence)>);

impl DamagedCopies {
    /// Two copies, damaged in different places, make a better one.
    pub fn repair(&mut self, sequence: &Sequence, now: Moment, vhf: bool) -> Sequence {
        self.0.retain(|(at, _)| now.since(*at) <= COPIES_COME_WITHIN);
        let mut repaired = sequence.clone();
        if let Some(index) = self
            .0
            .iter()
            .rposition(|(at, copy)| is_copy(copy, sequence, now.since(*at), vhf))
        {
            let (_, earlier) = self.0.remove(index);
            repaired.repair(&earlier);
            // The earlier expansion may refine a position that the ship has since left.
            repaired.expansion.clone_from(&sequence.expansion);
        }
        repaired
    }

    /// Not for a call to another ship: its address would be given to a later call that was to us.
    pub fn keep(&mut self, sequence: &Sequence, now: Moment) {
        if sequence.is_whole() {
            return;
        }
        if self.0.len() == MAX_KEPT {
            self.0.remove(0);
        }
        self.0.push((now, sequence.clone()));
    }
}
