//! The dedicated distress button: lift the cover, then hold for three seconds (5.4.2.4).

use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Covered,
    Open { closes: Duration },
    Held { sends: Duration },
}

impl Button {
    pub fn deadline(self) -> Option<Duration> {
        match self {
            Self::Covered => None,
            Self::Open { closes: at } | Self::Held { sends: at } => Some(at),
        }
    }
}
