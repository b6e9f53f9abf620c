//! A call as a typed value, and its spelling (Tables A1-4.1 to A1-4.11).

use super::{
    Area, Category, Coded, Detail, Distress, End, Field, Message, Mmsi, Position, Purpose, Role, Sequence, Symbol,
    codes::FormatSpecifier, expansion, sequence::pairs,
};

/// What a call says. It may be damaged or illegal: only a [`Sendable`](super::Sendable) can be sent.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Call {
    /// Whom it is for. A distress alert is for all ships.
    pub to: Address,
    /// The sender's self-identification.
    pub from: Field<Mmsi>,
    /// Its content.
    pub body: Body,
    /// Whether it asks for an acknowledgement, or is one.
    pub end: Field<End>,
}

/// Whom a call is for (§ 4, § 5).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Address {
    /// Every station in range.
    AllShips,
    /// One ship or coast station.
    Station(Field<Mmsi>),
    /// The ships that share a group identity.
    Group(Field<Mmsi>),
    /// The ships within an area.
    Area(Field<Area>),
}

/// The content of a call.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Body {
    /// A distress alert, a relay, or the acknowledgement of either.
    Distress(Field<Role>, Distress),
    /// Any other call.
    General(General),
}

/// The content of a call without distress information (§ 8.3).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct General {
    /// How pressing the call is.
    pub category: Field<Category>,
    /// The first telecommand.
    pub purpose: Field<Purpose>,
    /// The second telecommand.
    pub detail: Field<Detail>,
    /// The frequencies or the position.
    pub message: Field<Message>,
    /// Only in the optional telephone service, format 123.
    pub(crate) telephone: Option<Field<TelephoneNumber>>,
}

/// The kind of a call, as an operator would name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "app",
    derive(strum::IntoStaticStr, strum::EnumIter),
    strum(serialize_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Kind {
    /// A station reports its own distress.
    DistressAlert,
    /// Another station acknowledges an alert.
    DistressAck,
    /// The casualty cancels its own alert.
    DistressCancel,
    /// A station reports another's distress.
    DistressRelay,
    /// The acknowledgement of a relay.
    DistressRelayAck,
    /// An acknowledgement or a relay: the symbol that tells them apart was lost.
    DistressUnclear,
    /// A call to set up voice or data traffic.
    Call,
    /// The acknowledgement that accepts such a call.
    CallAck,
    /// The acknowledgement that refuses a call.
    Unable,
    /// A test call.
    Test,
    /// The acknowledgement of a test call.
    TestAck,
    /// A call that asks whether a station is in range.
    Polling,
    /// The acknowledgement of a polling call.
    PollingAck,
    /// A call that asks for a ship's position.
    PositionRequest,
    /// The answer to a position request.
    PositionReport,
}

impl Call {
    /// A call with distress information. [`Sendable::new`](super::Sendable::new) checks it.
    pub fn with_distress(to: Address, from: Mmsi, role: Role, distress: Distress, end: End) -> Self {
        Self {
            to,
            from: from.into(),
            body: Body::Distress(role.into(), distress),
            end: end.into(),
        }
    }

    /// A call without distress information. [`Sendable::new`](super::Sendable::new) checks it.
    pub fn with_general(to: Address, from: Mmsi, general: General, end: End) -> Self {
        Self {
            to,
            from: from.into(),
            body: Body::General(general),
            end: end.into(),
        }
    }

    /// The distress information, if it is a call that has any.
    pub fn distress(&self) -> Option<&Distress> {
        match &self.body {
            Body::Distress(_, distress) => Some(distress),
            Body::General(_) => None,
        }
    }

    /// The content, if it is a call without distress information.
    pub fn general(&self) -> Option<&General> {
        match &self.body {
            Body::Distress(..) => None,
            Body::General(general) => Some(general),
        }
    }

    /// How pressing the call is, or `None` if that symbol is damaged.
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

    /// What kind of call it is, as far as its good symbols tell.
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
    pub(crate) fn sequence(&self) -> Sequence {
        let telephone = self.general().is_some_and(|general| general.telephone.is_some());
        let (format, address) = match &self.to {
            Address::AllShips if self.kind() == Kind::DistressAlert => (FormatSpecifier::Alert, Vec::new()),
            Address::AllShips => (FormatSpecifier::AllShips, Vec::new()),
            Address::Station(station) if telephone => (FormatSpecifier::Telephone, station.symbols()),
            Address::Station(station) => (FormatSpecifier::Individual, station.symbols()),
            Address::Group(group) => (FormatSpecifier::Group, group.symbols()),
            Address::Area(area) => (FormatSpecifier::Area, area.symbols()),
        };
        let from = self.from.symbols();
        let body: Vec<Vec<Symbol>> = match &self.body {
            Body::Distress(_, distress) if format == FormatSpecifier::Alert => vec![from, distress.symbols()],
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
        let refinement = if self.distress().is_some() || self.kind() == Kind::PositionReport {
            self.position().and_then(Position::refinement)
        } else {
            None
        };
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
    pub(crate) fn station(&self) -> Option<Mmsi> {
        match self {
            Self::Station(station) => station.good(),
            _ => None,
        }
    }

    pub(crate) fn is_individual(&self) -> bool {
        matches!(self, Self::Station(_))
    }

    pub(crate) fn is_good(&self) -> bool {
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
    /// Content with every field good.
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
    pub(crate) fn is_acs(&self, end: &Field<End>) -> bool {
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
pub(crate) struct TelephoneNumber(pub String);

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
