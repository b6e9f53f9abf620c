//! Buttons, and choices made of them.

use egui::{
    Align, Color32, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, pos2, text::LayoutJob, vec2,
};

use super::{Icon, Widgets};
use crate::ui::theme::{self, GAP, ICON, PAD, Paint, ROUND, TEXT, TOUCH};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ButtonStyle {
    Plain,
    /// One of a set of choices, chosen or not.
    Choice(bool),
    Switch(bool),
    /// It puts something on the air, or leads to that.
    Transmit,
    /// The one option that is advised. No other button is drawn solid, except the chosen one of a set.
    Advised,
    AdvisedTransmit,
    /// With an alarm to silence, or without.
    Silence(bool),
    /// An icon alone. Its label is only its accessible name.
    IconOnly(Icon),
}

impl ButtonStyle {
    pub fn option(transmits: bool, is_advised: bool) -> Self {
        match (transmits, is_advised) {
            (false, false) => Self::Plain,
            (false, true) => Self::Advised,
            (true, false) => Self::Transmit,
            (true, true) => Self::AdvisedTransmit,
        }
    }

    fn transmits(self) -> bool {
        matches!(self, Self::Transmit | Self::AdvisedTransmit)
    }
}

impl Widgets<'_> {
    pub fn button(&self, ui: &mut Ui, key: &str) -> bool {
        self.styled_button(ui, &self.text(key), ButtonStyle::Plain, true)
            .clicked()
    }

    pub fn transmit_button(&self, ui: &mut Ui, key: &str, enabled: bool) -> bool {
        self.styled_button(ui, &self.text(key), ButtonStyle::Transmit, enabled)
            .clicked()
    }

    /// A word that can be pressed, for where a button has no room. It answers over a full touch target.
    pub fn link(&self, ui: &mut Ui, key: &str) -> bool {
        let label = self.text(key);
        let word = super::write_line(ui, &label, theme::bold(TEXT), self.tokens.accent).rect;
        let target = Rect::from_min_max(word.max - word.size().max(Vec2::splat(TOUCH)), word.max);
        let response = ui.interact(target, ui.scope_id().with(key), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));
        ui.painter().hline(
            word.x_range(),
            word.bottom() - 2.0,
            Stroke::new(1.0, self.tokens.accent),
        );
        if response.has_focus() {
            self.focus_ring(ui, word.expand2(vec2(GAP, GAP / 2.0)));
        }
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        response.clicked()
    }

    /// The new value, if it was pressed.
    pub fn switch(&self, ui: &mut Ui, key: &str, on: bool) -> Option<bool> {
        let pressed = self
            .styled_button(ui, &self.text(key), ButtonStyle::Switch(on), true)
            .clicked();
        if pressed { Some(!on) } else { None }
    }

    /// The choice that was pressed, if one was.
    pub fn choices<T: PartialEq>(
        &self,
        ui: &mut Ui,
        chosen: Option<T>,
        all: impl IntoIterator<Item = (T, String)>,
    ) -> Option<T> {
        let mut pressed = None;
        ui.horizontal_wrapped(|ui| {
            for (value, label) in all {
                let style = ButtonStyle::Choice(chosen.as_ref() == Some(&value));
                if self.styled_button(ui, &label, style, true).clicked() {
                    pressed = Some(value);
                }
            }
        });
        pressed
    }

    /// Choices among the values of an enum, named by [`Self::name`].
    pub fn choose<T: Copy + PartialEq + Into<&'static str>>(
        &self,
        ui: &mut Ui,
        kind: &str,
        chosen: &mut T,
        all: impl IntoIterator<Item = T>,
    ) -> bool {
        let pressed = self.choices(
            ui,
            Some(*chosen),
            all.into_iter().map(|value| (value, self.name(kind, value))),
        );
        if let Some(value) = pressed {
            *chosen = value;
        }
        pressed.is_some()
    }

    pub fn styled_button(&self, ui: &mut Ui, label: &str, style: ButtonStyle, enabled: bool) -> Response {
        let tokens = &self.tokens;
        let plain = Paint {
            fill: tokens.button,
            ink: tokens.text,
        };
        let (paint, border, icon) = match style {
            _ if !enabled => (
                Paint {
                    fill: tokens.background,
                    ink: tokens.disabled,
                },
                tokens.outline,
                if style.transmits() { Some(Icon::Transmit) } else { None },
            ),
            ButtonStyle::Plain | ButtonStyle::Choice(false) => (plain, tokens.button_border, None),
            ButtonStyle::Choice(true) => (tokens.selected, tokens.accent, None),
            ButtonStyle::Switch(true) => (
                Paint {
                    ink: tokens.accent,
                    ..plain
                },
                tokens.accent,
                Some(Icon::Tick),
            ),
            ButtonStyle::Switch(false) => (plain, tokens.button_border, Some(Icon::Empty)),
            ButtonStyle::Transmit => (plain, tokens.button_border, Some(Icon::Transmit)),
            ButtonStyle::Advised => (tokens.advised(), tokens.accent, None),
            ButtonStyle::AdvisedTransmit => (tokens.advised(), tokens.accent, Some(Icon::Transmit)),
            ButtonStyle::IconOnly(icon) => (plain, tokens.button_border, Some(icon)),
            ButtonStyle::Silence(true) => (plain, tokens.text, Some(Icon::Silence)),
            ButtonStyle::Silence(false) => (
                Paint {
                    fill: tokens.bar,
                    ink: tokens.muted,
                },
                tokens.button_border,
                Some(Icon::Silence),
            ),
        };
        let strong = matches!(
            style,
            ButtonStyle::Advised | ButtonStyle::AdvisedTransmit | ButtonStyle::Silence(true)
        );
        let shown = if matches!(style, ButtonStyle::IconOnly(_)) {
            ""
        } else {
            label
        };
        let icon_width = icon.map_or(0.0, |_| if shown.is_empty() { ICON } else { ICON + GAP });
        let room = (ui.max_rect().width() - 2.0 * PAD - icon_width).max(TOUCH);
        let font = if strong {
            theme::bold(TEXT)
        } else {
            theme::regular(TEXT)
        };
        let job = LayoutJob::simple(shown.to_owned(), font, paint.ink, room);
        let galley = ui.painter().layout_job(LayoutJob {
            halign: Align::Center,
            ..job
        });
        let content = galley.size() + vec2(icon_width, 0.0);
        let size = (content + vec2(2.0 * PAD, GAP)).max(Vec2::splat(TOUCH));
        let (place, rect) = ui.allocate_space(size);
        // Neither the focus nor a press under way passes to a transmitting button that takes another's place.
        let id = if style.transmits() { place.with(label) } else { place };
        let response = ui.interact(rect, id, if enabled { Sense::click() } else { Sense::hover() });
        response.widget_info(|| match style {
            ButtonStyle::Choice(on) => WidgetInfo::selected(Role::RadioButton, enabled, on, label),
            ButtonStyle::Switch(on) => WidgetInfo::selected(Role::CheckBox, enabled, on, label),
            _ => WidgetInfo::labeled(Role::Button, enabled, label),
        });
        self.button_background(ui, &response, paint.fill, border);
        if enabled && style != ButtonStyle::Choice(true) {
            self.note_control(ui, label, rect);
        }
        let left = rect.center().x - content.x / 2.0;
        if let Some(icon) = icon {
            icon.paint(
                ui.painter(),
                Rect::from_center_size(pos2(left + ICON / 2.0, rect.center().y), Vec2::splat(ICON)),
                paint.ink,
            );
        }
        let corner = pos2(left + icon_width, rect.center().y - content.y / 2.0);
        ui.painter()
            .galley(corner - galley.rect.min.to_vec2(), galley, paint.ink);
        response
    }

    /// The ground of anything that can be pressed, with its marks for focus and pressure.
    pub fn button_background(&self, ui: &Ui, response: &Response, fill: Color32, border: Color32) {
        ui.painter()
            .rect(response.rect, ROUND, fill, Stroke::new(1.0, border), StrokeKind::Inside);
        if response.has_focus() || response.is_pointer_button_down_on() {
            self.focus_ring(ui, response.rect);
        }
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
    }

    /// In two colours, so that it shows on any fill.
    pub fn focus_ring(&self, ui: &Ui, rect: Rect) {
        for (width, colour) in [(5.0, self.tokens.background), (3.0, self.tokens.focus)] {
            ui.painter()
                .rect_stroke(rect, ROUND, Stroke::new(width, colour), StrokeKind::Inside);
        }
    }

    /// A whole area that can be pressed. `contents` draws inside it.
    pub fn tile(
        &self,
        ui: &mut Ui,
        label: &str,
        size: Vec2,
        colours: (Color32, Color32),
        contents: impl FnOnce(&mut Ui),
    ) -> Response {
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
        self.button_background(ui, &response, colours.0, colours.1);
        self.note_control(ui, label, rect);
        let inside = rect.shrink2(vec2(PAD, GAP / 2.0));
        let mut child = ui.new_child(
            egui::UiBuilder::new()
                .max_rect(inside)
                .layout(egui::Layout::top_down(Align::Min)),
        );
        child.spacing_mut().item_spacing.y = 0.0;
        contents(&mut child);
        // What is inside may have painted over the edge.
        if response.has_focus() {
            self.focus_ring(ui, rect);
        }
        response
    }
}
