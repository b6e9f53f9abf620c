//! The way to every page (Part 2 4.3.3, 5.3.2), and apart from them the distress button.

use egui::{Align, Layout, Ui, vec2};

use super::{DistressButton, distress_button};
use crate::ui::{pages::Page, scene::Scene, theme::GAP, widgets::Look};

const PAGES: [Page; 7] =
    [Page::Call, Page::Relay, Page::Distress, Page::Voice, Page::Log, Page::Directory, Page::Setup];

pub fn bottom_bar(ui: &mut Ui, scene: &Scene, open: Page, distress: &mut DistressButton) {
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), distress_button::SIZE.y),
        Layout::left_to_right(Align::Center),
        |ui| {
            ui.spacing_mut().item_spacing.x = GAP * 0.75;
            for page in PAGES {
                let label = match (page, scene.view.log.unread()) {
                    (Page::Log, unread @ 1..) => scene.fill(
                        "log-unread",
                        &[("count", &if unread > 99 { "99+".to_owned() } else { unread.to_string() })],
                    ),
                    _ => scene.name("page", page),
                };
                if scene.key(ui, &label, Look::Choice(page == open), true).clicked() {
                    scene.turn_to(page);
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| distress.show(ui, scene));
        },
    );
}
