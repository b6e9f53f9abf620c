//! The gate between a call and the air: the Class A transmit column of Tables A1-4.1 to A1-4.9.2.

use super::{
    Address, Body, Call, Category, Detail, Distress, DistressBand, End, Frequency, General, Kind, Message, Mmsi,
    Nature, Position, Purpose, Reason, Role, Sequence, TimeOfDay,
};

/// Why a call may not be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Forbidden {
    /// One of its fields is damaged.
    #[error("a call with a damaged field is never sent")]
    Damaged,
    /// The tables have no such call from a Class A ship station on that frequency.
    #[error("ITU-R M.493-16 has no such call for a Class A ship station on this band")]
    NotInTables,
}

/// A call that a Class A ship station may send, and the frequency that it may send it on.
///
/// Two calls pass although the tables bar them, because ETSI EN 300 338-2 5.4.3.9 offers them: a
/// ship's distress acknowledgement on HF, and the all-ships relay acknowledgement. Warn the
/// operator before sending either.
#[derive(Clone, Debug, PartialEq)]
pub struct Sendable {
    call: Call,
    sequence: Sequence,
    on: Frequency,
}

impl Sendable {
    /// Checks `call` against Tables A1-4.1 to A1-4.9.2, for sending on the DSC frequency `on`.
    ///
    /// On VHF that must be channel 70, and a call with distress information needs a DSC distress
    /// frequency. No call may propose a DSC distress frequency, nor a routine call a distress channel.
    /// Whether other frequencies are assigned, and whether an address suits its format, is not checked.
    ///
    /// ```
    /// use watchkeeper::dsc::*;
    ///
    /// let test = General::new(Category::Safety, Purpose::Test, Detail::Unstated, Message::Empty);
    /// let own: Mmsi = "200000001".parse()?;
    /// let coast: Mmsi = "002000001".parse()?;
    ///
    /// let to_coast = Call::with_general(coast.into(), own, test.clone(), End::Request);
    /// assert!(Sendable::new(to_coast, Frequency::CHANNEL_70).is_ok());
    ///
    /// let to_all = Call::with_general(Address::AllShips, own, test, End::Plain);
    /// assert_eq!(Sendable::new(to_all, Frequency::CHANNEL_70), Err(Forbidden::NotInTables));
    /// # Ok::<(), BadText>(())
    /// ```
    pub fn new(call: Call, on: Frequency) -> Result<Self, Forbidden> {
        let sequence = call.sequence();
        if !(sequence.is_whole() && call.from.is_good() && call.to.is_good()) {
            return Err(Forbidden::Damaged);
        }
        let end = call.end.good().ok_or(Forbidden::Damaged)?;
        let in_tables = match &call.body {
            Body::Distress(role, distress) => {
                if !distress.is_complete() {
                    return Err(Forbidden::Damaged);
                }
                let role = role.good().ok_or(Forbidden::Damaged)?;
                DistressBand::of(on).is_some() && allows_distress(&call, role, distress, end, on.is_vhf())
            }
            Body::General(general) => allows_general(&call.to, general, end, on.is_vhf()).ok_or(Forbidden::Damaged)?,
        };
        let dsc_channel = if on.is_vhf() {
            on == Frequency::CHANNEL_70
        } else {
            on.is_sendable()
        };
        let from_group = call.from.good().is_some_and(Mmsi::is_group);
        if in_tables && dsc_channel && !from_group {
            Ok(Self { call, sequence, on })
        } else {
            Err(Forbidden::NotInTables)
        }
    }

    /// A distress alert from the ship `from`, with voice traffic to follow. `time` is when the
    /// position held, and `on` is channel 70 or an MF/HF DSC distress frequency.
    pub fn distress_alert(
        from: Mmsi,
        nature: Nature,
        position: Option<Position>,
        time: Option<TimeOfDay>,
        on: Frequency,
    ) -> Result<Self, Forbidden> {
        let distress = Distress::new(Some(from), nature, position, time, voice_mode(on.is_vhf()));
        Self::new(
            Call::with_distress(Address::AllShips, from, Role::Alert, distress, End::Plain),
            on,
        )
    }

