//! Putting the bridge terminal together from its settings.

use std::{
    hash::{BuildHasher, RandomState},
    io,
};

use super::{Observer, Part, Request, Service, Station, Surroundings};
use crate::{
    controller::Ship,
    dsc::{Band, Mmsi},
    radio::{Link, LinkEvent, Reader},
    store::{self, Folder},
};

/// What the command line sets for one run, over the saved settings.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Stored if none is.
    pub mmsi: Option<Mmsi>,
    pub band: Option<Band>,
    pub nmea: Vec<Link>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error("this station's MMSI is {stored}, not {given}; only the installer's command, set-mmsi, changes it")]
    AnotherIdentity { stored: Mmsi, given: Mmsi },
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
    let settings = &around.settings;
    let links = if overrides.nmea.is_empty() { &settings.nmea } else { &overrides.nmea };
    let ship = Ship {
        mmsi: settings.mmsi,
        band: overrides.band.unwrap_or(settings.band),
        setup: settings.setup.clone(),
        expects_fixes: !links.is_empty(),
        ..Ship::default()
    };
    if links.is_empty() {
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
    let station =
        Station::new(around.clock.now(), ship, None, std::mem::take(&mut around.logbook), around.fresh_seed());
    Ok(Service::start(station, around, observer)?)
}
