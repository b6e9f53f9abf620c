//! Noticing an input that gives only lines which cannot be used.

use std::{sync::Arc, time::Duration};

use super::{Line, Unusable, line::BadLine};

/// So many bad lines in a row, and so long after the first, make a fault on an input that has never
/// given a good one. Chosen by judgement: a port that is opened in mid-sentence gives one or two.
const AT_FIRST: (u32, Duration) = (3, Duration::from_secs(2));
/// The same once it has, so that a burst of interference is no fault.
const AFTER_GOOD_LINES: (u32, Duration) = (10, Duration::from_secs(10));
/// As long as a sentence may be.
const EXAMPLE_LENGTH: usize = 82;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum LikelyCause {
    #[default]
    BaudRate,
    Format,
    Damage,
    Fields,
    NoChecksum,
}

impl LikelyCause {
    fn of(line: &Line, problem: Unusable) -> Self {
        match (line, problem) {
            (Line::Unchecked(sentence), Unusable::Line(_)) if sentence.has_address() => Self::NoChecksum,
            (Line::Bad(..), Unusable::Line(BadLine::Noise)) => Self::BaudRate,
            (_, Unusable::Line(BadLine::Noise | BadLine::TooLong)) => Self::Format,
            (_, Unusable::Line(_)) => Self::Damage,
            _ => Self::Fields,
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::BaudRate => {
                "The baud rate is probably wrong (try @4800, @38400 or @115200), or the wires are swapped, or it sends binary"
            }
            Self::Format => "It is probably set to another format than NMEA 0183 or an NMEA 2000 gateway's text",
            Self::Damage => "The wiring or the baud rate is probably at fault, or two talkers share the wire",
            Self::Fields => "The equipment probably writes its messages in a way that is not understood",
            Self::NoChecksum => "If the equipment sends no checksums, add /checksum=optional to the link",
        }
    }
}

/// An input has begun to give only unusable lines, or has ceased to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputFault {
    pub link: Arc<str>,
    pub cause: LikelyCause,
    /// With an example. `None` when the fault is over.
    pub detail: Option<String>,
}

/// Of one input.
#[derive(Default)]
pub struct Health {
    has_worked: bool,
    run: Option<BadRun>,
    told: Option<LikelyCause>,
}

/// The bad lines since the last good one.
struct BadRun {
    began: Duration,
    /// For each cause: how many lines, and the first with its problem.
    causes: Vec<(LikelyCause, u32, String)>,
}

impl Health {
    /// Gives the cause of the fault that this ends.
    pub fn note_good(&mut self) -> Option<LikelyCause> {
        self.has_worked = true;
        self.run = None;
        self.told.take()
    }

    pub fn note_bad(&mut self, now: Duration, line: &Line, problem: Unusable) {
        let run = self.run.get_or_insert(BadRun {
            began: now,
            causes: Vec::new(),
        });
        let cause = LikelyCause::of(line, problem);
        if let Some((_, count, _)) = run.causes.iter_mut().find(|(known, ..)| *known == cause) {
            *count = count.saturating_add(1);
        } else {
            let example: String = line.to_string().chars().take(EXAMPLE_LENGTH).collect();
            run.causes.push((cause, 1, format!("\"{example}\": {problem}")));
        }
    }

    /// When the fault is to be told of, unless a good line comes first.
    pub fn deadline(&self) -> Option<Duration> {
        let run = self.run.as_ref().filter(|_| self.told.is_none())?;
        let (lines, time) = if self.has_worked { AFTER_GOOD_LINES } else { AT_FIRST };
        let count: u64 = run.causes.iter().map(|(_, count, _)| u64::from(*count)).sum();
        // A radio may say nothing but the one call, so a whole sentence is evidence enough.
        let lacks_checksum = run.causes.iter().any(|(cause, ..)| *cause == LikelyCause::NoChecksum);
        if count >= u64::from(lines) || (lacks_checksum && !self.has_worked) {
            Some(run.began + time)
        } else {
            None
        }
    }

    pub fn poll(&mut self, now: Duration, link: &Arc<str>) -> Option<InputFault> {
        if self.deadline()? > now {
            return None;
        }
        let causes = &self.run.as_ref()?.causes;
        let (cause, _, example) = causes.iter().max_by_key(|(cause, count, _)| (count, cause))?;
        self.told = Some(*cause);
        Some(InputFault {
            link: Arc::clone(link),
            cause: *cause,
            detail: Some(format!(
                "{link} gives only lines that cannot be used, such as {example}. {}",
                cause.advice()
            )),
        })
    }
}
