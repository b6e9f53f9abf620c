//! Each alarm as an endless rodio source (Part 2 Table D.2 and D.3; M.493-16 § 12.1).

use std::{f32::consts::TAU, time::Duration};

use rodio::{ChannelCount, SampleRate, Source};

use crate::controller::Sound;

const SILENCE: f32 = 0.0;
/// Clear, but quiet enough to talk over.
const SOFT: f32 = 0.2;
/// Just short of full scale, so that resampling cannot clip it.
const LOUD: f32 = 0.9;
/// Each note fades in and out over this many seconds, so that it does not click.
const EDGE: f32 = 0.002;

/// Hertz and milliseconds, repeated. The first four are fixed by the standards; the others only
/// have to be unlike them and each other.
fn notes(sound: Sound) -> &'static [(f32, u32)] {
    match sound {
        Sound::TwoTone => &[(2200.0, 250), (1300.0, 250)],
        Sound::DistressAck => &[(2200.0, 500), (1300.0, 500)],
        Sound::Urgency => &[(2200.0, 250), (SILENCE, 250)],
        Sound::UrgencyAck => &[(2200.0, 500), (SILENCE, 500)],
        Sound::Routine => &[(660.0, 160), (830.0, 160), (990.0, 280), (SILENCE, 1400)],
        Sound::RoutineAck => &[(990.0, 160), (830.0, 160), (660.0, 280), (SILENCE, 1400)],
        Sound::SelfTerminating => &[(880.0, 120), (SILENCE, 80), (880.0, 120), (SILENCE, 900)],
        Sound::Discrete => &[(520.0, 300), (SILENCE, 900)],
        Sound::Warning => &[(700.0, 300), (500.0, 300), (SILENCE, 1400)],
        Sound::Count => &[(1700.0, 300), (SILENCE, 700)],
        Sound::Steady => &[(1700.0, 10_000)],
    }
}

/// The volume after so many seconds.
fn level(sound: Sound, seconds: f32) -> f32 {
    let rise = |from: f32, to: f32, progress: f32| from * (to / from).powf(progress.clamp(0.0, 1.0));
    match sound {
        // Soft for 10 s, then rising to full within the next 10.
        Sound::TwoTone | Sound::Urgency => rise(SOFT, LOUD, (seconds - 10.0) / 8.0),
        Sound::Routine => rise(SOFT * 0.75, SOFT * 1.5, seconds / 10.0),
        Sound::Count | Sound::Steady => LOUD,
        _ => SOFT * 1.5,
    }
}

pub struct Tone {
    sound: Sound,
    rate: SampleRate,
    note: usize,
    /// Samples into the note, and since the start.
    into_note: u32,
    played: u64,
}

impl Tone {
    pub fn new(sound: Sound, rate: SampleRate) -> Self {
        Self {
            sound,
            rate,
            note: 0,
            into_note: 0,
            played: 0,
        }
    }
}

impl Iterator for Tone {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let notes = notes(self.sound);
        let &(hertz, millis) = notes.get(self.note)?;
        let rate = self.rate.get() as f32;
        let (time, length) = (self.into_note as f32 / rate, millis as f32 / 1000.0);
        let edges = (time.min(length - time) / EDGE).clamp(0.0, 1.0);
        let sample = (TAU * (hertz * time).fract()).sin() * edges * level(self.sound, self.played as f32 / rate);
        self.into_note += 1;
        self.played += 1;
        if self.into_note as f32 >= length * rate {
            self.note = (self.note + 1) % notes.len();
            self.into_note = 0;
        }
        Some(sample)
    }
}

impl Source for Tone {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN
    }

    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

#[cfg(test)]
mod tests {
    use strum::IntoEnumIterator;

    use super::*;

    const RATE: usize = 16_000;

    fn play(sound: Sound, seconds: usize) -> Vec<f32> {
        Tone::new(sound, SampleRate::new(RATE as u32).unwrap())
            .take(seconds * RATE)
            .collect()
    }

    /// The pitch in each quarter of a second, by counting upward zero crossings.
    fn pitches(samples: &[f32]) -> Vec<f32> {
        let pitch = |part: &[f32]| part.windows(2).filter(|pair| pair[0] <= 0.0 && pair[1] > 0.0).count() as f32 * 4.0;
        samples.chunks(RATE / 4).map(pitch).collect()
    }

    fn peak(samples: &[f32], second: usize) -> f32 {
        samples[second * RATE..][..RATE]
            .iter()
            .fold(0.0, |peak, sample| peak.max(sample.abs()))
    }

    #[test]
    fn the_fixed_alarms_have_the_pitches_and_lengths_of_the_standards() {
        let expected = [
            (Sound::TwoTone, [2200.0, 1300.0, 2200.0, 1300.0]),
            (Sound::DistressAck, [2200.0, 2200.0, 1300.0, 1300.0]),
            (Sound::Urgency, [2200.0, 0.0, 2200.0, 0.0]),
            (Sound::UrgencyAck, [2200.0, 2200.0, 0.0, 0.0]),
        ];
        for (sound, quarters) in expected {
            for (heard, wanted) in pitches(&play(sound, 5)).into_iter().zip(quarters.into_iter().cycle()) {
                assert!(
                    (heard - wanted).abs() <= wanted * 0.01,
                    "{sound:?}: {heard} Hz for {wanted}"
                );
            }
        }
    }

    #[test]
    fn only_the_alarms_marked_in_table_d1_grow_louder() {
        for sound in [Sound::TwoTone, Sound::Urgency] {
            let samples = play(sound, 21);
            assert!((peak(&samples, 9) - peak(&samples, 0)).abs() < 0.01, "steady for 10 s");
            assert!(peak(&samples, 13) > peak(&samples, 9) * 1.5);
            assert!(
                peak(&samples, 19) >= peak(&play(Sound::Count, 1), 0) - 0.01,
                "as loud as the count by 20 s"
            );
        }
        let routine = play(Sound::Routine, 10);
        assert!(peak(&routine, 8) > peak(&routine, 0) * 1.5);
        for sound in Sound::iter().filter(|sound| !matches!(sound, Sound::TwoTone | Sound::Urgency | Sound::Routine)) {
            let samples = play(sound, 22);
            assert!(
                (peak(&samples, 20).max(peak(&samples, 21)) - peak(&samples, 0)).abs() < 0.01,
                "{sound:?}"
            );
        }
    }

    #[test]
    fn no_two_alarms_sound_alike() {
        let heard: Vec<Vec<f32>> = Sound::iter().map(|sound| pitches(&play(sound, 2))).collect();
        for (index, one) in heard.iter().enumerate() {
            assert!(!heard[..index].contains(one));
        }
    }

    #[test]
    fn the_count_sounds_once_a_second() {
        let sounding: Vec<bool> = pitches(&play(Sound::Count, 3))
            .chunks(2)
            .map(|half| half[0] > 0.0)
            .collect();
        assert_eq!(sounding, [true, false, true, false, true, false]);
    }
}
