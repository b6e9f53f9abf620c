//! Another ship's distress, whether we heard of it or are relaying it (5.4.3).

use std::time::Duration;

use super::{Kind as ProcedureKind, ManOverboard, chosen_band, may_choose_band, offered};
use crate::{
    controller::{
        Answer, Choice, Command, Recipient, Refusal, Setup, Ship, Sound, Stage, Warning,
        access::Progress,
        action::Stop,
        procedure::{Steps, Turn},
        receiving::Heard,
        setup::seconds,
        tuning::How,
    },
    dsc::{Address, Call, Category, Distress, DistressBand, End, Field, Kind, Mmsi, Sendable},
};

/// The time that a coast station is left to answer before a ship relays (Annex 4 3.4).
const COAST_STATIONS_TURN: Duration = Duration::from_secs(3 * 60);
/// Alerts on two frequencies within this time are one multi-frequency attempt (5.4.3.6).
const ONE_ATTEMPT: Duration = Duration::from_secs(60);

/// A casualty that calls after so long a silence is not just repeating an answered alert.
const NEW_EMERGENCY_AFTER: Duration = Duration::from_secs(30 * 60);
/// A call gives no date, so after this its time cannot be compared with the one that we hold.
const TIMES_COMPARABLE_FOR: Duration = Duration::from_secs(6 * 3600);

/// Takes in a later call. `informed` is when the position last changed.
pub fn take_in(ours: &mut Distress, informed: &mut Duration, theirs: &Distress, reopened: bool, now: Duration) {
    let before = ours.time.clone();
    let outdated = now >= *informed + TIMES_COMPARABLE_FOR && theirs.is_complete() && theirs.known_position().is_some();
    if reopened || outdated {
        *ours = theirs.clone();
    }
    ours.update(theirs);
    if ours.time != before {
        *informed = now;
    }
}

/// How a distress came to be acknowledged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    pub at: Duration,
    pub by: Mmsi,
    /// The casualty took its own alert back.
    pub cancelled: bool,
}

impl Ending {
    /// Only an acknowledgement that is free of critical errors counts (Annex 4 3.1.7).
    pub fn of(call: &Call, at: Duration) -> Option<Self> {
        let acknowledges = matches!(call.kind(), Kind::DistressAck | Kind::DistressCancel | Kind::DistressRelayAck);
        let surely_ours = !call.to.is_individual() || call.to.is_good();
        let by = call
            .from
            .good()
            .filter(|_| acknowledges && surely_ours && call.distress().is_some_and(Distress::is_identified))?;
        Some(Self { at, by, cancelled: call.kind() == Kind::DistressCancel })
    }

    /// Whether the casualty's own call, now, means that it is in distress after all.
    pub fn is_undone(self, last_called: Duration, now: Duration) -> bool {
        self.cancelled || now >= self.at.max(last_called) + NEW_EMERGENCY_AFTER
    }

    pub fn stage(self) -> Stage {
        if self.cancelled { Stage::Cancelled } else { Stage::Acknowledged }
    }
}

#[derive(Clone, Debug)]
pub struct ReceivedDistress {
    pub distress: Distress,
    /// The other station, if this procedure is for a relay between it and us alone (5.4.3.4).
    pub peer: Option<Field<Mmsi>>,
    /// Our own relay, if that is what started the procedure.
    pub own_relay: Option<Sendable>,
    pub ending: Option<Ending>,
    /// The band of the traffic, and the default for our own calls (5.4.3.6).
    pub band: Option<DistressBand>,
    pub heard_on: Vec<DistressBand>,
    began: Duration,
    informed: Duration,
    /// It began with a relay put to us, and not with one of ours or its answer.
    incoming: bool,
    relay_sent: bool,
    alert_heard: bool,
    /// The peer has asked us for an acknowledgement.
    asked: bool,
    /// The first call has been taken in.
    opened: bool,
    /// The alarm that must be silenced by hand has been given, or is not due.
    alarmed: bool,
    /// The last alert's time and band, and whether it was part of a multi-frequency attempt.
    last_alert: Option<(Duration, DistressBand, bool)>,
}

impl ReceivedDistress {
    pub fn new(call: &Call, distress: &Distress, now: Duration) -> Self {
        Self {
            distress: distress.clone(),
            peer: call.to.is_individual().then(|| call.from.clone()),
            own_relay: None,
            ending: None,
            band: None,
            heard_on: Vec::new(),
            began: now,
            informed: now,
            incoming: !call.end.is(End::Answer),
            relay_sent: false,
            alert_heard: false,
            asked: false,
            opened: false,
            alarmed: false,
            last_alert: None,
        }
    }

    pub fn for_own_relay(relay: &Sendable, now: Duration) -> Option<Self> {
        Some(Self {
            peer: relay.call().to.station().map(Field::from),
            own_relay: Some(relay.clone()),
            band: DistressBand::of(relay.frequency()),
            incoming: false,
            opened: true,
            alarmed: true,
            ..Self::new(relay.call(), relay.call().distress()?, now)
        })
    }

