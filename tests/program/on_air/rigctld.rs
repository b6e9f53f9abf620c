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

    pub fn ask(&self, command: &str) -> String {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        writeln!(stream, "{command}").unwrap();
        BufReader::new(stream).lines().next().unwrap().unwrap()
    }
}
