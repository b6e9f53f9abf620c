//! Guided mode rings the control to press next. It is worked out from the goal's model solution.

use egui::{LayerId, Order, Rect, Stroke, StrokeKind, Ui};

use super::TrainingScreens;
use crate::{
    controller::{CallKind, Recipient, Stage},
    sim::{RecordEntry, ScriptAction, SeatEvent, card_of},
    ui::{
        context::ScreenContext,
        theme::{self, ROUND},
    },
};

impl TrainingScreens {
    /// After everything else has been drawn.
    pub fn ring_next_control(&self, ui: &Ui, cx: &ScreenContext) -> Option<Rect> {
        let goal = self.trainer.next_goal(cx.now.elapsed).filter(|goal| goal.due)?.rule;
        let world_view = self.trainer.world_view();
        let controls = cx.controls.as_ref()?.borrow();
        if cx.view.snapshot.cards.iter().any(|card| card.sending) {
            return None;
        }
        // Several controls of one name, as beside several devices, leave the choice to the trainee.
        let only = |label: String| match controls.iter().filter(|(name, _)| *name == label).collect::<Vec<_>>()[..] {
            [(_, place)] => Some(*place),
            _ => None,
        };
        let labels = goal
            .model
            .iter()
            .map(|action| labels(cx, action, &world_view.record))
            .find(|it| !it.is_empty())?;
        let place = labels.into_iter().find_map(only).filter(Rect::is_positive)?;
        let painter = ui
            .ctx()
            .layer_painter(LayerId::new(Order::Foreground, ui.scope_id().with("guide")));
        for (width, colour) in [(theme::GAP - 2.0, cx.tokens.text), (4.0, cx.tokens.caution.fill)] {
            painter.rect_stroke(place, ROUND, Stroke::new(width, colour), StrokeKind::Outside);
        }
        Some(place)
    }
}

/// The first of these that is on the screen and not yet chosen is next, so the way to a page comes
/// after what is on it. Empty if the action needs nothing more.
fn labels(cx: &ScreenContext, action: &ScriptAction, record: &[RecordEntry]) -> Vec<String> {
    let snapshot = &cx.view.snapshot;
    let key = |key: &str| Some(cx.text(key));
    let [reach, name] = match action {
        ScriptAction::Call(draft) => address(cx, draft.to),
        ScriptAction::Relay(draft) => address(cx, draft.to),
        ScriptAction::PassOn(answer) => address(cx, answer.to),
        _ => [None, None],
    };
    let labels = match action {
        ScriptAction::Alert(_) if snapshot.open_alert().is_some() => vec![],
        ScriptAction::Alert(draft) if draft.nature() == snapshot.alert.nature() => vec![key("distress")],
        ScriptAction::Alert(draft) => vec![Some(cx.name("nature", draft.nature())), key("page-distress")],
        ScriptAction::Cancel => vec![key("confirm-cancel"), key("option-cancel")],
        ScriptAction::VoiceDone if snapshot.cards.iter().any(|card| card.stage == Stage::Cancelling) => {
            vec![key("option-voice-done")]
        }
        ScriptAction::Call(draft) => vec![
            reach,
            name,
            (draft.kind != CallKind::Voice).then(|| cx.name("call-kind", draft.kind)),
            draft.category.map(|category| cx.name("category", category)),
            draft.channel.map(|channel| channel.to_string()),
            key("send-call"),
            key("page-call"),
        ],
        ScriptAction::Relay(draft) => vec![
            key("confirm-relay"),
            reach,
            name,
            draft.position.and(key("form-their-position")),
            draft.nature.map(|nature| cx.name("nature", nature)),
            key("send-relay"),
            key("beacon-relay"),
            snapshot
                .lone_beacons()
                .next()
                .map_or(key("page-relay"), |beacon| Some(cx.beacon_headline(beacon))),
            key("all-cards"),
        ],
        ScriptAction::PassOn(answer) => {
            let on = answer.on.map(|on| on.to_string());
            vec![
                key("confirm-relay"),
                reach,
                name,
                on,
                key("send-relay"),
                key("option-relay"),
            ]
        }
        ScriptAction::Acknowledge(answer) => vec![
            key("confirm-acknowledge"),
            answer.device.map(|device| cx.short_name(device)),
            key("send-acknowledge"),
            key("option-acknowledge"),
        ],
        ScriptAction::Accept => vec![key("option-comply"), key("option-answer")],
        ScriptAction::Change(channel) => vec![Some(channel.to_string()), key("send-change"), key("option-change")],
        ScriptAction::Refuse(reason) => vec![
            Some(cx.name("reason", *reason)),
            key("send-refuse"),
            key("option-refuse"),
        ],
        ScriptAction::Select(mmsi) => {
            let held = card_of(*mmsi, snapshot).filter(|card| !card.active);
            let priority = held.map(|card| cx.name("category", card.procedure.behaviour().priority()));
            vec![
                held.zip(priority)
                    .map(|(card, priority)| format!("{priority}: {}", cx.party(card))),
                held.and(key("all-cards")),
            ]
        }
        ScriptAction::Silence if snapshot.alarms.iter().any(|alarm| alarm.until_silenced) => vec![key("silence")],
        ScriptAction::End => vec![key("confirm-end"), key("option-end")],
        ScriptAction::Tune(_) => vec![key("page-voice")],
        ScriptAction::EnterPosition(_) => vec![key("form-position"), key("use-position"), key("page-position")],
        ScriptAction::ReadLog => vec![key("page-log")],
        // On several bands, one message is owed for each change of channel.
        ScriptAction::Speak(phrase) if !matches!(record.last(), Some(RecordEntry { what: SeatEvent::Spoke(last, _), .. }) if last == phrase) =>
        {
            vec![Some(cx.name("phrase", *phrase)), key("speak")]
        }
        _ => vec![],
    };
    labels.into_iter().flatten().collect()
}

fn address(cx: &ScreenContext, to: Option<Recipient>) -> [Option<String>; 2] {
    let (reach, name) = match to {
        Some(Recipient::Station(mmsi)) if mmsi.is_group() => ("reach-group", Some(cx.short_name(mmsi))),
        Some(Recipient::Station(mmsi)) => ("reach-station", Some(cx.short_name(mmsi))),
        Some(Recipient::AllShips) => ("reach-all-ships", None),
        _ => ("reach-circle", None),
    };
    [Some(cx.text(reach)), name]
}
