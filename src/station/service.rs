//! A station on its own thread. A window that is minimised stops drawing, but an alert must still
//! repeat and an alarm still sound.

use std::{
    any::Any,
    collections::BTreeMap,
    io,
    path::PathBuf,
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, SyncSender},
    },
    time::{Duration, Instant},
};

use serde_json::Value;

use super::{Clock, Fault, Input, Output, Part, Station, Traffic, Vessels, events};
use crate::{
    controller::{Action, Event, Now, Refusal, Snapshot, Sound},
    radio::{Port, SharedPanel, Sounder},
    sentences::{BadLine, Motion, Sentence},
    sound::{Route, Speaker},
    store::{Directory, Document, Folder, LogLine, Logbook, Settings, Write, Writer},
    worker::Worker,
};

/// A flood on a link makes its reader wait, rather than filling memory.
const QUEUE_LENGTH: usize = 1024;
/// Positions and AIS traffic reach the screen this soon. Anything else reaches it at once.
const LINES_SHOWN_WITHIN: Duration = Duration::from_millis(200);

pub enum Request {
    Act(Action),
    /// An action that could not even be put together.
    Refuse(Refusal),
    Lines(Vec<Result<Sentence, BadLine>>),
    /// A part has failed, or with `None` works again.
    Fault(Part, Option<String>),
    /// Stores them, and applies the setup options and a first identity.
    SaveSettings(Box<Settings>),
    SaveDirectory(Directory),
    /// Writes the log as CSV.
    ExportLog(PathBuf),
    /// Replaces a file, off the screen's thread.
    SaveFile(PathBuf, Vec<u8>),
    /// Asks for a `state` event.
    Show,
    Wake,
    Stop,
}

/// The way to a station's thread.
#[derive(Clone)]
pub struct Mailbox(SyncSender<Request>);

impl Mailbox {
    pub fn send(&self, request: Request) {
        // It fails only while the station is shutting down.
        self.0.send(request).ok();
    }
}

/// All that a screen shows.
#[derive(Clone, Debug)]
pub struct View {
    pub snapshot: Snapshot,
    pub log: Logbook,
    pub settings: Arc<Settings>,
    pub directory: Arc<Directory>,
    pub faults: Vec<Fault>,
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
    pub alarms: Route,
    pub outlets: Vec<Outlet>,
    pub sounder: Option<Sounder>,
    pub panel: SharedPanel,
    /// Threads and locks that last as long as the station.
    pub attachments: Vec<Box<dyn Any + Send>>,
    requests: Receiver<Request>,
}

impl Surroundings {
    /// Only a second instance, or a file that must be left alone, stops the watch from starting.
    pub fn open(folder: Folder) -> Result<Self, crate::store::Error> {
        let (sender, requests) = mpsc::sync_channel(QUEUE_LENGTH);
        let mailbox = Mailbox(sender);
        let warn = |part: Part, detail: Option<String>| mailbox.send(Request::Fault(part, detail));
        let mut attachments: Vec<Box<dyn Any + Send>> = Vec::new();
        match folder.lock() {
            Ok(lock) => attachments.push(Box::new(lock)),
            Err(error @ crate::store::Error::InUse(_)) => return Err(error),
            Err(error) => warn(Part::Disk, Some(error.to_string())),
        }
        let (settings, problem) = Settings::load_or_set_aside(&folder)?;
        warn(Part::File("settings".to_owned()), problem);
        let (directory, problem) = Directory::load_or_set_aside(&folder)?;
        warn(Part::File("directory".to_owned()), problem);
        let (logbook, skipped) = Logbook::load(&folder).unwrap_or_else(|error| {
            warn(Part::File("log".to_owned()), Some(error.to_string()));
            Default::default()
        });
        skipped.iter().take(10).for_each(|message| crate::worker::complain(message));
        Ok(Self {
            clock: Clock::start(),
            alarms: Route::default(),
            outlets: Vec::new(),
            sounder: None,
            panel: SharedPanel::default(),
            mailbox,
            folder,
            settings,
            directory,
            logbook,
            attachments,
            requests,
        })
    }
}

/// Dropping it stops the station, and returns once everything is on disk.
pub struct Service {
    handle: Handle,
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
        let Surroundings {
            clock,
            mailbox,
            folder,
            settings,
            directory,
            attachments,
            requests,
            alarms,
            panel,
            outlets,
            sounder,
            ..
        } = around;
        let reporter = |part: Part| {
            let mailbox = mailbox.clone();
            move |detail| mailbox.send(Request::Fault(part.clone(), detail))
        };
        let view = View { panel, ..View::new(&station, settings, directory) };
        let shared = Arc::new(Mutex::new(Arc::new(view.clone())));
        let running = Running {
            requests,
            writer: Writer::spawn(folder.clone(), reporter(Part::Disk))?,
            speaker: Speaker::spawn(alarms, reporter(Part::Speaker))?,
            outlets,
            sounder,
            _attachments: attachments,
            folder: folder.clone(),
            shared: Arc::clone(&shared),
            faults: BTreeMap::new(),
            pressing: false,
            station,
            clock: clock.clone(),
            view,
            observer,
        };
        Ok(Self {
            handle: Handle { mailbox, clock, folder, view: shared },
            _worker: Worker::spawn("station", move |_| running.run())?,
        })
    }
}

