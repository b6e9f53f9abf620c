//! The trainee's GNSS receiver.

use super::Track;
use crate::{controller::Now, dsc::Position, instruments::Sentence};

/// The sentence that gives this fix.
pub fn rmc(position: Position, track: Track, now: Now) -> Sentence {
    let angle = |degrees: f64, width: usize| {
        let steps = (degrees.abs() * 600_000.0).round() as u64;
        format!(
            "{:0width$}{:02}.{:04}",
            steps / 600_000,
            steps % 600_000 / 10_000,
            steps % 10_000
        )
    };
    let lat = position.lat();
    let lon = position.lon();
    let time = now.utc.format("%H%M%S").to_string();
    let north = if lat < 0.0 { "S" } else { "N" };
    let east = if lon < 0.0 { "W" } else { "E" };
    let knots = format!("{:.1}", track.knots);
    let course = format!("{:.1}", track.course);
    let date = now.utc.format("%d%m%y").to_string();
    Sentence::new(
        "$GPRMC",
        &[
            &time,
            "A",
            &angle(lat, 2),
            north,
            &angle(lon, 3),
            east,
            &knots,
            &course,
            &date,
            "",
            "",
            "A",
        ],
    )
}
