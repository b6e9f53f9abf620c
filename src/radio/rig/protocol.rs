//! What every rig protocol has to do.

use std::io;

use crate::dsc::{Channel, Frequency, plan};

/// What the radio's dial is to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dial {
    pub receive_hz: u32,
    pub transmit_hz: u32,
    /// The channel, on VHF, where the mode is FM. On MF/HF it is upper sideband.
    pub vhf: Option<u16>,
    /// In that mode's data form, where the radio has one.
    pub data: bool,
}

impl Dial {
    /// `offset` is how far below the channel the dial is set: none for voice.
    pub fn new(channel: Channel, offset: i32) -> io::Result<Self> {
        let dial = match (channel.receive, channel.transmit) {
            (Frequency::Vhf(number), _) => plan::vhf_hertz(number).map(|(receive_hz, transmit_hz)| Self {
                receive_hz,
                transmit_hz,
                vhf: Some(number),
                data: false,
            }),
            (Frequency::Hz(receive), Frequency::Hz(transmit)) => {
                let below = |hz: u32| hz.saturating_add_signed(-offset);
                Some(Self {
                    receive_hz: below(receive),
                    transmit_hz: below(transmit),
                    vhf: None,
                    data: false,
                })
            }
            _ => None,
        };
        dial.ok_or_else(|| refusal(format!("{channel} has no known frequency")))
    }
}

/// A refusal is an error of kind [`io::ErrorKind::InvalidInput`]; any other means that the link
/// must be started again, and as a rule opened afresh.
pub trait Rig: Send {
    /// Comes first on every link. It leaves the transmitter unkeyed, whatever the last user left behind.
    fn start(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Whether, after this error, starting this link again is better than opening another.
    fn keeps_link(&self, _error: &io::Error) -> bool {
        false
    }

    fn tune(&mut self, dial: Dial) -> io::Result<()>;

    /// Asks the radio where it is, and in which mode. What it said on being tuned is not trusted.
    fn verify(&mut self, dial: Dial) -> io::Result<()>;

    /// The same for the receiver's frequency alone, if that is quicker.
    fn verify_receiver(&mut self, dial: Dial) -> io::Result<()> {
        self.verify(dial)
    }

    /// Moves the receiver, as quickly as the radio allows.
    fn step(&mut self, dial: Dial) -> io::Result<()> {
        self.tune(dial)
    }

    fn key(&mut self, down: bool) -> io::Result<()>;

    /// `None` if there is no key to ask about.
    fn is_keyed(&mut self) -> io::Result<Option<bool>>;

    /// Whether its meter shows any output. `None` if it has no meter.
    fn makes_power(&mut self) -> io::Result<Option<bool>> {
        Ok(None)
    }

    fn is_in_data_mode(&mut self) -> io::Result<bool> {
        Ok(false)
    }

    /// Takes the radio from plain sideband or FM to the data form of the same.
    fn restore_data_mode(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn refusal(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

pub fn is_refusal(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::InvalidInput
}

pub fn expect_hertz(what: &str, wanted: u32, actual: Option<u32>) -> io::Result<()> {
    // A DSC transmitter must be within 10 Hz.
    match actual {
        Some(actual) if actual.abs_diff(wanted) <= 10 => Ok(()),
        Some(actual) => Err(refusal(format!(
            "the radio's {what} is on {actual} Hz, not {wanted} Hz"
        ))),
        None => Err(refusal(format!("the radio does not say where its {what} is"))),
    }
}
