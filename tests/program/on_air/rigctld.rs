//! Hamlib's real daemon, on a loopback port of its own.

use std::{
    io::{BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    process::Command,
};

use super::{Helper, until};

pub struct Rigctld {
    pub port: u16,
    _daemon: Helper,
}

impl Rigctld {
    /// With the dummy rig.
    pub fn start() -> Self {
        Self::with(&["-m", "1", "-P", "RIG"])
    }

    pub fn with(rig: &[&str]) -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let daemon =
            Helper::start(
                Command::new("rigctld")
                    .args(rig)
                    .args(["-T", "127.0.0.1", "-t", &port.to_string()]),
            );
        until(|| TcpStream::connect(("127.0.0.1", port)).is_ok());
        Self { port, _daemon: daemon }
    }

    /// Version 4.5.4 closes a departed client's handle three times, which can cut off the next client.
    pub fn ask(&self, command: &str) -> String {
        let mut answer = None;
        until(|| {
            answer = self.ask_once(command);
            answer.is_some()
        });
        answer.unwrap()
    }

    fn ask_once(&self, command: &str) -> Option<String> {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).ok()?;
        writeln!(stream, "{command}").ok()?;
        BufReader::new(stream).lines().next()?.ok()
    }
}
