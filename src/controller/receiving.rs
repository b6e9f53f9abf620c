//! The way from a received call to the log and to the procedure that it concerns.

use chrono::{DateTime, Utc};

use super::{
    Controller, Event, Id, Output, Procedure, Reception,
    access::NotSent,
    incoming_call::IncomingCall,
    procedures::{Emergency, ManOverboard, ProcedureKind, ReceivedCall, ReceivedDistress, Resolution, SendingCall},
};
use crate::dsc::{self, Body, Call, Distress, End, Field, Sequence};

/// A field that arrived whole and means nothing, such as a time of 24:00, will not be mended by a
/// repeat. It counts as not given, so that the rest can still be passed on.
fn read(sequence: &Sequence) -> Option<Call> {
    let mut call = Call::read(sequence).ok()?;
    if let Body::Distress(_, distress) = &mut call.body {
        if distress.casualty.is_odd() {
            distress.casualty = None.into();
        }
        if distress.position.is_odd() {
            distress.position = None.into();
        }
        if distress.time.is_odd() {
            distress.time = None.into();
        }
    }
    Some(call)
}

impl Controller {
    pub(super) fn receive(&mut self, reception: Reception) {
        let now = self.shared.now;
        if !reception.expansion_update {
            self.shared.emit(Event::Received(reception.clone()));
        }
        let sequence = self
            .damaged
            .repair(&reception.sequence, now.moment(), self.shared.ship.is_vhf());
        let Some(call) = read(&sequence) else {
            if !self.shared.ship.is_addressed_elsewhere(&sequence) {
                self.log(&reception);
                self.keep_if_possibly_for_us(&sequence);
            }
            return;
        };
        let from_us = call.from.good().is_some_and(|from| Some(from) == self.shared.ship.mmsi);
        if from_us && self.shared.sender_of(&sequence).is_some() {
            return;
        }
        let for_us = reception.prefiltered || self.shared.ship.is_addressed(&call.to);
        if !for_us
            && !self
                .list
                .iter()
                .any(|procedure| procedure.kind.needs_call_to_others(&call))
        {
            return;
        }
        self.damaged.keep(&sequence, now.moment());
        let entry = self.log(&reception);
        let was_in_distress = self.list.is_in_distress();
        let is_duplicate_relay = !was_in_distress && self.relays.is_duplicate(&call, now.moment(), &self.shared.ship);
        let casualty = call.distress().and_then(Distress::known_casualty);

        self.withdraw_needless_calls(&call);
        self.route_call(&IncomingCall {
            call,
            sequence,
            reception,
            entry,
            at: now.moment(),
            utc: now.utc,
            is_duplicate_relay,
        });
        self.release_button_if_answered(was_in_distress);
        if let Some(casualty) = casualty {
            self.refresh_device(casualty);
        }
    }

    /// With no format specifier, a call that is long enough to have an address may be another ship's.
    fn keep_if_possibly_for_us(&mut self, unreadable: &Sequence) {
        let own = self.shared.ship.mmsi.map(|mmsi| Field::from(mmsi).symbols());
        let is_to_us = own.as_deref() == unreadable.symbols.get(1..6);
        if is_to_us || unreadable.has_length_of_alert_or_relay_to_all() {
            self.damaged.keep(unreadable, self.shared.now.moment());
        }
    }

    /// Takes a call from the log, after a restart, as of when it first came.
    pub(super) fn restore_call(&mut self, reception: Reception, entry: u64, utc: DateTime<Utc>) {
        let at = self.shared.now.moment_of(utc);
        let sequence = self.damaged.repair(&reception.sequence, at, self.shared.ship.is_vhf());
        self.damaged.keep(&sequence, at);
        if let Some(call) = read(&sequence) {
            self.route_call(&IncomingCall {
                call,
                sequence,
                reception,
                entry,
                at,
                utc,
                is_duplicate_relay: false,
            });
        }
    }

    /// A relay or acknowledgement still waiting for the channel must not follow the very call
    /// that ends the distress. The operator can send it again, and is then warned.
    fn withdraw_needless_calls(&mut self, incoming: &Call) {
        let ends = incoming.kind() != dsc::Kind::DistressRelayAck
            && Resolution::of(incoming, self.shared.now.elapsed).is_some();
        let Some(ended) = incoming
            .distress()
            .filter(|distress| ends && distress.known_casualty().is_some())
        else {
            return;
        };
        self.withdraw(NotSent::Needless, |_, job| {
            let ours = job.first.call();
            let same_event =
                |distress: &Distress| distress.casualty == ended.casualty && distress.nature == ended.nature;
            matches!(ours.kind(), dsc::Kind::DistressRelay | dsc::Kind::DistressAck)
                && ours.distress().is_some_and(same_event)
        });
    }

    fn log(&mut self, reception: &Reception) -> u64 {
        let (entry, record) = self
            .shared
            .journal
            .received(self.shared.now, reception, self.shared.ship.is_vhf());
        self.shared.outputs.push_back(Output::Log(record));
        entry
    }

    /// Gives the call to each procedure that it is pertinent to, or else starts one (5.4.7.2).
    fn route_call(&mut self, incoming: &IncomingCall) {
        let pertinent_procedures = self.pertinent_procedures(incoming);
        for &id in &pertinent_procedures {
            self.deliver(id, incoming);
        }
        let mut newcomer = None;
        if pertinent_procedures.is_empty() && !self.list.is_in_distress() && !incoming.reception.expansion_update {
            newcomer = Some(self.start_for(incoming));
        }
        if let Some(distress) = incoming.call.distress() {
            self.share_position(distress);
            self.refresh_waiting_relays();
        }
        if let Some(id) = newcomer {
            self.list.trim(id, &mut self.shared);
        }
    }

