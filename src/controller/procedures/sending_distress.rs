//! Our own distress alert (5.4.2).

use std::time::Duration;

use chrono::{DateTime, Utc};
use rand::RngExt;

use super::{Cancel, DscCancel, aired::Aired, chosen_band, may_choose_band, offered};
use crate::{
    controller::{
        AlertDraft, Answer, Choice, Command, Recipient, Refusal, Setup, Ship, Sound, Stage, Warning,
        access::{Job, SendProgress, TelexProgress, Wait},
        alarm::Ends,
        behaviour::{Behaviour, Context},
        incoming_call::IncomingCall,
        refusal::NotDone,
        tuning::TunePolicy,
    },
    dsc::{Address, Category, Distress, DistressBand, Frequency, Kind, Mmsi, Nature},
};

/// The alert repeats at random between these two (5.4.2.2 b 3).
const MIN_REPEAT: Duration = Duration::from_secs(210);
pub const MAX_REPEAT: Duration = Duration::from_secs(270);
/// After an attempt of which nothing got out.
pub const RETRY: Duration = Duration::from_secs(5);
/// 5.4.2.10 asks for at least 10.
pub const REPEAT_WARNING_SECONDS: u64 = 15;
/// Bounds the memory. One from each of more stations than this is not to be expected.
const MAX_RELAYS_TO_US: usize = 20;

#[derive(Clone, Debug)]
pub enum AlertState {
    /// An attempt is under way, and has these bands still to do.
    Sending(Vec<DistressBand>),
    Waiting {
        repeats: Duration,
    },
    Paused {
        left: Duration,
    },
    Cancelling(Cancel),
    Cancelled(Cancel, Duration),
    Acknowledged {
        by: Mmsi,
        at: Duration,
    },
}

#[derive(Clone, Debug)]
pub struct RelayToUs {
    pub from: Mmsi,
    pub answered: bool,
    distress: Distress,
    band: DistressBand,
}

#[derive(Clone, Debug)]
pub struct SendingDistress {
    pub mmsi: Mmsi,
    pub draft: AlertDraft,
    /// As last sent.
    pub distress: Distress,
    pub state: AlertState,
    /// What a cancel names it by: when the first alert had gone, or else when the procedure began.
    pub alert_time: DateTime<Utc>,
    pub(super) aired: Aired,
    /// The bands on which the radio has confirmed the latest attempt.
    pub sent_on: Vec<DistressBand>,
    /// Those on which it has confirmed any attempt.
    pub ever_sent_on: Vec<DistressBand>,
    /// The first acknowledgement of each nature that we have sent, and who gave it.
    pub acknowledgements: Vec<(Nature, Mmsi)>,
    /// The relays about us that other stations have asked us to acknowledge, oldest first.
    pub relays_to_us: Vec<RelayToUs>,
    /// Attempts with the present draft.
    pub(super) attempts: usize,
    pub(super) attempt_began: Duration,
    /// The operator is being asked about cancelling, and the alert waits.
    pub(super) asking: bool,
    /// The burst on the air belongs to an attempt that the button has replaced.
    pub(super) superseded: bool,
    /// The band of the first acknowledgement, until its alarm is silenced (5.4.2.10).
    pub(super) after_silence: Option<DistressBand>,
}

impl SendingDistress {
    pub fn new(mmsi: Mmsi, ship: &Ship, began: DateTime<Utc>) -> Self {
        Self {
            mmsi,
            draft: ship.default_alert(),
            distress: ship.own_distress(mmsi, Nature::Undesignated),
            state: AlertState::Sending(Vec::new()),
            alert_time: began,
            aired: Aired::default(),
            sent_on: Vec::new(),
            ever_sent_on: Vec::new(),
            acknowledgements: Vec::new(),
            relays_to_us: Vec::new(),
            attempts: 0,
            attempt_began: Duration::ZERO,
            asking: false,
            superseded: false,
            after_silence: None,
        }
    }

