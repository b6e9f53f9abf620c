//! The ship's instruments: IEC 61162-1 ("NMEA 0183") lines to typed values and back. The standard itself was not available: layouts are
//! from makers' manuals and captured traffic.

mod ais;
mod alerts;
mod calls;
mod line;
mod plotter;
mod position;
mod reading;
mod unusable;

#[cfg(test)]
mod tests;

pub use ais::Assembler;
pub use alerts::{Alert, AlertCommand, PanelState, alert_list, heartbeat};
pub use calls::{CallReport, ExpansionReport};
pub use line::{BadLine, Sentence, Splitter};
pub use plotter::report;
pub use position::{GnssFix, Motion};
pub use reading::{LineCounts, LineReader, Outcome, Reading};
pub use unusable::Unusable;

use crate::dsc::{Mmsi, Position, TimeOfDay};

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Fix(Position, Option<TimeOfDay>, Option<Motion>),
    Ais(ais::Fragment),
    Command(AlertCommand),
    Call(CallReport),
    Expansion(ExpansionReport),
    /// A good sentence that is of no use here.
    Other,
}

impl Sentence {
    /// `own` is this ship: a radio's report of a call to it leaves the address out.
    pub fn meaning(&self, own: Option<Mmsi>) -> Result<Meaning, Unusable> {
        match self.formatter() {
            "RMC" | "GGA" | "GLL" | "GNS" => {
                position::read(self).map(|GnssFix { position, time, motion }| Meaning::Fix(position, time, motion))
            }
            "DSC" => CallReport::read(self, own).map(Meaning::Call),
            "DSE" => ExpansionReport::read(self).map(Meaning::Expansion),
            "VDM" => ais::Fragment::read(self).map(Meaning::Ais),
            "ACN" => AlertCommand::read(self).map(Meaning::Command),
            _ => Ok(Meaning::Other),
        }
    }
}
