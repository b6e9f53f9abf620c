//! Hamlib's `rigctld`, in its `+` form: `Name: value` lines, then `RPRT` and a code.

use std::{
    io,
    time::{Duration, Instant},
};

use super::{Dial, Rig, expect_hertz, read_some, refusal};
use crate::radio::link::Stream;

/// Hamlib itself waits 1.5 s for a silent radio.
const PATIENCE: Duration = Duration::from_millis(2500);
const LONGEST_REPLY: usize = 4096;

pub struct Rigctld(Box<dyn Stream>);

struct Reply(String);

impl Reply {
    fn value(&self, name: &str) -> Option<&str> {
        self.0.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')).map(str::trim)
    }

    fn hertz(&self, name: &str) -> Option<u32> {
        self.value(name)?.parse::<f64>().ok().filter(|hz| hz.is_finite()).map(|hz| hz.round() as u32)
    }
}

impl Rigctld {
    /// It stays keyed when a client goes away, so the last one may have left it so.
    pub(super) fn connect(stream: Box<dyn Stream>) -> io::Result<Self> {
        let mut rig = Self(stream);
        rig.unless_refused("T 0")?;
        // Otherwise it answers from memory, and reading back would prove nothing.
        rig.unless_refused("\\set_cache 0").ok();
        Ok(rig)
    }

    fn ask(&mut self, command: &str) -> io::Result<Reply> {
        self.0.write_all(format!("+{command}\n").as_bytes())?;
        let (deadline, mut text) = (Instant::now() + PATIENCE, String::new());
        while text.len() < LONGEST_REPLY {
            text += &String::from_utf8_lossy(&read_some(self.0.as_mut(), deadline)?);
            match text.split_once("RPRT ").and_then(|(_, rest)| rest.split_once('\n')).map(|(code, _)| code.trim()) {
                None => {}
                Some("0") => return Ok(Reply(text)),
                Some(code @ ("-5" | "-6" | "-20")) => {
                    return Err(io::Error::other(format!("rigctld cannot reach the radio (error {code})")));
                }
                Some(code) => return Err(refusal(format!("rigctld refused \"{command}\" (error {code})"))),
            }
        }
        Err(io::Error::other("that is not rigctld"))
    }

    /// For what not every radio can do.
    fn unless_refused(&mut self, command: &str) -> io::Result<Option<Reply>> {
        match self.ask(command) {
            Err(error) if error.kind() == io::ErrorKind::InvalidInput => Ok(None),
            reply => reply.map(Some),
        }
    }

    fn is_split(&mut self) -> io::Result<bool> {
        Ok(self.unless_refused("s")?.is_some_and(|reply| reply.value("Split") == Some("1")))
    }
}

fn mode(dial: Dial) -> &'static str {
    if dial.vhf.is_some() { "FM" } else { "USB" }
}

impl Rig for Rigctld {
    fn tune(&mut self, dial: Dial) -> io::Result<()> {
        let duplex = dial.transmit_hz != dial.receive_hz;
        if !duplex && self.is_split()? {
            self.ask("S 0 VFOA")?;
        }
        self.step(dial)?;
        self.ask(&format!("M {} 0", mode(dial)))?;
        if duplex {
            self.ask("S 1 VFOB")?;
            self.ask(&format!("I {}", dial.transmit_hz))?;
            self.unless_refused(&format!("X {} 0", mode(dial)))?;
        }
        Ok(())
    }

    fn verify(&mut self, dial: Dial) -> io::Result<()> {
        let receiver = self.ask("f")?.hertz("Frequency");
        expect_hertz("receiver", dial.receive_hz, receiver)?;
        let transmitter = if self.is_split()? { self.ask("i")?.hertz("TX Frequency") } else { receiver };
        expect_hertz("transmitter", dial.transmit_hz, transmitter)?;
        match self.ask("m")?.value("Mode") {
            Some(actual) if actual == mode(dial) => Ok(()),
            actual => Err(refusal(format!("the radio is in mode {}, not {}", actual.unwrap_or("unknown"), mode(dial)))),
        }
    }

    fn step(&mut self, dial: Dial) -> io::Result<()> {
        self.ask(&format!("F {}", dial.receive_hz)).map(drop)
    }

    fn key(&mut self, down: bool) -> io::Result<()> {
        self.ask(if down { "T 1" } else { "T 0" }).map(drop)
    }

    /// A radio that cannot be asked is taken at its earlier word.
    fn is_keyed(&mut self) -> io::Result<bool> {
        Ok(self.unless_refused("t")?.is_none_or(|reply| reply.value("PTT") != Some("0")))
    }
}
