//! What the loudspeaker plays: an alarm, if there is one, over the voice.

use super::{tone::Tone, voice::Voice};

/// The voice's peak by itself. Speech averages 10 dB less, which is below the softest alarm.
const VOICE_ALONE: f32 = 0.4;
/// Its peak under an alarm: 14 dB below the softest, and with the loudest still short of full scale.
const VOICE_UNDER_ALARM: f32 = 0.03;

pub struct Mix {
    alarm: Option<Tone>,
    voice: Voice,
    block: std::vec::IntoIter<i16>,
    /// The two voice samples that the output lies between, and how far it is from the first to the second.
    between: [f32; 2],
    fraction: f32,
    step: f32,
}

impl Mix {
    pub fn new(alarm: Option<Tone>, voice: Voice, rate: u32) -> Self {
        Self {
            alarm,
            voice,
            block: Vec::new().into_iter(),
            between: [0.0; 2],
            fraction: 0.0,
            step: Voice::RATE as f32 / rate.max(1) as f32,
        }
    }

    fn next_voice(&mut self) -> f32 {
        self.fraction += self.step;
        while self.fraction >= 1.0 {
            self.fraction -= 1.0;
            if self.block.len() == 0 {
                self.block = self.voice.next_block().unwrap_or_default().into_iter();
            }
            let next = self.block.next().map_or(self.between[1], |it| f32::from(it) / 32768.0);
            self.between = [self.between[1], next];
        }
        self.between[0] + (self.between[1] - self.between[0]) * self.fraction
    }
}

impl Iterator for Mix {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let voice = self.next_voice();
        Some(match self.alarm.as_mut().and_then(Tone::next) {
            Some(alarm) => alarm + voice * VOICE_UNDER_ALARM,
            None => voice * VOICE_ALONE,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use rodio::SampleRate;
    use strum::IntoEnumIterator;

    use super::*;
    use crate::{audio::voice::Clip, controller::Sound};

    const RATE: u32 = 44_100;

    /// A second of the mix, while a note of 400 Hz is played back at full scale.
    fn mixed(alarm: Option<Tone>) -> Vec<f32> {
        let voice = Voice::default();
        let note = (0..16_000_u16).map(|index| ((TAU * f32::from(index) / 20.0).sin() * 32767.0) as i16);
        voice.play(Clip::Replay, &note.collect::<Vec<_>>());
        Mix::new(alarm, voice, RATE).take(RATE as usize).collect()
    }

    #[test]
    fn the_voice_keeps_its_pitch_at_the_loudspeakers_rate() {
        let rises = mixed(None).windows(2).filter(|it| it[0] <= 0.0 && it[1] > 0.0).count();
        assert!((399..=401).contains(&rises), "{rises}");
    }

    #[test]
    fn every_alarm_is_unchanged_and_at_least_12_db_above_the_loudest_voice() {
        for sound in Sound::iter() {
            let tone = || Tone::new(sound, SampleRate::new(RATE).unwrap());
            let (mut alarm_peak, mut voice_peak) = (0.0f32, 0.0f32);
            for (both, alarm) in mixed(Some(tone())).into_iter().zip(tone()) {
                alarm_peak = alarm_peak.max(alarm.abs());
                voice_peak = voice_peak.max((both - alarm).abs());
            }
            assert!(voice_peak > 0.0 && alarm_peak > 4.0 * voice_peak, "{sound:?}");
        }
    }
}