    /// Sends now, with what was last entered (5.4.2.2 b 8 ii), even in the middle of a cancel.
    pub fn button_held(&mut self, draft: Option<AlertDraft>, context: &mut Context) {
        if let Some(draft) = draft {
            self.draft = draft;
            self.attempts = 0;
        }
        self.asking = false;
        self.acknowledgements
            .retain(|(nature, _)| *nature != self.draft.nature());
        context.clear_failure();
        context.stop_sending();
        self.superseded = context.is_on_air();
        // The MAYDAY that follows must not be spoken on a telex frequency.
        if let AlertState::Cancelling(cancel) = &self.state
            && let Some(band) = cancel.telex_band()
        {
            context.tune_to(band.voice(), TunePolicy::Now);
        }
        self.begin_attempt(context);
    }

    /// A cancel that covers every band used.
    pub fn to_cancel(&self) -> Cancel {
        Cancel::new(&self.aired.begun)
    }

    fn is_multi_frequency(&self) -> bool {
        self.draft.frequencies.len() > 1
    }

    fn begin_attempt(&mut self, context: &mut Context) {
        let mut bands = self.draft.bands();
        if let [first] = bands[..]
            && first.is_hf()
            && context.ship().radio.fixed_on.is_none()
        {
            // Unanswered on one HF band, the alert moves on to the next (5.4.2.5 d).
            let rotation = context
                .ship()
                .setup
                .alert_rotation
                .iter()
                .copied()
                .filter_map(DistressBand::of);
            bands.extend(rotation.filter(|&band| band != first));
            bands = vec![bands[self.attempts % bands.len()]];
        }
        self.attempts += 1;
        self.attempt_began = context.now();
        self.sent_on.clear();
        self.distress = context.ship().own_distress(self.mmsi, self.draft.nature());
        self.state = AlertState::Sending(bands);
        self.continue_attempt(context);
    }

    /// Sends on the attempt's next band, or ends the attempt.
    fn continue_attempt(&mut self, context: &mut Context) {
        let AlertState::Sending(bands) = &self.state else {
            return;
        };
        let Some(&band) = bands.first() else {
            return self.end_attempt(context);
        };
        if self.asking || context.is_on_air() {
            return;
        }
        let Ok(alert) = context.ship().compose_alert(&self.distress, band) else {
            return self.end_attempt(context);
        };
        let job = if self.is_multi_frequency() {
            Job {
                continues: !self.sent_on.is_empty(),
                ..alert.into()
            }
        } else {
            // Five without a break, and the expansion after the last (5.4.2.5 i, j).
            let bare = alert.clone().without_expansion();
            Job {
                following: vec![bare.clone(), bare.clone(), bare.clone(), alert],
                ..bare.into()
            }
        };
        context.send(Job {
            wait: Wait::UntilSent,
            ..job
        });
    }

    fn end_attempt(&mut self, context: &mut Context) {
        let now = context.now();
        let Some(&band) = self.sent_on.first() else {
            self.state = AlertState::Waiting { repeats: now + RETRY };
            return;
        };
        // Between 3.5 and 4.5 minutes, whether counted from this attempt's start or its end.
        let longest = MAX_REPEAT
            .saturating_sub(now - self.attempt_began)
            .max(MIN_REPEAT + RETRY);
        let wait = context
            .shared
            .rng
            .random_range(MIN_REPEAT.as_millis()..longest.as_millis());
        self.state = AlertState::Waiting {
            repeats: now + Duration::from_millis(wait as u64),
        };
        // 5.4.2.9. A repeat on the same bands leaves the radio where the operator has put it.
        let channel = match context.traffic_channel() {
            _ if !self.is_multi_frequency() => band.voice().into(),
            Some(chosen) if self.attempts > 1 => chosen,
            _ => DistressBand::Mhz8.voice().into(),
        };
        // On the voice channel such a radio could never hear the acknowledgement.
        if context.ship().radio.must_leave_channel_for(&self.listens_on()) {
            context.offer_channel(channel);
        } else {
            context.tune_to(channel, TunePolicy::Now);
        }
    }

    pub(super) fn advance_cancel(&mut self, context: &mut Context) {
        let AlertState::Cancelling(cancel) = &mut self.state else {
            return;
        };
        cancel.advance(&self.aired.begun, context);
        if cancel.is_done() {
            self.state = AlertState::Cancelled(cancel.clone(), context.now());
        }
    }

