//! A coast station: it acknowledges, relays, assigns channels and answers tests.

use std::{collections::BTreeMap, ops::Range, time::Duration};

use super::actor::{Actor, Emission, Turn};
use crate::{
    controller::{CallDraft, RadioReport, Recipient, RelayDraft, Ship},
    dsc::{
        Address, Area, Band, Call, Detail, Distress, DistressBand, End, Frequency, General, Kind, Message, Mmsi,
        Nature, Purpose, Role, framing, plan,
    },
    sim::{Phrase, ScriptAction},
};

const WORKING_CHANNEL: Frequency = Frequency::Vhf(67);
const LISTENS_FIRST: Duration = Duration::from_millis(60);
/// A brisk acknowledgement still leaves a trainee time to cancel first.
const BRISK_ACKNOWLEDGEMENT: Duration = Duration::from_secs(15);
const BRISK_ANSWER: Duration = Duration::from_secs(4);
const RELAY_RADIUS: f64 = 500.0;

pub struct Coast {
    band: Band,
    /// What it will do and when, and for whom.
    plans: Vec<(Duration, Option<Mmsi>, Emission)>,
    /// The latest alert of each casualty.
    alerts: BTreeMap<Mmsi, (Distress, Frequency)>,
    assigned: Option<Frequency>,
}

impl Coast {
    pub fn new(band: Band) -> Self {
        Self {
            band,
            plans: Vec::new(),
            alerts: BTreeMap::new(),
            assigned: None,
        }
    }

    /// A brisk station's answer has arrived by the time given, if its air time allows.
    fn plan(&mut self, to: Mmsi, call: Call, on: Frequency, usual: Range<f64>, turn: &mut Turn) -> Duration {
        let brisk = if call.kind() == Kind::DistressAck {
            BRISK_ACKNOWLEDGEMENT
        } else {
            BRISK_ANSWER
        };
        let brisk = brisk.saturating_sub(air_time(&call, on) + 2 * LISTENS_FIRST);
        let at = if turn.me.brisk {
            turn.now.elapsed + brisk
        } else {
            turn.after(usual)
        };
        self.plans
            .push((at, Some(to), Emission::Call(call.into(), on, LISTENS_FIRST)));
        at
    }

    fn hear(&mut self, call: &Call, on: Frequency, turn: &mut Turn) -> Option<()> {
        let (me, caller) = (turn.me.mmsi, call.from.good()?);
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
            _ if !turn.me.answers => {}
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
                    if on.is_vhf() { 15.0..30.0 } else { 60.0..120.0 },
                    turn,
                );
                if turn.me.relays {
                    let relay = self.relay(None, distress.clone(), on, turn)?;
                    self.plans.push((at + Duration::from_secs(30), Some(caller), relay));
                }
            }
            Some(distress) if for_us => {
                let ack = Call::with_distress(caller.into(), me, Role::Relay, distress.clone(), End::Answer);
                self.plan(caller, ack, on, 10.0..25.0, turn);
            }
            None if for_us => {
                let answer =
                    Call::with_general(caller.into(), me, self.answer(call.general()?, on, turn)?, End::Answer);
                self.plan(caller, answer, plan::coast_side(on).unwrap_or(on), 5.0..12.0, turn);
            }
            _ => {}
        }
        Some(())
    }

    fn answer(&mut self, asked: &General, on: Frequency, turn: &Turn) -> Option<General> {
        let purpose = asked
            .purpose
            .good()
            .filter(|_| !matches!(asked.detail.good(), Some(Detail::Remaining(1..))))?;
        let message = match asked.message.good()? {
            _ if purpose == Purpose::Position => Message::Report {
                position: turn.position(),
                time: Some(turn.time()),
            },
            Message::Empty | Message::Position(_) if !purpose.is_query() => {
                let channel = if on.is_vhf() {
                    Some(WORKING_CHANNEL)
                } else {
                    plan::proposals(on, purpose).pop()
                };
                Message::Frequencies {
                    receive: channel,
                    transmit: channel.filter(|_| !on.is_vhf()),
                }
            }
            named => named,
        };
        if let Message::Frequencies { receive, .. } = message {
            self.assigned = receive;
        }
        Some(General::new(asked.category.good()?, purpose, Detail::Unstated, message))
    }

    fn relay(&self, to: Option<Recipient>, distress: Distress, on: Frequency, turn: &Turn) -> Option<Emission> {
        let (to, end) = match to {
            Some(Recipient::Station(ship)) => (ship.into(), End::Request),
            _ if on.is_vhf() => (Address::AllShips, End::Plain),
            _ => {
                let centre = distress.known_position().or(turn.position())?;
                (
                    Address::Area(Area::around(centre, RELAY_RADIUS).ok()?.into()),
                    End::Plain,
                )
            }
        };
        Some(Emission::Call(
            Call::with_distress(to, turn.me.mmsi, Role::Relay, distress, end).into(),
            on,
            LISTENS_FIRST,
        ))
    }

    fn obey(&mut self, deed: &ScriptAction, turn: &Turn) -> Option<Emission> {
        match deed {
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
                self.relay(to, distress, on.unwrap_or(self.band.home().dsc()), turn)
            }
            ScriptAction::Acknowledge(answer) => {
                let (distress, on) = self.alerts.get(&answer.device?)?.clone();
                let ack = Call::with_distress(
                    Address::AllShips,
                    turn.me.mmsi,
                    Role::Acknowledgement,
                    distress,
                    End::Plain,
                );
                Some(Emission::Call(ack.into(), on, LISTENS_FIRST))
            }
            ScriptAction::Call(draft) => {
                // It composes its calls as a ship does.
                let mut composer = Ship {
                    mmsi: Some(turn.me.mmsi),
                    band: self.band,
                    ..Ship::default()
                };
                composer.radio.transmits = true;
                let to = match draft.to? {
                    Recipient::AroundUs => Recipient::Area(Area::around(turn.position()?, RELAY_RADIUS).ok()?),
                    to => to,
                };
                let (call, _) = composer.compose_call(&CallDraft { to: Some(to), ..*draft }).ok()?;
                self.assigned = draft.channel.map(|channel| channel.receive).or(self.assigned);
                Some(Emission::Call(
                    call.call().clone().into(),
                    call.frequency(),
                    LISTENS_FIRST,
                ))
            }
            _ => None,
        }
    }
}

