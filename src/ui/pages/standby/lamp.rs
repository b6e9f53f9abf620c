//! A state at a glance. Each has a shape of its own, as well as a colour.

use egui::{Sense, Shape, Stroke, Ui, vec2};

use crate::ui::context::ScreenContext;

#[derive(Clone, Copy)]
pub enum Lamp {
    /// A tick in a disc.
    Good,
    /// A dash in a ring.
    Neutral,
    /// An exclamation mark in a triangle.
    Caution,
    /// A cross in a square.
    Failed,
}

impl Lamp {
    /// In the middle of a line of this height.
    pub fn show(self, ui: &mut Ui, cx: &ScreenContext, size: f32, line: f32) {
        let (rect, _) = ui.allocate_exact_size(vec2(size, line), Sense::hover());
        let (tokens, painter, radius) = (&cx.tokens, ui.painter(), size / 2.0);
        let at = |x: f32, y: f32| rect.center() + vec2(x, y) * radius;
        let stroke = |colour| Stroke::new(size / 9.0, colour);
        match self {
            Self::Good => {
                painter.circle_filled(rect.center(), radius, tokens.running.fill);
                let tick = vec![at(-0.48, 0.02), at(-0.14, 0.36), at(0.48, -0.32)];
                painter.line(tick, stroke(tokens.running.ink));
            }
            Self::Neutral => {
                painter.circle_stroke(rect.center(), radius * 0.8, stroke(tokens.muted));
                painter.line_segment([at(-0.42, 0.0), at(0.42, 0.0)], stroke(tokens.muted));
            }
            Self::Caution => {
                let corners = vec![at(0.0, -0.95), at(1.0, 0.85), at(-1.0, 0.85)];
                let edge = Stroke::new(1.0, tokens.caution.ink);
                painter.add(Shape::convex_polygon(corners, tokens.caution.fill, edge));
                painter.line_segment([at(0.0, -0.35), at(0.0, 0.28)], stroke(tokens.caution.ink));
                painter.circle_filled(at(0.0, 0.56), size / 15.0, tokens.caution.ink);
            }
            Self::Failed => {
                let square = egui::Rect::from_min_max(at(-0.9, -0.9), at(0.9, 0.9));
                painter.rect_filled(square, size / 8.0, tokens.warning.fill);
                painter.line_segment([at(-0.42, -0.42), at(0.42, 0.42)], stroke(tokens.warning.ink));
                painter.line_segment([at(-0.42, 0.42), at(0.42, -0.42)], stroke(tokens.warning.ink));
            }
        }
    }
}
