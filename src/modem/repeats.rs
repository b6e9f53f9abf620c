//! Adding up the repeats of a distress alert (§ 1.6.2, § 10.4). Five alerts that are each too weak
//! can make one that is sure.

use super::{
    characters::Odds,
    layout::{ALERT, ALERT_LENGTH, CALLS},
    verdict::{Copies, Verdict, product},
};

const ALL_SHIPS: u8 = 116;

/// The odds at which one copy of a format specifier counts as detected.
const DETECTED: f64 = 10.0;

/// How much better one alert sent twice has to explain the audio than two different calls do.
const SAME_ALERT: f64 = 1e6;

/// All that was heard of one call, on one occasion or on several.
#[derive(Clone)]
pub struct Hearing {
    copies: Copies,
    /// The first and the second format specifier.
    formats: [Odds; 2],
    pub verdict: Verdict,
}

impl Hearing {
    pub fn new(copies: Copies, formats: [Odds; 2]) -> Self {
        let mut hearing = Self {
            verdict: copies.judge(&CALLS),
            copies,
            formats,
        };
        // § 4.2: these two alarm every ship in range, so each specifier has to be detected by itself.
        if matches!(hearing.verdict.symbols[0], Some(ALERT | ALL_SHIPS)) && !hearing.has_format_twice() {
            (hearing.verdict.symbols[0], hearing.verdict.valid) = (None, false);
        }
        hearing
    }

    pub fn has_format_twice(&self) -> bool {
        self.verdict.symbols[0]
            .is_some_and(|format| self.formats.iter().all(|odds| odds[usize::from(format)] > DETECTED))
    }

    pub fn seems_an_alert(&self) -> bool {
        self.verdict.likeliest.len() == ALERT_LENGTH && self.verdict.likeliest[0] == ALERT
    }

    /// This together with an earlier alert, if it needs the help and the two are plainly the same.
    pub fn helped_by(self, earlier: Option<&Self>) -> Self {
        let may_help = |earlier: &&Self| !self.verdict.valid && !self.copies.contradicts(&earlier.copies, ALERT_LENGTH);
        let Some(earlier) = earlier.filter(may_help) else {
            return self;
        };
        let formats = [0, 1].map(|i| product(&self.formats[i], &earlier.formats[i]));
        let together = Self::new(self.copies.join(&earlier.copies, ALERT_LENGTH), formats);
        let is_same = together.verdict.evidence > SAME_ALERT * self.verdict.evidence * earlier.verdict.evidence;
        if is_same && together.seems_an_alert() {
            together
        } else {
            self
        }
    }
}
