//! Telling a voice channel that is in use from one that is idle.
//!
//! An idle channel is silent behind a squelch, or a steady hiss without one. Speech stands well
//! above its own pauses, and for longer than a crash of static. The figures were chosen on
//! synthetic speech and noise, and have not met a real receiver.

use std::collections::VecDeque;

/// A frame is shorter than a syllable.
const FRAMES_A_SECOND: u32 = 20;
/// The quiet level is the lowest of the last 10 s, in which any speaker draws breath.
const FRAMES_KEPT: usize = 200;
/// Of the last 2 s, a third must be loud.
const RECENT_FRAMES: usize = 40;
const MIN_LOUD_FRAMES: usize = 13;
/// In power: 8 dB over the quiet level, and over -50 dB of full scale.
const LOUD_RATIO: f32 = 6.3;
const MIN_LOUD_POWER: f32 = 1e-5;

pub struct SpeechDetector {
    frame_length: usize,
    frame: Vec<f32>,
    /// Of each frame, oldest first.
    powers: VecDeque<f32>,
}

impl SpeechDetector {
    pub fn new(rate: u32) -> Self {
        Self {
            frame_length: (rate / FRAMES_A_SECOND).max(1) as usize,
            frame: Vec::new(),
            powers: VecDeque::new(),
        }
    }

    pub fn feed(&mut self, samples: &[f32]) {
        for &sample in samples {
            self.frame.push(sample);
            if self.frame.len() == self.frame_length {
                self.end_frame();
            }
        }
    }

    fn end_frame(&mut self) {
        let length = self.frame_length as f32;
        let offset = self.frame.iter().sum::<f32>() / length;
        if self.powers.len() == FRAMES_KEPT {
            self.powers.pop_front();
        }
        self.powers.push_back(
            self.frame
                .drain(..)
                .map(|sample| (sample - offset).powi(2))
                .sum::<f32>()
                / length,
        );
    }

    pub fn hears_speech(&self) -> bool {
        let quiet = self.powers.iter().copied().fold(f32::INFINITY, f32::min);
        let threshold = (quiet * LOUD_RATIO).max(MIN_LOUD_POWER);
        self.powers
            .iter()
            .rev()
            .take(RECENT_FRAMES)
            .filter(|&&power| power > threshold)
            .count()
            >= MIN_LOUD_FRAMES
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;

    /// The part of 20 s of noise, at a level that changes with time, that passes for speech.
    fn share_of_speech(level: impl Fn(f32) -> f32) -> f32 {
        let (mut detector, mut rng) = (SpeechDetector::new(8000), Xoshiro256PlusPlus::seed_from_u64(1));
        let mut heard = 0;
        for tenth in 0..200 {
            let level = level(tenth as f32 / 10.0);
            detector.feed(
                &(0..800)
                    .map(|_| rng.random_range(-1.0..1.0) * level)
                    .collect::<Vec<f32>>(),
            );
            heard += u8::from(detector.hears_speech());
        }
        f32::from(heard) / 200.0
    }

    #[test]
    fn syllables_are_speech_over_silence_or_hiss() {
        for hiss in [0.0, 0.05] {
            assert!(share_of_speech(|time| if time % 0.5 < 0.3 { 0.3 } else { hiss }) > 0.9);
        }
    }

    #[test]
    fn silence_hiss_and_crashes_of_static_are_not() {
        assert_eq!(share_of_speech(|_| 0.0), 0.0);
        assert_eq!(share_of_speech(|_| 0.3), 0.0);
        assert_eq!(share_of_speech(|time| if time % 1.5 < 0.15 { 0.9 } else { 0.05 }), 0.0);
    }
}
