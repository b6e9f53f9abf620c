//! Where the radio has to be, moving it there, and checking that it stays.

use std::{
    io,
    time::{Duration, Instant},
};

use super::{CHECK_INTERVAL, DialSetting, Refused, RigWorker, TICK};
use crate::{
    controller::Duty,
    dsc::{DistressBand, Frequency, plan},
    links::RETRY_INTERVAL,
    radio::rig::{Dial, is_refusal},
};

/// Between full checks, a scan is asked only for its frequency. It takes two such checks to find one that has stuck.
const SCAN_CHECK_INTERVAL: Duration = Duration::from_secs(1);
/// Each try at a frequency that the radio refuses takes it from the watch for a moment.
const REFUSAL_RETRY_INTERVAL: Duration = Duration::from_secs(4);

impl RigWorker {
    /// An error is the link's. What the radio refuses is noted, and the rest goes on.
    pub(super) fn tune_as_needed(&mut self) -> io::Result<()> {
        let Some(rig_name) = self.state.wiring.rig.as_ref().map(ToString::to_string) else {
            return self.controls.unkey();
        };
        if !self.controls.has_rig() {
            self.forget_radio();
            self.controls.connect_rig()?;
        }
        self.controls.unkey()?;
        let began = Instant::now();
        let scanning = matches!(self.at, Some(DialSetting::Dsc(_))) && self.scan_list().len() > 1;
        let overdue = self.next_check + CHECK_INTERVAL <= began;
        let check_due = overdue || (self.next_check <= began && !(scanning && self.at == self.last_checked));
        let target = self.next_place(began + self.question_time);
        if !check_due && target.is_none() {
            return Ok(());
        }
        let hand_keyed = self.ask_hand_key()?;
        self.question_time = began.elapsed();
        if hand_keyed {
            // Retuning would put the operator's voice on another frequency.
            self.next_try = began + RETRY_INTERVAL / 4;
        } else if check_due && target.is_none_or(|target| self.is_step(target)) {
            self.verify(scanning)?;
        } else if let Some(target) = self.next_place(Instant::now() + TICK) {
            self.move_to(target)?;
        }
        self.report_voice();
        self.state.set_fault(&rig_name, self.rig_fault());
        Ok(())
    }

    fn dwell_ends(&self) -> Instant {
        match self.at {
            Some(DialSetting::Dsc(on)) => self.scan.leaves_at(on, self.state.status.lock().tones_since),
            _ => Instant::now(),
        }
    }

    /// Where the radio has to go by `when`, if anywhere.
    fn next_place(&self, when: Instant) -> Option<DialSetting> {
        let on_working = if self.duty == Duty::Traffic {
            DialSetting::Voice(self.working)
        } else {
            DialSetting::Idle(self.working)
        };
        let scan_list = self.scan_list();
        let hears_tones =
            self.state.own_meter().is_some_and(|meter| meter.busy) && matches!(self.at, Some(DialSetting::Dsc(_)));
        let is_due = |place: DialSetting| {
            self.refusal(place)
                .is_none_or(|refused| refused.retry_at <= Instant::now() && !hears_tones)
        };
        // The working channel is reported only once the radio has really been on it.
        let needs_visit = !self.working_confirmed && self.refusal(on_working).is_none();
        if needs_visit || ((self.duty == Duty::Traffic || scan_list.is_empty()) && is_due(on_working)) {
            let is_there = !needs_visit && self.at == Some(on_working);
            return if is_there { None } else { Some(on_working) };
        }
        let here = scan_list
            .iter()
            .position(|&frequency| self.at == Some(DialSetting::Dsc(frequency)));
        if here.is_some() && (hears_tones || when < self.dwell_ends()) {
            return None;
        }
        let onward = scan_list
            .iter()
            .cycle()
            .skip(here.map_or(0, |here| here + 1))
            .take(scan_list.len());
        let next = onward
            .map(|&frequency| DialSetting::Dsc(frequency))
            .find(|&place| is_due(place));
        next.filter(|&next| self.at != Some(next))
    }

    /// The DSC frequencies that the radio's own receiver has to cover, when it is not needed for voice.
    pub(super) fn scan_list(&self) -> Vec<Frequency> {
        let wiring = &self.state.wiring;
        let mut wanted = match &self.duty {
            _ if wiring.own_input().is_none() => Vec::new(),
            Duty::Listen(frequencies) => frequencies.clone(),
            _ if wiring.scan.is_empty() => self
                .state
                .band
                .distress_bands()
                .into_iter()
                .map(DistressBand::dsc)
                .collect(),
            _ => wiring.scan.clone(),
        };
        let covered = self.state.watch_receivers();
        wanted.retain(|frequency| !covered.contains(frequency));
        wanted
    }

