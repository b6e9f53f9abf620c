//! The other stations, and the calls that the panel can have them make.

use super::ActorKind;
use crate::dsc::{
    Address, Area, Band, Call, Category, Detail, Distress, DistressBand, End, Frequency, General, Message, Mmsi,
    Nature, Position, Purpose, Role, Sequence, TimeOfDay, plan,
};

// 200 is a maritime identification digit triple that no country has.
pub const OWN_SHIP: Mmsi = Mmsi::new(200_000_001);
pub const OWN_NAME: &str = "Training Ship";
const COAST: Mmsi = Mmsi::new(2_000_001);
pub const FLEET: Mmsi = Mmsi::new(20_000_001);
const TANKER: Mmsi = Mmsi::new(200_000_002);
const TRAWLER: Mmsi = Mmsi::new(200_000_003);
const YACHT: Mmsi = Mmsi::new(200_000_004);

pub const NAMES: [(Mmsi, &str); 5] = [
    (COAST, "Westhaven Coastguard"),
    (FLEET, "Company fleet"),
    (TANKER, "Northern Tern"),
    (TRAWLER, "Silver Harvest"),
    (YACHT, "Kittiwake"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum CallTemplate {
    Distress,
    DistressAck,
    DistressCancel,
    DamagedDistress,
    Relay,
    RelayToUs,
    ManOverboard,
    ManOverboardToUs,
    ManOverboardToGroup,
    Urgency,
    Safety,
    Medical,
    Routine,
    Group,
    Data,
    Acs,
    Test,
    Polling,
    PositionRequest,
}

/// What the calls are made from.
pub struct CallContext {
    pub band: Band,
    pub own: Mmsi,
    pub position: Position,
    pub time: TimeOfDay,
    /// Counts the man-overboard devices.
    pub serial: u32,
}

impl CallTemplate {
    pub fn suits(self, band: Band) -> bool {
        match self {
            Self::ManOverboard | Self::ManOverboardToUs | Self::ManOverboardToGroup => band == Band::Vhf,
            Self::Acs => band != Band::Vhf,
            _ => true,
        }
    }

    /// Whether a station on the chart can be told to send it. Beacons keep to their own schedule.
    pub fn suits_sender(self, kind: ActorKind) -> bool {
        match self {
            Self::ManOverboard | Self::ManOverboardToUs | Self::ManOverboardToGroup | Self::DamagedDistress => false,
            Self::Distress | Self::DistressCancel => kind == ActorKind::Ship,
            _ => !kind.is_beacon(),
        }
    }

    pub fn spelling(self, call: &Call) -> Sequence {
        let mut sequence = call.sequence();
        if self == Self::DamagedDistress {
            for symbol in sequence.symbols.iter_mut().skip(3).step_by(6).take(2) {
                *symbol = None;
            }
        }
        sequence
    }

    pub fn call(self, context: &CallContext) -> (Call, Frequency) {
        let &CallContext {
            band,
            own,
            position,
            time,
            serial,
        } = context;
        let voice = band.voice();
        let watch = band.home().dsc();
        let calling = plan::calling_frequencies(band).first().copied().unwrap_or(watch);
        let everyone = match Area::around(position, 200.0) {
            Ok(area) if band != Band::Vhf => Address::Area(area.into()),
            _ => Address::AllShips,
        };
        let at = |casualty, nature, bearing, miles, mode| {
            Distress::new(
                Some(casualty),
                nature,
                Some(position.moved(bearing, miles)),
                Some(time),
                mode,
            )
        };
        let sinking = at(TRAWLER, Nature::Sinking, 140.0, 8.5, voice);
        let fire = at(YACHT, Nature::Fire, 285.0, 14.0, voice);
        let device = Mmsi::new(972_000_001 + serial);
        let overboard = at(
            device,
            Nature::ManOverboard,
            60.0 + f64::from(serial) * 7.0,
            0.4,
            Purpose::Unstated,
        );
        let distress = |to, from, role, distress, end| (Call::with_distress(to, from, role, distress, end), watch);
        let general = |to: Address, from, category, (purpose, detail): (Purpose, Detail), on: Frequency| {
            let channel = if category == Category::Urgency {
                Some(band.home().voice())
            } else {
                plan::ChannelPlan::International.proposals(on, purpose).get(1).copied()
            };
            let message = if purpose.is_query() {
                Message::Empty
            } else {
                Message::Frequencies {
                    receive: channel,
                    transmit: None,
                }
            };
            let end = if to.is_individual() { End::Request } else { End::Plain };
            (
                Call::with_general(to, from, General::new(category, purpose, detail, message), end),
                on,
            )
        };
        let plain = |purpose| (purpose, Detail::Unstated);
        match self {
            Self::Distress | Self::DamagedDistress => {
                distress(Address::AllShips, TRAWLER, Role::Alert, sinking, End::Plain)
            }
            Self::DistressAck => distress(Address::AllShips, COAST, Role::Acknowledgement, sinking, End::Plain),
            Self::DistressCancel => distress(Address::AllShips, TRAWLER, Role::Acknowledgement, sinking, End::Plain),
            Self::Relay => distress(everyone, COAST, Role::Relay, fire, End::Plain),
            Self::RelayToUs => distress(own.into(), COAST, Role::Relay, fire, End::Request),
            Self::ManOverboard => distress(Address::AllShips, device, Role::Alert, overboard, End::Plain),
            Self::ManOverboardToUs => distress(own.into(), device, Role::Relay, overboard, End::Request),
            Self::ManOverboardToGroup => distress(FLEET.into(), device, Role::Relay, overboard, End::Plain),
            Self::Urgency => general(everyone, YACHT, Category::Urgency, plain(voice), watch),
            Self::Safety => general(everyone, COAST, Category::Safety, plain(voice), watch),
            Self::Medical => general(
                everyone,
                TANKER,
                Category::Urgency,
                (voice, Detail::MedicalTransport),
                watch,
            ),
            Self::Routine => general(own.into(), TANKER, Category::Routine, plain(voice), calling),
            Self::Group => general(FLEET.into(), TANKER, Category::Routine, plain(voice), calling),
            Self::Data => general(own.into(), TANKER, Category::Routine, plain(Purpose::Data), calling),
            Self::Acs => general(
                own.into(),
                TANKER,
                Category::Business,
                (voice, Detail::Remaining(0)),
                DistressBand::Mhz2.telex(),
            ),
            Self::Test => general(own.into(), TANKER, Category::Safety, plain(Purpose::Test), watch),
            Self::Polling => general(own.into(), COAST, Category::Routine, plain(Purpose::Polling), calling),
            Self::PositionRequest => general(own.into(), COAST, Category::Safety, plain(Purpose::Position), watch),
        }
    }
}
