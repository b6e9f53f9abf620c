//! The name of each page. `pages/` draws them.

use crate::{
    controller::{Choice, Id},
    dsc::Mmsi,
};

/// Those that have a function key.
pub const PAGES: [Page; 7] = [
    Page::Call,
    Page::Relay,
    Page::Distress,
    Page::Voice,
    Page::Log,
    Page::Directory,
    Page::Setup,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Page {
    /// Standby, or a procedure.
    Watch,
    Call,
    /// The call page, with its address filled in.
    CallTo(Mmsi),
    /// The call page, set for a test call.
    TestCall,
    Relay,
    /// The relay page, filled in from a beacon.
    RelayFor(Mmsi),
    Beacon(Mmsi),
    /// Where the window is too narrow to have it at the side.
    Plot,
    Distress,
    Voice,
    Log,
    /// The log, open at the entry with this number.
    LogEntry(u64),
    Directory,
    Setup,
    Position,
    Identity,
    FirstRun,
    /// The questions before the window closes, the simulator opens, and the terminal opens.
    ConfirmClose,
    ConfirmTraining,
    ConfirmTerminal,
    CannotSend,
    /// Every procedure and beacon, when the strip has no room for them all.
    Cards,
    Training(TrainingPage),
    /// The choices that an option of this procedure needs, perhaps for one device.
    Answer(Id, Choice, Option<Mmsi>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrainingPage {
    Exercises,
    Briefing,
    Debrief,
    Speak,
    Map,
}

impl Page {
    /// The page whose button in the rail is lit while this one is open.
    pub fn in_rail(self) -> Self {
        match self {
            Self::CallTo(_) | Self::TestCall => Self::Call,
            Self::LogEntry(_) => Self::Log,
            Self::RelayFor(_) => Self::Relay,
            page => page,
        }
    }

    /// It takes the plot's room as well.
    pub fn needs_the_width(self) -> bool {
        matches!(
            self,
            Self::Training(TrainingPage::Exercises | TrainingPage::Debrief | TrainingPage::Map)
        )
    }
}
