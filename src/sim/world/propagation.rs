//! How well one station hears another. A teaching model: `docs/instructor.md` gives its limits.
//!
//! Its numbers were chosen to give the usual rules of thumb, and not fitted to measurements.

use rand::{Rng, RngExt};

use crate::{
    dsc::{Frequency, Sequence},
    sim::LatLon,
};

/// Margins are in dB above the edge of range. Below this nothing is noticed.
pub const FAINTEST: f64 = -3.0;
/// From this up no symbol is lost.
pub const CLEAR: f64 = 3.0;
/// Half a watt against a ship's 25.
pub const BEACON_POWER: f64 = -17.0;
/// Nautical miles: about 300 km, for the F layer.
const LAYER_HEIGHT: f64 = 160.0;
/// Nautical miles: about 3,500 km, a rule of thumb for one hop off that layer.
const MAX_HOP: f64 = 1900.0;

#[derive(Clone, Copy, Debug)]
pub struct Antenna {
    pub spot: LatLon,
    /// Metres above the sea.
    pub height: f64,
}

/// For a transmitter of a ship's power, at `hour` UTC.
pub fn margin(from: Antenna, to: Antenna, on: Frequency, hour: f64) -> f64 {
    let miles = from.spot.miles_to(to.spot).max(0.01);
    let within = |range: f64| 40.0 * (range / miles).log10();
    let Frequency::Hz(hz) = on else {
        // The radio horizon of an earth four thirds its size.
        return within(2.22 * (from.height.sqrt() + to.height.sqrt()));
    };
    let mhz = f64::from(hz) / 1e6;
    let daylight = (daylight(from.spot, hour) + daylight(to.spot, hour)) / 2.0;
    within(200.0 * (2.2 / mhz).powf(0.7)).max(sky_wave(miles, mhz, daylight))
}

/// The sine of the sun's height at an equinox, and 0 at night.
fn daylight(spot: LatLon, hour: f64) -> f64 {
    (spot.lat.to_radians().cos() * ((hour - 12.0) * 15.0 + spot.lon).to_radians().cos()).max(0.0)
}

/// Daylight lets the layer return higher frequencies, and absorbs the lower ones.
fn sky_wave(miles: f64, mhz: f64, daylight: f64) -> f64 {
    let hops = (miles / MAX_HOP).ceil();
    let slant = (miles / hops / 2.0 / LAYER_HEIGHT).hypot(1.0).min(3.2);
    if mhz > (3.5 + 5.5 * daylight.sqrt()) * slant {
        return f64::NEG_INFINITY;
    }
    let spreading = 20.0 * (miles.hypot(2.0 * LAYER_HEIGHT) / 100.0).log10() + 4.0 * (hops - 1.0);
    let absorption = 400.0 * daylight * slant * hops / (mhz + 1.0).powi(2);
    let static_noise = 40.0 / mhz;
    42.0 - spreading - absorption - static_noise
}

/// The call as it arrives, or `None` if it is too faint to lock on to.
pub fn received(sent: &Sequence, margin: f64, rng: &mut impl Rng) -> Option<Sequence> {
    if margin < FAINTEST {
        return None;
    }
    let mut sequence = sent.clone();
    if margin < CLEAR {
        let loss = 0.4 * ((CLEAR - margin) / (CLEAR - FAINTEST)).powi(2);
        for symbol in sequence
            .symbols
            .iter_mut()
            .skip(1)
            .chain(sequence.expansion.iter_mut().flatten())
        {
            // A symbol that is lost already takes no draw.
            if symbol.is_some() && rng.random_bool(loss) {
                *symbol = None;
            }
        }
    }
    Some(sequence)
}
