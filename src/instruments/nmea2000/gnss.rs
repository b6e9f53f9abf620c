//! Own position, course and speed.

use std::collections::BTreeMap;

use super::fields;
use crate::{
    dsc::Position,
    instruments::{GnssFix, Motion, Unusable},
};

const KNOTS_PER_UNIT: f64 = 0.01 * 3600.0 / 1852.0;
/// As AIS has it. Anything more is an error, or "not available".
const MAX_KNOTS: f64 = 102.0;
/// A device that passes on another's position rounds it by less than this.
const SAME_POSITION_MILES: f64 = 0.005;

/// The receivers on one bus. The rapid updates do not say whether they are valid, so each
/// receiver's PGN 129029 speaks for them.
#[derive(Default)]
pub struct Receivers(BTreeMap<u8, Status>);

/// What a source's last PGN 129029 said.
#[derive(Clone, Copy)]
enum Status {
    Fix,
    /// With the position that it goes on giving.
    NoFix(Option<Position>),
}

impl Receivers {
    /// PGN 129029.
    pub fn position(&mut self, source: u8, data: &[u8]) -> Result<GnssFix, Unusable> {
        let method = data.get(31).ok_or(Unusable::Field("method of fixing"))? >> 4;
        // In 1e-16 degree.
        let angle = |at| i32::try_from(i64::from_le_bytes(fields::bytes(data, at)?) / 1_000_000_000).ok();
        let position = angle(7)
            .zip(angle(15))
            .and_then(|(lat, lon)| fields::position(lat, lon));
        // 0 is no fix. From 6 up it is estimated, typed, simulated or not stated.
        let (1..=5, Some(position)) = (method, position) else {
            self.0.insert(source, Status::NoFix(position));
            return Err(Unusable::NoFix);
        };
        self.0.insert(source, Status::Fix);
        Ok(GnssFix {
            position,
            time: fields::time_of_day(data, 3),
            motion: None,
        })
    }

    /// PGN 129025.
    pub fn rapid_position(&mut self, source: u8, data: &[u8]) -> Result<GnssFix, Unusable> {
        let (lat, lon) = fields::i32_at(data, 0)
            .zip(fields::i32_at(data, 4))
            .ok_or(Unusable::Field("position"))?;
        let position = fields::position(lat, lon).ok_or(Unusable::NoFix)?;
        let is_valid = match self.0.get_mut(&source) {
            Some(Status::Fix) => true,
            Some(Status::NoFix(stale)) => {
                *stale = Some(position);
                false
            }
            // A plotter may repeat what a receiver with no fix is saying.
            None => !self.0.values().any(|status| {
                matches!(status, Status::NoFix(Some(stale)) if stale.range_and_bearing(position).0 < SAME_POSITION_MILES)
            }),
        };
        if !is_valid {
            return Err(Unusable::NoFix);
        }
        Ok(GnssFix {
            position,
            time: None,
            motion: None,
        })
    }

    /// PGN 129026.
    pub fn motion(&self, source: u8, data: &[u8]) -> Result<Motion, Unusable> {
        let [_, reference, course_low, course_high, speed_low, speed_high] =
            fields::bytes(data, 0).ok_or(Unusable::Field("speed"))?;
        let knots = f64::from(u16::from_le_bytes([speed_low, speed_high])) * KNOTS_PER_UNIT;
        if knots > MAX_KNOTS || matches!(self.0.get(&source), Some(Status::NoFix(_))) {
            return Err(Unusable::NoFix);
        }
        let course = (f64::from(u16::from_le_bytes([course_low, course_high])) * 1e-4).to_degrees();
        let is_true = reference & 3 == 0;
        Ok(Motion {
            knots,
            course: (is_true && course < 360.01).then_some(course),
        })
    }
}
