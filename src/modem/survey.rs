//! What a recording holds in place of a call, for telling the user why none was found.

use std::time::Duration;

use super::{
    bank::sanitised,
    fft::median,
    spectrogram::{GRID_HZ, Spectrogram, Spectrum},
};

/// Two of these always fit within a VHF call.
const PERIOD_SECONDS: f64 = 0.125;

/// Where tones are looked for.
const LOW_HZ: usize = 250;
const HIGH_HZ: usize = 2900;

/// A tone's power lies within this of its peak.
const TONE_WIDTH_HZ: usize = 70;

/// This and the next five are assumed, and tried on speech and noise. A tone stands so far above the noise.
const MIN_TONE_RATIO: f32 = 2.5;
/// One tone or two hold at least this share of all that is above the noise.
const MIN_TONE_SHARE: f32 = 0.75;
/// The weaker of two tones has at least this share of the other's power.
const MIN_BALANCE: f32 = 0.15;
/// Tones must stay put for so many periods, which a vowel does not.
const MIN_STEADY_PERIODS: usize = 20;
/// VHF tones stand so far above what lies on both sides of them.
const MIN_VHF_RATIO: f32 = 3.0;

/// Their hump is level to within this, 10 dB.
const MAX_VHF_TILT: f32 = 10.0;

/// Each is more telling than those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    /// One steady tone, in Hz.
    Carrier(usize),
    /// The broad hump of 1200 baud on 1300 and 2100 Hz.
    VhfTones,
    /// Two tones that stay put, in Hz.
    TwoTones(usize, usize),
}

pub struct Survey {
    sample_rate: u32,
    spectrogram: Spectrogram,
    samples: u64,
    /// The tones of the last period, and for how many they have been so.
    steady: Option<(Finding, usize)>,
    /// The most telling, and the time by which it had been heard.
    best: Option<(Finding, Duration)>,
}

impl Survey {
    pub fn new(sample_rate: u32) -> Self {
        Self {
            sample_rate,
            spectrogram: Spectrogram::new(f64::from(sample_rate), PERIOD_SECONDS),
            samples: 0,
            steady: None,
            best: None,
        }
    }

    pub fn feed(&mut self, audio: &[f32]) {
        for piece in audio.chunks(self.sample_rate as usize / 12) {
            self.samples += piece.len() as u64;
            let piece: Vec<f32> = piece.iter().copied().map(sanitised).collect();
            if !self.spectrogram.feed(&piece) {
                continue;
            }
            let before = self.steady.take();
            self.steady = tones(&self.spectrogram.recent()).map(|now| match before {
                Some((earlier, periods)) if now.is_like(earlier) => (now, periods + 1),
                _ => (now, 1),
            });
            match self.steady {
                Some((finding, periods)) if periods >= MIN_STEADY_PERIODS => self.note(finding),
                _ if has_vhf_tones(&self.spectrogram.of_last(2)) => self.note(Finding::VhfTones),
                _ => {}
            }
        }
    }

    pub fn finding(&self) -> Option<(Finding, Duration)> {
        self.best
    }

    fn note(&mut self, finding: Finding) {
        let is_new_kind = |best: Finding| std::mem::discriminant(&best) != std::mem::discriminant(&finding);
        if self.best.is_none_or(|(best, _)| is_new_kind(best) && finding > best) {
            self.best = Some((finding, Duration::from_secs(self.samples) / self.sample_rate));
        }
    }
}

impl Finding {
    fn is_like(self, other: Self) -> bool {
        let is_near = |a: usize, b: usize| a.abs_diff(b) <= 20;
        match (self, other) {
            (Self::Carrier(a), Self::Carrier(b)) => is_near(a, b),
            (Self::TwoTones(a, b), Self::TwoTones(c, d)) => is_near(a, c) && is_near(b, d),
            _ => false,
        }
    }
}

fn tones(spectrum: &Spectrum) -> Option<Finding> {
    let powers = spectrum.between(LOW_HZ, HIGH_HZ);
    let noise = median(&mut powers.to_vec());
    // What noise does by itself is left out of the excess.
    let mut excess: Vec<f32> = powers.iter().map(|power| (power - 1.4 * noise).max(0.0)).collect();
    let all: f32 = excess.iter().sum();
    let mut take_tone = || {
        let peak = (0..excess.len()).max_by(|&a, &b| excess[a].total_cmp(&excess[b]))?;
        if powers[peak] <= MIN_TONE_RATIO * noise {
            return None;
        }
        let width = TONE_WIDTH_HZ / GRID_HZ;
        let points = peak.saturating_sub(width)..(peak + width + 1).min(excess.len());
        let power: f32 = excess[points.clone()].iter().sum();
        let middle = points.clone().map(|point| point as f32 * excess[point]).sum::<f32>() / power;
        excess[points].fill(0.0);
        Some((LOW_HZ + GRID_HZ * middle.round() as usize, power))
    };
    let (first, first_power) = take_tone()?;
    match take_tone() {
        Some((second, power)) if power > MIN_BALANCE * first_power => {
            let finding = Finding::TwoTones(first.min(second), first.max(second));
            (first_power + power > MIN_TONE_SHARE * all).then_some(finding)
        }
        _ => (first_power > MIN_TONE_SHARE * all).then_some(Finding::Carrier(first)),
    }
}

/// The hump is filled all the way across, which one or two narrow tones do not do.
fn has_vhf_tones(spectrum: &Spectrum) -> bool {
    let level = |low: usize, high: usize| median(&mut spectrum.between(low, high).to_vec());
    let parts = [level(1150, 1500), level(1500, 1900), level(1900, 2250)];
    let hump = parts[0].min(parts[1]).min(parts[2]);
    parts.iter().all(|&part| part < MAX_VHF_TILT * hump)
        && hump > MIN_VHF_RATIO * level(350, 800).max(level(2600, 2950))
}
