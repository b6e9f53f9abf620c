//! A serial port's speed, and finding it by listening.
//!
//! A DSC radio may be silent for hours and then say one line. So the search rests at the likeliest
//! rate until it hears something that it cannot read, and a rate that is found is never left.

use std::{
    fmt,
    str::FromStr,
    time::{Duration, Instant},
};

/// Likeliest first: IEC 61162-1's, IEC 61162-2's, then those of GNSS receivers and gateways.
pub const BAUD_RATES: [u32; 7] = [4800, 38_400, 9600, 115_200, 19_200, 57_600, 230_400];
/// Holds a whole line from an instrument that speaks every two seconds.
const DWELL: Duration = Duration::from_millis(2500);
/// A turn runs on for this long while bytes are coming, so that it does not cut a line in two.
const GRACE: Duration = Duration::from_millis(500);
/// Fewer unreadable bytes are taken for a plug going in. A DSC sentence at 38400 baud lasts as long
/// as seven bytes at 4800.
const MIN_GARBLED_BYTES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Baud {
    Fixed(u32),
    /// Only an input has anything to find it by.
    Auto,
}

impl Baud {
    /// The rate to open the port at.
    pub fn first(self) -> u32 {
        match self {
            Self::Fixed(rate) => rate,
            Self::Auto => BAUD_RATES[0],
        }
    }
}

impl FromStr for Baud {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        match text.parse() {
            Ok(rate @ 1..) => Ok(Self::Fixed(rate)),
            _ if text.eq_ignore_ascii_case("auto") => Ok(Self::Auto),
            _ => Err(()),
        }
    }
}

impl fmt::Display for Baud {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(rate) => write!(f, "{rate}"),
            Self::Auto => f.write_str("auto"),
        }
    }
}

/// The rate that an automatic port is at, and what is known of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BaudStatus {
    pub rate: u32,
    pub evidence: BaudEvidence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum BaudEvidence {
    /// Nothing has been heard to judge by.
    Unheard,
    /// Nothing has been heard yet, but this rate was found before.
    Remembered,
    /// Something was heard that could not be read, and each rate is being tried.
    Searching,
    /// The far end fell silent before its rate was found.
    Garbled,
    Found,
}

pub struct BaudSearch {
    /// The port still holds bytes that came at its former rate. They are read, but prove nothing.
    pub has_backlog: bool,
    status: BaudStatus,
    remembered: Option<u32>,
    /// The rates at which something unreadable was heard.
    refuted: Vec<u32>,
    /// How many rates in a row heard nothing.
    silent_rates: usize,
    /// When this rate's turn ends, and the bytes heard in it. At rest, the first byte starts a turn.
    turn: Option<(Instant, usize)>,
}

impl BaudSearch {
    pub fn new(remembered: Option<u32>) -> Self {
        let remembered = remembered.filter(|rate| BAUD_RATES.contains(rate));
        let (rate, evidence) = match remembered {
            Some(rate) => (rate, BaudEvidence::Remembered),
            None => (BAUD_RATES[0], BaudEvidence::Unheard),
        };
        Self {
            has_backlog: false,
            status: BaudStatus { rate, evidence },
            remembered,
            refuted: Vec::new(),
            silent_rates: 0,
            turn: None,
        }
    }

    /// For a port that has been opened again, and may have other equipment on it.
    pub fn restart(&mut self) {
        *self = Self::new(self.remembered);
    }

    pub fn status(&self) -> BaudStatus {
        self.status
    }

    /// A line came that no wrong rate could have made.
    pub fn lock(&mut self) {
        self.status.evidence = BaudEvidence::Found;
        self.remembered = Some(self.status.rate);
    }

    /// After every read, even one that gave no bytes.
    pub fn advance(&mut self, now: Instant, bytes: usize) {
        if self.status.evidence == BaudEvidence::Found || (self.turn.is_none() && bytes == 0) {
            return;
        }
        let (end, heard) = self.turn.get_or_insert((now + DWELL, 0));
        *heard += bytes;
        if now < *end || (bytes > 0 && now < *end + GRACE) {
            return;
        }
        let is_garbled = *heard >= MIN_GARBLED_BYTES;
        self.turn = None;
        if is_garbled {
            self.silent_rates = 0;
            if !self.refuted.contains(&self.status.rate) {
                self.refuted.push(self.status.rate);
            }
            self.try_next_rate(now);
        } else if self.status.evidence == BaudEvidence::Searching {
            // A port drops the bytes that it cannot frame, so a wrong rate can be a silent one.
            self.silent_rates += 1;
            if self.silent_rates < BAUD_RATES.len() {
                self.try_next_rate(now);
            } else {
                self.rest();
            }
        }
    }

