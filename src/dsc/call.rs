//! A call as a typed value, and its spelling (Tables A1-4.1 to A1-4.11).

use super::{
    Area, Category, Coded, Detail, Distress, End, Field, Message, Mmsi, Position, Purpose, Role, Sequence, Symbol,
    codes::Format, expansion, sequence::pairs,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub to: Address,
    pub from: Field<Mmsi>,
    pub body: Body,
    pub end: Field<End>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Address {
    AllShips,
    Station(Field<Mmsi>),
    Group(Field<Mmsi>),
    Area(Field<Area>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Distress(Field<Role>, Distress),
    General(General),
}

/// The content of a call without distress information (§ 8.3).
#[derive(Clone, Debug, PartialEq)]
pub struct General {
    pub category: Field<Category>,
    pub purpose: Field<Purpose>,
    pub detail: Field<Detail>,
    pub message: Field<Message>,
    /// Only in the optional telephone service, format 123.
    pub telephone: Option<Field<TelephoneNumber>>,
}

/// What an operator would call it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Kind {
    DistressAlert,
    DistressAck,
    DistressCancel,
    DistressRelay,
    DistressRelayAck,
    /// An acknowledgement or a relay: the symbol that tells them apart was lost.
    DistressUnclear,
    Call,
    CallAck,
    Unable,
    Test,
    TestAck,
    Polling,
    PollingAck,
    PositionRequest,
    PositionReport,
}

impl Call {
    pub fn with_distress(to: Address, from: Mmsi, role: Role, distress: Distress, end: End) -> Self {
        Self {
            to,
            from: from.into(),
            body: Body::Distress(role.into(), distress),
            end: end.into(),
        }
    }

    pub fn with_general(to: Address, from: Mmsi, general: General, end: End) -> Self {
        Self {
            to,
            from: from.into(),
            body: Body::General(general),
            end: end.into(),
        }
    }

    pub fn distress(&self) -> Option<&Distress> {
        match &self.body {
            Body::Distress(_, distress) => Some(distress),
            Body::General(_) => None,
        }
    }

    pub fn general(&self) -> Option<&General> {
        match &self.body {
            Body::Distress(..) => None,
            Body::General(general) => Some(general),
        }
    }

    pub fn category(&self) -> Option<Category> {
        self.general()
            .map_or(Some(Category::Distress), |general| general.category.good())
    }

    /// The casualty's position, or the one that the caller gave.
    pub fn position(&self) -> Option<Position> {
        match &self.body {
            Body::Distress(_, distress) => distress.known_position(),
            Body::General(general) => general.message.good()?.position(),
        }
    }

    pub fn kind(&self) -> Kind {
        let answer = self.end.is(End::Answer);
        let either = |call, ack| if answer { ack } else { call };
        match &self.body {
            Body::Distress(role, distress) => match role.good() {
                Some(Role::Alert) => Kind::DistressAlert,
                // § 8.6: a station that acknowledges itself is cancelling.
                Some(Role::Acknowledgement) if self.from.is_good() && self.from.good() == distress.known_casualty() => {
                    Kind::DistressCancel
                }
                Some(Role::Acknowledgement) => Kind::DistressAck,
                Some(Role::Relay) => either(Kind::DistressRelay, Kind::DistressRelayAck),
                None => Kind::DistressUnclear,
            },
            Body::General(general) => match general.purpose.good() {
                Some(Purpose::Unable) => Kind::Unable,
                Some(Purpose::Test) => either(Kind::Test, Kind::TestAck),
                Some(Purpose::Polling) => either(Kind::Polling, Kind::PollingAck),
                Some(Purpose::Position) if self.position().is_some() => Kind::PositionReport,
                Some(Purpose::Position) => either(Kind::PositionRequest, Kind::PositionReport),
                _ => either(Kind::Call, Kind::CallAck),
            },
        }
    }

    /// Spells the call, with the expansion where Table A1-4.11 has one and the position is fine.
    pub fn sequence(&self) -> Sequence {
        let telephone = self.general().is_some_and(|general| general.telephone.is_some());
        let (format, address) = match &self.to {
            Address::AllShips if self.kind() == Kind::DistressAlert => (Format::Alert, Vec::new()),
            Address::AllShips => (Format::AllShips, Vec::new()),
            Address::Station(station) if telephone => (Format::Telephone, station.symbols()),
            Address::Station(station) => (Format::Individual, station.symbols()),
            Address::Group(group) => (Format::Group, group.symbols()),
            Address::Area(area) => (Format::Area, area.symbols()),
        };
        let from = self.from.symbols();
        let body: Vec<Vec<Symbol>> = match &self.body {
            Body::Distress(_, distress) if format == Format::Alert => vec![from, distress.symbols()],
            Body::Distress(role, distress) => {
                vec![
                    vec![Some(Category::Distress as u8)],
                    from,
                    role.symbols(),
                    distress.casualty.symbols(),
                    distress.symbols(),
                ]
            }
            Body::General(general) => vec![
                general.category.symbols(),
                from,
                general.purpose.symbols(),
                general.detail.symbols(),
                general.message.symbols(),
                general.telephone.iter().flat_map(Field::symbols).collect(),
            ],
        };
        let refined = self.distress().is_some() || self.kind() == Kind::PositionReport;
        let refinement = self.position().and_then(Position::refinement).filter(|_| refined);
        Sequence {
            symbols: [vec![Some(format as u8)], address, body.concat(), self.end.symbols()].concat(),
            expansion: refinement
                .zip(self.end.good())
                .map(|(decimals, end)| expansion::refining(decimals, end)),
        }
    }
}

impl Address {
    /// The station that the call is for, if it is for one and the address is whole.
    pub fn station(&self) -> Option<Mmsi> {
        match self {
            Self::Station(station) => station.good(),
            _ => None,
        }
    }

    pub fn is_individual(&self) -> bool {
        matches!(self, Self::Station(_))
    }

    pub fn is_good(&self) -> bool {
        match self {
            Self::AllShips => true,
            Self::Station(mmsi) | Self::Group(mmsi) => mmsi.is_good(),
            Self::Area(area) => area.is_good(),
        }
    }
}

/// An identity that begins with one zero is a group (§ 12.10).
impl From<Mmsi> for Address {
    fn from(mmsi: Mmsi) -> Self {
        if mmsi.is_group() {
            Self::Group(mmsi.into())
        } else {
            Self::Station(mmsi.into())
        }
    }
}

impl General {
    pub fn new(category: Category, purpose: Purpose, detail: Detail, message: Message) -> Self {
        Self {
            category: category.into(),
            purpose: purpose.into(),
            detail: detail.into(),
            message: message.into(),
            telephone: None,
        }
    }

    /// Whether an individual MF/HF call with this content fits Table A1-4.9.2. Any other call
    /// of category 106 is ship's business, from an older radio.
    pub fn is_acs(&self, end: &Field<End>) -> bool {
        let traffic = self
            .purpose
            .good()
            .is_some_and(|mode| mode == Purpose::SsbVoice || mode.is_data());
        self.category.is(Category::Business)
            && match (end.good(), self.detail.good()) {
                (Some(End::Request), Some(Detail::Remaining(_))) | (Some(End::Answer), Some(Detail::Unstated)) => {
                    traffic
                }
                (Some(End::Answer), Some(Detail::Because(_))) => self.purpose.is(Purpose::Unable),
                _ => false,
            }
    }
}

/// Decimal digits, leading zeros included (§ 8.3.3).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TelephoneNumber(pub String);

impl TelephoneNumber {
    pub const ODD: u8 = 105;
    pub const EVEN: u8 = 106;
}

impl Coded for TelephoneNumber {
    fn encode(&self) -> Vec<u8> {
        let marker = if self.0.len() % 2 == 1 { Self::ODD } else { Self::EVEN };
        let count = self.0.len().div_ceil(2).min(9) as u32;
        [vec![marker], pairs(self.0.parse().unwrap_or(0), count)].concat()
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        let (&marker, pairs) = symbols.split_first()?;
        let digits = pairs
            .iter()
            .map(|&pair| (pair < 100).then(|| format!("{pair:02}")))
            .collect::<Option<String>>()?;
        match marker {
            Self::ODD if pairs.len() <= 9 => Some(Self(digits.get(1..)?.to_owned())),
            Self::EVEN if pairs.len() <= 9 => Some(Self(digits)),
            _ => None,
        }
    }
}
