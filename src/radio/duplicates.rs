//! One transmission that two receivers both hear, or that is reported by two routes, is one call.

use std::{collections::VecDeque, time::Duration};

use super::reports;
use crate::{
    controller::{Reception, Ship},
    dsc::{Address, Call, Distress, Sequence, Symbol},
    instruments::ROUTES_AGREE_WITHIN,
};

/// More than six frequencies can carry in that time.
const MAX_KEPT: usize = 64;

/// A receiver of ours, or a route by which a radio reports.
type Way = (usize, u64);

fn way(reception: &Reception) -> Way {
    (reception.receiver, reception.route)
}

/// A call that the controller has been given.
struct Passed {
    at: Duration,
    /// With all that its reports have said.
    reception: Reception,
    /// Each with its own symbols. A second report by one of these ways is of a second transmission.
    reports: Vec<(Way, Vec<Symbol>)>,
}

#[derive(Default)]
pub struct Duplicates(VecDeque<Passed>);

impl Duplicates {
    /// What the controller has still to be told, if anything. A damaged call never stands in for another.
    pub fn filter(&mut self, now: Duration, ship: &Ship, reception: Reception) -> Option<Reception> {
        self.0.retain(|passed| now <= passed.at + ROUTES_AGREE_WITHIN);
        let report = (way(&reception), reception.sequence.symbols.clone());
        if reception.expansion_update {
            let shared = |passed: &&mut Passed| passed.reports.len() > 1 && passed.reports.contains(&report);
            let Some(passed) = self.0.iter_mut().rfind(shared) else {
                return Some(reception);
            };
            return passed.update(passed.reception.sequence.symbols.clone(), reception);
        }
        for passed in &mut self.0 {
            if let Some(symbols) = passed.combined_with(&reception, ship) {
                passed.reports.push(report);
                return passed.update(symbols, reception);
            }
        }
        if reception.sequence.is_whole() || reception.prefiltered {
            if self.0.len() == MAX_KEPT {
                self.0.pop_front();
            }
            self.0.push_back(Passed {
                at: now,
                reports: vec![report],
                reception: reception.clone(),
            });
        }
        Some(reception)
    }
}

impl Passed {
    /// The symbols of both together, if `later` is another report of this transmission.
    fn combined_with(&self, later: &Reception, ship: &Ship) -> Option<Vec<Symbol>> {
        let first = &self.reception;
        // A radio may know of a group that we do not, and its word that the call is for us must get through.
        let was_taken = || first.prefiltered || Call::read(&first.sequence).is_ok_and(|it| ship.is_addressed(&it.to));
        let same_frequency = match (first.frequency, later.frequency) {
            (Some(first), Some(later)) => first == later,
            (None, Some(_)) => first.prefiltered,
            (_, None) => true,
        };
        let is_another_way = self.reports.iter().all(|(known, _)| *known != way(later));
        if !is_another_way || !same_frequency || (later.prefiltered && !was_taken()) {
            return None;
        }
        let is_whole_copy = first.sequence.is_whole() && first.sequence.is_identical(&later.sequence);
        if is_whole_copy || first.sequence.symbols == later.sequence.symbols {
            return Some(first.sequence.symbols.clone());
        }
        if (first.prefiltered || later.prefiltered) && is_complete(&first.sequence) {
            return reports::combine(first, later);
        }
        None
    }

    /// The call again, if `later` has added to it.
    fn update(&mut self, symbols: Vec<Symbol>, later: Reception) -> Option<Reception> {
        let known = &mut self.reception;
        // An expansion gives the decimals of its own report's minutes.
        let minutes = |symbols: &[Symbol]| Call::read(&Sequence::new(symbols.to_vec(), None)).ok()?.position();
        let same_minutes = minutes(&symbols) == minutes(&later.sequence.symbols);
        let expansion = later.sequence.expansion.filter(|_| same_minutes);
        let sequence = Sequence::new(symbols, expansion.or(known.sequence.expansion.clone()));
        let frequency = known.frequency.or(later.frequency);
        if (&sequence, frequency) == (&known.sequence, known.frequency) {
            return None;
        }
        known.sequence = sequence.clone();
        known.frequency = frequency;
        Some(Reception {
            sequence,
            frequency,
            prefiltered: known.prefiltered || later.prefiltered,
            expansion_update: true,
            ..later
        })
    }
}

/// Whole, but for the group or the sender that a radio's report has no room for.
fn is_complete(sequence: &Sequence) -> bool {
    let lacks_only_that = |call: Call| {
        matches!(call.to, Address::Group(_) | Address::Area(_)) && call.distress().is_none_or(Distress::is_complete)
    };
    sequence.is_whole() || Call::read(sequence).is_ok_and(lacks_only_that)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsc::Frequency;

    const ALERT: &str = "112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127";
    const DAMAGED: &str = "112 20 0 ? 0 20 105 15 2 0 4 10 11 58 100 127";

    /// For each report of a second, a receiver and a call: whether it comes out as a new call.
    fn new_calls<const N: usize>(reports: [(u64, usize, &str); N]) -> [bool; N] {
        let mut duplicates = Duplicates::default();
        reports.map(|(second, receiver, symbols)| {
            let reception = Reception {
                receiver,
                ..Reception::on(Frequency::CHANNEL_70, symbols.parse().unwrap())
            };
            duplicates
                .filter(Duration::from_secs(second), &Ship::default(), reception)
                .is_some_and(|passed| !passed.expansion_update)
        })
    }

    #[test]
    fn each_transmission_counts_once() {
        let twice = [
            (0, 1, ALERT),
            (1, 1, ALERT),
            (1, 2, ALERT),
            (2, 2, DAMAGED),
            (2, 2, ALERT),
        ];
        assert_eq!(new_calls(twice), [true, true, false, false, true]);
        assert_eq!(new_calls([(0, 1, ALERT), (4, 2, ALERT)]), [true, true]);
    }

    #[test]
    fn a_sound_card_and_a_radios_report_make_one_call_whichever_is_first() {
        let pairs = [
            // No mode, and a position that was rounded.
            (ALERT, "112 20 0 0 0 20 105 15 2 10 4 10 11 58 126 127"),
            (
                "102 15 20 10 5 8 112 0 20 0 0 10 112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127",
                "102 15 20 10 5 8 112 ? ? ? ? ? 112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127",
            ),
        ];
        for (heard, reported) in pairs {
            let heard = Reception {
                receiver: 1,
                ..Reception::on(Frequency::Hz(2_187_500), heard.parse().unwrap())
            };
            let reported = Reception {
                sequence: reported.parse().unwrap(),
                prefiltered: true,
                ..Reception::default()
            };
            let after = |first: &Reception, second: &Reception| {
                let mut duplicates = Duplicates::default();
                duplicates.filter(Duration::ZERO, &Ship::default(), first.clone());
                duplicates.filter(Duration::from_secs(1), &Ship::default(), second.clone())
            };
            assert_eq!(after(&heard, &reported), None);
            let update = after(&reported, &heard).unwrap();
            assert!(update.expansion_update && update.sequence.is_whole() && update.frequency == heard.frequency);
        }
    }

    #[test]
    fn a_whole_call_is_never_dropped_for_a_damaged_one() {
        assert_eq!(new_calls([(0, 1, DAMAGED), (0, 2, ALERT)]), [true, true]);
    }
}
