//! A piece of sea that can be zoomed and dragged. What is on it is the caller's to draw.

use std::{cell::RefCell, sync::Arc};

use egui::{
    Align, Align2, Color32, Layout, Mesh, Painter, Pos2, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui,
    UiBuilder, Vec2, WidgetInfo, vec2,
};

use super::{
    coastline::Coastline,
    projection::{Projection, miles_from},
};
use crate::{
    dsc::Position,
    ui::{
        context::ScreenContext,
        theme::{self, GAP, LINE, PAD, ROUND, TEXT, TOUCH},
        widgets::{ButtonStyle, Icon},
    },
};

/// Nautical miles to the edge.
/// Round figures, each about twice the last, as on a radar.
const RANGES: [f64; 15] = [
    0.25, 0.5, 1.0, 2.0, 4.0, 6.0, 12.0, 24.0, 50.0, 100.0, 200.0, 400.0, 800.0, 1500.0, 3000.0,
];
/// With only own ship to show. Chosen by judgement, as about the range of VHF.
const DEFAULT_RANGE: f64 = 24.0;

#[derive(Default)]
pub struct Chart {
    /// Set by the operator. Otherwise the chart follows what it is asked to keep in sight.
    centre: Option<Position>,
    range: Option<f64>,
    coastline: Option<(Projection, Arc<Mesh>, Vec<Vec<Pos2>>)>,
}

pub struct ChartPainter {
    pub painter: Painter,
    pub projection: Projection,
    ground: Color32,
    /// Where no label may go.
    taken: RefCell<Vec<Rect>>,
}

impl Chart {
    /// Fills the space that is left. `in_sight` is what to fit on it; the first is its centre.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &ScreenContext,
        in_sight: &[Position],
        draw: impl FnOnce(&ChartPainter),
    ) -> Response {
        let tokens = &cx.tokens;
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, cx.text("page-plot")));
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, ROUND, tokens.sea);
        if let Some(centre) = self.centre.or(in_sight.first().copied()) {
            let mut projection = Projection {
                centre,
                range: self.range.unwrap_or_else(|| fitting(centre, in_sight)),
                rect,
            };
            if response.dragged() && response.drag_delta() != Vec2::ZERO {
                projection.centre = projection.position_at(rect.center() - response.drag_delta());
                self.centre = Some(projection.centre);
                self.range = Some(projection.range);
            }
            self.draw_coast(&painter, &projection, cx);
            // The notice at the top, and the scale and buttons at the foot.
            let edges = vec![
                rect.with_max_y(rect.top() + LINE),
                rect.with_min_y(rect.bottom() - TOUCH),
            ];
            draw(&ChartPainter {
                painter: painter.clone(),
                projection,
                ground: tokens.sea,
                taken: edges.into(),
            });
            self.controls(ui, cx, &projection, &response);
        } else {
            painter.text(
                rect.center(),
                Align2::CENTER_CENTER,
                cx.text("plot-no-position"),
                theme::regular(TEXT),
                tokens.muted,
            );
        }
        let note = painter.layout_no_wrap(cx.text("plot-not-for-navigation"), theme::regular(TEXT), tokens.muted);
        painter.rect_filled(
            Rect::from_min_size(rect.min, note.size() + vec2(2.0 * GAP, GAP / 2.0)),
            ROUND,
            tokens.background,
        );
        painter.galley(rect.min + vec2(GAP, GAP / 4.0), note, tokens.muted);
        painter.rect_stroke(rect, ROUND, Stroke::new(1.0, tokens.outline), StrokeKind::Inside);
        response
    }

    /// Worked out again only when it would move by a pixel.
    fn draw_coast(&mut self, painter: &Painter, projection: &Projection, cx: &ScreenContext) {
        let still_right = |(was, land, _): &(Projection, Arc<Mesh>, _)| {
            let same_colour = land
                .vertices
                .first()
                .is_none_or(|vertex| vertex.color == cx.tokens.land);
            (was.rect, was.range) == (projection.rect, projection.range)
                && projection.place(was.centre).distance(was.rect.center()) < 1.0
                && same_colour
        };
        let (_, land, shores) = &*self
            .coastline
            .insert(self.coastline.clone().filter(still_right).unwrap_or_else(|| {
                let (coastline, mut land) = (Coastline::seen(projection), Mesh::default());
                for &span in &coastline.land {
                    land.add_colored_rect(span, cx.tokens.land);
                }
                let mut shores = coastline.shores;
                shores.retain(|shore| Rect::from_points(shore).intersects(projection.rect));
                for shore in &mut shores {
                    shore.dedup_by(|a, b| a.distance(*b) < 1.5);
                }
                (*projection, Arc::new(land), shores)
            }));
        painter.add(Arc::clone(land));
        for shore in shores {
            painter.line(shore.clone(), Stroke::new(1.0, cx.tokens.disabled));
        }
    }

    fn controls(&mut self, ui: &mut Ui, cx: &ScreenContext, projection: &Projection, response: &Response) {
        let corner = UiBuilder::new()
            .max_rect(projection.rect.shrink(GAP / 2.0))
            .layout(Layout::right_to_left(Align::Max));
        let ui = &mut ui.new_child(corner);
        ui.spacing_mut().item_spacing.x = GAP / 2.0;
        let wheel = |event: &egui::Event| {
            if let egui::Event::MouseWheel { delta, .. } = event {
                delta.y
            } else {
                0.0
            }
        };
        let turned: f32 = if response.hovered() {
            ui.input(|input| input.events.iter().map(wheel).sum())
        } else {
            0.0
        };
        if cx
            .styled_button(ui, &cx.text("plot-in"), ButtonStyle::IconOnly(Icon::Plus), true)
            .clicked()
            || turned > 0.0
        {
            self.range = RANGES
                .into_iter()
                .rfind(|&range| range < projection.range)
                .or(self.range);
        }
        if cx
            .styled_button(ui, &cx.text("plot-out"), ButtonStyle::IconOnly(Icon::Minus), true)
            .clicked()
            || turned < 0.0
        {
            self.range = RANGES
                .into_iter()
                .find(|&range| range > projection.range)
                .or(self.range);
        }
        if (self.centre.is_some() || self.range.is_some())
            && cx
                .styled_button(ui, &cx.text("plot-fit"), ButtonStyle::IconOnly(Icon::Centre), true)
                .clicked()
        {
            self.centre = None;
            self.range = None;
        }
    }
}

