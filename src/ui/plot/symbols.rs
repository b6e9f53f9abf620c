//! How each thing on the plot looks. `docs/operator.md` lists them. The sizes were chosen by eye.

use egui::{Mesh, Pos2, Rect, Shape, Stroke, Vec2, vec2};

use super::{
    canvas::Canvas,
    marks::{MarkKind, PlotMark},
};
use crate::{dsc::Position, ui::context::ScreenContext};

/// The radius of a mark, and of one in a crowd.
pub const MARK: f32 = 16.0;
pub const SMALL_MARK: f32 = 8.0;
const OWN_SHIP: f32 = 14.0;
const COURSE_LINE: f32 = 64.0;
/// Slower than this, a receiver's course is noise. Assumed.
const UNDER_WAY_KNOTS: f64 = 0.5;
const MAX_RINGS: u8 = 4;
/// Where on a ring its figure is tried, in this order.
const FIGURE_BEARINGS: [f64; 8] = [0.0, 180.0, 45.0, 315.0, 135.0, 225.0, 90.0, 270.0];

pub fn range_rings(canvas: &mut Canvas, cx: &ScreenContext, own: Position) {
    let projection = canvas.projection;
    let furthest = f64::from(projection.rect.size().max_elem()) / 2.0 / projection.pixels_a_mile();
    let stroke = Stroke::new(1.0, cx.tokens.muted.gamma_multiply(0.45));
    for ring in 1..=MAX_RINGS {
        // Rounded, since three tenths is not 0.3.
        let miles = (canvas.ring_miles * f64::from(ring) * 10.0).round() / 10.0;
        if miles > furthest {
            break;
        }
        let at = |bearing| projection.place(own.moved(bearing, miles));
        let points = (0..90).map(|part| at(f64::from(part) * 4.0)).collect();
        canvas.painter.add(Shape::closed_line(points, stroke));
        let text = cx.fill("plot-miles", &[("miles", &miles.to_string())]);
        canvas.figure(FIGURE_BEARINGS.map(at).into(), text);
    }
}

/// The shortest way, which is a curve unless the chart is centred on it.
pub fn line_to(canvas: &mut Canvas, cx: &ScreenContext, own: Position, casualty: Position) {
    const PARTS: u8 = 16;
    let (miles, bearing) = own.range_and_bearing(casualty);
    let on_the_way = (0..PARTS).map(|part| own.moved(bearing, miles * f64::from(part) / f64::from(PARTS)));
    let points = on_the_way.chain([casualty]).map(|it| canvas.projection.place(it));
    canvas.line(points.collect(), Stroke::new(2.5, cx.tokens.alarm.fill));
}

pub fn mark(canvas: &Canvas, cx: &ScreenContext, mark: &PlotMark, radius: f32) {
    let (tokens, painter, at) = (&cx.tokens, &canvas.painter, canvas.projection.place(mark.position));
    // Solid while it needs help and hollow afterwards, so that colour is not the only sign.
    let (fill, edge, ink) = if mark.live {
        (tokens.alarm.fill, tokens.background, tokens.alarm.ink)
    } else {
        (tokens.background, tokens.muted, tokens.muted)
    };
    let edge = Stroke::new(radius / 8.0, edge);
    match mark.kind {
        MarkKind::Station => {
            painter.circle(at, radius / 2.0, tokens.accent, Stroke::new(2.0, tokens.background));
            return;
        }
        MarkKind::Casualty => {
            painter.circle(at, radius - edge.width, fill, edge);
        }
        MarkKind::Beacon => {
            let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|way| at + way * radius);
            painter.add(Shape::convex_polygon(corners.into(), fill, edge));
        }
    }
    let size = radius * if mark.kind == MarkKind::Beacon { 0.28 } else { 0.38 };
    for arm in [vec2(size, size), vec2(size, -size)] {
        painter.line_segment([at - arm, at + arm], Stroke::new(radius / 5.0, ink));
    }
}

/// As one mesh, since there may be thousands.
pub fn ships(canvas: &Canvas, cx: &ScreenContext, positions: impl Iterator<Item = Position>) {
    let mut squares = Mesh::default();
    for at in positions.map(|position| canvas.projection.place(position)) {
        if canvas.is_in_sight(at) {
            squares.add_colored_rect(Rect::from_center_size(at, Vec2::splat(6.0)), cx.tokens.disabled);
        }
    }
    canvas.painter.add(squares);
}

/// Pointing along its course, if it is under way.
pub fn own_ship(canvas: &mut Canvas, cx: &ScreenContext, own: Position) {
    let (tokens, at) = (&cx.tokens, canvas.projection.place(own));
    canvas.reserve(at, OWN_SHIP);
    let under_way = cx.view.motion.filter(|motion| motion.knots >= UNDER_WAY_KNOTS);
    let Some(course) = under_way.and_then(|motion| motion.course) else {
        canvas
            .painter
            .circle(at, 8.0, tokens.background, Stroke::new(2.5, tokens.text));
        canvas.painter.circle_filled(at, 3.5, tokens.text);
        return;
    };
    let ahead = (canvas.projection.place(own.moved(course, canvas.ring_miles / 10.0)) - at).normalized();
    canvas.line(vec![at, at + ahead * COURSE_LINE], Stroke::new(1.5, tokens.text));
    let point = |forward: f32, to_port: f32| -> Pos2 { at + (ahead * forward + ahead.rot90() * to_port) * OWN_SHIP };
    let hull = vec![point(1.1, 0.0), point(-0.75, -0.65), point(-0.75, 0.65)];
    let edge = Stroke::new(1.0, tokens.background);
    canvas.painter.add(Shape::convex_polygon(hull, tokens.text, edge));
}
