//! What a station needs from the world: its files, links and clock.

use super::{
    Clock, Mailbox, Part, Request,
    mailbox::{self, Inbox},
    recorder::Recorder,
};
use crate::{
    audio::{Route, Voice},
    links::{InputLink, Port, Sounder},
    radio::SharedStatus,
    store::{
        self, Directory, Document, Folder, FoundBauds, KeptPosition, Logbook, SavedWatch, Settings, SettingsProblem,
    },
};
use std::any::Any;

/// A link that the rest of the bridge listens to.
pub struct Outlet {
    pub port: Port,
    /// False on a link that is also an input: a radio may be at its other end, and must never be
    /// sent a DSC sentence.
    pub takes_calls: bool,
}

/// What a station needs from the world, gathered before it starts.
pub struct Resources {
    pub clock: Clock,
    pub mailbox: Mailbox,
    pub folder: Folder,
    pub settings: Settings,
    pub directory: Directory,
    pub logbook: Logbook,
    /// As it was left.
    pub watch: SavedWatch,
    pub position: KeptPosition,
    /// Only the terminal keeps its watch through a restart.
    pub keeps_watch: bool,
    pub alarms: Route,
    pub inputs: Vec<InputLink>,
    pub found_bauds: FoundBauds,
    pub outlets: Vec<Outlet>,
    pub sounder: Option<Sounder>,
    pub radio_status: SharedStatus,
    pub channel_16: Voice,
    /// A receiver is set up that gives it.
    pub hears_channel_16: bool,
    /// Only the terminal has one.
    pub recorder: Option<Recorder>,
    /// Threads and locks that last as long as the station.
    pub attachments: Vec<Box<dyn Any + Send>>,
    pub(super) inbox: Inbox,
}

impl Resources {
    /// Only a second instance, or a file that must be left alone, stops the watch from starting.
    pub fn open(folder: Folder) -> Result<Self, store::Error> {
        let (mailbox, inbox) = mailbox::open();
        let warn = |part: Part, detail: Option<String>| mailbox.send(Request::Fault(part, detail));
        let mut attachments: Vec<Box<dyn Any + Send>> = Vec::new();
        match folder.lock() {
            Ok(lock) => attachments.push(Box::new(lock)),
            Err(error @ store::Error::InUse(_)) => return Err(error),
            Err(error) => warn(Part::Disk, Some(error.to_string())),
        }
        let (settings, problem) = Settings::open(&folder)?;
        match problem {
            Some(SettingsProblem::LastGoodCopy(message)) => warn(Part::Settings, Some(message)),
            Some(SettingsProblem::Other(message)) => warn(Part::File("settings".to_owned()), Some(message)),
            None => {}
        }
        let (directory, problem) = Directory::load_or_set_aside(&folder)?;
        warn(Part::File("directory".to_owned()), problem);
        // None of these is worth giving up the watch for.
        let (watch, problem) = SavedWatch::load_or_set_aside(&folder)
            .or_else(|error| unless_newer(error).map(|problem| (SavedWatch::default(), problem)))?;
        warn(Part::File("watch".to_owned()), problem);
        let (position, problem) = KeptPosition::load_or_set_aside(&folder)
            .or_else(|error| unless_newer(error).map(|problem| (KeptPosition::default(), problem)))?;
        warn(Part::File("position".to_owned()), problem);
        let (found_bauds, problem) = FoundBauds::load_or_set_aside(&folder)
            .or_else(|error| unless_newer(error).map(|problem| (FoundBauds::default(), problem)))?;
        warn(Part::File("bauds".to_owned()), problem);
        let (logbook, skipped) =
            Logbook::load(&folder, watch.latest.iter().chain(&watch.unanswered)).or_else(|error| {
                warn(Part::File("log".to_owned()), unless_newer(error)?);
                Ok::<_, store::Error>(Default::default())
            })?;
        for message in skipped.iter().take(10) {
            crate::worker::warn(message);
        }
        Ok(Self {
            clock: Clock::start(),
            alarms: Route::default(),
            inputs: Vec::new(),
            found_bauds,
            outlets: Vec::new(),
            sounder: None,
            keeps_watch: false,
            radio_status: SharedStatus::default(),
            channel_16: Voice::default(),
            hears_channel_16: false,
            recorder: None,
            mailbox,
            folder,
            settings,
            directory,
            logbook,
            watch,
            position,
            attachments,
            inbox,
        })
    }
}

fn unless_newer(error: store::Error) -> Result<Option<String>, store::Error> {
    if matches!(error, store::Error::Newer { .. }) {
        Err(error)
    } else {
        Ok(Some(error.to_string()))
    }
}
