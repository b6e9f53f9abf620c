//! The record of what the equipment said and did, kept for a bug report.
//!
//! Code anywhere writes to it with `tracing`'s macros. Talk with the rig is at the debug level and
//! has files of its own, so that hours of it cannot push out the fault that matters.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{
        Mutex, Once, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, SyncSender},
    },
    time::Duration,
};

use tracing::{Level, Metadata};
use tracing_subscriber::{filter::Targets, fmt::MakeWriter, prelude::*};

use crate::worker::{self, Worker};

/// Each record is two files of at most this size. The rig's then hold about half an hour of scanning.
const MAX_FILE_BYTES: u64 = 500_000;
/// If the disk stalls, lines past this many are dropped, and nothing waits for it.
const MAX_WAITING_LINES: usize = 4096;
/// The longest message from any device is a tenth of this.
const MAX_LINE_BYTES: usize = 8192;

#[derive(Clone, Copy, PartialEq, Eq)]
enum DiagnosticLog {
    Events,
    Rig,
}

impl DiagnosticLog {
    /// The older, then the one being written.
    fn files(self, data_folder: &Path) -> [PathBuf; 2] {
        let name = if self == Self::Events { "events" } else { "rig" };
        [format!("{name}.old.log"), format!("{name}.log")].map(|file| data_folder.join("diagnostics").join(file))
    }
}

type Line = (DiagnosticLog, Vec<u8>);

static DESTINATION: Mutex<Option<SyncSender<Line>>> = Mutex::new(None);

fn set_destination(destination: Option<SyncSender<Line>>) {
    *DESTINATION.lock().unwrap_or_else(PoisonError::into_inner) = destination;
}

/// The formatter gives it one whole line at a time.
impl Write for DiagnosticLog {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        if let Some(destination) = &*DESTINATION.lock().unwrap_or_else(PoisonError::into_inner) {
            let kept = if line.len() > MAX_LINE_BYTES {
                [&line[..MAX_LINE_BYTES], b"\n"].concat()
            } else {
                line.to_vec()
            };
            destination.try_send((*self, kept)).ok();
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct ByLevel;

impl MakeWriter<'_> for ByLevel {
    type Writer = DiagnosticLog;

    fn make_writer(&self) -> DiagnosticLog {
        DiagnosticLog::Events
    }

    fn make_writer_for(&self, event: &Metadata<'_>) -> DiagnosticLog {
        if *event.level() == Level::DEBUG {
            DiagnosticLog::Rig
        } else {
            DiagnosticLog::Events
        }
    }
}

/// Writes the record until it is dropped.
pub struct Diagnostics {
    _worker: Worker,
}

impl Diagnostics {
    pub fn start(data_folder: &Path) -> io::Result<Self> {
        static SUBSCRIBE: Once = Once::new();
        SUBSCRIBE.call_once(|| {
            let lines = tracing_subscriber::fmt::layer().with_writer(ByLevel).with_target(false);
            let only_ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), Level::DEBUG);
            tracing::subscriber::set_global_default(tracing_subscriber::registry().with(lines).with(only_ours)).ok();
        });
        let (destination, lines) = mpsc::sync_channel(MAX_WAITING_LINES);
        set_destination(Some(destination));
        let folder = data_folder.to_owned();
        Ok(Self {
            _worker: Worker::spawn("diagnostics", move |_| write_lines(&folder, &lines))?,
        })
    }
}

impl Drop for Diagnostics {
    fn drop(&mut self) {
        set_destination(None);
    }
}

fn write_lines(data_folder: &Path, lines: &Receiver<Line>) {
    loop {
        worker::beat();
        match lines.recv_timeout(Duration::from_secs(1)) {
            // A disk that fails is reported by whoever writes the log of calls.
            Ok((record, line)) => append(&record.files(data_folder), &line).unwrap_or_default(),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

fn append([older, newer]: &[PathBuf; 2], line: &[u8]) -> io::Result<()> {
    match fs::metadata(newer) {
        Ok(file) if file.len() + line.len() as u64 > MAX_FILE_BYTES => fs::rename(newer, older)?,
        Ok(_) => {}
        Err(_) => fs::create_dir_all(newer.parent().unwrap_or(newer))?,
    }
    File::options().create(true).append(true).open(newer)?.write_all(line)
}

/// Each record's title and text, oldest line first.
pub fn read(data_folder: &Path) -> [(&'static str, String); 2] {
    let text = |record: DiagnosticLog| {
        let bytes = record
            .files(data_folder)
            .map(|path| fs::read(path).unwrap_or_default())
            .concat();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    [
        ("Devices and faults", text(DiagnosticLog::Events)),
        ("Rig commands and replies", text(DiagnosticLog::Rig)),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_record_keeps_its_latest_lines_within_two_files() {
        let folder = tempfile::tempdir().unwrap();
        let files = DiagnosticLog::Rig.files(folder.path());
        for number in 0..3000 {
            append(&files, format!("{number:0999}\n").as_bytes()).unwrap();
        }
        let [(_, events), (_, rig)] = read(folder.path());
        let numbers: Vec<u32> = rig.lines().map(|line| line.parse().unwrap()).collect();
        assert!(numbers.into_iter().eq(2000..3000) && events.is_empty());
    }
}
