//! What all the procedures share: the ship, the radio, the speaker and the log.

use super::Ship;
use std::{collections::VecDeque, time::Duration};

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

use super::{
    Amendment, Cause, Duty, Event, Id, Now, Output, RadioCommand, Record, Sound,
    access::{SendProgress, TelexProgress, Transmitter},
    alarm::{Alarms, Ends},
    journal::Journal,
    own_position::OwnPosition,
};
use crate::{
    dsc::{Channel, Sequence, plan},
    modem::Telex,
};

/// A call of ours that comes back within this time is an echo.
const ECHO_TIME: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct Shared {
    pub now: Now,
    pub ship: Ship,
    pub alarms: Alarms,
    pub transmitter: Transmitter,
    pub journal: Journal,
    pub position: OwnPosition,
    pub rng: Xoshiro256PlusPlus,
    pub outputs: VecDeque<Output>,
    /// The working channel, as the radio last confirmed it.
    pub channel: Option<Channel>,
    /// The working channel, as it was last asked for.
    pub wanted: Channel,
    duty: Duty,
    /// The radio has said where it is, which is no change the first time.
    ever_tuned: bool,
    lately_sent: Vec<(Duration, Id, Sequence)>,
}

impl Shared {
    pub fn new(now: Now, ship: Ship, seed: u64, first_entry: u64) -> Self {
        let mut shared = Self {
            now,
            alarms: Alarms::default(),
            transmitter: Transmitter::default(),
            journal: Journal::new(first_entry),
            position: OwnPosition::from_start(now.elapsed, ship.expects_fixes),
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            outputs: VecDeque::new(),
            channel: None,
            wanted: ship.band.home().voice().into(),
            duty: Duty::Watch,
            ever_tuned: false,
            lately_sent: Vec::new(),
            ship,
        };
        if shared.ship.mmsi.is_none() {
            shared.alarm(Sound::Warning, Ends::ByItself, Cause::NoIdentity);
        }
        shared
    }

    pub fn reseed(&mut self, seed: u64) {
        self.rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    }

    pub fn deadline(&self) -> Option<Duration> {
        [
            self.alarms.deadline(self.now.elapsed),
            self.transmitter.deadline(),
            self.position.deadline(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    pub fn emit(&mut self, event: Event) {
        self.outputs.push_back(Output::Event(event));
    }

    pub fn command(&mut self, command: RadioCommand) {
        self.outputs.push_back(Output::Radio(command));
    }

    /// Raises an alarm that belongs to no procedure.
    pub fn alarm(&mut self, sound: Sound, ends: Ends, cause: Cause) {
        self.alarms.raise(self.now.elapsed, sound, ends, cause, None);
    }

    pub fn update_sound(&mut self) {
        if let Some(change) = self.alarms.choose_sound(self.now.elapsed) {
            self.emit(Event::SoundChanged(change));
        }
    }

    /// Whether another procedure's distress alarm keeps this one from moving the radio by itself.
    pub fn must_stay(&self, procedure: Id, target: Channel) -> bool {
        if target == self.wanted || !plan::is_distress(self.wanted) {
            return false;
        }
        let others = |manual_only: bool| {
            self.alarms.any(|alarm| {
                alarm.is_for_distress() && alarm.procedure != Some(procedure) && (alarm.until_silenced || !manual_only)
            })
        };
        if !plan::is_distress(target) {
            return others(false);
        }
        // Between two distresses, one that needs the operator comes first.
        let own = self
            .alarms
            .any(|alarm| alarm.is_for_distress() && alarm.until_silenced && alarm.procedure == Some(procedure));
        others(true) && !own
    }

    pub fn tune(&mut self, channel: Channel) {
        if self.ship.radio.tunes && (self.wanted != channel || self.channel != Some(channel)) {
            self.wanted = channel;
            self.command(RadioCommand::Tune(channel));
        }
    }

    pub fn tuned(&mut self, channel: Option<Channel>) {
        let at_start =
            !std::mem::replace(&mut self.ever_tuned, true) && channel == Some(self.ship.band.home().voice().into());
        if channel != self.channel
            && !at_start
            && let Some(channel) = channel
        {
            self.emit(Event::Tuned(channel));
        }
        self.channel = channel;
    }

    pub fn set_duty(&mut self, duty: Duty) {
        if self.duty != duty {
            self.duty = duty.clone();
            self.command(RadioCommand::Duty(duty));
        }
    }

    pub fn start_transmission(&mut self, active: Option<Id>) {
        if let Some(burst) = self.transmitter.advance(self.now.elapsed, active, &mut self.rng) {
            self.command(RadioCommand::Transmit(burst));
        }
    }

    pub fn record_progress(&mut self, owner: Id, progress: &SendProgress) {
        if let SendProgress::Started { call, .. } = progress {
            let now = self.now.elapsed;
            self.lately_sent.retain(|(at, ..)| now < *at + ECHO_TIME);
            self.lately_sent.push((now, owner, call.sequence().clone()));
            self.emit(Event::Transmitting(call.clone()));
        }
        self.outputs
            .extend(self.journal.sent(self.now, progress).map(Output::Log));
    }

    pub fn record_telex(&mut self, telex: &Telex, progress: &TelexProgress) {
        if matches!(progress, TelexProgress::Started) {
            self.emit(Event::TransmittingTelex(telex.clone()));
        }
        self.outputs
            .extend(self.journal.sent_telex(self.now, telex, progress).map(Output::Log));
    }

    /// The procedure that has just sent this call, if one has.
    pub fn sender_of(&self, heard: &Sequence) -> Option<Id> {
        let mut recent = self
            .lately_sent
            .iter()
            .rev()
            .filter(|(at, ..)| self.now.elapsed < *at + ECHO_TIME);
        recent
            .find(|(.., sent)| sent.is_identical(heard))
            .map(|(_, owner, _)| *owner)
    }

    pub fn mark_read(&mut self, entries: impl IntoIterator<Item = u64>) {
        let read = |amends| {
            Output::Log(Record::Amendment(Amendment {
                amends,
                read: Some(true),
                ..Amendment::default()
            }))
        };
        self.outputs.extend(entries.into_iter().map(read));
    }
}
