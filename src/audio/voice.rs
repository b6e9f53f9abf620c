//! Channel 16 as the loudspeaker is to give it: live, played back, or not at all.

use std::{
    sync::{Arc, Mutex, TryLockError},
    time::{Duration, Instant},
};

use super::{
    device::lock,
    tape::{self, Tape, duration_of, samples_in},
};

/// Live sound is held back this long, since it comes in blocks of 0.13 s and leaves in blocks of as much.
const LIVE_DELAY: Duration = Duration::from_millis(400);
/// Further behind than this, it skips ahead.
const MAX_LIVE_DELAY: Duration = Duration::from_millis(1500);
/// In a playback, silence is cut to this: enough to tell one speaker from the next.
const MAX_PAUSE: Duration = Duration::from_millis(700);
/// The loudspeaker takes so many samples at a time, which is 20 ms.
const BLOCK: usize = 160;

/// What is being played back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clip {
    /// The last minutes.
    Replay,
    /// What was kept with this log entry.
    Recording(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClipProgress {
    pub clip: Clip,
    pub played: Duration,
    pub length: Duration,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VoiceStatus {
    /// A receiver is delivering the channel.
    pub is_received: bool,
    /// The operator has asked for it live.
    pub is_listening: bool,
    /// How long ago the squelch was last open, if within the tape's length.
    pub quiet_for: Option<Duration>,
    pub playing: Option<ClipProgress>,
}

struct Playing {
    clip: Clip,
    samples: Vec<i16>,
    played: usize,
}

#[derive(Default)]
struct Deck {
    tape: Tape,
    /// While the operator is listening: the next place on the tape to be played.
    live: Option<u64>,
    /// Live sound ran dry, and waits until enough has come.
    is_filling: bool,
    playing: Option<Playing>,
}

/// Shared by the receiver, the loudspeaker, the recorder and the screen. No method waits on a device.
#[derive(Clone, Default)]
pub struct Voice(Arc<Mutex<Deck>>);

impl std::fmt::Debug for Voice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Voice").finish_non_exhaustive()
    }
}

impl Voice {
    pub const RATE: u32 = tape::RATE;
    /// How far back a replay can go.
    pub const MEMORY: Duration = tape::LENGTH;

    /// Takes a receiver's next sound, with full scale at 1 and zeros while its squelch is shut.
    pub fn hear(&self, receiver: usize, now: Instant, sound: &[f32]) {
        if !sound.is_empty() {
            lock(&self.0).tape.add(receiver, now, sound);
        }
    }

    /// To be called every second or so.
    pub fn keep_time(&self, now: Instant) {
        lock(&self.0).tape.fill_gap(now);
    }

    pub fn status(&self, now: Instant) -> VoiceStatus {
        let deck = lock(&self.0);
        VoiceStatus {
            is_received: deck.tape.is_fed(now),
            is_listening: deck.live.is_some(),
            quiet_for: deck.tape.quiet_for(),
            playing: deck.playing.as_ref().map(|playing| ClipProgress {
                clip: playing.clip,
                played: duration_of(playing.played),
                length: duration_of(playing.samples.len()),
            }),
        }
    }

    /// The place of the next sample to be heard.
    pub fn place(&self) -> u64 {
        lock(&self.0).tape.end()
    }

    /// What has been heard since `place`, which is moved to its end.
    pub fn heard_since(&self, place: &mut u64) -> Vec<i16> {
        let deck = lock(&self.0);
        let from = std::mem::replace(place, deck.tape.end());
        deck.tape.read(from, usize::MAX)
    }

    /// What was heard in the last so much time.
    pub fn latest(&self, time: Duration) -> Vec<i16> {
        self.heard_since(&mut self.place().saturating_sub(samples_in(time) as u64))
    }

    pub fn listen(&self) {
        let mut deck = lock(&self.0);
        if deck.live.is_none() {
            deck.live = Some(deck.tape.end());
            deck.is_filling = true;
        }
    }

    pub fn stop_listening(&self) {
        lock(&self.0).live = None;
    }

