//! What of our own alert has been on the air, which decides what has to be cancelled and what can
//! have been acknowledged.

use std::time::Duration;

use crate::{
    controller::{access::SendProgress, copies::is_same_place, incoming_call::IncomingCall},
    dsc::{Distress, DistressBand, Nature, Position, Sendable},
};

/// Positions more than this apart in time are not one fix told twice.
const SAME_FIX_WITHIN: Duration = Duration::from_secs(10 * 60);

#[derive(Clone, Debug, Default)]
pub struct Aired {
    /// Each event on each band on which its alert has begun, and so may have been heard.
    pub begun: Vec<(DistressBand, Distress)>,
    /// The natures of which at least one alert has had the time to go out whole.
    whole: Vec<Nature>,
    /// The alert on the air, and when it will be whole.
    on_air: Option<(Nature, Duration)>,
    /// Every place that an alert has given.
    places: Vec<Position>,
    first_began: Option<Duration>,
}

impl Aired {
    pub fn restored(begun: Vec<(DistressBand, Distress)>, sent_on: &[DistressBand]) -> Self {
        let sent = begun.iter().filter(|(band, _)| sent_on.contains(band));
        let whole = sent.filter_map(|(_, distress)| distress.nature.good()).collect();
        Self {
            begun,
            whole,
            ..Self::default()
        }
    }

    pub fn begin(&mut self, alert: &Sendable, now: Duration) {
        let Some(distress) = alert.call().distress() else {
            return;
        };
        let band = DistressBand::nearest(alert.frequency());
        match self
            .begun
            .iter_mut()
            .find(|(on, earlier)| *on == band && earlier.nature == distress.nature)
        {
            Some((_, earlier)) => *earlier = distress.clone(),
            None => self.begun.push((band, distress.clone())),
        }
        // The next alert of a burst begins only when the last has ended.
        if let Some((nature, _)) = self.on_air {
            self.note_whole(nature);
        }
        self.on_air = distress
            .nature
            .good()
            .map(|nature| (nature, now + alert.clone().without_expansion().air_time()));
        self.first_began.get_or_insert(now);
        if let Some(position) = distress.known_position()
            && !self.has_given(position)
        {
            self.places.push(position);
        }
    }

    /// An alert that played to its end may have been heard although the radio doubts it.
    pub fn end(&mut self, progress: &SendProgress, now: Duration) {
        if let Some((nature, whole_at)) = self.on_air.take()
            && (whole_at <= now || matches!(progress, SendProgress::Finished { .. }))
        {
            self.note_whole(nature);
        }
    }

    fn note_whole(&mut self, nature: Nature) {
        if !self.whole.contains(&nature) {
            self.whole.push(nature);
        }
    }

    fn has_given(&self, position: Position) -> bool {
        self.places.iter().any(|&place| is_same_place(place, position))
    }

    /// Not if no such alert has gone out whole, nor if it is for one of another place and an earlier time.
    pub fn could_be_answered_by(&self, acknowledgement: &IncomingCall, now: Duration) -> bool {
        let Some(theirs) = acknowledgement.call.distress() else {
            return false;
        };
        let just_ended = self
            .on_air
            .is_some_and(|(nature, whole_at)| theirs.nature.is(nature) && whole_at <= now);
        if !just_ended && !self.whole.iter().any(|&nature| theirs.nature.is(nature)) {
            return false;
        }
        let (Some(position), Some(Some(time)), Some(began)) =
            (theirs.known_position(), theirs.time.good(), self.first_began)
        else {
            return true;
        };
        let age = acknowledgement
            .at
            .since(acknowledgement.at.latest_occurrence(acknowledgement.utc, time));
        self.has_given(position) || age <= now - began + SAME_FIX_WITHIN
    }
}
