//! A piece of sea that can be zoomed and moved. What is on it is the caller's to draw.

use std::sync::Arc;

use egui::{
    Align, Align2, Event, EventFilter, Key, Layout, Painter, Rect, Response, Role, Sense, Ui, UiBuilder, Vec2,
    WidgetInfo, vec2,
};

use super::{
    canvas::{Canvas, label_ground},
    coastline::CoastPicture,
    fit::{Scale, Subject},
};
use crate::{
    dsc::Position,
    ui::{
        context::ScreenContext,
        theme::{self, GAP, ROUND, TEXT, TOUCH},
        widgets::{ButtonStyle, Icon},
    },
};

const ARROWS: [(Key, Vec2); 4] = [
    (Key::ArrowLeft, Vec2::LEFT),
    (Key::ArrowRight, Vec2::RIGHT),
    (Key::ArrowUp, Vec2::UP),
    (Key::ArrowDown, Vec2::DOWN),
];
/// In pixels, for one press of an arrow. Chosen by judgement.
const PAN_STEP: f32 = 64.0;
/// Zoom in, zoom out, and the way back.
const BUTTONS: f32 = 3.0;

#[derive(Default)]
pub struct Chart {
    /// Set by the operator. Otherwise the chart follows its subject.
    centre: Option<Position>,
    scale: Option<Scale>,
    coast: Option<CoastPicture>,
    /// The arrows are moving the focus from control to control, so they must be able to move it on from here too.
    arrows_move_focus: bool,
}

impl Chart {
    /// Undoes the operator's zooming and moving.
    pub fn follow(&mut self) {
        self.centre = None;
        self.scale = None;
    }

    /// Fills the space that is left.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &ScreenContext,
        subject: &Subject,
        draw: impl FnOnce(&mut Canvas),
    ) -> Response {
        let tokens = &cx.tokens;
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, cx.text("page-plot")));
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 0, tokens.sea);

        let has_arrows = self.claim_arrows(ui, &response);
        let mut notice = cx.text("plot-not-for-navigation");
        let buttons = Rect::from_min_max(rect.max - vec2(BUTTONS * (TOUCH + GAP), TOUCH + GAP), rect.max);
        // The view is fitted without the hint, so that it does not jump as the focus comes and goes.
        let fitted = subject.fit(rect, &[Notice::new(&painter, cx, rect, notice.clone()).place, buttons]);
        if has_arrows {
            notice = format!("{notice}\n{}", cx.text("plot-keys"));
        }
        let notice = Notice::new(&painter, cx, rect, notice);

        if let Some((centre, scale)) = fitted {
            let (mut centre, scale) = (self.centre.unwrap_or(centre), self.scale.unwrap_or(scale));
            let shift = if has_arrows { arrow_shift(ui) } else { Vec2::ZERO } - response.drag_delta();
            if shift != Vec2::ZERO {
                centre = scale.projection(centre, rect).position_at(rect.center() + shift);
                self.centre = Some(centre);
                self.scale = Some(scale);
            }
            let projection = scale.projection(centre, rect);
            self.coast.take_if(|coast| !coast.serves_for(&projection, tokens));
            let coast = self
                .coast
                .get_or_insert_with(|| CoastPicture::new(&projection, tokens, ui.pixels_per_point()));
            painter.add(Arc::clone(&coast.mesh));
            let mut canvas = Canvas::new(
                painter.clone(),
                projection,
                scale.ring_miles(),
                &[notice.place, buttons],
            );
            draw(&mut canvas);
            canvas.draw_labels(tokens, coast);
            self.controls(ui, cx, scale, &response);
        } else {
            // With no position it is not known to be sea.
            painter.rect_filled(rect, 0, tokens.section);
            let (text, font) = (cx.text("plot-no-position"), theme::regular(TEXT));
            painter.text(rect.center(), Align2::CENTER_CENTER, text, font, tokens.muted);
        }
        painter.rect_filled(notice.place, ROUND, label_ground(tokens));
        painter.galley(notice.place.min + Notice::PADDING, notice.galley, tokens.muted);
        if response.has_focus() {
            cx.focus_ring(ui, rect);
        }
        response
    }

    /// The arrows move the chart once Tab has brought the focus to it, or Enter has been pressed on it.
    fn claim_arrows(&mut self, ui: &Ui, response: &Response) -> bool {
        let pressed = |key| ui.input(|input| input.key_pressed(key));
        if pressed(Key::Tab) {
            self.arrows_move_focus = false;
        } else if response.has_focus() && pressed(Key::Enter) {
            self.arrows_move_focus = !self.arrows_move_focus;
        } else if !response.has_focus() && ARROWS.iter().any(|&(key, _)| pressed(key)) {
            self.arrows_move_focus = true;
        }
        let has_arrows = response.has_focus() && !self.arrows_move_focus;
        let filter = EventFilter {
            horizontal_arrows: has_arrows,
            vertical_arrows: has_arrows,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        has_arrows
    }

    fn controls(&mut self, ui: &mut Ui, cx: &ScreenContext, scale: Scale, chart: &Response) {
        let corner = UiBuilder::new()
            .max_rect(chart.rect.shrink(GAP))
            .layout(Layout::right_to_left(Align::Max));
        let ui = &mut ui.new_child(corner);
        ui.spacing_mut().item_spacing.x = GAP;
        let turned = if chart.hovered() { wheel(ui) } else { 0.0 };
        let [plus, equals, minus, home] = [Key::Plus, Key::Equals, Key::Minus, Key::Home]
            .map(|key| chart.has_focus() && ui.input(|input| input.key_pressed(key)));
        let mut button = |key, icon| cx.styled_button(ui, &cx.text(key), ButtonStyle::IconOnly(icon), true);

        if button("plot-in", Icon::Plus).clicked() || turned > 0.0 || plus || equals {
            self.scale = Some(scale.closer());
        }
        if button("plot-out", Icon::Minus).clicked() || turned < 0.0 || minus {
            self.scale = Some(scale.wider());
        }
        if self.centre.is_some() || self.scale.is_some() {
            let back = button("plot-fit", Icon::Centre);
            if back.clicked() || home {
                self.follow();
                // The button is about to go.
                if back.has_focus() {
                    chart.request_focus();
                }
            }
        }
    }
}

/// The words in the top corner.
struct Notice {
    galley: Arc<egui::Galley>,
    place: Rect,
}

impl Notice {
    const PADDING: Vec2 = vec2(GAP, 2.0);

    fn new(painter: &Painter, cx: &ScreenContext, chart: Rect, text: String) -> Self {
        let width = chart.width() - 2.0 * (GAP + Self::PADDING.x);
        let galley = painter.layout(text, theme::regular(TEXT), cx.tokens.muted, width);
        let place = Rect::from_min_size(chart.min + Vec2::splat(GAP), galley.size() + 2.0 * Self::PADDING);
        Self { galley, place }
    }
}

fn arrow_shift(ui: &Ui) -> Vec2 {
    let mut shift = Vec2::ZERO;
    for (key, direction) in ARROWS {
        shift += direction * PAN_STEP * ui.input(|input| input.num_presses(key)) as f32;
    }
    shift
}

fn wheel(ui: &Ui) -> f32 {
    let turn = |event: &Event| match event {
        Event::MouseWheel { delta, .. } => delta.y,
        _ => 0.0,
    };
    ui.input(|input| input.events.iter().map(turn).sum())
}
