//! The first run, step by step: the ship, what it has, how that is connected, and a live check.
//!
//! Its state outlasts the page and the reconnecting, so nothing typed is lost to Back or to a call.

use egui::Ui;
use strum::IntoEnumIterator;

use super::{
    check::CheckPanel,
    device::DeviceSetting,
    equipment::{Equipment, EquipmentForm},
    names::NamesForm,
    radio::may_reconnect,
};
use crate::{
    station::{Overrides, Request},
    store::Settings,
    ui::{
        command::{Mode, UiCommand},
        context::ScreenContext,
        page::Page,
        pages::identity::MmsiForm,
        widgets::ButtonStyle,
    },
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
enum Step {
    #[default]
    Ship,
    Equipment,
    Connection,
    Check,
}

#[derive(Default)]
pub struct FirstRun {
    step: Step,
    names: NamesForm,
    mmsi: MmsiForm,
    form: EquipmentForm,
    check: CheckPanel,
}

impl FirstRun {
    /// It goes on from the step at which it was left.
    pub fn resume(&mut self, settings: &Settings) {
        self.names = NamesForm::of(settings);
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let step = self.step;
        let title = match step {
            Step::Connection => cx.name("equipment", self.form.equipment()),
            _ => cx.name("first-run", step),
        };
        let (number, count) = ((step as usize + 1).to_string(), Step::iter().len().to_string());
        let values = [("number", &*number), ("count", &count), ("title", &title)];
        cx.title(ui, &cx.fill("first-run-step", &values));
        let name = <&str>::from(step);
        cx.footer(ui, name, |ui| match step {
            Step::Ship => self.ship_buttons(ui, cx),
            Step::Equipment => self.back_to(ui, cx, Step::Ship),
            Step::Connection => self.connection_buttons(ui, cx),
            Step::Check => self.check_buttons(ui, cx),
        });
        cx.scrolled(ui, ("first-run", name, self.form.device.is_some()), |ui| {
            // So that the focus does not pass to whatever the next step has in the same place.
            ui.push_id(name, |ui| match step {
                Step::Ship => self.ship(ui, cx),
                Step::Equipment => self.equipment(ui, cx),
                Step::Connection => self.connection(ui, cx),
                Step::Check => self.check.show(ui, cx),
            });
        });
    }

    fn back_to(&mut self, ui: &mut Ui, cx: &ScreenContext, step: Step) {
        if cx.button(ui, "back") && self.form.device.take().is_none() {
            self.step = step;
        }
    }

    fn ship(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        self.names.show(ui, cx);
        self.mmsi.show(ui, cx);
        if cx.ship().mmsi.is_none() {
            cx.muted_text(ui, &cx.text("first-run-no-mmsi"));
        }
    }

    fn ship_buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if cx.button(ui, "first-run-later") {
            cx.open_page(Page::Watch);
        }
        let is_typed = cx.ship().mmsi.is_none() && !self.mmsi.is_blank();
        let (key, enabled) = if is_typed {
            ("first-run-store", self.mmsi.agreed().is_some())
        } else {
            ("first-run-next", true)
        };
        if cx
            .styled_button(ui, &cx.text(key), ButtonStyle::Plain, enabled)
            .clicked()
        {
            cx.change_settings(|settings| {
                self.names.put_in(settings);
                settings.mmsi = settings.mmsi.or(self.mmsi.agreed());
            });
            self.step = Step::Equipment;
        }
    }

    fn equipment(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let wide_button = |ui: &mut Ui, label: &str| {
            ui.vertical_centered_justified(|ui| cx.styled_button(ui, label, ButtonStyle::Plain, true).clicked())
                .inner
        };
        for equipment in Equipment::iter() {
            if wide_button(ui, &cx.name("equipment", equipment)) {
                cx.request(Request::ListDevices);
                self.form.choose(equipment);
                self.step = Step::Connection;
            }
        }
        if wide_button(ui, &cx.text("equipment-nothing")) {
            if cx.view.has_radio() {
                cx.open_page(Page::ConfirmTraining);
            } else {
                // There is no watch to lose.
                cx.issue(UiCommand::Reopen(Mode::Simulator(None, None)));
            }
        }
        let others = self.form.others(&cx.view.settings);
        let mut kept = [DeviceSetting::Inputs, DeviceSetting::AudioIn]
            .map(|it| it.values(&others))
            .concat();
        kept.extend(others.radio.sdr.iter().map(ToString::to_string));
        if !kept.is_empty() {
            cx.muted_text(ui, &cx.fill("first-run-kept", &[("list", &kept.join(", "))]));
        }
    }

    fn connection(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        if !may_reconnect(cx) {
            cx.banner(ui, cx.tokens.caution, &cx.text("first-run-calls-open"));
        }
        ui.push_id("form", |ui| self.form.show(ui, cx));
        if let Some(fault) = self.form.settings(cx).and_then(|settings| settings.wiring_fault()) {
            cx.banner(ui, cx.tokens.caution, &fault);
        }
    }

    fn connection_buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        self.back_to(ui, cx, Step::Equipment);
        if let Some(device) = &self.form.device {
            if device.use_button(ui, cx) {
                self.form.device = None;
            }
            return;
        }
        let workable = self.form.settings(cx).filter(|it| it.wiring_fault().is_none());
        let enabled = workable.is_some() && may_reconnect(cx);
        if cx
            .styled_button(ui, &cx.text("first-run-connect"), ButtonStyle::Plain, enabled)
            .clicked()
            && let Some(workable) = workable
        {
            self.form.note_connected(&workable);
            cx.change_settings(|settings| *settings = workable);
            cx.issue(UiCommand::Reopen(Mode::Terminal(Overrides::default())));
            self.check = CheckPanel::default();
            self.step = Step::Check;
        }
    }

    fn check_buttons(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        self.back_to(ui, cx, Step::Connection);
        if cx.button(ui, "first-run-more") {
            self.form = EquipmentForm::default();
            self.step = Step::Equipment;
        }
        if cx.button(ui, "first-run-finish") {
            *self = Self::default();
            cx.open_page(Page::Watch);
        }
    }
}
