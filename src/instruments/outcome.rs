//! What was made of one line, for an installer to see.

use super::{Line, Reading, Unusable, line::BadLine};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Outcome {
    Position,
    /// From a receiver that is still searching.
    NoFix,
    Motion,
    Ais,
    Command,
    Call,
    Expansion,
    /// A good line that is of no interest, or that awaits the rest of its message.
    Other,
    Noise,
    Unusable(Unusable),
}

impl Outcome {
    pub fn of_reading(reading: &Reading) -> Self {
        match reading {
            Reading::Fix(_) => Self::Position,
            Reading::Motion(_) => Self::Motion,
            Reading::Ais(_) => Self::Ais,
            Reading::Command(_) => Self::Command,
            Reading::Call(..) | Reading::BusCall(_) => Self::Call,
            Reading::Expansion(..) => Self::Expansion,
        }
    }

    pub fn of_problem(line: &Line, problem: Unusable) -> Self {
        match (line, problem) {
            (Line::Bad(BadLine::Noise, _), _) => Self::Noise,
            (_, Unusable::NoFix) => Self::NoFix,
            _ => Self::Unusable(problem),
        }
    }
}