    pub(super) fn refusal(&self, place: DialSetting) -> Option<&Refused> {
        self.refused.iter().find(|refused| refused.place == place)
    }

    /// A step of a scan is not read back, unless the radio has lately failed one.
    fn is_step(&self, to: DialSetting) -> bool {
        let is_dsc = |place: DialSetting| matches!(place, DialSetting::Dsc(_));
        self.at.is_some_and(is_dsc) && is_dsc(to) && !self.refused.iter().any(|refused| is_dsc(refused.place))
    }

    fn move_to(&mut self, place: DialSetting) -> io::Result<()> {
        if let Some(DialSetting::Dsc(on)) = self.at {
            self.scan.leave(on, self.state.status.lock().tones_since.is_some());
        }
        let began = Instant::now();
        let outcome = if self.is_step(place) {
            self.step(place)
        } else {
            self.go_to(place)
        };
        self.scan.arrive(began);
        match outcome {
            Err(error) if is_refusal(&error) => {
                self.refused.retain(|refused| refused.place != place);
                self.refused.push(Refused {
                    place,
                    cause: error.to_string(),
                    retry_at: Instant::now() + REFUSAL_RETRY_INTERVAL,
                });
                self.working_confirmed &= matches!(place, DialSetting::Dsc(_));
                Ok(())
            }
            other => other,
        }
    }

    fn step(&mut self, place: DialSetting) -> io::Result<()> {
        let dial = self.dial(place)?;
        self.at = None;
        self.controls.step(dial)?;
        self.set_place(Some(place));
        Ok(())
    }

    pub(super) fn go_to(&mut self, place: DialSetting) -> io::Result<()> {
        let dial = self.dial(place)?;
        if self.at != Some(place) {
            self.set_place(None);
        }
        let tuned = self.controls.tune(dial);
        if tuned.is_err() {
            self.set_place(None);
            return tuned;
        }
        self.set_place(Some(place));
        // A radio that takes what it refused may now take the rest.
        if self.refusal(place).is_some() {
            self.refused
                .retain(|refused| refused.place != place && matches!(refused.place, DialSetting::Dsc(_)));
            for refused in &mut self.refused {
                refused.retry_at = Instant::now();
            }
        }
        self.working_confirmed |= !matches!(place, DialSetting::Dsc(_));
        self.next_check = Instant::now() + CHECK_INTERVAL;
        Ok(())
    }

    /// Puts the radio back if its frequency or mode has been changed.
    fn verify(&mut self, scanning: bool) -> io::Result<()> {
        let now = Instant::now();
        let is_quick = scanning && now < self.next_full_check;
        self.next_check = now + if scanning { SCAN_CHECK_INTERVAL } else { CHECK_INTERVAL };
        if !is_quick {
            self.next_full_check = now + CHECK_INTERVAL;
        }
        self.last_checked = self.at;
        let Some(place) = self.at else { return Ok(()) };
        let dial = self.dial(place)?;
        let verified = if is_quick {
            self.controls.verify_receiver(dial)
        } else {
            self.controls.verify(dial)
        };
        match verified {
            Err(error) if is_refusal(&error) => {
                tracing::warn!("{error}");
                self.set_place(None);
                self.report_abilities();
                self.move_to(place)
            }
            other => other,
        }
    }

    pub(super) fn dial(&self, place: DialSetting) -> io::Result<Dial> {
        let offset = self.state.wiring.dial_offset;
        let (channel, offset) = match place {
            DialSetting::Dsc(frequency) => (frequency.into(), offset),
            DialSetting::Voice(channel) | DialSetting::Idle(channel) if plan::is_telex(channel.receive) => {
                (channel, offset)
            }
            DialSetting::Voice(channel) | DialSetting::Idle(channel) => (channel, 0),
        };
        // A data mode turns the microphone off.
        let data = !matches!(place, DialSetting::Voice(_)) || plan::is_telex(channel.receive);
        Ok(Dial {
            data,
            ..Dial::new(channel, offset)?
        })
    }

    pub(super) fn set_place(&mut self, place: Option<DialSetting>) {
        self.at = place;
        self.state.status.lock().receiver_on = match place {
            Some(DialSetting::Dsc(frequency)) => Some(frequency),
            _ => self.state.wiring.fixed_frequency(self.state.band),
        };
    }
}
