//! Facts in running lines, and the figures among them that are drawn large.

use std::ops::Range;

use egui::{Align, Color32, FontId, Label, TextFormat, Ui, text::LayoutJob, vec2};

use super::Widgets;
use crate::ui::theme::{self, FIGURE, GAP, LINE, TEXT};

/// Between one fact and the next on a line.
const BETWEEN_FACTS: f32 = 3.0 * GAP;
/// Chosen by eye. Wider, and the figures would no longer read as one group.
const MAX_FIGURE_WIDTH: f32 = 220.0;

/// A text with one part that is drawn large, such as the number before its unit.
pub struct Figure {
    text: String,
    large: Range<usize>,
}

impl Figure {
    /// If `text` does not have `number` in it, nothing is large.
    pub fn within(text: String, number: &str) -> Self {
        let large = text.find(number).map_or(0..0, |start| start..start + number.len());
        Self { text, large }
    }

    pub fn whole(text: String) -> Self {
        let large = 0..text.len();
        Self { text, large }
    }

    /// The large part in bold at `size`, and the rest in `font`, all on one baseline.
    pub fn job(&self, size: f32, ink: Color32, font: FontId, rest: Color32) -> LayoutJob {
        let small = TextFormat {
            valign: Align::BOTTOM,
            ..TextFormat::simple(font, rest)
        };
        // Text is centred in its line, so a line this high has its baseline where the small one has.
        let height = size * (theme::ASCENT - theme::DESCENT) + 2.0 * small.font_id.size * theme::DESCENT;
        let large = TextFormat {
            line_height: Some(height),
            valign: Align::BOTTOM,
            ..TextFormat::simple(theme::bold(size), ink)
        };
        let mut job = LayoutJob::default();
        let parts = [
            (0..self.large.start, &small),
            (self.large.clone(), &large),
            (self.large.end..self.text.len(), &small),
        ];
        for (part, format) in parts {
            if !part.is_empty() {
                job.append(&self.text[part], 0.0, format.clone());
            }
        }
        job
    }
}

impl Widgets<'_> {
    /// Side by side, each under its label.
    pub fn figures(&self, ui: &mut Ui, figures: &[(String, Figure)], ink: Color32) {
        let width = (ui.available_width() / figures.len() as f32 - GAP).min(MAX_FIGURE_WIDTH);
        ui.horizontal_top(|ui| {
            for (label, figure) in figures {
                ui.vertical(|ui| {
                    ui.set_width(width);
                    ui.spacing_mut().item_spacing.y = -GAP / 4.0;
                    self.muted_text(ui, label);
                    ui.add(Label::new(figure.job(FIGURE, ink, theme::regular(TEXT), ink)).extend());
                });
            }
        });
    }

    /// Each after its label, as many to a line as fit whole.
    pub fn facts(&self, ui: &mut Ui, facts: &[(&str, String)]) {
        let width_of = |text: &str| {
            let galley = ui
                .painter()
                .layout_no_wrap(text.to_owned(), theme::regular(TEXT), self.tokens.text);
            galley.size().x.ceil()
        };
        let mut lines: Vec<Vec<(String, &str)>> = Vec::new();
        let mut room = 0.0;
        for (key, value) in facts {
            let label = self.text(key);
            let width = width_of(&label) + GAP + width_of(value);
            if width > room {
                lines.push(Vec::new());
                room = ui.available_width();
            }
            room -= width + BETWEEN_FACTS;
            if let Some(line) = lines.last_mut() {
                line.push((label, value));
            }
        }
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
            ui.spacing_mut().interact_size.y = LINE;
            for line in lines {
                ui.horizontal_top(|ui| {
                    for (index, (label, value)) in line.iter().enumerate() {
                        if index > 0 {
                            ui.add_space(BETWEEN_FACTS);
                        }
                        self.muted_text(ui, label);
                        ui.add_space(GAP);
                        ui.vertical(|ui| self.body(ui, value));
                    }
                });
            }
        });
    }
}
