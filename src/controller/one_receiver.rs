//! A radio whose one receiver has to serve for both voice and the DSC watch.
//!
//! Part 2 assumes a watch receiver (4.3.2). Without one, the radio leaves the watch only for an
//! operator who is there, and comes back when the voice channel has fallen quiet.

use super::{Controller, Procedure, Ship, setup::seconds};

impl Procedure {
    /// Whether its traffic keeps the receiver from calls that have to be heard.
    pub fn is_off_watch(&self, ship: &Ship) -> bool {
        let deaf = ship.radio.has_one_receiver() || ship.radio.must_leave_channel_for(&self.behaviour().listens_on());
        self.tuning.channel.is_some() && deaf
    }
}

impl Controller {
    /// Starts the count of quiet time, or stops it.
    pub(super) fn time_voice(&mut self) {
        let ship = &self.shared.ship;
        let is_off_watch = self.list.active().is_some_and(|active| active.is_off_watch(ship));
        // Nobody can speak during a telex, and the radio cannot leave it.
        if !is_off_watch || self.shared.transmitter.is_telex_on_air() {
            self.back_on_watch = None;
        } else if self.back_on_watch.is_none() {
            self.back_on_watch = Some(self.shared.now.elapsed + seconds(ship.setup.voice_timeout));
        }
    }

    /// Speech counts as activity, so the procedure does not time out either.
    pub(super) fn voice_heard(&mut self) {
        self.back_on_watch = None;
        if let Some((active, _)) = self.list.active_id().and_then(|id| self.list.get_mut(id)) {
            active.note_activity(&mut self.shared);
        }
    }

    pub(super) fn return_to_watch(&mut self) {
        self.back_on_watch = None;
        if let Some((active, _)) = self.list.active_id().and_then(|id| self.list.get_mut(id)) {
            active.tuning.leave_channel();
        }
    }
}
