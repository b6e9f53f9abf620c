//! Advice for another's distress: an alert or a relay, a person in the water, or a beacon.

use std::time::Duration;

use super::step::{Advice, SpokenMessage, StepKind, StepState, Timer};
use crate::{
    controller::{
        Beacon, BeaconState, Choice, Now, Procedure, RelayDraft, Ship, Stage,
        list::List,
        procedures::{ManOverboard, MobDevice, ReceivedDistress},
        shared::Shared,
    },
    dsc::{Address, DistressBand, Kind, Mmsi, Nature},
};

/// A ship leaves a coast station this long to answer an alert (Radio Regulations Article 32).
const COAST_STATION_ANSWERS_WITHIN: Duration = Duration::from_secs(5 * 60);

pub fn wait_for_coast_ends(received: &ReceivedDistress, now: Now) -> Option<Duration> {
    let left = COAST_STATION_ANSWERS_WITHIN.checked_sub(now.moment().since(received.emergency.began))?;
    if left.is_zero() { None } else { Some(now.elapsed + left) }
}

pub fn advise(procedure: &Procedure, received: &ReceivedDistress, list: &List, shared: &Shared) -> Advice {
    let (ship, distress) = (&shared.ship, received.distress());
    let bears_our_mmsi = ship.mmsi.is_some() && distress.known_casualty() == ship.mmsi;
    let advice = Advice::default();
    match (procedure.behaviour().stage(), received.own_relay()) {
        (Stage::Cancelled, _) => advice.now(StepKind::Cancelled),
        (Stage::NotSent, _) if shared.transmitter.is_sending(procedure.id) => advice.now(StepKind::Sending),
        (Stage::NotSent, _) => advice.now(StepKind::NotSent).pressing(Choice::Resend),
        (_, Some(relay)) => {
            let message = SpokenMessage::MaydayRelay(relay.call().to.clone(), distress.clone());
            advice.now(StepKind::OwnRelay).saying(message)
        }
        (Stage::WaitingToAck, _) if ship.radio.transmits => advice
            .now(StepKind::RelayToUs)
            .later(StepKind::Listen)
            .pressing(Choice::Acknowledge),
        (Stage::WaitingToAck, _) => advice.now(StepKind::AnswerOnRadio).later(StepKind::Listen),
        _ if bears_our_mmsi => advice.now(StepKind::OwnIdentity),
        (Stage::Acknowledged, _) => advice
            .done(StepKind::WasAcknowledged)
            .now(StepKind::KeepListening)
            .later(StepKind::OfferHelp)
            .saying(SpokenMessage::ReceivedMayday(distress.clone())),
        _ => advise_unanswered(procedure, received, list, shared.now),
    }
}

/// The casualty of an HF alert may be an ocean away, so a ship only listens and relays.
fn advise_unanswered(procedure: &Procedure, received: &ReceivedDistress, list: &List, now: Now) -> Advice {
    let is_hf = received.band.is_some_and(DistressBand::is_hf);
    let listen = if is_hf {
        StepKind::ListenOnHf
    } else {
        StepKind::ListenAndTell
    };
    let offer_help = |advice: Advice, state| {
        if is_hf {
            return advice;
        }
        let message = SpokenMessage::ReceivedMayday(received.distress().clone());
        advice.step(state, StepKind::OfferHelp).saying(message)
    };
    let advice = Advice::default();
    let mut senders = procedure.history.iter().filter_map(|line| line.call.from.good());
    if senders.any(Mmsi::is_coast) {
        return offer_help(advice.done(StepKind::CoastKnows).now(listen), StepState::Later);
    }
    if has_been_relayed(procedure, received, list) {
        return offer_help(advice.done(StepKind::Relayed).now(listen), StepState::Later);
    }
    if let Some(ends) = wait_for_coast_ends(received, now) {
        let length = COAST_STATION_ANSWERS_WITHIN;
        let waiting = advice
            .now(listen)
            .later(StepKind::WaitForCoast)
            .timed(Timer::Running { ends, length });
        return if is_hf {
            waiting.later(StepKind::RelayToCoast)
        } else {
            offer_help(waiting, StepState::Later)
        };
    }
    let unanswered = offer_help(
        advice.step(StepState::Caution, StepKind::NoCoastAnswered),
        StepState::Now,
    );
    let relay = if is_hf { StepState::Now } else { StepState::Later };
    unanswered.step(relay, StepKind::RelayToCoast).pressing(Choice::Relay)
}

/// By us: from this procedure, or from the one that a relay to a single station becomes.
fn has_been_relayed(procedure: &Procedure, received: &ReceivedDistress, list: &List) -> bool {
    let casualty = received.distress().known_casualty();
    let sent_by = |other: &Procedure| {
        let is_same = other.id == procedure.id
            || (casualty.is_some() && other.kind.distress().and_then(|it| it.known_casualty()) == casualty);
        let mut sent = other.history.iter().filter(|line| line.sent);
        is_same && sent.any(|line| line.call.kind() == Kind::DistressRelay)
    };
    list.iter().any(sent_by)
}

impl Advice {
    /// About one of the devices of a search. The words name that one, unless one of our own crew is in the water.
    pub fn man_overboard(ship: &Ship, search: &ManOverboard, device: Option<&MobDevice>) -> Self {
        let advice = Self::default().on(DistressBand::Vhf.voice());
        let active = || search.devices.iter().filter(|device| device.is_active());
        let (first, message) = match (device, ship.mmsi) {
            _ if active().next().is_none() => return advice.now(StepKind::OverboardDone),
            (Some(device), _) if !device.is_active() => return advice.now(StepKind::DeviceDone),
            (_, Some(mmsi)) if active().any(|device| device.own_crew) => (
                StepKind::OwnCrew,
                SpokenMessage::Mayday(ship.own_distress(mmsi, Nature::ManOverboard)),
            ),
            (Some(device), _) => (
                StepKind::SteerForPosition,
                SpokenMessage::MaydayRelay(Address::AllShips, device.distress().clone()),
            ),
            (None, _) => return advice.now(StepKind::SteerForPosition),
        };
        advice
            .now(first)
            .later(StepKind::CallForHelp)
            .saying(message)
            .later(StepKind::AcknowledgeOnRecovery)
    }

    pub fn beacon(ship: &Ship, beacon: &Beacon) -> Self {
        let advice = Self::default();
        match beacon.state {
            BeaconState::Test => advice.now(StepKind::BeaconTest),
            BeaconState::Unknown => advice.now(StepKind::BeaconUnknown),
            BeaconState::Active if ship.sender().is_ok() => advice
                .now(StepKind::BeaconActive)
                .later(StepKind::RelayToCoast)
                .pressing(Choice::Relay),
            BeaconState::Active => {
                let advice = advice.now(StepKind::BeaconActive);
                advice.by_voice(StepState::Later, ship, &RelayDraft::about(beacon))
            }
        }
    }

    /// For a ship that cannot send a relay from here.
    pub fn relay_by_voice(ship: &Ship, draft: &RelayDraft) -> Self {
        Self::default().by_voice(StepState::Now, ship, draft)
    }

    fn by_voice(self, state: StepState, ship: &Ship, draft: &RelayDraft) -> Self {
        self.step(state, StepKind::RelayByVoice)
            .saying(SpokenMessage::MaydayRelay(Address::AllShips, draft.distress(ship)))
            .on(ship.band.home().voice())
    }
}
