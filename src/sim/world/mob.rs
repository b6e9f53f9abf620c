//! A Class M man-overboard device. A bare clause is that of EN 300 338-6 V1.4.0.

use std::{ops::Range, time::Duration};

use super::{
    actor::{Actor, ActorContext, Emission},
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
/// How long it calls only its own vessel (5.2.1.3, 5.2.1.4).
const CLOSED_LOOP: Duration = Duration::from_secs(12 * 60);
/// Of the open loop (5.2.1.3, 5.2.1.4).
const QUICK_CYCLE_LASTS: Duration = Duration::from_secs(30 * 60);
/// How long the receiver stays on after a call of the slow cycle, and how long a test waits for a fix.
const WAIT_TIMEOUT: Duration = Duration::from_secs(5 * 60);
/// Seconds between calls: five minutes, and later ten, with a random part (5.2.1.3, 5.2.1.4).
const QUICK_CYCLE: Range<f64> = 294.0..306.0;
const SLOW_CYCLE: Range<f64> = 594.0..606.0;
/// Seconds to a first fix. An assumption, and longer than the start delay, so that the first call has no position.
const FIRST_FIX_DELAY: Range<f64> = 50.0..90.0;
/// An assumption: soon after a GNSS fault is cleared.
const FIX_RETRY_INTERVAL: Duration = Duration::from_secs(10);
/// Just longer than the burst, whose eight messages take 14 s.
const TEST_CALL_DELAY: Duration = Duration::from_secs(15);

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
    fn distress(&self, context: &ActorContext) -> Distress {
        let (position, time) = self.fix.unzip();
        Distress::new(
            Some(context.me.mmsi),
            Nature::ManOverboard,
            position,
            time,
            Purpose::Unstated,
        )
    }

    /// 5.1.3.
    fn send(&self, to: Address, role: Role, context: &mut ActorContext) {
        let end = if to.is_individual() { End::Request } else { End::Plain };
        let call = Call::with_distress(to, context.me.mmsi, role, self.distress(context), end);
        let wait = context.draw(0.05..0.1);
        context.emit(Emission::Call(call.into(), Frequency::CHANNEL_70, wait));
    }

    /// 5.2.1.3, 5.2.1.4.
    fn call(&mut self, context: &mut ActorContext) {
        let now = context.now.elapsed;
        let opens = *self.first_call.get_or_insert(now) + CLOSED_LOOP;
        self.last_call = now;
        self.next_call = Some(
            if let Some(vessel) = context.me.calls
                && now < opens
            {
                self.send(vessel.into(), Role::Relay, context);
                context.after(QUICK_CYCLE).min(opens)
            } else {
                self.send(Address::AllShips, Role::Alert, context);
                let quick = now < *self.open_since.get_or_insert(now) + QUICK_CYCLE_LASTS;
                context.after(if quick { QUICK_CYCLE } else { SLOW_CYCLE })
            },
        );
    }

    /// 5.2.2, 5.1.4. Only the 2017 edition lets the test go to a group.
    fn test_call(&mut self, context: &mut ActorContext) {
        self.next_call = None;
        if let Some(vessel) = context
            .me
            .calls
            .filter(|vessel| context.me.of_2017 || !vessel.is_group())
        {
            let test = General::new(Category::Safety, Purpose::Test, Detail::Unstated, Message::Empty);
            let call = Call::with_general(vessel.into(), context.me.mmsi, test, End::Request);
            let wait = context.draw(0.2..0.4);
            context.emit(Emission::Call(call.into(), Frequency::CHANNEL_70, wait));
        }
    }

    fn search(&mut self, context: &mut ActorContext) {
        let now = context.now.elapsed;
        if self.fix.is_none() {
            let abandoned = self.testing.is_some_and(|since| now >= since + WAIT_TIMEOUT);
            self.searching = if abandoned {
                None
            } else {
                Some(now + FIX_RETRY_INTERVAL)
            };
            return;
        }
        self.searching = None;
        let test = self.testing.is_some();
        let text = if test { "MOB TEST" } else { "MOB ACTIVE" };
        self.bursts = Some(Bursts::new(now, test, [text, text].map(str::to_owned)));
        // A test call follows its burst. A distress call goes as soon as there is a position.
        let delay = if test { TEST_CALL_DELAY } else { Duration::ZERO };
        self.next_call = if self.acknowledged { None } else { Some(now + delay) };
    }

    /// 5.3. The 2017 edition listens for its own vessel for 30 minutes, and so into the open loop.
    fn is_stopped_by(&self, call: &Call, context: &ActorContext) -> bool {
        let now = context.now.elapsed;
        let Some(first_call) = self.first_call else {
            return false;
        };
        let about_us = call
            .distress()
            .is_some_and(|distress| distress.known_casualty() == Some(context.me.mmsi));
        let closed_listens = if context.me.of_2017 { 30 * MINUTE } else { CLOSED_LOOP };
        about_us
            && match call.kind() {
                Kind::DistressRelayAck => context.me.calls.is_some() && now < first_call + closed_listens,
                Kind::DistressAck => self
                    .open_since
                    .is_some_and(|since| now < since + QUICK_CYCLE_LASTS || now < self.last_call + WAIT_TIMEOUT),
                _ => false,
            }
    }
}

impl Actor for Mob {
    fn perform(&mut self, action: &ScriptAction, context: &mut ActorContext) {
        match action {
            ScriptAction::SwitchOn => {
                // 5.2.1.2: time to switch off a device that went off by mistake.
                let next_call = Some(context.after(if context.me.of_2017 { 10.0..30.0 } else { 20.0..40.0 }));
                *self = Self {
                    next_call,
                    searching: Some(context.after(FIRST_FIX_DELAY)),
                    ..Self::default()
                };
            }
            ScriptAction::SelfTest => {
                let searching = Some(context.after(FIRST_FIX_DELAY));
                *self = Self {
                    testing: Some(context.now.elapsed),
                    searching,
                    ..Self::default()
                };
            }
            ScriptAction::SwitchOff => {
                context.emit(Emission::Withdraw);
                // 5.2.1.5.
                if self.open_since.is_some() && !self.acknowledged {
                    self.send(Address::AllShips, Role::Acknowledgement, context);
                }
                *self = Self::default();
            }
            _ => {}
        }
    }

    fn wake(&mut self, context: &mut ActorContext) {
        let searched = context.is_due(self.searching);
        let fresh = if searched || self.fix.is_some() {
            context.position()
        } else {
            None
        };
        self.fix = fresh.map(|position| (position, context.time())).or(self.fix);
        if searched {
            self.search(context);
        }
        if context.is_due(self.next_call) {
            if self.testing.is_some() {
                self.test_call(context)
            } else {
                self.call(context)
            }
        }
        if let Some(bursts) = &mut self.bursts {
            bursts.wake(fresh, context);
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

    fn report(&mut self, report: RadioReport, context: &mut ActorContext) {
        if let RadioReport::Heard(heard) = report
            && heard.sequence.is_whole()
            && Call::read(&heard.sequence).is_ok_and(|call| self.is_stopped_by(&call, context))
        {
            self.acknowledged = true;
            self.next_call = None;
            context.emit(Emission::Withdraw);
        }
    }
}
