//! The thread that does all writing, so that a slow or full disk holds up no alarm.

use std::{
    collections::BTreeMap,
    io,
    path::PathBuf,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    time::Duration,
};

use super::{Error, Folder, LogLine, Logbook, replace};
use crate::worker::Worker;

const RETRY: Duration = Duration::from_secs(1);

pub enum Write {
    Log(LogLine),
    /// Replaces a whole file.
    File(PathBuf, Vec<u8>),
    Export(PathBuf, Logbook),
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
        Ok(Self { queue, _worker: Worker::spawn("store", move |_| run(&folder, &writes, &tell))? })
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
            Write::Log(line) => self.lines.push(line),
            Write::File(path, bytes) => drop(self.files.insert(path, bytes)),
            Write::Export(path, logbook) => drop(self.files.insert(path, logbook.to_csv())),
        }
    }

    fn flush(&mut self, folder: &Folder) -> Option<Error> {
        let mut failure = None;
        if !self.lines.is_empty() {
            failure = folder.append_log(&self.lines).map(|()| self.lines.clear()).err();
        }
        self.files.retain(|path, bytes| replace(path, bytes).map_err(|error| failure = Some(error)).is_err());
        failure
    }
}

fn run(folder: &Folder, writes: &Receiver<Write>, tell: &impl Fn(Option<String>)) {
    let (mut backlog, mut failing) = (Backlog::default(), false);
    loop {
        let next = writes.recv_timeout(RETRY);
        let closing = matches!(next, Err(RecvTimeoutError::Disconnected));
        next.into_iter().chain(writes.try_iter().take(10_000)).for_each(|write| backlog.add(write));
        let failure = backlog.flush(folder);
        if std::mem::replace(&mut failing, failure.is_some()) != failing {
            tell(failure.map(|error| error.to_string()));
        }
        if closing {
            return;
        }
    }
}
