//! Mock radios: one model, with a front end for each protocol.

mod civ;
mod fsi;
mod kenwood;
mod picoa;
mod port;
mod radio;

use std::{
    path::Path,
    sync::{Arc, Mutex},
};

pub use radio::{Fault, Input, Mode, Order, Radio, Which};

use super::rigctld::Rigctld;

/// The first three are behind the real `rigctld`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protocol {
    Ic7300,
    Ts590s,
    IcM802,
    Icom,
    Fsi,
}

impl Protocol {
    /// The radio, set up as an owner would for a sound card.
    pub fn radio(self) -> Radio {
        match self {
            Self::Ic7300 | Self::Ts590s => Radio {
                data_mode: true,
                ..Radio::new()
            },
            Self::IcM802 | Self::Icom => Radio {
                split: true,
                ..Radio::new()
            },
            Self::Fsi => Radio {
                split: true,
                vox: true,
                ..Radio::new()
            },
        }
    }

    /// Gives the value for `--rig`, and the daemon if there is one.
    pub fn connect(self, path: &Path, radio: &Arc<Mutex<Radio>>) -> (String, Option<Rigctld>) {
        match self {
            Self::Ic7300 => port::open(path, radio, civ::Civ::default()),
            Self::Ts590s => port::open(path, radio, kenwood::Kenwood::default()),
            Self::IcM802 | Self::Icom => port::open(path, radio, picoa::Picoa),
            Self::Fsi => port::open(path, radio, fsi::Fsi),
        }
        let model = match self {
            Self::Ic7300 => "3073",
            Self::Ts590s => "2031",
            Self::IcM802 => "30002",
            Self::Icom => return (format!("icom:{}", path.display()), None),
            Self::Fsi => return (format!("fsi:{}", path.display()), None),
        };
        let daemon = Rigctld::with(&["-m", model, "-r", path.to_str().unwrap()]);
        (format!("rigctld:127.0.0.1:{}", daemon.port), Some(daemon))
    }
}
