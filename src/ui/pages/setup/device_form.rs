//! The form for one new value of a [`DeviceSetting`].

use egui::Ui;
use strum::IntoEnumIterator;

use super::{
    device::DeviceSetting,
    link_form::{LinkForm, LinkUse, serial_port},
};
use crate::{
    dsc::Frequency,
    station::Request,
    ui::{context::ScreenContext, widgets::ButtonStyle},
};

/// Where rigctld listens, if it is on this computer and told nothing else.
const USUAL_RIGCTLD: &str = "127.0.0.1:4532";

/// Each variant's name is its word on the command line.
#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
enum RigKind {
    Icom,
    Fsi,
    Rigctld,
}

/// What keys a transmitter or a sounder. Named likewise.
#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
enum Keying {
    Rts,
    Dtr,
    Rig,
    Vox,
}

impl Keying {
    const LINES: [Self; 2] = [Self::Rts, Self::Dtr];
}

pub struct DeviceForm {
    setting: DeviceSetting,
    link: LinkForm,
    rig: RigKind,
    keying: Keying,
    /// A sound device, the port of a line, or rigctld's address.
    name: String,
    watch: String,
}

impl DeviceForm {
    pub(super) fn open(cx: &ScreenContext, setting: DeviceSetting) -> Self {
        cx.request(Request::ListDevices);
        Self {
            setting,
            link: LinkForm::new(match setting {
                DeviceSetting::Outputs => LinkUse::Output,
                DeviceSetting::Rig => LinkUse::Rig,
                _ => LinkUse::Input,
            }),
            rig: RigKind::Icom,
            keying: Keying::Rts,
            name: String::new(),
            watch: String::new(),
        }
    }

    /// As the settings spell it.
    fn value(&self) -> Option<String> {
        let (name, watch) = (self.name.trim(), self.watch.trim());
        let (rig, keying) = (<&str>::from(self.rig), <&str>::from(self.keying));
        Some(match self.setting {
            DeviceSetting::Inputs | DeviceSetting::Outputs => self.link.link()?.to_string(),
            DeviceSetting::Rig if self.rig != RigKind::Rigctld => format!("{rig}:{}", self.link.link()?),
            DeviceSetting::Rig if name.is_empty() => format!("{rig}:{USUAL_RIGCTLD}"),
            DeviceSetting::Rig => format!("{rig}:{name}"),
            DeviceSetting::Ptt if !Keying::LINES.contains(&self.keying) => keying.to_owned(),
            DeviceSetting::Ptt | DeviceSetting::Sounder => format!("{keying}:{name}"),
            DeviceSetting::AudioIn if !watch.is_empty() => format!("{name}={watch}"),
            DeviceSetting::AudioIn | DeviceSetting::AudioOut | DeviceSetting::AlarmOut => name.to_owned(),
        })
    }

    /// True once it has been stored.
    pub fn use_button(&self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let changed = self
            .value()
            .and_then(|value| self.setting.adding(&cx.view.settings, value));
        let pressed = cx
            .styled_button(ui, &cx.text("radio-use"), ButtonStyle::Plain, changed.is_some())
            .clicked();
        if pressed && let Some(changed) = changed {
            cx.change_settings(|settings| *settings = changed);
        }
        pressed
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.heading(ui, &cx.name("radio", self.setting));
        match self.setting {
            DeviceSetting::Inputs | DeviceSetting::Outputs => self.link.show(ui, cx),
            DeviceSetting::Rig => {
                cx.choose(ui, "rig-kind", &mut self.rig, RigKind::iter());
                if self.rig == RigKind::Rigctld {
                    cx.form_row(ui, "form-rigctld", |ui| cx.text_box(ui, "form-rigctld", &mut self.name));
                } else {
                    self.link.show(ui, cx);
                }
            }
            DeviceSetting::Ptt => self.choose_keying(ui, cx, Keying::iter()),
            DeviceSetting::Sounder => self.choose_keying(ui, cx, Keying::LINES),
            DeviceSetting::AudioIn | DeviceSetting::AudioOut | DeviceSetting::AlarmOut => self.choose_sound(ui, cx),
        }
    }

    fn choose_keying(&mut self, ui: &mut Ui, cx: &ScreenContext, offered: impl IntoIterator<Item = Keying>) {
        cx.choose(ui, "keying", &mut self.keying, offered);
        if Keying::LINES.contains(&self.keying) {
            serial_port(ui, cx, &mut self.name);
        }
    }

    fn choose_sound(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let is_input = self.setting == DeviceSetting::AudioIn;
        let devices = cx.view.devices.clone().unwrap_or_default();
        let listed = if is_input {
            &devices.sound_inputs
        } else {
            &devices.sound_outputs
        };
        let labelled = listed
            .iter()
            .map(|(name, description)| (name.clone(), format!("{name} · {description}")));
        if let Some(name) = cx.choices(ui, Some(self.name.clone()), labelled) {
            self.name = name;
        }
        cx.form_row(ui, "form-device", |ui| cx.text_box(ui, "form-device", &mut self.name));
        if is_input {
            cx.entry::<Frequency>(ui, "form-watch", &mut self.watch).ok();
        }
    }
}