fn fitting(centre: Position, in_sight: &[Position]) -> f64 {
    let miles = in_sight
        .iter()
        .map(|position| miles_from(centre, position.lat(), position.lon()))
        .map(|(east, north)| east.abs().max(north.abs()))
        .fold(0.0, f64::max);
    if in_sight.len() < 2 {
        DEFAULT_RANGE
    } else {
        RANGES
            .into_iter()
            .find(|&range| range >= miles * 1.15)
            .unwrap_or(3000.0)
    }
}

impl ChartPainter {
    /// Keeps labels off a mark.
    pub fn reserve(&self, at: Pos2) {
        self.taken
            .borrow_mut()
            .push(Rect::from_center_size(at, Vec2::splat(2.0 * GAP)));
    }

    /// Beside a mark, on the first side that is free. With none free, it is left out.
    pub fn label(&self, at: Pos2, text: &str, colour: Color32) {
        let galley = self
            .painter
            .layout_no_wrap(text.to_owned(), theme::regular(TEXT), colour);
        let (canvas, size) = (self.projection.rect.shrink(GAP / 2.0), galley.size());
        let outward = if at.y > canvas.center().y { 1.0 } else { -1.0 };
        let beside = |(x, y): (f32, f32)| {
            let place = Rect::from_center_size(at + vec2(x, y * outward) * (size / 2.0 + Vec2::splat(PAD)), size);
            place.translate(vec2(
                (canvas.left() - place.left()).max(0.0) + (canvas.right() - place.right()).min(0.0),
                0.0,
            ))
        };
        let mut taken = self.taken.borrow_mut();
        let free =
            |place: &Rect| canvas.expand(1.0).contains_rect(*place) && !taken.iter().any(|it| it.intersects(*place));
        let found = [(0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)]
            .map(beside)
            .into_iter()
            .find(free);
        if self.projection.rect.contains(at)
            && let Some(place) = found
        {
            taken.push(place);
            // A track or a ring behind it would strike it through.
            self.painter
                .rect_filled(place.shrink2(vec2(0.0, GAP / 2.0)), 0, self.ground);
            self.painter.galley(place.min, galley, colour);
        }
    }
}
