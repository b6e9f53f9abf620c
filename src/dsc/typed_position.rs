//! Positions as people type them.

use std::str::FromStr;

use super::{BadText, Position};

const SIDES: [char; 4] = ['N', 'S', 'E', 'W'];

/// Takes `50 15.2N 4 7.5W`, `N50°15'12" W4°7'30"` and `50.25,-4.125`, with a decimal point or
/// comma.
impl FromStr for Position {
    type Err = BadText;

    fn from_str(text: &str) -> Result<Self, BadText> {
        let text = text.trim().to_uppercase().replace('−', "-");
        let (lat, lon) = if text.contains(SIDES) {
            with_sides(&text)
        } else {
            signed(&text)
        }?;
        Self::new(lat, lon).ok_or(BadText::PositionRange)
    }
}

fn signed(text: &str) -> Result<(f64, f64), BadText> {
    let mut words: Vec<&str> = text
        .split([' ', '\t', ';'])
        .map(|word| word.trim_matches(','))
        .collect();
    words.retain(|word| !word.is_empty());
    if let [one] = words[..] {
        words = one.split(',').collect();
    }
    match words[..] {
        [lat, lon] => Ok((decimal(lat)?, decimal(lon)?)),
        _ => Err(BadText::Position),
    }
}

fn with_sides(text: &str) -> Result<(f64, f64), BadText> {
    let sides: Vec<&str> = text.matches(SIDES).collect();
    let parts: Vec<&str> = text.split(SIDES).collect();
    match (&sides[..], &parts[..]) {
        (&[north @ ("N" | "S"), east @ ("E" | "W")], &(["", lat, lon] | [lat, lon, ""])) => {
            let sign = |side| if matches!(side, "S" | "W") { -1.0 } else { 1.0 };
            Ok((sign(north) * sexagesimal(lat)?, sign(east) * sexagesimal(lon)?))
        }
        _ => Err(BadText::Position),
    }
}

/// Degrees, then perhaps minutes, then perhaps seconds. Only the last may have decimals.
fn sexagesimal(text: &str) -> Result<f64, BadText> {
    let parts = text
        .split(|c: char| c.is_whitespace() || "°º'’′\"”″;/".contains(c))
        .map(|word| word.trim_matches(','))
        .filter(|word| !word.is_empty())
        .map(decimal)
        .collect::<Result<Vec<f64>, _>>()?;
    let Some((_, leading)) = parts.split_last() else {
        return Err(BadText::Position);
    };
    if parts.len() > 3 || leading.iter().any(|n| n.fract() != 0.0) || parts.iter().any(|n| n.is_sign_negative()) {
        return Err(BadText::Position);
    }
    if parts.iter().skip(1).any(|&n| n >= 60.0) {
        return Err(BadText::PositionRange);
    }
    Ok(parts
        .iter()
        .zip([1.0, 60.0, 3600.0])
        .map(|(n, per_degree)| n / per_degree)
        .sum())
}

fn decimal(word: &str) -> Result<f64, BadText> {
    let number = word.trim_end_matches('°').replace(',', ".").parse::<f64>();
    number.ok().filter(|n| n.is_finite()).ok_or(BadText::Position)
}
