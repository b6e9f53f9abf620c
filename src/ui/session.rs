//! Opening and stopping the station behind the window. All of it waits on disks and ports, so none
//! of it is done in a frame.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
};

use egui::Context;

use super::command::Mode;
use crate::{
    sim::{self, Course, Trainer},
    station::{Handle, Observer, OpenError, Part, Request, Service, open_terminal},
    store::Folder,
    worker::warn,
};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Station(#[from] OpenError),
    #[error(transparent)]
    Exercise(#[from] sim::BadExercise),
    #[error("cannot open a window ({0}); without a display, use `watchkeeper terminal --headless`")]
    Window(String),
}

/// What the window needs of a station that has been opened.
pub struct Session {
    pub mode: Mode,
    pub station: Handle,
    pub trainer: Option<Trainer>,
    pub data_folder: PathBuf,
    /// A terminal that neither the settings nor the command line give a radio.
    pub needs_setting_up: bool,
}

/// Asks for a frame when the station has something new to show.
#[derive(Clone, Default)]
struct Repaint(Arc<OnceLock<Context>>);

impl Observer for Repaint {
    fn changed(&mut self, pressing: bool) {
        if pressing && let Some(context) = self.0.get() {
            context.request_repaint();
        }
    }

    fn fault(&mut self, _: &Part, detail: Option<&str>) {
        if let Some(detail) = detail {
            warn(&detail);
        }
    }
}

/// Holds the one station that is running, where a signal handler can stop it.
#[derive(Clone)]
pub struct StationOwner {
    folder: Folder,
    repaint: Repaint,
    /// Locked throughout a change of station, so that [`Self::stop`] waits for the new one.
    service: Arc<Mutex<Option<Service>>>,
}

impl StationOwner {
    pub fn new(folder: Folder) -> Self {
        Self {
            folder,
            repaint: Repaint::default(),
            service: Arc::default(),
        }
    }

    pub fn repaint_on_change(&self, context: &Context) {
        self.repaint.0.get_or_init(|| context.clone());
    }

    pub fn open(&self, mode: Mode) -> Result<Session, Error> {
        self.start(mode, &mut self.lock())
    }

    /// The old station goes first, to free its ports. If the new one will not open, it comes back.
    pub fn reopen(&self, mode: Mode, former: Mode) -> Result<Session, Error> {
        let mut service = self.lock();
        *service = None;
        self.start(mode, &mut service).or_else(|error| {
            let session = self.start(former, &mut service)?;
            let fault = Request::Fault(Part::File("reopen".to_owned()), Some(error.to_string()));
            session.station.mailbox.send(fault);
            Ok(session)
        })
    }

    pub fn stop(&self) {
        *self.lock() = None;
    }

    fn lock(&self) -> MutexGuard<'_, Option<Service>> {
        self.service.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start(&self, mode: Mode, running: &mut Option<Service>) -> Result<Session, Error> {
        let folder = &self.folder;
        let observer = Box::new(self.repaint.clone());
        let (service, trainer) = match &mode {
            Mode::Terminal(overrides) => (open_terminal(folder.clone(), overrides, observer)?, None),
            Mode::Simulator(band, seed) => {
                let (service, world) = sim::open(folder, *band, *seed, observer)?;
                let trainer = Trainer::open(world, service.clock.clone(), folder, None);
                (service, Some(trainer))
            }
            Mode::Exercise(source, seed) => {
                // Short enough to read off the screen and type again.
                let seed = seed.unwrap_or_else(|| u64::from(chrono::Utc::now().timestamp_subsec_micros()));
                let course = Course::new(source.clone(), source.exercise(seed)?);
                let (service, world) = course.exercise.open(folder, observer)?;
                let trainer = Trainer::open(world, service.clock.clone(), folder, Some(course));
                (service, Some(trainer))
            }
        };
        let data_folder = service.folder.data().to_owned();
        let station = Handle::clone(&service);
        let needs_setting_up = match &mode {
            Mode::Terminal(overrides) => !overrides.applied_to(&station.view().settings).has_radio(),
            Mode::Simulator(..) | Mode::Exercise(..) => false,
        };
        *running = Some(service);
        Ok(Session {
            mode,
            station,
            trainer,
            data_folder,
            needs_setting_up,
        })
    }
}
