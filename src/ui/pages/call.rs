//! Composing a call. A routine one takes this page's button, the address, and Send (Part 2 5.2.1).

use egui::Ui;
use strum::IntoEnumIterator;

use super::{
    footer::SendBar,
    recipient::{AddressKind, RecipientPicker},
    voice::channel_row,
};
use crate::{
    controller::{Action, CallDraft, CallKind, Recipient, Refusal, Ship},
    dsc::{Category, DistressBand, Frequency, Message, Mmsi, Purpose, plan},
    ui::context::ScreenContext,
};

#[derive(Default)]
pub struct CallPage {
    to: RecipientPicker,
    kind: CallKind,
    category: Option<Category>,
    channel: String,
    on: Option<Frequency>,
    acs: bool,
    bar: SendBar,
}

impl CallPage {
    pub fn to(mmsi: Mmsi) -> Self {
        Self {
            to: RecipientPicker::to(mmsi),
            ..Self::default()
        }
    }

    pub fn test() -> Self {
        Self {
            kind: CallKind::Test,
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        cx.title(ui, &cx.text("title-call"));
        self.bar.show(ui, cx, "send-call");
        let verdict = cx.scrolled(ui, "call", |ui| self.fields(ui, cx));
        if let Some(draft) = self.bar.take(ui, cx.view.snapshot.blocked.map_or(verdict, Err)) {
            cx.act(Action::Call(draft));
        }
    }

    /// Only what the controller would accept is offered, so the tables are known in one place.
    fn fields(&mut self, ui: &mut Ui, cx: &ScreenContext) -> Result<CallDraft, Refusal> {
        let ship = cx.ship();
        ship.sender()?;
        let to = self.to.show(ui, cx, true);
        let mut draft = CallDraft {
            to: Some(to.unwrap_or_else(|_| self.stand_in(ship))),
            ..CallDraft::default()
        };
        let possible = |draft: CallDraft| ship.compose_call(&draft).is_ok();

        let kinds: Vec<CallKind> = CallKind::iter()
            .filter(|&kind| possible(CallDraft { kind, ..draft }))
            .collect();
        if !kinds.contains(&self.kind) {
            self.kind = CallKind::Voice;
        }
        if kinds.len() > 1 {
            cx.form_row(ui, "form-kind", |ui| cx.choose(ui, "call-kind", &mut self.kind, kinds));
        }
        draft.kind = self.kind;

        let allowed = |&category: &Category| {
            possible(CallDraft {
                category: Some(category),
                ..draft
            })
        };
        let categories: Vec<Category> = [Category::Routine, Category::Safety, Category::Urgency]
            .into_iter()
            .filter(allowed)
            .collect();
        let mut category = self
            .category
            .filter(|category| categories.contains(category))
            .or(categories.first().copied())
            .ok_or(Refusal::BadAddress)?;
        if cx.form_row(ui, "fact-priority", |ui| {
            cx.choose(ui, "category", &mut category, categories)
        }) {
            self.category = Some(category);
        }
        draft.category = Some(category);

        if possible(CallDraft { acs: true, ..draft }) {
            self.acs = cx
                .form_row(ui, "form-band", |ui| cx.switch(ui, "form-acs", self.acs))
                .unwrap_or(self.acs);
            draft.acs = self.acs;
        }
        if !ship.is_vhf() && !draft.acs {
            let frequencies = frequencies(ship, &draft);
            draft.on = self.on.filter(|on| frequencies.contains(on));
            let chosen = ship.compose_call(&draft).ok().map(|(call, _)| call.frequency());
            let labelled = frequencies.into_iter().map(|on| (on, on.to_string()));
            self.on = cx
                .form_row(ui, "form-dsc-frequency", |ui| cx.choices(ui, chosen, labelled))
                .or(self.on);
        }

        let (call, _) = ship.compose_call(&draft)?;
        let general = call.call().general().ok_or(Refusal::IllegalCall)?;
        match (general.message.good(), general.purpose.good()) {
            (Some(Message::Frequencies { receive: proposed, .. }), Some(mode)) if !draft.acs => {
                let distress = (category != Category::Routine).then(|| DistressBand::nearest(call.frequency()).voice());
                let offered = distress
                    .into_iter()
                    .chain(cx.ship().plan().proposals(call.frequency(), mode));
                draft.channel = channel_row(ui, cx, &mut self.channel, proposed, offered)?;
            }
            (_, mode) if !mode.is_some_and(Purpose::is_query) && !draft.acs => {
                cx.details(ui, &[("fact-channel", cx.text("coast-chooses"))])
            }
            _ => {}
        }
        to?;
        ship.compose_call(&draft).map(|_| draft)
    }

    /// An address of the right sort, to find the choices with until the real one is typed.
    fn stand_in(&self, ship: &Ship) -> Recipient {
        match self.to.reach {
            AddressKind::Station if self.to.mmsi.trim().starts_with("00") => Recipient::Station(Mmsi::new(9_999_999)),
            AddressKind::Station => Recipient::Station(Mmsi::new(799_999_999)),
            AddressKind::Group => Recipient::Station(Mmsi::new(99_999_999)),
            _ if ship.is_vhf() => Recipient::AllShips,
            _ => crate::dsc::Area::covering(1.0, 0.0, 1.0, 1.0).map_or(ship.everyone(), Recipient::Area),
        }
    }
}

/// One calling frequency a band for routine calls, and the distress and safety ones for the rest.
fn frequencies(ship: &Ship, draft: &CallDraft) -> Vec<Frequency> {
    if draft.category != Some(Category::Routine) {
        return ship.band.distress_bands().into_iter().map(DistressBand::dsc).collect();
    }
    let mut calling = plan::calling_frequencies(ship.band);
    calling.dedup_by(|next, first| matches!((*first, *next), (Frequency::Hz(first), Frequency::Hz(next)) if next.abs_diff(first) <= 1000));
    calling
}
