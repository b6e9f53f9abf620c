//! Our own distress alert (5.4.2).

use std::time::Duration;

use chrono::{DateTime, Utc};
use rand::RngExt;

use super::{Cancel, chosen_band, may_choose_band, offered};
use crate::{
    controller::{
        AlertDraft, Choice, Command, Refusal, Setup, Ship, Sound, Stage, Warning,
        access::{Job, Progress},
        action::Stop,
        procedure::{Steps, Turn},
        receiving::Heard,
        restart::{Standing, StandingAlert},
        tuning::{How, NOTICE},
    },
    dsc::{Address, Call, Category, Distress, DistressBand, End, Frequency, Kind, Mmsi, Nature, Role, Sequence},
};

const SHORTEST_REPEAT: Duration = Duration::from_secs(210);
const LONGEST_REPEAT: Duration = Duration::from_secs(270);
/// After an attempt of which nothing got out.
const RETRY: Duration = Duration::from_secs(5);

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
pub struct SendingDistress {
    pub mmsi: Mmsi,
    pub draft: AlertDraft,
    /// As last sent.
    pub distress: Distress,
    pub state: AlertState,
    /// Each event on each band on which its alert has begun, and so may have been heard.
    aired: Vec<(DistressBand, Distress)>,
    /// The bands on which the radio has confirmed the latest attempt.
    pub sent_on: Vec<DistressBand>,
    /// Those on which it has confirmed any attempt.
    pub ever_sent_on: Vec<DistressBand>,
    /// Attempts with the present draft.
    attempts: usize,
    attempt_began: Duration,
    /// The operator is being asked about cancelling, and the alert waits.
    asking: bool,
    /// The burst on the air belongs to an attempt that the button has replaced.
    superseded: bool,
    /// The band of the first acknowledgement, until its alarm is silenced (5.4.2.10).
    after_silence: Option<DistressBand>,
}

impl SendingDistress {
    pub fn new(mmsi: Mmsi, ship: &Ship) -> Self {
        Self {
            mmsi,
            draft: ship.default_alert(),
            distress: ship.own_distress(mmsi, Nature::Undesignated),
            state: AlertState::Sending(Vec::new()),
            aired: Vec::new(),
            sent_on: Vec::new(),
            ever_sent_on: Vec::new(),
            attempts: 0,
            attempt_began: Duration::ZERO,
            asking: false,
            superseded: false,
            after_silence: None,
        }
    }

    /// Sends now, with what was last entered (5.4.2.2 b 8 ii), even in the middle of a cancel.
    pub fn button_held(&mut self, draft: Option<AlertDraft>, turn: &mut Turn) {
        if let Some(draft) = draft {
            (self.draft, self.attempts) = (draft, 0);
        }
        self.asking = false;
        turn.stop_sending();
        self.superseded = turn.is_on_air();
        self.begin_attempt(turn);
    }

    /// A cancel that covers every band used.
    pub fn to_cancel(&self) -> Cancel {
        let mut cancel = Cancel::default();
        self.aired.iter().for_each(|(band, _)| cancel.cover(*band));
        cancel
    }

    fn is_multi_frequency(&self) -> bool {
        self.draft.frequencies.len() > 1
    }

    fn begin_attempt(&mut self, turn: &mut Turn) {
        let mut bands = self.draft.bands();
        if let [first] = bands[..]
            && first.is_hf()
            && turn.ship().radio.fixed_on.is_none()
        {
            // Unanswered on one HF band, the alert moves on to the next (5.4.2.5 d).
            let rotation = turn.ship().setup.alert_rotation.iter().copied().filter_map(DistressBand::of);
            bands.extend(rotation.filter(|&band| band != first));
            bands = vec![bands[self.attempts % bands.len()]];
        }
        self.attempts += 1;
        self.attempt_began = turn.now();
        self.sent_on.clear();
        self.distress = turn.ship().own_distress(self.mmsi, self.draft.nature());
        self.state = AlertState::Sending(bands);
        self.carry_on(turn);
    }

    /// Sends on the attempt's next band, or ends the attempt.
    fn carry_on(&mut self, turn: &mut Turn) {
        let AlertState::Sending(bands) = &self.state else { return };
        let Some(&band) = bands.first() else { return self.end_attempt(turn) };
        if self.asking || turn.is_on_air() {
            return;
        }
        let Ok(alert) =
            turn.ship().distress_call(Address::AllShips, Role::Alert, self.distress.clone(), End::Plain, band)
        else {
            return self.end_attempt(turn);
        };
        let job = if self.is_multi_frequency() {
            Job { continues: !self.sent_on.is_empty(), ..alert.into() }
        } else {
            // Five without a break, and the expansion after the last (5.4.2.5 i, j).
            let bare = alert.clone().without_expansion();
            Job { following: vec![bare.clone(), bare.clone(), bare.clone(), alert], ..bare.into() }
        };
        turn.send(job);
    }

