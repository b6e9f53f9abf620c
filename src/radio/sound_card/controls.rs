//! The rig and the key. Whatever goes wrong, the transmitter is told to stop.

use std::{
    io, thread,
    time::{Duration, Instant},
};

use serialport::SerialPort;

use super::state::RadioState;
use crate::{
    links::{Link, Stream},
    radio::{
        rig::{self, Dial, Rig, is_refusal},
        wiring::{DataMode, Ptt, RigLink},
    },
};

/// How long a radio may take to say that it has changed over. Hamlib remembers a TS-590S's last
/// answer for half a second, whatever it is told.
const CHANGEOVER_TIMEOUT: Duration = Duration::from_millis(900);
/// Shorter than one exchange on a slow link, so that it adds little to the wait.
const CHANGEOVER_POLL: Duration = Duration::from_millis(50);

pub const NO_PTT: &str =
    "rigctld has no way to key this radio: start it with -P RIG, or key by a line or by VOX with --ptt";

pub struct Controls {
    state: RadioState,
    rig: Option<Box<dyn Rig>>,
    /// In place of `rig`: a link that has timed out, and is to be started again.
    silent_rig: Option<Box<dyn Rig>>,
    key_port: Option<Box<dyn SerialPort>>,
    /// The transmitter may be on. Set before keying, and cleared only by a confirmed unkeying.
    keyed: bool,
    /// DSC goes in the radio's data mode. It outlasts the link, since voice turns that mode off.
    uses_data_mode: bool,
}

impl Controls {
    pub fn new(state: RadioState) -> Self {
        let uses_data_mode = state.wiring.data_mode == DataMode::On;
        Self {
            state,
            rig: None,
            silent_rig: None,
            key_port: None,
            keyed: false,
            uses_data_mode,
        }
    }

    pub fn may_be_keyed(&self) -> bool {
        self.keyed
    }

    pub fn has_rig(&self) -> bool {
        self.rig.is_some()
    }

    /// Opens what is not open. Opening either one unkeys it.
    pub fn connect(&mut self) -> io::Result<()> {
        let key_port = self.connect_key_port();
        self.connect_rig()?;
        key_port
    }

    /// Some interfaces key on a line of the very port that carries the control data.
    fn shared_baud(&self) -> Option<u32> {
        let Ptt::Line(line) = self.state.wiring.keying() else {
            return None;
        };
        let link = self.state.wiring.rig.as_ref()?.link();
        match link {
            Link::Serial { baud, .. } if link.is_same(&Link::of(&line)) => Some(baud.first()),
            _ => None,
        }
    }

    pub fn connect_key_port(&mut self) -> io::Result<()> {
        let (Ptt::Line(line), None) = (self.state.wiring.keying(), &self.key_port) else {
            return Ok(());
        };
        let opened = match self.shared_baud() {
            Some(baud) => {
                self.rig = None;
                line.open_at(baud)
            }
            None => line.open(),
        };
        let lowered = opened.and_then(|mut port| line.set(port.as_mut(), false).map(|()| port));
        self.key_port = Some(self.noted(&line.to_string(), lowered)?);
        Ok(())
    }

    /// Lowering the line again shows that its port is still there.
    pub fn check_key_port(&mut self) {
        if self.key_port.is_some() {
            self.set_key(false).ok();
        }
    }

    pub fn connect_rig(&mut self) -> io::Result<()> {
        let wiring = self.state.wiring.clone();
        let (Some(kind), None) = (&wiring.rig, &self.rig) else {
            return Ok(());
        };
        let mut rig = match self.silent_rig.take() {
            Some(rig) => rig,
            None => match self.open_stream(kind) {
                Ok(stream) => rig::new(kind, stream, wiring.icom_id, wiring.key_input),
                Err(error) => return self.noted(&kind.to_string(), Err(error)),
            },
        };
        if let Err(error) = rig.start() {
            self.silent_rig = rig.keeps_link(&error).then_some(rig);
            return self.noted(&kind.to_string(), Err(error));
        }
        self.rig = Some(rig);
        tracing::info!("connected to {kind}");
        Ok(())
    }

    fn open_stream(&mut self, kind: &RigLink) -> io::Result<Box<dyn Stream>> {
        if self.shared_baud().is_some() {
            self.connect_key_port().ok();
            if let Some(port) = &self.key_port {
                return Ok(Box::new(port.try_clone()?));
            }
        }
        kind.link().open_to_radio()
    }

    pub fn disconnect(&mut self) {
        self.rig = None;
        self.silent_rig = None;
        self.key_port = None;
    }

    pub fn note_rig_fault(&self, error: &io::Error) {
        if let Some(rig) = &self.state.wiring.rig {
            self.state.set_fault(&rig.to_string(), Some(error));
        }
    }

    /// Raises or clears the standing warning, and names the link in the error.
    fn noted<T>(&self, name: &str, outcome: io::Result<T>) -> io::Result<T> {
        self.state.set_fault(name, outcome.as_ref().err());
        outcome.map_err(|error| io::Error::new(error.kind(), format!("{name}: {error}")))
    }

    /// Does nothing where there is no rig control. A link that fails has to be connected again, and
    /// is a standing warning. What a refusal means is for the caller to say.
    fn with_rig<T: Default>(&mut self, work: impl FnOnce(&mut dyn Rig) -> io::Result<T>) -> io::Result<T> {
        let Some(name) = self.state.wiring.rig.as_ref().map(ToString::to_string) else {
            return Ok(T::default());
        };
        let Some(rig) = &mut self.rig else {
            return Err(io::Error::other(format!("{name} is not connected")));
        };
        let outcome = work(rig.as_mut());
        if let Err(error) = &outcome
            && !is_refusal(error)
        {
            self.silent_rig = self.rig.take().filter(|rig| rig.keeps_link(error));
            return self.noted(&name, outcome);
        }
        outcome
    }

