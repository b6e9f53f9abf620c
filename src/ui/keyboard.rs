//! The keys that work on every screen. None of them transmits.

use egui::{Event, FocusDirection, Id, Key, Modifiers, Ui, vec2};

use super::{
    command::UiCommand,
    context::ScreenContext,
    page::PAGES,
    theme::{BRIGHTNESSES, LINE},
};
use crate::controller::Action;

const PAGE_KEYS: [Key; PAGES.len()] = [Key::F1, Key::F2, Key::F3, Key::F4, Key::F5, Key::F6, Key::F7];
/// It only moves the focus there. The cover and the hold are still to come.
pub const TO_DISTRESS: Key = Key::F12;
/// Less than the smallest window shows at once.
const SCROLL: f32 = 4.0 * LINE;

#[derive(Default)]
pub struct Keyboard {
    /// At the end of the last frame.
    focus: Option<Id>,
    /// Tab was pressed with nothing in focus.
    entering: bool,
    /// It found no control in the middle, so it starts at the top in the next frame.
    middle_was_empty: bool,
}

impl Keyboard {
    /// Before anything is drawn, so that no text box takes these keys.
    pub fn begin(&mut self, ui: &Ui, cx: &ScreenContext) {
        // A key that is held down must not go on to press what comes next, or silence the next alarm.
        let repeats = |event: &Event| {
            matches!(event, Event::Key { key, repeat: true, .. }
                if matches!(key, Key::Enter | Key::Space | Key::Escape | Key::F9 | Key::F10 | Key::F11))
        };
        ui.input_mut(|input| input.events.retain(|event| !repeats(event)));
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));

        if pressed(Key::Escape) {
            cx.act(Action::Silence);
            // egui drops the focus on Escape, but the operator may be half-way through a number.
            if let Some(id) = self.focus {
                ui.memory_mut(|memory| memory.request_focus(id));
            }
        }
        let command = match PAGE_KEYS.into_iter().position(pressed) {
            Some(index) => Some(UiCommand::OpenPage(PAGES[index])),
            None if pressed(Key::F8) => Some(UiCommand::ShowProcedure(None)),
            None => None,
        };
        if let Some(command) = command {
            ui.memory_mut(|memory| memory.stop_text_input());
            cx.issue(command);
        }
        if pressed(Key::F9) {
            cx.next_palette();
        }
        if pressed(Key::F10) {
            cx.change_settings(|settings| {
                let brightness = &mut settings.screen.brightness_percent;
                *brightness = BRIGHTNESSES.into_iter().find(|step| step < brightness).unwrap_or(100);
            });
        }
        if pressed(Key::F11) {
            cx.change_settings(|settings| settings.screen.full_screen ^= true);
        }

        self.entering = ui.memory(|memory| memory.focused().is_none())
            && ui.input(|input| input.key_pressed(Key::Tab) && input.modifiers.is_none());
        if self.entering {
            ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        } else if self.middle_was_empty {
            ui.memory_mut(|memory| memory.move_focus(FocusDirection::Next));
        }
    }

    /// Just before the middle of the screen is drawn: Tab starts there, and the page keys scroll it.
    pub fn enter_middle(&self, ui: &Ui) {
        if self.entering {
            ui.memory_mut(|memory| memory.move_focus(FocusDirection::Next));
        }
        for (key, distance) in [(Key::PageUp, SCROLL), (Key::PageDown, -SCROLL)] {
            if ui.input(|input| input.key_pressed(key)) {
                ui.scroll_with_delta(vec2(0.0, distance));
            }
        }
    }

    pub fn end(&mut self, ui: &Ui) {
        self.focus = ui.memory(|memory| memory.focused());
        self.middle_was_empty = self.entering && self.focus.is_none();
        if self.middle_was_empty {
            ui.ctx().request_repaint();
        }
    }
}
