//! The last few minutes of a voice channel, in constant memory.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

/// Samples a second.
pub const RATE: u32 = 8000;
pub const LENGTH: Duration = Duration::from_secs(4 * 60);
/// A receiver that has given nothing for this long has stopped. It gives eight blocks a second or more.
const GAP_TIMEOUT: Duration = Duration::from_secs(2);

pub fn samples_in(time: Duration) -> usize {
    (time.as_secs_f64() * f64::from(RATE)) as usize
}

pub fn duration_of(samples: usize) -> Duration {
    Duration::from_secs(samples as u64) / RATE
}

/// A sample's place is its number since the start. Zeros stand for a shut squelch, and for no receiver.
#[derive(Default)]
pub struct Tape {
    samples: VecDeque<i16>,
    end: u64,
    /// The place after the last sample that was not zero.
    sound_ends: Option<u64>,
    /// The receiver that feeds it, and when it last did.
    fed: Option<(usize, Instant)>,
    /// The time up to which a gap has been filled.
    filled_to: Option<Instant>,
}

impl Tape {
    /// Of several receivers it follows one, until that stops.
    pub fn add(&mut self, receiver: usize, now: Instant, sound: &[f32]) {
        if self.is_fed(now) && self.fed.is_some_and(|(feeder, _)| feeder != receiver) {
            return;
        }
        self.fill_gap(now);
        self.fed = Some((receiver, now));
        self.filled_to = Some(now);
        // A cast saturates, and takes what is not a number to zero.
        let sound: Vec<i16> = sound.iter().map(|it| (it * f32::from(i16::MAX)) as i16).collect();
        if let Some(last) = sound.iter().rposition(|&sample| sample != 0) {
            self.sound_ends = Some(self.end + last as u64 + 1);
        }
        self.push(&sound);
    }

    pub fn is_fed(&self, now: Instant) -> bool {
        self.fed.is_some_and(|(_, at)| now < at + GAP_TIMEOUT)
    }

    /// Time passes on the tape even while nothing feeds it.
    pub fn fill_gap(&mut self, now: Instant) {
        if !self.is_fed(now)
            && let Some(since) = self.filled_to.replace(now)
        {
            let gap = samples_in(now.saturating_duration_since(since));
            let held = gap.min(samples_in(LENGTH));
            self.end += (gap - held) as u64;
            self.push(&vec![0; held]);
        }
    }

    fn push(&mut self, sound: &[i16]) {
        let capacity = samples_in(LENGTH);
        let kept = &sound[sound.len().saturating_sub(capacity)..];
        self.samples.reserve_exact(capacity - self.samples.len());
        self.samples
            .drain(..(self.samples.len() + kept.len()).saturating_sub(capacity));
        self.samples.extend(kept);
        self.end += sound.len() as u64;
    }

    pub fn end(&self) -> u64 {
        self.end
    }

    /// How long ago it last had sound, if that is still on it.
    pub fn quiet_for(&self) -> Option<Duration> {
        let quiet = duration_of((self.end - self.sound_ends?) as usize);
        (quiet < LENGTH).then_some(quiet)
    }

    /// From `place` on, and no more than `limit`. What has run off the tape is left out.
    pub fn read(&self, place: u64, limit: usize) -> Vec<i16> {
        let available = self.end.saturating_sub(place).min(self.samples.len() as u64) as usize;
        let first = self.samples.len() - available;
        self.samples
            .range(first..first + available.min(limit))
            .copied()
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_the_last_four_minutes_and_never_more() {
        let (mut tape, start) = (Tape::default(), Instant::now());
        for second in 1..=300_u16 {
            let sound = [(f32::from(second) + 0.5) / 32767.0; 8000];
            tape.add(0, start + Duration::from_secs(second.into()), &sound);
        }
        let held = tape.read(0, usize::MAX);
        assert_eq!((held.len(), held[0], held[held.len() - 1]), (240 * 8000, 61, 300));
        assert_eq!(tape.samples.capacity(), 240 * 8000);
    }

    #[test]
    fn what_was_said_grows_old_while_the_receiver_is_down() {
        let (mut tape, start) = (Tape::default(), Instant::now());
        tape.add(0, start, &[0.5; 800]);
        tape.fill_gap(start + Duration::from_secs(100));
        assert_eq!(tape.quiet_for(), Some(Duration::from_secs(100)));
        tape.add(0, start + Duration::from_secs(3600), &[0.0; 800]);
        assert_eq!(tape.quiet_for(), None);
    }

    #[test]
    fn a_second_receiver_is_taken_only_when_the_first_stops() {
        let (mut tape, start) = (Tape::default(), Instant::now());
        tape.add(0, start, &[0.0; 800]);
        tape.add(1, start, &[0.5; 800]);
        assert_eq!(tape.quiet_for(), None);
        tape.add(1, start + Duration::from_secs(3), &[0.5; 800]);
        assert_eq!(tape.quiet_for(), Some(Duration::ZERO));
    }
}
