//! `position.json`: the typed position that is in use, for the next start to take up.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Document, Folder};
use crate::controller::TypedPosition;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct KeptPosition {
    pub typed: Option<TypedPosition>,
}

impl Document for KeptPosition {
    const VERSION: u64 = 1;

    fn path(folder: &Folder) -> PathBuf {
        folder.data.join("position.json")
    }
}
