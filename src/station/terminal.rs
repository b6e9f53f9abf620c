//! Putting the bridge terminal together from its settings.

use std::{
    hash::{BuildHasher, RandomState},
    io,
};

use super::{Observer, Part, Request, Service, Station, Surroundings};
use crate::{
    controller::Ship,
    dsc::{Band, Mmsi},
    radio::{AudioIn, Link, LinkEvent, Notice, Ptt, RadioTransport, Reader, RigLink, SoundCardRadio, Wiring},
    sound::Route,
    store::{self, Folder, Settings},
};

/// What the command line sets for one run, over the saved settings.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Stored if none is.
    pub mmsi: Option<Mmsi>,
    pub band: Option<Band>,
    pub nmea: Vec<Link>,
    pub audio_in: Vec<AudioIn>,
    pub audio_out: Option<String>,
    pub rig: Option<RigLink>,
    pub ptt: Option<Ptt>,
    pub alarm_out: Option<String>,
}

impl Overrides {
    fn applied_to(&self, saved: &Settings) -> Settings {
        fn or<T: Clone>(given: &[T], saved: &[T]) -> Vec<T> {
            if given.is_empty() { saved } else { given }.to_vec()
        }
        let radio = Wiring {
            audio_in: or(&self.audio_in, &saved.radio.audio_in),
            audio_out: self.audio_out.clone().or(saved.radio.audio_out.clone()),
            rig: self.rig.clone().or(saved.radio.rig.clone()),
            ptt: self.ptt.clone().or(saved.radio.ptt.clone()),
            ..saved.radio.clone()
        };
        Settings {
            band: self.band.unwrap_or(saved.band),
            nmea: or(&self.nmea, &saved.nmea),
            alarm_out: self.alarm_out.clone().or(saved.alarm_out.clone()),
            radio,
            ..saved.clone()
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error("this station's MMSI is {stored}, not {given}; only the installer's command, set-mmsi, changes it")]
    AnotherIdentity { stored: Mmsi, given: Mmsi },
    #[error("the radio cannot work as it is set up: {0}")]
    Wiring(String),
    #[error("cannot start a thread: {0}")]
    Thread(#[from] io::Error),
}

impl Surroundings {
    /// A seed that differs from run to run and from ship to ship, so that their waits do too.
    pub fn fresh_seed(&self) -> u64 {
        RandomState::new().hash_one(self.clock.now().utc)
    }
}

pub fn open_terminal(folder: Folder, overrides: &Overrides, observer: Box<dyn Observer>) -> Result<Service, Error> {
    let mut around = Surroundings::open(folder)?;
    match (around.settings.mmsi, overrides.mmsi) {
        (Some(stored), Some(given)) if stored != given => return Err(Error::AnotherIdentity { stored, given }),
        (None, Some(given)) => {
            around.settings.mmsi = Some(given);
            around.mailbox.send(Request::SaveSettings(Box::new(around.settings.clone())));
        }
        _ => {}
    }
    let settings = overrides.applied_to(&around.settings);
    let (links, fault) = (&settings.nmea, settings.radio.fault(settings.band));
    // A mistake on the command line is for whoever typed it. One in the saved settings has to be
    // mended on the setup screen, so the window must open.
    if let Some(fault) = fault.clone().filter(|_| settings.radio != around.settings.radio || overrides.band.is_some()) {
        return Err(Error::Wiring(fault));
    }
    around.mailbox.send(Request::Fault(Part::Wiring, fault.clone()));
    around.alarms = Route { device: settings.alarm_out.clone(), radio: settings.radio.audio_out.clone() };
    let ship = Ship {
        mmsi: settings.mmsi,
        band: settings.band,
        setup: settings.setup.clone(),
        expects_fixes: !links.is_empty(),
        ..Ship::default()
    };
    if !settings.has_radio() {
        around
            .mailbox
            .send(Request::Fault(Part::NoRadio, Some("no radio is set up, so no call can be received".to_owned())));
    }
    for link in links {
        let (mailbox, name) = (around.mailbox.clone(), link.to_string());
        let tell = move |event| {
            mailbox.send(match event {
                LinkEvent::Lines(lines) => Request::Lines(lines),
                LinkEvent::Open => Request::Fault(Part::Link(name.clone()), None),
                LinkEvent::Down(cause) => Request::Fault(Part::Link(name.clone()), Some(format!("{name}: {cause}"))),
            });
        };
        around.attachments.push(Box::new(Reader::spawn(link.clone(), tell)?));
    }
    let mailbox = around.mailbox.clone();
    let notify = move |notice| match notice {
        Notice::Wake => mailbox.send(Request::Wake),
        Notice::Fault(name, detail) => mailbox.send(Request::Fault(Part::Link(name), detail)),
    };
    let mut transceiver: Option<Box<dyn RadioTransport>> = None;
    if settings.radio.is_used() && fault.is_none() {
        transceiver =
            Some(Box::new(SoundCardRadio::start(settings.band, settings.radio.clone(), around.panel.clone(), notify)?));
    }
    let station =
        Station::new(around.clock.now(), ship, transceiver, std::mem::take(&mut around.logbook), around.fresh_seed());
    Ok(Service::start(station, around, observer)?)
}
