//! The simulator: a made-up sea behind the [`crate::radio::RadioTransport`] trait.
//!
//! Nothing here opens a port, and it keeps its own settings and log: training cannot reach the air.

mod calls;
mod course;
mod debrief;
mod exercise;
mod gnss;
mod marking;
mod panel;
mod record;
mod results;
mod run;
mod seat;
mod track;
mod trainer;
mod world;

#[cfg(test)]
mod tests;

pub use crate::script::{Phrase, ScriptAction, SimulatedFault, card_of};
pub use calls::CallTemplate;
pub use course::{Course, ExerciseReplay, ExerciseStage, Guidance, NextGoal, ReplayOf};
pub use debrief::DebriefWords;
pub use exercise::{Error as BadExercise, Exercise, ExerciseSource, Library, Rule, RuleKind};
pub use marking::{Finding, Marks, Topic, Verdict, mark};
pub use panel::{Instruction, SeatInput, WorldHandle, WorldView};
pub use record::{RecordEntry, SeatEvent};
pub use results::{Attempt, ResultLine, Results};
pub use run::Playthrough;
pub use track::{LatLon, Track};
pub use trainer::{Finished, Trainer};
pub use world::{ActorKind, ActorSpec};

use std::time::Duration;

use crate::{
    controller::{Now, Ship},
    dsc::Band,
    station::{Clock, Observer, OpenError, Resources, Service, Station},
    store::{self, Contact, Directory, Document, Folder, Logbook, Settings},
};

/// Fills in what a trainee should not have to set up.
pub fn fill_in_for_training(settings: &mut Settings, directory: &mut Directory) {
    settings.mmsi.get_or_insert(calls::OWN_SHIP);
    if settings.ship_name.is_empty() {
        settings.ship_name = calls::OWN_NAME.to_owned();
        settings.call_sign = "TRN1".to_owned();
    }
    if settings.setup.groups.is_empty() {
        settings.setup.groups.push(calls::FLEET);
    }
    for (mmsi, name) in calls::NAMES {
        if directory.name(mmsi).is_none() {
            directory.put(Contact {
                mmsi,
                name: name.to_owned(),
            });
        }
    }
}

/// Free practice.
pub fn station(now: Now, settings: &Settings, logbook: Logbook, seed: u64) -> (Station, WorldHandle) {
    let mut practice = Exercise::practice(settings.band, seed);
    practice.own.mmsi = settings.mmsi.unwrap_or(calls::OWN_SHIP);
    practice.own.name.clone_from(&settings.ship_name);
    station_in(&practice, now, settings, logbook)
}

fn station_in(exercise: &Exercise, now: Now, settings: &Settings, logbook: Logbook) -> (Station, WorldHandle) {
    let (seat, panel) = seat::Seat::new(now, exercise);
    let ship = Ship {
        mmsi: Some(exercise.own.mmsi),
        band: exercise.band,
        name: settings.ship_name.clone(),
        call_sign: settings.call_sign.clone(),
        setup: settings.setup.clone(),
        expects_fixes: true,
        ..Ship::default()
    };
    (
        Station::simulated(now, ship, Box::new(seat), logbook, exercise.seed),
        panel,
    )
}

impl Exercise {
    pub fn beginning(&self) -> Now {
        Now {
            elapsed: Duration::ZERO,
            utc: self.start,
        }
    }

    /// The factory's settings and a directory of its own stations, whatever was changed in practice.
    pub fn settings_and_directory(&self) -> (Settings, Directory) {
        let mut settings = Settings {
            band: self.band,
            ..Settings::default()
        };
        let mut directory = Directory::default();
        fill_in_for_training(&mut settings, &mut directory);
        for (mmsi, _) in calls::NAMES {
            if !mmsi.is_group() {
                directory.remove(mmsi);
            }
        }
        for member in self
            .stations
            .iter()
            .filter(|member| !member.makes_routine_calls && member.kind != ActorKind::Epirb)
        {
            directory.put(Contact {
                mmsi: member.mmsi,
                name: member.name.clone(),
            });
        }
        (settings, directory)
    }

    pub fn station(&self) -> (Station, WorldHandle) {
        station_in(
            self,
            self.beginning(),
            &self.settings_and_directory().0,
            Logbook::default(),
        )
    }

    /// It starts paused, for the briefing. Its log is its own, and lasts until the next exercise.
    pub fn open(&self, folder: &Folder, observer: Box<dyn Observer>) -> Result<(Service, WorldHandle), OpenError> {
        let lock = match folder.training().lock() {
            Err(in_use @ store::Error::InUse(_)) => return Err(in_use.into()),
            lock => lock.ok(),
        };
        let scratch = folder.training().data().join("last-exercise");
        // Whatever cannot be removed is only appended to.
        std::fs::remove_dir_all(&scratch).ok();
        let mut resources = Resources::open(Folder::at(&scratch))?;
        resources.attachments.push(Box::new(lock));
        (resources.settings, resources.directory) = self.settings_and_directory();
        let Settings { palette, screen, .. } = Settings::load(&folder.training()).unwrap_or_default();
        resources.settings.palette = palette;
        resources.settings.screen = screen;
        resources.clock = Clock::paced(self.start, 0);
        let (station, panel) = self.station();
        Ok((Service::start(station, resources, observer)?, panel))
    }
}

pub fn open(
    folder: &Folder,
    band: Option<Band>,
    seed: Option<u64>,
    observer: Box<dyn Observer>,
) -> Result<(Service, WorldHandle), OpenError> {
    let mut resources = Resources::open(folder.training())?;
    fill_in_for_training(&mut resources.settings, &mut resources.directory);
    resources.settings.band = band.unwrap_or(resources.settings.band);
    let seed = seed.unwrap_or_else(|| resources.fresh_seed());
    let start = Now {
        elapsed: Duration::ZERO,
        utc: resources.clock.now().utc,
    };
    let (station, panel) = station(start, &resources.settings, std::mem::take(&mut resources.logbook), seed);
    resources.clock = Clock::paced(start.utc, 1);
    Ok((Service::start(station, resources, observer)?, panel))
}
