//! Setting up one software radio.

use std::ops::RangeInclusive;

use egui::Ui;
use strum::IntoEnumIterator;

use crate::{
    dsc::{Band, DistressBand, Frequency},
    radio::{DirectSampling, Sdr, Wiring},
    ui::{context::ScreenContext, widgets::ButtonStyle},
};

/// Where rtl_tcp listens, if it is on this computer and told nothing else.
const USUAL_ADDRESS: &str = "127.0.0.1:1234";

/// What has been typed and chosen.
#[derive(Default)]
pub struct SdrForm {
    /// The place in the settings of the one that is being changed.
    replaces: Option<usize>,
    address: String,
    frequencies: Vec<Frequency>,
    gain: String,
    error: String,
    direct_sampling: DirectSampling,
}

/// The software radios in the settings. Gives the form for one, if that is asked for.
pub fn list(ui: &mut Ui, cx: &ScreenContext) -> Option<SdrForm> {
    let mut form = None;
    cx.heading(ui, &cx.text("sdr-list"));
    for (index, sdr) in cx.view.settings.radio.sdr.iter().enumerate() {
        ui.horizontal(|ui| {
            if cx.button(ui, "directory-remove") {
                cx.change_settings(|settings| settings.radio.sdr.retain(|other| other != sdr));
            }
            if cx.button(ui, "radio-change") {
                form = Some(SdrForm::of(index, sdr));
            }
            cx.body(ui, &sdr.to_string());
        });
    }
    if ui.horizontal(|ui| cx.button(ui, "sdr-add")).inner {
        form = Some(SdrForm::default());
    }
    form
}

impl SdrForm {
    fn of(index: usize, sdr: &Sdr) -> Self {
        let text = |value: Option<f32>| value.map(|value| value.to_string()).unwrap_or_default();
        Self {
            replaces: Some(index),
            address: sdr.address.clone(),
            frequencies: sdr.frequencies.clone(),
            gain: text(sdr.gain_db),
            error: text(sdr.error_ppm),
            direct_sampling: sdr.direct_sampling,
        }
    }

    /// True once it has been stored.
    pub fn use_button(&self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let changed = self.applied(cx).ok();
        let pressed = cx
            .styled_button(ui, &cx.text("radio-use"), ButtonStyle::Plain, changed.is_some())
            .clicked();
        if pressed && let Some(changed) = changed {
            cx.change_settings(|settings| settings.radio.sdr = changed);
        }
        pressed
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.heading(ui, &cx.text("sdr-title"));
        if let Err(cause) = self.applied(cx) {
            cx.banner(ui, cx.tokens.caution, &cause);
        }
        self.fields(ui, cx);
    }

    pub fn fields(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        for (key, text) in [
            ("form-sdr-address", &mut self.address),
            ("form-sdr-gain", &mut self.gain),
            ("form-sdr-error", &mut self.error),
        ] {
            cx.form_row(ui, key, |ui| cx.text_box(ui, key, text));
        }
        if let Some(measured) = self.measured_error(cx) {
            let label = cx.fill("sdr-use-measured", &[("ppm", &measured)]);
            if cx
                .row(ui, "", 0.0, |ui| cx.styled_button(ui, &label, ButtonStyle::Plain, true))
                .clicked()
            {
                self.error = measured;
            }
        }
        if cx.view.settings.band == Band::Vhf {
            return cx.muted_text(ui, &cx.text("sdr-vhf-explained"));
        }
        cx.heading(ui, &cx.text("sdr-frequencies"));
        ui.horizontal_wrapped(|ui| self.choose_frequencies(ui, cx));
        cx.heading(ui, &cx.text("sdr-direct"));
        cx.choose(ui, "sdr-direct", &mut self.direct_sampling, DirectSampling::iter());
    }

    fn choose_frequencies(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let band = cx.view.settings.band;
        let mut offered: Vec<_> = band.distress_bands().into_iter().map(DistressBand::dsc).collect();
        offered.extend(self.frequencies.iter().filter(|&&it| band.reaches(it)));
        offered.sort();
        offered.dedup();
        for frequency in offered {
            let is_chosen = self.frequencies.contains(&frequency);
            if cx
                .styled_button(ui, &frequency.to_string(), ButtonStyle::Switch(is_chosen), true)
                .clicked()
            {
                if is_chosen {
                    self.frequencies.retain(|&other| other != frequency);
                } else {
                    self.frequencies.push(frequency);
                }
            }
        }
    }

    fn measured_error(&self, cx: &ScreenContext) -> Option<String> {
        let name = self.read(cx).ok()?.name();
        let meter = cx.view.meters().into_iter().find(|meter| meter.name == name)?;
        Some(format!("{:+.0}", meter.sdr?.error_ppm?))
    }

    pub fn read(&self, cx: &ScreenContext) -> Result<Sdr, String> {
        let address = match self.address.trim().trim_start_matches("rtl_tcp:") {
            "" => USUAL_ADDRESS,
            typed => typed,
        };
        let number = |text: &str, range: RangeInclusive<f32>, key: &str| match text.trim() {
            "" => Ok(None),
            text => match text.replace(',', ".").parse() {
                Ok(value) if range.contains(&value) => Ok(Some(value)),
                _ => Err(cx.text(key)),
            },
        };
        let server = format!("rtl_tcp:{address}").parse::<Sdr>().ok();
        let mut frequencies = self.frequencies.clone();
        frequencies.retain(|&frequency| cx.view.settings.band.reaches(frequency));
        Ok(Sdr {
            address: server
                .filter(|server| server.address == address)
                .ok_or_else(|| cx.text("sdr-bad-address"))?
                .address,
            frequencies,
            gain_db: number(&self.gain, Sdr::GAINS_DB, "sdr-bad-gain")?,
            error_ppm: number(&self.error, Sdr::ERRORS_PPM, "sdr-bad-error")?,
            direct_sampling: self.direct_sampling,
        })
    }

    /// All the software radios with this one among them, or why it cannot work.
    fn applied(&self, cx: &ScreenContext) -> Result<Vec<Sdr>, String> {
        let (sdr, mut all) = (self.read(cx)?, cx.view.settings.radio.sdr.clone());
        match self.replaces.and_then(|index| all.get_mut(index)) {
            Some(old) => *old = sdr,
            None => all.push(sdr),
        }
        let alone = Wiring {
            sdr: all,
            ..Wiring::default()
        };
        match alone.fault(cx.view.settings.band) {
            Some(cause) => Err(cause),
            None => Ok(alone.sdr),
        }
    }
}
