//! A radio that we work ourselves: our own modem on a sound card, with keying and tuning.
//!
//! One thread listens to each input. Another, the operator, owns the rig and the transmitter.

mod audio;
mod controls;
mod listener;
mod operator;
mod transmit;

use std::{
    io,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, Sender},
    },
    time::{Duration, Instant},
};

use super::{RadioTransport, Wiring};
use crate::{
    controller::{Abilities, Now, RadioCommand, RadioReport},
    dsc::{Band, Frequency, Sequence},
    worker::Worker,
};

/// How a radio's threads get the station's attention.
pub enum Notice {
    /// There is a report to poll.
    Wake,
    /// The link or device of this name has failed, or with `None` works.
    Fault(String, Option<String>),
}

/// One input's state, for the setup screen.
#[derive(Clone, Debug, Default)]
pub struct Meter {
    pub name: String,
    pub open: bool,
    /// The recent peak, where 1 is full scale.
    pub level: f32,
    pub busy: bool,
    /// In Hz, of the last signal.
    pub mistuning: Option<f32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LinkTest {
    #[default]
    NotRun,
    Asked,
    Passed,
    Failed(String),
}

/// What the threads share with each other and with the screen.
#[derive(Debug, Default)]
pub struct Panel {
    /// In the order of [`Wiring::audio_in`].
    pub meters: Vec<Meter>,
    pub link_test: LinkTest,
    /// The DSC frequency that the radio's own receiver is on, if it is on one.
    receiver_on: Option<Frequency>,
    /// Our own calls, and until when each may come back as an echo.
    echoes: Vec<(Instant, Sequence)>,
}

#[derive(Clone, Debug, Default)]
pub struct SharedPanel(Arc<Mutex<Panel>>);

impl SharedPanel {
    pub fn lock(&self) -> MutexGuard<'_, Panel> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What each thread is given.
#[derive(Clone)]
struct Shack {
    band: Band,
    wiring: Wiring,
    panel: SharedPanel,
    reports: Sender<RadioReport>,
    notify: Arc<dyn Fn(Notice) + Send + Sync>,
}

impl Shack {
    fn report(&self, report: RadioReport) {
        self.reports.send(report).ok();
        (self.notify)(Notice::Wake);
    }

    fn fault(&self, name: &str, cause: Option<&dyn std::fmt::Display>) {
        (self.notify)(Notice::Fault(name.to_owned(), cause.map(|cause| format!("{name}: {cause}"))));
    }

    fn abilities(&self, watching: Vec<Frequency>, on_watch: bool) -> Abilities {
        Abilities {
            transmits: self.wiring.audio_out.is_some(),
            tunes: self.wiring.rig.is_some(),
            watching: Some(watching),
            on_watch,
            fixed_on: self.wiring.fixed_frequency(self.band),
        }
    }
}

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
        panel: SharedPanel,
        notify: impl Fn(Notice) + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let (orders, ordered) = mpsc::channel();
        let (reporter, reports) = mpsc::channel();
        panel.lock().meters =
            wiring.audio_in.iter().map(|input| Meter { name: input.to_string(), ..Meter::default() }).collect();
        let shack = Shack { band, wiring, panel, reports: reporter, notify: Arc::new(notify) };
        let operator = operator::Operator::new(shack.clone(), ordered);
        let mut workers = vec![Worker::spawn("radio", move |_| operator.run())?];
        for (index, input) in shack.wiring.audio_in.iter().cloned().enumerate() {
            let shack = shack.clone();
            workers.push(Worker::spawn("receiver", move |stop| listener::run(&shack, index, &input, stop))?);
        }
        Ok(Self { orders, reports, abilities: shack.abilities(Vec::new(), false), _workers: workers })
    }
}

impl RadioTransport for SoundCardRadio {
    fn abilities(&self) -> Abilities {
        self.abilities.clone()
    }

    fn command(&mut self, _: Now, command: RadioCommand) {
        // If the operator's thread has died, the controller gives up on the burst in time.
        self.orders.send(command).ok();
    }

    fn poll(&mut self, _: Now) -> Option<RadioReport> {
        self.reports.try_recv().ok()
    }

    fn next_deadline(&self) -> Option<Duration> {
        None
    }
}
