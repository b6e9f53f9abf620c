//! The parts of a station that can fail.

use crate::instruments::LikelyCause;

/// Something broken that the operator must know of for as long as it lasts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub part: Part,
    /// Which port or file, and what the system said.
    pub detail: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Part {
    NoRadio,
    Wiring,
    Link(String),
    /// A link that is open, and gives only lines that cannot be used.
    Input(String, LikelyCause),
    /// An input whose rate is to be found automatically, and is not known.
    Baud(String),
    /// The rig, its key, or one of its sound devices.
    #[strum(serialize = "link")]
    Radio(String),
    Speaker,
    Disk,
    File(String),
    /// Their last good copy is in use.
    #[strum(serialize = "file")]
    Settings,
    Thread(String),
    /// The thread that keeps the watch.
    Station,
}

impl Part {
    /// The name of a link or device.
    pub fn link(&self) -> Option<&String> {
        match self {
            Self::Link(name) | Self::Input(name, _) | Self::Radio(name) => Some(name),
            _ => None,
        }
    }
}
