//! The few shapes that every screen is made of. They know the tokens and the words, and nothing of
//! screens, pages or the station.

mod button;
mod entry;
mod figures;
mod icon;
mod steps;

pub use button::ButtonStyle;
pub use figures::Figure;
pub use icon::Icon;
pub use steps::Marker;

use std::cell::RefCell;

use egui::{
    Align, Color32, FontId, Frame, Label, Layout, Margin, Panel, Rect, Response, RichText, ScrollArea, Stroke, Ui, vec2,
};

use super::{
    theme::{self, GAP, LABEL_COLUMN, PAD, Paint, ROUND, TEXT, TITLE, TOUCH, Tokens},
    words::Words,
};

pub fn write(ui: &mut Ui, text: &str, font: FontId, colour: Color32) -> Response {
    ui.add(Label::new(RichText::new(text).font(font).color(colour)).wrap())
}

/// On one line, cut short if it must be.
pub fn write_line(ui: &mut Ui, text: &str, font: FontId, colour: Color32) -> Response {
    ui.add(
        Label::new(RichText::new(text).font(font).color(colour))
            .truncate()
            .show_tooltip_when_elided(false),
    )
}

/// Draws widgets, for one frame.
pub struct Widgets<'a> {
    pub tokens: Tokens,
    pub words: &'a Words,
    /// If they are wanted: the label and place of each control drawn so far that could be pressed next.
    pub controls: Option<RefCell<Vec<(String, Rect)>>>,
}

impl Widgets<'_> {
    pub fn text(&self, key: &str) -> String {
        self.words.get(key)
    }

    pub fn fill(&self, key: &str, values: &[(&str, &str)]) -> String {
        self.words.fill(key, values)
    }

    pub fn name(&self, kind: &str, value: impl Into<&'static str>) -> String {
        self.words.name(kind, value)
    }

    pub fn note_control(&self, ui: &Ui, label: &str, place: Rect) {
        if let Some(controls) = &self.controls {
            controls
                .borrow_mut()
                .push((label.to_owned(), place.intersect(ui.clip_rect())));
        }
    }

    pub fn body(&self, ui: &mut Ui, text: &str) {
        write(ui, text, theme::regular(TEXT), self.tokens.text);
    }

    pub fn muted_text(&self, ui: &mut Ui, text: &str) {
        write(ui, text, theme::regular(TEXT), self.tokens.muted);
    }

    /// A remark that sits level with the buttons beside it.
    pub fn row_text(&self, ui: &mut Ui, text: &str) {
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), TOUCH),
            Layout::left_to_right(Align::Center),
            |ui| self.muted_text(ui, text),
        );
    }

    pub fn title(&self, ui: &mut Ui, text: &str) {
        write(ui, text, theme::bold(TITLE), self.tokens.text);
    }

    pub fn heading(&self, ui: &mut Ui, text: &str) {
        ui.add_space(GAP / 2.0);
        write(ui, text, theme::bold(TEXT), self.tokens.muted);
    }

    pub fn panel(&self) -> Frame {
        Frame::new()
            .fill(self.tokens.background)
            .stroke(Stroke::new(1.0, self.tokens.outline))
            .corner_radius(ROUND)
            .inner_margin(PAD)
    }

    /// A block of the full width, in a colour that says how much it matters.
    pub fn block(&self, ui: &mut Ui, fill: Color32, contents: impl FnOnce(&mut Ui)) {
        self.panel()
            .fill(fill)
            .inner_margin(Margin::symmetric(PAD as i8, GAP as i8))
            .show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.spacing_mut().item_spacing.y = GAP / 2.0;
                contents(ui);
            });
    }

    pub fn banner(&self, ui: &mut Ui, paint: Paint, text: &str) {
        let margin = Margin::symmetric(PAD as i8, GAP as i8 / 2);
        self.panel().fill(paint.fill).inner_margin(margin).show(ui, |ui| {
            ui.set_width(ui.available_width());
            write(ui, text, theme::bold(TEXT), paint.ink);
        });
    }

    /// A word or two on a coloured ground.
    pub fn badge(&self, ui: &mut Ui, paint: Paint, text: &str) {
        Frame::new()
            .fill(paint.fill)
            .corner_radius(ROUND)
            .inner_margin(Margin::symmetric(GAP as i8, 1))
            .show(ui, |ui| {
                ui.add(Label::new(RichText::new(text).font(theme::bold(TEXT)).color(paint.ink)).extend());
            });
    }

    /// A label in the left column, and anything in the right.
    pub fn row<R>(&self, ui: &mut Ui, label: &str, height: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
        ui.horizontal_top(|ui| {
            ui.allocate_ui_with_layout(vec2(LABEL_COLUMN, height), Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(vec2(LABEL_COLUMN, height));
                self.muted_text(ui, label);
            });
            ui.vertical(contents).inner
        })
        .inner
    }

    pub fn form_row<R>(&self, ui: &mut Ui, label_key: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
        self.row(ui, &self.text(label_key), TOUCH, contents)
    }

    pub fn details(&self, ui: &mut Ui, details: &[(&str, String)]) {
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for (key, value) in details {
                self.row(ui, &self.text(key), theme::LINE, |ui| self.body(ui, value));
            }
        });
    }

    /// What to do on a page that has no steps.
    pub fn advice(&self, ui: &mut Ui, text: &str) {
        self.block(ui, self.tokens.section, |ui| {
            write(ui, text, theme::bold(TEXT), self.tokens.accent);
        });
    }

    /// Buttons that stay in sight at the foot of a page. Call it before [`Self::scrolled`].
    pub fn footer(&self, ui: &mut Ui, name: &str, buttons: impl FnOnce(&mut Ui)) {
        let frame = Frame::new().inner_margin(Margin {
            top: GAP as i8,
            ..Margin::ZERO
        });
        Panel::bottom(("footer", name))
            .frame(frame)
            .resizable(false)
            .show(ui, |ui| {
                let height = ui.horizontal_wrapped(buttons).response.rect.height();
                let id = ui.scope_id().with("height");
                let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), height));
                // A panel learns its height in one frame and has it in the next, which must not wait for the clock.
                if height != before {
                    ui.ctx().request_repaint();
                }
            });
    }

    /// It starts at the top whenever it comes back into view.
    pub fn scrolled<R>(
        &self,
        ui: &mut Ui,
        name: impl std::hash::Hash + std::fmt::Debug,
        contents: impl FnOnce(&mut Ui) -> R,
    ) -> R {
        let id = ui.scope_id().with(("last drawn", &name));
        let frame = ui.ctx().cumulative_frame_nr();
        let last_drawn = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, frame), frame));
        let mut area = ScrollArea::vertical().id_salt(name).auto_shrink(false);
        if last_drawn + 1 < frame {
            area = area.vertical_scroll_offset(0.0);
        }
        area.show(ui, contents).inner
    }
}
