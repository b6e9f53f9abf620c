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
}
