//! The window's icon: an aerial on a blue tile. `assets/watchkeeper.svg` is the same drawing.

use egui::{IconData, Pos2, Vec2, pos2};

use super::theme::Tokens;
use crate::store::Palette;

const SIDE: u16 = 128;
const HEAD: Pos2 = pos2(64.0, 54.0);
const FOOT: f32 = 104.0;
const HALF_STROKE: f32 = 4.0;

pub fn icon() -> IconData {
    let paint = Tokens::of(Palette::Day).selected;
    let cover = |distance: f32| (0.5 - distance).clamp(0.0, 1.0);
    let pixel = |(x, y): (u16, u16)| {
        let at = pos2(f32::from(x) + 0.5, f32::from(y) + 0.5);
        let [red, green, blue, _] = paint.fill.lerp_to_gamma(paint.ink, cover(from_aerial(at))).to_array();
        [red, green, blue, (cover(from_tile(at)) * 255.0) as u8]
    };
    let rgba = (0..SIDE)
        .flat_map(|y| (0..SIDE).map(move |x| (x, y)))
        .flat_map(pixel)
        .collect();
    IconData {
        rgba,
        width: SIDE.into(),
        height: SIDE.into(),
    }
}

/// Distances are negative inside the shape.
fn from_tile(at: Pos2) -> f32 {
    ((at - pos2(64.0, 64.0)).abs() - Vec2::splat(36.0))
        .max(Vec2::ZERO)
        .length()
        - 24.0
}

fn from_aerial(at: Pos2) -> f32 {
    let mast = at.distance(pos2(HEAD.x, at.y.clamp(HEAD.y, FOOT))) - HALF_STROKE;
    // The waves are alike in all four quarters.
    let folded = (at - HEAD).abs();
    let wave = |radius: f32| (folded - Vec2::angled(folded.angle().min(0.7)) * radius).length() - HALF_STROKE;
    mast.min(folded.length() - 9.0).min(wave(24.0)).min(wave(42.0))
}