    /// A routine call to one station or a group, sent on `on`, that proposes to talk on `working`.
    ///
    /// ```
    /// use watchkeeper::dsc::{Frequency, Kind, Sendable};
    ///
    /// let from = "200000001".parse()?;
    /// let to = "200000002".parse()?;
    /// let sendable = Sendable::routine_call(from, to, Frequency::Vhf(6), Frequency::CHANNEL_70)?;
    /// assert_eq!(sendable.call().kind(), Kind::Call);
    ///
    /// // No call can spell this channel.
    /// assert!(Sendable::routine_call(from, to, Frequency::Vhf(10_006), Frequency::CHANNEL_70).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn routine_call(from: Mmsi, to: Mmsi, working: Frequency, on: Frequency) -> Result<Self, Forbidden> {
        // A VHF channel number stands for both directions, and a group only listens.
        let transmit = if on.is_vhf() || to.is_group() {
            None
        } else {
            Some(working)
        };
        let message = Message::Frequencies {
            receive: Some(working),
            transmit,
        };
        let general = General::new(Category::Routine, voice_mode(on.is_vhf()), Detail::Unstated, message);
        let end = if to.is_group() { End::Plain } else { End::Request };
        Self::new(Call::with_general(to.into(), from, general, end), on)
    }

    /// For the first four alerts of five, which go without it (§ 11.4).
    pub(crate) fn without_expansion(mut self) -> Self {
        self.sequence.expansion = None;
        self
    }

    /// The call that it was made from. Only a distress or a position report can carry decimals of a
    /// minute, so another call's position is sent in whole minutes.
    pub fn call(&self) -> &Call {
        &self.call
    }

    /// Its symbols.
    pub fn sequence(&self) -> &Sequence {
        &self.sequence
    }

    /// Where it is to be sent.
    pub fn frequency(&self) -> Frequency {
        self.on
    }

    pub(crate) fn dots(&self) -> usize {
        self.call.dots(self.on.is_vhf())
    }
}

impl Call {
    /// Bits of dot pattern (§ 3.4). The long pattern lets a ship's scanning receiver find the call.
    pub(crate) fn dots(&self, vhf: bool) -> usize {
        let acs = self.general().is_some_and(|general| general.is_acs(&self.end));
        let awaited = self
            .to
            .station()
            .is_some_and(|to| to.is_coast() || self.end.is(End::Answer));
        if vhf || (awaited && !acs) { 20 } else { 200 }
    }
}

fn voice_mode(vhf: bool) -> Purpose {
    if vhf { Purpose::Voice } else { Purpose::SsbVoice }
}

fn allows_distress(call: &Call, role: Role, distress: &Distress, end: End, vhf: bool) -> bool {
    let voice = distress.mode.is(voice_mode(vhf));
    let epirb = distress.nature.is(Nature::Epirb);
    let beacon = vhf && distress.mode.is(Purpose::Unstated);
    let ship = voice && !epirb;
    let man_overboard = beacon && distress.nature.is(Nature::ManOverboard);
    match (role, &call.to, end) {
        (Role::Alert, Address::AllShips, End::Plain) => ship && distress.known_casualty() == call.from.good(),
        (Role::Acknowledgement, Address::AllShips, End::Plain) => {
            let is_for_another_ship = call.kind() == Kind::DistressAck;
            distress.known_casualty().is_some()
                && (ship || (is_for_another_ship && (man_overboard || (beacon && epirb))))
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

fn may_propose(working: Frequency, category: Category) -> bool {
    if working == Frequency::Vhf(0) || DistressBand::of(working).is_some() {
        return false;
    }
    matches!(category, Category::Safety | Category::Urgency) || !working.is_distress()
}

/// `None` if a field is damaged.
fn allows_general(to: &Address, general: &General, end: End, vhf: bool) -> Option<bool> {
    use Category::{Business, Routine, Safety, Urgency};
    let category = general.category.good()?;
    let purpose = general.purpose.good()?;
    let detail = general.detail.good()?;
    let message = general.message.good()?;

    let voice = purpose == voice_mode(vhf);
    let data = if vhf {
        purpose == Purpose::Data
    } else {
        purpose.is_data()
    };
    let named = match message {
        Message::Frequencies {
            receive: Some(first),
            transmit,
        } => [Some(first), transmit].into_iter().flatten().all(|frequency| {
            // An answer repeats whatever the caller proposed.
            let allowed = end == End::Answer || may_propose(frequency, category);
            allowed && frequency.is_sendable() && frequency.is_vhf() == vhf && !(voice && frequency.is_long())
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
                    !vhf && general.is_acs(&end.into()) && fits && !matches!(detail, Detail::Remaining(6..))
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