    fn end_attempt(&mut self, turn: &mut Turn) {
        let now = turn.now();
        let Some(&band) = self.sent_on.first() else {
            self.state = AlertState::Waiting { repeats: now + RETRY };
            return;
        };
        // Between 3.5 and 4.5 minutes, whether counted from this attempt's start or its end.
        let longest = LONGEST_REPEAT.saturating_sub(now - self.attempt_began).max(SHORTEST_REPEAT + RETRY);
        let wait = turn.desk.rng.random_range(SHORTEST_REPEAT.as_millis()..longest.as_millis());
        self.state = AlertState::Waiting { repeats: now + Duration::from_millis(wait as u64) };
        // 5.4.2.9. A repeat on the same bands leaves the radio where the operator has put it.
        if !self.is_multi_frequency() {
            turn.work_on(band.voice(), How::Now);
        } else if !turn.has_channel() || self.attempts == 1 {
            turn.work_on(DistressBand::Mhz8.voice(), How::Now);
        }
    }

    fn advance_cancel(&mut self, turn: &mut Turn) {
        let AlertState::Cancelling(cancel) = &mut self.state else { return };
        if turn.is_on_air() {
            return;
        }
        cancel.advance(&self.aired, turn);
        if cancel.is_done() {
            self.state = AlertState::Cancelled(cancel.clone(), turn.now());
        }
    }

    fn acknowledged(&mut self, heard: &Heard, by: Mmsi, turn: &mut Turn) {
        let band = heard.reception.frequency.map_or(turn.ship().band.home(), DistressBand::nearest);
        match self.state {
            AlertState::Cancelling(_) | AlertState::Cancelled(..) => turn.remind(heard),
            AlertState::Acknowledged { by: first, .. } => {
                turn.remind(heard);
                // Only the station that answered first may move us without asking (5.4.2.10).
                match (&mut self.after_silence, by == first) {
                    (Some(waiting), true) => *waiting = band,
                    (_, same) => turn.work_on(band.voice(), if same { How::Now } else { How::OnRequest }),
                }
            }
            _ => {
                turn.stop_sending();
                self.state = AlertState::Acknowledged { by, at: turn.now() };
                self.after_silence = Some(band);
                turn.alarm(Sound::DistressAck, true, &heard.call);
            }
        }
    }
}

/// Through a restart.
impl SendingDistress {
    pub fn standing(&self, time: DateTime<Utc>, minutes: u32) -> StandingAlert {
        let alert = |distress: &Distress| {
            Call::with_distress(Address::AllShips, self.mmsi, Role::Alert, distress.clone(), End::Plain).sequence()
        };
        StandingAlert {
            time,
            minutes,
            state: match self.state {
                AlertState::Paused { .. } => Standing::Paused,
                AlertState::Cancelling(_) => Standing::Cancelling,
                _ => Standing::Repeating,
            },
            alert: alert(&self.distress),
            frequencies: self.draft.frequencies.clone(),
            aired: self.aired.iter().map(|(band, distress)| (band.dsc(), alert(distress))).collect(),
            sent_on: self.ever_sent_on.iter().map(|band| band.dsc()).collect(),
        }
    }

    /// `None` if the alert is not this ship's.
    pub fn restored(standing: &StandingAlert, ship: &Ship) -> Option<Self> {
        let read = |alert: &Sequence| Call::read(alert).ok()?.distress().cloned();
        let band = |on: &Frequency| DistressBand::of(*on).filter(|_| ship.band.reaches(*on));
        let distress = read(&standing.alert)?;
        let mmsi = ship.mmsi.filter(|&mmsi| distress.known_casualty() == Some(mmsi))?;
        let draft = AlertDraft { nature: distress.nature.good(), frequencies: standing.frequencies.clone() };
        let sent_on: Vec<DistressBand> = standing.sent_on.iter().filter_map(band).collect();
        Some(Self {
            draft: ship.checked_alert(&draft).unwrap_or(AlertDraft { nature: draft.nature, ..ship.default_alert() }),
            aired: standing.aired.iter().filter_map(|(on, alert)| Some((band(on)?, read(alert)?))).collect(),
            ever_sent_on: sent_on.clone(),
            sent_on,
            distress,
            ..Self::new(mmsi, ship)
        })
    }

    pub fn take_up(&mut self, state: Standing, turn: &mut Turn) {
        self.state = match state {
            Standing::Repeating => AlertState::Waiting { repeats: turn.now() + NOTICE },
            Standing::Paused => AlertState::Paused { left: NOTICE },
            Standing::Cancelling => AlertState::Cancelling(self.to_cancel()),
        };
        self.advance_cancel(turn);
    }
}

