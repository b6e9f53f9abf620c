//! Finding a tuner's gain: enough to lift the noise clear of an eight-bit converter's own, and no more.
//!
//! The figures are assumed, and have met no real tuner.

/// One sample in so many is looked at. It is prime, so that it keeps step with no tone.
const STRIDE: usize = 17;
/// Four steps of the converter, which is 23 dB above its rounding.
const MIN_RMS: f32 = 4.0 / 127.5;
const CLIPPED: f32 = 0.99;
/// A share of the samples. A crash of static clips fewer, and is no reason to go deaf.
const MAX_CLIPPED: f32 = 0.02;
/// About 5 dB, so that the whole range is crossed in five seconds.
const STEPS_AT_ONCE: u32 = 3;

pub struct GainControl {
    pub step: u32,
    pub steps: u32,
    /// How many samples are looked at for each decision: those of half a second.
    window: usize,
    seen: usize,
    clipped: usize,
    energy: f32,
}

impl GainControl {
    pub fn new(steps: u32, sample_rate: u32) -> Self {
        Self {
            step: steps * 2 / 3,
            steps,
            window: sample_rate as usize / 2 / STRIDE,
            seen: 0,
            clipped: 0,
            energy: 0.0,
        }
    }

    /// A new step, when one is called for.
    pub fn feed(&mut self, samples: &[[f32; 2]]) -> Option<u32> {
        for &[i, q] in samples.iter().step_by(STRIDE) {
            self.seen += 1;
            self.clipped += usize::from(i.abs().max(q.abs()) > CLIPPED);
            self.energy += (i * i + q * q) / 2.0;
        }
        if self.seen < self.window {
            return None;
        }
        let seen = std::mem::take(&mut self.seen) as f32;
        let clipped = std::mem::take(&mut self.clipped) as f32 / seen;
        let rms = (std::mem::take(&mut self.energy) / seen).sqrt();
        let before = self.step;
        if clipped > MAX_CLIPPED {
            self.step = self.step.saturating_sub(STEPS_AT_ONCE);
        } else if rms < MIN_RMS {
            self.step = (self.step + STEPS_AT_ONCE).min(self.steps.saturating_sub(1));
        }
        (self.step != before).then_some(self.step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The amplitude at the converter after five seconds, from a tuner with 29 steps of 1.75 dB.
    fn settle(control: &mut GainControl, at_aerial: f32) -> f32 {
        let amplitude = |step: u32| at_aerial * 10f32.powf(step as f32 * 1.75 / 20.0);
        for _ in 0..10 {
            let sample = |index: u16| {
                let (q, i) = f32::from(index).sin_cos();
                [i, q].map(|part| (part * amplitude(control.step)).clamp(-1.0, 1.0))
            };
            control.feed(&(0..5000).map(sample).collect::<Vec<_>>());
        }
        amplitude(control.step)
    }

    #[test]
    fn the_gain_falls_for_a_transmitter_alongside_and_comes_back_after_it() {
        let mut control = GainControl::new(29, 10_000);
        for at_aerial in [0.0003, 0.5, 0.0003] {
            let amplitude = settle(&mut control, at_aerial);
            assert!((0.04..1.0).contains(&amplitude), "{amplitude}");
        }
        settle(&mut control, 0.0);
        assert_eq!(control.step, 28);
    }
}
