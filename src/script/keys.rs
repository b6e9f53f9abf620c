//! The keys of actions: which each action takes, and how each key's value is read.

use super::{
    names::Names,
    values::{Parsed, address, coded, list, named, on_or_off, typed},
    vocabulary::{Place, Verb},
};
use crate::{
    controller::{CallKind, Choice, Id, Recipient},
    dsc::{Category, Channel, Frequency, Mmsi, Nature, Position, Purpose, Reason, TimeOfDay},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Key {
    Acs,
    Casualty,
    Category,
    Channel,
    Device,
    Frequencies,
    Id,
    Kind,
    Mode,
    Nature,
    Near,
    On,
    Position,
    Reason,
    Station,
    Time,
    To,
    /// `alert` has `on` for `frequencies`.
    #[strum(serialize = "on")]
    OnAsFrequencies,
    /// An exercise's answer to a distress has `casualty` for `device`.
    #[strum(serialize = "casualty")]
    CasualtyAsDevice,
}

/// The keys of an action, in the order that they are read. That decides which of two faults is reported.
pub fn keys_of(verb: Verb, place: Place) -> &'static [Key] {
    use Key::*;
    let exercise = place.is_exercise();
    match verb {
        Verb::ComposeDistress => &[Nature, Frequencies],
        Verb::Alert => &[Nature, OnAsFrequencies, Frequencies],
        Verb::Call if exercise => &[To, Kind, Category, Channel, On, Acs],
        Verb::Call => &[Kind, To, Category, Channel, On, Acs],
        Verb::Drobose if exercise => &[Casualty, To, On, Nature, Near, Position, Time],
        Verb::Drobose => &[To, Casualty, Nature, Position, Time, On],
        Verb::EnterPosition => &[Position, Time],
        Verb::Procedure(Choice::Acknowledge | Choice::Relay) if exercise => &[CasualtyAsDevice, Device, To, On],
        Verb::Procedure(Choice::Acknowledge | Choice::Relay) => &[Device, To, On],
        Verb::Procedure(Choice::Change) => &[Channel, Mode],
        Verb::Procedure(Choice::Refuse) => &[Reason],
        Verb::Talk | Verb::Procedure(Choice::Tune) => &[Channel],
        Verb::Select => &[Station],
        _ => &[],
    }
}

/// What the keys of one line have said.
#[derive(Default)]
pub struct KeyValues {
    pub acs: bool,
    pub casualty: Option<Mmsi>,
    pub category: Option<Category>,
    pub channel: Option<Channel>,
    pub device: Option<Mmsi>,
    pub frequencies: Vec<Frequency>,
    pub id: Option<Id>,
    pub kind: CallKind,
    pub mode: Option<Purpose>,
    pub nature: Option<Nature>,
    pub on: Option<Frequency>,
    pub position: Option<Position>,
    pub reason: Option<Reason>,
    pub station: Option<Mmsi>,
    pub time: Option<TimeOfDay>,
    pub to: Option<Recipient>,
}

impl KeyValues {
    pub fn read(&mut self, key: Key, text: &str, names: &dyn Names) -> Parsed<()> {
        match key {
            Key::Acs => self.acs = on_or_off(text)?,
            Key::Casualty => self.casualty = casualty(text, names)?,
            Key::Category => self.category = Some(coded(text)?),
            Key::Channel => self.channel = Some(typed(text)?),
            Key::Device | Key::CasualtyAsDevice => self.device = Some(identity(text, names)?),
            Key::Frequencies | Key::OnAsFrequencies => self.frequencies = list(text)?,
            Key::Id => {
                self.id = Some(
                    text.parse()
                        .map_err(|_| format!("\"{text}\" is not a procedure's number"))?,
                )
            }
            Key::Kind => match text.to_lowercase().as_str() {
                "acs" => self.acs = true,
                "telex" => self.kind = CallKind::Fec,
                _ => self.kind = named(text)?,
            },
            Key::Mode => self.mode = Some(coded(text)?),
            Key::Nature => self.nature = Some(coded(text)?),
            Key::Near => self.position = Some(names.position(text)?),
            Key::On => self.on = Some(typed(text)?),
            Key::Position => self.position = Some(typed(text)?),
            Key::Reason => self.reason = Some(coded(text)?),
            Key::Station => self.station = Some(identity(text, names)?),
            Key::Time => self.time = Some(typed(text)?),
            Key::To => self.to = Some(recipient(text, names)?),
        }
        Ok(())
    }
}

// Each of these tries a label first, since a station may be labelled `area`, `unknown` or a number.

fn identity(text: &str, names: &dyn Names) -> Parsed<Mmsi> {
    names
        .identity(text)
        .or_else(|no_label| text.parse().map_err(|_| no_label))
}

fn casualty(text: &str, names: &dyn Names) -> Parsed<Option<Mmsi>> {
    match identity(text, names) {
        Err(_) if text.eq_ignore_ascii_case("unknown") => Ok(None),
        mmsi => mmsi.map(Some),
    }
}

fn recipient(text: &str, names: &dyn Names) -> Parsed<Recipient> {
    match names.identity(text) {
        Ok(mmsi) => Ok(Recipient::Station(mmsi)),
        Err(no_label) => address(text, names.everyone()).ok_or_else(|| match text.to_lowercase().split_once(':') {
            Some(("area", _)) => "write area:LAT,LON,NM, with a real position and a radius above zero".to_owned(),
            Some(("box", _)) => "write box:NORTH,WEST,HEIGHT,WIDTH in degrees, with a size above zero".to_owned(),
            _ => no_label,
        }),
    }
}
