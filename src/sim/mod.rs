//! The simulator: a made-up sea behind the [`crate::radio::RadioTransport`] trait.
//!
//! Nothing here opens a port, and it keeps its own settings and log: training cannot reach the air.

mod calls;
mod sea;

pub use calls::Incoming;
pub use sea::{Instruction, Sea};

use std::sync::mpsc::{self, Sender};

use crate::{
    controller::{Now, Ship},
    dsc::Band,
    station::{Observer, OpenError, Service, Station, Surroundings},
    store::{Contact, Directory, Folder, Logbook, Settings},
};

/// Fills in what a trainee should not have to set up.
pub fn furnish(settings: &mut Settings, directory: &mut Directory) {
    settings.mmsi.get_or_insert(calls::OWN_SHIP);
    if settings.ship_name.is_empty() {
        (settings.ship_name, settings.call_sign) = ("Training Ship".to_owned(), "TRN1".to_owned());
    }
    if settings.setup.groups.is_empty() {
        settings.setup.groups.push(calls::FLEET);
    }
    for (mmsi, name) in calls::NAMES {
        if directory.name(mmsi).is_none() {
            directory.put(Contact { mmsi, name: name.to_owned() });
        }
    }
}

pub fn station(now: Now, settings: &Settings, logbook: Logbook, seed: u64) -> (Station, Sender<Instruction>) {
    let (panel, instructions) = mpsc::channel();
    let sea = Sea::new(settings.band, settings.mmsi.unwrap_or(calls::OWN_SHIP), instructions);
    let ship = Ship {
        mmsi: settings.mmsi,
        band: settings.band,
        setup: settings.setup.clone(),
        expects_fixes: true,
        ..Ship::default()
    };
    (Station::new(now, ship, Some(Box::new(sea)), logbook, seed), panel)
}

pub fn open(
    folder: &Folder,
    band: Option<Band>,
    observer: Box<dyn Observer>,
) -> Result<(Service, Sender<Instruction>), OpenError> {
    let mut around = Surroundings::open(folder.training())?;
    furnish(&mut around.settings, &mut around.directory);
    around.settings.band = band.unwrap_or(around.settings.band);
    let (station, panel) =
        station(around.clock.now(), &around.settings, std::mem::take(&mut around.logbook), around.fresh_seed());
    Ok((Service::start(station, around, observer)?, panel))
}
