//! The on-screen keypad. It comes up at the foot of the screen while a text box is in use.

use egui::{Align, Context, Event, Key, Layout, Modifiers, Rect, SurrenderFocusOn, Ui, UiBuilder, vec2};

use crate::ui::{
    context::ScreenContext,
    theme::{GAP, TOUCH},
    widgets::{ButtonStyle, Icon},
};

const SPACING: f32 = GAP / 2.0;
/// Half the alphabet, and one key beside it.
const COLUMNS: usize = 14;
/// Chosen by eye.
const MAX_KEY_WIDTH: f32 = 72.0;
pub const HEIGHT: f32 = 3.0 * TOUCH + 2.0 * SPACING;

const DIGITS: &str = "1234567890.-";
const LAYERS: [[&str; 2]; 3] = [
    ["ABCDEFGHIJKLM", "NOPQRSTUVWXYZ"],
    ["abcdefghijklm", "nopqrstuvwxyz"],
    [":/\\,'\"°=_()#&", "ÁÀÂÇÉÈÊÍÑÓÔÚÜ"],
];

#[derive(Default)]
pub struct Keypad {
    layer: usize,
    /// The screen has been touched since anything was typed on a real keyboard.
    touched: bool,
}

impl Keypad {
    /// Asked once a frame, before any text box is drawn.
    pub fn is_wanted(&mut self, context: &Context, always: bool) -> bool {
        let by_touch = |event: &Event| match event {
            Event::Touch { .. } => Some(true),
            Event::Text(_) => Some(false),
            _ => None,
        };
        self.touched = context
            .input(|input| input.events.iter().rev().find_map(by_touch))
            .unwrap_or(self.touched);
        context.options_mut(|options| options.input_options.surrender_focus_on = SurrenderFocusOn::Clicks);
        let wanted = (always || self.touched) && context.text_edit_focused();
        if !wanted {
            self.layer = 0;
        }
        wanted
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let room = ui.max_rect();
        // A press here, even between two keys, leaves the text box in focus.
        if ui
            .input(|input| input.pointer.interact_pos())
            .is_some_and(|at| room.expand(GAP).contains(at))
        {
            ui.ctx()
                .options_mut(|options| options.input_options.surrender_focus_on = SurrenderFocusOn::Never);
        }
        let pitch = (room.width() / COLUMNS as f32).floor().min(MAX_KEY_WIDTH);
        let mut pressed = |row: usize, column: usize, label: &str, style: ButtonStyle| {
            let corner = room.min + vec2(column as f32 * pitch, row as f32 * (TOUCH + SPACING));
            let place = UiBuilder::new()
                .max_rect(Rect::from_min_size(corner, vec2(pitch - SPACING, TOUCH)))
                .layout(Layout::top_down_justified(Align::Center));
            cx.styled_button(&mut ui.new_child(place), label, style, true).clicked()
        };
        let mut typed = Vec::new();
        for (row, letters) in [DIGITS].into_iter().chain(LAYERS[self.layer]).enumerate() {
            for (column, letter) in letters.chars().map(String::from).enumerate() {
                if pressed(row, column, &letter, ButtonStyle::Plain) {
                    typed.push(Event::Text(letter));
                }
            }
        }
        let mut icon_pressed =
            |row, column, key, icon| pressed(row, column, &cx.text(key), ButtonStyle::IconOnly(icon));
        if icon_pressed(0, COLUMNS - 2, "keypad-space", Icon::Space) {
            typed.push(Event::Text(" ".to_owned()));
        }
        if icon_pressed(0, COLUMNS - 1, "keypad-erase", Icon::Erase) {
            let (key, modifiers) = (Key::Backspace, Modifiers::NONE);
            typed.push(Event::Key {
                key,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers,
            });
        }
        if icon_pressed(1, COLUMNS - 1, "keypad-shift", Icon::Shift) {
            self.layer = (self.layer + 1) % LAYERS.len();
        }
        if icon_pressed(2, COLUMNS - 1, "keypad-done", Icon::Tick) {
            ui.memory_mut(|memory| memory.stop_text_input());
        }
        // The text box is drawn later in this frame, and takes them as it would a keyboard's.
        ui.input_mut(|input| input.events.extend(typed));
    }
}
