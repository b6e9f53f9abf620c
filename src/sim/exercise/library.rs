//! The exercises that are built in, and those that an instructor has added.

use std::{borrow::Cow, fs, path::Path};

use super::{Error, Exercise, reader};
use crate::store::{Folder, text};

macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../../assets/exercises/", $name, ".txt")))),*]
    };
}

/// In the order of a course.
const BUILT_IN: &[(&str, &str)] = &built_in![
    "test-call",
    "routine-call",
    "answer-a-call",
    "coast-call",
    "distress-alert",
    "cancel-alert",
    "hear-an-alert",
    "safety-call",
    "urgency-call",
    "group-call",
    "position-request",
    "change-channel",
    "refuse-a-call",
    "typed-position",
    "gnss-failure",
    "unanswered-alert",
    "relay-for-another",
    "man-overboard",
    "many-overboard",
    "epirb",
    "damaged-alert",
    "full-list",
    "mf-area-call",
    "hf-alert",
    "cancel-six-bands",
    "hf-unanswered",
    "night-of-relays",
];

/// The text of an exercise, before a seed has made one of it.
#[derive(Clone, Debug)]
pub struct ExerciseSource {
    pub name: String,
    /// For messages.
    pub file: String,
    pub text: Cow<'static, str>,
}

impl ExerciseSource {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self {
            name,
            file: path.display().to_string(),
            text: text::read(path)?.into(),
        })
    }

    pub fn exercise(&self, seed: u64) -> Result<Exercise, Error> {
        reader::read(&self.text, Exercise::blank(&self.name, seed)).map_err(|(line, cause)| Error::BadLine {
            file: self.file.clone(),
            line,
            cause,
        })
    }
}

#[derive(Debug, Default)]
pub struct Library {
    /// Each with a sample, for its title, level and band.
    pub exercises: Vec<(ExerciseSource, Exercise)>,
    /// One for each file that was left out.
    pub faults: Vec<Error>,
}

impl Library {
    pub fn built_in() -> Self {
        let mut library = Self::default();
        for &(name, text) in BUILT_IN {
            library.add(Ok(ExerciseSource {
                name: name.to_owned(),
                file: format!("{name}.txt"),
                text: text.into(),
            }));
        }
        library
    }

    /// Adds the `.txt` files in `exercises`, in the training folder.
    pub fn load(folder: &Folder) -> Self {
        let files = fs::read_dir(folder.training().data().join("exercises"))
            .into_iter()
            .flatten()
            .flatten();
        let mut paths: Vec<_> = files.map(|file| file.path()).filter(|path| path.is_file()).collect();
        paths.retain(|path| {
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
        });
        paths.sort();
        let mut library = Self::built_in();
        for path in &paths {
            library.add(ExerciseSource::read(path));
        }
        library
    }

    /// One of the same name gives way to it.
    pub fn add(&mut self, source: Result<ExerciseSource, Error>) {
        match source.and_then(|source| Ok((source.exercise(0)?, source))) {
            Ok((sample, source)) => match self.exercises.iter_mut().find(|(known, _)| known.name == source.name) {
                Some(known) => *known = (source, sample),
                None => self.exercises.push((source, sample)),
            },
            Err(fault) => self.faults.push(fault),
        }
    }

    pub fn find(&self, name_or_file: &Path) -> Result<ExerciseSource, Error> {
        match self
            .exercises
            .iter()
            .find(|(source, _)| Path::new(&source.name) == name_or_file)
        {
            Some((source, _)) => Ok(source.clone()),
            None if name_or_file.exists() => ExerciseSource::read(name_or_file),
            None => Err(Error::Unknown(name_or_file.display().to_string())),
        }
    }
}
