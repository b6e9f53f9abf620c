//! Typed entry, with its error in words beside it.

use std::str::FromStr;

use egui::{Frame, Key, Margin, Response, Role, Stroke, StrokeKind, TextEdit, Ui};

use super::Widgets;
use crate::{
    dsc::BadText,
    ui::theme::{PAD, ROUND},
};

/// Chosen by eye, to hold a position.
const MAX_WIDTH: f32 = 400.0;
/// Chosen by judgement, to hold a path or a device's name.
const MAX_CHARACTERS: usize = 120;

impl Widgets<'_> {
    /// `key` names its label, and with `-hint` the example in it.
    pub fn text_box(&self, ui: &mut Ui, key: &str, text: &mut String) -> Response {
        let is_empty = text.is_empty();
        let edit = TextEdit::singleline(text).char_limit(MAX_CHARACTERS);
        self.framed(
            ui,
            key,
            edit.desired_width(ui.available_width().min(MAX_WIDTH)),
            is_empty,
        )
    }

    /// It takes the rest of the row.
    pub fn wide_text_box(&self, ui: &mut Ui, key: &str, text: &mut String, max_characters: usize) -> Response {
        let is_empty = text.is_empty();
        let edit = TextEdit::singleline(text).char_limit(max_characters);
        self.framed(ui, key, edit.desired_width(ui.available_width()), is_empty)
    }

    /// For a few sentences. They wrap, but are still one line, so Enter leaves this box like any other.
    pub fn long_text_box(&self, ui: &mut Ui, key: &str, text: &mut String, max_characters: usize) -> Response {
        let is_empty = text.is_empty();
        let edit = TextEdit::multiline(text)
            .return_key(None)
            .desired_rows(3)
            .char_limit(max_characters);
        let response = self.framed(ui, key, edit.desired_width(ui.available_width()), is_empty);
        ui.ctx()
            .accesskit_node_builder(response.id, |node| node.set_role(Role::TextInput));
        if response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            response.surrender_focus();
        }
        response
    }

    fn framed(&self, ui: &mut Ui, key: &str, edit: TextEdit, is_empty: bool) -> Response {
        let frame = Frame::new()
            .fill(self.tokens.button)
            .corner_radius(ROUND)
            .inner_margin(Margin::symmetric(PAD as i8, 11));
        let edit = edit
            .id_salt(key)
            .frame(frame)
            .hint_text(self.text(&format!("{key}-hint")));
        let response = ui.add(edit);
        if is_empty {
            self.note_control(ui, &self.text(key), response.rect);
        }
        let stroke = if response.has_focus() {
            Stroke::new(3.0, self.tokens.focus)
        } else {
            Stroke::new(1.0, self.tokens.muted)
        };
        ui.painter()
            .rect_stroke(response.rect, ROUND, stroke, StrokeKind::Inside);
        ui.ctx()
            .accesskit_node_builder(response.id, |node| node.set_label(self.text(key)));
        // The keypad takes room when it comes, and must not push the box out of sight.
        let room = response.has_focus().then(|| ui.clip_rect().height());
        let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(response.id), room));
        if room.is_some() && room != before {
            response.scroll_to_me(None);
        }
        response
    }

    /// A labelled box. Empty gives `Ok(None)`.
    pub fn entry<T: FromStr<Err = BadText>>(
        &self,
        ui: &mut Ui,
        key: &str,
        text: &mut String,
    ) -> Result<Option<T>, BadText> {
        self.entry_with(ui, key, text, str::parse)
    }

    pub fn entry_with<T>(
        &self,
        ui: &mut Ui,
        key: &str,
        text: &mut String,
        read: impl Fn(&str) -> Result<T, BadText>,
    ) -> Result<Option<T>, BadText> {
        self.form_row(ui, key, |ui| {
            let typing = self.text_box(ui, key, text).has_focus();
            let value = Some(text.trim()).filter(|text| !text.is_empty()).map(read).transpose();
            if let Err(bad) = value {
                // While it is being typed, it is only unfinished.
                let message = self.name("bad", bad);
                if typing {
                    self.muted_text(ui, &message)
                } else {
                    self.banner(ui, self.tokens.caution, &message)
                }
            }
            value
        })
    }
}
