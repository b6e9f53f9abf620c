//! What an instrument can tell a station, on whichever bus.

use super::{AlertCommand, CallReport, ExpansionReport, GnssFix, Motion};
use crate::{
    controller::Ais,
    dsc::{Mmsi, Nature, Sequence},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Fix(GnssFix),
    /// NMEA 2000 gives it apart from the position.
    Motion(Motion),
    Ais(Ais),
    /// From the bridge's alert panel.
    Command(AlertCommand),
    /// From a radio that decodes DSC itself, with the number of its route.
    Call(CallReport, u64),
    Expansion(ExpansionReport, u64),
    BusCall(BusCall),
}

/// A call that a radio reports on NMEA 2000, with its expansion.
#[derive(Clone, Debug, PartialEq)]
pub struct BusCall {
    pub sequence: Sequence,
    pub route: u64,
    /// The message has room for a distress call's role or its nature, and the other was worked out.
    pub inferred: bool,
}

/// What the station knows, and a report may leave out.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    /// This ship.
    pub own: Option<Mmsi>,
    /// The nature of a casualty's distress, if it is in the list.
    pub nature_of: &'a dyn Fn(Mmsi) -> Option<Nature>,
    /// Whether that distress is in the list and not cancelled, or was cancelled so lately that another
    /// route may still be reporting it.
    pub can_be_cancelled: &'a dyn Fn(Mmsi, Nature) -> bool,
}

impl Known<'_> {
    #[cfg(test)]
    pub const NOTHING: Self = Self {
        own: None,
        nature_of: &|_| None,
        can_be_cancelled: &|_, _| false,
    };
}
