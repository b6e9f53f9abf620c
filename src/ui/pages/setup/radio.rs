//! Which radio this is, and how it is connected.

use egui::Ui;
use strum::IntoEnumIterator;

use super::{
    pitch,
    sdr::{self, SdrForm},
};
use crate::{
    controller::Closing,
    dsc::{Band, Frequency},
    radio::{DataMode, KeyInput, RigLink, Wiring},
    station::{DeviceList, Overrides, Part, Request},
    store::Settings,
    ui::{command::Mode, command::UiCommand, context::ScreenContext, widgets::ButtonStyle},
};

/// A setting that names ports or devices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
enum DeviceSetting {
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

    fn values(self, settings: &Settings) -> Vec<String> {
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

    /// The values to offer, each with its label.
    fn candidates(self, devices: &DeviceList) -> Vec<(String, String)> {
        let on_ports = |prefixes: &[&str], others: &[&str]| {
            let mut values: Vec<String> = others.iter().map(ToString::to_string).collect();
            for prefix in prefixes {
                values.extend(devices.serial_ports.iter().map(|port| format!("{prefix}{port}")));
            }
            values.into_iter().map(|value| (value.clone(), value)).collect()
        };
        let labelled = |sound_devices: &[(String, String)]| {
            sound_devices
                .iter()
                .map(|(name, description)| (name.clone(), format!("{name} · {description}")))
                .collect()
        };
        match self {
            Self::Inputs => on_ports(&[""], &[]),
            Self::Outputs => on_ports(&[""], &["listen://:10110", "udp://:10110"]),
            Self::Sounder => on_ports(&["rts:", "dtr:"], &[]),
            Self::AudioIn => labelled(&devices.sound_inputs),
            Self::AudioOut | Self::AlarmOut => labelled(&devices.sound_outputs),
            Self::Rig => on_ports(&["icom:", "fsi:"], &["rigctld:127.0.0.1:4532"]),
            Self::Ptt => on_ports(&["rts:", "dtr:"], &["rig", "vox"]),
        }
    }
}

#[derive(Default)]
pub struct RadioTab {
    choosing: Option<DeviceSetting>,
    value: String,
    watch: String,
    sdr_form: Option<SdrForm>,
}

impl RadioTab {
    pub fn buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(form) = &self.sdr_form {
            if form.use_button(ui, cx) {
                self.sdr_form = None;
            }
            return;
        }
        if let Some(setting) = self.choosing {
            let watch = Some(self.watch.trim()).filter(|watch| setting == DeviceSetting::AudioIn && !watch.is_empty());
            let value = watch.map_or(self.value.trim().to_owned(), |watch| {
                format!("{}={watch}", self.value.trim())
            });
            let mut values = setting.values(&cx.view.settings);
            values.retain(|other| *other != value);
            values.push(value);
            let changed = setting.with(&cx.view.settings, &values);
            if cx
                .styled_button(ui, &cx.text("radio-use"), ButtonStyle::Plain, changed.is_some())
                .clicked()
                && let Some(changed) = changed
            {
                cx.change_settings(|settings| *settings = changed);
                self.choosing = None;
            }
            return;
        }
        // Reconnecting would drop the calls in hand, so it waits until there are none.
        let snapshot = &cx.view.snapshot;
        let idle = cx.training || (snapshot.cards.is_empty() && snapshot.closing() == Closing::Allowed);
        if cx
            .styled_button(
                ui,
                &cx.text(if cx.training {
                    "radio-leave-training"
                } else {
                    "radio-apply"
                }),
                ButtonStyle::Plain,
                idle,
            )
            .clicked()
        {
            cx.issue(UiCommand::Reopen(Mode::Terminal(Overrides::default())));
        }
        // A terminal that is keeping a watch is not turned into a simulator.
        if cx.view.faults.iter().any(|fault| fault.part == Part::NoRadio) && cx.button(ui, "radio-train") {
            cx.issue(UiCommand::Reopen(Mode::Simulator(None, None)));
        }
    }

