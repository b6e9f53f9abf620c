//! Alerts, relays and their acknowledgements (5.4.2.4, 5.4.3.9, Annex A.1).

use super::Recipient;
use crate::controller::{Refusal, Ship, beacon::Beacon};
use crate::dsc::{
    Address, Call, Distress, DistressBand, End, Frequency, Mmsi, Nature, Position, Purpose, Role, Sendable, TimeOfDay,
};

/// What the distress button sends.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AlertDraft {
    pub nature: Option<Nature>,
    /// One frequency makes a single-frequency attempt. None means all that the radio has.
    pub frequencies: Vec<Frequency>,
}

impl AlertDraft {
    pub fn nature(&self) -> Nature {
        self.nature.unwrap_or(Nature::Undesignated)
    }

    pub fn bands(&self) -> Vec<DistressBand> {
        self.frequencies.iter().copied().filter_map(DistressBand::of).collect()
    }
}

/// A distress relay on behalf of someone else. What is left out is unknown (Table A.1).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RelayDraft {
    pub to: Option<Recipient>,
    pub casualty: Option<Mmsi>,
    pub nature: Option<Nature>,
    pub position: Option<Position>,
    pub time: Option<TimeOfDay>,
    pub on: Option<Frequency>,
}

impl RelayDraft {
    /// An EPIRB or a SART does not say what is wrong.
    pub fn about(beacon: &Beacon) -> Self {
        Self {
            casualty: Some(beacon.mmsi),
            nature: if beacon.mmsi.is_man_overboard() {
                Some(Nature::ManOverboard)
            } else {
                None
            },
            position: beacon.position,
            time: beacon.time,
            ..Self::default()
        }
    }

    pub fn distress(&self, ship: &Ship) -> Distress {
        let nature = self.nature.unwrap_or(Nature::Undesignated);
        let time = if self.position.is_some() { self.time } else { None };
        Distress::new(self.casualty, nature, self.position, time, ship.band.voice())
    }
}

impl Ship {
    pub fn default_alert(&self) -> AlertDraft {
        AlertDraft {
            nature: None,
            frequencies: in_attempt_order(self.alert_bands()),
        }
    }

    /// All that the radio has, or the one that it is fixed on.
    fn alert_bands(&self) -> Vec<DistressBand> {
        self.radio
            .fixed_on
            .and_then(DistressBand::of)
            .map_or_else(|| self.band.distress_bands(), |band| vec![band])
    }

    pub fn checked_alert(&self, draft: &AlertDraft) -> Result<AlertDraft, Refusal> {
        if draft.nature == Some(Nature::Epirb) {
            return Err(Refusal::IllegalCall);
        }
        let mut bands = draft
            .frequencies
            .iter()
            .map(|&on| self.distress_band(Some(on), None))
            .collect::<Result<Vec<_>, _>>()?;
        bands.dedup();
        match bands.len() {
            0 => bands = self.alert_bands(),
            1 => {}
            // A multi-frequency attempt always has these two (5.4.2.5 f).
            _ => bands.extend([DistressBand::Mhz8, DistressBand::Mhz2]),
        }
        Ok(AlertDraft {
            nature: draft.nature,
            frequencies: in_attempt_order(bands),
        })
    }

    /// Our own distress, with the position as it is now (5.4.2.6).
    pub fn own_distress(&self, mmsi: Mmsi, nature: Nature) -> Distress {
        Distress::new(
            Some(mmsi),
            nature,
            self.position(),
            self.fix.map(|fix| fix.time),
            self.band.voice(),
        )
    }

    /// The band that the operator chose, or else the procedure's, or else the radio's own.
    pub fn distress_band(&self, on: Option<Frequency>, default: Option<DistressBand>) -> Result<DistressBand, Refusal> {
        let Some(on) = on else {
            return Ok(self
                .radio
                .fixed_on
                .and_then(DistressBand::of)
                .or(default)
                .unwrap_or(self.band.home()));
        };
        if !self.band.reaches(on) {
            return Err(Refusal::BadFrequency);
        }
        DistressBand::of(on).ok_or(Refusal::BadFrequency)
    }

    pub fn compose_relay_for(&self, draft: &RelayDraft) -> Result<Sendable, Refusal> {
        // Our own distress goes by the button, and by no other way.
        if draft.nature == Some(Nature::Epirb) || (draft.casualty.is_some() && draft.casualty == self.mmsi) {
            return Err(Refusal::IllegalCall);
        }
        self.compose_relay(draft.to, &draft.distress(self), self.distress_band(draft.on, None)?)
    }