    fn acknowledgement(&self, answer: Answer, ship: &Ship) -> Result<Sendable, Refusal> {
        let band = ship.distress_band(answer.on, self.band)?;
        match (&self.peer, answer.to) {
            (None, None | Some(Recipient::AllShips)) if self.alert_heard => {
                ship.compose_distress_ack(&self.distress, band)
            }
            (Some(_), Some(Recipient::AllShips)) if self.asked => {
                ship.compose_relay_ack(Address::AllShips, &self.distress, band)
            }
            (Some(peer), to) if self.asked && (to.is_none() || to == peer.good().map(Recipient::Station)) => {
                ship.compose_relay_ack(Address::Station(peer.clone()), &self.distress, band)
            }
            _ => Err(Refusal::NotAvailable),
        }
    }

    fn note_band(&mut self, heard: &Heard, turn: &Turn) {
        let only_band = match turn.ship().band.distress_bands()[..] {
            [band] => Some(band),
            _ => None,
        };
        let Some(band) = only_band.or(heard.reception.frequency.map(DistressBand::nearest)) else { return };
        if !self.heard_on.contains(&band) {
            self.heard_on.push(band);
        }
        self.band = Some(band);
        if heard.call.kind() == Kind::DistressAlert {
            let recent = self.last_alert.filter(|(at, ..)| turn.now() <= *at + ONE_ATTEMPT);
            let multi_frequency = recent.is_some_and(|(_, last, multi)| multi || last != band);
            self.last_alert = Some((turn.now(), band, multi_frequency));
            self.band = Some(if multi_frequency { DistressBand::Mhz8 } else { band });
        }
    }

    /// 5.4.3.7.
    fn follow(&self, was_ended: bool, turn: &mut Turn) {
        let how = match (turn.ship().is_vhf(), was_ended) {
            (true, _) => How::Automatic,
            (false, false) => How::Announced,
            (false, true) => How::OnRequest,
        };
        self.tune(how, turn);
    }

    fn tune(&self, how: How, turn: &mut Turn) {
        if let Some(band) = self.band {
            turn.work_on(if self.distress.wants_telex() { band.telex() } else { band.voice() }, how);
        }
    }

    /// One event gives one alarm, and one more for its acknowledgement (5.4.3.5, Annex D).
    fn sound(&mut self, heard: &Heard, newly_ended: bool, turn: &mut Turn) {
        let call = &heard.call;
        let within_range = |position| turn.ship().is_within_alarm_range(position);
        let near = within_range(self.distress.known_position())
            || (call.position().is_some() && within_range(call.position()));
        let opens = matches!(call.kind(), Kind::DistressAlert | Kind::DistressRelay);
        let certain = self.distress.is_identified() && self.peer.as_ref().is_none_or(Field::is_good);
        let first = !std::mem::replace(&mut self.opened, true);
        if newly_ended {
            turn.alarm(Sound::DistressAck, near, call);
        } else if heard.duplicate {
            turn.remind(heard);
        } else if opens && certain && near && !self.alarmed && self.ending.is_none() {
            self.alarmed = true;
            turn.alarm(Sound::TwoTone, true, call);
        } else if first {
            let sound = if opens || call.kind() == Kind::DistressUnclear { Sound::TwoTone } else { Sound::DistressAck };
            turn.alarm(sound, false, call);
        } else {
            turn.remind(heard);
        }
    }
}

/// Sends a relay after its warnings. One to a single station is a procedure of its own
/// (Annex 4 3.2.3.6), unless the list is full: the option has to stay open (3.2.3.2).
pub fn relay(relay: Sendable, began: Duration, objective_met: bool, turn: &mut Turn) -> Result<(), Stop> {
    let individual = relay.call().to.is_individual();
    turn.warn(&[
        (turn.now() < began + COAST_STATIONS_TURN, Warning::EarlyRelay),
        (!individual, Warning::RelayToMany),
        (objective_met, Warning::SendAfterObjective),
    ])?;
    match ReceivedDistress::for_own_relay(&relay, turn.now()).filter(|_| individual && turn.has_room) {
        Some(own) => turn.offspring = Some((ProcedureKind::ReceivedDistress(own), relay.into())),
        None => turn.send(relay),
    }
    Ok(())
}

impl Steps for ReceivedDistress {
    fn stage(&self) -> Stage {
        match self.ending {
            Some(ending) => ending.stage(),
            None if self.own_relay.is_some() && !self.relay_sent => Stage::NotSent,
            None if self.asked => Stage::WaitingToAck,
            None => Stage::WaitingForAck,
        }
    }

    fn priority(&self) -> Category {
        Category::Distress
    }

    fn acknowledged_at(&self) -> Option<Duration> {
        self.ending.map(|ending| ending.at)
    }

