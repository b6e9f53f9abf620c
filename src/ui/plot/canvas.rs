//! What is drawn on a chart. Labels wait until every mark has its place, so that none is covered.

use egui::{Color32, FontId, Painter, Pos2, Rect, Stroke, Vec2, vec2};

use super::{
    coastline::CoastPicture,
    labels::{LabelSpace, leader},
    projection::Projection,
};
use crate::ui::theme::{self, GAP, ROUND, TEXT, Tokens};

/// A longer name is wrapped. It is under the narrowest chart's width.
const LABEL_WIDTH: f32 = 280.0;

pub struct Canvas {
    pub painter: Painter,
    pub projection: Projection,
    /// The spacing of range rings that suits the scale.
    pub ring_miles: f64,
    covered: Vec<Rect>,
    space: LabelSpace,
    names: Vec<(Rect, String, FontId)>,
    figures: Vec<(Vec<Pos2>, String)>,
}

impl Canvas {
    /// `covered` is where the buttons and the notice are.
    pub(super) fn new(painter: Painter, projection: Projection, ring_miles: f64, covered: &[Rect]) -> Self {
        let mut space = LabelSpace::new(projection.rect);
        for &place in covered {
            space.reserve(place);
        }
        Self {
            painter,
            projection,
            ring_miles,
            covered: covered.to_vec(),
            space,
            names: Vec::new(),
            figures: Vec::new(),
        }
    }

    /// Whether it is on the chart, and not under a button or the notice.
    pub fn is_in_sight(&self, at: Pos2) -> bool {
        self.projection.rect.contains(at) && !self.covered.iter().any(|place| place.contains(at))
    }

    /// Keeps labels off a mark, and gives its bounds.
    pub fn reserve(&mut self, at: Pos2, radius: f32) -> Rect {
        let mark = Rect::from_center_size(at, Vec2::splat(2.0 * radius));
        self.space.reserve(mark);
        mark
    }

    /// A line that labels keep off if they can.
    pub fn line(&mut self, points: Vec<Pos2>, stroke: Stroke) {
        self.space.avoid(&points);
        self.painter.line(points, stroke);
    }

    /// Those asked for first get the best places. One that has no room is left out.
    pub fn name(&mut self, mark: Rect, text: &str, font: FontId) {
        self.names.push((mark, text.to_owned(), font));
    }

    /// A quiet figure, centred on the first of these places that the names leave free.
    pub fn figure(&mut self, places: Vec<Pos2>, text: String) {
        self.figures.push((places, text));
    }

    pub(super) fn draw_labels(mut self, tokens: &Tokens, coast: &CoastPicture) {
        let padding = vec2(GAP / 2.0, 0.0);
        for (mark, text, font) in self.names {
            let galley = self.painter.layout(text, font, tokens.text, LABEL_WIDTH);
            let Some(place) = self.space.place_beside(mark, galley.size() + 2.0 * padding) else {
                continue;
            };
            if !place.intersects(mark.expand(GAP)) {
                self.painter
                    .line_segment(leader(mark, place), Stroke::new(1.0, tokens.text));
            }
            self.painter.rect_filled(place, ROUND, label_ground(tokens));
            self.painter.galley(place.min + padding, galley, tokens.text);
        }
        for (centres, text) in self.figures {
            let galley = self.painter.layout_no_wrap(text, theme::regular(TEXT), tokens.muted);
            let around = |centre| Rect::from_center_size(centre, galley.size() + 2.0 * padding);
            let places: Vec<Rect> = centres.into_iter().map(around).collect();
            if let Some(place) = self.space.place_among(&places) {
                let ground = if coast.is_land(place.center()) {
                    tokens.land
                } else {
                    tokens.sea
                };
                self.painter.rect_filled(place.shrink2(vec2(0.0, 2.0)), ROUND, ground);
                self.painter.galley(place.min + padding, galley, tokens.muted);
            }
        }
    }
}

/// So that a shore or a ring does not strike the words through.
pub(super) fn label_ground(tokens: &Tokens) -> Color32 {
    tokens.background.gamma_multiply(0.85)
}
