//! `bauds.json`: the rates that were found automatically, for the next start to listen at first.

use std::{collections::BTreeMap, path::PathBuf};

use serde::{Deserialize, Serialize};

use super::{Document, Folder};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FoundBauds {
    pub ports: BTreeMap<String, u32>,
}

impl Document for FoundBauds {
    const VERSION: u64 = 1;

    fn path(folder: &Folder) -> PathBuf {
        folder.data.join("bauds.json")
    }

    /// The keys are ports, whose capitals matter.
    fn read_unedited(text: &str) -> Option<Self> {
        let file: serde_json::Value = serde_json::from_str(text).ok()?;
        let ports = BTreeMap::deserialize(&file["ports"]).ok()?;
        (file["version"] == Self::VERSION).then_some(Self { ports })
    }
}
