//! What is kept on disk: settings, the directory, the log and its recordings. `docs/files.md` has the formats.

mod archive;
mod bauds;
pub mod browse;
mod contact;
mod directory;
mod document;
mod edited_json;
mod export;
mod extract;
pub mod fields;
mod incident;
mod log;
mod logbook;
mod note;
mod period;
mod position;
mod recordings;
mod screen;
mod settings;
mod sheet;
pub mod text;
mod watch;
mod writer;

#[cfg(test)]
mod tests;

pub use archive::Row;
pub use bauds::FoundBauds;
pub use contact::{BadName, Contact};
pub use directory::Directory;
pub use document::Document;
pub use export::Format;
pub use extract::Scope;
pub use incident::DistressCall;
pub use log::LogLine;
pub use logbook::{LogView, Logbook, Logged};
pub use note::{MAX_NOTE_LENGTH, Note, NoteText};
pub use period::Period;
pub use position::KeptPosition;
pub use recordings::{Recording, RecordingId, Recordings};
pub use screen::{Language, Screen};
pub use settings::{AlertCategory, Palette, Settings, SettingsProblem};
pub use sheet::{ImportReport, NameColumn, Remark, Renamed, RowProblem};
pub use watch::SavedWatch;
pub use writer::{Write, Writer};

use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{path}: {source}")]
    Io { path: PathBuf, source: io::Error },
    #[error("{path}: {cause}")]
    Damaged { path: PathBuf, cause: String },
    #[error("{path} has format version {version}, from a newer Watchkeeper, and was left untouched")]
    Newer { path: PathBuf, version: u64 },
    #[error("another Watchkeeper is already running on {0}")]
    InUse(PathBuf),
    #[error("there is no home folder to keep the data in: name one with --data-dir")]
    NoHome,
    #[error("the log has no distress call with the id {0}")]
    NoIncident(u64),
    #[error(transparent)]
    Output(io::Error),
}

impl Error {
    pub fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io {
            path: path.to_owned(),
            source,
        }
    }
}

/// Where one station's files are.
#[derive(Clone, Debug)]
pub struct Folder {
    config: PathBuf,
    data: PathBuf,
}

impl Folder {
    /// The folder given, or else the user's own.
    pub fn find(given: Option<PathBuf>) -> Result<Self, Error> {
        if let Some(folder) = given {
            return Ok(Self::at(&folder));
        }
        let user = directories::ProjectDirs::from("", "", "Watchkeeper").ok_or(Error::NoHome)?;
        Ok(Self {
            config: user.config_dir().to_owned(),
            data: user.data_dir().to_owned(),
        })
    }

    /// With everything in one place.
    pub fn at(folder: &Path) -> Self {
        Self {
            config: folder.to_owned(),
            data: folder.to_owned(),
        }
    }

    /// Training keeps its own files, apart from the ship's.
    pub fn training(&self) -> Self {
        Self {
            config: self.config.join("training"),
            data: self.data.join("training"),
        }
    }

    /// Whether it is the simulator's, or an exercise's within that.
    pub fn is_training(&self) -> bool {
        let data = fs::canonicalize(&self.data).unwrap_or_else(|_| self.data.clone());
        data.ends_with("training") || data.ends_with("training/last-exercise")
    }

    pub fn data(&self) -> &Path {
        &self.data
    }

    /// Keeps a second program from writing here for as long as the file is held.
    pub fn lock(&self) -> Result<File, Error> {
        let path = self.data.join("lock");
        fs::create_dir_all(&self.data).map_err(Error::at(&self.data))?;
        // Windows cannot lock a file that is open only for appending.
        let file = File::options()
            .create(true)
            .write(true)
            .truncate(false)
            .open(&path)
            .map_err(Error::at(&path))?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => Err(Error::InUse(self.data.clone())),
            Err(TryLockError::Error(error)) => Err(Error::at(&path)(error)),
        }
    }
}

/// Replaces a file so that a crash leaves either the old one or the new, whole.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    use io::Write as _;
    replace_with(path, |file| file.write_all(bytes).map_err(Error::at(path)))
}

/// The same, for what is too large to hold in memory.
pub fn replace_with(path: &Path, write: impl FnOnce(&mut File) -> Result<(), Error>) -> Result<(), Error> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(Error::at(path))?;
    // A fixed name, so that crashes leave one stray file at most.
    let draft = path.with_added_extension("new");
    let mut file = File::create(&draft).map_err(Error::at(path))?;
    write(&mut file)?;
    file.sync_all()
        .and_then(|()| fs::rename(draft, path))
        .map_err(Error::at(path))?;
    sync_folder(folder);
    Ok(())
}

/// A file's new name must reach the disk too. Windows cannot open a folder, and need not.
fn sync_folder(folder: &Path) {
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
}
