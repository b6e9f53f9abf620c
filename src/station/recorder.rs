//! The thread that keeps channel 16 with each distress alert's log entry, and fetches what is to be played back.

use std::{
    io,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    time::{Duration, Instant},
};

use super::{Mailbox, Part, Request};
use crate::{
    audio::{Clip, Voice},
    controller::{Entry, Refusal},
    dsc::{Call, Kind, symbols::FORMAT_ALERT},
    store::{self, Folder, Recording, RecordingId, Recordings},
    worker::{self, Worker},
};

/// A crash loses at most this much.
const WRITE_INTERVAL: Duration = Duration::from_secs(1);
/// In a flood of alerts the oldest recording gives way, since the newer ones hold the same sound. A round number.
const MAX_UNDER_WAY: usize = 8;

enum Order {
    /// From this place in the voice.
    Record(RecordingId, u64),
    Replay(Duration),
    Play(RecordingId),
}

/// Dropping it finishes the writing first.
pub struct Recorder {
    orders: Sender<Order>,
    voice: Voice,
    _worker: Worker,
}

impl Recorder {
    pub fn spawn(folder: Folder, voice: Voice, mailbox: Mailbox) -> io::Result<Self> {
        let (orders, ordered) = mpsc::channel();
        let recorder_loop = RecorderLoop {
            folder,
            voice: voice.clone(),
            mailbox,
            under_way: Vec::new(),
            listed: Recordings::new(),
            has_failed: false,
        };
        Ok(Self {
            orders,
            voice,
            _worker: Worker::spawn("recorder", move |_| recorder_loop.run(&ordered))?,
        })
    }

    /// Takes each new log entry, and records after those that a MAYDAY should follow.
    pub fn note_entry(&self, entry: &Entry) {
        let calls_for_help = match Call::read(&entry.sequence) {
            Ok(call) => matches!(
                call.kind(),
                Kind::DistressAlert | Kind::DistressRelay | Kind::DistressUnclear
            ),
            Err(_) => entry.sequence.symbols.first() == Some(&Some(FORMAT_ALERT)),
        };
        if calls_for_help {
            // A playback must not hide the live MAYDAY.
            self.voice.stop_playing();
            self.send(Order::Record(RecordingId::of(entry), self.voice.place()));
        }
    }

    pub fn replay(&self, time: Duration) {
        self.send(Order::Replay(time));
    }

    pub fn play(&self, id: RecordingId) {
        self.send(Order::Play(id));
    }

    fn send(&self, order: Order) {
        self.orders.send(order).ok();
    }
}

struct RecorderLoop {
    folder: Folder,
    voice: Voice,
    mailbox: Mailbox,
    /// Each with the place in the voice that it has reached. The oldest is first.
    under_way: Vec<(Recording, u64)>,
    listed: Recordings,
    has_failed: bool,
}

impl RecorderLoop {
    fn run(mut self, orders: &Receiver<Order>) {
        let listed = self.list();
        self.report(listed);
        loop {
            worker::beat();
            let order = orders.recv_timeout(WRITE_INTERVAL);
            self.voice.keep_time(Instant::now());
            self.write();
            match order {
                Ok(Order::Record(id, place)) => {
                    if self.under_way.len() == MAX_UNDER_WAY {
                        self.under_way.remove(0);
                    }
                    self.under_way.push((Recording::new(&self.folder, id), place));
                }
                Ok(Order::Replay(time)) => self.play(Clip::Replay, &self.voice.latest(time)),
                Ok(Order::Play(id)) => {
                    let read = self.folder.read_recording(id);
                    self.play(Clip::Recording(id.entry), read.as_deref().unwrap_or_default());
                    self.report(read.map(drop));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn play(&self, clip: Clip, samples: &[i16]) {
        self.mailbox.send(if self.voice.play(clip, samples) {
            Request::Wake
        } else {
            Request::Refuse(Refusal::NotAvailable)
        });
    }

    /// A recording that the disk refuses ends there, with what it has.
    fn write(&mut self) {
        let ids: Vec<RecordingId> = self.under_way.iter().map(|(recording, _)| recording.id).collect();
        let mut outcome = None;
        self.under_way.retain_mut(|(recording, place)| {
            let heard = self.voice.heard_since(place);
            let has_sound = heard.iter().any(|&sample| sample != 0);
            let room = if has_sound && !recording.has_file() {
                self.folder.make_room_for_recordings(&ids)
            } else {
                Ok(())
            };
            let added = room.and_then(|()| recording.add(&heard));
            let goes_on = added.is_ok() && !recording.is_complete();
            if has_sound && !matches!(outcome, Some(Err(_))) {
                outcome = Some(added);
            }
            goes_on
        });
        if let Some(written) = outcome {
            let listed = self.list();
            self.report(written.and(listed));
        }
    }

    fn list(&mut self) -> Result<(), store::Error> {
        let recordings = self.folder.list_recordings()?;
        if recordings != self.listed {
            self.listed = recordings.clone();
            self.mailbox.send(Request::RecordingsListed(recordings));
        }
        Ok(())
    }

    /// A fault stands until a recording is next written or read.
    fn report(&mut self, outcome: Result<(), store::Error>) {
        if outcome.is_err() || self.has_failed {
            self.has_failed = outcome.is_err();
            let detail = outcome.err().map(|error| error.to_string());
            self.mailbox
                .send(Request::Fault(Part::File("voice".to_owned()), detail));
        }
    }
}
