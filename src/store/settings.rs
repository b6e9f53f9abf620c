//! `settings.json`.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Document, Folder, Screen};
use crate::{
    controller::Setup,
    dsc::{Band, Mmsi},
    links::{InputLink, Link, ModemLine},
    radio::Wiring,
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Set once. After that only the installer's command changes it (M.493-16 § 12.4).
    pub mmsi: Option<Mmsi>,
    pub ship_name: String,
    pub call_sign: String,
    pub band: Band,
    pub nmea: Vec<InputLink>,
    pub nmea_out: Vec<Link>,
    /// The line that drives an outside sounder.
    pub sounder: Option<ModemLine>,
    /// For the alert panel: that of its alert for a distress or urgency call.
    pub alert_category: AlertCategory,
    /// Knots, for the time to reach a casualty while we are not under way.
    pub service_speed: Option<u32>,
    pub radio: Wiring,
    /// The sound device for alarms, if not the system's default.
    pub alarm_out: Option<String>,
    pub palette: Palette,
    pub screen: Screen,
    pub setup: Setup,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Palette {
    #[default]
    Day,
    Dusk,
    Night,
}

/// An alert of category A can be acknowledged only at the equipment that raised it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum AlertCategory {
    #[serde(alias = "a")]
    A,
    #[default]
    #[serde(alias = "b")]
    B,
}

impl Settings {
    pub fn wiring_fault(&self) -> Option<String> {
        let others = self.nmea_out.iter().cloned().chain(self.sounder.as_ref().map(Link::of));
        let onto_radio = others.into_iter().find(|link| self.radio.leads_to_radio(link));
        let on_key_port = self.nmea.iter().find(|input| self.radio.keys_on(&input.link));
        let is_input = |link: &Link| self.nmea.iter().any(|input| input.link.is_same(link));
        let unheard = self
            .nmea_out
            .iter()
            .find(|link| link.auto_baud_port().is_some() && !is_input(link));
        self.radio
            .fault(self.band)
            .or(unheard.map(|link| format!("{link} is only an output, so its baud rate cannot be found: name it")))
            .or(on_key_port.map(|link| format!("{link} keys the radio, so it cannot also be an input")))
            .or(onto_radio.map(|link| format!("{link} leads to the radio, so nothing else may be sent on it")))
    }

    pub fn has_radio(&self) -> bool {
        !self.nmea.is_empty() || self.radio.is_used()
    }
}

impl Document for Settings {
    const VERSION: u64 = 1;

    fn path(folder: &Folder) -> PathBuf {
        folder.config.join("settings.json")
    }

    fn fault(&self) -> Option<String> {
        let identity = self
            .mmsi
            .filter(|mmsi| !mmsi.suits_a_vessel())
            .map(|mmsi| format!("mmsi {mmsi} is not a vessel's"));
        identity.or(self
            .setup
            .fault()
            .map(|(name, allowed)| format!("setup.{name} must be {allowed}")))
    }
}
