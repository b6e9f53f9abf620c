//! Whom a call is for.

use crate::controller::{Refusal, Ship};
use crate::dsc::{Address, Area, Mmsi};

/// The default radius of an area, in nautical miles (§ 12.8).
const DEFAULT_RADIUS: f64 = 500.0;
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recipient {
    /// One station, or a group if the identity is a group's.
    Station(Mmsi),
    AllShips,
    Area(Area),
    /// The default area, centred on this ship.
    AroundUs,
}

impl Ship {
    pub(super) fn address(&self, to: Recipient) -> Result<Address, Refusal> {
        Ok(match to {
            Recipient::Station(mmsi) if Some(mmsi) == self.mmsi => return Err(Refusal::BadAddress),
            Recipient::Station(mmsi) => mmsi.into(),
            Recipient::AllShips => Address::AllShips,
            Recipient::Area(area) => Address::Area(area.into()),
            Recipient::AroundUs => {
                let area = self
                    .position()
                    .and_then(|centre| Area::around(centre, DEFAULT_RADIUS).ok());
                Address::Area(area.ok_or(Refusal::PositionNeeded)?.into())
            }
        })
    }

    /// How this radio reaches everyone nearby: VHF has no area calls, and MF/HF none to all ships.
    pub fn everyone(&self) -> Recipient {
        if self.is_vhf() {
            Recipient::AllShips
        } else {
            Recipient::AroundUs
        }
    }
}
