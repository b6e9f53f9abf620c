//! Own position from RMC, GGA, GLL and GNS.

use nmea::{NmeaSentence, SentenceType, sentences as parse};

use super::{Sentence, Unusable};
use crate::dsc::{Position, TimeOfDay};

/// The mode letters of a real fix. The rest are estimated, manual, simulated or none.
const REAL_MODES: [char; 5] = ['A', 'D', 'F', 'P', 'R'];

/// Over the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub knots: f64,
    pub course: Option<f64>,
}

/// Validity is judged here, because the `nmea` crate takes a simulator's fix for a good one. It
/// is then given only the time and the position, so that a wrong date does not cost a good fix.
pub fn read(sentence: &Sentence) -> Result<GnssFix, Unusable> {
    let field = |number| sentence.field(number);
    let letters = |number| field(number).to_ascii_uppercase();
    let real = |mode: &str| mode.is_empty() || mode.starts_with(REAL_MODES);
    let (valid, time, first) = match sentence.formatter() {
        "RMC" => (matches!(&*letters(2), "A" | "D") && real(&letters(12)), field(1), 3),
        // Before NMEA 0183 version 2 it ended with the position or the time.
        "GLL" if sentence.field_count() <= 5 => (!field(1).is_empty(), field(5), 1),
        "GLL" => (letters(6) == "A" && real(&letters(7)), field(5), 1),
        "GGA" => (matches!(field(6).parse(), Ok(1..=5 | 9u8)), field(1), 2),
        _ => (
            letters(6).contains(REAL_MODES) && !letters(6).contains('S'),
            field(1),
            2,
        ),
    };
    if !valid {
        return Err(Unusable::NoFix);
    }
    let [lat, north, lon, east] = [0, 1, 2, 3].map(|offset| letters(first + offset));
    let number = |text: &str, limit: f64| text.parse().ok().filter(|number| (0.0..=limit).contains(number));
    let motion = match number(field(7), 102.0) {
        Some(knots) if sentence.formatter() == "RMC" => Some(Motion {
            knots,
            course: number(field(8), 360.0),
        }),
        _ => None,
    };
    let position = || {
        if could_be_degrees(&lat, 2) && could_be_degrees(&lon, 3) {
            return None;
        }
        let (lat, lon) = (padded(&lat, 4)?, padded(&lon, 5)?);
        // Four digits alone could be hhmm or mmss.
        let is_clear = time.len() > 4 || time.contains('.');
        let time = padded(time, 6).filter(|time| is_clear && time.as_str() < "24");
        let time = time.unwrap_or_default();
        let data = format!("{time},A,{lat},{north},{lon},{east},,,,,");
        let fix = parse::parse_rmc(NmeaSentence {
            talker_id: "GP",
            message_id: SentenceType::RMC,
            data: &data,
            checksum: 0,
        })
        .ok()?;
        // Exactly 0°N 0°E is what a receiver says before it has found itself.
        let (lat, lon) = fix.lat.zip(fix.lon).filter(|&place| place != (0.0, 0.0))?;
        Some(GnssFix {
            position: Position::new(lat, lon)?,
            time: fix.fix_time.as_ref().map(TimeOfDay::of),
            motion,
        })
    };
    position().ok_or(Unusable::Field("position"))
}

/// With exactly so many digits before the point, the last two of them minutes or seconds. Some
/// equipment leaves leading zeros out, and some adds one.
fn padded(text: &str, digits: usize) -> Option<String> {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let all_digits = whole.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit());
    if !all_digits || whole.len() + decimals.len() == 0 {
        return None;
    }
    let whole = format!("{:0>digits$}", whole.trim_start_matches('0'));
    if whole.len() > digits || whole.get(digits - 2..)? >= "60" {
        return None;
    }
    Some(format!("{whole}.{decimals:0<1}"))
}

/// Decimal degrees, which some programs write by mistake, would be read as minutes off 0°N 0°E.
fn could_be_degrees(text: &str, digits: usize) -> bool {
    text.split('.').next().is_some_and(|whole| whole.len() <= digits)
}

/// A valid position from a receiver.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GnssFix {
    pub position: Position,
    /// The receiver's own time for it.
    pub time: Option<TimeOfDay>,
    pub motion: Option<Motion>,
}
