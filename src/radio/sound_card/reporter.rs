//! What a receiver of any kind tells the controller and the screen.

use std::time::Instant;

use super::{
    state::{Meter, RadioState},
    trace::Signal,
};
use crate::{
    controller::{RadioReport, Reception},
    dsc::Frequency,
    modem::Decoded,
};

/// Whether one of our own calls, heard here, shows that it went out on its frequency.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Echo {
    IsProof,
    ProvesNothing,
}

pub struct Reporter<'a> {
    state: &'a RadioState,
    /// Its place among the meters.
    index: usize,
    label: String,
}

impl<'a> Reporter<'a> {
    pub fn new(state: &'a RadioState, index: usize, label: String) -> Self {
        Self { state, index, label }
    }

    pub fn pass_on(&self, call: Decoded, frequency: Option<Frequency>, echo: Echo) {
        let echoed_on: Vec<Frequency> = (self.state.status.lock().echoes.iter())
            .filter(|(until, ours)| Instant::now() < *until && ours.sequence().is_identical(&call.sequence))
            .map(|(_, ours)| ours.frequency())
            .collect();
        match frequency {
            Some(frequency) if call.valid && echo == Echo::IsProof && echoed_on.contains(&frequency) => {
                self.state.report(RadioReport::HeardOwn(frequency, call.sequence));
            }
            _ if !echoed_on.is_empty() => {}
            _ => self.state.report(RadioReport::Heard(Reception {
                sequence: call.sequence,
                frequency,
                quality: Some(call.snr),
                receiver: self.index + 1,
                ..Reception::default()
            })),
        }
    }

    /// A frequency is free only when no receiver hears anything on it.
    pub fn set_busy(&self, frequencies: &[Frequency]) {
        let mut status = self.state.status.lock();
        let before = status.busy_frequencies();
        status.busy.retain(|&(receiver, _)| receiver != self.index);
        status.busy.extend(frequencies.iter().map(|&it| (self.index, it)));
        let after = status.busy_frequencies();
        // Under the lock, so that two receivers' reports keep their order.
        for frequency in before.symmetric_difference(&after) {
            self.state
                .report(RadioReport::Busy(Some(*frequency), after.contains(frequency)));
        }
    }

    /// Only a receiver with no fault counts as a watch.
    pub fn set_fault(&self, cause: Option<String>) {
        self.change_meter(|meter| meter.open = cause.is_none());
        self.state.set_fault(&self.label, cause);
    }

    pub fn closed(&self, cause: String) {
        self.set_busy(&[]);
        self.change_meter(|meter| *meter = Meter::named(meter.name.clone()));
        self.set_fault(Some(cause));
        for trace in &mut self.state.status.lock().traces {
            if trace.meter == self.index {
                trace.signal = Signal::default();
            }
        }
    }

    /// `frequency` is that of the trace.
    pub fn change_signal(&self, frequency: Option<Frequency>, change: impl FnOnce(&mut Signal)) {
        let mut status = self.state.status.lock();
        let mut traces = status.traces.iter_mut();
        if let Some(trace) = traces.find(|trace| trace.meter == self.index && trace.frequency == frequency) {
            change(&mut trace.signal);
        }
    }

    pub fn change_meter(&self, change: impl FnOnce(&mut Meter)) {
        if let Some(meter) = self.state.status.lock().meters.get_mut(self.index) {
            change(meter);
        }
    }
}
