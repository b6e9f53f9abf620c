//! A receiver's waterfall, with the newest at the right and the highest pitch at the top, and its level beside it.

use std::time::Duration;

use egui::{ColorImage, Id, Rect, Role, Sense, TextureHandle, TextureOptions, Ui, WidgetInfo, pos2, vec2};

use crate::{
    modem::Waterfall,
    radio::Signal,
    ui::{context::ScreenContext, theme::GAP},
};

const REDRAW_INTERVAL: Duration = Duration::from_millis(500);
/// The least width of a column, in pixels. A narrow tile shows less than the whole minute.
const COLUMN_WIDTH: f32 = 2.0;
const LEVEL_WIDTH: f32 = 8.0;
/// The foot of the level's bar, in dB of full scale. A software radio's noise lies above it.
const QUIETEST_DB: f32 = -80.0;
/// Above this the input is close to clipping.
const TOO_LOUD_DB: f32 = -1.0;

/// `index` tells one receiver's from another's.
pub fn show(ui: &mut Ui, cx: &ScreenContext, index: usize, signal: &Signal, height: f32) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let decibels = (20.0 * signal.level.log10()).clamp(QUIETEST_DB, 0.0);
    response.widget_info(|| {
        let label = cx.fill("receiver-signal", &[("level", &format!("{decibels:.0}"))]);
        WidgetInfo::labeled(Role::Image, true, label)
    });
    if !ui.is_rect_visible(rect) {
        return;
    }
    let (tokens, painter) = (&cx.tokens, ui.painter());

    let bar = rect.with_min_x(rect.right() - LEVEL_WIDTH);
    let filled = bar.with_min_y(bar.top() + bar.height() * decibels / QUIETEST_DB);
    let colour = if decibels > TOO_LOUD_DB {
        tokens.warning.fill
    } else {
        tokens.accent
    };
    painter.rect_filled(bar, 2, tokens.outline);
    painter.rect_filled(filled, 2, colour);

    let place = rect.with_max_x(bar.left() - GAP / 2.0);
    let width = ((place.width() / COLUMN_WIDTH) as usize).clamp(1, Waterfall::COLUMNS);
    let columns = signal.waterfall.shades(width);
    let mut image = ColorImage::filled([width, Waterfall::ROWS], tokens.section);
    for (x, column) in (width - columns.len()..).zip(&columns) {
        for (y, &shade) in column.iter().rev().enumerate() {
            image[(x, y)] = tokens.section.lerp_to_gamma(tokens.accent, shade);
        }
    }
    let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
    painter.image(texture(ui, index, image).id(), place, whole, egui::Color32::WHITE);
    ui.ctx().request_repaint_after(REDRAW_INTERVAL);
}

/// Kept from frame to frame, since a texture is freed with its last handle.
fn texture(ui: &Ui, index: usize, image: ColorImage) -> TextureHandle {
    let id = Id::unique(("waterfall", index));
    if let Some(mut texture) = ui.data(|data| data.get_temp::<TextureHandle>(id)) {
        texture.set(image, TextureOptions::NEAREST);
        return texture;
    }
    let texture = ui.ctx().load_texture("waterfall", image, TextureOptions::NEAREST);
    ui.data_mut(|data| data.insert_temp(id, texture.clone()));
    texture
}
