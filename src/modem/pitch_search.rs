//! Finds MF/HF signals at any pitch, by their two humps in the spectrum, 170 Hz apart.
//!
//! It only says where to listen. A false find costs some work and nothing else.

use std::{collections::VecDeque, ops::RangeInclusive};

use super::spectrogram::{Spectrogram, Spectrum};

/// From the centre to each tone, and to each flank, where a call has little power.
const TONE_HZ: usize = 85;
const FLANK_HZ: usize = 210;

/// How often the spectrum is searched.
const PERIOD_SECONDS: f64 = 0.5;

/// The step between the centres that are tried.
const STEP_HZ: usize = 10;
/// Finds this close are one signal.
const MIN_DISTANCE_HZ: u32 = 80;

/// How far both humps must stand above what lies beside them. A call at 3 dB gives about 2.
const MIN_CONTRAST: f32 = 1.5;

/// A find counts once it has been made again so many periods later. Noise is then left out, and a call at
/// the expected pitch has had time to be recognised.
const CONFIRM_PERIODS: usize = 3;

/// A call's sidebands fall by 12 dB an octave, and at this distance would be as strong as the call. A find under
/// that curve is only splatter.
const SPLATTER_HZ: f32 = 100.0;

pub struct PitchSearch {
    centres: RangeInclusive<u32>,
    spectrogram: Spectrogram,
    /// What was found after each of the last few periods.
    finds: VecDeque<Vec<u32>>,
}

impl PitchSearch {
    /// The longest that it takes to find a call, with a margin for a fade.
    pub const MAX_DELAY_SECONDS: f64 = 8.0;

    /// The centres lie between 300 and 2750 Hz.
    pub fn new(centres: RangeInclusive<u32>, sample_rate: f64) -> Self {
        Self {
            centres,
            spectrogram: Spectrogram::new(sample_rate, PERIOD_SECONDS),
            finds: VecDeque::from(vec![Vec::new(); CONFIRM_PERIODS]),
        }
    }

    /// Takes less than half a second of audio. Twice a second it gives the centres in Hz at which there seem to
    /// be signals, the strongest first.
    pub fn feed(&mut self, audio: &[f32]) -> Vec<u32> {
        if !self.spectrogram.feed(audio) {
            return Vec::new();
        }
        let mut centres = self.find(&self.spectrogram.recent());
        self.finds.push_back(centres.clone());
        let earlier = self.finds.pop_front().unwrap_or_default();
        centres.retain(|centre| earlier.iter().any(|other| other.abs_diff(*centre) < MIN_DISTANCE_HZ));
        centres
    }

    fn find(&self, spectrum: &Spectrum) -> Vec<u32> {
        let mut finds = Vec::new();
        for centre in self.centres.clone().step_by(STEP_HZ) {
            let hz = centre as usize;
            // By the weaker hump and two of three floors, so that one carrier or neighbour, or the edge of the
            // radio's filter, changes nothing.
            let hump = spectrum.around(hz - TONE_HZ).min(spectrum.around(hz + TONE_HZ));
            let floors = [hz - FLANK_HZ, hz, hz + FLANK_HZ].map(|hz| spectrum.around(hz));
            if floors.iter().filter(|&&floor| hump > MIN_CONTRAST * floor).count() >= 2 {
                finds.push((centre, hump));
            }
        }
        finds.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut kept: Vec<(u32, f32)> = Vec::new();
        for (centre, hump) in finds {
            let stands_clear = |&(other, stronger): &(u32, f32)| {
                let distance = other.abs_diff(centre);
                distance > MIN_DISTANCE_HZ && hump > stronger * (SPLATTER_HZ / distance as f32).powi(4)
            };
            if kept.iter().all(stands_clear) {
                kept.push((centre, hump));
            }
        }
        kept.into_iter().map(|(centre, _)| centre).collect()
    }
}
