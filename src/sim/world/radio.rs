//! A station's radio, and a call on its way from there to those who can hear it.

use std::{collections::VecDeque, time::Duration};

use crate::dsc::{Call, End, Frequency, Sendable, Sequence, framing};

/// One station's transmitter, and what its receiver senses.
#[derive(Default)]
pub struct SimulatedRadio {
    /// A controller's burst: its ticket, and the calls that have not started.
    pub burst: Option<(u64, VecDeque<Sendable>)>,
    pub waiting: VecDeque<QueuedCall>,
    /// One entry for each call that it can sense.
    pub carriers: Vec<Frequency>,
}

/// A call that goes once its channel has been free for `wait`.
pub struct QueuedCall {
    pub call: Call,
    pub on: Frequency,
    pub wait: Duration,
    pub ready: Duration,
}

pub struct CallOnAir {
    pub from: usize,
    pub sequence: Sequence,
    pub on: Frequency,
    pub ends: Duration,
    pub of_burst: bool,
    /// In the order of the stations.
    pub arrivals: Vec<Arrival>,
}

/// A call as it reaches one station.
pub struct Arrival {
    pub station: usize,
    pub margin: f64,
    /// The strongest call that overlapped this one here.
    pub interference: f64,
}

/// For a call that no controller composed. An answer to one station has the short dot pattern.
pub fn air_time(call: &Call, on: Frequency) -> Duration {
    let sequence = call.sequence();
    let good = |symbols: &[Option<u8>]| symbols.iter().flatten().copied().collect::<Vec<u8>>();
    let slots = framing::slots(
        &good(&sequence.symbols),
        sequence.expansion.as_deref().map(good).as_deref(),
    );
    let dots = if on.is_vhf() || (call.to.is_individual() && call.end.is(End::Answer)) {
        20
    } else {
        200
    };
    Duration::from_secs(framing::bits(dots, &slots).len() as u64) / framing::baud(on.is_vhf())
}
