//! A versioned JSON file that is read and replaced whole.

use std::{fs, io::ErrorKind, path::PathBuf};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Error, Folder, replace, text};

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    #[serde(default)]
    version: u64,
    #[serde(flatten)]
    content: T,
}

pub trait Document: Serialize + DeserializeOwned + Default {
    const VERSION: u64;

    fn path(folder: &Folder) -> PathBuf;

    /// What is wrong with values that have the right types.
    fn fault(&self) -> Option<String> {
        None
    }

    /// A file that is not there gives the defaults.
    fn load(folder: &Folder) -> Result<Self, Error> {
        let path = Self::path(folder);
        let text = match text::read(&path) {
            Err(Error::Io { source, .. })
                if matches!(source.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                return Ok(Self::default());
            }
            text => text?,
        };
        let damaged = |cause: String| Error::Damaged { path: path.clone(), cause };
        let Versioned { version, content: serde::de::IgnoredAny } =
            serde_json::from_str(&text).map_err(|error| damaged(error.to_string()))?;
        if version > Self::VERSION {
            return Err(Error::Newer { path, version });
        }
        let document: Self = serde_json::from_str(&text).map_err(|error| damaged(error.to_string()))?;
        document.fault().map(damaged).map_or(Ok(document), Err)
    }

    /// The watch must start whatever became of a file. A damaged one is renamed, never
    /// overwritten, and the message says where it went.
    fn load_or_set_aside(folder: &Folder) -> Result<(Self, Option<String>), Error> {
        match Self::load(folder) {
            Err(Error::Damaged { path, cause }) => {
                let aside = (1..)
                    .map(|n| path.with_extension(format!("damaged-{n}.json")))
                    .find(|aside| !aside.exists())
                    .unwrap_or_default();
                fs::rename(&path, &aside).map_err(|error| Error::Damaged {
                    path: path.clone(),
                    cause: format!("{cause}; and it cannot be set aside: {error}"),
                })?;
                Ok((
                    Self::default(),
                    Some(format!("{}: {cause}. It was set aside as {}", path.display(), aside.display())),
                ))
            }
            loaded => loaded.map(|document| (document, None)),
        }
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes =
            serde_json::to_vec_pretty(&Versioned { version: Self::VERSION, content: self }).unwrap_or_default();
        bytes.push(b'\n');
        bytes
    }

    fn save(&self, folder: &Folder) -> Result<(), Error> {
        replace(&Self::path(folder), &self.to_bytes())
    }
}
