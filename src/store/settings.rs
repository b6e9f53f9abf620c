//! `settings.json`.

use std::{fs, path::PathBuf};

use serde::{Deserialize, Serialize};

use super::{Document, Error, Folder, Screen, document, edited_json, replace, text};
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

/// Why the settings in use are not simply those of the file. Each has a message.
#[derive(Debug)]
pub enum SettingsProblem {
    /// The last good copy stands in for all that could not be read.
    LastGoodCopy(String),
    Other(String),
}

impl Settings {
    /// For the start of a watch, which no slip in the file may prevent.
    pub fn open(folder: &Folder) -> Result<(Self, Option<SettingsProblem>), Error> {
        let error = match Self::load_with_remark(folder) {
            Ok((settings, remark)) => {
                if Self::path(folder).exists() {
                    // If the disk refuses, the next change that is saved says so.
                    settings.keep_as_last_good(folder, remark.is_none()).ok();
                }
                return Ok((settings, remark.map(SettingsProblem::Other)));
            }
            Err(error @ Error::Newer { .. }) => return Err(error),
            Err(error) => error,
        };
        let Ok((last_good, _)) = Self::read(Self::last_good_path(folder)) else {
            let (settings, message) = Self::load_or_set_aside(folder)?;
            settings.keep_as_last_good(folder, false).ok();
            return Ok((settings, message.map(SettingsProblem::Other)));
        };
        let (settings, message) = match document::salvage(folder, last_good.clone(), "") {
            Ok((settings, aside)) => {
                let aside = aside.display();
                let outcome = "the last good copy is used for all that could not be read";
                (settings, format!("{error}. It was set aside as {aside}, and {outcome}"))
            }
            Err(_) => (last_good, format!("{error}. The last good copy is used")),
        };
        Ok((settings, Some(SettingsProblem::LastGoodCopy(message))))
    }

    fn last_good_path(folder: &Folder) -> PathBuf {
        folder.config.join("settings.last-good.json")
    }

    /// Settings from a file that was not read whole are kept only if there is no copy yet.
    fn keep_as_last_good(&self, folder: &Folder, is_whole: bool) -> Result<(), Error> {
        let (path, bytes) = (Self::last_good_path(folder), self.to_bytes());
        if fs::read(&path).is_ok_and(|kept| kept == bytes || !is_whole) {
            return Ok(());
        }
        replace(&path, &bytes)
    }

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

    fn retype(written: &mut serde_json::Value) {
        edited_json::retype::<Self>(written);
    }

    /// A file with more in it than we can write back, such as comments, is first copied aside.
    fn save(&self, folder: &Folder) -> Result<(), Error> {
        let path = Self::path(folder);
        let mut is_understood = true;
        if let Ok(text) = text::read(&path) {
            is_understood = matches!(Self::read(path.clone()), Ok((_, None)));
            if !is_understood || edited_json::strict(&text).had_comments {
                let edited = fs::read(&path).map_err(Error::at(&path))?;
                // A save that failed and is tried again has made its copy already.
                let is_usable = |aside: &PathBuf| !aside.exists() || fs::read(aside).is_ok_and(|kept| kept == edited);
                let aside = document::names_beside(&path, "edited").find(is_usable);
                replace(&aside.unwrap_or_default(), &edited)?;
            }
        }
        replace(&path, &self.to_bytes())?;
        self.keep_as_last_good(folder, is_understood)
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
