//! Setup. A change takes effect and is stored at once, except that of the radio.

mod check;
mod options;
mod radio;
mod screen;
mod self_test;

use egui::Ui;
use strum::IntoEnumIterator;

use crate::ui::page::Page;
use crate::{
    dsc::{BadText, Mmsi},
    store::Settings,
    ui::{scene::Scene, widgets::Look},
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
pub struct Form {
    tab: Tab,
    ship_name: String,
    call_sign: String,
    group: String,
    radio: radio::Form,
    self_test: self_test::Form,
}

impl Form {
    pub fn new(settings: &Settings) -> Self {
        Self {
            ship_name: settings.ship_name.clone(),
            call_sign: settings.call_sign.clone(),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        scene.choose(ui, "setup", &mut self.tab, Tab::iter());
        scene.footer(ui, "setup", |ui| {
            if scene.button(ui, "back") && !self.radio.back() {
                scene.turn_to(Page::Watch);
            }
            match self.tab {
                Tab::Radio => self.radio.buttons(ui, scene),
                Tab::SelfTest => self.self_test.buttons(ui, scene),
                _ => {}
            }
        });
        scene.scrolled(ui, <&str>::from(self.tab), |ui| match self.tab {
            Tab::Ship => self.ship(ui, scene),
            Tab::Screen => screen::show(ui, scene),
            Tab::Calls => options::calls(ui, scene),
            Tab::Limits => options::limits(ui, scene),
            Tab::Radio => self.radio.show(ui, scene),
            Tab::Check => check::show(ui, scene),
            Tab::SelfTest => self.self_test.show(ui, scene),
        });
    }

    fn ship(&mut self, ui: &mut Ui, scene: &Scene) {
        let mmsi = scene.ship().mmsi.map_or_else(
            || scene.text("top-no-mmsi"),
            |mmsi| scene.fill("setup-mmsi-fixed", &[("mmsi", &mmsi.to_string())]),
        );
        scene.facts(ui, &[("top-mmsi", mmsi)]);
        let name = scene.form_row(ui, "form-ship-name", |ui| {
            scene.text_box(ui, "form-ship-name", &mut self.ship_name)
        });
        let sign = scene.form_row(ui, "form-call-sign", |ui| {
            scene.text_box(ui, "form-call-sign", &mut self.call_sign)
        });
        if name.changed() || sign.changed() {
            scene.change_settings(|settings| {
                (settings.ship_name, settings.call_sign) =
                    (self.ship_name.trim().to_owned(), self.call_sign.trim().to_owned())
            });
        }
        let speed = scene
            .view
            .settings
            .service_speed
            .unwrap_or(crate::ui::describe::USUAL_KNOTS);
        if let Some(knots) = scene.form_row(ui, "setup-speed", |ui| {
            scene.choices(
                ui,
                Some(speed),
                [5, 8, 12, 16, 20, 25].map(|knots| (knots, knots.to_string())),
            )
        }) {
            scene.change_settings(|settings| settings.service_speed = Some(knots));
        }
        scene.heading(ui, &scene.text("setup-groups"));
        let groups = &scene.ship().setup.groups;
        for &group in groups {
            ui.horizontal(|ui| {
                if scene.button(ui, "group-leave") {
                    scene.change_settings(|settings| settings.setup.groups.retain(|&other| other != group));
                }
                scene.body(ui, &scene.station(&group.into()));
            });
        }
        let read = |text: &str| {
            text.parse::<Mmsi>()
                .and_then(|mmsi| if mmsi.is_group() { Ok(mmsi) } else { Err(BadText::Group) })
        };
        let group = scene
            .entry_with(ui, "form-group", &mut self.group, read)
            .ok()
            .flatten()
            .filter(|group| !groups.contains(group));
        if scene
            .row(ui, "", 0.0, |ui| {
                scene.key(ui, &scene.text("group-join"), Look::Plain, group.is_some())
            })
            .clicked()
        {
            scene.change_settings(|settings| settings.setup.groups.extend(group));
            self.group.clear();
        }
    }
}
