//! Tuning and keying a radio over its control port. None of these has met a real radio:
//! `docs/radios.md` says what each was tried against.

mod fsi;
mod icom;
mod rigctld;

#[cfg(test)]
mod tests;

use std::{
    collections::VecDeque,
    io,
    time::{Duration, Instant},
};

use super::{
    RigLink,
    link::{Stream, is_quiet},
};
use crate::{
    dsc::{Channel, Frequency, plan},
    sentences::{Sentence, Splitter},
};

/// What the radio's dial is to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dial {
    pub receive_hz: u32,
    pub transmit_hz: u32,
    /// The channel, on VHF, where the mode is FM. On MF/HF it is upper sideband.
    pub vhf: Option<u16>,
}

impl Dial {
    /// `offset` is how far below the channel the dial is set: none for voice.
    pub fn new(channel: Channel, offset: i32) -> io::Result<Self> {
        let dial = match (channel.receive, channel.transmit) {
            (Frequency::Vhf(number), _) => plan::vhf_hertz(number).map(|(receive_hz, transmit_hz)| Self {
                receive_hz,
                transmit_hz,
                vhf: Some(number),
            }),
            (Frequency::Hz(receive), Frequency::Hz(transmit)) => {
                let below = |hz: u32| hz.saturating_add_signed(-offset);
                Some(Self { receive_hz: below(receive), transmit_hz: below(transmit), vhf: None })
            }
            _ => None,
        };
        dial.ok_or_else(|| io::Error::other(format!("{channel} has no known frequency")))
    }
}

/// A refusal is an error of kind [`io::ErrorKind::InvalidInput`]; any other means that the link
/// must be opened again.
pub trait Rig: Send {
    fn tune(&mut self, dial: Dial) -> io::Result<()>;

    /// Asks the radio where it is. What it said on being tuned is not trusted.
    fn verify(&mut self, dial: Dial) -> io::Result<()>;

    /// Moves the receiver, as quickly as the radio allows.
    fn step(&mut self, dial: Dial) -> io::Result<()> {
        self.tune(dial)
    }

    fn key(&mut self, down: bool) -> io::Result<()>;

    fn is_keyed(&mut self) -> io::Result<bool>;
}

/// Leaves the transmitter unkeyed, whatever the last user of the link left behind.
pub fn connect(kind: &RigLink, stream: Box<dyn Stream>, icom_id: Option<u8>) -> io::Result<Box<dyn Rig>> {
    Ok(match kind {
        RigLink::Icom(_) => Box::new(icom::Icom::connect(Wire::new(stream), icom_id)?),
        RigLink::Fsi(_) => Box::new(fsi::Fsi(Wire::new(stream))),
        RigLink::Rigctld(_) => Box::new(rigctld::Rigctld::connect(stream)?),
    })
}

pub fn refusal(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

fn expect_hertz(what: &str, wanted: u32, actual: Option<u32>) -> io::Result<()> {
    // A DSC transmitter must be within 10 Hz.
    match actual {
        Some(actual) if actual.abs_diff(wanted) <= 10 => Ok(()),
        Some(actual) => Err(refusal(format!("the radio's {what} is on {actual} Hz, not {wanted} Hz"))),
        None => Err(refusal(format!("the radio does not say where its {what} is"))),
    }
}

/// Reads until the deadline, giving nothing if the line is quiet for a moment.
fn read_some(stream: &mut dyn Stream, deadline: Instant) -> io::Result<Vec<u8>> {
    if Instant::now() >= deadline {
        return Err(io::Error::new(io::ErrorKind::TimedOut, "the radio does not answer"));
    }
    let mut buffer = [0; 512];
    match stream.read(&mut buffer) {
        Ok(0) => Err(io::Error::other("the other end closed the link")),
        Ok(count) => Ok(buffer[..count].to_vec()),
        Err(error) if is_quiet(&error) => Ok(Vec::new()),
        Err(error) => Err(error),
    }
}

/// A link that carries sentences both ways.
struct Wire {
    stream: Box<dyn Stream>,
    splitter: Splitter,
    heard: VecDeque<Sentence>,
}

impl Wire {
    /// An exchange takes 125 ms at 4800 baud.
    const PATIENCE: Duration = Duration::from_millis(700);

    fn new(stream: Box<dyn Stream>) -> Self {
        Self { stream, splitter: Splitter::default(), heard: VecDeque::new() }
    }

    fn say(&mut self, sentence: &Sentence) -> io::Result<()> {
        self.heard.clear();
        self.stream.write_all(format!("{sentence}\r\n").as_bytes())
    }

    /// Throws away what has been said so far.
    fn drain(&mut self) -> io::Result<()> {
        let deadline = Instant::now() + Self::PATIENCE;
        while Instant::now() + Self::PATIENCE / 4 < deadline && !read_some(self.stream.as_mut(), deadline)?.is_empty() {
        }
        Ok(())
    }

    /// The first sentence that `pick` finds something in.
    fn hear<T>(&mut self, mut pick: impl FnMut(&Sentence) -> Option<T>) -> io::Result<T> {
        let deadline = Instant::now() + Self::PATIENCE;
        loop {
            while let Some(sentence) = self.heard.pop_front() {
                if let Some(found) = pick(&sentence) {
                    return Ok(found);
                }
            }
            let bytes = read_some(self.stream.as_mut(), deadline)?;
            self.heard.extend(self.splitter.feed(&bytes).into_iter().flatten());
        }
    }
}
