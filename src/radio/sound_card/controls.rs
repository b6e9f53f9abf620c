//! The rig and the key. Whatever goes wrong, the transmitter is told to stop.

use std::io;

use serialport::SerialPort;

use super::Shack;
use crate::radio::{
    Link, Ptt,
    link::{DEFAULT_BAUD, Stream, open_serial, set_line},
    rig::{self, Rig},
};

pub struct Controls {
    shack: Shack,
    rig: Option<Box<dyn Rig>>,
    key_port: Option<Box<dyn SerialPort>>,
    /// The transmitter may be on. Set before keying, and cleared only by a confirmed unkeying.
    keyed: bool,
}

impl Controls {
    pub fn new(shack: Shack) -> Self {
        Self { shack, rig: None, key_port: None, keyed: false }
    }

    pub fn is_connected(&self) -> bool {
        let needs_port = matches!(self.shack.wiring.keying(), Ptt::Line(_));
        self.rig.is_some() == self.shack.wiring.rig.is_some() && self.key_port.is_some() == needs_port
    }

    /// Opens what is not open. Opening either one unkeys it.
    pub fn connect(&mut self) -> io::Result<()> {
        let wiring = self.shack.wiring.clone();
        let rig_port = wiring
            .rig
            .as_ref()
            .and_then(|rig| if let Link::Serial { port, baud } = rig.link() { Some((port, *baud)) } else { None });
        let mut shared = None;
        let mut outcome = Ok(());
        if let Ptt::Line(line) = wiring.keying() {
            // Some interfaces key on a line of the very port that carries the control data.
            let baud = rig_port.filter(|(port, _)| **port == line.port).map(|(_, baud)| baud);
            if self.key_port.is_none() {
                self.rig.take_if(|_| baud.is_some());
                let opened = open_serial(&line.port, baud.unwrap_or(DEFAULT_BAUD))
                    .and_then(|mut port| set_line(port.as_mut(), &line, false).map(|()| port));
                outcome = self.noted(&line.to_string(), opened).map(|port| self.key_port = Some(port));
            }
            shared = self.key_port.as_ref().filter(|_| baud.is_some()).and_then(|port| port.try_clone().ok());
        }
        if let (Some(kind), None) = (&wiring.rig, &self.rig) {
            let stream = shared.map_or_else(|| kind.link().open(), |port| Ok(Box::new(port) as Box<dyn Stream>));
            self.rig = Some(
                self.noted(&kind.to_string(), stream.and_then(|stream| rig::connect(kind, stream, wiring.icom_id)))?,
            );
        }
        outcome
    }

    pub fn disconnect(&mut self) {
        (self.rig, self.key_port) = (None, None);
    }

    /// Raises or clears the standing warning, and names the link in the error.
    fn noted<T>(&self, name: &str, outcome: io::Result<T>) -> io::Result<T> {
        self.shack.fault(name, outcome.as_ref().err().map(|error| error as &dyn std::fmt::Display));
        outcome.map_err(|error| io::Error::new(error.kind(), format!("{name}: {error}")))
    }

    /// Does nothing where there is no rig control. A broken link is closed, to be opened afresh.
    pub fn with_rig<T: Default>(&mut self, work: impl FnOnce(&mut dyn Rig) -> io::Result<T>) -> io::Result<T> {
        let Some(name) = self.shack.wiring.rig.as_ref().map(ToString::to_string) else { return Ok(T::default()) };
        let Some(rig) = &mut self.rig else { return Err(io::Error::other(format!("{name} is not connected"))) };
        let outcome = work(rig.as_mut());
        if outcome.as_ref().is_err_and(|error| error.kind() != io::ErrorKind::InvalidInput) {
            self.rig = None;
        }
        if outcome.is_err() { self.noted(&name, outcome) } else { outcome }
    }

    /// The rig has done all that was last asked of it.
    pub fn rig_works(&self) {
        self.shack.wiring.rig.iter().for_each(|rig| self.shack.fault(&rig.to_string(), None));
    }

    pub fn key(&mut self) -> io::Result<()> {
        self.keyed = true;
        self.set_key(true)
    }

    /// A failure is tried again at once, on a fresh link if need be.
    pub fn unkey(&mut self) -> io::Result<()> {
        if !self.keyed {
            return Ok(());
        }
        let outcome = self.set_key(false);
        self.keyed = outcome.is_err() && self.connect().and_then(|()| self.set_key(false)).is_err();
        self.shack.fault("transmitter", self.keyed.then_some(&"it may still be keyed: switch the radio off"));
        outcome
    }

    pub fn is_still_keyed(&mut self) -> io::Result<bool> {
        match self.shack.wiring.keying() {
            Ptt::Rig => self.with_rig(|rig| rig.is_keyed()),
            Ptt::Vox => Ok(true),
            // Setting it again shows that the port is still there.
            Ptt::Line(_) => self.set_key(true).map(|()| true),
        }
    }

    fn set_key(&mut self, down: bool) -> io::Result<()> {
        match self.shack.wiring.keying() {
            Ptt::Rig => self.with_rig(|rig| rig.key(down)),
            Ptt::Vox => Ok(()),
            Ptt::Line(line) => {
                let outcome = self
                    .key_port
                    .as_mut()
                    .map_or(Err(io::ErrorKind::NotConnected.into()), |port| set_line(port.as_mut(), &line, down));
                self.key_port.take_if(|_| outcome.is_err());
                self.noted(&line.to_string(), outcome)
            }
        }
    }
}

/// Also on a panic.
impl Drop for Controls {
    fn drop(&mut self) {
        self.unkey().ok();
    }
}
