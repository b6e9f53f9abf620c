//! One transmission that two receivers both hear is one call.

use std::{collections::VecDeque, time::Duration};

use crate::{
    controller::{Reception, Ship},
    dsc::Call,
};

/// Between two receivers' reports. A radio's sentence or a network may lag a sound card by a second or two.
const MAX_DELAY: Duration = Duration::from_secs(3);
/// More than six frequencies can carry in that time.
const MAX_KEPT: usize = 64;

/// A whole call that the controller has been given.
struct Passed {
    at: Duration,
    reception: Reception,
    /// A second report by one of these is of a second transmission.
    receivers: Vec<usize>,
}

#[derive(Default)]
pub struct Duplicates(VecDeque<Passed>);

impl Duplicates {
    /// What the controller has still to be told, if anything. A damaged call never stands in for another.
    pub fn filter(&mut self, now: Duration, ship: &Ship, reception: Reception) -> Option<Reception> {
        if reception.expansion_update {
            return Some(reception);
        }
        self.0.retain(|passed| now <= passed.at + MAX_DELAY);
        if let Some(passed) = self.0.iter_mut().find(|passed| passed.covers(&reception, ship)) {
            passed.receivers.push(reception.receiver);
            let expansion = &reception.sequence.expansion;
            let adds_expansion = expansion.is_some() && *expansion != passed.reception.sequence.expansion;
            return adds_expansion.then_some(Reception {
                expansion_update: true,
                ..reception
            });
        }
        if reception.sequence.is_whole() {
            if self.0.len() == MAX_KEPT {
                self.0.pop_front();
            }
            self.0.push_back(Passed {
                at: now,
                receivers: vec![reception.receiver],
                reception: reception.clone(),
            });
        }
        Some(reception)
    }
}

impl Passed {
    fn covers(&self, later: &Reception, ship: &Ship) -> bool {
        let first = &self.reception;
        // A radio may know of a group that we do not, and its word that the call is for us must get through.
        let was_taken = || first.prefiltered || Call::read(&first.sequence).is_ok_and(|it| ship.is_addressed(&it.to));
        !self.receivers.contains(&later.receiver)
            && (later.frequency.is_none() || later.frequency == first.frequency)
            && first.sequence.is_identical(&later.sequence)
            && (!later.prefiltered || was_taken())
    }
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
    fn a_whole_call_is_never_dropped_for_a_damaged_one() {
        assert_eq!(new_calls([(0, 1, DAMAGED), (0, 2, ALERT)]), [true, true]);
    }
}
