//! The thread that does all writing, so that a slow or full disk holds up no alarm.

use std::{
    collections::BTreeMap,
    io,
    path::PathBuf,
    sync::{
        Arc,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::Duration,
};

use super::{Directory, Document, Error, Folder, LogLine, LogView, Logged, Settings, replace};
use crate::{
    controller::Record,
    worker::{self, Worker},
};

/// Chosen to match the watchdog's roll call, which the thread answers each time round.
const RETRY_INTERVAL: Duration = Duration::from_secs(1);

/// With this many lines waiting for the disk, only distress calls, our own and notes are still kept. A round number, about
/// five log files.
const MAX_BACKLOG_LINES: usize = 50_000;

/// A round number: enough to share the cost of a sync, and about a tenth of a log file.
const LINES_PER_APPEND: usize = 1000;

/// So that a flood cannot put off the writing for ever. A round number.
const MAX_WRITES_PER_FLUSH: usize = 10_000;

pub enum Write {
    Log(LogLine),
    /// Replaces a whole file.
    File(PathBuf, Vec<u8>),
    Settings(Arc<Settings>),
    /// It may be large, so even its JSON is made on this thread.
    Directory(Arc<Directory>),
}

/// Dropping it finishes the writing first.
pub struct Writer {
    queue: Sender<Write>,
    _worker: Worker,
}

impl Writer {
    /// `tell` hears when writing begins to fail, and with `None` when it works again.
    pub fn spawn(folder: Folder, tell: impl Fn(Option<String>) + Send + 'static) -> io::Result<Self> {
        let (queue, writes) = mpsc::channel();
        Ok(Self {
            queue,
            _worker: Worker::spawn("store", move |_| run(&folder, &writes, &tell))?,
        })
    }

    pub fn write(&self, write: Write) {
        self.queue.send(write).ok();
    }
}

/// What cannot be written is kept, and tried until it can.
#[derive(Default)]
struct Backlog {
    lines: Vec<LogLine>,
    files: BTreeMap<PathBuf, Vec<u8>>,
    settings: Option<Arc<Settings>>,
    directory: Option<Arc<Directory>>,
}

impl Backlog {
    fn add(&mut self, write: Write) {
        match write {
            Write::Log(line) if self.lines.len() < MAX_BACKLOG_LINES => self.lines.push(line),
            Write::Log(LogLine::Call(Record::Entry(entry)))
                if Logged::from(entry.clone()).view != LogView::Received =>
            {
                self.lines.push(LogLine::Call(Record::Entry(entry)));
            }
            Write::Log(note @ LogLine::Note(_)) => self.lines.push(note),
            Write::Log(_) => {}
            Write::File(path, bytes) => {
                self.files.insert(path, bytes);
            }
            Write::Settings(settings) => self.settings = Some(settings),
            Write::Directory(directory) => self.directory = Some(directory),
        }
    }

    fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.files.is_empty() && self.settings.is_none() && self.directory.is_none()
    }

    /// In parts, so that a little room on the disk is used, and a full one is found out cheaply.
    fn flush(&mut self, folder: &Folder) -> Option<Error> {
        let mut failure = None;
        let mut written = 0;
        for part in self.lines.chunks(LINES_PER_APPEND) {
            worker::beat();
            if let Err(error) = folder.append_log(part) {
                failure = Some(error);
                break;
            }
            written += part.len();
        }
        self.lines.drain(..written);
        self.files.retain(|path, bytes| match replace(path, bytes) {
            Ok(()) => false,
            Err(error) => {
                failure = Some(error);
                true
            }
        });
        let of_settings = save(&mut self.settings, folder).err();
        let of_directory = save(&mut self.directory, folder).err();
        failure.or(of_settings).or(of_directory)
    }
}

fn save(waiting: &mut Option<Arc<impl Document>>, folder: &Folder) -> Result<(), Error> {
    if let Some(document) = waiting {
        worker::beat();
        document.save(folder)?;
    }
    *waiting = None;
    Ok(())
}

fn run(folder: &Folder, writes: &Receiver<Write>, tell: &impl Fn(Option<String>)) {
    let mut backlog = Backlog::default();
    let mut failing = None;
    loop {
        worker::beat();
        let next = writes.recv_timeout(RETRY_INTERVAL);
        let closing = matches!(next, Err(RecvTimeoutError::Disconnected));
        for write in next.into_iter().chain(writes.try_iter().take(MAX_WRITES_PER_FLUSH)) {
            backlog.add(write);
        }
        if !backlog.is_empty() {
            let failure = backlog.flush(folder);
            if failing != Some(failure.is_some()) {
                failing = Some(failure.is_some());
                tell(failure.map(|error| error.to_string()));
            }
        }
        if closing {
            return;
        }
    }
}
