//! An EPIRB as a listening ship knows it (EN 304 113 11.1.2, Annex C).

use std::{ops::Range, time::Duration};

use rand::RngExt;

use super::{
    actor::{Actor, ActorContext, Emission},
    ais::Bursts,
};
use crate::sim::ScriptAction;

// Seconds from switching on. These are assumptions, and not measurements of any beacon.
const FIRST_FIX_DELAY: Range<f64> = 60.0..120.0;
const FIRST_BURST_DELAY: Range<f64> = 15.0..45.0;
/// Until a rescue centre has its position. Short, so that it fits in a lesson.
const SATELLITE_DELAY: Range<u64> = 300..420;

#[derive(Default)]
pub struct Epirb {
    bursts: Option<Bursts>,
    first_fix: Duration,
    /// When its alert will have come through the satellites to a rescue centre.
    located: Option<Duration>,
}

impl Actor for Epirb {
    fn perform(&mut self, action: &ScriptAction, context: &mut ActorContext) {
        let test = match action {
            ScriptAction::SwitchOn => false,
            ScriptAction::SelfTest => true,
            ScriptAction::SwitchOff => {
                *self = Self::default();
                return;
            }
            _ => return,
        };
        // Fifteen hexadecimal digits that begin with the country code 200, and stay the beacon's own.
        let hex_id = format!("190{:0>12}", context.me.mmsi.to_string());
        let (word, mark) = if test { ("TEST", 'T') } else { ("ACTIVE", 'O') };
        self.first_fix = context.after(FIRST_FIX_DELAY);
        let start = if test {
            self.first_fix
        } else {
            context.after(FIRST_BURST_DELAY)
        };
        self.bursts = Some(Bursts::new(
            start,
            test,
            [format!("EPIRB {word}"), format!("{mark}{hex_id}")],
        ));
        self.located = if test {
            None
        } else {
            Some(context.now.elapsed + Duration::from_secs(context.rng.random_range(SATELLITE_DELAY)))
        };
    }

    fn wake(&mut self, context: &mut ActorContext) {
        let fix = if context.is_due(Some(self.first_fix)) {
            context.position()
        } else {
            None
        };
        if let Some(bursts) = &mut self.bursts {
            bursts.wake(fix, context);
        }
        if self.located.take_if(|at| context.is_due(Some(*at))).is_some() {
            // The satellites find it even if its own receiver has failed.
            context.emit(Emission::Located(context.me.track.at(context.now.elapsed).position()));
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
