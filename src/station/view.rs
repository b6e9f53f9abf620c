//! All that a screen shows, copied out of the station at one moment.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{Fault, Input, Part, Sleep, Station, Vessels};
use crate::{
    audio::{Voice, VoiceStatus},
    controller::{Action, Now, Refusal, Snapshot},
    instruments::{LineCounts, Motion},
    radio::{LinkTest, Meter, SharedStatus},
    store::{Directory, Logbook, Recordings, Settings},
};

/// The ports and sound devices that this machine has.
#[derive(Debug, Default)]
pub struct DeviceList {
    pub serial_ports: Vec<String>,
    /// Each as its name and its description.
    pub sound_inputs: Vec<(String, String)>,
    pub sound_outputs: Vec<(String, String)>,
}

/// All that a screen shows.
#[derive(Clone, Debug)]
pub struct View {
    pub snapshot: Snapshot,
    pub log: Logbook,
    pub settings: Arc<Settings>,
    pub directory: Arc<Directory>,
    pub faults: Vec<Fault>,
    /// Every link and sound device that has been tried, by name.
    pub links: Vec<String>,
    pub line_counts: LineCounts,
    pub vessels: Vessels,
    pub motion: Option<Motion>,
    /// Read live: its meters change far more often than anything else.
    pub radio_status: SharedStatus,
    /// Read live too.
    pub channel_16: Voice,
    /// A receiver is set up that gives it.
    pub hears_channel_16: bool,
    pub recordings: Arc<Recordings>,
    /// As last listed on request. `None` before that, and while they are being listed again.
    pub devices: Option<Arc<DeviceList>>,
    /// `None` until the system has answered, and in training, which does not ask.
    pub sleep: Option<Sleep>,
    /// The latest refusal, and when it was.
    pub refusal: Option<(Refusal, Duration)>,
}

impl View {
    /// True if the station's thread has died or stalled, and this view is its last.
    pub fn is_frozen(&self) -> bool {
        self.faults.iter().any(|fault| fault.part == Part::Station)
    }

    pub fn new(station: &Station, settings: Settings, directory: Directory) -> Self {
        Self {
            snapshot: station.snapshot(),
            log: station.logbook.clone(),
            settings: Arc::new(settings),
            directory: Arc::new(directory),
            faults: Vec::new(),
            links: Vec::new(),
            line_counts: LineCounts::default(),
            vessels: Vessels::default(),
            motion: None,
            radio_status: SharedStatus::default(),
            channel_16: Voice::default(),
            hears_channel_16: false,
            recordings: Arc::default(),
            devices: None,
            sleep: None,
            refusal: None,
        }
    }

    pub fn refresh(&mut self, station: &Station) {
        self.snapshot = station.snapshot();
        self.log = station.logbook.clone();
        self.line_counts = station.line_reader.counts.clone();
        self.vessels = station.shipping.published.clone();
        self.motion = station.motion();
    }

    pub fn meters(&self) -> Vec<Meter> {
        self.radio_status.lock().meters.clone()
    }

    pub fn voice_status(&self) -> VoiceStatus {
        self.channel_16.status(Instant::now())
    }

    /// False while the loudspeaker has a fault.
    pub fn is_audible(&self) -> bool {
        !self.faults.iter().any(|fault| fault.part == Part::Speaker)
    }

    pub fn link_test(&self) -> LinkTest {
        self.radio_status.lock().link_test.clone()
    }

    /// Takes new settings, and gives the station its share of them. An identity, once set, stays.
    pub fn adopt(&mut self, mut settings: Settings, station: &mut Station, now: Now) {
        if station.ship().mmsi.is_none()
            && let Some(mmsi) = settings.mmsi
        {
            station.handle(now, Input::Action(Action::Identify(mmsi)));
        }
        let rename = Action::Rename {
            name: settings.ship_name.clone(),
            call_sign: settings.call_sign.clone(),
        };
        station.handle(now, Input::Action(rename));
        station.handle(now, Input::Action(Action::Setup(settings.setup)));
        settings.mmsi = station.ship().mmsi;
        settings.setup = station.ship().setup.clone();
        self.settings = Arc::new(settings);
    }
}
