//! The way from a received call to the log and to the procedure that it concerns.

use std::time::Duration;

use super::{
    Controller, Event, Id, Output, Procedure, Reception, Ship,
    procedures::{Kind, ManOverboard, ReceivedCall, ReceivedDistress, SendingCall},
};
use crate::dsc::{self, Address, Call, Coded, Distress, End, Field, Mmsi, Sequence};

/// Long enough to span the repeat of an attempt.
const DAMAGED_COPIES_KEPT: Duration = Duration::from_secs(5 * 60);
/// § 12.1.8.
const RELAYS_KEPT: Duration = Duration::from_secs(3600);
const MOST_KEPT: usize = 200;

/// A call for this ship, on its way to a procedure.
pub struct Heard {
    pub call: Call,
    /// The symbols of `call`: those received, repaired from earlier damaged copies.
    pub sequence: Sequence,
    pub reception: Reception,
    /// Its entry in the log.
    pub entry: u64,
    /// A relay to many ships that says just what another did within the hour.
    pub duplicate: bool,
}

/// What is remembered of earlier calls, whether or not their procedures still run.
#[derive(Default)]
pub struct Memory {
    damaged: Vec<(Duration, Sequence)>,
    relays: Vec<(Duration, Distress)>,
}

impl Memory {
    /// Two copies, damaged in different places, make a better one (Annex 4 3.1.7).
    fn repair(&mut self, now: Duration, sequence: &Sequence) -> Sequence {
        self.damaged.retain(|(at, _)| now < *at + DAMAGED_COPIES_KEPT);
        let mut repaired = sequence.clone();
        if let Some(index) = self.damaged.iter().rposition(|(_, copy)| copy.is_identical(sequence)) {
            repaired.repair(&self.damaged.remove(index).1);
        }
        if !repaired.is_whole() && self.damaged.len() < MOST_KEPT {
            self.damaged.push((now, repaired.clone()));
        }
        repaired
    }

    fn is_duplicate(&mut self, now: Duration, call: &Call) -> bool {
        let to_many =
            matches!(call.to, Address::AllShips | Address::Area(_)) && call.kind() == dsc::Kind::DistressRelay;
        let Some(distress) = call.distress().filter(|distress| to_many && distress.is_complete()) else { return false };
        self.relays.retain(|(at, _)| now < *at + RELAYS_KEPT);
        let duplicate = self.relays.iter().any(|(_, earlier)| earlier == distress);
        if !duplicate && self.relays.len() < MOST_KEPT {
            self.relays.push((now, distress.clone()));
        }
        duplicate
    }
}

impl Ship {
    /// An area holds us if our position is in it or is not known (§ 12.1.7).
    fn is_addressed(&self, to: &Address) -> bool {
        // A damaged address may be ours, if most of it arrived and agrees.
        let could_be = |address: &Field<Mmsi>, ours: Mmsi| {
            address.agrees(&ours.into()) && address.symbols().iter().flatten().count() >= 3
        };
        match to {
            Address::AllShips => true,
            Address::Station(station) => self.mmsi.is_some_and(|ours| could_be(station, ours)),
            Address::Group(group) => self.setup.groups.iter().any(|&ours| could_be(group, ours)),
            Address::Area(area) => area.good().zip(self.position()).is_none_or(|(area, own)| area.contains(own)),
        }
    }

    /// For a call that cannot be read: whether its address, at least, shows it to be another's.
    fn is_plainly_anothers(&self, sequence: &Sequence) -> bool {
        let address: Option<Vec<u8>> = sequence.symbols.iter().take(6).copied().collect();
        match address.as_deref() {
            Some([114 | 120 | 123, digits @ ..]) => {
                Mmsi::decode(digits).is_some_and(|to| !self.is_addressed(&to.into()))
            }
            _ => false,
        }
    }
}

