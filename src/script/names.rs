//! The hook through which an exercise gives meaning to labels such as `own` and `coast`.

use super::values::Parsed;
use crate::{
    controller::Recipient,
    dsc::{Mmsi, Position, TimeOfDay},
};

/// What a line may refer to without spelling it out.
pub trait Names {
    /// The station or group that has this label.
    fn identity(&self, label: &str) -> Parsed<Mmsi>;

    /// Where the station that has this label starts.
    fn position(&self, label: &str) -> Parsed<Position>;

    /// What `to=all` means.
    fn everyone(&self) -> Recipient;

    /// The time of a relay's position, if the line gives none.
    fn default_time(&self) -> Option<TimeOfDay>;

    /// Replaces `{label}` and the like in free text.
    fn fill(&self, text: &str) -> Parsed<String>;
}

/// For `do` lines, which spell everything out.
pub struct NoNames;

impl Names for NoNames {
    fn identity(&self, label: &str) -> Parsed<Mmsi> {
        Err(format!("there is no station \"{label}\""))
    }

    fn position(&self, label: &str) -> Parsed<Position> {
        Err(format!("there is no station \"{label}\""))
    }

    fn everyone(&self) -> Recipient {
        Recipient::AllShips
    }

    fn default_time(&self) -> Option<TimeOfDay> {
        None
    }

    fn fill(&self, text: &str) -> Parsed<String> {
        Ok(text.to_owned())
    }
}
