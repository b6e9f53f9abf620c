//! Where a station is, and how it moves.

use std::time::Duration;

use crate::dsc::Position;

/// The mean radius, in nautical miles.
const EARTH_RADIUS: f64 = 3440.0;

/// Degrees on a sphere. The ellipsoid of [`Position`] is too slow for every pair of stations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LatLon {
    pub lat: f64,
    pub lon: f64,
}

impl LatLon {
    pub fn miles_to(self, other: Self) -> f64 {
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let across = self.lat.to_radians().cos() * other.lat.to_radians().cos() * haversine(other.lon - self.lon);
        2.0 * EARTH_RADIUS * (haversine(other.lat - self.lat) + across).sqrt().min(1.0).asin()
    }

    /// By mid-latitude sailing.
    pub fn moved(self, course: f64, miles: f64) -> Self {
        let (east, north) = course.to_radians().sin_cos();
        let lat = (self.lat + north * miles / 60.0).clamp(-89.0, 89.0);
        let lon = self.lon + east * miles / 60.0 / ((self.lat + lat) / 2.0).to_radians().cos();
        Self {
            lat,
            lon: (lon + 180.0).rem_euclid(360.0) - 180.0,
        }
    }

    pub fn position(self) -> Option<Position> {
        Position::new(self.lat, self.lon)
    }
}

impl From<Position> for LatLon {
    fn from(position: Position) -> Self {
        Self {
            lat: position.lat(),
            lon: position.lon(),
        }
    }
}

/// A steady course and speed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Track {
    pub from: LatLon,
    pub since: Duration,
    pub course: f64,
    pub knots: f64,
}

impl Track {
    pub fn at(&self, time: Duration) -> LatLon {
        self.from.moved(
            self.course,
            self.knots * time.saturating_sub(self.since).as_secs_f64() / 3600.0,
        )
    }
}
