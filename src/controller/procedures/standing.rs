//! Keeping our own alert through a restart.

use super::aired::Aired;
use super::{AlertState, SendingDistress};
use crate::{
    controller::{
        AlertDraft, Ship,
        behaviour::Context,
        standing_alert::{StandingAlert, StandingState},
        tuning::NOTICE,
    },
    dsc::{Address, Call, Distress, DistressBand, End, Frequency, Role, Sequence},
};
use chrono::{DateTime, Utc};

impl SendingDistress {
    pub fn standing(&self, time: DateTime<Utc>, minutes: u32, began: DateTime<Utc>) -> StandingAlert {
        let alert = |distress: &Distress| {
            Call::with_distress(Address::AllShips, self.mmsi, Role::Alert, distress.clone(), End::Plain).sequence()
        };
        StandingAlert {
            time,
            minutes,
            began: Some(began),
            state: match self.state {
                AlertState::Paused { .. } => StandingState::Paused,
                AlertState::Cancelling(_) => StandingState::Cancelling,
                _ => StandingState::Repeating,
            },
            alert: alert(&self.distress),
            frequencies: self.draft.frequencies.clone(),
            aired: self
                .aired
                .begun
                .iter()
                .map(|(band, distress)| (band.dsc(), alert(distress)))
                .collect(),
            sent_on: self.ever_sent_on.iter().map(|band| band.dsc()).collect(),
        }
    }

    /// `None` if the alert is not this ship's.
    pub fn restored(standing: &StandingAlert, ship: &Ship) -> Option<Self> {
        let read = |alert: &Sequence| Call::read(alert).ok()?.distress().cloned();
        let band = |on: &Frequency| {
            if ship.band.reaches(*on) {
                DistressBand::of(*on)
            } else {
                None
            }
        };
        let distress = read(&standing.alert)?;
        let mmsi = ship.mmsi.filter(|&mmsi| distress.known_casualty() == Some(mmsi))?;
        let draft = AlertDraft {
            nature: distress.nature.good(),
            frequencies: standing.frequencies.clone(),
        };
        let sent_on: Vec<DistressBand> = standing.sent_on.iter().filter_map(band).collect();
        let begun = standing
            .aired
            .iter()
            .filter_map(|(on, alert)| Some((band(on)?, read(alert)?)))
            .collect();
        Some(Self {
            draft: ship.checked_alert(&draft).unwrap_or(AlertDraft {
                nature: draft.nature,
                ..ship.default_alert()
            }),
            aired: Aired::restored(begun, &sent_on),
            ever_sent_on: sent_on.clone(),
            sent_on,
            distress,
            ..Self::new(mmsi, ship, standing.beginning())
        })
    }

    pub fn restore(&mut self, state: StandingState, context: &mut Context) {
        self.state = match state {
            StandingState::Repeating => AlertState::Waiting {
                repeats: context.now() + NOTICE,
            },
            StandingState::Paused => AlertState::Paused { left: NOTICE },
            StandingState::Cancelling => AlertState::Cancelling(self.to_cancel()),
        };
        self.advance_cancel(context);
    }
}
