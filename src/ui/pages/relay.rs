//! Composing a distress relay for someone who cannot send an alert (Part 2 Annex A.1).

use egui::Ui;

use super::{distress::natures, footer::SendBar, recipient::RecipientPicker};
use crate::{
    controller::{Action, Beacon, Refusal, RelayDraft},
    dsc::{Band, DistressBand, Frequency, Nature},
    ui::context::ScreenContext,
};

#[derive(Default)]
pub struct RelayPage {
    to: RecipientPicker,
    casualty: String,
    nature: Option<Nature>,
    position: String,
    time: String,
    on: Option<Frequency>,
    bar: SendBar,
}

impl RelayPage {
    /// An EPIRB or a SART does not say what is wrong.
    pub fn about(beacon: &Beacon) -> Self {
        Self {
            casualty: beacon.mmsi.to_string(),
            nature: if beacon.mmsi.is_man_overboard() {
                Some(Nature::ManOverboard)
            } else {
                None
            },
            position: beacon.position.map(|position| position.to_string()).unwrap_or_default(),
            time: beacon.time.map(|time| time.to_string()).unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.title(ui, &cx.text("title-relay"));
        self.bar.show(ui, cx, "send-relay");
        let verdict = cx.scrolled(ui, "relay", |ui| self.fields(ui, cx));
        if let Some(draft) = self.bar.take(ui, cx.view.snapshot.blocked.map_or(verdict, Err)) {
            cx.act(Action::Relay(draft));
        }
    }

    fn fields(&mut self, ui: &mut Ui, cx: &ScreenContext) -> Result<RelayDraft, Refusal> {
        cx.muted_text(ui, &cx.text("relay-explained"));
        cx.ship().sender()?;
        let to = self.to.show(ui, cx, false);
        band_row(ui, cx, &mut self.on, cx.ship().band.home(), &[]);
        let casualty = cx.entry(ui, "form-casualty", &mut self.casualty);
        let position = cx.entry(ui, "form-their-position", &mut self.position);
        let time = cx.entry(ui, "form-their-time", &mut self.time);
        self.nature = natures(ui, cx, self.nature.unwrap_or(Nature::Undesignated)).or(self.nature);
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
        cx.ship().compose_relay_for(&draft).map(|_| draft)
    }
}

/// The six distress frequencies, with those that the distress was `heard` on marked as the better
/// choices (M.493-16 Annex 4 3.2.3.4).
pub fn band_row(
    ui: &mut Ui,
    cx: &ScreenContext,
    on: &mut Option<Frequency>,
    default: DistressBand,
    heard: &[DistressBand],
) {
    if cx.ship().band != Band::MfHf {
        return;
    }
    let label = |band: DistressBand| {
        if heard.contains(&band) {
            cx.fill("band-heard", &[("number", &band.dsc().to_string())])
        } else {
            band.dsc().to_string()
        }
    };
    let bands = Band::MfHf
        .distress_bands()
        .into_iter()
        .map(|band| (band.dsc(), label(band)));
    *on = cx
        .form_row(ui, "form-dsc-frequency", |ui| {
            cx.choices(ui, on.or(Some(default.dsc())), bands)
        })
        .or(*on);
}