    fn try_next_rate(&mut self, now: Instant) {
        let index = BAUD_RATES.iter().position(|&rate| rate == self.status.rate);
        self.status = BaudStatus {
            rate: BAUD_RATES[index.map_or(0, |index| index + 1) % BAUD_RATES.len()],
            evidence: BaudEvidence::Searching,
        };
        self.turn = Some((now + DWELL, 0));
    }

    /// A burst of noise is likelier than a new radio, so a remembered rate comes first.
    fn rest(&mut self) {
        if self.refuted.len() == BAUD_RATES.len() {
            self.refuted.clear();
        }
        let unrefuted = BAUD_RATES.into_iter().find(|rate| !self.refuted.contains(rate));
        self.status = BaudStatus {
            rate: self.remembered.or(unrefuted).unwrap_or(BAUD_RATES[0]),
            evidence: BaudEvidence::Garbled,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::{BaudEvidence::*, *};

    /// A search on virtual time, read ten times a second.
    struct Bench(BaudSearch, Instant);

    impl Bench {
        fn new(remembered: Option<u32>) -> Self {
            Self(BaudSearch::new(remembered), Instant::now())
        }

        fn noise(&mut self, bytes: usize) -> &mut Self {
            self.0.advance(self.1, bytes);
            self
        }

        fn silence(&mut self, seconds: u32) -> &mut Self {
            for _ in 0..seconds * 10 {
                self.1 += Duration::from_millis(100);
                self.noise(0);
            }
            self
        }

        /// A port that is faster than the sender frames none of its bytes.
        fn line_at(&mut self, rate: u32) -> &mut Self {
            let ours = self.0.status().rate;
            if ours == rate {
                self.0.lock();
            }
            self.noise(if ours <= rate { 20 } else { 0 })
        }

        fn status(&self) -> (u32, BaudEvidence) {
            (self.0.status().rate, self.0.status().evidence)
        }
    }

    #[test]
    fn an_instrument_that_speaks_every_two_seconds_is_found_at_any_rate_within_twenty() {
        for rate in BAUD_RATES {
            let mut bench = Bench::new(None);
            for _ in 0..10 {
                bench.line_at(rate).silence(2);
            }
            assert_eq!(bench.status(), (rate, Found));
        }
    }

    #[test]
    fn silence_and_a_click_move_nothing_and_prove_nothing() {
        for (remembered, expected) in [(None, (4800, Unheard)), (Some(9600), (9600, Remembered))] {
            assert_eq!(
                Bench::new(remembered).silence(3600).noise(2).silence(60).status(),
                expected
            );
        }
    }

    #[test]
    fn after_one_unreadable_call_it_waits_at_the_next_rate_and_reads_the_second() {
        let mut bench = Bench::new(None);
        assert_eq!(bench.line_at(38_400).silence(3600).status(), (38_400, Garbled));
        assert_eq!(bench.line_at(38_400).status(), (38_400, Found));
    }

    #[test]
    fn a_line_that_is_coming_as_a_turn_ends_is_not_cut() {
        let mut bench = Bench::new(None);
        bench.noise(1);
        bench.1 += DWELL;
        assert_eq!(bench.noise(30).status(), (4800, Unheard));
    }

    #[test]
    fn no_amount_of_noise_moves_a_rate_that_was_found() {
        let mut bench = Bench::new(None);
        bench.line_at(4800);
        for _ in 0..600 {
            assert_eq!(bench.noise(480).silence(1).status(), (4800, Found));
        }
    }

    #[test]
    fn a_remembered_rate_is_come_back_to_after_noise_but_gives_way_to_new_equipment() {
        let mut bench = Bench::new(Some(38_400));
        assert_eq!(bench.noise(100).silence(60).status(), (38_400, Garbled));
        for _ in 0..20 {
            bench.line_at(115_200).silence(1);
        }
        bench.0.restart();
        assert_eq!(bench.status(), (115_200, Remembered));
    }
}
