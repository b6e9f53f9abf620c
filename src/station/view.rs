//! All that a screen shows, copied out of the station at one moment.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{Fault, Input, InputStatus, Part, Sleep, Station, Vessels, last_calls::LastCalls};
use crate::{
    audio::{Voice, VoiceStatus},
    controller::{Action, Now, Refusal, Snapshot},
    instruments::{LineCounts, Motion, Origin},
    links::LinkEvent,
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
    pub inputs: Vec<InputStatus>,
    pub line_counts: LineCounts,
    pub last_calls: LastCalls,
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
            inputs: Vec::new(),
            line_counts: LineCounts::default(),
            last_calls: LastCalls::default(),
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
        self.last_calls = station.last_calls.clone();
        self.motion = station.motion();
    }

    /// Gives the station an input's lines, and notes all that the input says.
    pub fn take_input(&mut self, index: usize, event: LinkEvent, station: &mut Station, now: Now) {
        let Some(input) = self.inputs.get_mut(index) else {
            return;
        };
        match event {
            LinkEvent::Open => input.is_open = true,
            LinkEvent::Down(_) => input.is_open = false,
            LinkEvent::Baud(status) => input.baud = Some(status),
            LinkEvent::Lines(sender, lines) => {
                let origin = Origin {
                    link: input.link.to_string().into(),
                    sender,
                    checksum: input.checksum,
                };
                for line in lines {
                    let text = line.to_string();
                    input.note(now.elapsed, text, station.handle_line(now, origin.clone(), line));
                }
            }
        }
    }

    /// Only a terminal can be without one.
    pub fn has_radio(&self) -> bool {
        !self.faults.iter().any(|fault| fault.part == Part::NoRadio)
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
        // A plan that the command line chose holds for this run, and is not stored.
        let stored_plan = settings.setup.channel_plan;
        if stored_plan == self.settings.setup.channel_plan {
            settings.setup.channel_plan = station.ship().plan();
        }
        station.handle(now, Input::Action(Action::Setup(settings.setup)));
        settings.mmsi = station.ship().mmsi;
        settings.setup = station.ship().setup.clone();
        settings.setup.channel_plan = stored_plan;
        self.settings = Arc::new(settings);
    }
}
