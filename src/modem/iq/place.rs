//! Which frequency a call was sent on. On HF a receiver's error can be more than the 500 Hz between two, so what
//! the call says has to help.

use crate::{
    dsc::{Call, Category, DistressBand, Frequency},
    modem::selector::Heard,
};

/// Every MF/HF DSC frequency is a multiple of this.
const SPACING_HZ: f64 = 500.0;

/// A call this close to a multiple is taken to be on it. A transmitter is within 10 Hz.
const EXACT_HZ: f64 = 25.0;

pub struct Place {
    pub frequency: Frequency,
    /// How far above it the call was.
    pub off_hz: f64,
    /// It can hardly have been on another, so it shows the receiver's error.
    pub is_sure: bool,
}

/// `frequencies` are those that are listened to, each with its value in Hz. The receiver may be `doubt_hz` off.
pub fn of(heard: &Heard, frequencies: &[(Frequency, f64)], doubt_hz: f64) -> Option<Place> {
    let distance = |hz: f64| (heard.hz - hz).abs();
    let on = |(frequency, hz): (Frequency, f64), is_sure: bool| Place {
        frequency,
        off_hz: heard.hz - hz,
        is_sure,
    };
    let nearest = *frequencies
        .iter()
        .min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))?;
    if nearest.0.is_vhf() {
        return Some(on(nearest, true));
    }
    let multiple = (heard.hz / SPACING_HZ).round() * SPACING_HZ;
    let is_exactly_off = |hz: f64| distance(multiple) < EXACT_HZ && distance(hz) > SPACING_HZ / 2.0;
    let category = Call::read(&heard.call.sequence).ok().and_then(|call| call.category());
    let is_distress = category == Some(Category::Distress);

    // The distress frequencies are for distress, urgency and safety, and those calls are made on no others.
    let may_be_on =
        |&&(frequency, hz): &&(Frequency, f64)| DistressBand::of(frequency).is_some() && distance(hz) <= doubt_hz;
    if let Some(&distress) = frequencies.iter().find(may_be_on) {
        let is_safety = matches!(category, Some(Category::Urgency | Category::Safety));
        if is_distress || (is_safety && !is_exactly_off(distress.1)) {
            return Some(on(distress, !is_exactly_off(distress.1)));
        }
    }
    if is_exactly_off(nearest.1) && !is_distress {
        return Some(on((Frequency::Hz(multiple as u32), multiple), false));
    }
    Some(on(nearest, doubt_hz < SPACING_HZ / 2.0 && !is_exactly_off(nearest.1)))
}
