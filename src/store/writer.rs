//! The thread that does all writing, so that a slow or full disk holds up no alarm.

use std::{
    collections::BTreeMap,
    io,
    path::PathBuf,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    time::Duration,
};

use super::{Error, Folder, LogLine, LogView, Logged, replace};
use crate::{
    controller::Record,
    worker::{self, Worker},
};

const RETRY: Duration = Duration::from_secs(1);

/// With this many lines waiting for the disk, only distress calls and our own are still kept.
const LONGEST_BACKLOG: usize = 50_000;

pub enum Write {
    Log(LogLine),
    /// Replaces a whole file.
    File(PathBuf, Vec<u8>),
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
}

impl Backlog {
    fn add(&mut self, write: Write) {
        match write {
            Write::Log(line) if self.lines.len() < LONGEST_BACKLOG => self.lines.push(line),
            Write::Log(LogLine::Call(Record::Entry(entry)))
                if Logged::from(entry.clone()).view != LogView::Received =>
            {
                self.lines.push(LogLine::Call(Record::Entry(entry)));
            }
            Write::Log(_) => {}
            Write::File(path, bytes) => drop(self.files.insert(path, bytes)),
        }
    }

    fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.files.is_empty()
    }

    /// In parts, so that a little room on the disk is used, and a full one is found out cheaply.
    fn flush(&mut self, folder: &Folder) -> Option<Error> {
        let (mut failure, mut written) = (None, 0);
        for part in self.lines.chunks(1000) {
            worker::beat();
            failure = folder.append_log(part).map(|()| written += part.len()).err();
            if failure.is_some() {
                break;
            }
        }
        self.lines.drain(..written);
        self.files
            .retain(|path, bytes| replace(path, bytes).map_err(|error| failure = Some(error)).is_err());
        failure
    }
}

fn run(folder: &Folder, writes: &Receiver<Write>, tell: &impl Fn(Option<String>)) {
    let (mut backlog, mut failing) = (Backlog::default(), None);
    loop {
        worker::beat();
        let next = writes.recv_timeout(RETRY);
        let closing = matches!(next, Err(RecvTimeoutError::Disconnected));
        next.into_iter()
            .chain(writes.try_iter().take(10_000))
            .for_each(|write| backlog.add(write));
        if !backlog.is_empty() {
            let failure = backlog.flush(folder);
            if failing.replace(failure.is_some()) != failing {
                tell(failure.map(|error| error.to_string()));
            }
        }
        if closing {
            return;
        }
    }
}
