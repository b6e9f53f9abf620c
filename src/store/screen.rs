//! How the screen looks: the `screen` part of `settings.json`.

use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;

/// A value out of range is brought into it where it is used.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Screen {
    /// `None` follows the system.
    pub language: Option<Language>,
    pub brightness_percent: u32,
    /// `None` grows with the window.
    pub scale_percent: Option<u32>,
    pub full_screen: bool,
    /// Shows the keypad for a mouse too. A touch always brings it.
    pub keypad: bool,
}

impl Default for Screen {
    fn default() -> Self {
        Self {
            language: None,
            brightness_percent: 100,
            scale_percent: None,
            full_screen: false,
            keypad: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Language {
    #[default]
    En,
    Fr,
    Es,
}

impl Language {
    /// The first that we have among the user's locales, such as `fr-CA`. Failing that, English.
    pub fn among(locales: impl IntoIterator<Item = String>) -> Self {
        let ours = |locale: String| {
            let code = locale.split(|letter: char| !letter.is_ascii_alphabetic()).next()?;
            Self::iter().find(|&language| code.eq_ignore_ascii_case(language.into()))
        };
        locales.into_iter().find_map(ours).unwrap_or_default()
    }
}