    /// True if there was a choice under way to leave.
    pub fn back(&mut self) -> bool {
        self.choosing.take().is_some() || self.sdr_form.take().is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(form) = &mut self.sdr_form {
            return form.show(ui, cx);
        }
        if let Some(setting) = self.choosing {
            cx.heading(ui, &cx.name("radio", setting));
            cx.form_row(ui, "form-value", |ui| cx.text_box(ui, "form-value", &mut self.value));
            if setting == DeviceSetting::AudioIn {
                cx.entry::<Frequency>(ui, "form-watch", &mut self.watch).ok();
            }
            let devices = cx.view.devices.clone().unwrap_or_default();
            if let Some(value) = cx.choices(ui, Some(self.value.clone()), setting.candidates(&devices)) {
                self.value = value;
            }
            return;
        }
        let settings = &cx.view.settings;
        let mut band = settings.band;
        if cx.form_row(ui, "fact-radio", |ui| cx.choose(ui, "band", &mut band, Band::iter())) {
            cx.change_settings(|settings| settings.band = band);
            if cx.training {
                cx.issue(UiCommand::Reopen(Mode::Simulator(Some(band), None)));
            }
        }
        if cx.training {
            return cx.muted_text(ui, &cx.text("radio-training"));
        }
        cx.muted_text(ui, &cx.text("radio-apply-explained"));
        if let Some(fault) = settings.wiring_fault() {
            cx.banner(ui, cx.tokens.caution, &fault);
        }
        for setting in DeviceSetting::iter() {
            self.show_setting(ui, cx, setting);
            if setting == DeviceSetting::AudioIn {
                self.sdr_form = sdr::list(ui, cx);
            }
        }
        if settings.band != Band::Vhf {
            pitch::show(ui, cx, &settings.radio);
        }
        numbers(ui, cx, &settings.radio);
        if matches!(settings.radio.rig, Some(RigLink::Rigctld(_))) {
            data_input(ui, cx, &settings.radio);
        }
    }

    fn show_setting(&mut self, ui: &mut Ui, cx: &ScreenContext, setting: DeviceSetting) {
        let values = setting.values(&cx.view.settings);
        cx.heading(ui, &cx.name("radio", setting));
        for value in &values {
            ui.horizontal(|ui| {
                let others: Vec<String> = values.iter().filter(|other| *other != value).cloned().collect();
                if cx.button(ui, "directory-remove")
                    && let Some(changed) = setting.with(&cx.view.settings, &others)
                {
                    cx.change_settings(|settings| *settings = changed);
                }
                cx.body(ui, value);
            });
        }
        if values.is_empty() || setting.is_list() {
            ui.horizontal(|ui| {
                if cx.button(
                    ui,
                    if setting.is_list() {
                        "radio-add-more"
                    } else {
                        "radio-change"
                    },
                ) {
                    cx.request(Request::ListDevices);
                    *self = Self {
                        choosing: Some(setting),
                        ..Self::default()
                    };
                }
                if values.is_empty() {
                    cx.muted_text(
                        ui,
                        &cx.text(match setting {
                            DeviceSetting::AlarmOut => "radio-default",
                            DeviceSetting::Ptt => "radio-automatic",
                            _ => "radio-none",
                        }),
                    );
                }
            });
        }
    }
}

fn data_input(ui: &mut Ui, cx: &ScreenContext, wiring: &Wiring) {
    let (mut mode, mut input) = (wiring.data_mode, wiring.key_input);
    cx.heading(ui, &cx.text("radio-data-mode"));
    if cx.choose(ui, "data-mode", &mut mode, DataMode::iter()) {
        cx.change_settings(|settings| settings.radio.data_mode = mode);
    }
    cx.heading(ui, &cx.text("radio-key-input"));
    if cx.choose(ui, "key-input", &mut input, KeyInput::iter()) {
        cx.change_settings(|settings| settings.radio.key_input = input);
    }
}

fn numbers(ui: &mut Ui, cx: &ScreenContext, wiring: &Wiring) {
    let mut row = |key: &str, now: i32, values: &[i32], set: fn(&mut Wiring, i32)| {
        cx.heading(ui, &cx.text(key));
        let values = values
            .iter()
            .copied()
            .chain(Some(now).filter(|now| !values.contains(now)));
        if let Some(value) = cx.choices(ui, Some(now), values.map(|value| (value, value.to_string()))) {
            cx.change_settings(|settings| set(&mut settings.radio, value));
        }
    };
    row(
        "radio-offset",
        wiring.dial_offset,
        &[wiring.pitch as i32, 0],
        |wiring, hertz| wiring.dial_offset = hertz,
    );
    row(
        "radio-level",
        wiring.level_percent as i32,
        &[10, 25, 50, 75, 100],
        |wiring, level| wiring.level_percent = level as u32,
    );
    row(
        "radio-lead-in",
        wiring.lead_in_ms as i32,
        &[50, 150, 300, 500, 1000],
        |wiring, wait| wiring.lead_in_ms = wait as u32,
    );
}
