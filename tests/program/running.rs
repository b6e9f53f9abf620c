//! A real `watchkeeper terminal --headless`, on links that the test sets up.

use std::{
    io::{BufRead, BufReader, Read, Write},
    path::Path,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;
#[cfg(unix)]
use serialport::{SerialPort, TTYPort};

#[cfg(windows)]
pub use crate::network_cable::Cable;
use crate::{json_lines, watchkeeper};

/// Only a test that is failing waits this long.
const TIMEOUT: Duration = Duration::from_secs(25);

pub struct Terminal {
    child: Child,
    events: Receiver<String>,
    messages: Receiver<String>,
    /// Every event read so far, but for states.
    past: Vec<Value>,
}

fn lines(source: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        BufReader::new(source)
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
    });
    lines
}

/// A command with no sound device, so that no test rings a real speaker.
pub fn terminal_command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = watchkeeper();
    command
        .args(["terminal", "--headless", "--data-dir"])
        .arg(folder)
        .args(arguments)
        .env("ALSA_CONFIG_PATH", "/dev/null");
    command
}

impl Terminal {
    pub fn start(folder: &Path, arguments: &[&str]) -> Self {
        Self::spawn(&mut terminal_command(folder, arguments))
    }

    pub fn spawn(command: &mut Command) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (events, messages) = (lines(child.stdout.take().unwrap()), lines(child.stderr.take().unwrap()));
        Self {
            child,
            events,
            messages,
            past: Vec::new(),
        }
    }

    pub fn say(&mut self, line: &str) -> &mut Self {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        self
    }

    /// The next event of this kind.
    #[track_caller]
    pub fn event(&mut self, name: &str) -> Value {
        loop {
            let Ok(line) = self.events.recv_timeout(TIMEOUT) else {
                panic!(
                    "no {name} event; it said {:?}",
                    self.messages.try_iter().collect::<Vec<_>>()
                )
            };
            let event: Value = serde_json::from_str(&line).unwrap();
            if event["event"] != "state" {
                self.past.push(event.clone());
            }
            if event["event"] == name {
                return event;
            }
        }
    }

    /// All the events of this kind since the start, even those passed over in waiting for another.
    #[cfg(target_os = "linux")]
    pub fn events_so_far(&mut self, name: &str) -> Vec<Value> {
        self.state();
        self.past
            .iter()
            .filter(|event| event["event"] == name)
            .cloned()
            .collect()
    }

    #[cfg(target_os = "linux")]
    pub fn threads(&self) -> usize {
        std::fs::read_dir(format!("/proc/{}/task", self.child.id()))
            .unwrap()
            .count()
    }

    #[track_caller]
    pub fn message(&mut self, part: &str) -> String {
        let mut seen = Vec::new();
        while let Ok(message) = self.messages.recv_timeout(TIMEOUT) {
            if message.contains(part) {
                return message;
            }
            seen.push(message);
        }
        panic!("no message with \"{part}\" among {seen:?}");
    }

    pub fn state(&mut self) -> Value {
        self.say("show").event("state")
    }

    /// Asks until the state is as wanted, since another process decides when that is.
    #[track_caller]
    pub fn state_when(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        let began = Instant::now();
        loop {
            let state = self.state();
            if wanted(&state) {
                return state;
            }
            assert!(began.elapsed() < TIMEOUT, "the state stayed {state}");
            thread::sleep(Duration::from_millis(20));
        }
    }

    pub fn signal(&self, name: &str) {
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{name} {}", self.child.id())])
                .status()
                .unwrap()
                .success()
        );
    }

    pub fn stop(mut self) {
        self.signal("TERM");
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

/// Our end of a serial cable, and the name of the other.
#[cfg(unix)]
pub struct Cable {
    pub end: TTYPort,
    pub name: String,
    /// Held so that what we write waits for the terminal to open the port.
    _other: TTYPort,
}

#[cfg(unix)]
impl Cable {
    pub fn new() -> Self {
        let (end, other) = TTYPort::pair().unwrap();
        let name = other.name().unwrap();
        // A copy that is not inherited, so that dropping it really pulls the cable.
        Self {
            end: end.try_clone_native().unwrap(),
            name,
            _other: other.try_clone_native().unwrap(),
        }
    }

    pub fn send(&mut self, body: &str) {
        write!(self.end, "{}\r\n", crate::checked(body)).unwrap();
    }

    /// A pty has no real speed, so at any other setting than this it is given what a UART might make of it.
    pub fn send_at(&mut self, baud: u32, body: &str) {
        if self.end.baud_rate().unwrap() == baud {
            return self.send(body);
        }
        let garbled: Vec<u8> = body.bytes().map(|byte| byte.rotate_left(3) ^ 0x98).collect();
        self.end.write_all(&garbled).unwrap();
    }

    pub fn reader(&self, timeout: Duration) -> TTYPort {
        let mut reader = self.end.try_clone_native().unwrap();
        reader.set_timeout(timeout).unwrap();
        reader
    }
}

#[track_caller]
pub fn until(mut done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !done() {
        assert!(began.elapsed() < Duration::from_secs(30), "it never happened");
        thread::sleep(Duration::from_millis(20));
    }
}

pub fn log(folder: &Path) -> Vec<Value> {
    let output = watchkeeper().args(["log", "--data-dir"]).arg(folder).output().unwrap();
    assert!(output.status.success());
    json_lines(&output.stdout)
}
