//! Why the controller may ask again, or decline.

use strum::{EnumIter, IntoStaticStr};

use crate::dsc::Forbidden;

/// Reasons to ask before acting (Annex 4 3.4 and 3.2.4.4; 5.4.3.12.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Warning {
    EarlyRelay,
    RelayToMany,
    AcknowledgeDistress,
    AcknowledgeOnHf,
    RelayAckToAllShips,
    AcknowledgeManOverboard,
    AnswerCallToMany,
    CancelDistress,
    CancelAgain,
    SendAfterObjective,
    EndBeforeObjective,
    EndDuringTraffic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Refusal {
    NoIdentity,
    IdentityFixed,
    CannotTransmit,
    CannotTune,
    CoverClosed,
    UseDistressButton,
    DistressInProgress,
    Transmitting,
    ListFull,
    NoSuchProcedure,
    NotAvailable,
    NothingToConfirm,
    AddressNeeded,
    BadAddress,
    PositionNeeded,
    NoSuchDevice,
    SwitchedOff,
    BadChannel,
    ReceiveOnly,
    DistressChannel,
    BadFrequency,
    DamagedCall,
    IllegalCall,
    BadValue,
}

impl From<Forbidden> for Refusal {
    fn from(forbidden: Forbidden) -> Self {
        match forbidden {
            Forbidden::Damaged => Self::DamagedCall,
            Forbidden::NotInTables => Self::IllegalCall,
        }
    }
}

/// Why an action did not go ahead.
#[derive(Debug)]
pub enum NotDone {
    Refuse(Refusal),
    Ask(Vec<Warning>),
}

impl From<Refusal> for NotDone {
    fn from(refusal: Refusal) -> Self {
        Self::Refuse(refusal)
    }
}
