//! The gate between a call and the air: the Class A transmit column of Tables A1-4.1 to A1-4.9.2.

use super::{
    Address, Body, Call, Category, Detail, Distress, DistressBand, End, Frequency, General, Kind, Message, Nature,
    Purpose, Reason, Role, Sequence,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Forbidden {
    #[error("a call with a damaged field is never sent")]
    Damaged,
    #[error("ITU-R M.493-16 has no such call for a Class A ship station on this band")]
    NotInTables,
}

/// A call that a Class A ship station may send, and the frequency that it may send it on.
///
/// Two calls pass although the tables bar them, because Part 2 5.4.3.9 offers them: a ship's
/// distress acknowledgement on HF, and the all-ships relay acknowledgement. The controller warns.
#[derive(Clone, Debug, PartialEq)]
pub struct Sendable {
    call: Call,
    sequence: Sequence,
    on: Frequency,
}

impl Sendable {
    pub fn new(call: Call, on: Frequency) -> Result<Self, Forbidden> {
        let sequence = call.sequence();
        let end = call
            .end
            .good()
            .filter(|_| sequence.is_whole() && call.from.is_good() && call.to.is_good());
        let end = end.ok_or(Forbidden::Damaged)?;
        let in_tables = match &call.body {
            Body::Distress(role, distress) => {
                let role = role
                    .good()
                    .filter(|_| distress.is_complete())
                    .ok_or(Forbidden::Damaged)?;
                DistressBand::of(on).is_some() && allows_distress(&call, role, distress, end, on.is_vhf())
            }
            Body::General(general) => allows_general(&call.to, general, end, on.is_vhf()).ok_or(Forbidden::Damaged)?,
        };
        let dsc_channel = !on.is_vhf() || on == Frequency::CHANNEL_70;
        if in_tables && dsc_channel {
            Ok(Self { call, sequence, on })
        } else {
            Err(Forbidden::NotInTables)
        }
    }

    /// For the first four alerts of five, which go without it (§ 11.4).
    pub fn without_expansion(mut self) -> Self {
        self.sequence.expansion = None;
        self
    }

    pub fn call(&self) -> &Call {
        &self.call
    }

    pub fn sequence(&self) -> &Sequence {
        &self.sequence
    }

    pub fn frequency(&self) -> Frequency {
        self.on
    }

    pub fn dots(&self) -> usize {
        self.call.dots(self.on.is_vhf())
    }
}

impl Call {
    /// Bits of dot pattern (§ 3.4). The long pattern lets a ship's scanning receiver find the call.
    pub fn dots(&self, vhf: bool) -> usize {
        let acs = self.general().is_some_and(|general| general.is_acs(&self.end));
        let awaited = self
            .to
            .station()
            .is_some_and(|to| to.is_coast() || self.end.is(End::Answer));
        if vhf || (awaited && !acs) { 20 } else { 200 }
    }
}

fn allows_distress(call: &Call, role: Role, distress: &Distress, end: End, vhf: bool) -> bool {
    let voice = distress.mode.is(if vhf { Purpose::Voice } else { Purpose::SsbVoice });
    let epirb = distress.nature.is(Nature::Epirb);
    let beacon = vhf && distress.mode.is(Purpose::Unstated);
    let ship = voice && !epirb;
    let man_overboard = beacon && distress.nature.is(Nature::ManOverboard);
    match (role, &call.to, end) {
        (Role::Alert, Address::AllShips, End::Plain) => ship && distress.known_casualty() == call.from.good(),
        (Role::Acknowledgement, Address::AllShips, End::Plain) => {
            let anothers = call.kind() == Kind::DistressAck;
            distress.known_casualty().is_some() && (ship || (anothers && (man_overboard || (beacon && epirb))))
        }
        (Role::Relay, Address::Station(_), End::Request) => ship,
        (Role::Relay, Address::AllShips, End::Plain) => ship && vhf,
        (Role::Relay, Address::Area(_), End::Plain) => ship && !vhf,
        (Role::Relay, Address::Station(_), End::Answer) => ship || man_overboard,
        (Role::Relay, Address::Group(_), End::Answer) => man_overboard,
        (Role::Relay, Address::AllShips, End::Answer) => ship,
        _ => false,
    }
}

/// `None` if a field is damaged.
fn allows_general(to: &Address, general: &General, end: End, vhf: bool) -> Option<bool> {
    use Category::{Business, Routine, Safety, Urgency};
    let (category, purpose) = (general.category.good()?, general.purpose.good()?);
    let (detail, message) = (general.detail.good()?, general.message.good()?);

    let voice = purpose == if vhf { Purpose::Voice } else { Purpose::SsbVoice };
    let data = if vhf {
        purpose == Purpose::Data
    } else {
        purpose.is_data()
    };
    let named = match message {
        Message::Frequencies {
            receive: Some(first),
            transmit,
        } => [Some(first), transmit]
            .into_iter()
            .flatten()
            .all(|frequency| match frequency {
                Frequency::Vhf(_) => vhf,
                Frequency::Hz(hz) => hz > 0 && !(vhf || (voice && frequency.is_long())),
                Frequency::Numbered(_) => false,
            }),
        _ => false,
    };
    let empty = message == Message::Empty;
    let located = !vhf && matches!(message, Message::Position(_));
    let plain = detail == Detail::Unstated;
    let refusal =
        purpose == Purpose::Unable && matches!(detail, Detail::Because(reason) if reason != Reason::Congestion);
    let traffic = match category {
        Routine => voice || data,
        Safety | Urgency => voice,
        _ => false,
    };

    Some(
        general.telephone.is_none()
            && match (to, end) {
                (Address::AllShips | Address::Area(_), End::Plain) => {
                    let announcement = matches!(
                        (category, detail),
                        (Safety | Urgency, Detail::Unstated)
                            | (Urgency, Detail::MedicalTransport | Detail::NeutralCraft)
                    );
                    // VHF calls all ships; MF/HF calls an area.
                    announcement && voice && named && (*to == Address::AllShips) == vhf
                }
                (Address::Group(_), End::Plain) => {
                    category == Routine && plain && named && (voice || (!vhf && purpose == Purpose::Fec))
                }
                (Address::Station(_), End::Request | End::Answer) if category == Business => {
                    let fits = if purpose == Purpose::Unable {
                        refusal && (located || empty)
                    } else {
                        named || (located && end == End::Request)
                    };
                    !vhf && general.is_acs(&end.into()) && fits
                }
                (Address::Station(_), End::Request) => {
                    plain
                        && match purpose {
                            Purpose::Test | Purpose::Position => category == Safety && empty,
                            _ => traffic && (named || located || empty),
                        }
                }
                (Address::Station(_), End::Answer) => match purpose {
                    Purpose::Unable => refusal && category != Category::Distress && (named || empty),
                    Purpose::Test => plain && category == Safety && empty,
                    Purpose::Polling => plain && category == Routine && empty,
                    Purpose::Position => {
                        plain && category == Safety && matches!(message, Message::Report { .. } | Message::Withheld)
                    }
                    _ => plain && traffic && named,
                },
                _ => false,
            },
    )
}
