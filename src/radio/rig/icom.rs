//! Icom's marine remote protocol: `$PICOA,from,to,command[,value]`, answered with the identities
//! swapped. A command with no value is a question.

use std::io;

use super::{
    protocol::{Dial, Rig, expect_hertz, refusal},
    wire::Wire,
};
use crate::instruments::Sentence;

/// The identity that the protocol gives to the controlling computer.
const COMPUTER: &str = "90";
/// The M802, any radio, the M803, the M700PRO and the M710.
const USUAL_IDS: [u8; 5] = [8, 0, 20, 2, 1];

pub struct Icom {
    wire: Wire,
    ids_to_try: Vec<u8>,
    id: u8,
    /// It has not yet let a question about its power go unanswered.
    may_have_meter: bool,
}

impl Icom {
    pub(super) fn new(wire: Wire, id: Option<u8>) -> Self {
        Self {
            wire,
            ids_to_try: id.map_or(USUAL_IDS.to_vec(), |id| vec![id]),
            id: 0,
            may_have_meter: true,
        }
    }

    fn say(&mut self, command: &[&str]) -> io::Result<()> {
        let id = format!("{:02}", self.id);
        self.wire
            .say(&Sentence::new("$PICOA", &[&[COMPUTER, id.as_str()], command].concat()))
    }

    /// One sentence lost on the cable must not cost a call.
    fn exchange(&mut self, command: &[&str]) -> io::Result<String> {
        match self.exchange_once(command) {
            Err(error) if error.kind() == io::ErrorKind::TimedOut => self.exchange_once(command),
            outcome => outcome,
        }
    }

    /// The value in the radio's reply. Our own words, coming back on a looped cable, are no reply.
    fn exchange_once(&mut self, command: &[&str]) -> io::Result<String> {
        self.say(command)?;
        let is_reply =
            |reply: &Sentence| reply.field(0) == "$PICOA" && reply.field(2) == COMPUTER && reply.field(1) != COMPUTER;
        self.wire.hear(|reply| {
            (is_reply(reply) && Some(&reply.field(3)) == command.first()).then(|| reply.field(4).to_owned())
        })
    }

    fn set(&mut self, command: &str, value: &str) -> io::Result<()> {
        expect_value(command, value, &self.exchange(&[command, value])?)
    }
}

fn expect_value(command: &str, value: &str, reply: &str) -> io::Result<()> {
    if reply == value || hertz(reply).is_some_and(|hz| Some(hz) == hertz(value)) {
        return Ok(());
    }
    Err(refusal(format!(
        "the radio answered {command} {value} with \"{reply}\""
    )))
}

fn megahertz(hz: u32) -> String {
    format!("{}.{:06}", hz / 1_000_000, hz % 1_000_000)
}

fn hertz(megahertz: &str) -> Option<u32> {
    megahertz
        .parse::<f64>()
        .ok()
        .filter(|mhz| mhz.is_finite())
        .map(|mhz| (mhz * 1e6).round() as u32)
}

fn mode(dial: Dial) -> &'static str {
    if dial.vhf.is_some() { "FM" } else { "USB" }
}

impl Rig for Icom {
    fn start(&mut self) -> io::Result<()> {
        let mut outcome = Ok(());
        for id in self.ids_to_try.clone() {
            self.id = id;
            outcome = self.exchange_once(&["TRX", "RX"]).map(drop);
            if !outcome
                .as_ref()
                .is_err_and(|error| error.kind() == io::ErrorKind::TimedOut)
            {
                break;
            }
        }
        outcome?;
        // Not every model needs this, or answers it.
        self.exchange_once(&["REMOTE", "ON"]).ok();
        Ok(())
    }

    fn tune(&mut self, dial: Dial) -> io::Result<()> {
        self.set("MODE", mode(dial))?;
        self.step(dial)?;
        self.set("TXF", &megahertz(dial.transmit_hz))
    }

    fn verify(&mut self, dial: Dial) -> io::Result<()> {
        self.verify_receiver(dial)?;
        expect_hertz("transmitter", dial.transmit_hz, hertz(&self.exchange(&["TXF"])?))?;
        match self.exchange(&["MODE"])? {
            actual if actual == mode(dial) => Ok(()),
            actual => Err(refusal(format!("the radio is in mode {actual}, not {}", mode(dial)))),
        }
    }

    fn verify_receiver(&mut self, dial: Dial) -> io::Result<()> {
        expect_hertz("receiver", dial.receive_hz, hertz(&self.exchange(&["RXF"])?))
    }

    fn step(&mut self, dial: Dial) -> io::Result<()> {
        self.set("RXF", &megahertz(dial.receive_hz))
    }

    fn key(&mut self, down: bool) -> io::Result<()> {
        if !down {
            return self.set("TRX", "RX");
        }
        match self.exchange_once(&["TRX", "TX"]) {
            Ok(reply) => expect_value("TRX", "TX", &reply),
            // Only a radio that still answers is told a second time to transmit.
            Err(error) if error.kind() == io::ErrorKind::TimedOut => {
                self.exchange_once(&["TRX"])?;
                self.set("TRX", "TX")
            }
            Err(error) => Err(error),
        }
    }

    fn is_keyed(&mut self) -> io::Result<Option<bool>> {
        Ok(Some(self.exchange(&["TRX"])? == "TX"))
    }

    /// POM gives the bars on the meter.
    fn makes_power(&mut self) -> io::Result<Option<bool>> {
        if !self.may_have_meter {
            return Ok(None);
        }
        let bars = self.exchange_once(&["POM"]);
        self.may_have_meter = bars.is_ok();
        Ok(bars?.parse::<u8>().ok().map(|bars| bars > 0))
    }
}

impl Drop for Icom {
    /// Gives the front panel back. Remote control stops an M802's own DSC watch.
    fn drop(&mut self) {
        self.say(&["TRX", "RX"])
            .and_then(|()| self.say(&["REMOTE", "OFF"]))
            .ok();
    }
}
