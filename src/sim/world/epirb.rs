//! An EPIRB as a listening ship knows it (EN 304 113 11.1.2, Annex C).

use std::time::Duration;

use rand::RngExt;

use super::{
    actor::{Actor, Emission, Turn},
    ais::Bursts,
};
use crate::sim::ScriptAction;

#[derive(Default)]
pub struct Epirb {
    bursts: Option<Bursts>,
    first_fix: Duration,
    /// When its alert will have come through the satellites to a rescue centre.
    located: Option<Duration>,
}

impl Actor for Epirb {
    fn order(&mut self, deed: &ScriptAction, turn: &mut Turn) {
        let test = match deed {
            ScriptAction::SwitchOn => false,
            ScriptAction::SelfTest => true,
            ScriptAction::SwitchOff => return *self = Self::default(),
            _ => return,
        };
        // Fifteen hexadecimal digits that begin with the country code 200, and stay the beacon's own.
        let hex_id = format!("190{:0>12}", turn.me.mmsi.to_string());
        let (word, mark) = if test { ("TEST", 'T') } else { ("ACTIVE", 'O') };
        self.first_fix = turn.after(60.0..120.0);
        let start = if test { self.first_fix } else { turn.after(15.0..45.0) };
        self.bursts = Some(Bursts::new(
            start,
            test,
            [format!("EPIRB {word}"), format!("{mark}{hex_id}")],
        ));
        self.located = (!test).then(|| turn.now.elapsed + Duration::from_secs(turn.rng.random_range(300..420)));
    }

    fn wake(&mut self, turn: &mut Turn) {
        let fix = turn.position().filter(|_| turn.is_due(Some(self.first_fix)));
        if let Some(bursts) = &mut self.bursts {
            bursts.wake(fix, turn);
        }
        if self.located.take_if(|at| turn.is_due(Some(*at))).is_some() {
            // The satellites find it even if its own receiver has failed.
            turn.emit(Emission::Located(turn.me.track.at(turn.now.elapsed).position()));
        }
    }

    fn deadline(&self) -> Option<Duration> {
        self.bursts
            .as_ref()
            .and_then(Bursts::deadline)
            .into_iter()
            .chain(self.located)
            .min()
    }
}
