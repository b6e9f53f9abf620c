//! The tuners that listen to one stream of audio: one that stays at the expected pitch, and others for as long
//! as there seems to be a signal elsewhere.

use std::{collections::VecDeque, ops::RangeInclusive};

use super::{
    pitch_search::PitchSearch,
    selector::Heard,
    signal::{Pitch, Signal},
    tuner::Tuner,
};

/// Far above full scale, and far below where a sum of squares would overflow.
const MAX_AMPLITUDE: f32 = 1e5;

/// Audio is taken in pieces of at most this length, so that the search is acted on in time.
const PIECE_SECONDS: f64 = 0.25;

/// A tuner serves for a signal this close to its pitch. It reaches 75 Hz, and the search can be 25 Hz out.
const REACH_HZ: u32 = 50;

/// Both senses at six pitches, which is more calls than a voice channel has room for. It bounds the work that
/// speech and music cause.
const MAX_EXTRA_TUNERS: usize = 12;

/// A tuner is kept for so long after its signal was last found. That is longer than the search remembers.
const HOLD_SECONDS: f64 = 2.5;

pub struct TunerBank {
    sample_rate: f64,
    samples: u64,
    /// The first is at the expected pitch.
    tuners: Vec<Listening>,
    search: Option<PitchSearch>,
    /// The latest audio, for a new tuner to start on.
    recent: VecDeque<f32>,
}

struct Listening {
    tuner: Tuner,
    /// When the search last found a signal at its pitch, in seconds.
    found_at: f64,
    /// When it last heard dots or a call.
    heard_at: f64,
}

impl TunerBank {
    /// With `centres`, it also searches those for MF/HF signals in either sense.
    pub fn new(signal: Signal, expected: Pitch, centres: Option<RangeInclusive<u32>>, sample_rate: f64) -> Self {
        Self {
            sample_rate,
            samples: 0,
            tuners: vec![Listening::new(Tuner::new(signal, expected, sample_rate), 0.0)],
            search: centres.map(|centres| PitchSearch::new(centres, sample_rate)),
            recent: VecDeque::new(),
        }
    }

    /// Every copy of every call, as it ends.
    pub fn feed(&mut self, audio: &[f32]) -> Vec<Heard> {
        let mut calls = Vec::new();
        for piece in audio.chunks((PIECE_SECONDS * self.sample_rate) as usize) {
            let piece: Vec<f32> = piece.iter().copied().map(sanitised).collect();
            self.samples += piece.len() as u64;
            let now = self.now();
            for listening in &mut self.tuners {
                calls.extend(listening.tuner.feed(&piece));
                if listening.tuner.is_busy() {
                    listening.heard_at = now;
                }
            }
            self.search(&piece, &mut calls);
        }
        calls
    }

    /// Ends every call that is being received.
    pub fn flush(&mut self) -> Vec<Heard> {
        let tuners = self.tuners.iter_mut();
        tuners.flat_map(|listening| listening.tuner.flush()).collect()
    }

    pub fn expected(&self) -> &Tuner {
        &self.tuners[0].tuner
    }

    pub fn tuners(&self) -> impl Iterator<Item = &Tuner> {
        self.tuners.iter().map(|listening| &listening.tuner)
    }

    /// No call that the present tuners are still to give begins before this time, in seconds.
    pub fn horizon(&self) -> f64 {
        self.tuners().map(Tuner::horizon).fold(f64::INFINITY, f64::min)
    }

    fn now(&self) -> f64 {
        self.samples as f64 / self.sample_rate
    }

    fn search(&mut self, piece: &[f32], calls: &mut Vec<Heard>) {
        let Some(search) = &mut self.search else { return };
        let centres = search.feed(piece);
        self.recent.extend(piece);
        let kept = (PitchSearch::MAX_DELAY_SECONDS * self.sample_rate) as usize;
        self.recent.drain(..self.recent.len().saturating_sub(kept));

        let now = self.now();
        let is_spent = |extra: &mut Listening| now - extra.found_at > HOLD_SECONDS && extra.tuner.is_idle();
        self.tuners.extract_if(1.., is_spent).for_each(drop);
        for centre in centres {
            for inverted in [false, true] {
                calls.extend(self.listen_at(Pitch { centre, inverted }));
            }
        }
    }

    /// Sees that some tuner listens there. A new one may find calls in the audio that has gone by.
    fn listen_at(&mut self, pitch: Pitch) -> Vec<Heard> {
        let now = self.now();
        for listening in &mut self.tuners {
            let other = listening.tuner.pitch;
            // A signal that is being heard as a call is not also one in the other sense.
            let is_explained = now - listening.heard_at < HOLD_SECONDS;
            if other.centre.abs_diff(pitch.centre) <= REACH_HZ && (other.inverted == pitch.inverted || is_explained) {
                listening.found_at = now;
                return Vec::new();
            }
        }
        if self.tuners.len() > MAX_EXTRA_TUNERS && !self.drop_the_stalest() {
            return Vec::new();
        }
        let origin = now - self.recent.len() as f64 / self.sample_rate;
        let mut tuner = Tuner::found(pitch, self.sample_rate, origin);
        let calls = tuner.feed(self.recent.make_contiguous());
        self.tuners.push(Listening::new(tuner, now));
        calls
    }

    /// Makes room, if some extra tuner has no call in hand and no signal just now.
    fn drop_the_stalest(&mut self) -> bool {
        let now = self.now();
        let spare =
            (1..self.tuners.len()).filter(|&i| self.tuners[i].found_at < now && !self.tuners[i].tuner.is_busy());
        let stalest = spare.min_by(|&a, &b| self.tuners[a].found_at.total_cmp(&self.tuners[b].found_at));
        stalest.map(|place| self.tuners.remove(place)).is_some()
    }
}

impl Listening {
    fn new(tuner: Tuner, now: f64) -> Self {
        Self {
            tuner,
            found_at: now,
            heard_at: f64::NEG_INFINITY,
        }
    }
}

/// A sample that is not a number, or is absurdly large, counts as silence.
pub fn sanitised(sample: f32) -> f32 {
    if sample.abs() <= MAX_AMPLITUDE { sample } else { 0.0 }
}
