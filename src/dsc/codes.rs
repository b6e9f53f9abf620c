//! The meanings of symbols 100 to 127 (Table A1-3), with those that the 1997 edition assigned.

use strum::{EnumIter, FromRepr, IntoStaticStr};

use super::Coded;

/// Declares an enum whose discriminants are its symbols.
macro_rules! symbols {
    ($(#[$doc:meta])* $name:ident $variants:tt) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, FromRepr, IntoStaticStr)]
        #[strum(serialize_all = "kebab-case")]
        #[repr(u8)]
        pub enum $name $variants

        impl Coded for $name {
            fn encode(&self) -> Vec<u8> {
                vec![*self as u8]
            }

            fn decode(symbols: &[u8]) -> Option<Self> {
                Self::from_repr(*symbols.first()?)
            }
        }
    };
}

symbols! {
    /// The format specifier: whom the call is for (§ 4).
    Format {
        Area = 102,
        Alert = 112,
        Group = 114,
        AllShips = 116,
        Individual = 120,
        Telephone = 123,
    }
}

symbols! {
    /// How pressing the call is (§ 6).
    Category {
        Routine = 100,
        /// Ship's business in 1997. It now marks an ACS call: see [`super::General::is_acs`].
        Business = 106,
        Safety = 108,
        Urgency = 110,
        Distress = 112,
    }
}

symbols! {
    /// The nature of a distress (§ 8.1.1).
    Nature {
        Fire = 100,
        Flooding = 101,
        Collision = 102,
        Grounding = 103,
        Listing = 104,
        Sinking = 105,
        Adrift = 106,
        Undesignated = 107,
        Abandoning = 108,
        Piracy = 109,
        ManOverboard = 110,
        /// Withdrawn, except in the acknowledgement of a VHF EPIRB.
        Epirb = 112,
    }
}

symbols! {
    /// What a call with distress information does. An alert has 112 as its format specifier,
    /// so it needs no telecommand; 0 stands in and never goes on the air.
    Role {
        Alert = 0,
        Acknowledgement = 110,
        Relay = 112,
    }
}

symbols! {
    /// The first telecommand: what the caller wants, or how traffic will follow.
    Purpose {
        Voice = 100,
        DuplexVoice = 101,
        Polling = 103,
        Unable = 104,
        EndOfCall = 105,
        Data = 106,
        SsbVoice = 109,
        Fec = 113,
        Arq = 115,
        Test = 118,
        Position = 121,
        Unstated = 126,
        // Withdrawn since 1997. Understood, never sent.
        AmVoice = 111,
        TelexReceive = 116,
        Telex = 119,
        MorseTape = 120,
        Morse = 123,
        Fax = 124,
    }
}

symbols! {
    /// Why a station is unable to comply.
    Reason {
        NotGiven = 100,
        Congestion = 101,
        Busy = 102,
        Queued = 103,
        Barred = 104,
        NoOperator = 105,
        OperatorAway = 106,
        EquipmentDisabled = 107,
        CannotUseChannel = 108,
        CannotUseMode = 109,
    }
}

symbols! {
    /// The end of sequence (§ 9).
    End {
        Request = 117,
        Answer = 122,
        Plain = 127,
    }
}

impl Purpose {
    pub fn is_voice(self) -> bool {
        matches!(self, Self::Voice | Self::DuplexVoice | Self::SsbVoice)
    }

    pub fn is_data(self) -> bool {
        matches!(self, Self::Data | Self::Fec | Self::Arq)
    }

    /// A call that is over once it is answered, with no traffic to follow.
    pub fn is_query(self) -> bool {
        matches!(self, Self::Test | Self::Polling | Self::Position)
    }
}

/// The second telecommand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Unstated,
    Because(Reason),
    NeutralCraft,
    MedicalTransport,
    PayPhone,
    FaxOrData,
    /// How many calls of an ACS sweep are still to come, 0 to 5. In 1997 the same symbols
    /// named modems, so this means a count only in an ACS call.
    Remaining(u8),
    /// A modem type of 1997, by its symbol.
    Modem(u8),
}

impl Coded for Detail {
    fn encode(&self) -> Vec<u8> {
        vec![match *self {
            Self::Because(reason) => reason as u8,
            Self::NeutralCraft => 110,
            Self::MedicalTransport => 111,
            Self::PayPhone => 112,
            Self::FaxOrData => 113,
            Self::Modem(symbol) => symbol,
            Self::Remaining(count) => 120 + count.min(5),
            Self::Unstated => 126,
        }]
    }

    fn decode(symbols: &[u8]) -> Option<Self> {
        Some(match *symbols.first()? {
            110 => Self::NeutralCraft,
            111 => Self::MedicalTransport,
            112 => Self::PayPhone,
            113 => Self::FaxOrData,
            symbol @ (115 | 116 | 118 | 119) => Self::Modem(symbol),
            symbol @ 120..=125 => Self::Remaining(symbol - 120),
            126 => Self::Unstated,
            symbol => Self::Because(Reason::from_repr(symbol)?),
        })
    }
}