impl Handle {
    pub fn view(&self) -> Arc<View> {
        Arc::clone(&self.view.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.mailbox.send(Request::Stop);
    }
}

impl View {
    pub fn new(station: &Station, settings: Settings, directory: Directory) -> Self {
        Self {
            snapshot: station.snapshot(),
            log: station.logbook.clone(),
            settings: Arc::new(settings),
            directory: Arc::new(directory),
            faults: Vec::new(),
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

struct Running {
    /// First, so that it is dropped first and no helper thread waits on it while being joined.
    requests: Receiver<Request>,
    /// Next, so that the transmitter is unkeyed before anything slow.
    station: Station,
    writer: Writer,
    speaker: Speaker,
    outlets: Vec<Outlet>,
    sounder: Option<Sounder>,
    _attachments: Vec<Box<dyn Any + Send>>,
    clock: Clock,
    folder: Folder,
    view: View,
    shared: Arc<Mutex<Arc<View>>>,
    faults: BTreeMap<Part, String>,
    pressing: bool,
    observer: Box<dyn Observer>,
}

impl Running {
    fn run(mut self) {
        // When the screen is next owed a view, if anything has come since the last.
        let mut owed = Some(Instant::now());
        loop {
            self.drain();
            if self.pressing || owed.is_some_and(|at| at <= Instant::now()) {
                owed = None;
                self.view.refresh(&self.station);
                *self.shared.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(self.view.clone());
                self.observer.changed(std::mem::take(&mut self.pressing));
            }
            let timer = self.station.next_deadline().map_or(Duration::MAX, |at| self.clock.wait_for(at));
            let wait = owed.map_or(timer, |at| timer.min(at.saturating_duration_since(Instant::now())));
            match self.requests.recv_timeout(wait) {
                Ok(Request::Stop) | Err(RecvTimeoutError::Disconnected) => {
                    self.handle(Request::Stop);
                    return self.drain();
                }
                Ok(request) => {
                    owed = owed.or(Some(Instant::now() + LINES_SHOWN_WITHIN));
                    self.handle(request);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            // However busy the links are, the timers run.
            if self.station.next_deadline().is_some_and(|at| at <= self.clock.now().elapsed) {
                self.handle(Request::Wake);
            }
        }
    }

    fn handle(&mut self, request: Request) {
        let now = self.clock.now();
        // In training each timer keeps its own time at any speed, so that a replay comes out the same.
        while let Some(due) = self.station.next_deadline().filter(|&at| self.clock.is_paced() && at < now.elapsed) {
            self.station.handle(Now { elapsed: due, utc: now.utc - (now.elapsed - due) }, Input::Wake);
        }
        self.pressing |= !matches!(request, Request::Lines(_) | Request::Fault(..) | Request::Show);
        match request {
            Request::Act(action) => self.station.handle(now, Input::Action(action)),
            Request::Refuse(refusal) => self.observer.event(events::event(now, &Event::Refused(refusal))),
            Request::Lines(lines) => lines.into_iter().for_each(|line| self.station.handle(now, Input::Line(line))),
            Request::Fault(part, detail) => self.note_fault(part, detail),
            Request::SaveSettings(settings) => {
                self.view.adopt(*settings, &mut self.station, now);
                self.writer.write(Write::File(Settings::path(&self.folder), self.view.settings.to_bytes()));
            }
            Request::SaveDirectory(directory) => {
                self.writer.write(Write::File(Directory::path(&self.folder), directory.to_bytes()));
                self.view.directory = Arc::new(directory);
            }
            Request::ExportLog(path) => self.writer.write(Write::Export(path, self.station.logbook.clone())),
            Request::SaveFile(path, bytes) => self.writer.write(Write::File(path, bytes)),
            Request::Show => self.observer.event(events::state(now, &self.station, &self.view.faults)),
            Request::Wake => self.station.handle(now, Input::Wake),
            Request::Stop => self.station.flush(now),
        }
    }

    fn note_fault(&mut self, part: Part, detail: Option<String>) {
        if self.faults.get(&part) == detail.as_ref() {
            return;
        }
        self.pressing = true;
        self.observer.fault(&part, detail.as_deref());
        match detail {
            Some(detail) => self.faults.insert(part, detail),
            None => self.faults.remove(&part),
        };
        self.view.faults =
            self.faults.iter().map(|(part, detail)| Fault { part: part.clone(), detail: detail.clone() }).collect();
    }

    fn drain(&mut self) {
        while let Some(output) = self.station.poll_output() {
            self.pressing = true;
            match output {
                Output::Log(record) => self.writer.write(Write::Log(LogLine::Call(record))),
                Output::Sentence(sentence) => {
                    let is_call = matches!(sentence.formatter(), "DSC" | "DSE");
                    self.outlets
                        .iter()
                        .filter(|outlet| outlet.takes_calls || !is_call)
                        .for_each(|outlet| outlet.port.send(sentence.clone()));
                }
                Output::Event(now, event) => {
                    match event {
                        Event::Alarm(alarm) => {
                            let sound = alarm.map(|(sound, _)| sound);
                            self.speaker.play(sound);
                            self.sounder.iter().for_each(|sounder| {
                                sounder.set(matches!(sound, Some(Sound::TwoTone | Sound::DistressAck)))
                            });
                        }
                        Event::Refused(refusal) => self.view.refusal = Some((refusal, now.elapsed)),
                        _ => {}
                    }
                    self.observer.event(events::event(now, &event));
                }
            }
        }
    }
}
