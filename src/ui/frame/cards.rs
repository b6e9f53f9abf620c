//! Every procedure and beacon as a card, the most pressing first. One press activates it (Part 2 5.4.7.2).

use std::{cmp::Reverse, sync::Arc};

use egui::{Align, CornerRadius, Galley, Label, Layout, Rect, Ui, Vec2, text::LayoutJob, vec2};

use crate::{
    controller::{Beacon, BeaconState, Card, Cause, Choice, Command, Id, procedures::ProcedureKind},
    dsc::Category,
    ui::{
        command::UiCommand,
        context::ScreenContext,
        page::Page,
        theme::{self, GAP, LINE, PAD, Paint, ROUND, TEXT, TOUCH},
    },
};

const HEIGHT: f32 = 2.0 * LINE + GAP;
/// The bar of colour down a card's left edge.
const STRIPE: f32 = 10.0;
/// The card that leads to those for which the strip has no room. It holds a plus and three digits.
const MORE_WIDTH: f32 = 64.0;
/// Chosen by trial: the height below the top bar that a failed alert needs beside the strip.
const LOW_WINDOW: f32 = 620.0;

#[derive(Clone, Copy)]
enum Subject<'a> {
    Procedure(&'a Card),
    Beacon(&'a Beacon),
}

/// How much a card says.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Full,
    /// Without its stage and time.
    Short,
}

/// A card's text, laid out.
struct Face {
    lines: [Arc<Galley>; 2],
    /// The key of the word that can be pressed at its right.
    link: Option<&'static str>,
    width: f32,
}

/// As many as fit on one line. There is no strip if it would hold only what is on show.
pub fn strip_of_cards(ui: &mut Ui, cx: &ScreenContext, page: Page, on_show: Option<Id>) {
    let subjects = subjects(cx);
    let is_shown = |subject: Subject| match subject {
        Subject::Procedure(card) => on_show == Some(card.procedure.id),
        Subject::Beacon(beacon) => page == Page::Beacon(beacon.mmsi),
    };
    if page == Page::Cards || subjects.iter().all(|&subject| is_shown(subject)) {
        return;
    }
    // The others cannot be tended until our own alert is over, and the MAYDAY needs the room.
    let alert = cx.view.snapshot.open_alert();
    if alert.is_some_and(|alert| on_show == Some(alert.procedure.id)) && ui.available_height() < LOW_WINDOW {
        return;
    }
    let those_that_fit = |form, mut room: f32| {
        let mut faces = Vec::new();
        for &subject in &subjects {
            let widest = if faces.is_empty() { room } else { f32::INFINITY };
            let face = subject.face(ui, cx, form, is_shown(subject), widest);
            if !faces.is_empty() && face.width > room {
                break;
            }
            room -= face.width + GAP;
            faces.push(face);
        }
        faces
    };
    let width = ui.available_width();
    let mut faces = those_that_fit(Form::Full, width);
    if faces.len() < subjects.len() {
        faces = those_that_fit(Form::Short, width);
    }
    if faces.len() < subjects.len() {
        faces = those_that_fit(Form::Short, width - MORE_WIDTH - GAP);
    }
    let (in_strip, left_out) = subjects.split_at(faces.len());
    ui.horizontal(|ui| {
        for (&subject, face) in in_strip.iter().zip(faces) {
            subject.show(ui, cx, face, is_shown(subject));
        }
        if !left_out.is_empty() {
            more(ui, cx, left_out);
        }
    });
}

pub fn list_of_cards(ui: &mut Ui, cx: &ScreenContext) {
    cx.title(ui, &cx.text("all-cards"));
    cx.footer(ui, "cards", |ui| {
        if cx.button(ui, "back") {
            cx.open_page(Page::Watch);
        }
    });
    cx.scrolled(ui, "cards", |ui| {
        for subject in subjects(cx) {
            let size = vec2(ui.available_width(), HEIGHT);
            // One that is scrolled well out of sight costs nothing to draw.
            if !ui.is_rect_visible(Rect::from_min_size(ui.cursor().min, size).expand(2.0 * HEIGHT)) {
                ui.allocate_space(size);
                continue;
            }
            let mut face = subject.face(ui, cx, Form::Full, false, size.x);
            face.width = size.x;
            subject.show(ui, cx, face, false);
        }
    });
}

