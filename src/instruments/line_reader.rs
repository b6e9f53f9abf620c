//! Reading the lines of every input, and keeping count of them.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use super::{
    Checksum, GnssFix, InputFault, Known, Line, Origin, Reading, Unusable,
    ais::Assembler,
    health::Health,
    line::BadLine,
    meaning::Meaning,
    nmea2000::{self, Bus},
};

/// What has come in on the input links.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineCounts {
    pub good: u64,
    /// With one more for each message of several lines that was never finished.
    pub bad: u64,
}

#[derive(Default)]
pub struct LineReader {
    pub counts: LineCounts,
    inputs: BTreeMap<Arc<str>, Input>,
    ended_faults: Vec<InputFault>,
}

/// Each has its own, so that parts of a message from one are never joined to another's.
#[derive(Default)]
struct Input {
    ais: Assembler,
    bus: Bus,
    health: Health,
}

impl LineReader {
    /// Every line goes through here. `Ok(None)` is a good line that is of no interest, or that
    /// awaits the rest of its message.
    pub fn read(
        &mut self,
        now: Duration,
        origin: &Origin,
        line: &Line,
        known: Known,
    ) -> Result<Option<Reading>, Unusable> {
        let input = self.inputs.entry(Arc::clone(&origin.link)).or_default();
        let sentence = match line {
            Line::Bad(bad, _) => return Err((*bad).into()),
            Line::Text(text) => return input.bus.take(now, origin, nmea2000::read_text(text)?, known),
            Line::Checked(sentence) => sentence,
            Line::Unchecked(sentence) if origin.checksum == Checksum::Optional => sentence,
            Line::Unchecked(sentence) if nmea2000::never_has_checksum(sentence) => sentence,
            Line::Unchecked(_) => return Err(BadLine::NoChecksum.into()),
        };
        if let Some(packet) = nmea2000::read_sentence(sentence)? {
            return input.bus.take(now, origin, packet, known);
        }
        if matches!(line, Line::Unchecked(_)) && !sentence.has_address() {
            return Err(BadLine::Noise.into());
        }
        Ok(match sentence.meaning(known.own)? {
            Meaning::Fix(position, time, motion) => Some(Reading::Fix(GnssFix { position, time, motion })),
            Meaning::Ais(fragment) => {
                let (message, abandoned) = input.ais.take(fragment);
                self.counts.bad += abandoned;
                message?.map(Reading::Ais)
            }
            Meaning::Command(command) => Some(Reading::Command(command)),
            Meaning::Call(call) => Some(Reading::Call(call, origin.route(None))),
            Meaning::Expansion(expansion) => Some(Reading::Expansion(expansion, origin.route(None))),
            Meaning::Other => None,
        })
    }

    /// Counts a line, once the station has tried to use it.
    pub fn count(&mut self, now: Duration, origin: &Origin, line: &Line, problem: Option<Unusable>) {
        let health = &mut self.inputs.entry(Arc::clone(&origin.link)).or_default().health;
        match problem {
            // A receiver that is still searching is not a bad line.
            None | Some(Unusable::NoFix) => {
                self.counts.good += 1;
                self.ended_faults.extend(health.note_good().map(|cause| InputFault {
                    link: Arc::clone(&origin.link),
                    cause,
                    detail: None,
                }));
            }
            Some(problem) => {
                self.counts.bad += 1;
                health.note_bad(now, line, problem);
            }
        }
    }

    /// Drops the fast packets that have run out of time, and gives the faults that have come or gone.
    pub fn poll(&mut self, now: Duration) -> Vec<InputFault> {
        let mut faults = std::mem::take(&mut self.ended_faults);
        for (link, input) in &mut self.inputs {
            self.counts.bad += input.bus.take_dropped(now);
            faults.extend(input.health.poll(now, link));
        }
        faults
    }

    pub fn deadline(&self) -> Option<Duration> {
        let deadlines = |input: &Input| [input.bus.deadline(), input.health.deadline()];
        self.inputs.values().flat_map(deadlines).flatten().min()
    }
}

/// Whether it has a checksum or a shape that bytes read at a wrong baud rate would not have.
pub fn is_legible(line: &Line) -> bool {
    match line {
        Line::Checked(_) => true,
        Line::Unchecked(sentence) => sentence.has_address(),
        Line::Text(text) => nmea2000::read_text(text).is_ok(),
        Line::Bad(..) => false,
    }
}
