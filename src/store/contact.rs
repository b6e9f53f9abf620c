//! One entry of the directory.

use serde::{Deserialize, Serialize};

use crate::dsc::Mmsi;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contact {
    pub mmsi: Mmsi,
    pub name: String,
}
