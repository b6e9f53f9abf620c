//! The world's shores, read from `assets/coastline.bin`. `scripts/convert-data.py` describes the file.

use std::sync::LazyLock;

use super::projection::miles_from;
use crate::dsc::Position;

const FILE: &[u8] = include_bytes!("../../../assets/coastline.bin");
const STEPS_A_DEGREE: f64 = 500.0;

pub static SHORES: LazyLock<Vec<Shore>> = LazyLock::new(|| {
    let mut numbers = Numbers(FILE);
    std::iter::from_fn(|| Shore::read(&mut numbers)).collect()
});

/// A short piece of shore, with the land on its right. Its points stay packed until they are wanted.
pub struct Shore {
    packed: Numbers,
    count: usize,
    /// The latitude and longitude of the middle of its bounds, and how many degrees they reach each way.
    middle: (f64, f64),
    half_size: (f64, f64),
    /// No point is further than this from the middle.
    radius_miles: f64,
}

impl Shore {
    fn read(numbers: &mut Numbers) -> Option<Self> {
        let count = usize::try_from(numbers.next()?).ok()?;
        let packed = numbers.clone();
        let (mut south, mut north, mut west, mut east) = (f64::MAX, f64::MIN, f64::MAX, f64::MIN);
        for (lat, lon) in points(&mut *numbers, count) {
            (south, north) = (south.min(lat), north.max(lat));
            (west, east) = (west.min(lon), east.max(lon));
        }
        let middle = (south.midpoint(north), west.midpoint(east));
        let half_size = (north - middle.0, east - middle.1);
        Some(Self {
            packed,
            count,
            middle,
            half_size,
            // Along the middle's parallel and then a meridian, which is never shorter than the direct way.
            radius_miles: 60.0 * (half_size.0 + half_size.1 * middle.0.to_radians().cos()),
        })
    }

    /// Whether any of it may be so near.
    pub fn comes_within(&self, miles: f64, of: Position) -> bool {
        let limit = miles + self.radius_miles;
        if 60.0 * (self.middle.0 - of.lat()).abs() > limit {
            return false;
        }
        let (east, north) = miles_from(of, self.middle.0, self.middle.1);
        east.hypot(north) <= limit
    }

    /// Whether it may cross the meridian on the way from there to the North Pole.
    pub fn lies_north_of(&self, position: Position) -> bool {
        let east = (self.middle.1 - position.lon() + 180.0).rem_euclid(360.0) - 180.0;
        east.abs() <= self.half_size.1 + 1.0 / STEPS_A_DEGREE && self.middle.0 + self.half_size.0 >= position.lat()
    }

    /// Latitudes and longitudes, about so far apart at least. Both ends are always among them, so pieces still join.
    pub fn outline(&self, spacing_miles: f64) -> Vec<(f64, f64)> {
        let (spacing, lon_scale) = (spacing_miles / 60.0, self.middle.0.to_radians().cos());
        let mut kept: Vec<(f64, f64)> = Vec::new();
        for (index, (lat, lon)) in points(self.packed.clone(), self.count).enumerate() {
            let is_apart = |last: &(f64, f64)| (lat - last.0).abs().max((lon - last.1).abs() * lon_scale) >= spacing;
            if index + 1 == self.count || kept.last().is_none_or(is_apart) {
                kept.push((lat, lon));
            }
        }
        kept
    }
}

fn points(mut steps: impl Iterator<Item = i32>, count: usize) -> impl Iterator<Item = (f64, f64)> {
    let (mut lon, mut lat) = (0, 0);
    (0..count).map_while(move |_| {
        lon += steps.next()?;
        lat += steps.next()?;
        Some((f64::from(lat) / STEPS_A_DEGREE, f64::from(lon) / STEPS_A_DEGREE))
    })
}

/// Zigzag varints.
#[derive(Clone)]
struct Numbers(&'static [u8]);

impl Iterator for Numbers {
    type Item = i32;

    fn next(&mut self) -> Option<i32> {
        let mut zigzag = 0;
        for shift in [0, 7, 14, 21] {
            let byte = self.0.split_off_first()?;
            zigzag |= i32::from(byte & 0x7F) << shift;
            if byte & 0x80 == 0 {
                break;
            }
        }
        Some((zigzag >> 1) ^ -(zigzag & 1))
    }
}
