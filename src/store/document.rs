//! A versioned JSON file that is read and replaced whole.

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde::{Serialize, de::DeserializeOwned};

use serde_json::{Value, json};

use super::{Error, Folder, archive::is_absent, edited_json, replace, text};

/// More keys than any object of ours has.
const MAX_SALVAGED_KEYS: usize = 40;

#[derive(Serialize)]
struct Versioned<T> {
    version: u64,
    #[serde(flatten)]
    content: T,
}

pub trait Document: Serialize + DeserializeOwned + Default {
    const VERSION: u64;
    const MAX_MEGABYTES: u64 = text::MAX_MEGABYTES;

    fn path(folder: &Folder) -> PathBuf;

    /// What is wrong with values that have the right types.
    fn fault(&self) -> Option<String> {
        None
    }

    /// Reads a file that is just as we wrote it: quickly, and with its keys as they are.
    fn read_unedited(_text: &str) -> Option<Self> {
        None
    }

    /// Mends the values that a person wrote in another type.
    fn retype(_written: &mut Value) {}

    /// A file that is not there gives the defaults.
    fn load(folder: &Folder) -> Result<Self, Error> {
        Self::load_with_remark(folder).map(|(document, _)| document)
    }

    /// The remark names what was not read: a key that means nothing or comes twice, or a garbled line.
    fn load_with_remark(folder: &Folder) -> Result<(Self, Option<String>), Error> {
        match Self::read(Self::path(folder)) {
            Err(Error::Io { source, .. }) if is_absent(&source) => Ok((Self::default(), None)),
            read => read,
        }
    }

    fn read(path: PathBuf) -> Result<(Self, Option<String>), Error> {
        let (text, garbled) = text::read_names(&path, Self::MAX_MEGABYTES)?;
        let garbled = garbled.map(|cause| format!("{}: {cause}", path.display()));
        if let Some(document) = Self::read_unedited(&text) {
            return Ok((document, garbled));
        }
        let strict = edited_json::strict(&text);
        let text = strict.text;
        let damaged = |cause: String| Error::Damaged {
            path: path.clone(),
            cause,
        };
        let open_comment = strict
            .open_comment
            .map(|line| format!("line {line}: a comment is not closed"));
        let written =
            parse::<Self>(&text).map_err(|error| damaged(open_comment.clone().unwrap_or(error.to_string())))?;
        let version = written.get("version").and_then(|version| match version {
            Value::String(text) => text.trim().parse().ok(),
            number => number.as_u64(),
        });
        if let Some(version) = version.filter(|&version| version > Self::VERSION) {
            return Err(Error::Newer { path, version });
        }
        if let Some(cause) = open_comment.or_else(|| not_an_object(&written, &json!(Self::default()))) {
            return Err(damaged(cause));
        }
        // Only the text itself can give the line and column of a fault.
        let placed = |error: serde_json::Error| {
            let in_text = serde_json::from_str::<Self>(&text)
                .err()
                .map(|placed| placed.to_string());
            damaged(
                in_text
                    .filter(|placed| placed.starts_with(&error.to_string()))
                    .unwrap_or(error.to_string()),
            )
        };
        let document = Self::deserialize(&written).map_err(placed)?;
        let unknown = unknown_key(
            &written,
            &json!(Versioned {
                version: Self::VERSION,
                content: &document
            }),
        )
        .map(|key| format!("{}: {key:?} means nothing here, and was passed over", path.display()));
        let repeated = strict.repeated_key.map(|(key, line)| {
            let path = path.display();
            format!("{path}: line {line}: {key:?} comes twice, and only the last was used")
        });
        let remarks: Vec<String> = [repeated, unknown, garbled].into_iter().flatten().collect();
        match document.fault() {
            Some(cause) => Err(damaged(cause)),
            None => Ok((document, (!remarks.is_empty()).then(|| remarks.join(". ")))),
        }
    }

