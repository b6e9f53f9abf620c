//! A radio that decodes calls itself and reports them as DSC and DSE sentences. No such radio is
//! known to take a sentence as an order to transmit, so this one only receives.

use std::{collections::VecDeque, time::Duration};

use super::RadioTransport;
use crate::{
    controller::{Abilities, Now, RadioCommand, RadioReport, Reception},
    dsc::{Band, Sequence, Symbol},
    instruments::{CallReport, ExpansionReport},
};

/// A DSE takes 90 ms at 4800 baud. It is awaited no longer than this.
const WAIT_FOR_EXPANSION: Duration = Duration::from_millis(200);
/// One that comes later still refines the call that it belongs to.
const EXPANSION_COUNTS_FOR: Duration = Duration::from_secs(10);
/// More than any call can carry.
const MAX_EXPANSION: usize = 64;

pub struct NmeaRadio {
    band: Band,
    latest: Option<Latest>,
    reports: VecDeque<RadioReport>,
}

struct Latest {
    call: CallReport,
    expansion: Vec<Symbol>,
    at: Duration,
    awaits_expansion: bool,
}

impl NmeaRadio {
    pub fn new(band: Band) -> Self {
        Self {
            band,
            latest: None,
            reports: VecDeque::new(),
        }
    }

    /// The call is passed on at once, and again with its expansion when that has come.
    pub fn take_call(&mut self, now: Now, call: CallReport) {
        self.flush();
        let awaits_expansion = call.expansion_follows;
        self.latest = Some(Latest {
            call,
            expansion: Vec::new(),
            at: now.elapsed,
            awaits_expansion,
        });
        self.pass_on(false);
    }

    /// False if it belongs to no call.
    pub fn take_expansion(&mut self, now: Now, expansion: &ExpansionReport) -> bool {
        let belongs = |latest: &&mut Latest| {
            latest.call.is_expanded_by(expansion)
                && now.elapsed <= latest.at + EXPANSION_COUNTS_FOR
                && latest.expansion.len() < MAX_EXPANSION
        };
        let Some(latest) = self.latest.as_mut().filter(belongs) else {
            return false;
        };
        latest.expansion.extend(&expansion.symbols);
        if expansion.is_last {
            latest.awaits_expansion = false;
            self.pass_on(true);
        }
        true
    }

    /// Stops waiting for an expansion, and passes on any part of it that has come.
    pub fn flush(&mut self) {
        let Some(latest) = self.latest.as_mut().filter(|latest| latest.awaits_expansion) else {
            return;
        };
        latest.awaits_expansion = false;
        if !latest.expansion.is_empty() {
            self.pass_on(true);
        }
    }

    /// The last call, with its expansion so far.
    pub fn latest(&self) -> Option<Sequence> {
        let latest = self.latest.as_ref()?;
        let symbols = latest.call.symbols.clone();
        let ended = || latest.expansion.iter().chain(symbols.last()).copied().collect();
        let expansion = (!latest.expansion.is_empty()).then(ended);
        Some(Sequence { symbols, expansion })
    }

    fn pass_on(&mut self, expansion_update: bool) {
        let Some(sequence) = self.latest() else { return };
        self.reports.push_back(RadioReport::Heard(Reception {
            sequence,
            // The sentence has no frequency, and only on VHF is there just one that it can be.
            frequency: (self.band == Band::Vhf).then(|| self.band.home().dsc()),
            prefiltered: true,
            expansion_update,
            ..Reception::default()
        }));
    }
}

impl RadioTransport for NmeaRadio {
    fn abilities(&self) -> Abilities {
        Abilities::default()
    }

    fn command(&mut self, _: Now, command: RadioCommand) {
        if let RadioCommand::Transmit(burst) = command {
            self.reports
                .push_back(RadioReport::Failed(burst.ticket, "this radio only receives".to_owned()));
        }
    }

    fn poll(&mut self, now: Now) -> Option<RadioReport> {
        if self.next_deadline().is_some_and(|deadline| deadline <= now.elapsed) {
            self.flush();
        }
        self.reports.pop_front()
    }

    fn next_deadline(&self) -> Option<Duration> {
        self.latest
            .as_ref()
            .filter(|latest| latest.awaits_expansion)
            .map(|latest| latest.at + WAIT_FOR_EXPANSION)
    }
}