    pub fn telex_progress(&mut self, progress: &TelexProgress, context: &mut Context) {
        let outcome = match progress {
            TelexProgress::Started => return,
            TelexProgress::Finished => Ok(()),
            TelexProgress::Failed { why, .. } => Err(why.clone()),
        };
        let current = !std::mem::take(&mut self.superseded);
        if current && let AlertState::Cancelling(cancel) = &mut self.state {
            cancel.telex_ended(outcome, self.alert_time, context);
        }
        self.continue_attempt(context);
        self.advance_cancel(context);
    }

    fn acknowledged(&mut self, incoming: &IncomingCall, nature: Nature, by: Mmsi, context: &mut Context) {
        // It cannot be the answer to this alert, which goes on. The operator must still know of it.
        if !self.aired.could_be_answered_by(incoming, context.now()) {
            return context.alarm(Sound::DistressAck, Ends::ByOperator, &incoming.call);
        }
        if self.acknowledgements.iter().any(|(earlier, _)| *earlier == nature) {
            context.remind(incoming);
        } else {
            self.acknowledgements.push((nature, by));
            context.alarm(Sound::DistressAck, Ends::ByOperator, &incoming.call);
        }
        // An alert with another nature is another event, and waits for its own answer (5.4.2.12).
        if !self.distress.nature.is(nature) {
            return;
        }
        let band = band_of(incoming, context.ship());
        match self.state {
            // A cancel, once begun, is finished (Annex 4 3.2.4.4).
            AlertState::Cancelling(_) | AlertState::Cancelled(..) => {}
            // Only the station that answered first may move us without asking (5.4.2.10).
            AlertState::Acknowledged { by: first, .. } if by != first => {
                context.tune_to(band.voice(), TunePolicy::OnRequest)
            }
            AlertState::Acknowledged { .. } if self.after_silence.is_some() => self.after_silence = Some(band),
            AlertState::Acknowledged { .. } => context.tune_to(band.voice(), TunePolicy::Agreed),
            AlertState::Sending(_) | AlertState::Waiting { .. } | AlertState::Paused { .. } => {
                context.stop_sending();
                if context.ship().radio.must_leave_channel_for(&self.listens_on()) {
                    context.tune_to(band.voice(), TunePolicy::Now);
                }
                self.state = AlertState::Acknowledged { by, at: context.now() };
                self.after_silence = Some(band);
            }
        }
    }

    fn note_relay_to_us(&mut self, incoming: &IncomingCall, distress: &Distress, from: Mmsi, ship: &Ship) {
        self.relays_to_us.retain(|relay| relay.from != from);
        if self.relays_to_us.len() == MAX_RELAYS_TO_US {
            self.relays_to_us.remove(0);
        }
        // The answer repeats the relay, unless that cannot be sent.
        let distress = if distress.is_complete() {
            distress
        } else {
            &self.distress
        }
        .clone();
        self.relays_to_us.push(RelayToUs {
            from,
            answered: false,
            distress,
            band: band_of(incoming, ship),
        });
    }

    /// To the station named, or else to the first that is still waiting.
    pub fn relay_to_answer(&self, to: Option<Recipient>) -> Option<&RelayToUs> {
        let named = |relay: &&RelayToUs| to.is_none() || to == Some(Recipient::Station(relay.from));
        self.relays_to_us
            .iter()
            .filter(named)
            .min_by_key(|relay| relay.answered)
    }

    fn answer_relay(&self, answer: &Answer, context: &mut Context) -> Result<(), NotDone> {
        let relay = self.relay_to_answer(answer.to).ok_or(Refusal::NotAvailable)?;
        let band = context.ship().distress_band(answer.on, Some(relay.band))?;
        let ack = context
            .ship()
            .compose_relay_ack(Address::Station(relay.from.into()), &relay.distress, band)?;
        context.warn(&[(relay.answered, Warning::SendAfterObjective)])?;
        context.send(ack);
        Ok(())
    }

    /// `current` is false for a burst of an attempt that the button has replaced.
    fn alert_ended(&mut self, progress: &SendProgress, current: bool, context: &mut Context) {
        self.aired.end(progress, context.now());
        let band = DistressBand::nearest(progress.call().frequency());
        if matches!(progress, SendProgress::Finished { .. }) {
            if self.ever_sent_on.is_empty() {
                self.alert_time = context.shared.now.utc;
            }
            if !self.ever_sent_on.contains(&band) {
                self.ever_sent_on.push(band);
            }
            if current && !self.sent_on.contains(&band) {
                self.sent_on.push(band);
            }
            if current && self.sent_on.len() == self.draft.frequencies.len() {
                context.clear_failure();
            }
        }
        // An attempt that the question about cancelling cut short is sent again afterwards.
        let cut_short = matches!(progress, SendProgress::Finished { whole: false, .. });
        if let AlertState::Sending(bands) = &mut self.state
            && current
            && !cut_short
        {
            bands.retain(|&other| other != band);
        }
    }
}

