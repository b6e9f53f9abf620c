//! The box that addresses every ship within it (§ 5.3; Part 2 Annex B).

use std::fmt;

use super::{
    BadText, Coded, Position,
    position::{quadrant, quadrant_digit},
    sequence::{number, pairs},
};

/// A geographic area to call: whole degrees, running south and east from the north-west corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    north: i16,
    west: i16,
    height: u8,
    width: u8,
}

impl Area {
    /// The smallest box that holds a circle with a radius in nautical miles (EN 300 338-2 B.1).
    /// A box is cut on its south and east to 99 degrees (B.3), so it holds only part of a very wide circle.
    /// It fails unless the radius is finite and above zero.
    pub fn around(centre: Position, miles: f64) -> Result<Self, BadText> {
        let half_height = miles / 60.0;
        let half_width = (half_height / centre.lat().to_radians().cos()).min(49.0);
        let north = centre.lat() + half_height;
        let west = centre.lon() - half_width;
        Self::covering(north, west, 2.0 * half_height, 2.0 * half_width)
    }

    /// Rounds a box outward to whole degrees (B.2) and cuts it to what a call can say (B.3).
    pub(crate) fn covering(north: f64, west: f64, height: f64, width: f64) -> Result<Self, BadText> {
        // An edge that lies on a whole degree must not be pushed out by rounding error.
        const SLACK: f64 = 1e-9;
        if !(height > 0.0 && width > 0.0 && (north + west + height + width).is_finite()) {
            return Err(BadText::Area);
        }
        let top = (north - SLACK).ceil().clamp(-89.0, 90.0);
        let bottom = (north - height + SLACK).floor().max(-90.0);
        let left = (west + SLACK).floor();
        let right = (west + width - SLACK).ceil();
        Ok(Self {
            north: top as i16,
            west: ((left + 180.0).rem_euclid(360.0) - 180.0) as i16,
            height: (top - bottom).clamp(1.0, 99.0) as u8,
            width: (right - left).clamp(1.0, 99.0) as u8,
        })
    }

    /// Latitudes and longitudes round its edge, close enough together to draw it by.
    pub(crate) fn outline(self) -> impl Iterator<Item = (f64, f64)> {
        const STEPS: u8 = 16;
        let side = |side: u8| (0..STEPS).map(move |step| (side, f64::from(step) / f64::from(STEPS)));
        (0..4).flat_map(side).map(move |(side, part)| {
            let (south, east) = [(0.0, part), (part, 1.0), (1.0, 1.0 - part), (1.0 - part, 0.0)][usize::from(side)];
            let lon = f64::from(self.west) + east * f64::from(self.width);
            (
                (f64::from(self.north) - south * f64::from(self.height)).max(-90.0),
                (lon + 180.0).rem_euclid(360.0) - 180.0,
            )
        })
    }

    /// Whether a ship at `position` is addressed. The edges count as inside.
    pub fn contains(self, position: Position) -> bool {
        let south_of_corner = f64::from(self.north) - position.lat();
        let east_of_corner = (position.lon() - f64::from(self.west)).rem_euclid(360.0);
        let at_pole = position.lat().abs() == 90.0;
        (0.0..=f64::from(self.height)).contains(&south_of_corner)
            && (at_pole || east_of_corner <= f64::from(self.width))
    }
}

impl Coded for Area {
    fn encode(&self) -> Vec<u8> {
        let corner = quadrant_digit(self.north < 0, self.west < 0) * 100_000
            + u64::from(self.north.unsigned_abs()) * 1000
            + u64::from(self.west.unsigned_abs());
        [pairs(corner, 3), vec![self.height, self.width]].concat()
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        let digits = number(symbols)?;
        let (south, west) = quadrant(digits / 1_000_000_000)?;
        let lat = (digits / 10_000_000 % 100) as i16;
        let lon = (digits / 10_000 % 1000) as i16;
        if lat > 90 || lon > 180 {
            return None;
        }
        Some(Self {
            north: if south { -lat } else { lat },
            west: if west { -lon } else { lon },
            height: (digits / 100 % 100) as u8,
            width: (digits % 100) as u8,
        })
    }
}

/// By its edges: `44°N–39°N 003°E–011°E`.
impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lat = |n: i16| format!("{:02}°{}", n.abs(), if n < 0 { 'S' } else { 'N' });
        let lon = |n: i16| format!("{:03}°{}", n.abs(), if n < 0 { 'W' } else { 'E' });
        let south = (self.north - i16::from(self.height)).max(-90);
        let east = self.west + i16::from(self.width);
        let east = if east > 180 { east - 360 } else { east };
        write!(f, "{}–{} {}–{}", lat(self.north), lat(south), lon(self.west), lon(east))
    }
}
