//! Tests of the built program, through its command line, its JSON and its files.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod beacons;
mod bridge;
mod commands;
mod documents;
mod files;
mod inputs;
mod iq;
#[cfg(target_os = "linux")]
mod keep_awake;
mod modem;
#[cfg(windows)]
mod network_cable;
#[cfg(target_os = "linux")]
mod on_air;
mod procedures;
mod radio_log;
mod real_data;
mod reliability;
mod replay;
mod running;
mod terminal;
#[cfg(target_os = "linux")]
mod window;

use std::{
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
};

/// With no D-Bus, so that no test asks the real machine to stay awake.
fn watchkeeper() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_watchkeeper"));
    for bus in ["DBUS_SYSTEM_BUS_ADDRESS", "DBUS_SESSION_BUS_ADDRESS"] {
        command.env(bus, "unix:path=/dev/null");
    }
    command
}

fn run_with_input(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    })
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn json_lines(bytes: &[u8]) -> Vec<serde_json::Value> {
    text(bytes)
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Adds the checksum to a sentence.
fn checked(body: &str) -> String {
    format!("{body}*{:02X}", body.bytes().skip(1).fold(0, |sum, byte| sum ^ byte))
}
