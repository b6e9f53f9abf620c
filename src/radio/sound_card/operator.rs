//! The thread that decides where the radio is: on the working channel, waiting for an answer,
//! or keeping the watch.

use std::{
    collections::VecDeque,
    io,
    sync::mpsc::{Receiver, RecvTimeoutError},
    time::{Duration, Instant},
};

use super::{LinkTest, Shack, controls::Controls};
use crate::{
    controller::{Abilities, Duty, RadioCommand, RadioReport},
    dsc::{Channel, DistressBand, Frequency, plan},
    radio::{devices::Devices, link::RETRY, rig::Dial},
};

const TICK: Duration = Duration::from_millis(20);
/// The radio's own knobs still work, so it is asked now and then where it is.
const CHECK: Duration = Duration::from_secs(3);
/// A scan stays this long after a signal, for its expansion or its repeat.
const HANG: Duration = Duration::from_millis(1500);

pub struct Operator {
    pub(super) shack: Shack,
    pub(super) controls: Controls,
    pub(super) orders: Receiver<RadioCommand>,
    pub(super) deferred: VecDeque<RadioCommand>,
    working: Channel,
    duty: Duty,
    /// Where the radio is known to be, and whether that is for DSC.
    at: Option<(Channel, bool)>,
    /// The working channel and abilities, as last reported.
    told: (Option<Channel>, Option<Abilities>),
    next_try: Instant,
    next_check: Instant,
    next_step: Instant,
    verified: Instant,
    devices: Option<Devices>,
}

impl Operator {
    pub fn new(shack: Shack, orders: Receiver<RadioCommand>) -> Self {
        let now = Instant::now();
        Self {
            controls: Controls::new(shack.clone()),
            working: shack.band.home().voice().into(),
            orders,
            deferred: VecDeque::new(),
            duty: Duty::Watch,
            at: None,
            told: (None, None),
            next_try: now,
            next_check: now,
            next_step: now,
            verified: now,
            devices: None,
            shack,
        }
    }

