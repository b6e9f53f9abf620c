//! A Class M man-overboard device. A bare clause is that of EN 300 338-6 V1.4.0.

use std::time::Duration;

use super::{
    actor::{Actor, Emission, Turn},
    ais::Bursts,
};
use crate::{
    controller::RadioReport,
    dsc::{
        Address, Call, Category, Detail, Distress, End, Frequency, General, Kind, Message, Nature, Position, Purpose,
        Role, TimeOfDay,
    },
    sim::ScriptAction,
};

const MINUTE: Duration = Duration::from_secs(60);
const CLOSED_LOOP: Duration = Duration::from_secs(12 * 60);
const QUICK_CYCLE_LASTS: Duration = Duration::from_secs(30 * 60);
/// How long the receiver stays on after a call of the slow cycle, and how long a test waits for a fix.
const FIVE_MINUTES: Duration = Duration::from_secs(5 * 60);

#[derive(Default)]
pub struct Mob {
    /// When it was switched on, if that was for a test.
    testing: Option<Duration>,
    /// When its receiver will next try for a first fix.
    searching: Option<Duration>,
    fix: Option<(Position, TimeOfDay)>,
    next_call: Option<Duration>,
    first_call: Option<Duration>,
    last_call: Duration,
    open_since: Option<Duration>,
    acknowledged: bool,
    bursts: Option<Bursts>,
}

impl Mob {
    fn distress(&self, turn: &Turn) -> Distress {
        let (position, time) = self.fix.unzip();
        Distress::new(
            Some(turn.me.mmsi),
            Nature::ManOverboard,
            position,
            time,
            Purpose::Unstated,
        )
    }

    /// 5.1.3.
    fn send(&self, to: Address, role: Role, turn: &mut Turn) {
        let end = if to.is_individual() { End::Request } else { End::Plain };
        let call = Call::with_distress(to, turn.me.mmsi, role, self.distress(turn), end);
        let wait = turn.draw(0.05..0.1);
        turn.emit(Emission::Call(call.into(), Frequency::CHANNEL_70, wait));
    }

    /// 5.2.1.3, 5.2.1.4.
    fn call(&mut self, turn: &mut Turn) {
        let now = turn.now.elapsed;
        let opens = *self.first_call.get_or_insert(now) + CLOSED_LOOP;
        self.last_call = now;
        self.next_call = Some(if let Some(vessel) = turn.me.calls.filter(|_| now < opens) {
            self.send(vessel.into(), Role::Relay, turn);
            turn.after(294.0..306.0).min(opens)
        } else {
            self.send(Address::AllShips, Role::Alert, turn);
            let quick = now < *self.open_since.get_or_insert(now) + QUICK_CYCLE_LASTS;
            turn.after(if quick { 294.0..306.0 } else { 594.0..606.0 })
        });
    }

    /// 5.2.2, 5.1.4. Only the 2017 edition lets the test go to a group.
    fn test_call(&mut self, turn: &mut Turn) {
        self.next_call = None;
        if let Some(vessel) = turn.me.calls.filter(|vessel| turn.me.of_2017 || !vessel.is_group()) {
            let test = General::new(Category::Safety, Purpose::Test, Detail::Unstated, Message::Empty);
            let call = Call::with_general(vessel.into(), turn.me.mmsi, test, End::Request);
            let wait = turn.draw(0.2..0.4);
            turn.emit(Emission::Call(call.into(), Frequency::CHANNEL_70, wait));
        }
    }

    fn search(&mut self, turn: &mut Turn) {
        let now = turn.now.elapsed;
        if self.fix.is_none() {
            let abandoned = self.testing.is_some_and(|since| now >= since + FIVE_MINUTES);
            self.searching = (!abandoned).then(|| now + Duration::from_secs(10));
            return;
        }
        self.searching = None;
        let test = self.testing.is_some();
        let text = if test { "MOB TEST" } else { "MOB ACTIVE" };
        self.bursts = Some(Bursts::new(now, test, [text, text].map(str::to_owned)));
        // A test call follows its burst. A distress call goes as soon as there is a position.
        self.next_call = (!self.acknowledged).then(|| now + Duration::from_secs(if test { 15 } else { 0 }));
    }

    /// 5.3. The 2017 edition listens for its own vessel for 30 minutes, and so into the open loop.
    fn is_stopped_by(&self, call: &Call, turn: &Turn) -> bool {
        let (now, Some(first_call)) = (turn.now.elapsed, self.first_call) else {
            return false;
        };
        let about_us = call
            .distress()
            .is_some_and(|distress| distress.known_casualty() == Some(turn.me.mmsi));
        let closed_listens = if turn.me.of_2017 { 30 * MINUTE } else { CLOSED_LOOP };
        about_us
            && match call.kind() {
                Kind::DistressRelayAck => turn.me.calls.is_some() && now < first_call + closed_listens,
                Kind::DistressAck => self
                    .open_since
                    .is_some_and(|since| now < since + QUICK_CYCLE_LASTS || now < self.last_call + FIVE_MINUTES),
                _ => false,
            }
    }
}

impl Actor for Mob {
    fn order(&mut self, deed: &ScriptAction, turn: &mut Turn) {
        match deed {
            ScriptAction::SwitchOn => {
                // 5.2.1.2: time to switch off a device that went off by mistake.
                let next_call = Some(turn.after(if turn.me.of_2017 { 10.0..30.0 } else { 20.0..40.0 }));
                *self = Self {
                    next_call,
                    searching: Some(turn.after(50.0..90.0)),
                    ..Self::default()
                };
            }
            ScriptAction::SelfTest => {
                let searching = Some(turn.after(50.0..90.0));
                *self = Self {
                    testing: Some(turn.now.elapsed),
                    searching,
                    ..Self::default()
                };
            }
            ScriptAction::SwitchOff => {
                turn.emit(Emission::Withdraw);
                // 5.2.1.5.
                if self.open_since.is_some() && !self.acknowledged {
                    self.send(Address::AllShips, Role::Acknowledgement, turn);
                }
                *self = Self::default();
            }
            _ => {}
        }
    }

    fn wake(&mut self, turn: &mut Turn) {
        let searched = turn.is_due(self.searching);
        let fresh = turn.position().filter(|_| searched || self.fix.is_some());
        self.fix = fresh.map(|position| (position, turn.time())).or(self.fix);
        if searched {
            self.search(turn);
        }
        if turn.is_due(self.next_call) {
            if self.testing.is_some() {
                self.test_call(turn)
            } else {
                self.call(turn)
            }
        }
        if let Some(bursts) = &mut self.bursts {
            bursts.wake(fresh, turn);
        }
    }

    fn deadline(&self) -> Option<Duration> {
        [
            self.searching,
            self.next_call,
            self.bursts.as_ref().and_then(Bursts::deadline),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    fn report(&mut self, report: RadioReport, turn: &mut Turn) {
        if let RadioReport::Heard(heard) = report
            && heard.sequence.is_whole()
            && Call::read(&heard.sequence).is_ok_and(|call| self.is_stopped_by(&call, turn))
        {
            (self.acknowledged, self.next_call) = (true, None);
            turn.emit(Emission::Withdraw);
        }
    }
}
