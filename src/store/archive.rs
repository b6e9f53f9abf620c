//! The log's files. `log.jsonl` is only ever appended to (Part 2 5.3.4), and when it is full it
//! moves into `archive/`, where nothing is changed or deleted.

use std::{
    collections::HashMap,
    fs::{self, File},
    io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use chrono::{DateTime, Utc};

use super::{Error, Folder, LogLine, Logged, Note, log::BadLogLine};
use crate::controller::{Amendment, Record};

/// The log is archived at this size: some ten thousand entries, chosen so that two files are quick to read at a
/// start.
const MAX_LOG_BYTES: u64 = 4 * 1024 * 1024;
/// A hundred times the longest that we write.
const MAX_LINE_BYTES: u64 = 64 * 1024;

/// One file of the log, held open so that archiving cannot move it from under a reader.
struct LogFile {
    path: PathBuf,
    file: File,
    length: u64,
}

impl LogFile {
    fn open(path: PathBuf) -> Result<Option<Self>, Error> {
        match File::open(&path).and_then(|file| Ok((file.metadata()?.len(), file))) {
            Ok((length, file)) => Ok(Some(Self { path, file, length })),
            Err(error) if is_absent(&error) => Ok(None),
            Err(error) => Err(Error::at(&path)(error)),
        }
    }

    /// Gives each whole line that begins at or after `from`, and its number if that is known.
    fn lines(&self, from: u64, mut take: impl FnMut(&[u8], Option<u64>) -> Result<(), Error>) -> Result<(), Error> {
        let failed = |error| Error::at(&self.path)(error);
        let start = from.saturating_sub(1);
        (&self.file).seek(SeekFrom::Start(start)).map_err(failed)?;
        let mut reader = BufReader::new((&self.file).take(self.length - start));
        if from > 0 {
            reader.skip_until(b'\n').map_err(failed)?;
        }
        let mut line = Vec::new();
        let mut number = 0;
        while reader
            .by_ref()
            .take(MAX_LINE_BYTES)
            .read_until(b'\n', &mut line)
            .map_err(failed)?
            > 0
        {
            if !line.ends_with(b"\n") {
                reader.skip_until(b'\n').map_err(failed)?;
            }
            number += 1;
            // A power cut can leave a run of zero bytes where the file had grown.
            let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
            if text.iter().any(|&byte| byte != 0) {
                take(text, (from == 0).then_some(number))?;
            }
            line.clear();
        }
        Ok(())
    }

    fn skip_message(&self, number: Option<u64>, cause: &BadLogLine) -> String {
        let line = number.map_or("a line near its end".to_owned(), |number| format!("line {number}"));
        format!("{} {line} was skipped: {cause}", self.path.display())
    }
}

pub fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

/// A line of the whole log, as it now stands.
pub enum Row {
    Call(Logged),
    Note(Note),
    /// Why a line could not be read.
    Skipped(String),
}

impl Row {
    pub fn time(&self) -> Option<DateTime<Utc>> {
        match self {
            Self::Call(logged) => Some(logged.entry.time),
            Self::Note(note) => Some(note.time),
            Self::Skipped(_) => None,
        }
    }
}

impl Folder {
    pub fn log_path(&self) -> PathBuf {
        self.data.join("log.jsonl")
    }

    /// With their numbers, oldest first.
    fn archives(&self) -> Result<Vec<(u64, PathBuf)>, Error> {
        let folder = self.data.join("archive");
        let number = |path: &Path| {
            path.file_name()?
                .to_str()?
                .strip_prefix("log-")?
                .strip_suffix(".jsonl")?
                .parse()
                .ok()
        };
        let listed = match fs::read_dir(&folder) {
            Err(error) if is_absent(&error) => return Ok(Vec::new()),
            listed => listed.map_err(Error::at(&folder))?,
        };
        let mut archives: Vec<_> = listed
            .flatten()
            .filter_map(|found| Some((number(&found.path())?, found.path())))
            .collect();
        archives.sort();
        Ok(archives)
    }

    /// Gives the log's last few megabytes, so that starting takes the same time at any age.
    /// A line that cannot be read is given as a message, and costs no other.
    pub fn read_recent_log(&self, mut take: impl FnMut(Result<LogLine, String>)) -> Result<(), Error> {
        let mut recent = Vec::new();
        let mut wanted = 2 * MAX_LOG_BYTES;
        for path in self
            .archives()?
            .into_iter()
            .map(|(_, path)| path)
            .chain([self.log_path()])
            .rev()
        {
            let Some(log_file) = LogFile::open(path)? else { continue };
            let from = log_file.length.saturating_sub(wanted);
            wanted -= log_file.length - from;
            recent.push((log_file, from));
            if wanted == 0 {
                break;
            }
        }
        recent.iter().rev().try_for_each(|(log_file, from)| {
            log_file.lines(*from, |line, number| match LogLine::parse(line) {
                Err(BadLogLine::Newer(version)) => Err(Error::Newer {
                    path: log_file.path.clone(),
                    version,
                }),
                line => {
                    take(line.map_err(|cause| log_file.skip_message(number, &cause)));
                    Ok(())
                }
            })
        })
    }

    /// Gives every entry ever made, oldest first. It works beside a running terminal, and reads
    /// twice so as to hold only the amendments in memory.
    pub fn read_whole_log(&self, mut take: impl FnMut(Row) -> io::Result<()>) -> Result<(), Error> {
        let (archives, current) = loop {
            let archives = self.archives()?;
            let current = LogFile::open(self.log_path())?;
            if archives == self.archives()? {
                break (archives, current);
            }
        };
        let each_log_file = |read: &mut dyn FnMut(&LogFile) -> Result<(), Error>| {
            for (_, path) in &archives {
                if let Some(archive) = LogFile::open(path.clone())? {
                    read(&archive)?;
                }
            }
            current.as_ref().map_or(Ok(()), read)
        };
        let mut amendments: HashMap<u64, Vec<Amendment>> = HashMap::new();
        each_log_file(&mut |log_file| {
            log_file.lines(0, |line, _| {
                if str::from_utf8(line).is_ok_and(|line| line.contains("\"amends\""))
                    && let Ok(LogLine::Call(Record::Amendment(amendment))) = LogLine::parse(line)
                {
                    amendments
                        .entry(amendment.amends)
                        .or_insert_with(|| Vec::with_capacity(1))
                        .push(amendment);
                }
                Ok(())
            })
        })?;
        each_log_file(&mut |log_file| {
            log_file.lines(0, |line, number| {
                let row = match LogLine::parse(line) {
                    Ok(LogLine::Call(Record::Amendment(_))) => return Ok(()),
                    Ok(LogLine::Call(Record::Entry(mut entry))) => {
                        for amendment in amendments.remove(&entry.id).unwrap_or_default() {
                            entry.amend(&amendment);
                        }
                        Row::Call(entry.into())
                    }
                    Ok(LogLine::Note(note)) => Row::Note(note),
                    Err(cause) => Row::Skipped(log_file.skip_message(number, &cause)),
                };
                take(row).map_err(Error::Output)
            })
        })
    }

    /// Returns when the lines are on the disk. If it fails, none of them is.
    pub fn append_log(&self, lines: &[LogLine]) -> Result<(), Error> {
        let path = self.log_path();
        if fs::metadata(&path).is_ok_and(|log| log.len() >= MAX_LOG_BYTES) {
            // Failing to archive is no reason to lose an entry. It is tried again with the next.
            self.archive_log().ok();
        }
        let append = || -> io::Result<()> {
            fs::create_dir_all(&self.data)?;
            let mut file = File::options().create(true).read(true).append(true).open(&path)?;
            let length = file.metadata()?.len();
            // A line torn by a power cut must not swallow the next.
            let mut last = [b'\n'];
            if length > 0 {
                file.seek(SeekFrom::End(-1))?;
                file.read_exact(&mut last)?;
            }
            let mut text = if last == [b'\n'] {
                String::new()
            } else {
                "\n".to_owned()
            };
            text.extend(lines.iter().map(|line| format!("{}\n", line.to_json())));
            file.write_all(text.as_bytes())
                .and_then(|()| file.sync_data())
                .inspect_err(|_| {
                    File::options()
                        .write(true)
                        .open(&path)
                        .and_then(|file| file.set_len(length))
                        .ok();
                })?;
            if length == 0 {
                super::sync_folder(&self.data);
            }
            Ok(())
        };
        append().map_err(Error::at(&path))
    }

    fn archive_log(&self) -> Result<(), Error> {
        let number = self
            .archives()?
            .last()
            .map_or(1, |(number, _)| number.saturating_add(1));
        let folder = self.data.join("archive");
        fs::create_dir_all(&folder)
            .and_then(|()| fs::rename(self.log_path(), folder.join(format!("log-{number:06}.jsonl"))))
            .map_err(Error::at(&folder))?;
        super::sync_folder(&folder);
        Ok(())
    }
}
