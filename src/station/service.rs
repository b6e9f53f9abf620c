//! A station on its own thread. A window that is minimised stops drawing, but an alert must still
//! repeat and an alarm still sound.

use std::{
    any::Any,
    io,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use serde_json::Value;

use super::{
    Clock, Fault, Input, Mailbox, Part, Request, Station, Traffic, Vessels,
    mailbox::{self, Inbox},
    running::Running,
    watchdog,
};
use crate::{
    audio::{Route, Speaker},
    controller::{Action, Now, Refusal, Snapshot},
    links::{Port, Sounder},
    radio::SharedPanel,
    sentences::Motion,
    store::{self, Directory, Document, Folder, KeptPosition, Logbook, Settings, Watch},
    worker::Worker,
};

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
    pub traffic: Traffic,
    pub vessels: Vessels,
    pub motion: Option<Motion>,
    /// Read live: its meters change far more often than anything else.
    pub panel: SharedPanel,
    /// The latest refusal, and when it was.
    pub refusal: Option<(Refusal, Duration)>,
}

/// Whoever watches the station. No method may block.
pub trait Observer: Send {
    fn event(&mut self, _line: Value) {}
    fn fault(&mut self, _part: &Part, _detail: Option<&str>) {}
    /// There is a new [`View`]. It is `pressing` if more than the position has changed.
    fn changed(&mut self, _pressing: bool) {}
}

/// A link that the rest of the bridge listens to.
pub struct Outlet {
    pub port: Port,
    /// False on a link that is also an input: a radio may be at its other end, and must never be
    /// sent a DSC sentence.
    pub takes_calls: bool,
}

/// What a station needs from the world, gathered before it starts.
pub struct Surroundings {
    pub clock: Clock,
    pub mailbox: Mailbox,
    pub folder: Folder,
    pub settings: Settings,
    pub directory: Directory,
    pub logbook: Logbook,
    /// As it was left.
    pub watch: Watch,
    pub position: KeptPosition,
    /// Only the terminal keeps its watch through a restart.
    pub keeps_watch: bool,
    pub alarms: Route,
    pub outlets: Vec<Outlet>,
    pub sounder: Option<Sounder>,
    pub panel: SharedPanel,
    /// Threads and locks that last as long as the station.
    pub attachments: Vec<Box<dyn Any + Send>>,
    pub(super) inbox: Inbox,
}

impl Surroundings {
    /// Only a second instance, or a file that must be left alone, stops the watch from starting.
    pub fn open(folder: Folder) -> Result<Self, store::Error> {
        let (mailbox, inbox) = mailbox::open();
        let warn = |part: Part, detail: Option<String>| mailbox.send(Request::Fault(part, detail));
        let mut attachments: Vec<Box<dyn Any + Send>> = Vec::new();
        match folder.lock() {
            Ok(lock) => attachments.push(Box::new(lock)),
            Err(error @ store::Error::InUse(_)) => return Err(error),
            Err(error) => warn(Part::Disk, Some(error.to_string())),
        }
        let (settings, problem) = Settings::load_or_set_aside(&folder)?;
        warn(Part::File("settings".to_owned()), problem);
        let (directory, problem) = Directory::load_or_set_aside(&folder)?;
        warn(Part::File("directory".to_owned()), problem);
        // None of these is worth giving up the watch for.
        let (watch, problem) = Watch::load_or_set_aside(&folder)
            .or_else(|error| unless_newer(error).map(|problem| (Watch::default(), problem)))?;
        warn(Part::File("watch".to_owned()), problem);
        let (position, problem) = KeptPosition::load_or_set_aside(&folder)
            .or_else(|error| unless_newer(error).map(|problem| (KeptPosition::default(), problem)))?;
        warn(Part::File("position".to_owned()), problem);
        let (logbook, skipped) =
            Logbook::load(&folder, watch.latest.iter().chain(&watch.unanswered)).or_else(|error| {
                warn(Part::File("log".to_owned()), unless_newer(error)?);
                Ok::<_, store::Error>(Default::default())
            })?;
        skipped.iter().take(10).for_each(|message| crate::worker::complain(message));
        Ok(Self {
            clock: Clock::start(),
            alarms: Route::default(),
            outlets: Vec::new(),
            sounder: None,
            keeps_watch: false,
            panel: SharedPanel::default(),
            mailbox,
            folder,
            settings,
            directory,
            logbook,
            watch,
            position,
            attachments,
            inbox,
        })
    }
}

