//! Faults that stand. They make no sound, so Silence has nothing to do with them.

use egui::Ui;

use crate::ui::{context::ScreenContext, troubles};

/// The first of them, and how many more the standby screen lists.
pub fn show_notices(ui: &mut Ui, cx: &ScreenContext) {
    let [first, others @ ..] = &cx.view.warnings()[..] else {
        return;
    };
    let (mut text, _) = troubles::describe(cx, first);
    if !others.is_empty() {
        text = cx.fill("and-more", &[("text", &text), ("count", &others.len().to_string())]);
    }
    cx.banner(ui, cx.tokens.caution, &text);
}
