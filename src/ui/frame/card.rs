//! One procedure or beacon as a card. One press activates it (Part 2 5.4.7.2).

use std::{cmp::Reverse, sync::Arc};

use egui::{Align, CornerRadius, Galley, Label, Layout, Rect, Ui, Vec2, text::LayoutJob, vec2};

use crate::{
    controller::{Beacon, BeaconState, Card, Cause, Choice, Command, Stage, procedures::ProcedureKind},
    dsc::Category,
    ui::{
        command::UiCommand,
        context::ScreenContext,
        page::Page,
        theme::{self, GAP, LINE, PAD, Paint, ROUND, TEXT, TOUCH},
    },
};

pub const HEIGHT: f32 = 2.0 * LINE + GAP;
/// The bar of colour down a card's left edge.
pub const STRIPE: f32 = 10.0;

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Procedure(&'a Card),
    Beacon(&'a Beacon),
}

/// How much a card says.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Full,
    /// Without its stage and time.
    Short,
    /// Only who and what, so that no distress is left out for another's details.
    Least,
}

/// A card's text, laid out.
pub struct Face {
    lines: [Arc<Galley>; 2],
    /// The key of the word that can be pressed at its right.
    link: Option<&'static str>,
    pub width: f32,
}

/// Our own alert, unanswered distresses, active beacons, answered distresses, other calls by priority, other
/// beacons, and last what is over.
pub fn subjects<'a>(cx: &'a ScreenContext) -> Vec<Subject<'a>> {
    let snapshot = &cx.view.snapshot;
    let procedures = snapshot.cards.iter().map(Subject::Procedure);
    let mut subjects: Vec<Subject> = procedures.chain(snapshot.lone_beacons().map(Subject::Beacon)).collect();
    subjects.sort_by_key(|&subject| match subject {
        Subject::Procedure(card) => {
            let priority = card.procedure.behaviour().priority();
            let group = match priority {
                _ if card.procedure.kind.is_unacknowledged_own_distress() => 0,
                _ if card.is_over => 6,
                Category::Distress if card.stage != Stage::Acknowledged => 1,
                Category::Distress => 3,
                _ => 4,
            };
            (group, Reverse(priority as u8))
        }
        Subject::Beacon(beacon) if beacon.state == BeaconState::Active => (2, Reverse(0)),
        Subject::Beacon(beacon) => (5, Reverse(beacon.state as u8)),
    });
    subjects
}

/// Inside a tile.
pub fn stripe(ui: &Ui, paint: Paint) {
    let tile = ui.max_rect().expand2(vec2(PAD, GAP / 2.0));
    let corners = CornerRadius { ne: 0, se: 0, ..ROUND };
    ui.painter()
        .rect_filled(tile.with_max_x(tile.left() + STRIPE), corners, paint.fill);
}