fn band_of(incoming: &IncomingCall, ship: &Ship) -> DistressBand {
    incoming
        .reception
        .frequency
        .map_or(ship.band.home(), DistressBand::nearest)
}

impl Behaviour for SendingDistress {
    fn stage(&self) -> Stage {
        match self.state {
            AlertState::Cancelling(_) => Stage::Cancelling,
            AlertState::Cancelled(..) => Stage::Cancelled,
            AlertState::Acknowledged { .. } => Stage::Acknowledged,
            _ if !self.ever_sent_on.is_empty() => Stage::WaitingForAck,
            _ => Stage::NotSent,
        }
    }

    fn priority(&self) -> Category {
        Category::Distress
    }

    fn acknowledged_at(&self) -> Option<Duration> {
        match self.state {
            AlertState::Acknowledged { at, .. } | AlertState::Cancelled(_, at) => Some(at),
            _ => None,
        }
    }

    fn timeout(&self, _: &Setup) -> Option<Duration> {
        None
    }

    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice> {
        if let AlertState::Cancelling(cancel) = &self.state {
            let Some(step) = cancel.current() else {
                return offered([(cancel.telex_band().is_some(), Choice::ByVoice)]);
            };
            return offered([
                (!cancel.is_spoken(), Choice::VoiceDone),
                (
                    !cancel.is_spoken() && ship.may_cancel_by_telex().is_ok(),
                    Choice::ByTelex,
                ),
                (matches!(step.dsc, DscCancel::Sent | DscCancel::Failed), Choice::Resend),
                (may_choose_band(ship) && cancel.steps.len() > 1, Choice::Tune),
            ]);
        }
        // Any other choice would first answer the question, and so might start the alert again.
        if self.asking && self.acknowledged_at().is_none() {
            return vec![Choice::Cancel];
        }
        offered([
            (matches!(self.state, AlertState::Waiting { .. }), Choice::Pause),
            (matches!(self.state, AlertState::Paused { .. }), Choice::Resume),
            (self.acknowledged_at().is_none(), Choice::Cancel),
            (!self.relays_to_us.is_empty() && !sending, Choice::Acknowledge),
            (
                may_choose_band(ship) && !sending && !matches!(self.state, AlertState::Sending(_)),
                Choice::Tune,
            ),
        ])
    }

    fn act(&mut self, command: &Command, context: &mut Context) -> Result<(), NotDone> {
        match (command, &mut self.state) {
            (Command::Pause, AlertState::Waiting { repeats }) => {
                self.state = AlertState::Paused {
                    left: repeats.saturating_sub(context.now()),
                };
            }
            (Command::Resume, AlertState::Paused { left }) => {
                self.state = AlertState::Waiting {
                    repeats: context.now() + *left,
                }
            }
            (Command::Cancel, _) => {
                // The alert stops as soon as the option is chosen, before it is confirmed.
                context.stop_sending();
                self.asking = !context.is_confirmed();
                context.warn(&[(true, Warning::CancelDistress)])?;
                self.state = AlertState::Cancelling(self.to_cancel());
            }
            (Command::VoiceDone, AlertState::Cancelling(cancel)) => cancel.spoken(context),
            (Command::ByTelex, AlertState::Cancelling(cancel)) => cancel.begin_telex(self.alert_time, context),
            (Command::ByVoice, AlertState::Cancelling(cancel)) => cancel.stop_telex(context),
            (Command::Resend, AlertState::Cancelling(cancel)) => {
                context.warn(&[(
                    cancel.current().is_some_and(|step| step.dsc == DscCancel::Sent),
                    Warning::CancelAgain,
                )])?;
                cancel.repeat(&self.aired.begun, context);
            }
            (Command::Tune(channel), AlertState::Cancelling(cancel)) => {
                let current = cancel.current().ok_or(Refusal::NotAvailable)?;
                cancel.choose(chosen_band(*channel, current.band, context.ship())?, context)?;
            }
            (Command::Acknowledge(answer), _) => self.answer_relay(answer, context)?,
            (Command::Tune(channel), _) => context.tune_to(
                chosen_band(*channel, DistressBand::Mhz8, context.ship())?.voice(),
                TunePolicy::Now,
            ),
            _ => return Err(Refusal::NotAvailable.into()),
        }
        self.advance_cancel(context);
        Ok(())
    }

