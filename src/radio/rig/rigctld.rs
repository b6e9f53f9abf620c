//! Hamlib's `rigctld`, in its `+` form: the command's name, `Name: value` lines, then `RPRT` and a code.

use std::{
    io,
    ops::RangeInclusive,
    time::{Duration, Instant},
};

use super::{
    protocol::{Dial, Rig, expect_hertz, is_refusal, refusal},
    wire,
};
use crate::{links::Stream, radio::wiring::KeyInput};

/// Hamlib itself waits 1.5 s for a silent marine radio.
const REPLY_TIMEOUT: Duration = Duration::from_millis(2500);
/// Well over the 11 s that `rigctld` spends on one command to a silent TS-590S, and on its power check.
const HUNG_TIMEOUT: Duration = Duration::from_secs(60);
/// The longest real reply, to `dump_state`, is under 3 kB.
const MAX_REPLY_BYTES: usize = 16_384;

const UNKEY: &str = "T 0";
const DUMP_STATE: &str = "\\dump_state";

/// Hamlib's model numbers. The dummy makes its meter readings up.
const DUMMY: u32 = 1;
/// These have a transmit frequency of their own, and Hamlib does not report a failure to set it.
const ICOM_MARINE: RangeInclusive<u32> = 30_000..=30_999;

/// Hamlib's error codes: timeout, I/O and radio off; and bad argument, bad configuration, not
/// implemented and not available.
const TIMED_OUT: i32 = -5;
const NO_CONTACT: [i32; 3] = [TIMED_OUT, -6, -20];
const NO_SUCH_FUNCTION: [i32; 4] = [-1, -2, -4, -11];

/// Each command, with the name that heads its reply.
const NAMES: [(&str, &str); 16] = [
    ("F", "set_freq"),
    ("f", "get_freq"),
    ("M", "set_mode"),
    ("m", "get_mode"),
    ("I", "set_split_freq"),
    ("i", "get_split_freq"),
    ("S", "set_split_vfo"),
    ("s", "get_split_vfo"),
    ("X", "set_split_mode"),
    ("T", "set_ptt"),
    ("t", "get_ptt"),
    ("l", "get_level"),
    ("U", "set_func"),
    ("u", "get_func"),
    ("\\set_cache", "set_cache"),
    (DUMP_STATE, "dump_state"),
];

pub struct Rigctld {
    stream: Box<dyn Stream>,
    /// What has come since the last whole reply.
    unread: String,
    /// The commands since the last one that was answered.
    unanswered: Vec<String>,
    last_reply: Instant,
    key_input: KeyInput,
    model: Option<u32>,
    may_have_meter: bool,
    /// We have turned split on. Asked just afterwards, Hamlib may still say that it is off.
    set_split: bool,
}

struct RigctldReply {
    text: String,
    code: i32,
}

impl RigctldReply {
    fn value(&self, name: &str) -> Option<&str> {
        self.text
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))
            .map(str::trim)
    }

    fn hertz(&self, name: &str) -> Option<u32> {
        self.value(name)?
            .parse::<f64>()
            .ok()
            .filter(|hz| hz.is_finite())
            .map(|hz| hz.round() as u32)
    }

    /// A late reply to a question that was given up on must not pass for this command's.
    fn answers_another(&self, command: &str) -> bool {
        command_headed_by(self.text.trim_start()).is_some_and(|answered| command.split(' ').next() != Some(answered))
    }
}

fn command_headed_by(line: &str) -> Option<&'static str> {
    let (heading, _) = line.split_once(':')?;
    NAMES
        .iter()
        .find(|&&(_, name)| name == heading)
        .map(|&(command, _)| command)
}

impl Rigctld {
    pub(super) fn new(stream: Box<dyn Stream>, key_input: KeyInput) -> Self {
        Self {
            stream,
            unread: String::new(),
            unanswered: Vec::new(),
            last_reply: Instant::now(),
            key_input,
            model: None,
            may_have_meter: true,
            set_split: false,
        }
    }

    /// Commands do not pile up behind one that is unanswered. Only an order to unkey does not wait.
    fn exchange(&mut self, command: &str) -> io::Result<RigctldReply> {
        let deadline = Instant::now() + REPLY_TIMEOUT;
        let is_first_unkey = command == UNKEY && !self.unanswered.iter().any(|earlier| earlier == UNKEY);
        if !self.unanswered.is_empty() && !is_first_unkey {
            self.catch_up(deadline)?;
        }
        self.send(command)?;
        self.await_reply(command, deadline)
    }

