//! What is asked of the window itself: its size and scale, full screen, closing, and the operator's attention.

use egui::{Context, UserAttentionType, Vec2, ViewportCommand, vec2};

use crate::store::Screen;

/// Every screen can be laid out in this many points. A 1024 x 600 monitor has them beside a title
/// bar and a task bar.
pub const SMALLEST: Vec2 = vec2(1000.0, 540.0);
/// A larger scale is given only while it leaves this many.
const SMALLEST_ENLARGED: Vec2 = vec2(1024.0, 600.0);
/// The size that the window opens at, if the monitor has room.
pub const USUAL: Vec2 = vec2(1280.0, 800.0);
/// Assumed, for the window's borders and title and the desktop's own bars.
const DESKTOP_MARGIN: Vec2 = vec2(80.0, 120.0);
/// Beyond this many, the automatic scale makes things larger instead of further apart.
/// Full HD, so that a 4K screen doubles it exactly.
const LARGEST: Vec2 = vec2(1920.0, 1080.0);

#[derive(Default)]
pub struct Viewport {
    /// The setting as it was last seen, so that the window manager's own switch is not fought.
    full_screen: bool,
    calling: bool,
    close: Close,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Close {
    #[default]
    Unconfirmed,
    Confirmed,
    /// The window has been told to close, and will ask whether it may.
    Requested,
}

impl Viewport {
    pub fn follow(&mut self, context: &Context, screen: &Screen) {
        context.set_zoom_factor(scale_percent(context, screen) as f32 / 100.0);
        if std::mem::replace(&mut self.full_screen, screen.full_screen) != screen.full_screen {
            context.send_viewport_cmd(ViewportCommand::Fullscreen(screen.full_screen));
        }
    }

    pub fn confirm_close(&mut self) {
        self.close = Close::Confirmed;
    }

    pub fn close_if_confirmed(&mut self, context: &Context) {
        if self.close == Close::Confirmed {
            self.close = Close::Requested;
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    /// A yes counts for one request only.
    pub fn take_close_confirmation(&mut self) -> bool {
        std::mem::take(&mut self.close) != Close::Unconfirmed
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

/// Maximises the window on a monitor that has no room for it, since only the window manager knows
/// how much there is. False until the monitor's size is known.
pub fn fit_to_monitor(context: &Context) -> bool {
    let Some(monitor) = context.input(|input| input.viewport().monitor_size) else {
        return false;
    };
    let zoom = context.zoom_factor();
    let room = monitor * zoom - DESKTOP_MARGIN;
    if room.min(USUAL) != USUAL {
        // A window manager keeps to the minimum even if that overhangs.
        let minimum = room.clamp(SMALLEST / 2.0, SMALLEST);
        context.send_viewport_cmd(ViewportCommand::MinInnerSize(minimum / zoom));
        context.send_viewport_cmd(ViewportCommand::Maximized(true));
    }
    true
}

/// The scale that was asked for, or as much of it as the window has room for. Below 100 capitals
/// may be under 3.5 mm (Part 2 4.2), so that is only for a window that would otherwise lose DISTRESS.
pub fn scale_percent(context: &Context, screen: &Screen) -> u32 {
    let window = (context.content_rect().size() * context.zoom_factor()).round();
    let filling = |layout: Vec2| (window * 20.0 / layout).min_elem() as u32 * 5;
    screen
        .scale_percent
        .unwrap_or(filling(LARGEST))
        .min(filling(SMALLEST_ENLARGED))
        .max(filling(SMALLEST).clamp(50, 100))
}
