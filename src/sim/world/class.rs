//! What the lesser equipment of ITU-R M.493 (1997) Annex 2 can send and receive.

use crate::dsc::{Address, Band, Call, Category, Kind, Mmsi, Nature};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Class {
    #[default]
    A,
    B,
    D,
    E,
    F,
    G,
}

impl Class {
    /// Its radio, among stations that work `band`. `None` if it has none for them.
    pub fn radio(self, band: Band) -> Option<Band> {
        match (self, band) {
            (Self::D | Self::F, Band::Mf | Band::MfHf) | (Self::E | Self::G, Band::Vhf) => None,
            (Self::B | Self::G, Band::MfHf) => Some(Band::Mf),
            _ => Some(band),
        }
    }

    /// Classes F and G have no choice of nature (§ 6.1.4.1, § 7.1.4.1).
    pub fn names_nature(self) -> bool {
        !matches!(self, Self::F | Self::G)
    }

    /// § 3.1, § 4.1, § 5.1, § 6.1 and § 7.1.
    pub fn sends(self, call: &Call, vhf: bool) -> bool {
        let has_format = matches!(call.to, Address::AllShips | Address::Station(_));
        let telephony = call
            .general()
            .is_some_and(|general| general.purpose.good().is_some_and(|it| it.is_voice()));
        let plain = call.kind() == Kind::DistressAlert || call.kind() == Kind::Unable || telephony;
        match self {
            Self::A => true,
            Self::B => {
                let test = !vhf && matches!(call.kind(), Kind::Test | Kind::TestAck);
                has_format && (plain || test || call.distress().is_some())
            }
            Self::D | Self::E => has_format && plain,
            Self::F | Self::G => {
                let undesignated = call
                    .distress()
                    .is_none_or(|distress| distress.nature.is(Nature::Undesignated));
                call.to == Address::AllShips && plain && undesignated && call.category() != Some(Category::Routine)
            }
        }
    }

    /// § 3.2, § 4.2, § 5.2, § 6.2 and § 7.2.
    pub fn receives(self, call: &Call, vhf: bool, own: Mmsi) -> bool {
        match (self, call.distress()) {
            (Self::F | Self::G, distress) => {
                call.kind() == Kind::DistressAck && distress.is_some_and(|it| it.known_casualty() == Some(own))
            }
            (Self::D, Some(_)) => !matches!(call.to, Address::Area(_)),
            (_, Some(_)) => true,
            (_, None) => self.sends(call, vhf),
        }
    }
}
