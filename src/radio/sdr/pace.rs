//! Whether samples keep up with the clock. rtl_tcp numbers nothing, so that is the only sign of a loss.
//!
//! A network delays samples and then delivers them in a rush. Only lag that is never made up is loss.

use std::time::Duration;

/// In seconds. Two of rtl_tcp's blocks, and half of the shortest call.
const MAX_LAG: f64 = 0.25;
/// Lag that lasts this long is not going to be made up. Assumed to cover a wireless link's retries.
const CATCH_UP_TIME: Duration = Duration::from_secs(2);
/// How far the two clocks may differ: five times the worst crystal.
const MAX_DRIFT: f64 = 0.001;
/// A new stream counts as a watch after this.
const TRIAL: Duration = Duration::from_secs(1);
/// One that has been failing has to lose under 1 % for longer, or the fault would come and go.
const RETRIAL: Duration = Duration::from_secs(5);
const MAX_LAG_IN_RETRIAL: f64 = 0.05;
/// In seconds, and as a share of the time: more than a server can have had waiting.
const MAX_LEAD: f64 = 2.0;
const MAX_LEAD_SHARE: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PaceFault {
    #[error("samples are being lost: the server, the network or this computer is too slow")]
    Shortfall,
    #[error("it sends more samples than were asked for, so its frequencies cannot be trusted")]
    Surplus,
}

/// Every time is counted from the connection.
pub struct Pace {
    sample_rate: f64,
    is_retrial: bool,
    received: u64,
    first: Option<Duration>,
    latest: Duration,
    /// In seconds: the lag of the last samples, and the least that has been seen, which is the link's own delay.
    lag: f64,
    least_lag: f64,
    last_on_time: Duration,
}

impl Pace {
    /// `before` is what ended the last connection.
    pub fn new(sample_rate: u32, before: Option<PaceFault>) -> Self {
        Self {
            sample_rate: sample_rate.into(),
            is_retrial: before.is_some(),
            received: 0,
            first: None,
            latest: Duration::ZERO,
            lag: 0.0,
            least_lag: f64::INFINITY,
            last_on_time: Duration::ZERO,
        }
    }

    pub fn note(&mut self, now: Duration, samples: usize) {
        self.first.get_or_insert(now);
        self.received += samples as u64;
        self.lag = now.as_secs_f64() - self.received as f64 / self.sample_rate;
        let drift = MAX_DRIFT * now.saturating_sub(self.latest).as_secs_f64();
        self.least_lag = self.lag.min(self.least_lag + drift);
        self.latest = now;
        let allowed = if self.is_retrial && !self.is_proven() {
            MAX_LAG_IN_RETRIAL
        } else {
            MAX_LAG
        };
        if self.lag - self.least_lag <= allowed {
            self.last_on_time = now;
        }
    }

    /// Whether it has kept time for long enough to be believed.
    pub fn is_proven(&self) -> bool {
        let trial = if self.is_retrial { RETRIAL } else { TRIAL };
        self.first.is_some_and(|first| self.last_on_time >= first + trial)
    }

    pub fn fault(&self) -> Option<PaceFault> {
        if self.latest > self.last_on_time + CATCH_UP_TIME {
            Some(PaceFault::Shortfall)
        } else if -self.lag > MAX_LEAD + MAX_LEAD_SHARE * self.latest.as_secs_f64() {
            Some(PaceFault::Surplus)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RATE: u32 = 1_024_000;
    /// rtl_tcp's, which lasts 0.128 s.
    const BLOCK: usize = 131_072;

    /// `arrival` gives the time at which a block comes, from that at which it was made.
    fn first_fault(pace: &mut Pace, seconds: f64, arrival: impl Fn(f64) -> f64) -> Option<(PaceFault, f64)> {
        (1..(seconds / 0.128) as u32).find_map(|block| {
            let now = arrival(f64::from(block) * 0.128);
            pace.note(Duration::from_secs_f64(now), BLOCK);
            pace.fault().map(|fault| (fault, now))
        })
    }

    #[test]
    fn a_day_with_a_poor_crystal_and_a_link_that_pauses_is_no_fault() {
        for clock in [1.0002, 0.9998] {
            let mut pace = Pace::new(RATE, None);
            let held_up = |made: f64| made.max((made / 60.0).floor() * 60.0 + 1.5) * clock;
            assert_eq!(first_fault(&mut pace, 86_400.0, held_up), None);
            assert!(pace.is_proven());
        }
    }

    #[test]
    fn a_loss_is_found_whether_it_is_steady_or_sudden() {
        let found = |arrival: fn(f64) -> f64| first_fault(&mut Pace::new(RATE, None), 7200.0, arrival).unwrap();
        assert!(matches!(found(|made| made * 2.0), (PaceFault::Shortfall, ..3.5)));
        assert!(matches!(found(|made| made * 1.02), (PaceFault::Shortfall, ..20.0)));
        let sudden = found(|made| if made > 3600.0 { made + 0.4 } else { made });
        assert!(matches!(sudden, (PaceFault::Shortfall, 3600.0..3603.0)));
    }

    #[test]
    fn a_server_that_still_loses_samples_is_not_believed_again() {
        let mut pace = Pace::new(RATE, Some(PaceFault::Shortfall));
        assert!(first_fault(&mut pace, 60.0, |made| made * 1.02).is_some() && !pace.is_proven());
        let mut pace = Pace::new(RATE, Some(PaceFault::Shortfall));
        assert!(first_fault(&mut pace, 6.0, |made| made).is_none() && pace.is_proven());
    }

    #[test]
    fn a_server_that_keeps_to_its_own_sample_rate_is_found() {
        let found = first_fault(&mut Pace::new(RATE, None), 60.0, |made| made / 2.0);
        assert!(matches!(found, Some((PaceFault::Surplus, ..3.0))));
    }
}