    /// A command that meets a port error gets no reply at all. Replies come in order, so the reply
    /// to one that does not need the radio shows that the earlier ones are over.
    fn catch_up(&mut self, deadline: Instant) -> io::Result<()> {
        if self.unanswered.last().is_none_or(|last| last != DUMP_STATE) {
            self.send(DUMP_STATE)?;
        }
        self.await_reply(DUMP_STATE, deadline).map(drop)
    }

    fn send(&mut self, command: &str) -> io::Result<()> {
        self.unanswered.push(command.to_owned());
        wire::write(self.stream.as_mut(), &format!("+{command}\n"))
    }

    fn await_reply(&mut self, command: &str, deadline: Instant) -> io::Result<RigctldReply> {
        while self.unread.len() < MAX_REPLY_BYTES {
            match self.take_reply() {
                Some(reply) if reply.answers_another(command) => {}
                Some(reply) => {
                    self.unanswered.clear();
                    self.last_reply = Instant::now();
                    return Ok(reply);
                }
                None => self.unread += &String::from_utf8_lossy(&wire::read_some(self.stream.as_mut(), deadline)?),
            }
        }
        Err(io::Error::other("that is not rigctld"))
    }

    fn take_reply(&mut self) -> Option<RigctldReply> {
        let (text, rest) = self.unread.split_once("RPRT ")?;
        let (code, rest) = rest.split_once('\n')?;
        tracing::debug!("< {}RPRT {code}", text.replace('\n', " "));
        // A command that got no reply has still left its heading.
        let lines: Vec<&str> = text.lines().collect();
        let heading = lines.iter().rposition(|line| command_headed_by(line).is_some());
        let reply = RigctldReply {
            text: lines[heading.unwrap_or(0)..].join("\n"),
            code: code.trim().parse().unwrap_or(i32::MIN),
        };
        self.unread = rest.to_owned();
        Some(reply)
    }

    fn ask(&mut self, command: &str) -> io::Result<RigctldReply> {
        self.ask_if_possible(command)?
            .ok_or_else(|| refusal(format!("rigctld cannot do \"{command}\" with this radio")))
    }

    /// `None` if Hamlib has no such function for this radio.
    fn ask_if_possible(&mut self, command: &str) -> io::Result<Option<RigctldReply>> {
        let reply = self.exchange(command)?;
        match reply.code {
            0 => Ok(Some(reply)),
            code if NO_SUCH_FUNCTION.contains(&code) => Ok(None),
            code if NO_CONTACT.contains(&code) => {
                let kind = if code == TIMED_OUT {
                    io::ErrorKind::TimedOut
                } else {
                    io::ErrorKind::Other
                };
                Err(io::Error::new(
                    kind,
                    format!("rigctld cannot reach the radio (error {code})"),
                ))
            }
            code => Err(refusal(format!("rigctld refused \"{command}\" (error {code})"))),
        }
    }

    /// For what not every radio can do.
    fn unless_refused(&mut self, command: &str) -> io::Result<Option<RigctldReply>> {
        match self.ask_if_possible(command) {
            Err(error) if is_refusal(&error) => Ok(None),
            reply => reply,
        }
    }

    fn is_marine(&self) -> bool {
        self.model.is_some_and(|model| ICOM_MARINE.contains(&model))
    }

    fn is_split(&mut self) -> io::Result<bool> {
        Ok(self.set_split
            || self
                .unless_refused("s")?
                .is_some_and(|reply| reply.value("Split") == Some("1")))
    }

    /// RIT and XIT move the receiver and the transmitter without changing the frequency that is read back.
    fn clear_offsets(&mut self) -> io::Result<()> {
        for offset in ["RIT", "XIT"] {
            let reply = self.unless_refused(&format!("u {offset}"))?;
            if reply.is_some_and(|reply| reply.text.split_whitespace().last() == Some("1")) {
                self.ask(&format!("U {offset} 0"))?;
            }
        }
        Ok(())
    }

    fn mode(&mut self) -> io::Result<String> {
        // Hamlib takes one name for the data form of FM, and gives another.
        Ok(self
            .ask("m")?
            .value("Mode")
            .unwrap_or("unknown")
            .replace("FM-D", "PKTFM"))
    }
}

fn mode(dial: Dial) -> &'static str {
    match (dial.vhf, dial.data) {
        (Some(_), false) => "FM",
        (Some(_), true) => "PKTFM",
        (None, false) => "USB",
        (None, true) => "PKTUSB",
    }
}

