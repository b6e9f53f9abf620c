//! What a sound-card radio's threads share with each other and with the screen.

use std::{
    collections::BTreeSet,
    fmt::Display,
    sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc::Sender},
    time::Instant,
};

use super::trace::Trace;
use crate::{
    controller::{Abilities, RadioReport},
    dsc::{Band, Frequency, Sendable},
    modem::{Pitch, Signal},
    radio::wiring::Wiring,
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
    /// Sound is arriving, and nothing says that it is muted.
    pub open: bool,
    /// The recent peak, where 1 is full scale.
    pub level: f32,
    pub busy: bool,
    /// In Hz, of the last signal.
    pub mistuning: Option<f32>,
    pub other_pitch: Option<OtherPitch>,
    pub sdr: Option<SdrReading>,
}

impl Meter {
    pub fn named(name: String) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }
}

/// Where the latest valid calls on an MF/HF input were, if not where the settings say.
#[derive(Clone, Copy, Debug)]
pub struct OtherPitch {
    pub pitch: Pitch,
    /// How many in a row. One may be a neighbouring frequency's, but many are a wrong setting.
    pub calls: u32,
}

/// What a software radio's meter has besides.
#[derive(Clone, Debug, Default)]
pub struct SdrReading {
    /// All that it decodes.
    pub frequencies: Vec<Frequency>,
    /// The root mean square on the first of them, where 1 is full scale.
    pub level: f32,
    /// While the gain is being found: its step, from 1, and how many there are.
    pub gain_step: Option<(u32, u32)>,
    /// As measured on the last valid call.
    pub error_ppm: Option<f32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LinkTest {
    #[default]
    NotRun,
    Asked,
    Passed,
    Failed(String),
}

#[derive(Debug, Default)]
pub struct RadioStatus {
    /// In the order of [`Wiring::audio_in`], then of [`Wiring::sdr`].
    pub meters: Vec<Meter>,
    pub traces: Vec<Trace>,
    pub link_test: LinkTest,
    /// The DSC frequency that the radio's own receiver is on, if it is on one.
    pub(super) receiver_on: Option<Frequency>,
    /// When that receiver last gave something like speech.
    pub(super) last_speech: Option<Instant>,
    /// Since when it has given something like DSC tones.
    pub(super) tones_since: Option<Instant>,
    /// Our own calls, and until when each may come back as an echo.
    pub(super) echoes: Vec<(Instant, Sendable)>,
    /// Each receiver that hears a signal, and where.
    pub(super) busy: Vec<(usize, Frequency)>,
}

impl RadioStatus {
    pub(super) fn busy_frequencies(&self) -> BTreeSet<Frequency> {
        self.busy.iter().map(|&(_, frequency)| frequency).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub struct SharedStatus(Arc<Mutex<RadioStatus>>);

impl SharedStatus {
    pub fn lock(&self) -> MutexGuard<'_, RadioStatus> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What each thread is given.
#[derive(Clone)]
pub struct RadioState {
    pub band: Band,
    pub wiring: Wiring,
    pub status: SharedStatus,
    pub reports: Sender<RadioReport>,
    pub notify: Arc<dyn Fn(Notice) + Send + Sync>,
}

impl RadioState {
    pub fn report(&self, report: RadioReport) {
        self.reports.send(report).ok();
        (self.notify)(Notice::Wake);
    }

    /// Raises the standing warning about a part, or with `None` clears it.
    pub fn set_fault(&self, name: &str, cause: Option<impl Display>) {
        (self.notify)(Notice::Fault(
            name.to_owned(),
            cause.map(|cause| format!("{name}: {cause}")),
        ));
    }

    pub fn signal(&self) -> Signal {
        if self.band == Band::Vhf {
            Signal::Vhf
        } else {
            Signal::Hf
        }
    }

    /// What the wiring allows, before anything is known to work.
    pub fn abilities(&self) -> Abilities {
        Abilities {
            transmits: self.wiring.audio_out.is_some(),
            tunes: self.wiring.rig.is_some(),
            watching: Some(Vec::new()),
            fixed_on: self.wiring.fixed_frequency(self.band),
            shares_receiver: self.wiring.rig.is_some() && self.wiring.own_input().is_some(),
            ..Abilities::default()
        }
    }

    /// The meter of the radio's own receiver.
    pub fn own_meter(&self) -> Option<Meter> {
        self.status.lock().meters.get(self.wiring.own_input()?).cloned()
    }

    /// The frequencies of the watch receivers that work.
    pub fn watch_receivers(&self) -> Vec<Frequency> {
        let inputs = self.wiring.audio_in.iter().map(|input| Vec::from_iter(input.watch));
        let software_radios = self.wiring.sdr.iter().map(|sdr| sdr.watches(self.band));
        let status = self.status.lock();
        let receivers = inputs.chain(software_radios).zip(&status.meters);
        let working = receivers.filter(|(_, meter)| meter.open);
        working.flat_map(|(frequencies, _)| frequencies).collect()
    }
}
