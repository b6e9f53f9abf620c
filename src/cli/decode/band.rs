//! The two kinds of signal, as the command line names them.

use clap::ValueEnum;

use crate::{dsc::Frequency, modem::Signal};

#[derive(Clone, Copy, PartialEq, ValueEnum, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum SignalBand {
    /// 1200 baud
    Vhf,
    /// 100 baud, as on MF too
    #[value(aliases = ["mf", "mfhf"])]
    Hf,
}

impl SignalBand {
    pub fn of(frequency: Frequency) -> Self {
        if frequency.is_vhf() { Self::Vhf } else { Self::Hf }
    }

    pub fn signal(self) -> Signal {
        match self {
            Self::Vhf => Signal::Vhf,
            Self::Hf => Signal::Hf,
        }
    }
}
