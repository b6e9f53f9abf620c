//! A coast station: it acknowledges, relays, assigns channels and answers tests.

use std::{collections::BTreeMap, ops::Range, time::Duration};

use super::{
    actor::{Actor, ActorContext, Emission, VOICE_REPLY_DELAY},
    radio::air_time,
};
use crate::{
    controller::{CallDraft, RadioReport, Recipient, RelayDraft, Ship},
    dsc::{
        Address, Area, Band, Call, Detail, Distress, DistressBand, End, Frequency, General, Kind, Message, Mmsi,
        Nature, Purpose, Role, plan,
    },
    sim::{Phrase, ScriptAction},
};

/// Any simplex working channel would do.
const WORKING_CHANNEL: Frequency = Frequency::Vhf(67);
/// How long the channel must be free before it sends. An assumption: short, but not nothing.
const LISTEN_TIME: Duration = Duration::from_millis(60);
/// In free practice. Chosen to leave a trainee time to cancel first.
const QUICK_ACK_DELAY: Duration = Duration::from_secs(15);
/// In free practice. Chosen to be prompt, but to let the trainee see the wait.
const QUICK_ANSWER_DELAY: Duration = Duration::from_secs(4);
/// Miles round the casualty, for an area call on MF/HF. An assumption.
const RELAY_RADIUS: f64 = 500.0;

// Seconds that its operator takes. These are assumptions, and not measurements.
const VHF_ACK_DELAY: Range<f64> = 15.0..30.0;
const MF_HF_ACK_DELAY: Range<f64> = 60.0..120.0;
const RELAY_ACK_DELAY: Range<f64> = 10.0..25.0;
const ANSWER_DELAY: Range<f64> = 5.0..12.0;
const RELAY_AFTER_ACK: Duration = Duration::from_secs(30);

pub struct CoastStation {
    band: Band,
    /// What it will do and when, and for whom.
    plans: Vec<(Duration, Option<Mmsi>, Emission)>,
    /// The latest alert of each casualty.
    alerts: BTreeMap<Mmsi, (Distress, Frequency)>,
    assigned: Option<Frequency>,
}

impl CoastStation {
    pub fn new(band: Band) -> Self {
        Self {
            band,
            plans: Vec::new(),
            alerts: BTreeMap::new(),
            assigned: None,
        }
    }

    /// With `answers_quickly`, the answer has arrived by the time given, if its air time allows.
    fn plan(&mut self, to: Mmsi, call: Call, on: Frequency, usual: Range<f64>, context: &mut ActorContext) -> Duration {
        let quick = if call.kind() == Kind::DistressAck {
            QUICK_ACK_DELAY
        } else {
            QUICK_ANSWER_DELAY
        };
        let quick = quick.saturating_sub(air_time(&call, on) + 2 * LISTEN_TIME);
        let at = if context.me.answers_quickly {
            context.now.elapsed + quick
        } else {
            context.after(usual)
        };
        self.plans
            .push((at, Some(to), Emission::Call(call.into(), on, LISTEN_TIME)));
        at
    }

    fn hear(&mut self, call: &Call, on: Frequency, context: &mut ActorContext) -> Option<()> {
        let me = context.me.mmsi;
        let caller = call.from.good()?;
        let for_us = call.to.station() == Some(me) && call.end.is(End::Request);
        if let (Kind::DistressAlert, Some(distress)) = (call.kind(), call.distress()) {
            self.alerts.insert(caller, (distress.clone(), on));
        }
        // One answer to an attempt or a sweep, after its last call; and none to an alert that is over.
        if for_us || matches!(call.kind(), Kind::DistressAlert | Kind::DistressCancel) {
            self.plans.retain(|(_, to, _)| *to != Some(caller));
        } else if call.kind() == Kind::DistressAck && caller.is_coast() {
            self.plans
                .retain(|(_, to, _)| to.is_none() || *to != call.distress().and_then(Distress::known_casualty));
        }
        match call.distress() {
            _ if !context.me.answers => {}
            // An acknowledgement would silence the device while its wearer is still in the water.
            Some(distress) if call.kind() == Kind::DistressAlert && !caller.is_man_overboard() => {
                let ack = Call::with_distress(
                    Address::AllShips,
                    me,
                    Role::Acknowledgement,
                    distress.clone(),
                    End::Plain,
                );
                let at = self.plan(
                    caller,
                    ack,
                    on,
                    if on.is_vhf() { VHF_ACK_DELAY } else { MF_HF_ACK_DELAY },
                    context,
                );
                if context.me.relays {
                    let relay = self.relay(None, distress.clone(), on, context)?;
                    self.plans.push((at + RELAY_AFTER_ACK, Some(caller), relay));
                }
            }
            Some(distress) if for_us => {
                let ack = Call::with_distress(caller.into(), me, Role::Relay, distress.clone(), End::Answer);
                self.plan(caller, ack, on, RELAY_ACK_DELAY, context);
            }
            None if for_us => {
                let answer = Call::with_general(
                    caller.into(),
                    me,
                    self.answer(call.general()?, on, context)?,
                    End::Answer,
                );
                self.plan(
                    caller,
                    answer,
                    plan::coast_side(on).unwrap_or(on),
                    ANSWER_DELAY,
                    context,
                );
            }
            _ => {}
        }
        Some(())
    }

