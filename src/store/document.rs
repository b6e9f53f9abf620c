//! A versioned JSON file that is read and replaced whole.

use std::{fs, path::PathBuf};

use serde::{Serialize, de::DeserializeOwned};

use serde_json::{Value, json};

use super::{Error, Folder, archive::is_absent, replace, sheet, text};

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

    fn path(folder: &Folder) -> PathBuf;

    /// What is wrong with values that have the right types.
    fn fault(&self) -> Option<String> {
        None
    }

    /// A file that is not there gives the defaults.
    fn load(folder: &Folder) -> Result<Self, Error> {
        Self::load_with_remark(folder).map(|(document, _)| document)
    }

    /// The remark names a key that means nothing, which is most likely a typing mistake.
    fn load_with_remark(folder: &Folder) -> Result<(Self, Option<String>), Error> {
        let path = Self::path(folder);
        let text = match text::read(&path) {
            Err(Error::Io { source, .. }) if is_absent(&source) => return Ok((Self::default(), None)),
            text => text?,
        };
        let damaged = |cause: String| Error::Damaged {
            path: path.clone(),
            cause,
        };
        let written = normalised(
            "",
            serde_json::from_str(&text).map_err(|error| damaged(error.to_string()))?,
        );
        if let Some(version) = written
            .get("version")
            .and_then(Value::as_u64)
            .filter(|&version| version > Self::VERSION)
        {
            return Err(Error::Newer { path, version });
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
        let remark = unknown_key(
            &written,
            &json!(Versioned {
                version: Self::VERSION,
                content: &document
            }),
        )
        .map(|key| format!("{}: \"{key}\" means nothing here, and was passed over", path.display()));
        match document.fault() {
            Some(cause) => Err(damaged(cause)),
            None => Ok((document, remark)),
        }
    }

    /// The watch must start whatever became of a file. A damaged one is renamed, never
    /// overwritten, and the message says where it went.
    fn load_or_set_aside(folder: &Folder) -> Result<(Self, Option<String>), Error> {
        match Self::load_with_remark(folder) {
            Err(Error::Damaged { path, cause }) => {
                let aside = (1..)
                    .map(|n| path.with_extension(format!("damaged-{n}.json")))
                    .find(|aside| !aside.exists())
                    .unwrap_or_default();
                fs::rename(&path, &aside).map_err(|error| Error::Damaged {
                    path: path.clone(),
                    cause: format!("{cause}; and it cannot be set aside: {error}"),
                })?;
                let salvaged: Self = salvage(&text::read(&aside).unwrap_or_default());
                // If the disk refuses, the next change that is saved says so.
                salvaged.save(folder).ok();
                let (path, aside) = (path.display(), aside.display());
                Ok((
                    salvaged,
                    Some(format!(
                        "{path}: {cause}. It was set aside as {aside}, and what could be read was kept"
                    )),
                ))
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

/// One wrong value must not cost the ship its identity and its radio.
fn salvage<D: Document>(text: &str) -> D {
    let valid = |kept: &Value| D::deserialize(kept).ok().filter(|document| document.fault().is_none());
    let mut kept = json!(D::default());
    let written = normalised("", serde_json::from_str(text).unwrap_or_default());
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
    valid(&kept).unwrap_or_default()
}

/// Forgives what a person with an editor does: capitals, and an MMSI written as a number.
fn normalised(key: &str, value: Value) -> Value {
    match (key, value) {
        (_, Value::Object(fields)) => {
            let field = |(key, value): (String, Value)| (key.to_lowercase(), normalised(&key.to_lowercase(), value));
            Value::Object(fields.into_iter().map(field).collect())
        }
        (_, Value::Array(items)) => items.into_iter().map(|item| normalised(key, item)).collect(),
        ("mmsi" | "groups", value @ (Value::Number(_) | Value::String(_))) => {
            sheet::identity(&value.to_string()).map_or(value, |mmsi| json!(mmsi))
        }
        ("band" | "palette" | "language", Value::String(word)) => json!(word.trim().to_lowercase()),
        (_, value) => value,
    }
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
