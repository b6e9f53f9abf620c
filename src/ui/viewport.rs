//! What is asked of the window itself: its scale, full screen, and the operator's attention.

use egui::{Context, UserAttentionType, Vec2, ViewportCommand, vec2};

use crate::store::Screen;

/// Every screen fits in this many points, so no scale may leave fewer.
pub const SMALLEST: Vec2 = vec2(1024.0, 600.0);
/// Beyond this many, the automatic scale makes things larger instead of further apart.
/// Full HD, so that a 4K screen doubles it exactly.
const LARGEST: Vec2 = vec2(1920.0, 1080.0);

#[derive(Default)]
pub struct Viewport {
    /// The setting as it was last seen, so that the window manager's own switch is not fought.
    full_screen: bool,
    calling: bool,
}

impl Viewport {
    pub fn follow(&mut self, context: &Context, screen: &Screen) {
        context.set_zoom_factor(scale_percent(context, screen) as f32 / 100.0);
        if std::mem::replace(&mut self.full_screen, screen.full_screen) != screen.full_screen {
            context.send_viewport_cmd(ViewportCommand::Fullscreen(screen.full_screen));
        }
    }

    /// Marks the window as urgent for as long as an alarm stands and another window has the focus.
    pub fn call_attention(&mut self, context: &Context, alarmed: bool) {
        let wanted = alarmed && context.input(|input| input.viewport().focused) != Some(true);
        if std::mem::replace(&mut self.calling, wanted) != wanted {
            let kind = if wanted {
                UserAttentionType::Critical
            } else {
                UserAttentionType::Reset
            };
            context.send_viewport_cmd(ViewportCommand::RequestUserAttention(kind));
        }
    }
}

/// The scale that was asked for, or as much of it as the window has room for. Never below 100,
/// where capitals would be under 3.5 mm (Part 2 4.2).
pub fn scale_percent(context: &Context, screen: &Screen) -> u32 {
    let window = (context.content_rect().size() * context.zoom_factor()).round();
    let filling = |layout: Vec2| (window * 20.0 / layout).min_elem() as u32 * 5;
    screen
        .scale_percent
        .unwrap_or(filling(LARGEST))
        .min(filling(SMALLEST))
        .max(100)
}
