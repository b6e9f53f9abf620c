//! What an instrument can tell a station, on whichever bus, and the reading of lines into that.

use super::{AlertCommand, Assembler, BadLine, CallReport, ExpansionReport, GnssFix, Meaning, Sentence, Unusable};
use crate::{controller::Ais, dsc::Mmsi};

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Fix(GnssFix),
    Ais(Ais),
    /// From the bridge's alert panel.
    Command(AlertCommand),
    /// From a radio that decodes DSC itself.
    Call(CallReport),
    Expansion(ExpansionReport),
}

/// What has come in on the input links.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineCounts {
    pub good: u64,
    pub bad: u64,
    pub last_problem: Option<String>,
}

/// Turns NMEA 0183 lines into readings.
#[derive(Default)]
pub struct LineReader {
    pub counts: LineCounts,
    ais: Assembler,
}

impl LineReader {
    /// Gives any reading to `take`, which says whether it was of use, and counts the line.
    pub fn read(&mut self, line: Result<Sentence, BadLine>, own: Option<Mmsi>, take: impl FnOnce(Reading) -> bool) {
        let problem = match line {
            Err(bad) => Some(bad.to_string()),
            Ok(sentence) => match self.reading(&sentence, own).map(|reading| reading.is_none_or(take)) {
                // A receiver that is still searching is not a bad line.
                Ok(true) | Err(Unusable::NoFix) => None,
                Ok(false) => Some(format!("{sentence}: it belongs to no call")),
                Err(unusable) => Some(format!("{sentence}: {unusable}")),
            },
        };
        if problem.is_some() {
            self.counts.bad += 1;
            self.counts.last_problem = problem;
        } else {
            self.counts.good += 1;
        }
    }

    fn reading(&mut self, sentence: &Sentence, own: Option<Mmsi>) -> Result<Option<Reading>, Unusable> {
        Ok(match sentence.meaning(own)? {
            Meaning::Fix(position, time, motion) => Some(Reading::Fix(GnssFix { position, time, motion })),
            Meaning::Ais(fragment) => {
                let (message, abandoned) = self.ais.take(fragment);
                self.counts.bad += abandoned;
                message?.map(Reading::Ais)
            }
            Meaning::Command(command) => Some(Reading::Command(command)),
            Meaning::Call(call) => Some(Reading::Call(call)),
            Meaning::Expansion(expansion) => Some(Reading::Expansion(expansion)),
            Meaning::Other => None,
        })
    }
}
