//! The settings that name ports or devices, each as a list of values.

use egui::Ui;

use crate::{links::InputLink, store::Settings, ui::context::ScreenContext};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum DeviceSetting {
    Inputs,
    AudioIn,
    AudioOut,
    Rig,
    Ptt,
    AlarmOut,
    Outputs,
    Sounder,
}

impl DeviceSetting {
    fn is_list(self) -> bool {
        matches!(self, Self::Inputs | Self::AudioIn | Self::Outputs)
    }

    pub fn values(self, settings: &Settings) -> Vec<String> {
        fn texts<'a, T: ToString + 'a>(values: impl IntoIterator<Item = &'a T>) -> Vec<String> {
            values.into_iter().map(T::to_string).collect()
        }
        match self {
            Self::Inputs => texts(&settings.nmea),
            Self::AudioIn => texts(&settings.radio.audio_in),
            Self::AudioOut => texts(&settings.radio.audio_out),
            Self::Rig => texts(&settings.radio.rig),
            Self::Ptt => texts(&settings.radio.ptt),
            Self::AlarmOut => texts(&settings.alarm_out),
            Self::Outputs => texts(&settings.nmea_out),
            Self::Sounder => texts(&settings.sounder),
        }
    }

    /// The settings with these values, if each can be read.
    fn with(self, settings: &Settings, values: &[String]) -> Option<Settings> {
        fn parsed<T: std::str::FromStr>(values: &[String]) -> Option<Vec<T>> {
            values
                .iter()
                .map(|value| if value.is_empty() { None } else { value.parse().ok() })
                .collect()
        }
        let mut settings = settings.clone();
        match self {
            Self::Inputs => settings.nmea = parsed(values)?,
            Self::AudioIn => settings.radio.audio_in = parsed(values)?,
            Self::AudioOut => settings.radio.audio_out = parsed(values)?.pop(),
            Self::Rig => settings.radio.rig = parsed(values)?.pop(),
            Self::Ptt => settings.radio.ptt = parsed(values)?.pop(),
            Self::AlarmOut => settings.alarm_out = parsed(values)?.pop(),
            Self::Outputs => settings.nmea_out = parsed(values)?,
            Self::Sounder => settings.sounder = parsed(values)?.pop(),
        }
        Some(settings)
    }

    /// The settings with one more value, last. It takes the place of a link to the same port.
    pub fn adding(self, settings: &Settings, value: String) -> Option<Settings> {
        let link = |text: &str| match self {
            Self::Inputs | Self::Outputs => text.parse().ok().map(|input: InputLink| input.link),
            _ => None,
        };
        let is_same_link = |other: &str| link(other).zip(link(&value)).is_some_and(|(a, b)| a.is_same(&b));
        let mut values = self.values(settings);
        values.retain(|other| *other != value && !is_same_link(other));
        values.push(value);
        self.with(settings, &values)
    }

    /// True if a new value is asked for.
    pub fn show(self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let values = self.values(&cx.view.settings);
        cx.heading(ui, &cx.name("radio", self));
        for value in &values {
            ui.horizontal(|ui| {
                let others: Vec<String> = values.iter().filter(|other| *other != value).cloned().collect();
                if cx.button(ui, "directory-remove")
                    && let Some(changed) = self.with(&cx.view.settings, &others)
                {
                    cx.change_settings(|settings| *settings = changed);
                }
                cx.body(ui, value);
            });
        }
        if !values.is_empty() && !self.is_list() {
            return false;
        }
        let row = ui.horizontal(|ui| {
            let pressed = cx.button(
                ui,
                if self.is_list() {
                    "radio-add-more"
                } else {
                    "radio-change"
                },
            );
            if values.is_empty() {
                let key = match self {
                    Self::AlarmOut => "radio-default",
                    Self::Ptt => "radio-automatic",
                    _ => "radio-none",
                };
                cx.muted_text(ui, &cx.text(key));
            }
            pressed
        });
        row.inner
    }
}
