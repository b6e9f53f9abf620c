//! The meanings of symbols 100 to 127 (Table A1-3), with those that the 1997 edition assigned.

use super::{
    Coded,
    symbols::{
        CATEGORY_DISTRESS, END_ANSWER, END_PLAIN, END_REQUEST, FORMAT_ALERT, FORMAT_ALL_SHIPS, FORMAT_AREA,
        FORMAT_GROUP, FORMAT_INDIVIDUAL, FORMAT_TELEPHONE, TELECOMMAND_DISTRESS_ACK, TELECOMMAND_DISTRESS_RELAY,
    },
};

/// Declares an enum whose discriminants are its symbols.
macro_rules! symbols {
    ($(#[$doc:meta])* $vis:vis $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $symbol:tt,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "app", derive(strum::IntoStaticStr, strum::EnumIter), strum(serialize_all = "kebab-case"))]
        #[repr(u8)]
        #[non_exhaustive]
        $vis enum $name {
            $($(#[$variant_doc])* $variant = $symbol,)*
        }

        impl $name {
            pub(crate) fn from_repr(symbol: u8) -> Option<Self> {
                match symbol {
                    $($symbol => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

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
    pub(crate) FormatSpecifier {
        Area = FORMAT_AREA,
        Alert = FORMAT_ALERT,
        Group = FORMAT_GROUP,
        AllShips = FORMAT_ALL_SHIPS,
        Individual = FORMAT_INDIVIDUAL,
        Telephone = FORMAT_TELEPHONE,
    }
}

symbols! {
    /// How pressing the call is (§ 6).
    pub Category {
        /// Ordinary traffic.
        Routine = 100,
        /// Ship's business in 1997. It now marks a call of the automatic connection system (ACS).
        Business = 106,
        /// A navigational or weather warning (SÉCURITÉ), a test, or a position request.
        Safety = 108,
        /// A ship or a person needs help, but is not in grave danger (PAN PAN).
        Urgency = 110,
        /// Grave and imminent danger (MAYDAY).
        Distress = CATEGORY_DISTRESS,
    }
}

symbols! {
    /// The nature of a distress (§ 8.1.1).
    pub Nature {
        /// Fire or explosion.
        Fire = 100,
        /// Taking in water.
        Flooding = 101,
        /// In collision.
        Collision = 102,
        /// Aground.
        Grounding = 103,
        /// Listing, and may capsize.
        Listing = 104,
        /// Sinking.
        Sinking = 105,
        /// Disabled and drifting.
        Adrift = 106,
        /// Not stated.
        Undesignated = 107,
        /// The crew is leaving the ship.
        Abandoning = 108,
        /// Attacked by pirates or armed robbers.
        Piracy = 109,
        /// A person is in the water.
        ManOverboard = 110,
        /// Withdrawn, except in the acknowledgement of a VHF EPIRB.
        Epirb = 112,
    }
}

symbols! {
    /// What a call with distress information does. An alert has 112 as its format specifier,
    /// so it needs no telecommand; 0 stands in and never goes on the air.
    pub Role {
        /// Reports the sender's own distress.
        Alert = 0,
        /// Acknowledges an alert, or cancels the sender's own.
        Acknowledgement = TELECOMMAND_DISTRESS_ACK,
        /// Reports another's distress, or with [`End::Answer`] acknowledges such a report.
        Relay = TELECOMMAND_DISTRESS_RELAY,
    }
}

symbols! {
    /// The first telecommand: what the caller wants, or how traffic will follow.
    pub Purpose {
        /// FM telephony, on VHF.
        Voice = 100,
        /// Duplex FM telephony, on VHF.
        DuplexVoice = 101,
        /// Asks whether the station is in range.
        Polling = 103,
        /// Unable to comply. [`Detail::Because`] gives the reason.
        Unable = 104,
        /// Ends a call of the telephone service.
        EndOfCall = 105,
        /// Data.
        Data = 106,
        /// Single-sideband (J3E) telephony, on MF/HF.
        SsbVoice = 109,
        /// Telex with forward error correction.
        Fec = 113,
        /// Telex with automatic repeat requests.
        Arq = 115,
        /// A test call.
        Test = 118,
        /// A position request, or its answer.
        Position = 121,
        /// No information.
        Unstated = 126,
        /// AM telephony. Withdrawn since 1997: read, never sent.
        AmVoice = 111,
        /// Telex, receiving only. Withdrawn since 1997: read, never sent.
        TelexReceive = 116,
        /// Plain telex. Withdrawn since 1997: read, never sent.
        Telex = 119,
        /// Morse to a recorder. Withdrawn since 1997: read, never sent.
        MorseTape = 120,
        /// Morse by key. Withdrawn since 1997: read, never sent.
        Morse = 123,
        /// Facsimile. Withdrawn since 1997: read, never sent.
        Fax = 124,
    }
}

symbols! {
    /// Why a station is unable to comply.
    pub Reason {
        /// No reason is given.
        NotGiven = 100,
        /// The switching centre is congested. Only a coast station says this.
        Congestion = 101,
        /// The station is busy.
        Busy = 102,
        /// The call is in a queue.
        Queued = 103,
        /// The station is barred.
        Barred = 104,
        /// There is no operator.
        NoOperator = 105,
        /// The operator is away for the moment.
        OperatorAway = 106,
        /// The equipment is out of use.
        EquipmentDisabled = 107,
        /// It cannot use the proposed channel.
        CannotUseChannel = 108,
        /// It cannot use the proposed mode.
        CannotUseMode = 109,
    }
}

symbols! {
    /// The end of sequence (§ 9).
    pub End {
        /// The call asks for an acknowledgement (RQ).
        Request = END_REQUEST,
        /// The call is an acknowledgement (BQ).
        Answer = END_ANSWER,
        /// Any other call.
        Plain = END_PLAIN,
    }
}

impl Purpose {
    pub(crate) fn is_voice(self) -> bool {
        matches!(self, Self::Voice | Self::DuplexVoice | Self::SsbVoice)
    }

    pub(crate) fn is_data(self) -> bool {
        matches!(self, Self::Data | Self::Fec | Self::Arq)
    }

    /// A call that is over once it is answered, with no traffic to follow.
    pub(crate) fn is_query(self) -> bool {
        matches!(self, Self::Test | Self::Polling | Self::Position)
    }
}

/// The second telecommand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// No information.
    Unstated,
    /// Why the station is unable to comply.
    Because(Reason),
    /// A ship or aircraft of a state that is no party to an armed conflict.
    NeutralCraft,
    /// A medical transport.
    MedicalTransport,
    /// A public pay phone.
    PayPhone,
    /// Facsimile or data.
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