    fn answer(&mut self, asked: &General, on: Frequency, context: &ActorContext) -> Option<General> {
        // Only the last call of an ACS sweep is answered.
        if matches!(asked.detail.good(), Some(Detail::Remaining(1..))) {
            return None;
        }
        let purpose = asked.purpose.good()?;
        let message = match asked.message.good()? {
            _ if purpose == Purpose::Position => Message::Report {
                position: context.position(),
                time: Some(context.time()),
            },
            Message::Empty | Message::Position(_) if !purpose.is_query() => {
                let channel = if on.is_vhf() {
                    Some(WORKING_CHANNEL)
                } else {
                    plan::ChannelPlan::International.proposals(on, purpose).pop()
                };
                Message::Frequencies {
                    receive: channel,
                    transmit: if on.is_vhf() { None } else { channel },
                }
            }
            named => named,
        };
        if let Message::Frequencies { receive, .. } = message {
            self.assigned = receive;
        }
        Some(General::new(asked.category.good()?, purpose, Detail::Unstated, message))
    }

    fn relay(
        &self,
        to: Option<Recipient>,
        distress: Distress,
        on: Frequency,
        context: &ActorContext,
    ) -> Option<Emission> {
        let (to, end) = match to {
            Some(Recipient::Station(ship)) => (ship.into(), End::Request),
            _ if on.is_vhf() => (Address::AllShips, End::Plain),
            _ => {
                let centre = distress.known_position().or(context.position())?;
                (
                    Address::Area(Area::around(centre, RELAY_RADIUS).ok()?.into()),
                    End::Plain,
                )
            }
        };
        Some(Emission::Call(
            Call::with_distress(to, context.me.mmsi, Role::Relay, distress, end).into(),
            on,
            LISTEN_TIME,
        ))
    }

    fn emission_for(&mut self, action: &ScriptAction, context: &ActorContext) -> Option<Emission> {
        match action {
            &ScriptAction::Relay(RelayDraft {
                to,
                casualty,
                nature,
                position,
                time,
                on,
            }) => {
                let nature = nature.unwrap_or(Nature::Undesignated);
                let distress = Distress::new(casualty, nature, position, time, self.band.voice());
                self.relay(to, distress, on.unwrap_or(self.band.home().dsc()), context)
            }
            ScriptAction::Acknowledge(answer) => {
                let (distress, heard_on) = self.alerts.get(&answer.device?)?.clone();
                let on = answer.on.unwrap_or(heard_on);
                let ack = Call::with_distress(
                    Address::AllShips,
                    context.me.mmsi,
                    Role::Acknowledgement,
                    distress,
                    End::Plain,
                );
                Some(Emission::Call(ack.into(), on, LISTEN_TIME))
            }
            ScriptAction::Call(draft) => {
                // It composes its calls as a ship does.
                let mut composer = Ship {
                    mmsi: Some(context.me.mmsi),
                    band: self.band,
                    ..Ship::default()
                };
                composer.radio.transmits = true;
                let to = match draft.to? {
                    Recipient::AroundUs => Recipient::Area(Area::around(context.position()?, RELAY_RADIUS).ok()?),
                    to => to,
                };
                let (call, _) = composer.compose_call(&CallDraft { to: Some(to), ..*draft }).ok()?;
                self.assigned = draft.channel.map(|channel| channel.receive).or(self.assigned);
                Some(Emission::Call(
                    call.call().clone().into(),
                    call.frequency(),
                    LISTEN_TIME,
                ))
            }
            _ => None,
        }
    }
}

impl Actor for CoastStation {
    fn perform(&mut self, action: &ScriptAction, context: &mut ActorContext) {
        if let Some(emission) = self.emission_for(action, context) {
            context.emit(emission);
        }
    }

    fn wake(&mut self, context: &mut ActorContext) {
        let now = context.now.elapsed;
        context.emissions.extend(
            self.plans
                .extract_if(.., |(at, ..)| *at <= now)
                .map(|(.., emission)| emission),
        );
    }

    fn deadline(&self) -> Option<Duration> {
        self.plans.iter().map(|(at, ..)| *at).min()
    }

    fn report(&mut self, report: RadioReport, context: &mut ActorContext) {
        if let RadioReport::Heard(heard) = report
            && heard.sequence.is_whole()
            && let Ok(call) = Call::read(&heard.sequence)
            && let Some(on) = heard.frequency
        {
            self.hear(&call, on, context);
        }
    }

    fn listen(&mut self, name: &str, phrase: Phrase, on: Frequency, context: &mut ActorContext) {
        if !context.me.answers || (DistressBand::nearest(on).voice() != on && self.assigned != Some(on)) {
            return;
        }
        let calling = format!("{}, this is {}.", name.to_uppercase(), context.me.name.to_uppercase());
        let words = match phrase {
            Phrase::Mayday => format!("MAYDAY {calling} RECEIVED MAYDAY. Help is being sent."),
            Phrase::MaydayRelay => format!("MAYDAY {calling} Your relay is received. We will coordinate."),
            Phrase::Cancel => format!("{calling} Your alert is cancelled. Out."),
            Phrase::PanPan => format!("PAN PAN {calling} Received. Stay on this channel."),
            Phrase::Call => format!("{calling} Go ahead. Over."),
            Phrase::ReceivedMayday | Phrase::Securite => return,
        };
        self.plans
            .push((context.after(VOICE_REPLY_DELAY), None, Emission::Voice(on, words)));
    }
}
