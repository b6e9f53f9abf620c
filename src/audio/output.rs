//! An open sound output, which plays silence until it is given samples.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Mutex,
    time::{Duration, Instant},
};

use super::{
    device::{Playback, StreamFault, lock},
    platform,
};

/// A device takes samples several times a second, so one that takes none for this long has stopped.
const STALL_TIMEOUT: Duration = Duration::from_secs(3);
/// A stalled device still fills its buffer when it is opened, and has done so by this time.
const FIRST_FILL: Duration = Duration::from_millis(500);

/// The outputs that have stalled, and have not been seen to play since. Opening one again proves nothing.
static STALLED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
/// The sockets that each output's name led to when it was last open.
static KNOWN_SOCKETS: Mutex<BTreeMap<String, Vec<String>>> = Mutex::new(BTreeMap::new());

pub struct AudioOutput {
    name: String,
    opened: Instant,
    playback: Playback,
    sockets: Vec<String>,
}

/// How far the present sound has come, in samples from its start.
pub struct PlayProgress {
    /// Given to the device, and so too late to take back.
    pub taken: u64,
    pub played: u64,
    pub first_gap: Option<u64>,
}

impl AudioOutput {
    pub fn open(name: &str) -> Result<Self, String> {
        Ok(Self::opened(name, platform::open_output(name, false)?))
    }

    /// For sound that must not reach another device even for an instant.
    pub fn open_pinned(name: &str) -> Result<Self, String> {
        Ok(Self::opened(name, platform::open_output(name, true)?))
    }

    fn opened(name: &str, playback: Playback) -> Self {
        let mut sockets = playback.stream.sockets();
        if sockets.is_empty() {
            sockets = platform::sockets_in_name(name);
        }
        tracing::info!("sound output {name} is open at {} Hz, on {sockets:?}", playback.rate);
        lock(&KNOWN_SOCKETS).insert(name.to_owned(), sockets.clone());
        Self {
            name: name.to_owned(),
            opened: Instant::now(),
            playback,
            sockets,
        }
    }

    pub fn rate(&self) -> u32 {
        self.playback.rate
    }

    /// In place of whatever it was playing.
    pub fn play(&self, samples: impl Iterator<Item = f32> + Send + 'static) {
        let mut feed = self.playback.feed.lock();
        feed.samples = Box::new(samples);
        feed.start = feed.written;
        feed.stop = u64::MAX;
        feed.first_gap = None;
    }

    pub fn stop_after(&self, samples: u64) {
        let mut feed = self.playback.feed.lock();
        feed.stop = feed.start + samples;
    }

    pub fn progress(&self) -> Result<PlayProgress, StreamFault> {
        let played = self.playback.stream.played()?;
        let feed = self.playback.feed.lock();
        Ok(PlayProgress {
            taken: feed.written - feed.start,
            played: played.saturating_sub(feed.start),
            first_gap: feed.first_gap.map(|at| at - feed.start),
        })
    }

    pub fn check(&self) -> Result<(), StreamFault> {
        self.playback.stream.check()?;
        let last_taken = self.playback.feed.lock().last_taken;
        let stopped = "it has stopped playing".to_owned();
        let mut stalled = lock(&STALLED);
        if last_taken.elapsed() > STALL_TIMEOUT {
            stalled.insert(self.name.clone());
            return Err(StreamFault::Lost(stopped));
        }
        if stalled.contains(&self.name) && last_taken < self.opened + FIRST_FILL {
            return Err(StreamFault::Silent(stopped));
        }
        stalled.remove(&self.name);
        Ok(())
    }

    /// Whether its sound comes out where that of the named output does, as far as can be told.
    pub fn shares_socket_with(&self, name: &str) -> bool {
        // Only opening a name shows for certain where it leads.
        if !lock(&KNOWN_SOCKETS).contains_key(name) && Self::open(name).is_err() {
            lock(&KNOWN_SOCKETS).entry(name.to_owned()).or_default();
        }
        let mut theirs = platform::sockets_in_name(name);
        theirs.extend(lock(&KNOWN_SOCKETS).get(name).into_iter().flatten().cloned());
        self.sockets.iter().any(|socket| theirs.contains(socket))
    }
}