fn unless_newer(error: store::Error) -> Result<Option<String>, store::Error> {
    if matches!(error, store::Error::Newer { .. }) { Err(error) } else { Ok(Some(error.to_string())) }
}

/// Dropping it stops the station, and returns once everything is on disk.
pub struct Service {
    handle: Handle,
    _watchdog: Worker,
    _worker: Worker,
}

impl std::ops::Deref for Service {
    type Target = Handle;

    fn deref(&self) -> &Handle {
        &self.handle
    }
}

/// The way to talk to a running station and to see it.
#[derive(Clone)]
pub struct Handle {
    pub mailbox: Mailbox,
    pub clock: Clock,
    pub folder: Folder,
    view: Arc<Mutex<Arc<View>>>,
}

impl Service {
    pub fn start(station: Station, around: Surroundings, observer: Box<dyn Observer>) -> io::Result<Self> {
        let view = View {
            panel: around.panel.clone(),
            ..View::new(&station, around.settings.clone(), around.directory.clone())
        };
        let handle = Handle {
            mailbox: around.mailbox.clone(),
            clock: around.clock.clone(),
            folder: around.folder.clone(),
            view: Arc::new(Mutex::new(Arc::new(view))),
        };
        let speaker = Arc::new(Speaker::spawn(around.alarms.clone(), handle.reporter(Part::Speaker))?);
        let running = Running::new(station, around, handle.clone(), Arc::clone(&speaker), observer)?;
        let worker = Worker::spawn(watchdog::STATION, move |_| running.run())?;
        Ok(Self { _watchdog: watchdog::spawn(handle.clone(), speaker)?, _worker: worker, handle })
    }
}

impl Handle {
    pub fn view(&self) -> Arc<View> {
        Arc::clone(&self.view.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn publish(&self, view: View) {
        *self.view.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(view);
    }

    pub(super) fn amend_view(&self, change: impl FnOnce(&mut View)) {
        change(Arc::make_mut(&mut self.view.lock().unwrap_or_else(PoisonError::into_inner)));
    }

    /// How a part says that it has failed, or with `None` that it works.
    pub(super) fn reporter(&self, part: Part) -> impl Fn(Option<String>) + use<> {
        let mailbox = self.mailbox.clone();
        move |detail| mailbox.send(Request::Fault(part.clone(), detail))
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.mailbox.send(Request::Stop);
    }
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
            traffic: Traffic::default(),
            vessels: Vessels::default(),
            motion: None,
            panel: SharedPanel::default(),
            refusal: None,
        }
    }

    pub fn refresh(&mut self, station: &Station) {
        (self.snapshot, self.log, self.traffic) =
            (station.snapshot(), station.logbook.clone(), station.traffic.clone());
        (self.vessels, self.motion) = (station.shipping.published.clone(), station.motion());
    }

    /// Takes new settings, and gives the station its share of them. An identity, once set, stays.
    pub fn adopt(&mut self, mut settings: Settings, station: &mut Station, now: Now) {
        if let Some(mmsi) = settings.mmsi.filter(|_| station.ship().mmsi.is_none()) {
            station.handle(now, Input::Action(Action::Identify(mmsi)));
        }
        station.handle(now, Input::Action(Action::Setup(settings.setup)));
        (settings.mmsi, settings.setup) = (station.ship().mmsi, station.ship().setup.clone());
        self.settings = Arc::new(settings);
    }
}