impl Rig for Rigctld {
    /// It stays keyed when a client goes away, so the last one may have left it so.
    fn start(&mut self) -> io::Result<()> {
        self.unless_refused(UNKEY)?;
        // Otherwise it answers from memory, and reading back would prove nothing.
        self.ask("\\set_cache 0").ok();
        self.model = self
            .unless_refused(DUMP_STATE)?
            .and_then(|state| state.text.lines().nth(2)?.trim().parse().ok());
        self.may_have_meter = self.model != Some(DUMMY);
        self.set_split = false;
        tracing::info!("rigctld drives Hamlib model {:?}", self.model);
        Ok(())
    }

    /// `rigctld` goes on trying a silent radio for a client that has left. In 4.5.4 a new client
    /// then uses the port at the same time, which leaves its timeout at 1 ms until it is restarted.
    fn keeps_link(&self, error: &io::Error) -> bool {
        error.kind() == io::ErrorKind::TimedOut && self.last_reply.elapsed() < HUNG_TIMEOUT
    }

    fn tune(&mut self, dial: Dial) -> io::Result<()> {
        let duplex = dial.transmit_hz != dial.receive_hz;
        if !duplex && self.is_split()? {
            self.ask("S 0 VFOA")?;
            self.set_split = false;
        }
        self.clear_offsets()?;
        self.step(dial)?;
        // Setting a mode also resets the filter, which the owner may have chosen.
        if self.mode()? != mode(dial) {
            self.ask(&format!("M {} 0", mode(dial)))?;
        }
        if duplex {
            self.ask("S 1 VFOB")?;
            self.set_split = true;
            self.ask(&format!("I {}", dial.transmit_hz))?;
            // A marine set has one mode, and Hamlib's attempt at a second undoes the split.
            if !self.is_marine() {
                self.unless_refused(&format!("X {} 0", mode(dial)))?;
            }
        }
        Ok(())
    }

    fn verify(&mut self, dial: Dial) -> io::Result<()> {
        self.verify_receiver(dial)?;
        let transmitter = if self.is_marine() || self.is_split()? {
            self.ask("i")?.hertz("TX Frequency")
        } else {
            Some(dial.receive_hz)
        };
        expect_hertz("transmitter", dial.transmit_hz, transmitter)?;
        match self.mode()? {
            actual if actual == mode(dial) => Ok(()),
            actual => Err(refusal(format!("the radio is in mode {actual}, not {}", mode(dial)))),
        }
    }

    fn verify_receiver(&mut self, dial: Dial) -> io::Result<()> {
        expect_hertz("receiver", dial.receive_hz, self.ask("f")?.hertz("Frequency"))
    }

    fn step(&mut self, dial: Dial) -> io::Result<()> {
        self.ask(&format!("F {}", dial.receive_hz)).map(drop)
    }

    /// Hamlib takes 3, the data input, as plain 1 on a radio that has one key.
    fn key(&mut self, down: bool) -> io::Result<()> {
        match (down, self.key_input) {
            (false, _) => self.ask(UNKEY)?,
            (true, KeyInput::Microphone) => self.ask("T 1")?,
            (true, KeyInput::Data) => self.ask("T 3")?,
            (true, KeyInput::Auto) => self.ask_if_possible("T 3")?.map_or_else(|| self.ask("T 1"), Ok)?,
        };
        Ok(())
    }

    /// With no PTT set up, Hamlib 4.6 still accepts an order to key. Only this question shows it.
    fn is_keyed(&mut self) -> io::Result<Option<bool>> {
        let reply = self.ask_if_possible("t")?;
        Ok(reply
            .and_then(|reply| reply.value("PTT")?.parse::<u8>().ok())
            .map(|input| input != 0))
    }

    fn makes_power(&mut self) -> io::Result<Option<bool>> {
        if !self.may_have_meter {
            return Ok(None);
        }
        let reply = self.ask_if_possible("l RFPOWER_METER")?;
        self.may_have_meter = reply.is_some();
        // Some versions put a label before the figure.
        let reading = reply.and_then(|reply| reply.text.split_whitespace().last()?.parse::<f32>().ok());
        Ok(reading.map(|fraction| fraction > 0.0))
    }

    fn is_in_data_mode(&mut self) -> io::Result<bool> {
        Ok(self.mode()?.starts_with("PKT"))
    }

    fn restore_data_mode(&mut self) -> io::Result<()> {
        let mode = self.mode()?;
        if mode == "USB" || mode == "FM" {
            self.ask(&format!("M PKT{mode} 0"))?;
        }
        Ok(())
    }
}