    fn deliver(&mut self, id: Id, incoming: &IncomingCall) {
        if let Some((procedure, active)) = self.list.get_mut(id) {
            procedure.receive(incoming, active, &mut self.shared);
        }
    }

    fn pertinent_procedures(&mut self, incoming: &IncomingCall) -> Vec<Id> {
        let in_distress = self.list.is_in_distress();
        let mut pertinent_procedures: Vec<&Procedure> = Vec::new();
        for procedure in self.list.iter() {
            let open_to_calls = !in_distress || Some(procedure.id) == self.list.active_id();
            if open_to_calls && procedure.behaviour().is_pertinent(incoming, &self.shared.ship) {
                pertinent_procedures.push(procedure);
            }
        }
        let is_waiting = |procedure: &Procedure| procedure.behaviour().acknowledged_at().is_none();
        let Some(theirs) = incoming.call.distress() else {
            // An answer answers one call: the one that it fits best.
            let same_category =
                |procedure: &Procedure| incoming.call.category() == Some(procedure.behaviour().priority());
            let best = pertinent_procedures
                .into_iter()
                .max_by_key(|procedure| (same_category(procedure), is_waiting(procedure)));
            return best.map(|procedure| procedure.id).into_iter().collect();
        };
        let (damaged, whole): (Vec<_>, Vec<_>) = pertinent_procedures
            .into_iter()
            .partition(|procedure| procedure.kind.is_unidentified());
        let damaged: Vec<Id> = damaged.iter().map(|procedure| procedure.id).collect();
        if whole.is_empty() {
            return damaged.into_iter().take(1).collect();
        }
        if theirs.known_casualty().is_none() {
            let same_position = |procedure: &Procedure| {
                procedure
                    .kind
                    .distress()
                    .is_some_and(|ours| ours.position.agrees(&theirs.position))
            };
            let best = whole
                .into_iter()
                .max_by_key(|procedure| (same_position(procedure), is_waiting(procedure)));
            return best.map(|procedure| procedure.id).into_iter().collect();
        }
        let whole = whole.iter().map(|procedure| procedure.id).collect();
        // The damaged call turns out to have been about a distress that is in the list already.
        if theirs.is_identified() {
            for id in damaged {
                self.list.remove(id, &mut self.shared);
            }
        }
        whole
    }

    fn start_for(&mut self, incoming: &IncomingCall) -> Id {
        let ship = &self.shared.ship;
        let kind = match incoming.call.distress() {
            Some(_) if ManOverboard::concerns(&incoming.call, ship) => {
                ProcedureKind::ManOverboard(ManOverboard::default())
            }
            Some(distress) => ProcedureKind::ReceivedDistress(ReceivedDistress::new(incoming, distress)),
            None if incoming.call.to.is_individual() && incoming.call.end.is(End::Answer) => {
                ProcedureKind::SendingCall(SendingCall::given_up_on(&incoming.call))
            }
            None => ProcedureKind::ReceivedCall(ReceivedCall::new(incoming, ship)),
        };
        // Nothing can be done about a distress whose identity is damaged, so it yields to one that is whole.
        let takes_over = self.list.active().is_some_and(|active| active.kind.is_unidentified())
            && incoming.calls_for_help()
            && incoming.call.distress().is_some_and(Distress::is_identified)
            && ship.is_within_alarm_range(incoming.call.position());
        let active = takes_over || (self.list.is_idle() && !kind.behaviour().is_automatic());
        let id = self.list.start(kind, active, &mut self.shared);
        self.deliver(id, incoming);
        id
    }

    /// A relay that waits for the channel goes with the position that its procedure has by then.
    fn refresh_waiting_relays(&mut self) {
        for (owner, relay) in self.shared.transmitter.waiting_calls() {
            let (Some(procedure), Some(old)) = (self.list.get(owner), relay.call().distress()) else {
                continue;
            };
            let is_relayed = |emergency: &&Emergency| {
                emergency.distress.casualty == old.casualty && emergency.distress.nature == old.nature
            };
            if relay.call().kind() == dsc::Kind::DistressRelay
                && let Some(emergency) = procedure.kind.emergencies().into_iter().find(is_relayed)
                && let Ok(newer) = self.shared.ship.compose_relay_again(relay, &emergency.distress)
            {
                *relay = newer;
            }
        }
    }

    /// One event can have several procedures, and each must show and send its newest position.
    fn share_position(&mut self, event: &Distress) {
        if event.known_casualty().is_none() || !event.is_identified() {
            return;
        }
        let now = self.shared.now.moment();
        let mut records: Vec<&mut Emergency> = Vec::new();
        for (procedure, _) in self.list.iter_mut() {
            records.extend(procedure.kind.emergencies_mut());
        }
        records.retain(|record| record.distress.casualty == event.casualty && record.distress.nature == event.nature);
        if records.len() < 2 {
            return;
        }
        let current: Vec<Emergency> = records
            .iter()
            .filter(|record| !record.is_silent(now))
            .map(|record| (*record).clone())
            .collect();
        for record in records.into_iter().filter(|record| record.resolution.is_none()) {
            for other in &current {
                record.take_position_of(other);
            }
        }
    }
}
