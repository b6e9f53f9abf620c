//! IEC 61162 FSI: `transmit,receive,mode,power,C` to command, and the same with `R` in reply.

use std::io;

use super::{
    protocol::{Dial, Rig, refusal},
    wire::Wire,
};
use crate::instruments::Sentence;

pub struct Fsi(pub(super) Wire);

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
        self.0
            .say(&Sentence::new("$CCFSI", &[&transmit, &receive, &mode, "0", "C"]))
    }

    /// A report from before the change may still be on its way, so a wrong one is not the last word.
    fn verify(&mut self, dial: Dial) -> io::Result<()> {
        // A radio may have reported each step of a scan, and none of that says where it is now.
        self.0.drain()?;
        self.0.say(&Sentence::new(
            if dial.vhf.is_some() { "$CCCVQ" } else { "$CCCTQ" },
            &["FSI"],
        ))?;
        let [transmit, receive, mode] = fields(dial);
        let mut last = None;
        let agreed = self.0.hear(|report| {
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
