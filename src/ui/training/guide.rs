//! Guided mode rings the control to press next. It is worked out from the goal's model solution.

use egui::{LayerId, Order, Rect, Stroke, StrokeKind, Ui};

use super::Training;
use crate::{
    controller::{CallKind, Recipient, Stage},
    sim::{Deed, Entry, Happening, card_of},
    ui::{
        scene::Scene,
        theme::{self, ROUND},
    },
};

impl Training {
    /// After everything else has been drawn.
    pub fn point(&self, ui: &Ui, scene: &Scene) -> Option<Rect> {
        let (_, goal, _) = self.task(scene).filter(|(.., due)| *due)?;
        let (outlook, controls) = (self.outlook(), scene.controls.borrow());
        if scene.view.snapshot.cards.iter().any(|card| card.sending) {
            return None;
        }
        // Several controls of one name, as beside several devices, leave the choice to the trainee.
        let only = |label: String| match controls.iter().filter(|(name, _)| *name == label).collect::<Vec<_>>()[..] {
            [(_, place)] => Some(*place),
            _ => None,
        };
        let labels = goal.model.iter().map(|deed| labels(scene, deed, &outlook.record)).find(|it| !it.is_empty())?;
        let place = labels.into_iter().find_map(only).filter(Rect::is_positive)?;
        let painter = ui.ctx().layer_painter(LayerId::new(Order::Foreground, ui.scope_id().with("guide")));
        for (width, colour) in [(theme::GAP - 2.0, scene.tokens.text), (4.0, scene.tokens.caution.fill)] {
            painter.rect_stroke(place, ROUND, Stroke::new(width, colour), StrokeKind::Outside);
        }
        Some(place)
    }
}

/// The first of these that is on the screen and not yet chosen is next, so the way to a page comes
/// after what is on it. Empty if the deed needs nothing more.
fn labels(scene: &Scene, deed: &Deed, record: &[Entry]) -> Vec<String> {
    let snapshot = &scene.view.snapshot;
    let key = |key: &str| Some(scene.text(key));
    let [reach, name] = match deed {
        Deed::Call(draft) => address(scene, draft.to),
        Deed::Relay(draft) => address(scene, draft.to),
        Deed::PassOn(answer) => address(scene, answer.to),
        _ => [None, None],
    };
    let labels = match deed {
        Deed::Alert(_) if snapshot.open_alert().is_some() => vec![],
        Deed::Alert(draft) if draft.nature() == snapshot.alert.nature() => vec![key("distress")],
        Deed::Alert(draft) => vec![Some(scene.name("nature", draft.nature())), key("page-distress")],
        Deed::Cancel => vec![key("confirm-cancel"), key("option-cancel")],
        Deed::VoiceDone if snapshot.cards.iter().any(|card| card.stage == Stage::Cancelling) => {
            vec![key("option-voice-done")]
        }
        Deed::Call(draft) => vec![
            reach,
            name,
            (draft.kind != CallKind::Voice).then(|| scene.name("call-kind", draft.kind)),
            draft.category.map(|category| scene.name("category", category)),
            draft.channel.map(|channel| channel.to_string()),
            key("send-call"),
            key("page-call"),
        ],
        Deed::Relay(draft) => vec![
            key("confirm-relay"),
            reach,
            name,
            draft.position.and(key("form-their-position")),
            draft.nature.map(|nature| scene.name("nature", nature)),
            key("send-relay"),
            key("beacon-relay"),
            snapshot.lone_beacons().next().map_or(key("page-relay"), |beacon| Some(scene.beacon_headline(beacon))),
        ],
        Deed::PassOn(answer) => {
            let on = answer.on.map(|on| on.to_string());
            vec![key("confirm-relay"), reach, name, on, key("send-relay"), key("option-relay")]
        }
        Deed::Acknowledge(_) => vec![key("confirm-acknowledge"), key("send-acknowledge"), key("option-acknowledge")],
        Deed::Accept => vec![key("option-comply"), key("option-answer")],
        Deed::Change(channel) => vec![Some(channel.to_string()), key("send-change"), key("option-change")],
        Deed::Refuse(reason) => vec![Some(scene.name("reason", *reason)), key("send-refuse"), key("option-refuse")],
        Deed::Select(mmsi) => {
            let held = card_of(*mmsi, snapshot).filter(|card| !card.active);
            let priority = held.map(|card| scene.name("category", card.procedure.steps().priority()));
            vec![held.zip(priority).map(|(card, priority)| format!("{priority}: {}", scene.party(card)))]
        }
        Deed::Silence if snapshot.alarms.iter().any(|alarm| alarm.manual) => vec![key("silence")],
        Deed::End => vec![key("confirm-end"), key("option-end")],
        Deed::Tune(_) => vec![key("page-voice")],
        Deed::EnterPosition(_) => vec![key("form-position"), key("use-position"), key("page-position")],
        Deed::ReadLog => vec![key("page-log")],
        // On several bands, one message is owed for each change of channel.
        Deed::Speak(phrase) if !matches!(record.last(), Some(Entry { what: Happening::Spoke(last, _), .. }) if last == phrase) =>
        {
            vec![Some(scene.name("phrase", *phrase)), key("speak")]
        }
        _ => vec![],
    };
    labels.into_iter().flatten().collect()
}

fn address(scene: &Scene, to: Option<Recipient>) -> [Option<String>; 2] {
    let (reach, name) = match to {
        Some(Recipient::Station(mmsi)) if mmsi.is_group() => ("reach-group", Some(scene.short_name(mmsi))),
        Some(Recipient::Station(mmsi)) => ("reach-station", Some(scene.short_name(mmsi))),
        Some(Recipient::AllShips) => ("reach-all-ships", None),
        _ => ("reach-circle", None),
    };
    [Some(scene.text(reach)), name]
}
