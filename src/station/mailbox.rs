//! The way to a station's thread.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender},
    },
    time::Duration,
};

use super::{DeviceList, Part, Sleep};
use crate::{
    controller::{Action, Refusal},
    links::LinkEvent,
    script::VoiceAction,
    store::{Directory, NoteText, Recordings, Settings},
};

/// So many requests from outside may wait their turn.
const QUEUE_LENGTH: usize = 32;

pub enum Request {
    Act(Action),
    /// An action that could not even be put together.
    Refuse(Refusal),
    /// From the input at this place in the view.
    Input(usize, LinkEvent),
    /// A part has failed, or with `None` works again.
    Fault(Part, Option<String>),
    /// Stores them, and applies the setup options and a first identity.
    SaveSettings(Box<Settings>),
    SaveDirectory(Arc<Directory>),
    /// Adds a note to the log, perhaps about one entry.
    Note {
        text: NoteText,
        about: Option<u64>,
    },
    /// Replaces a file, off the screen's thread.
    SaveFile(PathBuf, Vec<u8>),
    /// Has the ports and sound devices listed for the view, off the station's thread.
    ListDevices,
    /// The answer to that.
    DevicesListed(DeviceList),
    /// Has the radio try its control link.
    TestLink,
    Voice(VoiceAction),
    /// The recordings on the disk have changed.
    RecordingsListed(Recordings),
    /// The system has answered the request not to sleep.
    Sleep(Sleep),
    /// Asks for a `state` event.
    Show,
    Wake,
    Stop,
}

#[derive(Clone)]
pub struct Mailbox {
    /// Each with whether it holds a place in the queue.
    requests: Sender<(Request, bool)>,
    places: SyncSender<()>,
}

pub struct Inbox {
    requests: Receiver<(Request, bool)>,
    places: Receiver<()>,
}

pub fn open() -> (Mailbox, Inbox) {
    let ((requests, taken), (places, freed)) = (mpsc::channel(), mpsc::sync_channel(QUEUE_LENGTH));
    (
        Mailbox { requests, places },
        Inbox {
            requests: taken,
            places: freed,
        },
    )
}

impl Mailbox {
    /// Never waits, so that the screen cannot hang. It fails only once the station has gone.
    pub fn send(&self, request: Request) {
        self.requests.send((request, false)).ok();
    }

    /// For what comes from outside: a flood makes its reader wait, rather than filling memory.
    pub fn queue(&self, request: Request) {
        if self.places.send(()).is_ok() {
            self.requests.send((request, true)).ok();
        }
    }
}

impl Inbox {
    pub fn take(&self, wait: Duration) -> Result<Request, RecvTimeoutError> {
        let (request, queued) = self.requests.recv_timeout(wait)?;
        if queued {
            self.places.try_recv().ok();
        }
        Ok(request)
    }
}
