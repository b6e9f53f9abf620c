//! One line for each call, however many of a recording's receivers heard it.

use std::time::Duration;

use super::band::SignalBand;
use crate::modem::Decoded;

/// Two channels' copies of one call begin within this of each other. Less than half of a VHF call, so that the next
/// is never taken for a copy.
const MAX_DUPLICATE_OFFSET: Duration = Duration::from_millis(200);

struct Heard {
    band: SignalBand,
    /// Never empty. Only one from I and Q has a frequency.
    copies: Vec<Decoded>,
    at: Duration,
}

#[derive(Default)]
pub struct Copies(Vec<Heard>);

impl Copies {
    pub fn add(&mut self, band: SignalBand, call: Decoded, now: Duration) {
        let is_same =
            |heard: &&mut Heard| heard.band == band && heard.copies.iter().all(|copy| are_duplicates(copy, &call));
        match self.0.iter_mut().find(is_same) {
            Some(heard) => heard.copies.push(call),
            None => self.0.push(Heard {
                band,
                copies: vec![call],
                at: now,
            }),
        }
    }

    /// The best copy of each call that was first heard by this time, in the order that they began.
    pub fn take(&mut self, until: Duration) -> Vec<(SignalBand, Decoded)> {
        self.0.sort_by_key(|heard| heard.copies.first().map(|call| call.start));
        let count = self.0.iter().take_while(|heard| heard.at <= until).count();
        self.0.drain(..count).filter_map(Heard::best).collect()
    }
}

impl Heard {
    fn best(self) -> Option<(SignalBand, Decoded)> {
        let (mut from_iq, from_audio): (Vec<_>, Vec<_>) =
            self.copies.into_iter().partition(|copy| copy.frequency.is_some());
        // An MF/HF call in I and Q is on both channels, and weaker on each. If one channel alone has
        // it, and as strongly, that is the audio of one of two radios.
        if let (SignalBand::Hf, [audio]) = (self.band, &from_audio[..]) {
            from_iq.retain(|copy| copy.snr > audio.snr);
        }
        // Of equals this takes the last: the one from I and Q, or else the first to be heard.
        let best = from_audio.into_iter().rev().chain(from_iq).max_by_key(quality)?;
        Some((self.band, best))
    }
}

fn are_duplicates(a: &Decoded, b: &Decoded) -> bool {
    let agree = a
        .sequence
        .symbols
        .iter()
        .zip(&b.sequence.symbols)
        .all(|(a, b)| a.zip(*b).is_none_or(|(a, b)| a == b));
    let on_one_frequency = a.frequency.zip(b.frequency).is_none_or(|(a, b)| a == b);
    agree && on_one_frequency && a.start.abs_diff(b.start) < MAX_DUPLICATE_OFFSET
}

fn quality(Decoded { sequence, valid, .. }: &Decoded) -> (bool, usize) {
    let symbols = sequence.symbols.iter().chain(sequence.expansion.iter().flatten());
    (*valid, symbols.flatten().count())
}
