//! Positions and their times (§ 8.1.2, § 8.1.3).

use std::{fmt, str::FromStr};

#[cfg(feature = "app")]
use chrono::{DateTime, DurationRound, TimeDelta, Timelike, Utc};
#[cfg(feature = "app")]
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
        if degrees.abs() <= limit {
            Some(Self {
                negative: degrees < 0.0,
                steps,
            })
        } else {
            None
        }
    }

    /// From the digits `dddmm`.
    fn from_digits(digits: u64, negative: bool, limit: u32) -> Option<Self> {
        let degrees = u32::try_from(digits / 100).ok()?;
        let minutes = (digits % 100) as u32;
        let steps = degrees * PER_DEGREE + minutes * PER_MINUTE;
        if minutes < 60 && steps <= limit * PER_DEGREE {
            Some(Self { negative, steps })
        } else {
            None
        }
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

/// A latitude and a longitude. A call carries whole minutes, and its expansion four decimals more.
///
/// It parses from text such as `50 15.2N 4 7.5W` or `50.25,-4.125`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    lat: Angle,
    lon: Angle,
    /// Known to better than the whole minute that a call without an expansion gives.
    fine: bool,
}

impl Position {
    /// From decimal degrees, north and east positive. `None` if either is out of range.
    pub fn new(lat: f64, lon: f64) -> Option<Self> {
        let lat = Angle::from_degrees(lat, 90.0)?;
        let lon = Angle::from_degrees(lon, 180.0)?;
        Some(Self { lat, lon, fine: true })
    }

    /// The latitude in decimal degrees, north positive.
    pub fn lat(self) -> f64 {
        self.lat.degrees()
    }

    /// The longitude in decimal degrees, east positive.
    pub fn lon(self) -> f64 {
        self.lon.degrees()
    }

    /// The four decimals of each minute, if they are known.
    pub(crate) fn refinement(self) -> Option<(u16, u16)> {
        let decimals = |angle: Angle| (angle.steps % PER_MINUTE) as u16;
        self.fine.then(|| (decimals(self.lat), decimals(self.lon)))
    }

    pub(crate) fn refined(self, (lat, lon): (u16, u16)) -> Self {
        Self {
            lat: self.lat.refined(lat, 90),
            lon: self.lon.refined(lon, 180),
            fine: true,
        }
    }

    /// Nautical miles and true bearing to `other`, by the shortest way.
    #[cfg(feature = "app")]
    pub(crate) fn range_and_bearing(self, other: Self) -> (f64, f64) {
        let (metres, bearing, _, _): (f64, f64, f64, f64) =
            Geodesic::wgs84().inverse(self.lat(), self.lon(), other.lat(), other.lon());
        (metres / METRES_PER_MILE, bearing.rem_euclid(360.0))
    }

    /// Where one arrives after `miles` on an initial true `bearing`.
    #[cfg(feature = "app")]
    pub(crate) fn moved(self, bearing: f64, miles: f64) -> Self {
        use geographiclib_rs::DirectGeodesic;
        let (lat, lon): (f64, f64) = Geodesic::wgs84().direct(self.lat(), self.lon(), bearing, miles * METRES_PER_MILE);
        Self::new(lat, lon).unwrap_or(self)
    }
}

/// The first digit of a position or an area: whether it lies south, and whether west.
pub fn quadrant(digit: u64) -> Option<(bool, bool)> {
    if digit < 4 {
        Some((digit >= 2, digit % 2 == 1))
    } else {
        None
    }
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
            let degrees = angle.digits() / 100;
            let minutes = angle.digits() % 100;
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
    /// `None` unless the hour is under 24 and the minute under 60.
    pub fn new(hour: u8, minute: u8) -> Option<Self> {
        if hour < 24 && minute < 60 {
            Some(Self { hour, minute })
        } else {
            None
        }
    }

    #[cfg(feature = "app")]
    pub(crate) fn of(time: &impl Timelike) -> Self {
        Self {
            hour: time.hour() as u8,
            minute: time.minute() as u8,
        }
    }

    /// The hour, from 0 to 23.
    pub fn hour(self) -> u8 {
        self.hour
    }

    /// The minute, from 0 to 59.
    pub fn minute(self) -> u8 {
        self.minute
    }

    /// Minutes from `earlier` on to this time, going past midnight if need be.
    pub(crate) fn minutes_since(self, earlier: Self) -> u16 {
        let minutes = |time: Self| u16::from(time.hour) * 60 + u16::from(time.minute);
        (minutes(self) + 24 * 60 - minutes(earlier)) % (24 * 60)
    }

    /// The last time, up to `limit`, that a clock read this.
    #[cfg(feature = "app")]
    pub(crate) fn latest_before(self, limit: DateTime<Utc>) -> DateTime<Utc> {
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
        if !(3..=4).contains(&digits.len()) {
            return Err(BadText::Time);
        }
        let n: u16 = digits.parse().map_err(|_| BadText::Time)?;
        Self::new((n / 100) as u8, (n % 100) as u8).ok_or(BadText::Time)
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}", self.hour, self.minute)
    }
}
