//! The covered red button. One press lifts the cover; a second, held for 3 s, sends.

use egui::{Align2, Event, Key, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use crate::{
    controller::{Action, Button},
    ui::{
        context::ScreenContext,
        keyboard::TO_DISTRESS,
        page::Page,
        theme::{self, GAP, LARGE, Paint, ROUND, TEXT},
    },
};

#[derive(Clone, Default)]
pub struct DistressButton {
    /// It is down, by pointer or key.
    down: bool,
    /// This press began with the cover open, and has not been broken off.
    holding: bool,
    /// This press began with the cover shut.
    lifting: bool,
}

impl DistressButton {
    pub fn show(&mut self, ui: &mut Ui, cx: &ScreenContext) {
        let (tokens, state) = (&cx.tokens, cx.view.snapshot.button);
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        cx.note_control(ui, &cx.text("distress"), rect);
        if ui.input(|input| input.key_pressed(TO_DISTRESS)) {
            response.request_focus();
        }
        let by_key = response.has_focus() && ui.input(|input| input.key_down(Key::Space) || input.key_down(Key::Enter));
        let down = by_key || (response.is_pointer_button_down_on() && response.contains_pointer());
        let began = (down || response.clicked()) && !self.down;
        // The key's release would go to another window, and never reach us.
        let lost_focus = ui.input(|input| input.events.contains(&Event::WindowFocused(false)));
        self.down = down;

        if began && state == Button::Covered {
            self.lifting = true;
        } else if began && down {
            self.holding = true;
            cx.act(Action::PressDistress);
        }
        if self.holding && (!down || lost_focus) {
            self.holding = false;
            cx.act(Action::ReleaseDistress);
        }
        // The cover lifts on letting go, so one long press can never do both things.
        if !down && std::mem::take(&mut self.lifting) {
            if cx.ship().sender().is_ok() {
                cx.act(Action::OpenCover)
            } else {
                cx.open_page(Page::CannotSend)
            }
        }

        let covered = Paint {
            fill: tokens.alarm_container,
            ink: tokens.text,
        };
        let (paint, hint) = match state {
            Button::Covered if !cx.ship().radio.transmits => (covered, cx.text("distress-use-radio")),
            Button::Covered => (covered, cx.text("distress-lift")),
            Button::Open { .. } => (tokens.alarm, cx.text("distress-hold")),
            Button::Held { sends } => {
                let paint = if cx.flash() { tokens.alarm } else { covered };
                (
                    paint,
                    cx.fill("distress-count", &[("seconds", &cx.seconds_until(sends).to_string())]),
                )
            }
        };
        let label = cx.text("distress");
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{label}: {hint}")));
        let painter = ui.painter();
        painter.rect(
            rect,
            ROUND,
            paint.fill,
            Stroke::new(3.0, tokens.alarm.fill),
            StrokeKind::Inside,
        );
        if state == Button::Covered {
            // The cover's hinges.
            for side in [-1.0, 1.0] {
                painter.rect_filled(
                    Rect::from_center_size(
                        rect.center_top() + vec2(side * rect.width() * 0.39, GAP / 2.0),
                        vec2(2.5 * GAP, GAP),
                    ),
                    2,
                    tokens.alarm.fill,
                );
            }
        }
        if response.has_focus() {
            cx.focus_ring(ui, rect);
        }
        painter.text(
            rect.center() + vec2(0.0, 3.0),
            Align2::CENTER_BOTTOM,
            label,
            theme::bold(LARGE),
            paint.ink,
        );
        painter.text(
            rect.center() - vec2(0.0, 1.0),
            Align2::CENTER_TOP,
            hint,
            theme::regular(TEXT),
            paint.ink,
        );
        if let Button::Held { sends } = state {
            let left = sends.saturating_sub(cx.now.elapsed);
            ui.ctx()
                .request_repaint_after(std::time::Duration::from_nanos(left.subsec_nanos().into()));
        }
    }
}
