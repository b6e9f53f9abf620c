//! Each receiver that keeps the watch, and what shows that it does.

use super::{Part, View, last_calls::LastCall};
use crate::{
    dsc::Frequency,
    radio::{Meter, Signal, Trace},
};

/// A software radio counts as one for each of its frequencies.
#[derive(Clone, Debug)]
pub struct WatchReceiver {
    pub kind: ReceiverKind,
    /// Its device, server or links. It may be empty.
    pub name: String,
    /// Where it listens, as far as is known.
    pub frequencies: Vec<Frequency>,
    pub state: ReceiverState,
    /// Only while real sound, or I and Q, is arriving from it.
    pub signal: Option<Signal>,
    pub last_call: Option<LastCall>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum ReceiverKind {
    SoundInput,
    /// The radio's own, which we tune from one frequency to the next.
    Scanning,
    SoftwareRadio,
    /// A radio that decodes calls itself, and reports them as sentences.
    Nmea,
    /// It says what it watches, and no more: the simulator's.
    Simulated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum ReceiverState {
    Watching,
    /// It hears DSC tones now.
    Receiving,
    /// The link is open, which says nothing of the radio behind it.
    LinkOpen,
    /// It works, but is on another frequency, or the radio is transmitting.
    Away,
    /// Nothing is arriving from it.
    Down,
}

impl View {
    pub fn receivers(&self) -> Vec<WatchReceiver> {
        let (meters, traces) = {
            let status = self.radio_status.lock();
            (status.meters.clone(), status.traces.clone())
        };
        let radio = &self.snapshot.ship.radio;
        let mut receivers = Vec::new();
        if traces.is_empty() {
            receivers.extend(radio.watching.iter().flatten().map(|&it| self.simulated_receiver(it)));
        }
        for trace in traces {
            if let Some(meter) = meters.get(trace.meter) {
                receivers.push(self.traced_receiver(meter, trace));
            }
        }
        // Beside another receiver, an input that has never given a call is taken for a GNSS or an AIS.
        let is_the_radio = radio.watching.is_none() && !self.has_fault(&Part::NoRadio);
        if is_the_radio || self.last_calls.by_sentence.is_some() {
            receivers.push(self.nmea_receiver());
        }
        if self.is_frozen() {
            for receiver in &mut receivers {
                receiver.state = ReceiverState::Down;
                receiver.signal = None;
            }
        }
        receivers
    }

    fn has_fault(&self, part: &Part) -> bool {
        self.faults.iter().any(|fault| fault.part == *part)
    }

    fn simulated_receiver(&self, frequency: Frequency) -> WatchReceiver {
        WatchReceiver {
            kind: ReceiverKind::Simulated,
            name: String::new(),
            frequencies: vec![frequency],
            state: ReceiverState::Watching,
            signal: None,
            last_call: self.last_calls.latest(None, Some(frequency)),
        }
    }

    fn traced_receiver(&self, meter: &Meter, trace: Trace) -> WatchReceiver {
        let radio = &self.snapshot.ship.radio;
        let frequencies = match (trace.frequency, radio.fixed_on) {
            (Some(frequency), _) => vec![frequency],
            (None, Some(fixed)) if radio.watching.iter().flatten().any(|&it| it == fixed) => vec![fixed],
            // The radio's own receiver covers what the others do not.
            (None, _) => {
                let watched = radio.watching.iter().flatten().copied();
                watched.filter(|it| !radio.watch_receivers.contains(it)).collect()
            }
        };
        let kind = if trace.is_software_radio {
            ReceiverKind::SoftwareRadio
        } else if frequencies.len() > 1 {
            ReceiverKind::Scanning
        } else {
            ReceiverKind::SoundInput
        };
        let state = if !meter.open {
            ReceiverState::Down
        } else if frequencies.is_empty() {
            ReceiverState::Away
        } else if trace.signal.busy {
            ReceiverState::Receiving
        } else {
            ReceiverState::Watching
        };
        WatchReceiver {
            kind,
            name: meter.name.clone(),
            frequencies,
            state,
            signal: meter.open.then_some(trace.signal),
            last_call: self.last_calls.latest(Some(trace.meter + 1), trace.frequency),
        }
    }

    /// All the inputs together, since it is not known which of them is the radio.
    fn nmea_receiver(&self) -> WatchReceiver {
        let any_is_open = self.inputs.iter().any(|input| input.is_open);
        let names: Vec<String> = self.inputs.iter().map(|input| input.link.to_string()).collect();
        WatchReceiver {
            kind: ReceiverKind::Nmea,
            name: names.join(", "),
            frequencies: Vec::new(),
            state: if any_is_open {
                ReceiverState::LinkOpen
            } else {
                ReceiverState::Down
            },
            signal: None,
            last_call: self.last_calls.by_sentence,
        }
    }
}
