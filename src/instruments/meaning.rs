//! What one NMEA 0183 sentence says.

use super::{AlertCommand, CallReport, ExpansionReport, GnssFix, Motion, Sentence, Unusable, ais, position};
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
