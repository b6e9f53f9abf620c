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
    let real = |mode: &str| mode.is_empty() || mode.starts_with(REAL_MODES);
    let (valid, time, first) = match sentence.formatter() {
        "RMC" => (matches!(field(2), "A" | "D") && real(field(12)), field(1), 3),
        "GLL" => (field(6) == "A" && real(field(7)), field(5), 1),
        "GGA" => (matches!(field(6), "1" | "2" | "3" | "4" | "5" | "9"), field(1), 2),
        _ => (field(6).contains(REAL_MODES) && !field(6).contains('S'), field(1), 2),
    };
    if !valid {
        return Err(Unusable::NoFix);
    }
    let [lat, north, lon, east] = [0, 1, 2, 3].map(|offset| field(first + offset));
    let number = |text: &str, limit: f64| text.parse().ok().filter(|number| (0.0..=limit).contains(number));
    let motion = match number(field(7), 102.0) {
        Some(knots) if sentence.formatter() == "RMC" => Some(Motion {
            knots,
            course: number(field(8), 360.0),
        }),
        _ => None,
    };
    let position = || {
        let time = if is_number(time, 6) { time } else { "" };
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
    (is_number(lat, 4) && is_number(lon, 5))
        .then(position)
        .flatten()
        .ok_or(Unusable::Field("position"))
}

/// So many digits, the last two of them minutes or seconds, and then perhaps decimals.
fn is_number(text: &str, digits: usize) -> bool {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    whole.len() == digits
        && whole.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit())
        && whole.get(digits - 2..).is_some_and(|sixtieths| sixtieths < "60")
}

/// A valid position from a receiver.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GnssFix {
    pub position: Position,
    /// The receiver's own time for it.
    pub time: Option<TimeOfDay>,
    pub motion: Option<Motion>,
}
