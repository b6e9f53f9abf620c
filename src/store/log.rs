//! `log.jsonl`: one JSON object a line, only ever appended to (Part 2 5.3.4).

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write},
    path::PathBuf,
};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Error, Folder, fields};
use crate::controller::{Amendment, Entry, Record};

const VERSION: u64 = 1;

/// Something other than a call that the log must hold, such as a change of identity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub time: DateTime<Utc>,
    pub note: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LogLine {
    Call(Record),
    Note(Note),
}

/// Just enough of a line to know what it is.
#[derive(Deserialize)]
struct Head {
    version: u64,
    amends: Option<u64>,
    note: Option<serde::de::IgnoredAny>,
}

impl LogLine {
    fn to_json(&self) -> Value {
        let mut line = json!({ "version": VERSION });
        let content = match self {
            Self::Call(Record::Entry(entry)) => json!(entry),
            Self::Call(Record::Amendment(amendment)) => json!(amendment),
            Self::Note(note) => json!(note),
        };
        if let (Some(line), Value::Object(content)) = (line.as_object_mut(), content) {
            line.extend(content);
            // For someone searching the file. The symbols are what is read back.
            if let Self::Call(Record::Entry(entry)) = self {
                line.extend(
                    fields::named(&entry.sequence)
                        .into_iter()
                        .filter(|(key, _)| matches!(key.as_str(), "kind" | "from" | "casualty")),
                );
            }
        }
        line
    }

    fn parse(bytes: &[u8]) -> Result<Self, String> {
        let head: Head = serde_json::from_slice(bytes).map_err(|error| error.to_string())?;
        let line = match head {
            Head { version, .. } if version > VERSION => {
                return Err(format!("it has format version {version}, from a newer Watchkeeper"));
            }
            Head { amends: Some(_), .. } => {
                serde_json::from_slice::<Amendment>(bytes).map(Record::Amendment).map(Self::Call)
            }
            Head { note: Some(_), .. } => serde_json::from_slice(bytes).map(Self::Note),
            Head { .. } => serde_json::from_slice::<Entry>(bytes).map(Record::Entry).map(Self::Call),
        };
        line.map_err(|error| error.to_string())
    }
}

impl Folder {
    pub fn log_path(&self) -> PathBuf {
        self.data.join("log.jsonl")
    }

    /// Gives each line in turn. One that cannot be read is given as a message, and costs no other.
    pub fn read_log(&self, mut take: impl FnMut(Result<LogLine, String>)) -> Result<(), Error> {
        let path = self.log_path();
        let file = match File::open(&path) {
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => return Ok(()),
            file => file.map_err(Error::at(&path))?,
        };
        for (index, line) in BufReader::new(file).split(b'\n').enumerate() {
            let line = line.map_err(Error::at(&path))?;
            let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
            if !line.is_empty() {
                take(
                    LogLine::parse(line)
                        .map_err(|cause| format!("{} line {} was skipped: {cause}", path.display(), index + 1)),
                );
            }
        }
        Ok(())
    }

    /// Returns when the lines are on the disk.
    pub fn append_log(&self, lines: &[LogLine]) -> Result<(), Error> {
        let path = self.log_path();
        let append = || -> io::Result<()> {
            fs::create_dir_all(&self.data)?;
            let mut file = File::options().create(true).read(true).append(true).open(&path)?;
            // A line torn by a power cut must not swallow the next.
            let mut last = [b'\n'];
            if file.seek(SeekFrom::End(-1)).is_ok() {
                file.read_exact(&mut last)?;
            }
            let mut text = if last == [b'\n'] { String::new() } else { "\n".to_owned() };
            text.extend(lines.iter().map(|line| format!("{}\n", line.to_json())));
            file.write_all(text.as_bytes())?;
            file.sync_data()
        };
        append().map_err(Error::at(&path))
    }
}