    pub fn compose_relay(
        &self,
        to: Option<Recipient>,
        distress: &Distress,
        band: DistressBand,
    ) -> Result<Sendable, Refusal> {
        self.sender()?;
        let to = self.address(to.ok_or(Refusal::AddressNeeded)?)?;
        let end = if to.is_individual() { End::Request } else { End::Plain };
        self.distress_call(to, Role::Relay, self.as_a_ship_says_it(distress), end, band)
    }

    /// To the same address and on the same band as `first`.
    pub fn compose_relay_again(&self, first: &Sendable, distress: &Distress) -> Result<Sendable, Refusal> {
        let (call, band) = (first.call(), DistressBand::nearest(first.frequency()));
        let end = call.end.good().ok_or(Refusal::DamagedCall)?;
        self.distress_call(
            call.to.clone(),
            Role::Relay,
            self.as_a_ship_says_it(distress),
            end,
            band,
        )
    }

    /// An alert with our own identity comes from the ship's other radio. To acknowledge it would be
    /// to cancel it (§ 8.6).
    pub fn compose_distress_ack(&self, distress: &Distress, band: DistressBand) -> Result<Sendable, Refusal> {
        if distress.known_casualty() == self.mmsi {
            return Err(Refusal::IllegalCall);
        }
        self.answer(Address::AllShips, Role::Acknowledgement, distress, End::Plain, band)
    }

    pub fn compose_alert(&self, own: &Distress, band: DistressBand) -> Result<Sendable, Refusal> {
        self.distress_call(Address::AllShips, Role::Alert, own.clone(), End::Plain, band)
    }

    /// The acknowledgement of our own alert (§ 8.6).
    pub fn compose_cancel(&self, own: &Distress, band: DistressBand) -> Result<Sendable, Refusal> {
        self.distress_call(Address::AllShips, Role::Acknowledgement, own.clone(), End::Plain, band)
    }

    pub fn compose_relay_ack(&self, to: Address, distress: &Distress, band: DistressBand) -> Result<Sendable, Refusal> {
        self.answer(to, Role::Relay, distress, End::Answer, band)
    }

    /// An answer repeats what was received, as far as the tables let a ship send it.
    fn answer(
        &self,
        to: Address,
        role: Role,
        distress: &Distress,
        end: End,
        band: DistressBand,
    ) -> Result<Sendable, Refusal> {
        let beacon = distress.nature.is(Nature::Epirb) || distress.known_casualty().is_some_and(Mmsi::is_man_overboard);
        let mode = if beacon && !distress.mode.is(Purpose::Voice) {
            Purpose::Unstated.into()
        } else {
            distress.mode.clone()
        };
        let mode = if distress.nature.is(Nature::Epirb) {
            Purpose::Unstated.into()
        } else {
            mode
        };
        self.distress_call(
            to.clone(),
            role,
            Distress {
                mode,
                ..distress.clone()
            },
            end,
            band,
        )
        .or_else(|_| self.distress_call(to, role, self.as_a_ship_says_it(distress), end, band))
    }

    /// The tables give a ship only telephony, and no EPIRB nature.
    fn as_a_ship_says_it(&self, distress: &Distress) -> Distress {
        let nature = if distress.nature.is(Nature::Epirb) {
            Nature::Undesignated.into()
        } else {
            distress.nature.clone()
        };
        Distress {
            nature,
            mode: self.band.voice().into(),
            ..distress.clone()
        }
    }

    fn distress_call(
        &self,
        to: Address,
        role: Role,
        distress: Distress,
        end: End,
        band: DistressBand,
    ) -> Result<Sendable, Refusal> {
        Ok(Sendable::new(
            Call::with_distress(to, self.sender()?, role, distress, end),
            band.dsc(),
        )?)
    }
}

/// 8 MHz first, since it carries best at most hours (5.4.2.5); then upward from 2 MHz.
fn in_attempt_order(mut bands: Vec<DistressBand>) -> Vec<Frequency> {
    bands.sort_by_key(|&band| (band != DistressBand::Mhz8, band));
    bands.dedup();
    bands.into_iter().map(DistressBand::dsc).collect()
}
