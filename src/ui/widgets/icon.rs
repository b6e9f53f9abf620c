//! Painted icons. The operator's manual says what each means (Part 2 4.2).

use std::f32::consts::PI;

use egui::{Color32, Painter, Pos2, Rect, Stroke, Vec2, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    /// On every control that transmits, and on no other.
    Transmit,
    Silence,
    Tick,
    /// An option that is off.
    Empty,
    Plus,
    Minus,
    /// Back to our own ship.
    Centre,
    Space,
    Erase,
    Shift,
    // The pages.
    Eye,
    Envelope,
    Microphone,
    Forward,
    List,
    Book,
    Sliders,
}

impl Icon {
    pub fn paint(self, painter: &Painter, rect: Rect, colour: Color32) {
        let stroke = Stroke::new(2.0, colour);
        let at = |x: f32, y: f32| rect.center() + vec2(x, y) * rect.width() / 2.0;
        let line = |points: &[(f32, f32)]| painter.line(points.iter().map(|&(x, y)| at(x, y)).collect(), stroke);
        match self {
            Self::Transmit => {
                let centre = at(0.0, -0.25);
                painter.circle_filled(centre, 2.5, colour);
                line(&[(0.0, -0.25), (0.0, 1.0)]);
                for (radius, side) in [(0.55, 0.0), (0.55, PI), (1.0, 0.0), (1.0, PI)] {
                    let point =
                        |step: i8| centre + Vec2::angled(side + f32::from(step) * 0.19) * radius * rect.width() / 2.0;
                    painter.line((-4..=4).map(point).collect::<Vec<Pos2>>(), stroke);
                }
            }
            Self::Silence => {
                line(&[
                    (-1.0, -0.3),
                    (-0.6, -0.3),
                    (0.0, -0.8),
                    (0.0, 0.8),
                    (-0.6, 0.3),
                    (-1.0, 0.3),
                    (-1.0, -0.3),
                ]);
                line(&[(0.35, -0.35), (1.0, 0.35)]);
                line(&[(0.35, 0.35), (1.0, -0.35)]);
            }
            Self::Space => drop(line(&[(-0.9, 0.1), (-0.9, 0.6), (0.9, 0.6), (0.9, 0.1)])),
            Self::Erase => {
                line(&[
                    (1.0, -0.7),
                    (-0.4, -0.7),
                    (-1.0, 0.0),
                    (-0.4, 0.7),
                    (1.0, 0.7),
                    (1.0, -0.7),
                ]);
                line(&[(-0.1, -0.3), (0.5, 0.3)]);
                line(&[(-0.1, 0.3), (0.5, -0.3)]);
            }
            Self::Shift => drop([
                line(&[(-0.7, -0.1), (0.0, -0.8), (0.7, -0.1)]),
                line(&[(0.0, -0.8), (0.0, 0.9)]),
            ]),
            Self::Eye => {
                for side in [-0.65, 0.65] {
                    let point = |step: i8| f32::from(step) / 5.0;
                    let lid: Vec<_> = (-5..=5).map(point).map(|x| (x, side * (1.0 - x * x))).collect();
                    line(&lid);
                }
                painter.circle_filled(at(0.0, 0.0), 3.5, colour);
            }
            Self::Envelope => {
                line(&[(-0.9, -0.65), (0.9, -0.65), (0.9, 0.65), (-0.9, 0.65), (-0.9, -0.65)]);
                line(&[(-0.9, -0.65), (0.0, 0.1), (0.9, -0.65)]);
            }
            Self::Microphone => {
                painter.rect_filled(Rect::from_min_max(at(-0.3, -1.0), at(0.3, 0.2)), 4, colour);
                line(&[(-0.65, -0.1), (-0.5, 0.35), (0.0, 0.58), (0.5, 0.35), (0.65, -0.1)]);
                line(&[(0.0, 0.58), (0.0, 1.0)]);
            }
            Self::Forward => {
                line(&[(-0.9, 0.8), (-0.8, 0.2), (-0.3, -0.2), (0.85, -0.2)]);
                line(&[(0.25, -0.8), (0.85, -0.2), (0.25, 0.4)]);
            }
            Self::List => {
                for y in [-0.6, 0.0, 0.6] {
                    painter.circle_filled(at(-0.8, y), 1.8, colour);
                    line(&[(-0.4, y), (0.9, y)]);
                }
            }
            Self::Book => {
                for side in [-0.9, 0.9] {
                    line(&[(0.0, -0.5), (side, -0.75), (side, 0.55), (0.0, 0.8), (0.0, -0.5)]);
                }
            }
            Self::Sliders => {
                for (x, y) in [(0.4, -0.6), (-0.4, 0.0), (0.2, 0.6)] {
                    line(&[(-0.9, y), (0.9, y)]);
                    painter.circle_filled(at(x, y), 3.2, colour);
                }
            }
            Self::Minus => drop(line(&[(-0.8, 0.0), (0.8, 0.0)])),
            Self::Plus => drop([line(&[(-0.8, 0.0), (0.8, 0.0)]), line(&[(0.0, -0.8), (0.0, 0.8)])]),
            Self::Centre => drop([
                painter.circle_stroke(at(0.0, 0.0), rect.width() * 0.4, stroke),
                painter.circle_filled(at(0.0, 0.0), 2.5, colour),
            ]),
            Self::Tick => drop(line(&[(-0.75, 0.05), (-0.25, 0.55), (0.75, -0.55)])),
            Self::Empty => drop(painter.rect_stroke(rect.shrink(3.0), 2, stroke, egui::StrokeKind::Inside)),
        }
    }
}
