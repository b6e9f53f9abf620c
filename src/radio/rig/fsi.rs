//! IEC 61162 FSI: `transmit,receive,mode,power,C` to command, and the same with `R` in reply.

use std::{
    io,
    time::{Duration, Instant},
};

use super::{
    protocol::{Dial, Rig, refusal},
    wire::Wire,
};
use crate::instruments::Sentence;

/// A command and the report of it take 130 ms at 4800 baud.
const COMMAND_REPORT_TIMEOUT: Duration = Duration::from_millis(300);

pub struct Fsi {
    wire: Wire,
    /// Commands that the radio may yet report, and when the last was given.
    unreported: u32,
    last_command: Instant,
}

impl Fsi {
    pub(super) fn new(wire: Wire) -> Self {
        Self {
            wire,
            unreported: 0,
            last_command: Instant::now(),
        }
    }

    /// Some radios repeat each command as a report, whether or not they have obeyed it.
    fn discard_reports(&mut self) -> io::Result<()> {
        let deadline = self.last_command + COMMAND_REPORT_TIMEOUT;
        for _ in 0..std::mem::take(&mut self.unreported) {
            match self
                .wire
                .hear_until(deadline, |report| (report.formatter() == "FSI").then_some(()))
            {
                Ok(()) => {}
                Err(error) if error.kind() == io::ErrorKind::TimedOut => break,
                Err(error) => return Err(error),
            }
        }
        self.wire.drain()
    }
}

/// A VHF channel, or hundreds of hertz.
fn fields(dial: Dial) -> [String; 3] {
    let number = |hz: u32| {
        dial.vhf.map_or_else(
            || format!("{:06}", (hz + 50) / 100),
            |channel| format!("90{channel:04}"),
        )
    };
    let mode = match dial.vhf {
        None => "m",
        Some(_) if dial.receive_hz == dial.transmit_hz => "d",
        Some(_) => "e",
    };
    [number(dial.transmit_hz), number(dial.receive_hz), mode.to_owned()]
}

impl Rig for Fsi {
    /// Power 0 is standby. Any other keys some radios.
    fn tune(&mut self, dial: Dial) -> io::Result<()> {
        let [transmit, receive, mode] = fields(dial);
        self.unreported = self.unreported.saturating_add(1);
        self.last_command = Instant::now();
        self.wire
            .say(&Sentence::new("$CCFSI", &[&transmit, &receive, &mode, "0", "C"]))
    }

    /// A report from before the change may still be on its way, so a wrong one is not the last word.
    fn verify(&mut self, dial: Dial) -> io::Result<()> {
        self.discard_reports()?;
        self.wire.say(&Sentence::new(
            if dial.vhf.is_some() { "$CCCVQ" } else { "$CCCTQ" },
            &["FSI"],
        ))?;
        let [transmit, receive, mode] = fields(dial);
        let mut last = None;
        let agreed = self.wire.hear(|report| {
            let is_report = report.formatter() == "FSI" && report.field(5) != "C" && report.field(0) != "$CCFSI";
            // A simplex radio may leave one of the two out.
            let or = |first, second| {
                if report.field(first).is_empty() {
                    report.field(second)
                } else {
                    report.field(first)
                }
            };
            if !is_report {
                return None;
            }
            let (its_transmit, its_receive, its_mode) = (or(1, 2), or(2, 1), report.field(3));
            // On VHF the channel settles the mode, and a radio need not give it.
            let right_mode = its_mode.is_empty() || its_mode == mode || (dial.vhf.is_some() && "de".contains(its_mode));
            if its_transmit != transmit || its_receive != receive {
                last = Some(format!("{its_transmit}/{its_receive}, not {transmit}/{receive}"));
            } else if !right_mode {
                last = Some(format!("mode {its_mode}, not {mode}"));
            } else {
                return Some(());
            }
            None
        });
        agreed.map_err(|error| last.map_or(error, |last| refusal(format!("the radio reports {last}"))))
    }

    fn key(&mut self, down: bool) -> io::Result<()> {
        if down {
            Err(refusal("FSI cannot key a radio".to_owned()))
        } else {
            Ok(())
        }
    }

    fn is_keyed(&mut self) -> io::Result<Option<bool>> {
        Ok(None)
    }
}
