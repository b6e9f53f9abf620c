//! The station's thread: it takes requests, runs the timers, and sends each output where it goes.

use std::{
    any::Any,
    collections::{BTreeMap, BTreeSet},
    io,
    sync::{Arc, mpsc::RecvTimeoutError},
    time::{Duration, Instant},
};

use super::{
    DeviceList, Fault, Handle, Input, Observer, Part, Request, Resources, Station, StationOutput, View, events,
    mailbox::Inbox, recorder::Recorder, resources::Outlet,
};
use crate::{
    audio::{self, Clip, Speaker, Voice},
    controller::{Action, Event, Now, Record, Refusal, Sound, SoundChange},
    links::{self, BaudEvidence, BaudStatus, LinkEvent, Sounder},
    radio::LinkTest,
    script::VoiceAction,
    store::{Document, FoundBauds, KeptPosition, LogLine, Note, Recordings, SavedWatch, Write, Writer},
    worker,
};

/// Positions and AIS traffic reach the screen this soon. Anything else reaches it at once.
const LINES_SHOWN_WITHIN: Duration = Duration::from_millis(200);
/// The longest wait. A wait does not count the time that the computer sleeps, but the clock does.
const BEAT: Duration = Duration::from_secs(1);
/// A turn of the loop that takes longer than this was a sleep.
const SLEPT: Duration = Duration::from_secs(3);
/// A fault that stands for this long is sounded, and told to the alert panel. A replugged device is
/// back sooner, and the slowest faults to find are still heard within 15 s.
const FAULT_ANNOUNCED_AFTER: Duration = Duration::from_secs(5);

pub struct StationLoop {
    /// First, so that it is dropped first and no helper thread waits on it while being joined.
    inbox: Inbox,
    /// Next, so that the transmitter is unkeyed before anything slow.
    station: Station,
    writer: Writer,
    recorder: Option<Recorder>,
    speaker: Arc<Speaker>,
    outlets: Vec<Outlet>,
    sounder: Option<Sounder>,
    _attachments: Vec<Box<dyn Any + Send>>,
    handle: Handle,
    view: View,
    /// As last written, if they are kept.
    kept: Option<(SavedWatch, KeptPosition)>,
    found_bauds: FoundBauds,
    faults: BTreeMap<Part, String>,
    /// The parts that have been known to work.
    worked: BTreeSet<Part>,
    /// When each fault began, until it has stood for long enough to be announced.
    unannounced: BTreeMap<Part, Instant>,
    /// Whether the operator is listening to channel 16, and what is being played back, as last told.
    voice_told: (bool, Option<Clip>),
    /// The clock's last reading.
    last: Now,
    publish_now: bool,
    /// One thread at most, however long the sound server takes to answer.
    listing_devices: bool,
    observer: Box<dyn Observer>,
}

impl StationLoop {
    pub fn new(
        station: Station,
        resources: Resources,
        handle: Handle,
        speaker: Arc<Speaker>,
        observer: Box<dyn Observer>,
    ) -> io::Result<Self> {
        Ok(Self {
            inbox: resources.inbox,
            writer: Writer::spawn(resources.folder, handle.reporter(Part::Disk))?,
            recorder: resources.recorder,
            voice_told: (false, None),
            outlets: resources.outlets,
            sounder: resources.sounder,
            _attachments: resources.attachments,
            view: View::clone(&handle.view()),
            kept: resources.keeps_watch.then_some((resources.watch, resources.position)),
            found_bauds: resources.found_bauds,
            faults: BTreeMap::new(),
            worked: BTreeSet::new(),
            unannounced: BTreeMap::new(),
            last: handle.clock.now(),
            publish_now: true,
            listing_devices: false,
            station,
            speaker,
            handle,
            observer,
        })
    }

