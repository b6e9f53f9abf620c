//! From the globe to the screen.

use egui::{Pos2, Rect, Vec2, vec2};

use crate::dsc::Position;

/// Nautical miles in a radian of the globe.
pub const MILES: f64 = 180.0 * 60.0 / std::f64::consts::PI;

/// Azimuthal equidistant: range and bearing from the centre are true, and neither the date line
/// nor a pole is a special place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    pub centre: Position,
    /// Nautical miles from the centre to the nearer edge.
    pub range: f64,
    pub rect: Rect,
}

impl Projection {
    pub fn pixels_a_mile(&self) -> f64 {
        f64::from(self.rect.size().min_elem()) / 2.0 / self.range
    }

    /// Miles from the centre to a corner.
    pub fn reach(&self) -> f64 {
        f64::from(self.rect.size().length()) / 2.0 / self.pixels_a_mile()
    }

    pub fn place(&self, position: Position) -> Pos2 {
        self.place_degrees(position.lat(), position.lon())
    }

    pub fn place_degrees(&self, lat: f64, lon: f64) -> Pos2 {
        let (east, north) = miles_from(self.centre, lat, lon);
        self.rect.center() + vec2(east as f32, -north as f32) * self.pixels_a_mile() as f32
    }

    pub fn position_at(&self, place: Pos2) -> Position {
        let offset: Vec2 = place - self.rect.center();
        let bearing = f64::from(offset.x).atan2(f64::from(-offset.y)).to_degrees();
        self.centre
            .moved(bearing, f64::from(offset.length()) / self.pixels_a_mile())
    }
}

/// East and north on the projection, on a sphere. Near enough to draw by, and quick.
pub fn miles_from(centre: Position, lat: f64, lon: f64) -> (f64, f64) {
    let ((sin_centre, cos_centre), (sin_lat, cos_lat)) =
        (centre.lat().to_radians().sin_cos(), lat.to_radians().sin_cos());
    let (sin_lon, cos_lon) = (lon - centre.lon()).to_radians().sin_cos();
    let (east, north) = (cos_lat * sin_lon, cos_centre * sin_lat - sin_centre * cos_lat * cos_lon);
    let across = east.hypot(north);
    let scale =
        MILES * across.atan2(sin_centre * sin_lat + cos_centre * cos_lat * cos_lon) / across.max(f64::MIN_POSITIVE);
    (east * scale, north * scale)
}