    fn timeout(&self, setup: &Setup) -> Option<Duration> {
        setup.distress_timeout.map(seconds)
    }

    fn options(&self, ship: &Ship, sending: bool) -> Vec<Choice> {
        let may_send = !sending && ship.sender().is_ok() && self.distress.is_complete();
        offered([
            (may_send && self.acknowledgement(Answer::default(), ship).is_ok(), Choice::Acknowledge),
            (may_send, Choice::Relay),
            (may_send && self.own_relay.is_some() && self.ending.is_none(), Choice::Resend),
            (!sending && may_choose_band(ship), Choice::Tune),
        ])
    }

    fn act(&mut self, command: &Command, turn: &mut Turn) -> Result<(), Stop> {
        let ship = turn.ship();
        match (command, &self.own_relay) {
            (
                Command::Acknowledge(Answer { device: named @ Some(_), .. })
                | Command::Relay(Answer { device: named @ Some(_), .. }),
                _,
            ) if *named != self.distress.known_casualty() => {
                return Err(Refusal::NoSuchDevice.into());
            }
            (Command::Acknowledge(answer), _) => {
                let ack = self.acknowledgement(*answer, ship)?;
                let of_alert = self.peer.is_none();
                turn.warn(&[
                    (of_alert, Warning::AcknowledgeDistress),
                    (of_alert && DistressBand::nearest(ack.frequency()).is_hf(), Warning::AcknowledgeOnHf),
                    (!of_alert && ack.call().to == Address::AllShips, Warning::RelayAckToAllShips),
                    (self.ending.is_some(), Warning::SendAfterObjective),
                ])?;
                turn.send(ack);
            }
            (Command::Relay(answer), _) => {
                let call = ship.compose_relay(answer.to, &self.distress, ship.distress_band(answer.on, self.band)?)?;
                relay(call, self.began, self.ending.is_some(), turn)?;
            }
            (Command::Resend, Some(own)) => {
                turn.warn(&[(self.relay_sent && self.peer.is_none(), Warning::RelayToMany)])?;
                turn.send(own.clone());
            }
            (Command::Tune(channel), _) => {
                self.band = Some(chosen_band(*channel, self.band.unwrap_or(DistressBand::Mhz8), ship)?);
                self.tune(How::Now, turn);
            }
            _ => return Err(Refusal::NotAvailable.into()),
        }
        Ok(())
    }

    fn takes(&self, heard: &Heard, ship: &Ship) -> bool {
        let call = &heard.call;
        let same_parties = match &self.peer {
            Some(peer) => {
                let same_way = call.end.good().is_none_or(|end| (end != End::Answer) == self.incoming);
                call.to.is_individual() && peer.agrees(&call.from) && same_way
            }
            None => !call.to.is_individual(),
        };
        let from_device = ManOverboard::concerns(call, ship) && call.from.good().is_some_and(Mmsi::is_man_overboard);
        same_parties
            && !from_device
            && call.distress().is_some_and(|theirs| self.distress.could_be_same_event(theirs, ship.is_vhf()))
    }

    fn receive(&mut self, heard: &Heard, turn: &mut Turn) {
        let call = &heard.call;
        let Some(theirs) = call.distress() else { return };
        let (now, alert) = (turn.now(), call.kind() == Kind::DistressAlert);
        let last_called = self.last_alert.map_or(self.began, |(at, ..)| at);
        let reopened = alert
            && theirs.is_identified()
            && !heard.reception.sequel
            && self.ending.take_if(|ending| ending.is_undone(last_called, now)).is_some();
        self.alarmed &= !reopened;
        self.alert_heard |= alert;
        take_in(&mut self.distress, &mut self.informed, theirs, reopened, now);
        if let Some(peer) = &mut self.peer {
            peer.repair(&call.from);
            self.asked |= self.incoming && call.kind() == Kind::DistressRelay && call.to.is_good();
        }
        let was_ended = self.ending.is_some();
        match (Ending::of(call, turn.now()), &mut self.ending) {
            (Some(ending), None) => self.ending = Some(ending),
            (Some(ending), Some(first)) if ending.cancelled => *first = Ending { at: first.at, ..ending },
            _ => {}
        }
        self.sound(heard, !was_ended && self.ending.is_some(), turn);
        self.note_band(heard, turn);
        self.follow(was_ended, turn);
    }

    fn progress(&mut self, progress: &Progress, turn: &mut Turn) {
        let Progress::Finished { last, .. } = progress else { return };
        self.relay_sent = true;
        let was_ended = self.ending.is_some();
        // A relay that was put to us is answered only by an acknowledgement to its sender (5.4.3.8).
        let answers = last.call().to.is_individual() == self.peer.is_some();
        self.ending = self.ending.or(Ending::of(last.call(), turn.now()).filter(|_| answers));
        self.band = DistressBand::of(last.frequency());
        self.follow(was_ended, turn);
    }
}
