//! What the procedures share in offering their options.

use crate::controller::{Choice, Refusal, Ship};
use crate::dsc::{Band, Channel, DistressBand};

pub fn offered<const N: usize>(candidates: [(bool, Choice); N]) -> Vec<Choice> {
    candidates
        .into_iter()
        .filter(|(valid, _)| *valid)
        .map(|(_, choice)| choice)
        .collect()
}

/// On HF the operator may move distress traffic to any of the six bands (Annex 4 3.2.3.2).
pub fn may_choose_band(ship: &Ship) -> bool {
    ship.band == Band::MfHf && ship.radio.tunes
}

pub fn chosen_band(channel: Option<Channel>, default: DistressBand, ship: &Ship) -> Result<DistressBand, Refusal> {
    let Some(channel) = channel else { return Ok(default) };
    let has = |band: &DistressBand| [band.voice(), band.telex()].map(Channel::from).contains(&channel);
    ship.band
        .distress_bands()
        .into_iter()
        .find(has)
        .ok_or(Refusal::BadChannel)
}
