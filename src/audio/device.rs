//! What every sound back end provides.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, SyncSender},
    },
    time::Instant,
};

/// The name of the system's default device.
pub const DEFAULT: &str = "default";
/// Blocks of input that may wait for the modem: at 40 a second, longer than any call.
const MAX_WAITING_BLOCKS: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SoundDevice {
    pub name: String,
    pub description: String,
    pub input: bool,
    pub output: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum StreamDirection {
    Input,
    Output,
}

impl StreamDirection {
    pub fn no_such_device(self) -> String {
        let kind = if self == Self::Input { "input" } else { "output" };
        format!("there is no such sound {kind}; `watchkeeper devices` lists them")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StreamFault {
    /// The stream runs, but its sound cannot be relied on. It may mend by itself.
    #[error("{0}")]
    Silent(String),
    /// The stream has to be opened again.
    #[error("{0}")]
    Lost(String),
}

/// An open stream. Dropping it closes it.
pub trait AudioStream: Send {
    fn check(&self) -> Result<(), StreamFault>;

    /// Every name that is known for the physical socket that it uses.
    fn sockets(&self) -> Vec<String>;

    /// Of an output: how many samples have left the device.
    fn played(&self) -> Result<u64, StreamFault>;
}

/// Mono samples from a device.
pub struct AudioInput {
    pub rate: u32,
    pub blocks: Receiver<Vec<f32>>,
    pub(super) stream: Box<dyn AudioStream>,
}

impl AudioInput {
    pub(super) fn channel() -> (SyncSender<Vec<f32>>, Receiver<Vec<f32>>) {
        mpsc::sync_channel(MAX_WAITING_BLOCKS)
    }

    pub fn check(&self) -> Result<(), StreamFault> {
        self.stream.check()
    }
}

/// What an output plays. Silence follows it.
pub struct Feed {
    pub samples: Box<dyn Iterator<Item = f32> + Send>,
    /// How many samples the device has been given, silence included.
    pub written: u64,
    /// The count at which the present sound began, and at which it is to be cut off.
    pub start: u64,
    pub stop: u64,
    /// Where the device first ran dry in the present sound.
    pub first_gap: Option<u64>,
    pub last_taken: Instant,
}

impl Feed {
    pub fn take(&mut self) -> f32 {
        self.written += 1;
        if self.written > self.stop {
            0.0
        } else {
            self.samples.next().unwrap_or(0.0)
        }
    }

    pub fn note_gap(&mut self, at: u64) {
        if at > self.start {
            self.first_gap.get_or_insert(at);
        }
    }
}

#[derive(Clone)]
pub struct SharedFeed(Arc<Mutex<Feed>>);

impl SharedFeed {
    pub fn new() -> Self {
        let samples = Box::new(std::iter::empty());
        let feed = Feed {
            samples,
            written: 0,
            start: 0,
            stop: 0,
            first_gap: None,
            last_taken: Instant::now(),
        };
        Self(Arc::new(Mutex::new(feed)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Feed> {
        lock(&self.0)
    }
}

/// A back end's open output.
pub struct Playback {
    pub rate: u32,
    pub feed: SharedFeed,
    pub stream: Box<dyn AudioStream>,
}

/// A thread that died holding the lock leaves nothing half done that matters here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