    /// The watch must start whatever became of a file. A damaged one is renamed, never
    /// overwritten, and the message says where it went.
    fn load_or_set_aside(folder: &Folder) -> Result<(Self, Option<String>), Error> {
        match Self::load_with_remark(folder) {
            Err(Error::Damaged { path, cause }) => {
                let (salvaged, aside) = salvage(folder, Self::default(), &cause)?;
                let (path, aside) = (path.display(), aside.display());
                let message = format!("{path}: {cause}. It was set aside as {aside}, and what could be read was kept");
                Ok((salvaged, Some(message)))
            }
            loaded => loaded,
        }
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = serde_json::to_vec_pretty(&Versioned {
            version: Self::VERSION,
            content: self,
        })
        .unwrap_or_default();
        bytes.push(b'\n');
        bytes
    }

    fn save(&self, folder: &Folder) -> Result<(), Error> {
        replace(&Self::path(folder), &self.to_bytes())
    }
}

/// `settings.damaged-1.json`, `settings.damaged-2.json` and so on.
pub fn names_beside(path: &Path, reason: &str) -> impl Iterator<Item = PathBuf> {
    (1..).map(move |n| path.with_extension(format!("{reason}-{n}.json")))
}

fn parse<D: Document>(strict_text: &str) -> serde_json::Result<Value> {
    let mut written = edited_json::normalised("", serde_json::from_str(strict_text)?);
    D::retype(&mut written);
    Ok(written)
}

/// Renames a damaged file, and saves in its place `base` with whichever of the file's values are sound.
/// Gives that, and the file's new name.
pub fn salvage<D: Document>(folder: &Folder, base: D, cause: &str) -> Result<(D, PathBuf), Error> {
    let path = D::path(folder);
    let aside = names_beside(&path, "damaged")
        .find(|aside| !aside.exists())
        .unwrap_or_default();
    fs::rename(&path, &aside).map_err(|error| Error::Damaged {
        path,
        cause: format!("{cause}; and it cannot be set aside: {error}"),
    })?;
    let salvaged = with_sound_values(base, &text::read(&aside).unwrap_or_default());
    // If the disk refuses, the next change that is saved says so.
    replace(&D::path(folder), &salvaged.to_bytes()).ok();
    Ok((salvaged, aside))
}

/// One wrong value must not cost the ship its identity and its radio.
fn with_sound_values<D: Document>(base: D, text: &str) -> D {
    let shape = json!(D::default());
    let valid = |kept: &Value| {
        let document = D::deserialize(kept).ok()?;
        (document.fault().is_none() && not_an_object(kept, &shape).is_none()).then_some(document)
    };
    let mut kept = json!(base);
    let written = parse::<D>(&edited_json::strict(text).text).unwrap_or_default();
    for (key, value) in written.as_object().into_iter().flatten().take(MAX_SALVAGED_KEYS) {
        let parts = value
            .as_object()
            .into_iter()
            .flatten()
            .take(MAX_SALVAGED_KEYS)
            .map(|(inner, part)| (Some(inner), part));
        for (inner, part) in parts.chain([(None, value)]) {
            let mut trial = kept.clone();
            let place = trial.get_mut(key).and_then(|whole| {
                if let Some(inner) = inner {
                    whole.get_mut(inner)
                } else {
                    Some(whole)
                }
            });
            if let Some(place) = place {
                *place = part.clone();
            }
            if valid(&trial).is_some() {
                kept = trial;
            }
        }
    }
    valid(&kept).unwrap_or(base)
}

/// Serde takes a list for an object's values in order, so that `[]` would pass for all the defaults.
fn not_an_object(written: &Value, shape: &Value) -> Option<String> {
    let Some(fields) = written.as_object() else {
        return Some("it must be an object, in { }".to_owned());
    };
    let (key, _) = fields
        .iter()
        .find(|(key, value)| shape[key].is_object() && !value.is_object())?;
    Some(format!("{key:?} must be an object, in {{ }}"))
}

fn unknown_key(written: &Value, understood: &Value) -> Option<String> {
    written
        .as_object()?
        .iter()
        .filter(|(_, value)| !value.is_null())
        .find_map(|(key, value)| match understood.get(key) {
            Some(known) => unknown_key(value, known).map(|inner| format!("{key}.{inner}")),
            None => Some(key.clone()),
        })
}
