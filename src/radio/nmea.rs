//! A radio that decodes calls itself and reports them as DSC and DSE sentences. No such radio is
//! known to take a sentence as an order to transmit, so this one only receives.

use std::{collections::VecDeque, time::Duration};

use super::RadioTransport;
use crate::{
    controller::{Abilities, Now, RadioCommand, RadioReport, Reception},
    dsc::{Band, Sequence, Symbol},
    sentences::{CallReport, ExpansionReport},
};

/// A DSE takes 90 ms at 4800 baud. The alarm does not wait longer than this for one.
const HOLD_FOR_EXPANSION: Duration = Duration::from_millis(200);
/// One that comes later still refines the call that it belongs to.
const EXPANSION_COUNTS_FOR: Duration = Duration::from_secs(10);
/// More than any call can carry.
const LONGEST_EXPANSION: usize = 64;

pub struct NmeaRadio {
    band: Band,
    latest: Option<Latest>,
    reports: VecDeque<RadioReport>,
}

struct Latest {
    call: CallReport,
    expansion: Vec<Symbol>,
    at: Duration,
    passed_on: bool,
}

impl NmeaRadio {
    pub fn new(band: Band) -> Self {
        Self { band, latest: None, reports: VecDeque::new() }
    }

    pub fn take_call(&mut self, now: Now, call: CallReport) {
        self.flush();
        let wait = call.expansion_follows;
        self.latest = Some(Latest { call, expansion: Vec::new(), at: now.elapsed, passed_on: false });
        if !wait {
            self.pass_on();
        }
    }

    /// False if it belongs to no call.
    pub fn take_expansion(&mut self, now: Now, expansion: &ExpansionReport) -> bool {
        let belongs = |latest: &&mut Latest| {
            latest.call.is_expanded_by(expansion)
                && now.elapsed <= latest.at + EXPANSION_COUNTS_FOR
                && latest.expansion.len() < LONGEST_EXPANSION
        };
        let Some(latest) = self.latest.as_mut().filter(belongs) else { return false };
        latest.expansion.extend(&expansion.symbols);
        if expansion.is_last {
            self.pass_on();
        }
        true
    }

    /// Stops waiting for an expansion.
    pub fn flush(&mut self) {
        if self.next_deadline().is_some() {
            self.pass_on();
        }
    }

    fn pass_on(&mut self) {
        let Some(latest) = &mut self.latest else { return };
        let symbols = latest.call.symbols.clone();
        let ended = || latest.expansion.iter().chain(symbols.last()).copied().collect();
        let expansion = (!latest.expansion.is_empty()).then(ended);
        self.reports.push_back(RadioReport::Heard(Reception {
            sequence: Sequence { symbols, expansion },
            // The sentence has no frequency, and only on VHF is there just one that it can be.
            frequency: (self.band == Band::Vhf).then(|| self.band.home().dsc()),
            screened: true,
            sequel: std::mem::replace(&mut latest.passed_on, true),
            quality: None,
        }));
    }
}

impl RadioTransport for NmeaRadio {
    fn abilities(&self) -> Abilities {
        Abilities::default()
    }

    fn command(&mut self, _: Now, command: RadioCommand) {
        if let RadioCommand::Transmit(burst) = command {
            self.reports.push_back(RadioReport::Failed(burst.ticket, "this radio only receives".to_owned()));
        }
    }

    fn poll(&mut self, now: Now) -> Option<RadioReport> {
        if self.next_deadline().is_some_and(|deadline| deadline <= now.elapsed) {
            self.pass_on();
        }
        self.reports.pop_front()
    }

    fn next_deadline(&self) -> Option<Duration> {
        self.latest.as_ref().filter(|latest| !latest.passed_on).map(|latest| latest.at + HOLD_FOR_EXPANSION)
    }
}
