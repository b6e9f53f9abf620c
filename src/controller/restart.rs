//! Taking up a distress, ours or another's, where a crash or a power cut left it.

use std::collections::BTreeSet;

use chrono::{DateTime, DurationRound, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

use super::{
    Cause, Controller, Entry, Now, Procedure, Reception, Snapshot, Sound, Source,
    procedures::{Kind, SendingDistress},
    receiving::Heard,
};
use crate::dsc::{Call, Frequency, Sequence};

/// Anything older is history: another's distress is not raised again, and ours comes back paused.
const STILL_CURRENT: TimeDelta = TimeDelta::hours(23);

/// Our own alert, neither acknowledged nor cancelled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StandingAlert {
    /// When this was last so.
    pub time: DateTime<Utc>,
    /// How long it had then been going.
    #[serde(default)]
    pub minutes: u32,
    pub state: Standing,
    pub alert: Sequence,
    /// Those of an attempt.
    pub frequencies: Vec<Frequency>,
    /// Each alert that has begun, and so would have to be cancelled.
    pub aired: Vec<(Frequency, Sequence)>,
    pub sent_on: Vec<Frequency>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    Repeating,
    Paused,
    Cancelling,
}

impl Snapshot {
    pub fn standing_alert(&self, now: Now) -> Option<StandingAlert> {
        let procedure = &self.open_alert()?.procedure;
        let (time, minutes) =
            (now.utc.duration_trunc(TimeDelta::minutes(1)), procedure.elapsed(now.elapsed).as_secs() / 60);
        Some(procedure.kind.open_alert()?.standing(time.unwrap_or(now.utc), minutes as u32))
    }

    /// The log entries of every distress that still waits for an acknowledgement.
    pub fn unanswered(&self) -> BTreeSet<u64> {
        let is_open = |procedure: &Procedure, call: &Call| match &procedure.kind {
            Kind::ReceivedDistress(received) => received.ending.is_none(),
            Kind::ManOverboard(search) => search.devices.iter().any(|device| {
                device.ending.is_none() && call.distress().is_some_and(|told| told.casualty == device.distress.casualty)
            }),
            _ => false,
        };
        let calls = self.cards.iter().flat_map(|card| card.procedure.history.iter().map(move |call| (card, call)));
        calls
            .filter(|(card, exchange)| is_open(&card.procedure, &exchange.call))
            .filter_map(|(_, exchange)| exchange.entry)
            .collect()
    }
}

impl Controller {
    /// Neither logs nor announces the calls a second time.
    pub fn take_up(&mut self, now: Now, alert: Option<&StandingAlert>, unanswered: &[Entry]) {
        self.handle(now, |controller| {
            for entry in unanswered.iter().filter(|entry| now.utc - entry.time < STILL_CURRENT) {
                controller.desk.now.utc = entry.time;
                controller.hear_again(entry);
            }
            controller.desk.now = now;
            for (procedure, _) in controller.list.iter_mut() {
                procedure.restored =
                    procedure.history.first().map(|first| (now.utc - first.time).to_std().unwrap_or_default());
            }
            if let Some(alert) = alert {
                controller.restore_alert(alert);
            }
        });
    }

    fn hear_again(&mut self, entry: &Entry) {
        let Ok(call) = Call::read(&entry.sequence) else { return };
        let (sequence, frequency) = (entry.sequence.clone(), entry.frequencies.first().copied());
        let reception = Reception { sequence: sequence.clone(), frequency, screened: true, ..Reception::default() };
        self.allocate(&Heard { call, sequence, reception, entry: entry.id, duplicate: false });
    }

    fn restore_alert(&mut self, standing: &StandingAlert) {
        let desk = &mut self.desk;
        let Some(own) = SendingDistress::restored(standing, &desk.ship) else { return };
        // A clock that has gone back, as after a flat battery, says nothing about its age.
        let current = desk.now.utc - standing.time < STILL_CURRENT;
        // The receiver may have lost power too, and the last position is better than none.
        if let Some(position) = own.distress.known_position().filter(|_| current && desk.ship.fix.is_none()) {
            desk.take_fix(position, own.distress.time.good().flatten(), Source::Manual);
        }
        let id = self.list.start(Kind::SendingDistress(own), true, desk);
        self.list.trim(desk);
        desk.alarms.raise(desk.now.elapsed, Sound::Warning, true, Cause::Restored, Some(id));
        if let Some((procedure, _)) = self.list.get_mut(id) {
            let age = desk.now.utc - standing.time + TimeDelta::minutes(standing.minutes.into());
            procedure.restored = Some(age.to_std().unwrap_or_default());
            let state =
                if current || standing.state == Standing::Cancelling { standing.state } else { Standing::Paused };
            procedure.with_own_distress(desk, |own, turn| own.take_up(state, turn));
        }
    }
}