impl Actor for Coast {
    fn order(&mut self, deed: &ScriptAction, turn: &mut Turn) {
        let emission = self.obey(deed, turn);
        turn.emissions.extend(emission);
    }

    fn wake(&mut self, turn: &mut Turn) {
        let now = turn.now.elapsed;
        turn.emissions.extend(
            self.plans
                .extract_if(.., |(at, ..)| *at <= now)
                .map(|(.., emission)| emission),
        );
    }

    fn deadline(&self) -> Option<Duration> {
        self.plans.iter().map(|(at, ..)| *at).min()
    }

    fn report(&mut self, report: RadioReport, turn: &mut Turn) {
        if let RadioReport::Heard(heard) = report
            && let (Ok(call), Some(on), true) =
                (Call::read(&heard.sequence), heard.frequency, heard.sequence.is_whole())
        {
            self.hear(&call, on, turn);
        }
    }

    fn listen(&mut self, name: &str, phrase: Phrase, on: Frequency, turn: &mut Turn) {
        if !turn.me.answers || (DistressBand::nearest(on).voice() != on && self.assigned != Some(on)) {
            return;
        }
        let calling = format!("{}, this is {}.", name.to_uppercase(), turn.me.name.to_uppercase());
        let words = match phrase {
            Phrase::Mayday => format!("MAYDAY {calling} RECEIVED MAYDAY. Help is being sent."),
            Phrase::MaydayRelay => format!("MAYDAY {calling} Your relay is received. We will coordinate."),
            Phrase::Cancel => format!("{calling} Your alert is cancelled. Out."),
            Phrase::PanPan => format!("PAN PAN {calling} Received. Stay on this channel."),
            Phrase::Call => format!("{calling} Go ahead. Over."),
            Phrase::ReceivedMayday | Phrase::Securite => return,
        };
        self.plans
            .push((turn.after(2.0..4.0), None, Emission::Voice(on, words)));
    }
}

/// For a call that no controller composed. An answer to one station has the short dot pattern.
pub fn air_time(call: &Call, on: Frequency) -> Duration {
    let sequence = call.sequence();
    let good = |symbols: &[Option<u8>]| symbols.iter().flatten().copied().collect::<Vec<u8>>();
    let slots = framing::slots(
        &good(&sequence.symbols),
        sequence.expansion.as_deref().map(good).as_deref(),
    );
    let dots = if on.is_vhf() || (call.to.is_individual() && call.end.is(End::Answer)) {
        20
    } else {
        200
    };
    Duration::from_secs(framing::bits(dots, &slots).len() as u64) / framing::baud(on.is_vhf())
}
