//! A radio that we work ourselves: our own modem on a sound card, with keying and tuning.
//!
//! One thread listens to each sound input, and one to each software radio. Another owns the rig and the transmitter.

mod controls;
mod listener;
mod output;
mod reporter;
mod scan;
mod sdr_listener;
mod speech;
mod state;
mod tones;
mod trace;
mod transmit;
mod worker;

pub use state::{LinkTest, Meter, Notice, OtherPitch, SdrReading, SharedStatus};
pub use trace::{Signal, Trace};

use std::{
    io,
    sync::{
        Arc,
        mpsc::{self, Receiver, Sender},
    },
    time::Duration,
};

use self::{state::RadioState, worker::RigWorker};
use super::{
    sdr::{Sdr, Span},
    transport::RadioTransport,
    wiring::Wiring,
};
use crate::{
    audio::Voice,
    controller::{Abilities, Now, RadioCommand, RadioReport},
    dsc::Band,
    worker::Worker,
};

/// Dropping it unkeys the transmitter.
pub struct SoundCardRadio {
    orders: Sender<RadioCommand>,
    reports: Receiver<RadioReport>,
    abilities: Abilities,
    _workers: Vec<Worker>,
}

impl SoundCardRadio {
    pub fn start(
        band: Band,
        wiring: Wiring,
        status: SharedStatus,
        channel_16: &Voice,
        notify: impl Fn(Notice) + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let (orders, ordered) = mpsc::channel();
        let (reporter, reports) = mpsc::channel();
        let inputs = wiring.audio_in.iter().map(ToString::to_string);
        let software_radios = wiring.sdr.iter().map(Sdr::name);
        status.lock().meters = inputs.chain(software_radios).map(Meter::named).collect();
        status.lock().traces = Trace::all_of(&wiring, band);
        let state = RadioState {
            band,
            wiring,
            status,
            reports: reporter,
            notify: Arc::new(notify),
        };
        let rig_worker = RigWorker::new(state.clone(), ordered);
        let mut workers = vec![Worker::spawn("radio", move |_| rig_worker.run())?];
        for (index, input) in state.wiring.audio_in.iter().cloned().enumerate() {
            let state = state.clone();
            workers.push(Worker::spawn("receiver", move |stop| {
                listener::run(&state, index, &input, stop)
            })?);
        }
        for (index, sdr) in (state.wiring.audio_in.len()..).zip(state.wiring.sdr.clone()) {
            let span = Span::holding(band, &sdr.watches(band)).map_err(io::Error::other)?;
            let (state, voice) = (state.clone(), channel_16.clone());
            workers.push(Worker::spawn("software radio", move |stop| {
                sdr_listener::run(&state, index, &sdr, &span, &voice, stop)
            })?);
        }
        Ok(Self {
            orders,
            reports,
            abilities: state.abilities(),
            _workers: workers,
        })
    }
}

impl RadioTransport for SoundCardRadio {
    fn abilities(&self) -> Abilities {
        self.abilities.clone()
    }

    fn command(&mut self, _: Now, command: RadioCommand) {
        // If the rig's thread has died, the controller gives up on the burst in time.
        self.orders.send(command).ok();
    }

    fn poll(&mut self, _: Now) -> Option<RadioReport> {
        self.reports.try_recv().ok()
    }

    fn next_deadline(&self) -> Option<Duration> {
        None
    }
}
