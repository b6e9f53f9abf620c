//! The plot: own ship, casualties, beacons and addressed areas. Not for navigation.

mod chart;
mod coastline;
mod projection;

pub use chart::{Chart, ChartPainter};
pub use projection::miles_from;

use std::time::Duration;

use egui::{Align2, Pos2, Shape, Stroke, Ui, Vec2, vec2};

use super::{
    context::ScreenContext,
    theme::{self, TEXT},
};
use crate::{
    controller::{BeaconState, Card, Id, procedures::ProcedureKind},
    dsc::{Address, Area, Call, Distress, Position},
};

/// A ship that AIS has not told of for this long is not drawn.
/// Chosen by judgement: a ship at anchor reports every three minutes.
pub const SHIP_TIMEOUT: Duration = Duration::from_secs(10 * 60);
/// Past this many, it would not be clear which label is whose.
/// Chosen by eye.
const MAX_LABELS: usize = 8;

struct PlotMark {
    position: Position,
    label: String,
    kind: MarkKind,
    /// It still needs help, as opposed to being answered or a test.
    live: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum MarkKind {
    Casualty,
    Beacon,
    Station,
}

/// `composing` is the area of a call that is being typed.
pub fn show(ui: &mut Ui, cx: &ScreenContext, chart: &mut Chart, on_show: Option<Id>, composing: Option<Area>) {
    let snapshot = &cx.view.snapshot;
    let is_in_focus = |card: &&Card| on_show.is_none_or(|id| card.procedure.id == id);
    let beacons = snapshot.lone_beacons().filter_map(|beacon| {
        Some(PlotMark {
            position: beacon.position?,
            label: cx.name("beacon", beacon.mmsi.kind()),
            kind: MarkKind::Beacon,
            live: beacon.state == BeaconState::Active,
        })
    });
    let beacons: Vec<PlotMark> = beacons.collect();
    let areas: Vec<Area> = composing.map_or_else(
        || snapshot.cards.iter().filter(is_in_focus).filter_map(area).collect(),
        |area| vec![area],
    );

    let mut in_sight: Vec<Position> = cx.ship().position().into_iter().collect();
    in_sight.extend(
        areas
            .iter()
            .flat_map(|area| area.outline())
            .filter_map(|(lat, lon)| Position::new(lat, lon)),
    );
    if composing.is_none() {
        in_sight.extend(
            snapshot
                .cards
                .iter()
                .filter(is_in_focus)
                .flat_map(|card| marks(cx, card))
                .map(|mark| mark.position),
        );
        in_sight.extend(
            beacons
                .iter()
                .filter(|mark| mark.live && on_show.is_none())
                .map(|mark| mark.position),
        );
    }
    chart.show(ui, cx, &in_sight, |canvas| {
        for area in &areas {
            let outline = area
                .outline()
                .map(|(lat, lon)| canvas.projection.place_degrees(lat, lon))
                .collect();
            canvas
                .painter
                .add(Shape::closed_line(outline, Stroke::new(2.5, cx.tokens.accent)));
        }
        draw_shipping(canvas, cx);
        draw_own_ship(canvas, cx);
        for beacon in &snapshot.beacons {
            let track: Vec<Pos2> = beacon
                .track
                .iter()
                .map(|&(_, position)| position)
                .chain(beacon.position)
                .map(|position| canvas.projection.place(position))
                .collect();
            if track.len() > 2 {
                canvas.painter.line(track, Stroke::new(1.5, cx.tokens.muted));
            }
        }
        let all: Vec<PlotMark> = snapshot
            .cards
            .iter()
            .flat_map(|card| marks(cx, card))
            .chain(beacons)
            .collect();
        for mark in &all {
            canvas.reserve(canvas.projection.place(mark.position));
        }
        for mark in &all {
            draw_mark(canvas, cx, mark, all.len() <= MAX_LABELS);
        }
    });
}

fn calls(card: &Card) -> impl Iterator<Item = &Call> {
    let own = match &card.procedure.kind {
        ProcedureKind::SendingCall(sent) => Some(&sent.call),
        ProcedureKind::ReceivedDistress(received) => received.own_relay().map(|relay| relay.call()),
        _ => None,
    };
    card.procedure
        .history
        .iter()
        .rev()
        .map(|exchange| &exchange.call)
        .chain(own)
}

fn area(card: &Card) -> Option<Area> {
    calls(card).find_map(|call| {
        if let Address::Area(area) = &call.to {
            area.good()
        } else {
            None
        }
    })
}

fn marks(cx: &ScreenContext, card: &Card) -> Vec<PlotMark> {
    let casualty = |distress: &Distress, label: String, live| {
        Some(PlotMark {
            position: distress.known_position()?,
            label,
            kind: MarkKind::Casualty,
            live,
        })
    };
    match &card.procedure.kind {
        ProcedureKind::ReceivedDistress(received) => casualty(
            received.distress(),
            cx.casualty(received.distress()),
            !received
                .emergency
                .resolution
                .is_some_and(|resolution| resolution.cancelled),
        )
        .into_iter()
        .collect(),
        // By the last digits, which are what tell one ship's devices apart.
        ProcedureKind::ManOverboard(search) => {
            let tail = |distress: &Distress| distress.casualty.digits().chars().skip(6).take(3).collect();
            search
                .devices
                .iter()
                .filter_map(|device| casualty(device.distress(), tail(device.distress()), device.is_active()))
                .collect()
        }
        ProcedureKind::SendingCall(_) | ProcedureKind::ReceivedCall(_) => {
            let theirs = calls(card).filter(|call| call.from.good() != cx.ship().mmsi);
            theirs
                .filter_map(|call| {
                    Some(PlotMark {
                        position: call.position()?,
                        label: cx.who(&call.from),
                        kind: MarkKind::Station,
                        live: false,
                    })
                })
                .take(1)
                .collect()
        }
        ProcedureKind::SendingDistress(_) | ProcedureKind::Communications(_) => Vec::new(),
    }
}

fn draw_mark(canvas: &ChartPainter, cx: &ScreenContext, mark: &PlotMark, labelled: bool) {
    let (tokens, at) = (&cx.tokens, canvas.projection.place(mark.position));
    let stroke = Stroke::new(2.5, if mark.live { tokens.alarm.fill } else { tokens.muted });
    let cross = |size: f32| {
        [1.0, -1.0].map(|slope| {
            canvas
                .painter
                .line_segment([at - vec2(size, size * slope), at + vec2(size, size * slope)], stroke)
        })
    };
    match mark.kind {
        MarkKind::Casualty => {
            cross(7.0);
        }
        MarkKind::Beacon => {
            cross(6.0);
            canvas.painter.circle_stroke(at, 9.0, stroke);
        }
        MarkKind::Station => {
            canvas.painter.circle_filled(at, 5.0, tokens.accent);
        }
    }
    if labelled {
        canvas.label(at, &mark.label, tokens.text);
    }
}

fn draw_shipping(canvas: &ChartPainter, cx: &ScreenContext) {
    let current = cx
        .view
        .vessels
        .values()
        .filter(|vessel| cx.now.elapsed < vessel.heard + SHIP_TIMEOUT);
    let mut dots = egui::Mesh::default();
    for at in current
        .filter_map(|vessel| vessel.position)
        .map(|position| canvas.projection.place(position))
        .filter(|&at| canvas.projection.rect.contains(at))
    {
        dots.add_colored_rect(egui::Rect::from_center_size(at, Vec2::splat(5.0)), cx.tokens.disabled);
    }
    canvas.painter.add(dots);
}

/// With two range rings, and its heading if it is under way.
fn draw_own_ship(canvas: &ChartPainter, cx: &ScreenContext) {
    let (Some(own), projection, tokens) = (cx.ship().position(), &canvas.projection, &cx.tokens) else {
        return;
    };
    let step = projection.range / 2.0;
    for miles in [step, 2.0 * step] {
        let ring = (0..48)
            .map(|part| projection.place(own.moved(f64::from(part) * 7.5, miles)))
            .collect();
        canvas
            .painter
            .add(Shape::closed_line(ring, Stroke::new(1.0, tokens.button_border)));
    }
    let caption = cx.fill("plot-rings", &[("miles", &step.to_string())]);
    canvas.painter.text(
        projection.rect.left_bottom() + vec2(theme::GAP, -theme::GAP),
        Align2::LEFT_BOTTOM,
        caption,
        theme::regular(TEXT),
        tokens.muted,
    );
    let at = projection.place(own);
    canvas.reserve(at);
    match cx
        .view
        .motion
        .filter(|motion| motion.knots >= 0.5)
        .and_then(|motion| motion.course)
    {
        Some(course) => {
            let ahead = (projection.place(own.moved(course, step / 10.0)) - at).normalized();
            let hull = vec![
                at + ahead * 12.0,
                at - ahead * 8.0 + ahead.rot90() * 7.0,
                at - ahead * 8.0 - ahead.rot90() * 7.0,
            ];
            canvas
                .painter
                .add(Shape::convex_polygon(hull, tokens.text, Stroke::NONE));
        }
        None => {
            canvas.painter.circle_filled(at, 3.0, tokens.text);
            canvas.painter.circle_stroke(at, 8.0, Stroke::new(2.0, tokens.text));
        }
    }
}
