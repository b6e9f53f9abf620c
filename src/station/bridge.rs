//! What the rest of the bridge is told: calls for its plotters, and alerts for its alert
//! management (Part 2 4.1, Table D.1 note 3).
//!
//! EN 300 338-7 was not available. The alert numbers and titles are those in two makers' manuals.

use std::{collections::BTreeMap, time::Duration};

use super::fault::{Fault, Part};
use crate::{
    controller::{Action, BeaconState, Card, Now, PositionFault, Snapshot, Subject, procedures::ProcedureKind},
    dsc::{self, Call, Category},
    instruments::{self, Alert, AlertCommand, PanelState, Sentence},
    store::{AlertCategory, fields::identity},
};

/// The alerts' numbers.
const DISTRESS_OR_URGENCY_CALL: u32 = 3122;
const OTHER_CALL: u32 = 3123;
const POSITION_LOST: u32 = 3016;
const POSITION_OLD: u32 = 3013;
const IMPAIRED_RADIO: u32 = 3115;
const LESSER_FAULT: u32 = 3116;
/// ALC and HBT have to come at least every 30 s.
const HEARTBEAT_PROMISE: Duration = Duration::from_secs(30);
const HEARTBEAT_INTERVAL: Duration = Duration::from_secs(25);
/// The same report again within this time is taken to be our own, come back round a loop.
const LOOP_TIME: Duration = Duration::from_secs(2);
/// Bounds the memory in a flood of calls.
const MAX_REMEMBERED: usize = 1000;

#[derive(Default)]
pub struct Bridge {
    alerts: BTreeMap<(u32, Subject), Alert>,
    next_list: Option<Duration>,
    lists_sent: u8,
    alerts_sent: u8,
    lately_reported: Vec<(Duration, Vec<Sentence>)>,
    call_category: AlertCategory,
    /// The last heartbeat said that the equipment is not working.
    told_impaired: bool,
    pub faults: Vec<Fault>,
    pub outgoing: Vec<Sentence>,
}

impl Bridge {
    pub fn start_heartbeat(&mut self, call_category: AlertCategory) {
        self.call_category = call_category;
        self.next_list = Some(Duration::ZERO);
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.next_list
    }

    pub fn report_call(&mut self, now: Now, call: &Call) {
        let report = instruments::report(call);
        self.lately_reported.retain(|(at, _)| now.elapsed < *at + LOOP_TIME);
        if !self
            .lately_reported
            .iter()
            .rev()
            .take(20)
            .any(|(_, earlier)| *earlier == report)
        {
            self.outgoing.extend(report.iter().cloned());
            self.lately_reported
                .drain(..self.lately_reported.len().saturating_sub(MAX_REMEMBERED));
            self.lately_reported.push((now.elapsed, report));
        }
    }

    pub fn has_position_alert(&self) -> bool {
        self.alerts.keys().any(|(_, subject)| *subject == Subject::Position)
    }

    /// Tells of every alert that has come, changed or gone.
    pub fn update(&mut self, now: Now, snapshot: &Snapshot) {
        let mut before = std::mem::take(&mut self.alerts);
        let mut instances: Vec<(u32, u32)> = before.values().map(|alert| (alert.id, alert.instance)).collect();
        for (subject, id, title, description) in standing(snapshot, &self.faults) {
            let warning = matches!(id, DISTRESS_OR_URGENCY_CALL | IMPAIRED_RADIO);
            let alarm = snapshot
                .alarms
                .iter()
                .find(|alarm| alarm.until_silenced && alarm.subject() == Some(subject));
            let state = match alarm {
                _ if !warning => PanelState::Acknowledged,
                Some(alarm) if alarm.is_muted(now.elapsed) => PanelState::Silenced,
                Some(_) => PanelState::Unacknowledged,
                None => PanelState::Acknowledged,
            };
            let alert = match before.remove(&(id, subject)) {
                Some(known) if (known.state, known.title, &known.description) == (state, title, &description) => known,
                Some(known) => self.announce(Alert {
                    state,
                    title,
                    description,
                    ..revised(known, now)
                }),
                None => {
                    let instance = (1..)
                        .find(|&instance| !instances.contains(&(id, instance)))
                        .unwrap_or(1);
                    instances.push((id, instance));
                    self.announce(Alert {
                        id,
                        instance,
                        revision: 1,
                        warning,
                        category_a: id == DISTRESS_OR_URGENCY_CALL && self.call_category == AlertCategory::A,
                        state,
                        title,
                        description,
                        changed: now.utc,
                    })
                }
            };
            self.alerts.insert((id, subject), alert);
        }
        for gone in before.into_values() {
            self.announce(Alert {
                state: PanelState::Normal,
                ..revised(gone, now)
            });
        }
        let impaired = self.alerts.contains_key(&(IMPAIRED_RADIO, Subject::Equipment));
        if self
            .next_list
            .is_some_and(|at| at <= now.elapsed || impaired != self.told_impaired)
        {
            self.told_impaired = impaired;
            self.next_list = Some(now.elapsed + HEARTBEAT_INTERVAL);
            self.outgoing.push(instruments::heartbeat(
                HEARTBEAT_PROMISE.as_secs(),
                !impaired,
                self.lists_sent,
            ));
            self.outgoing
                .extend(instruments::alert_list(self.alerts.values(), self.lists_sent));
            self.lists_sent = (self.lists_sent + 1) % 100;
        }
    }

    fn announce(&mut self, alert: Alert) -> Alert {
        self.outgoing.extend(alert.sentences(self.alerts_sent));
        self.alerts_sent = (self.alerts_sent + 1) % 10;
        alert
    }