impl Subject<'_> {
    pub fn is_alarming(self, cx: &ScreenContext) -> bool {
        cx.view.snapshot.alarms.iter().any(|alarm| match self {
            Self::Procedure(card) => alarm.procedure == Some(card.procedure.id),
            Self::Beacon(beacon) => alarm.cause == Cause::Beacon(beacon.mmsi),
        })
    }

    fn is_live(self) -> bool {
        match self {
            Self::Procedure(card) => !card.is_over,
            Self::Beacon(beacon) => beacon.state == BeaconState::Active,
        }
    }

    pub fn needs_help(self) -> bool {
        match self {
            Self::Procedure(card) => !card.is_over && card.procedure.behaviour().priority() == Category::Distress,
            Self::Beacon(_) => self.is_live(),
        }
    }

    pub fn paint(self, cx: &ScreenContext) -> Paint {
        let tokens = &cx.tokens;
        match self {
            _ if self.is_alarming(cx) && !cx.flash() => tokens.quiet(),
            _ if !self.is_live() => tokens.spent(),
            Self::Procedure(card) => match card.procedure.behaviour().priority() {
                // At night the usual fill is too dark for so narrow a stripe.
                Category::Routine | Category::Business => tokens.advised(),
                priority => tokens.priority(priority),
            },
            Self::Beacon(_) => tokens.warning,
        }
    }

    fn words(self, cx: &ScreenContext, form: Form) -> [String; 2] {
        let (kind, party, time, state, stage) = match self {
            Self::Procedure(card) => {
                let state = match (card.active, card.procedure.unread.is_empty()) {
                    (true, _) => "active",
                    (false, true) => "on-hold",
                    (false, false) => "on-hold-new",
                };
                let kind = match &card.procedure.kind {
                    ProcedureKind::ReceivedDistress(received) if received.own_relay().is_some() => cx.text("our-relay"),
                    _ => cx.name("category", card.procedure.behaviour().priority()),
                };
                let (time, stage) = (cx.elapsed(&card.procedure), Some(cx.stage(card)));
                (kind, cx.party(card), time, cx.text(state), stage)
            }
            Self::Beacon(beacon) => {
                let (kind, party) = (cx.name("beacon", beacon.mmsi.kind()), cx.short_name(beacon.mmsi));
                let state = cx.name("beacon-state", beacon.state);
                (kind, party, cx.since_heard(beacon), state, None)
            }
        };
        let is_answered = matches!(self, Self::Procedure(card) if card.stage == Stage::Acknowledged);
        let is_settled = !self.is_live() || (self.needs_help() && is_answered);
        match (form, stage) {
            (Form::Full, Some(stage)) => [format!("{kind} · {party} · {time}"), format!("{state} · {stage}")],
            (Form::Full, None) => [format!("{kind} · {party} · {time}"), state],
            (Form::Short, Some(stage)) if is_settled => [party, format!("{kind} · {stage}")],
            (Form::Short, _) => [party, format!("{kind} · {state}")],
            (Form::Least, Some(stage)) if is_settled => [party, stage],
            (Form::Least, _) => [party, kind],
        }
    }

    /// A name that would make it wider than `widest` is cut short.
    pub fn face(self, ui: &Ui, cx: &ScreenContext, form: Form, is_shown: bool, widest: f32) -> Face {
        let link = match self {
            _ if form == Form::Least => None,
            // Reading it need not take the radio from the active one (5.4.7.2 d).
            Self::Procedure(card) if !card.active && !is_shown => Some("look"),
            Self::Beacon(beacon) if beacon.state == BeaconState::Active => Some("beacon-relay-short"),
            _ => None,
        };
        let lay_out = |text, font, ink, width| {
            let mut job = LayoutJob::simple(text, font, ink, width);
            job.wrap.max_rows = 1;
            ui.painter().layout_job(job)
        };
        let link_width = link.map_or(0.0, |key| {
            let word = lay_out(cx.text(key), theme::bold(TEXT), cx.tokens.accent, f32::INFINITY);
            word.size().x.max(TOUCH) + GAP
        });
        let margins = 2.0 * PAD + STRIPE / 2.0 + link_width;
        let ink = if self.is_live() {
            cx.tokens.text
        } else {
            cx.tokens.muted
        };
        let [first, second] = self.words(cx, form);
        let lines = [
            lay_out(first, theme::bold(TEXT), ink, widest - margins),
            lay_out(second, theme::regular(TEXT), ink, widest - margins),
        ];
        let width = (lines[0].size().x.max(lines[1].size().x) + margins).ceil();
        Face { lines, link, width }
    }

    pub fn show(self, ui: &mut Ui, cx: &ScreenContext, face: Face, is_shown: bool) {
        let tokens = &cx.tokens;
        let colours = match (is_shown, self.is_live()) {
            (true, _) => (tokens.bar, tokens.text),
            (false, true) => (tokens.bar, tokens.button_border),
            (false, false) => (tokens.background, tokens.outline),
        };
        let label = match self {
            Self::Procedure(card) => {
                let kind = cx.name("category", card.procedure.behaviour().priority());
                format!("{kind}: {}", cx.party(card))
            }
            Self::Beacon(beacon) => cx.beacon_headline(beacon),
        };
        let mut linked = false;
        let contents = |ui: &mut Ui| {
            stripe(ui, self.paint(cx));
            let inside = ui.max_rect();
            for (index, line) in face.lines.into_iter().enumerate() {
                let corner = inside.min + vec2(STRIPE / 2.0, index as f32 * LINE);
                ui.place(Rect::from_min_size(corner, line.size()), Label::new(line));
            }
            if let Some(key) = face.link {
                ui.with_layout(Layout::right_to_left(Align::Max), |ui| linked = cx.link(ui, key));
            }
        };
        // By what it is for, so that a press under way does not pass to a card that takes its place.
        let id = match self {
            Self::Procedure(card) => (Some(card.procedure.id), None),
            Self::Beacon(beacon) => (None, Some(beacon.mmsi)),
        };
        let size = Vec2::new(face.width, HEIGHT);
        let pressed = ui
            .push_id(id, |ui| cx.tile(ui, &label, size, colours, contents))
            .inner
            .clicked();
        match self {
            Self::Procedure(card) if pressed || linked => {
                if pressed && card.options.contains(&Choice::Activate) {
                    cx.command(card.procedure.id, Command::Activate);
                }
                cx.issue(UiCommand::ShowProcedure(Some(card.procedure.id)));
            }
            Self::Beacon(beacon) if linked => cx.open_page(Page::RelayFor(beacon.mmsi)),
            Self::Beacon(beacon) if pressed => cx.open_page(Page::Beacon(beacon.mmsi)),
            _ => {}
        }
    }
}