impl Steps for SendingDistress {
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
        let cancelling = matches!(self.state, AlertState::Cancelling(_));
        let speaking = matches!(&self.state, AlertState::Cancelling(cancel) if cancel.speaking_on().is_some());
        offered([
            (matches!(self.state, AlertState::Waiting { .. }), Choice::Pause),
            (matches!(self.state, AlertState::Paused { .. }), Choice::Resume),
            (!cancelling && self.acknowledged_at().is_none(), Choice::Cancel),
            (speaking, Choice::VoiceDone),
            (speaking && !sending, Choice::Resend),
            (
                may_choose_band(ship) && !cancelling && !sending && !matches!(self.state, AlertState::Sending(_)),
                Choice::Tune,
            ),
        ])
    }

    fn act(&mut self, command: &Command, turn: &mut Turn) -> Result<(), Stop> {
        match (command, &mut self.state) {
            (Command::Pause, AlertState::Waiting { repeats }) => {
                self.state = AlertState::Paused { left: repeats.saturating_sub(turn.now()) };
            }
            (Command::Resume, AlertState::Paused { left }) => {
                self.state = AlertState::Waiting { repeats: turn.now() + *left }
            }
            (Command::Cancel, _) => {
                // The alert stops as soon as the option is chosen, before it is confirmed.
                turn.stop_sending();
                self.asking = !turn.is_confirmed();
                turn.warn(&[(true, Warning::CancelDistress)])?;
                self.state = AlertState::Cancelling(self.to_cancel());
            }
            (Command::VoiceDone, AlertState::Cancelling(cancel)) => cancel.spoken(),
            (Command::Resend, AlertState::Cancelling(cancel)) => {
                turn.warn(&[(cancel.speaking_on().is_some_and(|step| step.dsc == Some(true)), Warning::CancelAgain)])?;
                cancel.repeat();
            }
            (Command::Tune(channel), _) => {
                turn.work_on(chosen_band(*channel, DistressBand::Mhz8, turn.ship())?.voice(), How::Now)
            }
            _ => return Err(Refusal::NotAvailable.into()),
        }
        self.advance_cancel(turn);
        Ok(())
    }

    fn go_back(&mut self, turn: &mut Turn) {
        if std::mem::take(&mut self.asking) {
            self.carry_on(turn);
        }
    }

    /// Before the acknowledgement, only that; after it, anything about our distress (5.4.2.7).
    fn takes(&self, heard: &Heard, ship: &Ship) -> bool {
        let Some(theirs) = heard.call.distress() else { return false };
        let same_event = self.aired.iter().any(|(_, ours)| ours.could_be_same_event(theirs, ship.is_vhf()));
        match self.acknowledged_at() {
            None => same_event && heard.call.kind() == Kind::DistressAck,
            // A damaged call might be another ship's alert, which must get its own alarm.
            Some(_) => same_event && theirs.casualty.is_good(),
        }
    }

    fn receive(&mut self, heard: &Heard, turn: &mut Turn) {
        let certain = heard.call.distress().is_some_and(Distress::is_identified) && !heard.reception.sequel;
        match (heard.call.kind(), heard.call.from.good()) {
            (Kind::DistressAck, Some(by)) if certain => self.acknowledged(heard, by, turn),
            _ => turn.remind(heard),
        }
    }

    fn silenced(&mut self, turn: &mut Turn) {
        if let Some(band) = self.after_silence.take() {
            turn.work_on(band.voice(), How::Now);
        }
    }

    fn progress(&mut self, progress: &Progress, turn: &mut Turn) {
        let (Progress::Started { call, .. } | Progress::Finished { last: call, .. } | Progress::Failed { call, .. }) =
            progress;
        let (band, alert) = (DistressBand::nearest(call.frequency()), call.call().kind() == Kind::DistressAlert);
        if matches!(progress, Progress::Started { .. }) {
            if let Some(distress) = call.call().distress().filter(|_| alert) {
                match self.aired.iter_mut().find(|(on, earlier)| *on == band && earlier.nature == distress.nature) {
                    Some((_, earlier)) => *earlier = distress.clone(),
                    None => self.aired.push((band, distress.clone())),
                }
            }
            if let AlertState::Cancelling(cancel) = &mut self.state {
                cancel.cover(band);
                cancel.moves_on.iter_mut().for_each(|at| *at = turn.now() + call.air_time() + RETRY);
            }
            return;
        }
        let current = !std::mem::take(&mut self.superseded);
        if alert && matches!(progress, Progress::Finished { .. }) {
            self.ever_sent_on.extend((!self.ever_sent_on.contains(&band)).then_some(band));
            self.sent_on.extend((current && !self.sent_on.contains(&band)).then_some(band));
        }
        match &mut self.state {
            // An attempt that the question about cancelling cut short is sent again afterwards.
            AlertState::Sending(bands) if current && !matches!(progress, Progress::Finished { whole: false, .. }) => {
                bands.retain(|&other| other != band);
            }
            AlertState::Cancelling(cancel) | AlertState::Cancelled(cancel, _) if current && !alert => {
                cancel.note(band, matches!(progress, Progress::Finished { .. }));
            }
            _ => {}
        }
        self.carry_on(turn);
        self.advance_cancel(turn);
    }

    fn deadline(&self) -> Option<Duration> {
        match self.state {
            AlertState::Waiting { repeats } if !self.asking => Some(repeats),
            AlertState::Cancelling(Cancel { moves_on, .. }) => moves_on,
            _ => None,
        }
    }

    fn on_deadline(&mut self, turn: &mut Turn) {
        let AlertState::Cancelling(cancel) = &mut self.state else { return self.begin_attempt(turn) };
        cancel.stop_waiting();
        self.advance_cancel(turn);
    }
}
