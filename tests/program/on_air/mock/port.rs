//! A radio's control port: a pseudo-terminal behind a symlink, so that it can go and come back.

use std::{
    fs,
    io::{Read, Write},
    os::unix::fs::symlink,
    path::Path,
    sync::{Arc, Mutex, Weak},
    thread,
    time::Duration,
};

use super::radio::{Fault, Radio};
use crate::{checked, on_air::until, running::Cable};

pub trait FrontEnd: Send + 'static {
    /// The last byte of a command.
    const END: u8;
    const BAUD: u32;

    /// The reply to a command, which comes without its last byte.
    fn answer(&mut self, radio: &mut Radio, command: &[u8]) -> Vec<u8>;
}

pub fn fields(sentence: &[u8]) -> Vec<&str> {
    str::from_utf8(sentence)
        .unwrap_or_default()
        .split('*')
        .next()
        .unwrap()
        .split(',')
        .collect()
}

pub fn sentence(body: &str) -> Vec<u8> {
    format!("{}\r\n", checked(body)).into_bytes()
}

/// Serves the port for as long as the radio exists.
pub fn open(path: &Path, radio: &Arc<Mutex<Radio>>, mut front_end: impl FrontEnd) {
    let (link, radio) = (path.to_owned(), Arc::downgrade(radio));
    thread::spawn(move || {
        while let Some(vanished) = has_vanished(&radio) {
            if vanished {
                thread::sleep(Duration::from_millis(50));
                continue;
            }
            let mut cable = Cable::new();
            symlink(&cable.name, &link).ok();
            serve(&mut cable, &radio, &mut front_end);
            fs::remove_file(&link).ok();
        }
    });
    until(|| path.exists());
}

fn has_vanished(radio: &Weak<Mutex<Radio>>) -> Option<bool> {
    Some(radio.upgrade()?.lock().ok()?.has(Fault::Vanishes))
}

fn serve<F: FrontEnd>(cable: &mut Cable, radio: &Weak<Mutex<Radio>>, front_end: &mut F) {
    // A pseudo-terminal has no speed, and a slow line matters to a scan.
    let cross_the_line = |bytes: &[u8]| thread::sleep(Duration::from_secs(10) * bytes.len() as u32 / F::BAUD);
    let (mut waiting, mut bytes) = (Vec::new(), [0; 256]);
    while has_vanished(radio) == Some(false) {
        let Some(end) = waiting.iter().position(|&byte| byte == F::END) else {
            // This waits a tenth of a second at most.
            let count = cable.end.read(&mut bytes).unwrap_or(0);
            waiting.extend(&bytes[..count]);
            continue;
        };
        let command: Vec<u8> = waiting.drain(..=end).collect();
        cross_the_line(&command);
        let Some(shared) = radio.upgrade() else { return };
        let Ok(mut radio) = shared.lock() else { return };
        let reply = front_end.answer(&mut radio, &command[..end]);
        if !radio.is_silent() {
            drop(radio);
            cross_the_line(&reply);
            cable.end.write_all(&reply).ok();
        }
    }
}
