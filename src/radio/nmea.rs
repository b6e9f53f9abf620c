//! A radio that decodes calls itself and reports them, as DSC and DSE sentences or on NMEA 2000. No
//! such radio is known to take a report as an order to transmit, so this one only receives.

use std::{collections::VecDeque, time::Duration};

use super::RadioTransport;
use crate::{
    controller::{Abilities, Now, RadioCommand, RadioReport, Reception},
    dsc::{Band, Sequence, Symbol},
    instruments::{BusCall, CallReport, ExpansionReport},
};

/// A DSE takes 90 ms at 4800 baud. It is awaited no longer than this.
const WAIT_FOR_EXPANSION: Duration = Duration::from_millis(200);
/// One that comes later still refines the call that it belongs to.
const EXPANSION_COUNTS_FOR: Duration = Duration::from_secs(10);
/// More calls than several radios report in that time.
const MAX_RECENT: usize = 32;
/// More than any call can carry.
const MAX_EXPANSION: usize = 64;
/// A call that is partly inferred waits so long for another route to give it in full.
const WAIT_FOR_FULLER_REPORT: Duration = Duration::from_secs(1);
/// More than one channel carries in that time. Past it none waits.
const MAX_WAITING: usize = 16;

pub struct NmeaRadio {
    band: Band,
    /// Newest first. With several radios, another's call may come between a call and its expansion.
    recent: VecDeque<Reported>,
    /// Each with the time at which it is passed on.
    inferred: VecDeque<(Duration, Reception)>,
    reports: VecDeque<RadioReport>,
}

struct Reported {
    call: CallReport,
    route: u64,
    expansion: Vec<Symbol>,
    at: Duration,
    awaits_expansion: bool,
}

impl Reported {
    /// With its expansion so far.
    fn sequence(&self) -> Sequence {
        let symbols = self.call.symbols.clone();
        let ended = || self.expansion.iter().chain(symbols.last()).copied().collect();
        let expansion = (!self.expansion.is_empty()).then(ended);
        Sequence { symbols, expansion }
    }
}

impl NmeaRadio {
    pub fn new(band: Band) -> Self {
        Self {
            band,
            recent: VecDeque::new(),
            inferred: VecDeque::new(),
            reports: VecDeque::new(),
        }
    }

    /// The call is passed on at once, and again with its expansion when that has come.
    pub fn take_call(&mut self, now: Now, call: CallReport, route: u64) {
        self.stop_awaiting_expansion();
        let awaits_expansion = call.expansion_follows;
        self.recent.truncate(MAX_RECENT - 1);
        self.recent.push_front(Reported {
            call,
            route,
            expansion: Vec::new(),
            at: now.elapsed,
            awaits_expansion,
        });
        self.pass_on(0, false);
    }

    pub fn take_bus_call(&mut self, now: Now, call: BusCall) {
        let reception = Reception {
            inferred: call.inferred,
            ..self.reception(call.sequence, call.route)
        };
        if call.inferred && self.inferred.len() < MAX_WAITING {
            self.inferred
                .push_back((now.elapsed + WAIT_FOR_FULLER_REPORT, reception));
            return;
        }
        // One radio's calls keep their order.
        let earlier = self
            .inferred
            .iter()
            .rposition(|(_, waiting)| waiting.route == call.route);
        self.pass_on_inferred(earlier.map_or(0, |index| index + 1));
        self.reports.push_back(RadioReport::Heard(reception));
    }

    fn pass_on_inferred(&mut self, count: usize) {
        let receptions = self.inferred.drain(..count).map(|(_, reception)| reception);
        self.reports.extend(receptions.map(RadioReport::Heard));
    }

    /// False if it belongs to no call.
    pub fn take_expansion(&mut self, now: Now, expansion: &ExpansionReport, route: u64) -> bool {
        let belongs = |reported: &Reported| {
            reported.call.is_expanded_by(expansion)
                && now.elapsed <= reported.at + EXPANSION_COUNTS_FOR
                && reported.expansion.len() < MAX_EXPANSION
        };
        // Two radios may report different calls about one ship, so the same radio's goes first.
        let candidates = self.recent.iter_mut().enumerate().filter(|(_, it)| belongs(it));
        let best = candidates.min_by_key(|(_, it)| (it.call.talker != expansion.talker, it.route != route));
        let Some((index, reported)) = best else {
            return false;
        };
        // The same one may come by a second route.
        if !reported.expansion.ends_with(&expansion.symbols) {
            reported.expansion.extend(&expansion.symbols);
        }
        if expansion.is_last {
            reported.awaits_expansion = false;
            self.pass_on(index, true);
        }
        true
    }

    /// Waits for nothing any longer.
    pub fn flush(&mut self) {
        self.stop_awaiting_expansion();
        self.pass_on_inferred(self.inferred.len());
    }

    pub fn awaits_expansion(&self) -> bool {
        self.expansion_deadline().is_some()
    }

    fn expansion_deadline(&self) -> Option<Duration> {
        let latest = self.recent.front().filter(|latest| latest.awaits_expansion)?;
        Some(latest.at + WAIT_FOR_EXPANSION)
    }

    /// Passes on any part of it that has come.
    fn stop_awaiting_expansion(&mut self) {
        let Some(latest) = self.recent.front_mut().filter(|latest| latest.awaits_expansion) else {
            return;
        };
        latest.awaits_expansion = false;
        if !latest.expansion.is_empty() {
            self.pass_on(0, true);
        }
    }

    /// The last call, with its expansion so far.
    pub fn latest(&self) -> Option<Sequence> {
        self.recent.front().map(Reported::sequence)
    }

    fn pass_on(&mut self, index: usize, expansion_update: bool) {
        let Some(reported) = self.recent.get(index) else {
            return;
        };
        self.reports.push_back(RadioReport::Heard(Reception {
            expansion_update,
            ..self.reception(reported.sequence(), reported.route)
        }));
    }

    fn reception(&self, sequence: Sequence, route: u64) -> Reception {
        Reception {
            sequence,
            // The report has no frequency, and only on VHF is there just one that it can be.
            frequency: (self.band == Band::Vhf).then(|| self.band.home().dsc()),
            prefiltered: true,
            route,
            ..Reception::default()
        }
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
        if self
            .expansion_deadline()
            .is_some_and(|deadline| deadline <= now.elapsed)
        {
            self.stop_awaiting_expansion();
        }
        self.pass_on_inferred(self.inferred.partition_point(|(due, _)| *due <= now.elapsed));
        self.reports.pop_front()
    }

    fn next_deadline(&self) -> Option<Duration> {
        let inferred = self.inferred.front().map(|(due, _)| *due);
        self.expansion_deadline().into_iter().chain(inferred).min()
    }
}
