//! Numbered steps, and the words to speak that belong to one.

use egui::{Align2, Frame, Label, Margin, Rect, Sense, Stroke, TextFormat, Ui, Vec2, pos2, text::LayoutJob, vec2};

use super::{Figure, Icon, Widgets};
use crate::ui::theme::{self, GAP, LARGE, LINE, PAD, Paint, ROUND, TEXT, TITLE};

const DISC: f32 = 30.0;
const BAR: Vec2 = vec2(110.0, GAP);
/// Of the words to speak, as a multiple of their size. They have few letters that hang below the line.
const LINE_PITCH: f32 = 1.25;
/// The larger letters are used only if they leave this much for what follows.
const ROOM_AFTER_WORDS: f32 = 3.0 * LINE;

/// What stands before a step: a tick, or its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Done,
    Caution(usize),
    Now(usize),
    Later(usize),
}

impl Widgets<'_> {
    /// `run` is how much of its timer has run, from 0 to 1.
    pub fn step(&self, ui: &mut Ui, marker: Marker, text: Figure, run: Option<f32>) {
        let tokens = &self.tokens;
        let (font, ink) = match marker {
            Marker::Done => (theme::regular(TEXT), tokens.muted),
            Marker::Later(_) => (theme::regular(TEXT), tokens.text),
            Marker::Now(_) => (theme::bold(TEXT), tokens.text),
            Marker::Caution(_) => (theme::bold(TEXT), tokens.caution.ink),
        };
        let is_caution = matches!(marker, Marker::Caution(_));
        let mut job = text.job(TITLE, if is_caution { ink } else { tokens.text }, font, ink);
        job.wrap.max_width = ui.available_width() - DISC - GAP;
        let galley = ui.painter().layout_job(job);
        let first_line = galley.rows.first().map_or(LINE, |row| row.rect().height());
        let size = vec2(ui.available_width(), galley.size().y + (DISC - first_line).max(0.0));
        let (row, _) = ui.allocate_exact_size(size, Sense::hover());
        if is_caution {
            ui.painter().rect_filled(row, ROUND, tokens.caution.fill);
        }
        let middle = row.top() + first_line.max(DISC) / 2.0;
        self.marker(ui, marker, pos2(row.left() + DISC / 2.0, middle));
        let corner = pos2(row.left() + DISC + GAP, middle - first_line / 2.0);
        let place = Rect::from_min_size(corner, galley.size());
        ui.place(place, Label::new(galley));

        let bar = Rect::from_min_size(pos2(row.right() - BAR.x, middle - BAR.y / 2.0), BAR);
        if let Some(run) = run
            && !is_caution
            && bar.left() > place.right() + GAP
        {
            ui.painter().rect_filled(bar, ROUND, tokens.button_border);
            let filled = bar.with_max_x(bar.lerp_inside(vec2(run.clamp(0.0, 1.0), 0.0)).x);
            ui.painter().rect_filled(filled, ROUND, tokens.accent);
        }
    }

    fn marker(&self, ui: &Ui, marker: Marker, centre: egui::Pos2) {
        let (tokens, painter) = (&self.tokens, ui.painter());
        let hollow = Paint {
            fill: tokens.background,
            ink: tokens.muted,
        };
        let (paint, rim, number) = match marker {
            Marker::Done => (hollow, tokens.button_border, None),
            Marker::Caution(number) => (tokens.caution, tokens.caution.fill, Some(number)),
            Marker::Now(number) => (tokens.advised(), tokens.accent, Some(number)),
            Marker::Later(number) => (hollow, tokens.muted, Some(number)),
        };
        painter.circle(centre, DISC / 2.0 - 1.0, paint.fill, Stroke::new(1.5, rim));
        match number {
            Some(number) => drop(painter.text(centre, Align2::CENTER_CENTER, number, theme::bold(TEXT), paint.ink)),
            None => Icon::Tick.paint(painter, Rect::from_center_size(centre, Vec2::splat(TEXT)), paint.ink),
        }
    }

    /// In large letters if the page has room for them.
    pub fn words_to_speak(&self, ui: &mut Ui, words: &str) {
        let margin = Margin::symmetric(PAD as i8, GAP as i8 / 2);
        let frame = Frame::new()
            .fill(self.tokens.bar)
            .stroke(Stroke::new(1.0, self.tokens.muted))
            .corner_radius(ROUND)
            .inner_margin(margin);
        let room = ui.available_size() - frame.total_margin().sum();
        let in_size = |size: f32| {
            let format = TextFormat {
                line_height: Some((size * LINE_PITCH).round()),
                ..TextFormat::simple(theme::regular(size), self.tokens.text)
            };
            let mut job = LayoutJob::single_section(words.to_owned(), format);
            job.wrap.max_width = room.x;
            ui.painter().layout_job(job)
        };
        let mut galley = in_size(LARGE);
        if galley.size().y + ROOM_AFTER_WORDS > room.y {
            galley = in_size(TEXT);
        }
        frame.show(ui, |ui| {
            ui.set_width(room.x);
            ui.add(Label::new(galley));
        });
    }
}