impl Controller {
    pub(super) fn receive(&mut self, reception: Reception) {
        let now = self.desk.now.elapsed;
        if !reception.sequel {
            self.desk.tell(Event::Received(reception.clone()));
        }
        let sequence = self.memory.repair(now, &reception.sequence);
        let Ok(call) = Call::read(&sequence) else {
            if !self.desk.ship.is_plainly_anothers(&sequence) {
                self.log(&reception);
            }
            return;
        };
        let echo =
            call.from.good().is_some_and(|from| Some(from) == self.desk.ship.mmsi) && self.desk.is_echo(&sequence);
        let ours = reception.screened || self.desk.ship.is_addressed(&call.to);
        if echo || !(ours || self.list.iter().any(|procedure| procedure.kind.overhears(&call))) {
            return;
        }
        let entry = self.log(&reception);
        let duplicate = !self.list.is_in_distress() && self.memory.is_duplicate(now, &call);
        let (casualty, was_in_distress) =
            (call.distress().and_then(Distress::known_casualty), self.list.is_in_distress());

        self.withdraw_needless_calls(&call);
        self.allocate(&Heard { call, sequence, reception, entry, duplicate });
        self.let_go_if_answered(was_in_distress);
        if let Some(casualty) = casualty {
            self.refresh_device(casualty);
        }
    }

    /// A relay or acknowledgement still waiting for the channel must not follow the very call
    /// that ends the distress. The operator can send it again, and is then warned.
    fn withdraw_needless_calls(&mut self, heard: &Call) {
        let ends = matches!(heard.kind(), dsc::Kind::DistressAck | dsc::Kind::DistressCancel) && heard.from.is_good();
        let Some(ended) = heard.distress().filter(|distress| ends && distress.is_identified()) else { return };
        self.desk.transmitter.withdraw_calls(|ours| {
            let about = |distress: &Distress| distress.casualty == ended.casualty && distress.nature == ended.nature;
            matches!(ours.kind(), dsc::Kind::DistressRelay | dsc::Kind::DistressAck)
                && ours.distress().is_some_and(about)
        });
    }

    fn log(&mut self, reception: &Reception) -> u64 {
        let (entry, record) = self.desk.journal.received(self.desk.now, reception, self.desk.ship.is_vhf());
        self.desk.outputs.push_back(Output::Log(record));
        entry
    }

    /// Gives the call to each procedure that it is pertinent to, or else starts one (5.4.7.2).
    pub(super) fn allocate(&mut self, heard: &Heard) {
        let in_distress = self.list.is_in_distress();
        let active_id = self.list.active_id();
        let open_to_calls = self.list.iter().filter(|procedure| !in_distress || Some(procedure.id) == active_id);
        let mut takers: Vec<&Procedure> =
            open_to_calls.filter(|procedure| procedure.steps().takes(heard, &self.desk.ship)).collect();
        if heard.call.general().is_some() {
            // An answer answers one call: the one that it fits best.
            let fit = |procedure: &&Procedure| {
                (
                    heard.call.category() == Some(procedure.steps().priority()),
                    procedure.steps().acknowledged_at().is_none(),
                )
            };
            takers = takers.into_iter().max_by_key(fit).into_iter().collect();
        }
        let takers: Vec<Id> = takers.iter().map(|procedure| procedure.id).collect();
        for (procedure, active) in self.list.iter_mut().filter(|(procedure, _)| takers.contains(&procedure.id)) {
            procedure.receive(heard, active, &mut self.desk);
        }
        if !takers.is_empty() || in_distress || heard.reception.sequel {
            return;
        }
        let (ship, now) = (&self.desk.ship, self.desk.now.elapsed);
        let kind = match heard.call.distress() {
            Some(_) if ManOverboard::concerns(&heard.call, ship) => Kind::ManOverboard(ManOverboard::default()),
            Some(distress) => Kind::ReceivedDistress(ReceivedDistress::new(&heard.call, distress, now)),
            None if heard.call.to.is_individual() && heard.call.end.is(End::Answer) => {
                Kind::SendingCall(SendingCall::given_up_on(&heard.call))
            }
            None => Kind::ReceivedCall(ReceivedCall::new(heard, ship)),
        };
        let active = self.list.is_idle() && !kind.steps().is_automatic();
        let id = self.list.start(kind, active, &mut self.desk);
        if let Some((procedure, active)) = self.list.get_mut(id) {
            procedure.receive(heard, active, &mut self.desk);
        }
        self.list.trim(&mut self.desk);
    }
}
