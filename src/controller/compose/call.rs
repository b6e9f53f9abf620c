//! Calls without distress information (4.3, Table A.2, Annex C).

use super::Recipient;
use crate::controller::{Refusal, Ship};
use crate::dsc::{
    Address, Call, Category, Channel, Detail, DistressBand, End, Frequency, General, Message, Purpose, Sendable, plan,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum CallKind {
    #[default]
    Voice,
    Test,
    Position,
    Medical,
    Neutral,
    Data,
    Fec,
    Arq,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CallDraft {
    pub to: Option<Recipient>,
    pub kind: CallKind,
    pub category: Option<Category>,
    pub channel: Option<Channel>,
    /// The DSC frequency.
    pub on: Option<Frequency>,
    /// Tries each band in turn, by the automatic connection system.
    pub acs: bool,
}

impl CallKind {
    fn telecommands(self, ship: &Ship) -> (Purpose, Detail) {
        let voice = ship.band.voice();
        match self {
            Self::Voice => (voice, Detail::Unstated),
            Self::Medical => (voice, Detail::MedicalTransport),
            Self::Neutral => (voice, Detail::NeutralCraft),
            Self::Test => (Purpose::Test, Detail::Unstated),
            Self::Position => (Purpose::Position, Detail::Unstated),
            Self::Data => (Purpose::Data, Detail::Unstated),
            Self::Fec => (Purpose::Fec, Detail::Unstated),
            Self::Arq => (Purpose::Arq, Detail::Unstated),
        }
    }
}

impl Ship {
    /// The call, and the rest of its sweep if it goes by ACS.
    pub fn compose_call(&self, draft: &CallDraft) -> Result<(Sendable, Vec<Sendable>), Refusal> {
        let special = match draft.kind {
            CallKind::Medical => Some(self.setup.medical_calls),
            CallKind::Neutral => Some(self.setup.neutral_calls),
            _ => None,
        };
        if special == Some(false) || (draft.acs && !self.setup.acs) {
            return Err(Refusal::SwitchedOff);
        }
        self.sender()?;
        let to = self.address(
            draft
                .to
                .or(special.map(|_| self.everyone()))
                .ok_or(Refusal::AddressNeeded)?,
        )?;
        let (purpose, detail) = draft.kind.telecommands(self);
        let category = draft.category.unwrap_or(match to {
            _ if special.is_some() => Category::Urgency,
            Address::Station(_) | Address::Group(_) if !purpose.is_query() => Category::Routine,
            _ => Category::Safety,
        });
        if !draft.acs {
            let on = draft.on.unwrap_or_else(|| self.default_frequency(&to, category));
            return Ok((
                self.call_on(on, &to, category, purpose, detail, draft.channel)?,
                Vec::new(),
            ));
        }
        if category != Category::Routine {
            return Err(Refusal::IllegalCall);
        }
        // Each call of the sweep says how many are still to come (§ 8.3.1).
        let sweep = self.acs_frequencies();
        let call = |(index, &on): (usize, &Frequency)| {
            let remaining = Detail::Remaining((sweep.len() - 1 - index) as u8);
            self.call_on(on, &to, Category::Business, purpose, remaining, draft.channel)
        };
        let mut calls = sweep.iter().enumerate().map(call);
        Ok((
            calls.next().ok_or(Refusal::IllegalCall)??,
            calls.collect::<Result<_, _>>()?,
        ))
    }

    pub fn acs_frequencies(&self) -> Vec<Frequency> {
        self.setup
            .acs_frequencies
            .iter()
            .copied()
            .filter(|&frequency| self.band.reaches(frequency))
            .collect()
    }

    /// Annex 3 5.3 gives 2177 kHz. That is where ships listen for routine calls; a coast station
    /// listens on the other half of that channel, and urgency and safety calls go where every
    /// watch receiver is.
    fn default_frequency(&self, to: &Address, category: Category) -> Frequency {
        let intership = Frequency::khz(2177.0);
        if let Some(fixed) = self.radio.fixed_on {
            fixed
        } else if self.is_vhf() || category != Category::Routine {
            self.band.home().dsc()
        } else if to.station().is_some_and(|station| station.is_coast()) {
            plan::ship_side(intership).unwrap_or(intership)
        } else {
            intership
        }
    }

    fn call_on(
        &self,
        on: Frequency,
        to: &Address,
        category: Category,
        purpose: Purpose,
        detail: Detail,
        channel: Option<Channel>,
    ) -> Result<Sendable, Refusal> {
        let for_dsc = DistressBand::of(on).is_some()
            || self.radio.fixed_on == Some(on)
            || plan::calling_frequencies(self.band).contains(&on)
            || self.acs_frequencies().contains(&on);
        if !(for_dsc && self.band.reaches(on)) {
            return Err(Refusal::BadFrequency);
        }
        let message = match channel {
            Some(_) if purpose.is_query() => return Err(Refusal::IllegalCall),
            None if purpose.is_query() => Message::Empty,
            // A coast station chooses the channel. On MF/HF it needs to know where we are (C.3 e).
            None if to.station().is_some_and(|station| station.is_coast()) => {
                if self.is_vhf() {
                    Message::Empty
                } else {
                    Message::Position(self.position())
                }
            }
            _ => {
                let announcement = self.is_vhf() && *to == Address::AllShips;
                let proposed = if announcement {
                    Some(DistressBand::Vhf.voice())
                } else {
                    self.plan().proposals(on, purpose).first().copied()
                };
                let channel = channel.map(|channel| plan::as_meant(self.band, channel));
                let channel = self.checked_channel(channel.or(proposed.map(Channel::from)), category, purpose)?;
                // The called station receives where we transmit. One alone is a VHF channel, or
                // a broadcast (C.3 g).
                let both = !self.is_vhf() && to.is_individual();
                Message::Frequencies {
                    receive: Some(channel.transmit),
                    transmit: if both { Some(channel.receive) } else { None },
                }
            }
        };
        let end = if to.is_individual() { End::Request } else { End::Plain };
        let call = Call::with_general(
            to.clone(),
            self.sender()?,
            General::new(category, purpose, detail, message),
            end,
        );
        Ok(Sendable::new(call, on)?)
    }

    /// A working channel that this radio has and that a call of this category may name.
    pub fn checked_channel(
        &self,
        channel: Option<Channel>,
        category: Category,
        mode: Purpose,
    ) -> Result<Channel, Refusal> {
        let channel = self.working_channel(channel.ok_or(Refusal::BadChannel)?, mode)?;
        let routine = matches!(category, Category::Routine | Category::Business);
        if routine && plan::is_distress(channel) {
            Err(Refusal::DistressChannel)
        } else {
            Ok(channel)
        }
    }
}
