//! Which radio this is, and how it is connected.

use egui::Ui;
use strum::IntoEnumIterator;

use crate::{
    dsc::Band,
    radio::Link,
    station::Overrides,
    ui::{
        Mode,
        scene::{Scene, Wish},
        widgets::Look,
    },
};

#[derive(Default)]
pub struct Form {
    link: String,
    ports: Option<Vec<String>>,
}

impl Form {
    /// Restarting would drop the calls in hand, so it waits until there are none.
    pub fn buttons(&self, ui: &mut Ui, scene: &Scene) {
        let idle = scene.training || scene.view.snapshot.cards.is_empty();
        let key = if scene.training { "radio-leave-training" } else { "radio-apply" };
        if scene.key(ui, &scene.text(key), Look::Plain, idle).clicked() {
            scene.wish(Wish::Reopen(Mode::Terminal(Overrides::default())));
        }
        // A terminal that is keeping a watch is not turned into a simulator.
        let unconnected = scene.view.faults.iter().any(|fault| fault.part == crate::station::Part::NoRadio);
        if unconnected && scene.button(ui, "radio-train") {
            scene.wish(Wish::Reopen(Mode::Simulator(None)));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        let settings = &scene.view.settings;
        let mut band = settings.band;
        if scene.form_row(ui, "fact-radio", |ui| scene.choose(ui, "band", &mut band, Band::iter())) {
            scene.change_settings(|settings| settings.band = band);
            if scene.training {
                scene.wish(Wish::Reopen(Mode::Simulator(Some(band))));
            }
        }
        if scene.training {
            return scene.aside(ui, &scene.text("radio-training"));
        }
        scene.heading(ui, &scene.text("radio-inputs"));
        for link in &settings.nmea {
            ui.horizontal(|ui| {
                if scene.button(ui, "directory-remove") {
                    scene.change_settings(|settings| settings.nmea.retain(|other| other != link));
                }
                scene.body(ui, &link.to_string());
            });
        }
        let ports = self.ports.get_or_insert_with(|| {
            serialport::available_ports().unwrap_or_default().into_iter().map(|port| port.port_name).collect()
        });
        scene.form_row(ui, "form-link", |ui| {
            scene.text_box(ui, "form-link", &mut self.link);
            if !ports.is_empty()
                && let Some(port) = scene.choices(ui, Some(&self.link), ports.iter().map(|port| (port, port.clone())))
            {
                self.link = port.clone();
            }
            let link = self.link.parse::<Link>().ok().filter(|link| !settings.nmea.contains(link));
            if scene.key(ui, &scene.text("radio-add"), Look::Plain, link.is_some()).clicked() {
                scene.change_settings(|settings| settings.nmea.extend(link));
                self.link.clear();
            }
        });
        scene.aside(ui, &scene.text("radio-apply-explained"));
    }
}
