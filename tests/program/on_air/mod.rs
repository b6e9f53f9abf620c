//! Real terminals on a private PulseAudio server, with a real `rigctld` and mock radios. These run
//! in real time and need those programs, so they are ignored unless asked for.

// The bench.
mod aerial;
mod mock;
mod rigctld;
mod ship;
mod sound_server;

// The tests.
mod alarms;
mod calls;
mod fault_table;
mod keying;
mod one_receiver;
mod pitch;
mod sdr;
mod sending;
mod sound_devices;
mod telex;
mod watch;

use std::{
    process::{Child, Command, Stdio},
    sync::{Mutex, MutexGuard},
};

use serde_json::Value;
pub use sound_server::{Air, peak};

use crate::running::{Terminal, until};

/// Sound in real time needs the machine to itself.
fn take_turn() -> MutexGuard<'static, ()> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    ONE_AT_A_TIME.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

pub struct Helper(pub Child);

impl Helper {
    fn start(command: &mut Command) -> Self {
        Self(
            command
                .stdin(Stdio::null())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn watching(terminal: &mut Terminal) {
    terminal.state_when(|state| {
        state["watching"]
            .as_array()
            .is_some_and(|watching| !watching.is_empty())
    });
}

fn stage(terminal: &mut Terminal, stage: &str) {
    terminal.state_when(|state| state["procedures"][0]["stage"] == stage);
}

/// How often the warning has begun to sound.
fn warnings(terminal: &mut Terminal) -> usize {
    terminal
        .events_so_far("alarm")
        .iter()
        .filter(|alarm| alarm["sound"] == "warning")
        .count()
}

fn has_fault(state: &Value, part: &str) -> bool {
    state["faults"]
        .as_array()
        .unwrap()
        .iter()
        .any(|fault| fault["part"] == part)
}
