//! What comes in from other equipment: NMEA 2000, IEC 61162-450, and sentences as they are really written.

mod bus_calls;
mod bus_instruments;
mod gateways;
mod line_ends;
#[cfg(target_os = "linux")]
mod multicast;
mod sentences;
mod two_routes;

use std::io::Write;

use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::{
    replay::{Run, vhf},
    running::{Cable, Terminal},
};

/// A terminal with one serial input.
struct Wired {
    terminal: Terminal,
    cable: Cable,
    folder: TempDir,
}

impl Wired {
    /// `option` is put after the port's name.
    fn start(option: &str) -> Self {
        let (folder, cable) = (tempdir().unwrap(), Cable::new());
        let link = format!("{}{option}", cable.name);
        let mut terminal = Terminal::start(folder.path(), &["--mmsi", "200000001", "--nmea", &link]);
        terminal.state();
        Self {
            terminal,
            cable,
            folder,
        }
    }

    /// Gives the state once the lines have all been counted.
    fn send(&mut self, lines: &[impl AsRef<str>]) -> Value {
        let counted =
            |state: &Value| state["lines"]["good"].as_u64().unwrap() + state["lines"]["bad"].as_u64().unwrap();
        let before = counted(&self.terminal.state());
        for line in lines {
            write!(self.cable.end, "{}\r\n", line.as_ref()).unwrap();
        }
        self.terminal
            .state_when(|state| counted(state) >= before + lines.len() as u64)
    }
}

/// Script lines that feed these in.
fn fed(lines: &[String]) -> String {
    lines.iter().map(|line| format!("nmea {line};")).collect()
}

fn replayed(lines: &[String]) -> Run {
    vhf(&fed(lines))
}

#[track_caller]
fn assert_at(position: &Value, lat: f64, lon: f64) {
    let near = |key: &str, wanted: f64| {
        position[key]
            .as_f64()
            .is_some_and(|value| (value - wanted).abs() < 2e-6)
    };
    assert!(near("lat", lat) && near("lon", lon), "{position} is not {lat}, {lon}");
}
