//! The thread that decides where the radio is: on the working channel, waiting for an answer,
//! or keeping the watch.

use std::{
    collections::VecDeque,
    io,
    sync::mpsc::{Receiver, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use super::{
    controls::{Controls, NO_PTT},
    output::TransmitOutput,
    scan::Scan,
    state::{LinkTest, RadioState},
    transmit::{Orders, Transmission},
};
use crate::{
    controller::{Abilities, Burst, Duty, RadioCommand, RadioReport},
    dsc::{Channel, DistressBand, Frequency, Kind, plan},
    links::RETRY_INTERVAL,
    radio::{
        rig::{Dial, is_refusal},
        wiring::Ptt,
    },
};

/// Small beside a scan's dwell, and long enough for the controller's next order to arrive.
const TICK: Duration = Duration::from_millis(20);
/// The radio's own knobs still work, so it is asked this often where it is. A round of questions
/// takes half a second at 4800 baud.
const CHECK_INTERVAL: Duration = Duration::from_secs(2);
/// In between, a scan is asked only for its frequency. It takes two such checks to find one that has stuck.
const SCAN_CHECK_INTERVAL: Duration = Duration::from_secs(1);
/// Each try at a frequency that the radio refuses takes it from the watch for a moment.
const REFUSAL_RETRY_INTERVAL: Duration = Duration::from_secs(4);
/// A call waits this long for a keyed radio, which covers the hang time of a VOX.
const KEYED_TIMEOUT: Duration = Duration::from_secs(1);

/// What the radio is tuned for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DialSetting {
    Dsc(Frequency),
    /// The working channel, with traffic on it.
    Voice(Channel),
    /// The working channel, for want of anywhere else to be.
    Idle(Channel),
}

struct Refused {
    place: DialSetting,
    cause: String,
    retry_at: Instant,
}

pub struct RigWorker {
    state: RadioState,
    controls: Controls,
    output: TransmitOutput,
    orders: Orders,
    working: Channel,
    duty: Duty,
    /// Where the radio is known to be.
    at: Option<DialSetting>,
    /// The radio has been on the working channel, since that was set and the link was made.
    working_confirmed: bool,
    refused: Vec<Refused>,
    /// The radio says that it is transmitting, and not for us.
    hand_keyed: bool,
    sending: bool,
    cannot_key: bool,
    reported_channel: Option<Channel>,
    reported_abilities: Option<Abilities>,
    next_try: Instant,
    next_check: Instant,
    next_full_check: Instant,
    next_output_check: Instant,
    scan: Scan,
    /// Where the radio was when it was last asked. A scan is checked elsewhere each time, in case it has stuck.
    last_checked: Option<DialSetting>,
    /// How long the question before each step takes. It is asked that much before the dwell ends.
    question_time: Duration,
}

impl RigWorker {
    pub fn new(state: RadioState, incoming: Receiver<RadioCommand>) -> Self {
        let now = Instant::now();
        Self {
            controls: Controls::new(state.clone()),
            output: TransmitOutput::default(),
            orders: Orders {
                incoming,
                deferred: VecDeque::new(),
            },
            working: state.band.home().voice().into(),
            duty: Duty::Watch,
            at: None,
            working_confirmed: false,
            refused: Vec::new(),
            hand_keyed: false,
            sending: false,
            cannot_key: false,
            reported_channel: None,
            reported_abilities: None,
            next_try: now,
            next_check: now,
            next_full_check: now,
            next_output_check: now,
            scan: Scan::new(Duration::from_millis(state.wiring.dwell_ms.into())),
            last_checked: None,
            question_time: Duration::ZERO,
            state,
        }
    }

    pub fn run(mut self) {
        self.set_place(None);
        loop {
            crate::worker::beat();
            match self
                .orders
                .deferred
                .pop_front()
                .map_or_else(|| self.orders.incoming.recv_timeout(TICK), Ok)
            {
                Ok(RadioCommand::Tune(channel)) => {
                    self.working = channel;
                    self.working_confirmed = false;
                    self.refused
                        .retain(|refused| matches!(refused.place, DialSetting::Dsc(_)));
                    self.next_try = Instant::now();
                }
                Ok(RadioCommand::Duty(duty)) => self.duty = duty,
                Ok(RadioCommand::Transmit(burst)) => self.transmit(&burst),
                Ok(RadioCommand::StopAfterCall | RadioCommand::Abort) => {}
                // Only when no order waits, so that the radio is not moved between two bursts.
                Err(RecvTimeoutError::Timeout) => self.poll_radio(),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn transmit(&mut self, burst: &Burst) {
        self.sending = true;
        self.report_abilities();
        let outcome = self.tune_and_send(burst);
        self.sending = false;
        if !self.controls.has_rig() || self.controls.may_be_keyed() {
            self.forget_radio();
        }
        self.report_abilities();
        match &outcome {
            Ok(()) => tracing::info!("burst {} went out", burst.ticket),
            Err(cause) => tracing::warn!("burst {} was not sent: {cause}", burst.ticket),
        }
        self.state.report(match outcome {
            Ok(()) => RadioReport::Finished(burst.ticket),
            Err(cause) => RadioReport::Failed(burst.ticket, cause),
        });
        // An answer, if one comes at once, comes here.
        self.scan.hang();
    }

    fn tune_and_send(&mut self, burst: &Burst) -> Result<(), String> {
        let first = burst.calls.first().ok_or("there is nothing to send")?;
        let on = first.frequency();
        tracing::info!(
            "burst {} is {} of {:?} on {on}",
            burst.ticket,
            burst.calls.len(),
            first.call().kind()
        );
        if let Some(fixed) = self
            .state
            .wiring
            .fixed_frequency(self.state.band)
            .filter(|&fixed| fixed != on)
        {
            return Err(format!(
                "the radio is fixed on {fixed}, and cannot be tuned to {on} from here"
            ));
        }
        // Everything that can fail or be slow is done before the key goes down.
        self.output.ready(&self.state)?;
        self.controls.connect().map_err(|error| error.to_string())?;
        let was_keyed = self.await_hand_key().map_err(|error| error.to_string())?;
        let already_keyed = Err("the radio was already transmitting: let go of its microphone".to_owned());
        if was_keyed && first.call().kind() != Kind::DistressAlert {
            return already_keyed;
        }
        self.go_to(DialSetting::Dsc(on)).map_err(|error| error.to_string())?;
        let output = self.output.ready(&self.state)?;
        Transmission {
            state: &self.state,
            burst,
            output,
            orders: &mut self.orders,
        }
        .run(&mut self.controls)?;
        // An alert is worth trying even so, but the radio was probably sending its microphone.
        if was_keyed { already_keyed } else { Ok(()) }
    }

    /// Whether the radio is still keyed by hand after a moment's wait.
    fn await_hand_key(&mut self) -> io::Result<bool> {
        let deadline = Instant::now() + KEYED_TIMEOUT;
        while self.ask_hand_key()? && Instant::now() < deadline {
            thread::sleep(TICK);
        }
        Ok(self.hand_keyed)
    }

    fn ask_hand_key(&mut self) -> io::Result<bool> {
        // With no input there is no watch and no call to follow, so only the operator moves the radio.
        if self.state.wiring.audio_in.is_empty() {
            return Ok(false);
        }
        let keyed = match self.controls.is_keyed() {
            Err(error) if is_refusal(&error) => Some(false),
            answer => answer?,
        };
        self.cannot_key =
            keyed.is_none() && self.state.wiring.keying() == Ptt::Rig && self.state.wiring.audio_out.is_some();
        self.hand_keyed = keyed == Some(true);
        Ok(self.hand_keyed)
    }

    fn poll_radio(&mut self) {
        let now = Instant::now();
        if self.state.own_meter().is_some_and(|meter| meter.busy) {
            self.scan.hang();
        }
        if self.state.wiring.audio_out.is_some() && self.next_output_check <= now {
            self.next_output_check = now + RETRY_INTERVAL;
            self.output.ready(&self.state).ok();
            // A keying port that has gone stops transmission, but not the watch.
            self.controls.connect_key_port().ok();
            self.controls.check_key_port();
        }
        let testing = self.state.status.lock().link_test == LinkTest::Asked;
        if testing {
            self.controls.disconnect();
        }
        if testing || self.next_try <= now {
            let outcome = self.tune_as_needed();
            if outcome.is_err() {
                self.forget_radio();
                self.next_try = Instant::now() + RETRY_INTERVAL;
            }
            if testing {
                let failure = self
                    .controls
                    .connect()
                    .and(outcome)
                    .err()
                    .map(|error| error.to_string());
                self.state.status.lock().link_test =
                    failure.or(self.rig_fault()).map_or(LinkTest::Passed, LinkTest::Failed);
            }
        }
        self.report_channel();
        self.report_abilities();
    }

    fn forget_radio(&mut self) {
        self.set_place(None);
        self.working_confirmed = false;
        self.hand_keyed = false;
        self.refused.clear();
    }

    /// An error is the link's. What the radio refuses is noted, and the rest goes on.
    fn tune_as_needed(&mut self) -> io::Result<()> {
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
    fn scan_list(&self) -> Vec<Frequency> {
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

    fn refusal(&self, place: DialSetting) -> Option<&Refused> {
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

    fn go_to(&mut self, place: DialSetting) -> io::Result<()> {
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

    fn dial(&self, place: DialSetting) -> io::Result<Dial> {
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

    fn set_place(&mut self, place: Option<DialSetting>) {
        self.at = place;
        self.state.status.lock().receiver_on = match place {
            Some(DialSetting::Dsc(frequency)) => Some(frequency),
            _ => self.state.wiring.fixed_frequency(self.state.band),
        };
    }

    /// What is wrong with a rig that answers.
    fn rig_fault(&self) -> Option<String> {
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

    fn report_voice(&self) {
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

    fn report_channel(&mut self) {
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
    fn report_abilities(&mut self) {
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
