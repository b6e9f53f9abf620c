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

/// What was made of one line.
#[derive(Clone, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Outcome {
    Position,
    /// From a receiver that is still searching, which is not a bad line.
    NoFix,
    Ais,
    Command,
    Call,
    Expansion,
    /// A good line that is of no use here, or only a part of a message.
    Unneeded,
    Noise,
    /// With the cause.
    Unusable(String),
}

impl Outcome {
    fn of(reading: &Reading) -> Self {
        match reading {
            Reading::Fix(_) => Self::Position,
            Reading::Ais(_) => Self::Ais,
            Reading::Command(_) => Self::Command,
            Reading::Call(_) => Self::Call,
            Reading::Expansion(_) => Self::Expansion,
        }
    }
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
    pub fn read(
        &mut self,
        line: Result<Sentence, BadLine>,
        own: Option<Mmsi>,
        take: impl FnOnce(Reading) -> bool,
    ) -> Outcome {
        let sentence = match line {
            Ok(sentence) => sentence,
            Err(bad) => {
                self.count_bad(bad.to_string());
                return if bad == BadLine::Noise {
                    Outcome::Noise
                } else {
                    Outcome::Unusable(bad.to_string())
                };
            }
        };
        let outcome = match self.reading(&sentence, own) {
            Ok(Some(reading)) => {
                let outcome = Outcome::of(&reading);
                if take(reading) {
                    outcome
                } else {
                    Outcome::Unusable("it belongs to no call".to_owned())
                }
            }
            Ok(None) => Outcome::Unneeded,
            Err(Unusable::NoFix) => Outcome::NoFix,
            Err(unusable) => Outcome::Unusable(unusable.to_string()),
        };
        match &outcome {
            Outcome::Unusable(cause) => self.count_bad(format!("{sentence}: {cause}")),
            _ => self.counts.good += 1,
        }
        outcome
    }

    fn count_bad(&mut self, problem: String) {
        self.counts.bad += 1;
        self.counts.last_problem = Some(problem);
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
