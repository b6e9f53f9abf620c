//! The answers to "What do you have?", and the form that connects each of them.

use egui::Ui;

use super::{
    device::DeviceSetting,
    device_form::DeviceForm,
    link_form::{LinkForm, LinkKind, LinkUse},
    radio::choose_band,
    sdr::SdrForm,
};
use crate::{links::InputLink, radio::Sdr, store::Settings, ui::context::ScreenContext};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Equipment {
    #[default]
    NmeaRadio,
    Gateway,
    Multiplexer,
    SoundCard,
    SoundCardAndRig,
    SoftwareRadio,
}

pub struct EquipmentForm {
    equipment: Equipment,
    link: LinkForm,
    sdr: SdrForm,
    /// One of a sound card's settings, while it is being chosen.
    pub device: Option<DeviceForm>,
    /// What this form last connected. Going back to correct it replaces that, and nothing else.
    connected_link: Option<InputLink>,
    connected_sdr: Option<Sdr>,
}

impl Default for EquipmentForm {
    fn default() -> Self {
        Self {
            equipment: Equipment::default(),
            link: LinkForm::new(LinkUse::Input),
            sdr: SdrForm::default(),
            device: None,
            connected_link: None,
            connected_sdr: None,
        }
    }
}

impl EquipmentForm {
    pub fn equipment(&self) -> Equipment {
        self.equipment
    }

    pub fn choose(&mut self, equipment: Equipment) {
        if std::mem::replace(&mut self.equipment, equipment) != equipment {
            self.link.kind = if equipment == Equipment::Multiplexer {
                LinkKind::Tcp
            } else {
                LinkKind::Serial
            };
        }
    }

    /// The settings without what this form last connected.
    pub fn others(&self, settings: &Settings) -> Settings {
        let mut others = settings.clone();
        others.nmea.retain(|link| Some(link) != self.connected_link.as_ref());
        others.radio.sdr.retain(|sdr| Some(sdr) != self.connected_sdr.as_ref());
        others
    }

    /// The settings with this equipment in them, once the form is complete.
    pub fn settings(&self, cx: &ScreenContext) -> Option<Settings> {
        let mut settings = self.others(&cx.view.settings);
        match self.equipment {
            Equipment::NmeaRadio | Equipment::Gateway | Equipment::Multiplexer => {
                DeviceSetting::Inputs.adding(&settings, self.link.link()?.to_string())
            }
            Equipment::SoftwareRadio => {
                let sdr = self.sdr.read(cx).ok()?;
                settings.radio.sdr.retain(|other| other.address != sdr.address);
                settings.radio.sdr.push(sdr);
                Some(settings)
            }
            _ if settings.radio.audio_in.is_empty() => None,
            Equipment::SoundCardAndRig if settings.radio.rig.is_none() => None,
            Equipment::SoundCard | Equipment::SoundCardAndRig => Some(settings),
        }
    }

    /// `settings` are being stored and connected.
    pub fn note_connected(&mut self, settings: &Settings) {
        self.connected_link = None;
        self.connected_sdr = None;
        match self.equipment {
            Equipment::NmeaRadio | Equipment::Gateway | Equipment::Multiplexer => {
                self.connected_link = settings.nmea.last().cloned();
            }
            Equipment::SoftwareRadio => self.connected_sdr = settings.radio.sdr.last().cloned(),
            Equipment::SoundCard | Equipment::SoundCardAndRig => {}
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(form) = &mut self.device {
            return form.show(ui, cx);
        }
        cx.muted_text(ui, &cx.name("wiring", self.equipment));
        choose_band(ui, cx);
        match self.equipment {
            Equipment::NmeaRadio | Equipment::Gateway | Equipment::Multiplexer => self.link.show(ui, cx),
            Equipment::SoftwareRadio => {
                if let Err(cause) = self.sdr.read(cx) {
                    cx.banner(ui, cx.tokens.caution, &cause);
                }
                self.sdr.fields(ui, cx);
            }
            Equipment::SoundCard | Equipment::SoundCardAndRig => self.sound_card(ui, cx),
        }
    }

    fn sound_card(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let mut settings = vec![DeviceSetting::AudioIn, DeviceSetting::AudioOut, DeviceSetting::Ptt];
        if self.equipment == Equipment::SoundCardAndRig || cx.view.settings.radio.rig.is_some() {
            settings.insert(1, DeviceSetting::Rig);
        }
        settings.push(DeviceSetting::AlarmOut);
        for setting in settings {
            if setting.show(ui, cx) {
                self.device = Some(DeviceForm::open(cx, setting));
            }
        }
    }
}
