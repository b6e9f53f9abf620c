//! Setup. A change takes effect and is stored at once, except that of the radio.

mod check;
mod device;
mod device_form;
mod equipment;
mod first_run;
mod inputs;
mod link_form;
mod names;
mod options;
mod pitch;
mod radio;
mod screen;
mod sdr;
mod self_test;

pub use first_run::FirstRun;

use egui::Ui;
use strum::IntoEnumIterator;

use crate::{
    dsc::{BadText, Mmsi},
    store::Settings,
    ui::{context::ScreenContext, page::Page, widgets::ButtonStyle},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Tab {
    #[default]
    Ship,
    Screen,
    Calls,
    Limits,
    Radio,
    Check,
    SelfTest,
}

#[derive(Default)]
pub struct SetupPage {
    tab: Tab,
    names: names::NamesForm,
    group: String,
    radio: radio::RadioTab,
    check: check::CheckPanel,
    self_test: self_test::SelfTestTab,
}

impl SetupPage {
    pub fn new(settings: &Settings) -> Self {
        Self {
            names: names::NamesForm::of(settings),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.choose(ui, "setup", &mut self.tab, Tab::iter());
        cx.footer(ui, "setup", |ui| {
            if cx.button(ui, "back") && !self.radio.back() {
                cx.open_page(Page::Watch);
            }
            match self.tab {
                Tab::Radio => self.radio.buttons(ui, cx),
                Tab::SelfTest => self.self_test.buttons(ui, cx),
                _ => {}
            }
        });
        cx.scrolled(ui, <&str>::from(self.tab), |ui| match self.tab {
            Tab::Ship => self.ship(ui, cx),
            Tab::Screen => screen::show(ui, cx),
            Tab::Calls => options::calls(ui, cx),
            Tab::Limits => options::limits(ui, cx),
            Tab::Radio => self.radio.show(ui, cx),
            Tab::Check => self.check.show(ui, cx),
            Tab::SelfTest => self.self_test.show(ui, cx),
        });
    }

    fn ship(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        radio::ways_in_and_out(ui, cx);
        let mmsi = cx.ship().mmsi.map_or_else(
            || cx.text("top-no-mmsi"),
            |mmsi| cx.fill("setup-mmsi-fixed", &[("mmsi", &mmsi.to_string())]),
        );
        cx.details(ui, &[("top-mmsi", mmsi)]);
        self.names.show(ui, cx);
        let speed = cx
            .view
            .settings
            .service_speed
            .unwrap_or(crate::ui::describe::DEFAULT_KNOTS);
        if let Some(knots) = cx.form_row(ui, "setup-speed", |ui| {
            cx.choices(
                ui,
                Some(speed),
                [5, 8, 12, 16, 20, 25].map(|knots| (knots, knots.to_string())),
            )
        }) {
            cx.change_settings(|settings| settings.service_speed = Some(knots));
        }
        cx.heading(ui, &cx.text("setup-groups"));
        let groups = &cx.ship().setup.groups;
        for &group in groups {
            ui.horizontal(|ui| {
                if cx.button(ui, "group-leave") {
                    cx.change_settings(|settings| settings.setup.groups.retain(|&other| other != group));
                }
                cx.body(ui, &cx.station(&group.into()));
            });
        }
        let read = |text: &str| {
            text.parse::<Mmsi>()
                .and_then(|mmsi| if mmsi.is_group() { Ok(mmsi) } else { Err(BadText::Group) })
        };
        let group = cx
            .entry_with(ui, "form-group", &mut self.group, read)
            .ok()
            .flatten()
            .filter(|group| !groups.contains(group));
        if cx
            .row(ui, "", 0.0, |ui| {
                cx.styled_button(ui, &cx.text("group-join"), ButtonStyle::Plain, group.is_some())
            })
            .clicked()
        {
            cx.change_settings(|settings| settings.setup.groups.extend(group));
            self.group.clear();
        }
    }
}
