//! This ship: who and where she is, and which calls concern her.

use super::{Abilities, Fix, Refusal, Setup};
use crate::dsc::symbols::{FORMAT_GROUP, FORMAT_INDIVIDUAL, FORMAT_TELEPHONE};
use crate::dsc::{Address, Band, Call, Channel, ChannelPlan, Mmsi, Position, Purpose, Sequence};
use crate::dsc::{Coded, Field};

/// The facts that calls are composed from.
#[derive(Clone, Debug, Default)]
pub struct Ship {
    pub mmsi: Option<Mmsi>,
    /// These two go into a telex. Either may be empty.
    pub name: String,
    pub call_sign: String,
    pub band: Band,
    pub setup: Setup,
    pub radio: Abilities,
    pub fix: Option<Fix>,
    /// A position source is connected, so its silence is a fault.
    pub expects_fixes: bool,
}

impl Ship {
    pub fn is_vhf(&self) -> bool {
        self.band == Band::Vhf
    }

    pub fn plan(&self) -> ChannelPlan {
        self.setup.channel_plan
    }

    /// The channel as our plan numbers it, if we may both listen and transmit there.
    pub fn working_channel(&self, channel: Channel, mode: Purpose) -> Result<Channel, Refusal> {
        if self.plan().is_workable(self.band, channel, mode) {
            Ok(self.plan().local(channel))
        } else if self.is_vhf() && self.plan().is_receive_only(channel) {
            Err(Refusal::ReceiveOnly)
        } else {
            Err(Refusal::BadChannel)
        }
    }

    /// Whether we can follow a broadcast there.
    pub fn can_listen_on(&self, channel: Channel, mode: Purpose) -> bool {
        matches!(self.working_channel(channel, mode), Ok(_) | Err(Refusal::ReceiveOnly))
    }

    pub fn position(&self) -> Option<Position> {
        self.fix.map(|fix| fix.position)
    }

    /// Our identity, if we are able to transmit at all (§ 12.4).
    pub fn sender(&self) -> Result<Mmsi, Refusal> {
        if self.radio.transmits {
            self.mmsi.ok_or(Refusal::NoIdentity)
        } else {
            Err(Refusal::CannotTransmit)
        }
    }

    /// Whether a distress there is near enough for an alarm that has to be silenced by hand.
    /// Whatever is heard on VHF is; so is a distance that cannot be worked out (§ 12.1.6).
    pub fn is_within_alarm_range(&self, casualty: Option<Position>) -> bool {
        let (Some(own), Some(casualty), Some(range)) = (self.position(), casualty, self.setup.alarm_range) else {
            return true;
        };
        self.is_vhf() || casualty.lat().abs() > 70.0 || own.range_and_bearing(casualty).0 <= f64::from(range)
    }

    /// A distress call to an area that holds us (§ 12.1.7), or about this very ship.
    pub fn is_concerned_at_any_range(&self, call: &Call) -> bool {
        let casualty = call.distress().and_then(|distress| distress.known_casualty());
        matches!(call.to, Address::Area(_)) || (casualty.is_some() && casualty == self.mmsi)
    }

    /// An area holds us if our position is in it or is not known (§ 12.1.7).
    pub fn is_addressed(&self, to: &Address) -> bool {
        // A damaged address may be ours, if most of it arrived and agrees.
        let could_be = |address: &Field<Mmsi>, ours: Mmsi| {
            address.agrees(&ours.into()) && address.symbols().iter().flatten().count() >= 3
        };
        match to {
            Address::AllShips => true,
            Address::Station(station) => self.mmsi.is_some_and(|ours| could_be(station, ours)),
            Address::Group(group) => self.setup.groups.iter().any(|&ours| could_be(group, ours)),
            Address::Area(area) => area
                .good()
                .zip(self.position())
                .is_none_or(|(area, own)| area.contains(own)),
        }
    }

    /// For a call that cannot be read: whether its address, at least, shows it to be another's.
    pub fn is_addressed_elsewhere(&self, sequence: &Sequence) -> bool {
        let address: Option<Vec<u8>> = sequence.symbols.iter().take(6).copied().collect();
        match address.as_deref() {
            Some([FORMAT_GROUP | FORMAT_INDIVIDUAL | FORMAT_TELEPHONE, digits @ ..]) => {
                Mmsi::decode(digits).is_some_and(|to| !self.is_addressed(&to.into()))
            }
            _ => false,
        }
    }
}