    /// Tunes, and reads the frequencies and the mode back.
    pub fn tune(&mut self, dial: Dial) -> io::Result<()> {
        self.notice_data_mode()?;
        let dial = self.with_data_mode(dial);
        self.with_rig(|rig| rig.tune(dial).and_then(|()| rig.verify(dial)))
    }

    pub fn verify(&mut self, dial: Dial) -> io::Result<()> {
        let dial = self.with_data_mode(dial);
        self.with_rig(|rig| rig.verify(dial))
    }

    pub fn verify_receiver(&mut self, dial: Dial) -> io::Result<()> {
        self.with_rig(|rig| rig.verify_receiver(dial))
    }

    pub fn step(&mut self, dial: Dial) -> io::Result<()> {
        self.with_rig(|rig| rig.step(dial))
    }

    fn notice_data_mode(&mut self) -> io::Result<()> {
        if self.state.wiring.data_mode == DataMode::Keep && !self.uses_data_mode {
            self.uses_data_mode = self.with_rig(|rig| rig.is_in_data_mode())?;
        }
        Ok(())
    }

    fn with_data_mode(&self, dial: Dial) -> Dial {
        Dial {
            data: dial.data && self.uses_data_mode,
            ..dial
        }
    }

    /// Leaves a data mode as it was found, so that the next start finds it too.
    fn restore_data_mode(&mut self) {
        if self.uses_data_mode
            && let Some(rig) = &mut self.rig
        {
            rig.restore_data_mode().ok();
        }
    }

    /// The radio's own word, or `None` if it has none to give.
    pub fn is_keyed(&mut self) -> io::Result<Option<bool>> {
        self.with_rig(|rig| rig.is_keyed())
    }

    /// Fails only if the radio says that it has not keyed. One that says nothing may well have.
    pub fn key(&mut self) -> io::Result<()> {
        self.keyed = true;
        self.set_key(true)?;
        self.await_key(true)
    }

    /// A failure is tried again at once, on a fresh link if need be, and is an error even if that works.
    pub fn unkey(&mut self) -> io::Result<()> {
        if !self.keyed {
            return Ok(());
        }
        let outcome = self.release_key();
        self.keyed = outcome.is_err() && self.connect().and_then(|()| self.release_key()).is_err();
        self.state.set_fault(
            "transmitter",
            self.keyed.then_some("it may still be keyed: switch the radio off"),
        );
        outcome
    }

    fn release_key(&mut self) -> io::Result<()> {
        self.set_key(false)?;
        self.await_key(false)
    }

    fn await_key(&mut self, down: bool) -> io::Result<()> {
        if self.state.wiring.keying() != Ptt::Rig {
            return Ok(());
        }
        let deadline = Instant::now() + CHANGEOVER_TIMEOUT;
        while self.key_differs(down)? {
            if Instant::now() > deadline {
                return Err(io::Error::other(if down {
                    "the radio did not key"
                } else {
                    "the radio stays keyed"
                }));
            }
            thread::sleep(CHANGEOVER_POLL);
        }
        Ok(())
    }

    /// Silence may pass for keyed, but never for unkeyed.
    fn key_differs(&mut self, down: bool) -> io::Result<bool> {
        if down {
            return Ok(matches!(self.ask_while_keyed(|rig| rig.is_keyed()), Ok(Some(false))));
        }
        match self.is_keyed() {
            Err(error) if is_refusal(&error) => Ok(false),
            answer => Ok(answer? == Some(true)),
        }
    }

    /// A question that goes unanswered leaves the link open, since closing it would unkey the radio.
    fn ask_while_keyed<T>(&mut self, ask: impl FnOnce(&mut dyn Rig) -> io::Result<Option<T>>) -> io::Result<Option<T>> {
        self.rig.as_mut().map_or(Ok(None), |rig| ask(rig.as_mut()))
    }

    /// An error is a question that was not answered.
    pub fn is_still_keyed(&mut self) -> io::Result<Option<bool>> {
        match self.state.wiring.keying() {
            Ptt::Rig => self.ask_while_keyed(|rig| rig.is_keyed()),
            Ptt::Vox => Ok(Some(true)),
            // Setting it again shows that the port is still there.
            Ptt::Line(_) => Ok(Some(self.set_key(true).is_ok())),
        }
    }

    /// `None` if the radio does not say.
    pub fn makes_power(&mut self) -> Option<bool> {
        if !self.state.wiring.check_power {
            return None;
        }
        self.ask_while_keyed(|rig| rig.makes_power()).unwrap_or_default()
    }

    fn set_key(&mut self, down: bool) -> io::Result<()> {
        match self.state.wiring.keying() {
            Ptt::Rig => self.with_rig(|rig| rig.key(down)),
            Ptt::Vox => Ok(()),
            Ptt::Line(line) => {
                let Some(port) = &mut self.key_port else {
                    return Err(io::Error::other(format!("{line} is not open")));
                };
                let outcome = line.set(port.as_mut(), down);
                if outcome.is_err() {
                    self.key_port = None;
                }
                self.noted(&line.to_string(), outcome)
            }
        }
    }
}

/// Also on a panic.
impl Drop for Controls {
    fn drop(&mut self) {
        self.unkey().ok();
        self.restore_data_mode();
    }
}
