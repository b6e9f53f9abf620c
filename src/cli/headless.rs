//! `watchkeeper terminal --headless`.

use std::{
    io::{self, BufRead, Read, Write},
    sync::mpsc::{self, SyncSender},
    thread,
    time::Duration,
};

use anyhow::{Result, bail};
use serde_json::Value;

use crate::{
    script::{self, Place, ScriptLine},
    station::{Mailbox, Observer, Overrides, Part, Request, open_terminal},
    store::Folder,
    worker::warn,
};

/// If nobody reads our output, so many lines wait and the rest are dropped. The watch goes on. A round number,
/// chosen to hold a few megabytes.
const MAX_UNPRINTED_LINES: usize = 20_000;

enum Print {
    Event(String),
    Message(String),
}

struct Printer(SyncSender<Print>);

impl Observer for Printer {
    fn event(&mut self, line: Value) {
        self.0.try_send(Print::Event(line.to_string())).ok();
    }

    fn fault(&mut self, part: &Part, detail: Option<&str>) {
        let message = match (part, detail) {
            (Part::Link(_) | Part::Radio(_), Some(detail)) => format!("{detail}; trying again"),
            (Part::Link(name) | Part::Radio(name), None) => format!("{name} is open"),
            (Part::Input(name, _), None) => format!("{name} gives usable lines"),
            (Part::Speaker, Some(detail)) => format!("alarms are silent, with no sound device to play them: {detail}"),
            (_, Some(detail)) => detail.to_owned(),
            (Part::Baud(port), None) => format!("the baud rate of {port} is known"),
            (Part::Thread(name), None) => format!("the {name} thread works again"),
            (_, None) => format!("the {} works again", <&str>::from(part)),
        };
        self.0.try_send(Print::Message(message)).ok();
    }
}

pub fn run(folder: Folder, overrides: &Overrides) -> Result<()> {
    let (signal, signalled) = mpsc::channel();
    ctrlc::set_handler(move || signal.send(()).unwrap_or_default())?;
    let (printer, prints) = mpsc::sync_channel(MAX_UNPRINTED_LINES);
    let (done, printed) = mpsc::channel::<()>();
    thread::Builder::new().name("printer".to_owned()).spawn(move || {
        for print in prints {
            match print {
                Print::Event(line) => drop(writeln!(io::stdout(), "{line}")),
                Print::Message(message) => warn(&message),
            }
        }
        drop(done);
    })?;

    let service = open_terminal(folder, overrides, Box::new(Printer(printer)))?;
    if service.view().snapshot.ship.mmsi.is_none() {
        warn(&"no MMSI is set, so nothing can be sent: give one with --mmsi");
    }
    let mailbox = service.mailbox.clone();
    thread::Builder::new()
        .name("commands".to_owned())
        .spawn(move || take_commands(&mailbox))?;
    while signalled.recv_timeout(Duration::from_secs(1)).is_err() {
        // Nobody is looking at a screen, so the way to be noticed is to end, and be restarted.
        if service.view().is_frozen() {
            bail!("no watch is being kept");
        }
    }
    drop(service);
    printed.recv_timeout(Duration::from_secs(1)).ok();
    Ok(())
}

/// The end of the input does not end the watch, and nor does a bad line.
fn take_commands(mailbox: &Mailbox) {
    let mut input = io::stdin().lock();
    for number in 1u64.. {
        let mut bytes = Vec::new();
        if !matches!(
            input
                .by_ref()
                .take(script::MAX_LINE_LENGTH as u64 + 1)
                .read_until(b'\n', &mut bytes),
            Ok(1..)
        ) {
            return;
        }
        if bytes.len() > script::MAX_LINE_LENGTH && !bytes.ends_with(b"\n") {
            input.skip_until(b'\n').ok();
        }
        match script::parse_line(&String::from_utf8_lossy(&bytes), Place::Terminal) {
            Ok(None) => {}
            Ok(Some(ScriptLine::Do(Ok(action)))) => {
                if let Some(action) = action.single_action() {
                    mailbox.queue(Request::Act(action));
                }
            }
            Ok(Some(ScriptLine::Do(Err(refusal)))) => mailbox.queue(Request::Refuse(refusal)),
            Ok(Some(ScriptLine::Voice(action))) => mailbox.queue(Request::Voice(action)),
            Ok(Some(ScriptLine::Note { text, about })) => match text.parse() {
                Ok(text) => mailbox.queue(Request::Note { text, about }),
                Err(cause) => warn(&format!("input line {number}: {cause}")),
            },
            Ok(Some(ScriptLine::Show)) => mailbox.queue(Request::Show),
            Ok(Some(_)) => warn(&format!(
                "input line {number}: a terminal takes only `do` and `show`, or a `note`"
            )),
            Err(cause) => warn(&format!("input line {number}: {cause}")),
        }
    }
}
