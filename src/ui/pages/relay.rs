//! Composing a distress relay for someone who cannot send an alert (Part 2 Annex A.1).

use egui::Ui;

use super::{
    distress::natures,
    footer::{SendBar, back},
    recipient::RecipientPicker,
};
use crate::{
    controller::{Action, Advice, Beacon, Refusal, RelayDraft},
    dsc::{Band, DistressBand, Frequency, Mmsi, Nature, Position, TimeOfDay},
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
    pub fn about(beacon: &Beacon) -> Self {
        let draft = RelayDraft::about(beacon);
        Self {
            casualty: beacon.mmsi.to_string(),
            nature: draft.nature,
            position: draft.position.map(|position| position.to_string()).unwrap_or_default(),
            time: draft.time.map(|time| time.to_string()).unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.title(ui, &cx.text("title-relay"));
        if let Err(refusal) = cx.ship().sender() {
            return self.by_voice(ui, cx, refusal);
        }
        self.bar.show(ui, cx, "send-relay");
        let verdict = cx.scrolled(ui, "relay", |ui| self.fields(ui, cx));
        if let Some(draft) = self.bar.take(ui, cx.view.snapshot.blocked.map_or(verdict, Err)) {
            cx.act(Action::Relay(draft));
        }
    }

    /// The words come first, and follow what is typed below them.
    fn by_voice(&mut self, ui: &mut Ui, cx: &ScreenContext, refusal: Refusal) {
        cx.footer(ui, "relay", |ui| back(ui, cx));
        cx.scrolled(ui, "relay", |ui| {
            cx.banner(ui, cx.tokens.caution, &cx.name("refusal", refusal));
            let shown = self.draft();
            cx.show_advice(ui, &Advice::relay_by_voice(cx.ship(), &shown));
            self.casualty_fields(ui, cx);
            if self.draft() != shown {
                ui.ctx().request_repaint();
            }
        });
    }

    fn fields(&mut self, ui: &mut Ui, cx: &ScreenContext) -> Result<RelayDraft, Refusal> {
        cx.muted_text(ui, &cx.text("relay-explained"));
        let to = self.to.show(ui, cx, false);
        band_row(ui, cx, &mut self.on, cx.ship().band.home(), &[]);
        if !self.casualty_fields(ui, cx) {
            return Err(Refusal::BadValue);
        }
        let draft = RelayDraft {
            to: Some(to?),
            ..self.draft()
        };
        cx.ship().compose_relay_for(&draft).map(|_| draft)
    }

    /// True if each entry is empty or can be read.
    fn casualty_fields(&mut self, ui: &mut Ui, cx: &ScreenContext) -> bool {
        let casualty = cx.entry::<Mmsi>(ui, "form-casualty", &mut self.casualty);
        let position = cx.entry::<Position>(ui, "form-their-position", &mut self.position);
        let time = cx.entry::<TimeOfDay>(ui, "form-their-time", &mut self.time);
        self.nature = natures(ui, cx, self.nature.unwrap_or(Nature::Undesignated)).or(self.nature);
        casualty.is_ok() && position.is_ok() && time.is_ok()
    }

    /// What cannot be read is unknown.
    fn draft(&self) -> RelayDraft {
        RelayDraft {
            to: None,
            casualty: self.casualty.trim().parse().ok(),
            nature: self.nature,
            position: self.position.trim().parse().ok(),
            time: self.time.trim().parse().ok(),
            on: self.on,
        }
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
