//! What gives way in a low window.

use egui::Ui;

use crate::ui::theme::LINE;

/// The height of the longest facts, two steps and a MAYDAY in its smaller letters.
const ROOM_FOR_BOTH: f32 = 16.0 * LINE;

/// If there is not, words that are needed now come before the facts.
pub fn has_room_for_facts_and_words(ui: &Ui) -> bool {
    ui.available_height() >= ROOM_FOR_BOTH
}
