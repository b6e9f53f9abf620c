//! Positions and their times (§ 8.1.2, § 8.1.3).

use std::{fmt, str::FromStr};

use chrono::{DateTime, DurationRound, TimeDelta, Timelike, Utc};
use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::{
    BadText, Coded,
    sequence::{number, pairs},
};

/// The finest step that a call can carry is a ten-thousandth of a minute (M.821).
const PER_MINUTE: u32 = 10_000;
const PER_DEGREE: u32 = 60 * PER_MINUTE;
const METRES_PER_MILE: f64 = 1852.0;

/// Sign and size are kept apart, as on the air: 0°00'S must stay south when it is refined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Angle {
    negative: bool,
    steps: u32,
}

impl Angle {
    fn from_degrees(degrees: f64, limit: f64) -> Option<Self> {
        let steps = (degrees.abs() * f64::from(PER_DEGREE)).round() as u32;
        (degrees.abs() <= limit).then_some(Self {
            negative: degrees < 0.0,
            steps,
        })
    }

    /// From the digits `dddmm`.
    fn from_digits(digits: u64, negative: bool, limit: u32) -> Option<Self> {
        let (degrees, minutes) = (u32::try_from(digits / 100).ok()?, (digits % 100) as u32);
        let steps = degrees * PER_DEGREE + minutes * PER_MINUTE;
        (minutes < 60 && steps <= limit * PER_DEGREE).then_some(Self { negative, steps })
    }

    /// Cut, not rounded: the expansion adds the rest.
    fn digits(self) -> u64 {
        u64::from(self.steps / PER_DEGREE * 100 + self.steps % PER_DEGREE / PER_MINUTE)
    }

    fn degrees(self) -> f64 {
        f64::from(self.steps) / f64::from(PER_DEGREE) * if self.negative { -1.0 } else { 1.0 }
    }

    fn refined(self, decimals: u16, limit: u32) -> Self {
        let steps = self.steps - self.steps % PER_MINUTE + u32::from(decimals);
        Self {
            steps: steps.min(limit * PER_DEGREE),
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    lat: Angle,
    lon: Angle,
    /// Known to better than the whole minute that a call without an expansion gives.
    fine: bool,
}

impl Position {
    /// From decimal degrees, north and east positive.
    pub fn new(lat: f64, lon: f64) -> Option<Self> {
        let (lat, lon) = (Angle::from_degrees(lat, 90.0)?, Angle::from_degrees(lon, 180.0)?);
        Some(Self { lat, lon, fine: true })
    }

    pub fn lat(self) -> f64 {
        self.lat.degrees()
    }

    pub fn lon(self) -> f64 {
        self.lon.degrees()
    }

    /// The four decimals of each minute, if they are known.
    pub fn refinement(self) -> Option<(u16, u16)> {
        let decimals = |angle: Angle| (angle.steps % PER_MINUTE) as u16;
        self.fine.then(|| (decimals(self.lat), decimals(self.lon)))
    }

    pub fn refined(self, (lat, lon): (u16, u16)) -> Self {
        Self {
            lat: self.lat.refined(lat, 90),
            lon: self.lon.refined(lon, 180),
            fine: true,
        }
    }

    /// Nautical miles and true bearing to `other`, by the shortest way.
    pub fn range_and_bearing(self, other: Self) -> (f64, f64) {
        let (metres, bearing, _, _): (f64, f64, f64, f64) =
            Geodesic::wgs84().inverse(self.lat(), self.lon(), other.lat(), other.lon());
        (metres / METRES_PER_MILE, bearing.rem_euclid(360.0))
    }

    /// Where one arrives after `miles` on an initial true `bearing`.
    pub fn moved(self, bearing: f64, miles: f64) -> Self {
        use geographiclib_rs::DirectGeodesic;
        let (lat, lon): (f64, f64) = Geodesic::wgs84().direct(self.lat(), self.lon(), bearing, miles * METRES_PER_MILE);
        Self::new(lat, lon).unwrap_or(self)
    }
}

/// The first digit of a position or an area: whether it lies south, and whether west.
pub fn quadrant(digit: u64) -> Option<(bool, bool)> {
    (digit < 4).then_some((digit >= 2, digit % 2 == 1))
}

pub fn quadrant_digit(south: bool, west: bool) -> u64 {
    u64::from(south) * 2 + u64::from(west)
}

/// `Pos1` of Table A1-7.
impl Coded for Option<Position> {
    fn encode(&self) -> Vec<u8> {
        self.map_or(vec![99; 5], |Position { lat, lon, .. }| {
            let quadrant = quadrant_digit(lat.negative, lon.negative);
            pairs(quadrant * 1_000_000_000 + lat.digits() * 100_000 + lon.digits(), 5)
        })
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        // Ten nines mean unknown. Some coast stations put a quadrant in place of the first.
        if matches!(symbols, [_, 99, 99, 99, 99] | [126, 126, 126, 126, 126]) {
            return Some(None);
        }
        let digits = number(symbols)?;
        let (south, west) = quadrant(digits / 1_000_000_000)?;
        let lat = Angle::from_digits(digits / 100_000 % 10_000, south, 90)?;
        let lon = Angle::from_digits(digits % 100_000, west, 180)?;
        Some(Some(Position { lat, lon, fine: false }))
    }
}

/// `42°31.4589'N 083°12.4494'W`, or `42°31'N 083°12'W` when no more is known.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |angle: Angle, width: usize, sides: [char; 2]| {
            let (degrees, minutes) = (angle.digits() / 100, angle.digits() % 100);
            let decimals = if self.fine {
                format!(".{:04}", angle.steps % PER_MINUTE)
            } else {
                String::new()
            };
            format!(
                "{degrees:0width$}°{minutes:02}{decimals}'{}",
                sides[usize::from(angle.negative)]
            )
        };
        write!(
            f,
            "{} {}",
            write(self.lat, 2, ['N', 'S']),
            write(self.lon, 3, ['E', 'W'])
        )
    }
}

