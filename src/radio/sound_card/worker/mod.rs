//! The thread that decides where the radio is: on the working channel, waiting for an answer,
//! or keeping the watch.

mod reports;
mod sending;
mod tuning;

use std::{
    collections::VecDeque,
    io,
    sync::mpsc::{Receiver, RecvTimeoutError},
    time::{Duration, Instant},
};

use super::{
    controls::Controls,
    output::TransmitOutput,
    scan::Scan,
    state::{LinkTest, RadioState},
    transmit::Orders,
};
use crate::{
    controller::{Abilities, Duty, RadioCommand},
    dsc::{Channel, Frequency},
    links::RETRY_INTERVAL,
    radio::{rig::is_refusal, wiring::Ptt},
};

/// Small beside a scan's dwell, and long enough for the controller's next order to arrive.
const TICK: Duration = Duration::from_millis(20);
/// The radio's own knobs still work, so it is asked this often where it is. A round of questions
/// takes half a second at 4800 baud.
const CHECK_INTERVAL: Duration = Duration::from_secs(2);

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
            let order = match self.orders.deferred.pop_front() {
                Some(deferred) => Ok(deferred),
                None => self.orders.incoming.recv_timeout(TICK),
            };
            match order {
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

    fn ask_hand_key(&mut self) -> io::Result<bool> {
        // With no input there is no watch and no call to follow, so only the operator moves the radio.
        if !self.state.wiring.has_receiver() {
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
}
