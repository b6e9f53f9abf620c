//! What the controller is told about the radio: only what has been seen.

use super::{CHECK_INTERVAL, DialSetting, Refused, RigWorker};
use crate::{
    controller::{Abilities, Duty, RadioReport},
    radio::sound_card::controls::NO_PTT,
};

impl RigWorker {
    /// What is wrong with a rig that answers.
    pub(super) fn rig_fault(&self) -> Option<String> {
        let scan_list = self.scan_list();
        let is_needed = |refused: &&Refused| match refused.place {
            DialSetting::Dsc(frequency) => scan_list.contains(&frequency),
            DialSetting::Voice(_) => self.duty == Duty::Traffic,
            DialSetting::Idle(_) => scan_list.is_empty(),
        };
        if let Some(refused) = self.refused.iter().find(is_needed) {
            Some(refused.cause.clone())
        } else if self.hand_keyed && matches!(self.at, None | Some(DialSetting::Dsc(_))) {
            Some("the radio is transmitting, so it keeps no watch: check its microphone".to_owned())
        } else if self.cannot_key {
            Some(NO_PTT.to_owned())
        } else {
            None
        }
    }

    pub(super) fn report_voice(&self) {
        let speech = self
            .state
            .status
            .lock()
            .last_speech
            .is_some_and(|at| at.elapsed() <= CHECK_INTERVAL);
        if matches!(self.at, Some(DialSetting::Voice(_))) && (speech || self.hand_keyed) {
            self.state.report(RadioReport::Voice);
        }
    }

    pub(super) fn report_channel(&mut self) {
        let channel = if self.working_confirmed {
            Some(self.working)
        } else {
            None
        };
        if self.reported_channel != channel {
            self.reported_channel = channel;
            self.state.report(RadioReport::Tuned(channel));
        }
    }

    /// A frequency counts as watched only while sound is arriving from a receiver that is on it.
    pub(super) fn report_abilities(&mut self) {
        let meter = self.state.own_meter().unwrap_or_default();
        let has_rig = self.state.wiring.rig.is_some();
        let on_watch = has_rig && matches!(self.at, Some(DialSetting::Dsc(_)));
        let watch_receivers = self.state.watch_receivers();
        let mut watching = watch_receivers.clone();
        let hears = meter.open && !self.sending && !self.hand_keyed;
        if hears && on_watch {
            watching.extend(
                self.scan_list()
                    .into_iter()
                    .filter(|&frequency| self.refusal(DialSetting::Dsc(frequency)).is_none()),
            );
        } else if hears {
            watching.extend(self.state.wiring.fixed_frequency(self.state.band));
        }
        watching.sort();
        watching.dedup();
        let wired = self.state.abilities();
        // A receiver that gives no sound is of no use on DSC, and may as well be on the voice channel.
        let shares_receiver = wired.shares_receiver && meter.open;
        let abilities = Abilities {
            watching: Some(watching),
            on_watch,
            shares_receiver,
            watch_receivers,
            ..wired
        };
        if self.reported_abilities.as_ref() != Some(&abilities) {
            tracing::info!(
                "watching {:?}",
                abilities
                    .watching
                    .iter()
                    .flatten()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
            );
            self.reported_abilities = Some(abilities.clone());
            self.state.report(RadioReport::Abilities(abilities));
        }
    }
}