    /// In place of the live sound, until it ends. False if there is only silence in it.
    pub fn play(&self, clip: Clip, samples: &[i16]) -> bool {
        let samples = with_short_pauses(samples);
        if samples.is_empty() {
            return false;
        }
        lock(&self.0).playing = Some(Playing {
            clip,
            samples,
            played: 0,
        });
        true
    }

    pub fn stop_playing(&self) {
        lock(&self.0).playing = None;
    }

    /// The loudspeaker's next samples. `None` if another thread has the deck: an alarm must not wait for that.
    pub(super) fn next_block(&self) -> Option<Vec<i16>> {
        let mut deck = match self.0.try_lock() {
            Ok(deck) => deck,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return None,
        };
        let mut block = deck.next_played().or_else(|| deck.next_live()).unwrap_or_default();
        block.resize(BLOCK, 0);
        Some(block)
    }
}

impl Deck {
    fn next_played(&mut self) -> Option<Vec<i16>> {
        let playing = self.playing.as_mut()?;
        let end = playing.samples.len().min(playing.played + BLOCK);
        let block = playing.samples[playing.played..end].to_vec();
        playing.played = end;
        if end == playing.samples.len() {
            self.playing = None;
        }
        Some(block)
    }

    fn next_live(&mut self) -> Option<Vec<i16>> {
        let place = self.live.as_mut()?;
        let waiting = (self.tape.end() - *place) as usize;
        if waiting > samples_in(MAX_LIVE_DELAY) {
            *place = self.tape.end() - samples_in(LIVE_DELAY) as u64;
        }
        self.is_filling = waiting < if self.is_filling { samples_in(LIVE_DELAY) } else { BLOCK };
        if self.is_filling {
            return None;
        }
        let block = self.tape.read(*place, BLOCK);
        *place += BLOCK as u64;
        Some(block)
    }
}

/// With no silence at either end.
fn with_short_pauses(samples: &[i16]) -> Vec<i16> {
    let (mut kept, mut pause, max_pause) = (Vec::new(), 0, samples_in(MAX_PAUSE));
    for &sample in samples {
        if sample == 0 {
            pause += 1;
            continue;
        }
        if pause > 0 && !kept.is_empty() {
            kept.resize(kept.len() + pause.min(max_pause), 0);
        }
        pause = 0;
        kept.push(sample);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    fn played(voice: &Voice, blocks: usize) -> Vec<i16> {
        (0..blocks).flat_map(|_| voice.next_block().unwrap()).collect()
    }

    #[test]
    fn nothing_is_played_until_it_is_asked_for_and_then_nothing_is_lost() {
        let (voice, now) = (Voice::default(), Instant::now());
        voice.hear(0, now, &[1.0; 8000]);
        assert!(played(&voice, 50).iter().all(|&sample| sample == 0));
        voice.listen();
        let mut heard = Vec::new();
        // As rtl_tcp gives it: 0.128 s at a time.
        for block in 0..100 {
            voice.hear(0, now, &[-1.0; 1024]);
            heard.extend(played(&voice, if block % 5 < 2 { 7 } else { 6 }));
        }
        let begins = heard.iter().position(|&sample| sample != 0).unwrap();
        assert!(begins < 4000 && heard[begins..].iter().all(|&sample| sample == -i16::MAX));
    }

    #[test]
    fn a_replay_skips_the_silence_and_then_gives_way_to_the_live_sound() {
        let (voice, now) = (Voice::default(), Instant::now());
        voice.listen();
        for (seconds, level) in [(30, 0.0), (1, 1.0), (60, 0.0), (1, 1.0), (30, 0.0)] {
            voice.hear(0, now, &vec![level; seconds * 8000]);
        }
        assert!(!voice.play(Clip::Replay, &voice.latest(Duration::from_secs(29))));
        assert!(voice.play(Clip::Replay, &voice.latest(Voice::MEMORY)));
        voice.hear(0, now, &[-1.0; 8000]);
        let heard = played(&voice, 150);
        assert_eq!(heard.iter().filter(|&&sample| sample > 0).count(), 16_000);
        assert!(heard[0] > 0 && heard[heard.len() - 1] < 0);
        assert_eq!(voice.status(now).playing, None);
    }
}
