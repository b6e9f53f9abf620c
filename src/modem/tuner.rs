//! Listens at one pitch of the audio, in one sense.
//!
//! On MF/HF it listens twice: directly, and through the notch. The notch is slow, and can mistake a run of one
//! character for a carrier, so what it hears is only ever a second chance.

use std::time::Duration;

use super::{
    baseband::SAMPLES_PER_BIT,
    decoded::Decoded,
    demodulator::{Demodulated, Demodulator, END_OVERLAP, LONGEST_CALL},
    filter::{BandPass, Passband},
    notch::Notch,
    selector::Heard,
    signal::{Pitch, Signal},
};

/// Audio is taken in pieces of about so many bits, however it is handed over. Assumed: short beside the
/// history that is kept.
const PIECE_BITS: f64 = 48.0;

/// The notched signal is searched for so long after a carrier: until a phasing under it would have been seen.
const CARRIER_HOLD: usize = 200 * SAMPLES_PER_BIT;

pub struct Tuner {
    signal: Signal,
    pub pitch: Pitch,
    is_expected: bool,
    /// The time of its first sample, in seconds.
    origin: f64,
    piece: usize,
    filter: BandPass,
    direct: Demodulator,
    notched: Option<(Notch, Demodulator)>,
    /// Of the present or last call, in cycles a bit.
    mistuning: Option<f64>,
}

impl Tuner {
    /// At a pitch where a search found something, from `origin` seconds on.
    pub fn found(pitch: Pitch, sample_rate: f64, origin: f64) -> Self {
        Self {
            is_expected: false,
            origin,
            ..Self::new(Signal::Hf, pitch, sample_rate)
        }
    }

    /// At the pitch where calls should be.
    pub fn new(signal: Signal, pitch: Pitch, sample_rate: f64) -> Self {
        let baud = f64::from(signal.baud());
        // Assumed: wide enough for both tones, their sidebands and the mistuning that is searched.
        let (half_width_hz, bits) = match signal {
            Signal::Vhf => (1700.0, 2.0),
            Signal::Hf => (350.0, 1.25),
        };
        let band = Passband {
            centre_hz: f64::from(pitch.centre),
            half_width_hz,
            seconds: bits / baud,
            moved_to_hz: 0.0,
        };
        Self {
            signal,
            pitch,
            is_expected: true,
            origin: 0.0,
            piece: (PIECE_BITS * sample_rate / baud) as usize,
            filter: BandPass::of_audio(band, sample_rate, baud * SAMPLES_PER_BIT as f64),
            direct: Demodulator::new(signal),
            notched: (signal == Signal::Hf).then(|| (Notch::new(), Demodulator::new(signal))),
            mistuning: None,
        }
    }

    pub fn feed(&mut self, audio: &[f32]) -> Vec<Heard> {
        let mut calls = Vec::new();
        for piece in audio.chunks(self.piece) {
            for call in self.demodulate(piece) {
                self.mistuning = Some(call.mistuning);
                calls.push(self.describe(call));
            }
            let present = self.demodulators().find_map(Demodulator::mistuning);
            self.mistuning = present.or(self.mistuning);
        }
        calls
    }

    /// Feeds silence until every call has ended.
    pub fn flush(&mut self) -> Vec<Heard> {
        let silence = vec![0.0; self.piece];
        let end = self.direct.end() + 2 * Notch::MAX_DELAY;
        let mut calls = Vec::new();
        while self.direct.end() < end || !self.is_idle() {
            calls.extend(self.feed(&silence));
        }
        calls
    }

    pub fn is_idle(&self) -> bool {
        self.demodulators().all(Demodulator::is_idle)
    }

    pub fn is_busy(&self) -> bool {
        self.demodulators().any(Demodulator::is_busy)
    }

    /// No call that is still to be given begins before this time, in seconds.
    pub fn horizon(&self) -> f64 {
        let oldest = self.demodulators().map(Demodulator::horizon).min();
        self.seconds_at(oldest.unwrap_or(0) as f64)
    }

    /// The pitch of the present or last call, in Hz.
    pub fn last_centre(&self) -> Option<f64> {
        self.mistuning.map(|mistuning| self.centre_at(mistuning))
    }

    fn demodulate(&mut self, piece: &[f32]) -> Vec<Demodulated> {
        let mut samples = self.filter.feed(piece);
        if self.pitch.inverted {
            samples.iter_mut().for_each(|sample| *sample = sample.conj());
        }
        self.direct.push(&samples);
        let mut calls = self.direct.advance();
        if let Some((notch, second)) = &mut self.notched {
            second.push(&notch.feed(&samples));
            for call in calls.iter().filter(|call| call.valid) {
                second.skip_to((call.end - END_OVERLAP) as usize);
            }
            if is_in_use(notch, second) {
                for call in second.advance() {
                    if call.valid {
                        self.direct.skip_to((call.end - END_OVERLAP) as usize);
                    }
                    calls.push(call);
                }
            } else {
                // A carrier that comes up in the middle of a call sends the search back to the call's start.
                second.skip_to(second.end().saturating_sub(LONGEST_CALL));
            }
        }
        calls
    }

    fn demodulators(&self) -> impl Iterator<Item = &Demodulator> {
        let notched = self.notched.iter().filter(|(notch, second)| is_in_use(notch, second));
        std::iter::once(&self.direct).chain(notched.map(|(_, second)| second))
    }

    fn describe(&self, call: Demodulated) -> Heard {
        let centre = self.centre_at(call.mistuning);
        Heard {
            signal: self.signal,
            end: self.seconds_at(call.end),
            hz: centre,
            weaker_tone_snr: call.weaker_tone_snr,
            is_expected: self.is_expected,
            call: Decoded {
                sequence: call.sequence,
                valid: call.valid,
                start: Duration::try_from_secs_f64(self.seconds_at(call.start)).unwrap_or_default(),
                snr: call.snr,
                centre: centre as f32,
                inverted: self.pitch.inverted,
                frequency: None,
            },
        }
    }

    fn seconds_at(&self, sample: f64) -> f64 {
        self.origin + sample / SAMPLES_PER_BIT as f64 / f64::from(self.signal.baud())
    }

    fn centre_at(&self, mistuning: f64) -> f64 {
        let sense = if self.pitch.inverted { -1.0 } else { 1.0 };
        f64::from(self.pitch.centre) + sense * mistuning * f64::from(self.signal.baud())
    }
}

/// With no carrier the notch changes nothing, and the work of a second demodulator is saved.
fn is_in_use(notch: &Notch, second: &Demodulator) -> bool {
    notch.was_needed_within(CARRIER_HOLD) || !second.is_idle()
}