    fn go_back(&mut self, context: &mut Context) {
        if !std::mem::take(&mut self.asking) {
            return;
        }
        match self.state {
            AlertState::Waiting { repeats } if repeats <= context.now() => self.begin_attempt(context),
            _ => self.continue_attempt(context),
        }
    }

    /// Before the acknowledgement, only that; after it, anything about our distress (5.4.2.7).
    fn is_pertinent(&self, incoming: &IncomingCall, ship: &Ship) -> bool {
        let Some(theirs) = incoming.call.distress() else {
            return false;
        };
        let same_event = self
            .aired
            .begun
            .iter()
            .any(|(_, ours)| ours.could_be_same_event(theirs, ship.is_vhf()));
        match self.acknowledged_at() {
            None => same_event && incoming.call.kind() == Kind::DistressAck,
            // A damaged call might be another ship's, and an alert is from our other radio. Each
            // needs an alarm of its own.
            Some(_) => same_event && theirs.casualty.is_good() && incoming.call.kind() != Kind::DistressAlert,
        }
    }

    fn receive(&mut self, incoming: &IncomingCall, context: &mut Context) {
        let call = &incoming.call;
        let Some(distress) = call
            .distress()
            .filter(|distress| distress.is_identified() && !incoming.reception.expansion_update)
        else {
            return context.remind(incoming);
        };
        match (call.kind(), distress.nature.good(), call.from.good()) {
            (Kind::DistressAck, Some(nature), Some(by)) => self.acknowledged(incoming, nature, by, context),
            (Kind::DistressRelay, _, Some(from)) if call.to.station().is_some() => {
                self.note_relay_to_us(incoming, distress, from, context.ship());
                context.remind(incoming);
            }
            _ => context.remind(incoming),
        }
    }

    fn listens_on(&self) -> Vec<Frequency> {
        if !matches!(
            self.state,
            AlertState::Sending(_) | AlertState::Waiting { .. } | AlertState::Paused { .. }
        ) {
            return Vec::new();
        }
        let mut frequencies: Vec<Frequency> = self.aired.begun.iter().map(|(band, _)| band.dsc()).collect();
        frequencies.sort();
        frequencies.dedup();
        frequencies
    }

    fn silenced(&mut self, context: &mut Context) {
        if let Some(band) = self.after_silence.take() {
            context.tune_to(band.voice(), TunePolicy::Now);
        }
    }

    fn progress(&mut self, progress: &SendProgress, context: &mut Context) {
        let call = progress.call();
        let started = matches!(progress, SendProgress::Started { .. });
        let current = !self.superseded;
        if !started {
            self.superseded = false;
        }
        match (call.call().kind(), &mut self.state) {
            (Kind::DistressAlert, _) if started => self.aired.begin(call, context.now()),
            (Kind::DistressAlert, _) => self.alert_ended(progress, current, context),
            (Kind::DistressCancel, AlertState::Cancelling(cancel)) if current => cancel.progress(progress, context),
            (Kind::DistressRelayAck, _) if matches!(progress, SendProgress::Finished { .. }) => {
                for relay in &mut self.relays_to_us {
                    relay.answered |= call.call().to.station() == Some(relay.from);
                }
            }
            _ => {}
        }
        if !started {
            self.continue_attempt(context);
            self.advance_cancel(context);
        }
    }

    fn deadline(&self) -> Option<Duration> {
        match &self.state {
            AlertState::Waiting { repeats } if !self.asking => Some(*repeats),
            AlertState::Cancelling(cancel) => cancel.deadline(),
            _ => None,
        }
    }

    fn on_deadline(&mut self, context: &mut Context) {
        match &mut self.state {
            AlertState::Cancelling(cancel) => cancel.stop_waiting(context),
            _ => self.begin_attempt(context),
        }
    }
}