/// Our own alert, then distresses, active beacons and other calls by priority, and last what is over.
fn subjects<'a>(cx: &'a ScreenContext) -> Vec<Subject<'a>> {
    let snapshot = &cx.view.snapshot;
    let procedures = snapshot.cards.iter().map(Subject::Procedure);
    let mut subjects: Vec<Subject> = procedures.chain(snapshot.lone_beacons().map(Subject::Beacon)).collect();
    subjects.sort_by_key(|&subject| match subject {
        Subject::Procedure(card) => {
            let priority = card.procedure.behaviour().priority();
            let group = match priority {
                _ if card.procedure.kind.is_unacknowledged_own_distress() => 0,
                _ if card.is_over => 5,
                Category::Distress => 1,
                _ => 3,
            };
            (group, Reverse(priority as u8))
        }
        Subject::Beacon(beacon) if beacon.state == BeaconState::Active => (2, Reverse(0)),
        Subject::Beacon(beacon) => (4, Reverse(beacon.state as u8)),
    });
    subjects
}

fn more(ui: &mut Ui, cx: &ScreenContext, left_out: &[Subject]) {
    let colours = (cx.tokens.button, cx.tokens.button_border);
    let alarming = left_out.iter().find(|subject| subject.is_alarming(cx));
    let tile = cx.tile(ui, &cx.text("all-cards"), vec2(MORE_WIDTH, HEIGHT), colours, |ui| {
        if let Some(subject) = alarming.or(left_out.first()) {
            stripe(ui, subject.paint(cx));
        }
        let count = egui::RichText::new(format!("+{}", left_out.len())).font(theme::bold(TEXT));
        let place = ui.max_rect().translate(vec2(STRIPE / 2.0, 0.0));
        ui.place(place, Label::new(count).extend());
    });
    if tile.clicked() {
        cx.open_page(Page::Cards);
    }
}

/// Inside a tile.
fn stripe(ui: &Ui, paint: Paint) {
    let tile = ui.max_rect().expand2(vec2(PAD, GAP / 2.0));
    let corners = CornerRadius { ne: 0, se: 0, ..ROUND };
    ui.painter()
        .rect_filled(tile.with_max_x(tile.left() + STRIPE), corners, paint.fill);
}

impl Subject<'_> {
    fn is_alarming(self, cx: &ScreenContext) -> bool {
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

    fn paint(self, cx: &ScreenContext) -> Paint {
        let tokens = &cx.tokens;
        match self {
            _ if self.is_alarming(cx) && !cx.flash() => tokens.quiet(),
            _ if !self.is_live() => tokens.spent(),
            Self::Procedure(card) => tokens.priority(card.procedure.behaviour().priority()),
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
        match (form, stage) {
            (Form::Full, Some(stage)) => [format!("{kind} · {party} · {time}"), format!("{state} · {stage}")],
            (Form::Full, None) => [format!("{kind} · {party} · {time}"), state],
            // Not by the loss of its colour alone.
            (Form::Short, Some(stage)) if !self.is_live() => [party, format!("{kind} · {stage}")],
            (Form::Short, _) => [party, format!("{kind} · {state}")],
        }
    }

    /// A name that would make it wider than `widest` is cut short.
    fn face(self, ui: &Ui, cx: &ScreenContext, form: Form, is_shown: bool, widest: f32) -> Face {
        let link = match self {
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

    fn show(self, ui: &mut Ui, cx: &ScreenContext, face: Face, is_shown: bool) {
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