    pub fn run(mut self) {
        // When the screen is next owed a view, if anything has come since the last.
        let mut owed = None;
        loop {
            worker::beat();
            self.drain();
            if self.publish_now || owed.is_some_and(|at| at <= Instant::now()) {
                owed = None;
                self.publish();
            }
            let timer = self
                .station
                .next_deadline()
                .map_or(BEAT, |at| self.handle.clock.wait_for(at).min(BEAT));
            let wait = owed.map_or(timer, |at: Instant| {
                timer.min(at.saturating_duration_since(Instant::now()))
            });
            match self.inbox.take(wait) {
                Ok(Request::Stop) | Err(RecvTimeoutError::Disconnected) => {
                    self.handle(Request::Stop);
                    self.drain();
                    return self.publish();
                }
                Ok(request) => {
                    owed = owed.or(Some(Instant::now() + LINES_SHOWN_WITHIN));
                    self.handle(request);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            // However busy the links are, the timers run.
            let now = self.now();
            if self.station.next_deadline().is_some_and(|at| at <= now.elapsed) {
                self.handle(Request::Wake);
            }
            self.announce_faults(now);
            self.announce_voice(now);
        }
    }

    /// Time that the computer slept through does not count as holding the distress button.
    fn now(&mut self) -> Now {
        let now = self.handle.clock.now();
        let before = std::mem::replace(&mut self.last, now);
        if now.elapsed > before.elapsed + SLEPT && !self.handle.clock.is_paced() {
            self.station.handle(before, Input::Action(Action::CloseCover));
        }
        now
    }

    fn publish(&mut self) {
        self.view.refresh(&self.station);
        if let Some((_, kept)) = &mut self.kept
            && kept.typed != self.view.snapshot.typed_position
        {
            kept.typed = self.view.snapshot.typed_position;
            self.writer
                .write(Write::File(KeptPosition::path(&self.handle.folder), kept.to_bytes()));
        }
        if let Some((kept, _)) = &mut self.kept
            && (self.publish_now || kept.beacons != self.view.snapshot.beacon_records())
        {
            let watch = SavedWatch::of(&self.view.snapshot, &self.view.log, self.last);
            if *kept != watch {
                self.writer
                    .write(Write::File(SavedWatch::path(&self.handle.folder), watch.to_bytes()));
                *kept = watch;
            }
        }
        self.handle.publish(self.view.clone());
        self.observer.changed(std::mem::take(&mut self.publish_now));
    }

    fn handle(&mut self, request: Request) {
        let now = self.now();
        // In training each timer keeps its own time at any speed, so that a replay comes out the same.
        if self.handle.clock.is_paced() {
            self.station.catch_up(Duration::ZERO, now);
        }
        self.publish_now |= !matches!(request, Request::Input(..) | Request::Fault(..) | Request::Show);
        match request {
            Request::Act(action) => self.station.handle(now, Input::Action(action)),
            Request::Refuse(refusal) => self.refuse(now, refusal),
            Request::Input(index, event) => {
                if let LinkEvent::Baud(status) = event {
                    self.note_baud(now, index, status);
                }
                self.view.take_input(index, event, &mut self.station, now);
            }
            Request::Fault(part, detail) => self.note_fault(now, part, detail),
            Request::SaveSettings(settings) => {
                self.view.adopt(*settings, &mut self.station, now);
                self.writer.write(Write::Settings(Arc::clone(&self.view.settings)));
            }
            Request::SaveDirectory(directory) => {
                self.writer.write(Write::Directory(Arc::clone(&directory)));
                self.view.directory = directory;
            }
            Request::Note { text, about } => self.add_note(now, Note::typed(now.utc, text, about)),
            Request::SaveFile(path, bytes) => self.writer.write(Write::File(path, bytes)),
            Request::ListDevices => self.start_listing_devices(),
            Request::DevicesListed(devices) => {
                self.listing_devices = false;
                self.view.devices = Some(Arc::new(devices));
            }
            Request::TestLink => self.view.radio_status.lock().link_test = LinkTest::Asked,
            Request::Voice(action) => {
                if let Err(refusal) = self.work_channel_16(action) {
                    self.refuse(now, refusal);
                }
            }
            Request::RecordingsListed(recordings) => self.take_recordings(now, recordings),
            Request::Sleep(sleep) => self.view.sleep = Some(sleep),
            Request::Show => {
                let state = events::terminal_state(now, &self.station, &self.view, &self.handle.folder);
                self.observer.event(state);
            }
            Request::Wake => self.station.handle(now, Input::Wake),
            Request::Stop => self.station.flush(now),
        }
    }

    /// A rate that is found is remembered. Until there is one, the watch on that input is in doubt.
    fn note_baud(&mut self, now: Now, index: usize, status: BaudStatus) {
        let Some(port) = self
            .view
            .inputs
            .get(index)
            .and_then(|input| input.link.auto_baud_port())
        else {
            return;
        };
        let port = port.to_owned();
        let doubt = match status.evidence {
            BaudEvidence::Unheard => Some(format!("{port}: nothing has been heard to find its baud rate by")),
            BaudEvidence::Searching | BaudEvidence::Garbled => Some(format!(
                "{port}: what it sent could not be read, and its baud rate has not been found"
            )),
            BaudEvidence::Remembered | BaudEvidence::Found => None,
        };
        if status.evidence == BaudEvidence::Found
            && self.found_bauds.ports.insert(port.clone(), status.rate) != Some(status.rate)
        {
            tracing::info!("{port} is at {} baud", status.rate);
            self.writer.write(Write::File(
                FoundBauds::path(&self.handle.folder),
                self.found_bauds.to_bytes(),
            ));
        }
        self.note_fault(now, Part::Baud(port), doubt);
    }

    fn add_note(&mut self, now: Now, note: Note) {
        if note
            .about
            .is_some_and(|id| !(1..self.station.logbook.next_id()).contains(&id))
        {
            return self.refuse(now, Refusal::BadValue);
        }
        self.observer.event(events::note(now, &note));
        self.station.logbook.add_note(note.clone());
        self.writer.write(Write::Log(LogLine::Note(note)));
    }

    fn refuse(&mut self, now: Now, refusal: Refusal) {
        self.view.refusal = Some((refusal, now.elapsed));
        self.observer.event(events::event(now, &Event::Refused(refusal)));
    }

    fn work_channel_16(&self, action: VoiceAction) -> Result<(), Refusal> {
        let recorder = self.recorder.as_ref().ok_or(Refusal::NotAvailable)?;
        match action {
            VoiceAction::Listen if !self.view.hears_channel_16 => return Err(Refusal::NotAvailable),
            VoiceAction::Replay(_) | VoiceAction::Play(_) if !self.view.is_audible() => {
                return Err(Refusal::NotAvailable);
            }
            VoiceAction::Listen => self.view.channel_16.listen(),
            VoiceAction::StopListening => self.view.channel_16.stop_listening(),
            VoiceAction::Replay(time) => recorder.replay(time.unwrap_or(Voice::MEMORY)),
            VoiceAction::Play(entry) => {
                let newest = self.view.recordings.keys().rfind(|id| id.entry == entry);
                recorder.play(*newest.ok_or(Refusal::NotAvailable)?);
            }
            VoiceAction::StopPlaying => self.view.channel_16.stop_playing(),
        }
        Ok(())
    }

    fn announce_voice(&mut self, now: Now) {
        let status = self.view.voice_status();
        let present = (status.is_listening, status.playing.map(|progress| progress.clip));
        if std::mem::replace(&mut self.voice_told, present) != present {
            self.publish_now = true;
            self.observer.event(events::voice(now, &status));
        }
    }

    fn take_recordings(&mut self, now: Now, recordings: Recordings) {
        // Those of earlier runs are no news.
        let started = now.utc - now.elapsed;
        for &id in recordings.keys() {
            let is_of_this_run = self
                .station
                .logbook
                .get(id.entry)
                .is_some_and(|it| it.entry.time >= started);
            if is_of_this_run && !self.view.recordings.contains_key(&id) {
                self.observer.event(events::recording(now, id, &self.handle.folder));
            }
        }
        self.view.recordings = Arc::new(recordings);
    }

    fn start_listing_devices(&mut self) {
        if self.listing_devices {
            return;
        }
        let mailbox = self.handle.mailbox.clone();
        let list = move || mailbox.send(Request::DevicesListed(list_devices()));
        match std::thread::Builder::new().name("device-list".to_owned()).spawn(list) {
            Ok(_) => {
                self.listing_devices = true;
                self.view.devices = None;
            }
            Err(error) => tracing::warn!("cannot list the devices: {error}"),
        }
    }

    fn note_fault(&mut self, now: Now, part: Part, detail: Option<String>) {
        if let Some(name) = part.link()
            && !self.view.links.contains(name)
        {
            self.view.links.push(name.clone());
        }
        if detail.is_none() {
            self.unannounced.remove(&part);
            self.worked.insert(part.clone());
        } else if !self.faults.contains_key(&part) {
            self.unannounced.insert(part.clone(), Instant::now());
        }
        if self.faults.get(&part) == detail.as_ref() {
            return;
        }
        match &detail {
            Some(detail) => tracing::warn!("fault: {detail}"),
            None => tracing::info!("{part:?} works again"),
        }
        self.publish_now = true;
        self.observer.fault(&part, detail.as_deref());
        match detail {
            Some(detail) => self.faults.insert(part, detail),
            None => self.faults.remove(&part),
        };
        self.view.faults = self
            .faults
            .iter()
            .map(|(part, detail)| Fault {
                part: part.clone(),
                detail: detail.clone(),
            })
            .collect();
        self.tell_alert_panel(now);
    }

    fn announce_faults(&mut self, now: Now) {
        let due = self
            .unannounced
            .extract_if(.., |_, since| since.elapsed() > FAULT_ANNOUNCED_AFTER);
        let due: Vec<Part> = due.map(|(part, _)| part).collect();
        if due.iter().any(|part| self.is_worth_a_sound(part)) {
            self.handle(Request::Act(Action::ReportFault));
        }
        if !due.is_empty() {
            self.tell_alert_panel(now);
        }
    }

    fn tell_alert_panel(&mut self, now: Now) {
        let mut announced = self.view.faults.clone();
        announced.retain(|fault| !self.unannounced.contains_key(&fault.part));
        self.station.set_faults(now, announced);
    }

    /// An instrument that is off when the watch begins is no news, but a radio is.
    fn is_worth_a_sound(&self, part: &Part) -> bool {
        match part {
            Part::Radio(_) | Part::Input(..) => true,
            Part::Link(_) | Part::Baud(_) | Part::Speaker => self.worked.contains(part),
            _ => false,
        }
    }

    fn drain(&mut self) {
        while let Some(output) = self.station.poll_output() {
            self.publish_now = true;
            match output {
                StationOutput::Log(record) => {
                    if let (Record::Entry(entry), Some(recorder)) = (&record, &self.recorder)
                        && self.view.hears_channel_16
                    {
                        recorder.note_entry(entry);
                    }
                    self.writer.write(Write::Log(LogLine::Call(record)));
                }
                StationOutput::InputFault(fault) => {
                    self.note_fault(
                        self.last,
                        Part::Input(fault.link.to_string(), fault.cause),
                        fault.detail,
                    );
                }
                StationOutput::Sentence(sentence) => {
                    let is_call = matches!(sentence.formatter(), "DSC" | "DSE");
                    self.outlets
                        .iter()
                        .filter(|outlet| outlet.takes_calls || !is_call)
                        .for_each(|outlet| outlet.port.send(sentence.clone()));
                }
                StationOutput::Event(now, event) => {
                    match event {
                        Event::SoundChanged(change) => {
                            let sound = match change {
                                SoundChange::Starts { sound, .. } => Some(sound),
                                SoundChange::Stops => None,
                            };
                            self.speaker.play(sound);
                            if let Some(sounder) = &self.sounder {
                                sounder.set(matches!(sound, Some(Sound::TwoTone | Sound::DistressAck)));
                            }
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

/// Opens none of them, but may wait on the sound server.
fn list_devices() -> DeviceList {
    let mut list = DeviceList::default();
    for port in links::serial_devices().unwrap_or_default() {
        list.serial_ports.push(port.name);
    }
    for device in audio::list() {
        if device.input {
            list.sound_inputs
                .push((device.name.clone(), device.description.clone()));
        }
        if device.output {
            list.sound_outputs.push((device.name, device.description));
        }
    }
    list
}
