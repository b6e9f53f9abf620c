//! A radio with no faults and no hardware, for replays and as the core of simulated ones.

use std::{collections::VecDeque, time::Duration};

use super::RadioTransport;
use crate::{
    controller::{Abilities, Content, Now, RadioCommand, RadioReport},
    dsc::{Band, DistressBand, Sendable},
};

/// It tunes at once and takes the true air time to transmit.
#[derive(Clone)]
pub struct IdealRadio {
    band: Band,
    reports: VecDeque<RadioReport>,
    sending: Option<Sending>,
}

#[derive(Clone)]
struct Sending {
    ticket: u64,
    /// The first is on the air. A telex has none.
    calls: VecDeque<Sendable>,
    call_ends: Duration,
}

impl IdealRadio {
    pub fn new(band: Band) -> Self {
        Self {
            band,
            reports: [RadioReport::Tuned(Some(band.home().voice().into()))].into(),
            sending: None,
        }
    }

    /// Moves the transmission on to `now`, and gives the call that has just ended, if one has.
    pub fn advance(&mut self, now: Duration) -> Option<Sendable> {
        let sending = self.sending.as_mut().filter(|sending| sending.call_ends <= now)?;
        let ended = sending.calls.pop_front();
        if let Some(next) = sending.calls.front() {
            sending.call_ends += next.air_time();
            self.reports.push_back(RadioReport::Started(sending.ticket));
        } else {
            self.reports.push_back(RadioReport::Finished(sending.ticket));
            self.sending = None;
        }
        ended
    }
}

impl RadioTransport for IdealRadio {
    fn abilities(&self) -> Abilities {
        Abilities {
            transmits: true,
            tunes: true,
            watching: Some(self.band.distress_bands().into_iter().map(DistressBand::dsc).collect()),
            ..Abilities::default()
        }
    }

    fn command(&mut self, now: Now, command: RadioCommand) {
        match command {
            RadioCommand::Tune(channel) => self.reports.push_back(RadioReport::Tuned(Some(channel))),
            RadioCommand::Duty(_) => {}
            RadioCommand::Transmit(burst) => {
                let (air_time, calls) = match burst.content {
                    Content::Calls(calls) => (calls.first().map_or(Duration::ZERO, Sendable::air_time), calls),
                    Content::Telex(telex) => (telex.air_time(), Vec::new()),
                };
                self.reports.push_back(RadioReport::Started(burst.ticket));
                self.sending = Some(Sending {
                    ticket: burst.ticket,
                    calls: calls.into(),
                    call_ends: now.elapsed + air_time,
                });
            }
            RadioCommand::StopAfterCall => {
                if let Some(sending) = &mut self.sending {
                    sending.calls.truncate(1);
                }
            }
            RadioCommand::Abort => {
                let cut = self
                    .sending
                    .take()
                    .map(|sending| RadioReport::Failed(sending.ticket, "cut short".to_owned()));
                self.reports.extend(cut);
            }
        }
    }

    fn poll(&mut self, now: Now) -> Option<RadioReport> {
        self.advance(now.elapsed);
        self.reports.pop_front()
    }

    fn next_deadline(&self) -> Option<Duration> {
        self.sending.as_ref().map(|sending| sending.call_ends)
    }
}