    pub fn run(mut self) {
        self.shack.panel.lock().receiver_on = self.shack.wiring.fixed_frequency(self.shack.band);
        loop {
            crate::worker::beat();
            match self.deferred.pop_front().map_or_else(|| self.orders.recv_timeout(TICK), Ok) {
                Ok(RadioCommand::Tune(channel)) => (self.working, self.next_try) = (channel, Instant::now()),
                Ok(RadioCommand::Duty(duty)) => self.duty = duty,
                Ok(RadioCommand::Transmit(burst)) => {
                    self.transmit(&burst);
                    // An answer, if one comes at once, comes here.
                    self.next_step = Instant::now() + HANG;
                }
                Ok(RadioCommand::StopAfterCall | RadioCommand::Abort) => {}
                // Only when no order waits, so that the radio is not moved between two bursts.
                Err(RecvTimeoutError::Timeout) => self.tend(),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn tend(&mut self) {
        let testing = self.shack.panel.lock().link_test == LinkTest::Asked;
        if testing {
            self.controls.disconnect();
        }
        if testing || self.next_try <= Instant::now() {
            let outcome = self.keep_station();
            if outcome.is_err() {
                (self.at, self.next_try) = (None, Instant::now() + RETRY);
                self.shack.panel.lock().receiver_on = self.shack.wiring.fixed_frequency(self.shack.band);
                self.tell_channel(None);
            }
            if testing {
                self.shack.panel.lock().link_test =
                    outcome.map_or_else(|error| LinkTest::Failed(error.to_string()), |()| LinkTest::Passed);
            }
        }
        self.tell_abilities();
    }

    fn keep_station(&mut self) -> io::Result<()> {
        let check = self.next_check <= Instant::now();
        if check {
            self.next_check = Instant::now() + CHECK;
            self.check_output();
        }
        if !self.controls.is_connected() {
            self.at = None;
            self.controls.connect()?;
        }
        self.controls.unkey()?;
        if self.shack.wiring.rig.is_none() {
            return Ok(());
        }
        // The working channel is reported only once the radio has really been on it.
        if self.told.0 != Some(self.working) {
            self.go_to(self.working, false)?;
            self.tell_channel(Some(self.working));
        }
        let round = self.round();
        let here =
            self.at.filter(|&(_, dsc)| dsc).and_then(|(channel, _)| round.iter().position(|&on| on == channel.receive));
        match (here, &round[..]) {
            (_, []) if self.at != Some((self.working, false)) => self.go_to(self.working, false),
            (None, [first, ..]) => self.go_to((*first).into(), true),
            (Some(index), [_, _, ..]) => self.scan(round[(index + 1) % round.len()]),
            _ if check => self.verify(),
            _ => Ok(()),
        }
    }

    /// The DSC frequencies that the radio's own receiver has to cover now.
    fn round(&self) -> Vec<Frequency> {
        let (wiring, fixed) = (&self.shack.wiring, self.fixed_watches());
        let mut wanted = match self.duty {
            Duty::Listen(frequency) => vec![frequency],
            Duty::Watch if wiring.scan.is_empty() => {
                self.shack.band.distress_bands().into_iter().map(DistressBand::dsc).collect()
            }
            Duty::Watch => wiring.scan.clone(),
            Duty::Traffic => Vec::new(),
        };
        wanted.retain(|frequency| self.own_input().is_some() && !fixed.contains(frequency));
        wanted
    }

    /// Moves on after the dwell, unless DSC tones are being heard.
    fn scan(&mut self, next: Frequency) -> io::Result<()> {
        if self.own_input().and_then(|index| Some(self.shack.panel.lock().meters.get(index)?.busy)) == Some(true) {
            self.next_step = Instant::now() + HANG;
        }
        if Instant::now() < self.next_step {
            return Ok(());
        }
        // A step may go unanswered, so a dead radio would otherwise never show.
        if self.verified.elapsed() > CHECK * 3 {
            return self.go_to(next.into(), true);
        }
        let dial = self.dial(next.into(), true)?;
        self.controls.with_rig(|rig| rig.step(dial))?;
        self.arrived(next.into(), true);
        Ok(())
    }

    fn dial(&self, channel: Channel, dsc: bool) -> io::Result<Dial> {
        Dial::new(channel, if dsc || plan::is_telex(channel.receive) { self.shack.wiring.dial_offset } else { 0 })
    }

    /// Tunes, and reads the frequency back.
    pub(super) fn go_to(&mut self, channel: Channel, dsc: bool) -> io::Result<()> {
        let dial = self.dial(channel, dsc)?;
        self.at = None;
        self.controls.with_rig(|rig| rig.tune(dial).and_then(|()| rig.verify(dial)))?;
        self.controls.rig_works();
        self.verified = Instant::now();
        self.arrived(channel, dsc);
        Ok(())
    }

    fn arrived(&mut self, channel: Channel, dsc: bool) {
        self.at = Some((channel, dsc));
        self.next_step = Instant::now() + Duration::from_millis(self.shack.wiring.dwell_ms.into());
        self.shack.panel.lock().receiver_on = dsc.then_some(channel.receive);
    }

    fn verify(&mut self) -> io::Result<()> {
        let Some((channel, dsc)) = self.at else { return Ok(()) };
        let dial = self.dial(channel, dsc)?;
        self.controls.with_rig(|rig| rig.verify(dial))
    }

    /// The output is opened only to transmit, but its absence must show before then.
    fn check_output(&mut self) {
        let Some(name) = &self.shack.wiring.audio_out else { return };
        let missing = self.devices.get_or_insert_with(Devices::connect).find(name, false).err();
        self.devices.take_if(|_| missing.is_some());
        self.shack.fault(name, missing.as_ref().map(|cause| cause as &dyn std::fmt::Display));
    }

    fn own_input(&self) -> Option<usize> {
        self.shack.wiring.audio_in.iter().position(|input| input.watch.is_none())
    }

    fn fixed_watches(&self) -> Vec<Frequency> {
        let panel = self.shack.panel.lock();
        self.shack
            .wiring
            .audio_in
            .iter()
            .zip(&panel.meters)
            .filter(|(_, meter)| meter.open)
            .filter_map(|(input, _)| input.watch)
            .collect()
    }

    fn tell_channel(&mut self, channel: Option<Channel>) {
        if std::mem::replace(&mut self.told.0, channel) != channel {
            self.shack.report(RadioReport::Tuned(channel));
        }
    }

    /// A frequency counts as watched only while sound is arriving from a receiver that is on it.
    fn tell_abilities(&mut self) {
        let hearing = self
            .own_input()
            .is_some_and(|index| self.shack.panel.lock().meters.get(index).is_some_and(|meter| meter.open));
        let on_watch = self.shack.wiring.rig.is_some() && self.at.is_some_and(|(_, dsc)| dsc);
        let own = if on_watch {
            self.round()
        } else {
            self.shack.wiring.fixed_frequency(self.shack.band).into_iter().collect()
        };
        let mut watching = [self.fixed_watches(), if hearing { own } else { Vec::new() }].concat();
        watching.sort();
        watching.dedup();
        let abilities = self.shack.abilities(watching, on_watch);
        if self.told.1.as_ref() != Some(&abilities) {
            self.told.1 = Some(abilities.clone());
            self.shack.report(RadioReport::Abilities(abilities));
        }
    }
}
