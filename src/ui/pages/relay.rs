//! Composing a distress relay for someone who cannot send an alert (Part 2 Annex A.1).

use egui::Ui;

use super::distress::natures;
use super::footer::SendBar;
use super::recipient::Picker;
use crate::{
    controller::{Action, Beacon, Refusal, RelayDraft},
    dsc::{Band, DistressBand, Frequency, Nature},
    ui::scene::Scene,
};

#[derive(Default)]
pub struct Form {
    to: Picker,
    casualty: String,
    nature: Option<Nature>,
    position: String,
    time: String,
    on: Option<Frequency>,
    bar: SendBar,
}

impl Form {
    /// An EPIRB or a SART does not say what is wrong.
    pub fn about(beacon: &Beacon) -> Self {
        Self {
            casualty: beacon.mmsi.to_string(),
            nature: beacon.mmsi.is_man_overboard().then_some(Nature::ManOverboard),
            position: beacon.position.map(|position| position.to_string()).unwrap_or_default(),
            time: beacon.time.map(|time| time.to_string()).unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &Scene) {
        scene.title(ui, &scene.text("title-relay"));
        self.bar.show(ui, scene, "send-relay");
        let verdict = scene.scrolled(ui, "relay", |ui| self.fields(ui, scene));
        if let Some(draft) = self.bar.take(ui, scene.view.snapshot.blocked.map_or(verdict, Err)) {
            scene.act(Action::Relay(draft));
        }
    }

    fn fields(&mut self, ui: &mut Ui, scene: &Scene) -> Result<RelayDraft, Refusal> {
        scene.aside(ui, &scene.text("relay-explained"));
        scene.ship().sender()?;
        let to = self.to.show(ui, scene, false);
        band_row(ui, scene, &mut self.on, scene.ship().band.home(), &[]);
        let casualty = scene.entry(ui, "form-casualty", &mut self.casualty);
        let position = scene.entry(ui, "form-their-position", &mut self.position);
        let time = scene.entry(ui, "form-their-time", &mut self.time);
        self.nature = natures(ui, scene, self.nature.unwrap_or(Nature::Undesignated)).or(self.nature);
        let (Ok(casualty), Ok(position), Ok(time)) = (casualty, position, time) else {
            return Err(Refusal::BadValue);
        };
        let draft = RelayDraft {
            to: Some(to?),
            casualty,
            nature: self.nature,
            position,
            time,
            on: self.on,
        };
        scene.ship().compose_relay_for(&draft).map(|_| draft)
    }
}

/// The six distress frequencies, with those that the distress was `heard` on marked as the better
/// choices (M.493-16 Annex 4 3.2.3.4).
pub fn band_row(ui: &mut Ui, scene: &Scene, on: &mut Option<Frequency>, default: DistressBand, heard: &[DistressBand]) {
    if scene.ship().band != Band::MfHf {
        return;
    }
    let label = |band: DistressBand| {
        if heard.contains(&band) {
            scene.fill("band-heard", &[("number", &band.dsc().to_string())])
        } else {
            band.dsc().to_string()
        }
    };
    let bands = Band::MfHf
        .distress_bands()
        .into_iter()
        .map(|band| (band.dsc(), label(band)));
    *on = scene
        .form_row(ui, "form-dsc-frequency", |ui| {
            scene.choices(ui, on.or(Some(default.dsc())), bands)
        })
        .or(*on);
}
