//! Adding up the repeats of a distress alert (§ 1.6.2, § 10.4). Five alerts that are each too weak
//! can make one that is sure.

use super::{
    characters::Odds,
    decision::{CombinedCopies, Decision, product},
    layout::{ALERT_LENGTH, CALLS, FORMATS},
};
use crate::dsc::symbols::{FORMAT_ALERT, FORMAT_ALL_SHIPS};

/// The odds at which one copy of a format specifier counts as detected. Assumed.
const MIN_FORMAT_ODDS: f64 = 10.0;

/// Two copies that both rule a symbol out give it 0.017, and one beside an empty slot gives it 0.13.
const CONTRADICTED_ODDS: f64 = 0.02;

/// How much better one alert sent twice has to explain the audio than two different calls do. Assumed.
const MIN_SAME_ALERT_RATIO: f64 = 1e6;

/// The odds of every symbol of one call, from one transmission or several, and the decision on them.
#[derive(Clone)]
pub struct SoftCall {
    copies: CombinedCopies,
    /// The first and the second format specifier.
    formats: [Odds; 2],
    pub decision: Decision,
}

impl SoftCall {
    pub fn new(copies: CombinedCopies, formats: [Odds; 2]) -> Self {
        let mut soft_call = Self {
            decision: copies.decide(&CALLS),
            copies,
            formats,
        };
        // § 4.2: these two alarm every ship in range, so each specifier has to be detected by itself.
        if matches!(soft_call.decision.symbols[0], Some(FORMAT_ALERT | FORMAT_ALL_SHIPS))
            && !soft_call.has_format_twice()
        {
            soft_call.decision.symbols[0] = None;
            soft_call.decision.valid = false;
        }
        // A call that is taken up two slots late has its address where its second specifier should be.
        if soft_call.formats_differ() {
            soft_call.decision.symbols[0] = None;
            soft_call.decision.valid = false;
        }
        soft_call
    }

    pub fn has_format_twice(&self) -> bool {
        self.decision.symbols[0].is_some_and(|format| {
            self.formats
                .iter()
                .all(|odds| odds[usize::from(format)] > MIN_FORMAT_ODDS)
        })
    }

    pub fn has_known_format(&self) -> bool {
        FORMATS.contains(&self.decision.likeliest[0])
    }

    /// Whether both copies of either specifier are plainly something else than was decided.
    fn formats_differ(&self) -> bool {
        let format = usize::from(self.decision.likeliest[0]);
        self.formats.iter().any(|odds| odds[format] < CONTRADICTED_ODDS)
    }

    pub fn seems_an_alert(&self) -> bool {
        self.decision.likeliest.len() == ALERT_LENGTH && self.decision.likeliest[0] == FORMAT_ALERT
    }

    /// This together with an earlier alert, if it needs the help and the two are plainly the same.
    pub fn combined_with(self, earlier: Option<&Self>) -> Self {
        let Some(earlier) = earlier else {
            return self;
        };
        if self.decision.valid || self.copies.contradicts(&earlier.copies, ALERT_LENGTH) {
            return self;
        }
        let formats = [0, 1].map(|i| product(&self.formats[i], &earlier.formats[i]));
        let together = Self::new(self.copies.join(&earlier.copies, ALERT_LENGTH), formats);
        let is_same =
            together.decision.evidence > MIN_SAME_ALERT_RATIO * self.decision.evidence * earlier.decision.evidence;
        if is_same && together.seems_an_alert() {
            together
        } else {
            self
        }
    }
}
