//! Which radio this is, and how it is connected.

use egui::Ui;
use strum::IntoEnumIterator;

use super::{
    device::DeviceSetting,
    device_form::DeviceForm,
    pitch,
    sdr::{self, SdrForm},
};
use crate::{
    controller::Closing,
    dsc::Band,
    radio::{DataMode, KeyInput, RigLink, Wiring},
    station::Overrides,
    ui::{command::Mode, command::UiCommand, context::ScreenContext, page::Page, widgets::ButtonStyle},
};

#[derive(Default)]
pub struct RadioTab {
    device_form: Option<DeviceForm>,
    sdr_form: Option<SdrForm>,
}

impl RadioTab {
    pub fn buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(form) = &self.sdr_form {
            if form.use_button(ui, cx) {
                self.sdr_form = None;
            }
        } else if let Some(form) = &self.device_form {
            if form.use_button(ui, cx) {
                self.device_form = None;
            }
        } else if !cx.training
            && cx
                .styled_button(ui, &cx.text("radio-apply"), ButtonStyle::Plain, may_reconnect(cx))
                .clicked()
        {
            cx.issue(UiCommand::Reopen(Mode::Terminal(Overrides::default())));
        }
    }

    /// True if there was a choice under way to leave.
    pub fn back(&mut self) -> bool {
        self.device_form.take().is_some() || self.sdr_form.take().is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if let Some(form) = &mut self.sdr_form {
            return form.show(ui, cx);
        }
        if let Some(form) = &mut self.device_form {
            return form.show(ui, cx);
        }
        ways_in_and_out(ui, cx);
        choose_band(ui, cx);
        if cx.training {
            return cx.muted_text(ui, &cx.text("radio-training"));
        }
        let settings = &cx.view.settings;
        cx.muted_text(ui, &cx.text("radio-apply-explained"));
        if let Some(fault) = settings.wiring_fault() {
            cx.banner(ui, cx.tokens.caution, &fault);
        }
        for setting in DeviceSetting::iter() {
            if setting.show(ui, cx) {
                self.device_form = Some(DeviceForm::open(cx, setting));
            }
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
}

/// Reconnecting would drop the calls in hand, so it waits until there are none.
pub fn may_reconnect(cx: &ScreenContext) -> bool {
    let snapshot = &cx.view.snapshot;
    snapshot.cards.is_empty() && snapshot.closing() == Closing::Allowed
}

/// At the top of a page, so that a second press cannot land on the answer at the foot of the next.
pub fn ways_in_and_out(ui: &mut Ui, cx: &ScreenContext) {
    let ways: &[_] = if cx.training {
        &[("setup-leave-training", Page::ConfirmTerminal)]
    } else {
        &[
            ("setup-step-by-step", Page::FirstRun),
            ("setup-train", Page::ConfirmTraining),
        ]
    };
    ui.horizontal_wrapped(|ui| {
        for &(key, page) in ways {
            if cx.button(ui, key) {
                cx.open_page(page);
            }
        }
    });
}

pub fn choose_band(ui: &mut Ui, cx: &ScreenContext) {
    let mut band = cx.view.settings.band;
    if cx.form_row(ui, "fact-radio", |ui| cx.choose(ui, "band", &mut band, Band::iter())) {
        cx.change_settings(|settings| settings.band = band);
        if cx.training {
            cx.issue(UiCommand::Reopen(Mode::Simulator(Some(band), None)));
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