    /// The only actions that come of it quieten an alarm: a remote command can never transmit.
    pub fn obey(&mut self, now: Now, order: &AlertCommand) -> Vec<Action> {
        if !order.maker.is_empty() {
            return Vec::new();
        }
        let is_named =
            |alert: &Alert| [0, alert.id].contains(&order.id) && [0, alert.instance].contains(&order.instance);
        let named: Vec<(Subject, Alert)> = self
            .alerts
            .iter()
            .filter(|(_, alert)| is_named(alert))
            .map(|((_, subject), alert)| (*subject, alert.clone()))
            .collect();
        let one_warning =
            order.id != 0 && order.instance != 0 && named.iter().any(|(_, alert)| alert.warning && !alert.category_a);
        match order.command {
            'S' if order.id == 0 => return vec![Action::Mute(None)],
            'S' if !named.is_empty() => return named.iter().map(|(subject, _)| Action::Mute(Some(*subject))).collect(),
            'A' if one_warning => return named.iter().map(|(subject, _)| Action::SilenceOne(*subject)).collect(),
            'Q' if order.id == 0 || !named.is_empty() => {
                for (_, alert) in named {
                    self.announce(alert);
                }
            }
            _ => self.outgoing.push(order.refusal(now.utc)),
        }
        Vec::new()
    }
}

fn revised(alert: Alert, now: Now) -> Alert {
    Alert {
        revision: alert.revision % 99 + 1,
        changed: now.utc,
        ..alert
    }
}

/// Each thing that is an alert now: its number, title and description.
fn standing(snapshot: &Snapshot, faults: &[Fault]) -> Vec<(Subject, u32, &'static str, String)> {
    let calls = snapshot.cards.iter().filter_map(|card| {
        call_alert(card).map(|(id, title, text)| (Subject::Procedure(card.procedure.id), id, title, text))
    });
    let beacons = snapshot
        .lone_beacons()
        .filter(|beacon| beacon.state == BeaconState::Active);
    let beacons = beacons.map(|beacon| {
        (
            Subject::Beacon(beacon.mmsi),
            DISTRESS_OR_URGENCY_CALL,
            "DISTRESS: AIS",
            format!("Active beacon {}", beacon.mmsi),
        )
    });
    let position = snapshot.position_fault.map(|fault| match fault {
        PositionFault::Old => (
            Subject::Position,
            POSITION_OLD,
            "POSITION 4H OLD",
            "Enter a new position".to_owned(),
        ),
        _ => (
            Subject::Position,
            POSITION_LOST,
            "SARPOSITION LOST",
            "No position for a distress alert".to_owned(),
        ),
    });
    let equipment = [IMPAIRED_RADIO, LESSER_FAULT]
        .into_iter()
        .filter_map(|id| equipment_alert(id, faults));
    calls.chain(beacons).chain(position).chain(equipment).collect()
}

/// One warning for all that could lose a call or its alarm, and one caution for the rest.
fn equipment_alert(id: u32, faults: &[Fault]) -> Option<(Subject, u32, &'static str, String)> {
    let mut names: Vec<&str> = Vec::new();
    for fault in faults {
        let (kind, name) = match fault.part {
            Part::NoRadio | Part::Wiring | Part::Radio(_) => (IMPAIRED_RADIO, "radio"),
            Part::Link(_) | Part::Input(..) | Part::Baud(_) => (IMPAIRED_RADIO, "link"),
            Part::Speaker => (IMPAIRED_RADIO, "speaker"),
            Part::Thread(_) | Part::Station => (IMPAIRED_RADIO, "program"),
            Part::Disk | Part::File(_) | Part::Settings => (LESSER_FAULT, "files"),
        };
        if kind == id && !names.contains(&name) {
            names.push(name);
        }
    }
    let title = if id == IMPAIRED_RADIO {
        "IMPAIRED RADIO"
    } else {
        "STORAGE FAULT"
    };
    if names.is_empty() {
        return None;
    }
    Some((Subject::Equipment, id, title, format!("Check {}", names.join(" "))))
}

fn call_alert(card: &Card) -> Option<(u32, &'static str, String)> {
    let procedure = &card.procedure;
    if procedure.behaviour().is_automatic() {
        return None;
    }
    let call = &procedure.history.iter().rfind(|exchange| !exchange.sent)?.call;
    let answer = matches!(procedure.kind, ProcedureKind::SendingCall(_));
    let (id, title) = match (procedure.behaviour().priority(), call.kind()) {
        (_, dsc::Kind::DistressRelay | dsc::Kind::DistressRelayAck) => (DISTRESS_OR_URGENCY_CALL, "DISTRESS: RELAY"),
        (Category::Distress, _) => (DISTRESS_OR_URGENCY_CALL, "DISTRESS: RX"),
        (Category::Urgency, _) => (DISTRESS_OR_URGENCY_CALL, "URGENCY: RX"),
        // The operator is waiting for that one, and the bridge need not be told.
        _ if answer => return None,
        (Category::Safety, dsc::Kind::Test) => (OTHER_CALL, "SAFETY: TEST"),
        (Category::Safety, dsc::Kind::PositionRequest) => (OTHER_CALL, "SAFETY: POS"),
        (Category::Safety, _) => (OTHER_CALL, "SAFETY: COM"),
        (_, dsc::Kind::Polling) => (OTHER_CALL, "ROUTINE: POLL"),
        (_, dsc::Kind::PositionRequest) => (OTHER_CALL, "ROUTINE: POS"),
        _ => (OTHER_CALL, "ROUTINE: COM"),
    };
    Some((
        id,
        title,
        format!(
            "{} from {}",
            <&str>::from(call.kind()).replace('-', " "),
            identity(&call.from)
        ),
    ))
}