/// The hour and minute, UTC, at which a position held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeOfDay {
    hour: u8,
    minute: u8,
}

impl TimeOfDay {
    pub fn new(hour: u8, minute: u8) -> Option<Self> {
        (hour < 24 && minute < 60).then_some(Self { hour, minute })
    }

    pub fn of(time: &impl Timelike) -> Self {
        Self {
            hour: time.hour() as u8,
            minute: time.minute() as u8,
        }
    }

    /// Minutes from `earlier` on to this time, going past midnight if need be.
    pub fn minutes_since(self, earlier: Self) -> u16 {
        let minutes = |time: Self| u16::from(time.hour) * 60 + u16::from(time.minute);
        (minutes(self) + 24 * 60 - minutes(earlier)) % (24 * 60)
    }

    /// The last time, up to `limit`, that a clock read this.
    pub fn latest_before(self, limit: DateTime<Utc>) -> DateTime<Utc> {
        let minute = limit.duration_trunc(TimeDelta::minutes(1)).unwrap_or(limit);
        minute - TimeDelta::minutes(Self::of(&limit).minutes_since(self).into())
    }
}

impl Coded for Option<TimeOfDay> {
    fn encode(&self) -> Vec<u8> {
        self.map_or(vec![88, 88], |time| vec![time.hour, time.minute])
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        match *symbols {
            [88, 88] | [126, 126] => Some(None),
            [hour, minute] => TimeOfDay::new(hour, minute).map(Some),
            _ => None,
        }
    }
}

impl FromStr for TimeOfDay {
    type Err = BadText;

    fn from_str(text: &str) -> Result<Self, BadText> {
        let digits = text.trim().replacen([':', '.', ' '], "", 1);
        let n: u16 = digits
            .parse()
            .ok()
            .filter(|_| (3..=4).contains(&digits.len()))
            .ok_or(BadText::Time)?;
        Self::new((n / 100) as u8, (n % 100) as u8).ok_or(BadText::Time)
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}", self.hour, self.minute)
    }
}
